// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TDMA_FLOW_H
#define OPTICAL_TDMA_FLOW_H

#include "ns3/optical-tdma-scheduler.h"

#include <utility>

namespace ns3
{

/** \return the station and the direction, by which schedulers remember a demand */
inline std::pair<Mac48Address, bool>
GetTdmaFlow(const OpticalTdmaDemand& demand)
{
    return {demand.station, demand.uplink};
}

} // namespace ns3

#endif
