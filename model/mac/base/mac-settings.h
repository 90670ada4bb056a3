// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MAC_SETTINGS_H
#define OPTICAL_MAC_SETTINGS_H

#include "../queue/mac-queue.h"

#include "ns3/nstime.h"

namespace ns3
{

/** OpticalMac's attributes for its parts. They are references, so a change in a run takes effect.
 */
struct OpticalMacSettings
{
    /** \return whether an access point's peer is so long silent that it gets one packet at a time
     */
    bool IsProbing(bool isAccessPoint, const OpticalPeer& peer) const
    {
        return isAccessPoint && peer.failures >= pauseAfter;
    }

    const Time& sifs;
    const Time& beaconInterval;
    const unsigned& maxRetries;
    const unsigned& maxAggregation;
    const unsigned& pauseAfter;
    const bool& beacons; //!< whether the base class sends them
};

} // namespace ns3

#endif
