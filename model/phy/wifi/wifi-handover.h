// SPDX-License-Identifier: GPL-2.0-only

// What the network does when a Wi-Fi station changes its access point, and ns-3 leaves undone.

#ifndef OPTICAL_WIFI_HANDOVER_H
#define OPTICAL_WIFI_HANDOVER_H

#include "ns3/wifi-net-device.h"

namespace ns3::imdd
{

/** Tell the switches behind a bridged access point that a station is there, as IEEE 802.11F does.
 */
void AnnounceWifiStation(Ptr<WifiNetDevice> accessPoint, Mac48Address station);

/**
 * Take what a device has queued for a peer, as soon as it is between two frame exchanges. What has
 * been on the air may have arrived, and is dropped.
 * \param successor queues the rest: a station itself, or its next access point; null drops it too
 */
void RedirectWifiPackets(Ptr<WifiNetDevice> holder,
                         Mac48Address peer,
                         Ptr<WifiNetDevice> successor);

} // namespace ns3::imdd

#endif
