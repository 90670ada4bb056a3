// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ASSOCIATION_PORT_H
#define OPTICAL_ASSOCIATION_PORT_H

#include "ns3/imdd-frame.h"
#include "ns3/nstime.h"

#include <functional>
#include <optional>

namespace ns3
{

/** All that a MAC tells its OpticalAssociation, and the two of its attributes that it heeds. */
struct OpticalAssociationPort
{
    std::function<void(Mac48Address sender, const ImddRxInfo&)> notifyBeacon;
    std::function<void(Mac48Address sender)> notifyFrame; //!< any frame shows that the link lives
    std::function<void()> notifyJoined;                   //!< the target has accepted the station
    std::function<void(Mac48Address sender, std::optional<Mac48Address> instead)> notifyRefused;
    const Time& scanTime;
    const Time& linkTimeout;
};

} // namespace ns3

#endif
