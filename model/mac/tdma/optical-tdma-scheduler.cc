// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-tdma-scheduler.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalTdmaScheduler");

NS_OBJECT_ENSURE_REGISTERED(OpticalTdmaScheduler);

TypeId
OpticalTdmaScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalTdmaScheduler").SetParent<Object>().SetGroupName("OpticalIndoor");
    return tid;
}

std::vector<Time>
OpticalTdmaScheduler::AllocateFor(const std::string& accessPointName,
                                  const std::vector<OpticalTdmaDemand>& demands,
                                  Time available)
{
    m_accessPointName = accessPointName;
    for (const auto& demand : demands)
    {
        NS_LOG_DEBUG(accessPointName << ": the " << (demand.uplink ? "uplink" : "downlink")
                                     << " of " << demand.station << " asks for "
                                     << demand.backlog.airtime.As(Time::US) << " of "
                                     << available.As(Time::US));
    }
    return Allocate(demands, available);
}

const std::string&
OpticalTdmaScheduler::GetAccessPointName() const
{
    return m_accessPointName;
}

} // namespace ns3
