// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-tdma-scheduler.h"

#include "ns3/log.h"
#include "ns3/optical-indoor-net-device.h"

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
OpticalTdmaScheduler::AllocateFor(Ptr<OpticalIndoorNetDevice> accessPoint,
                                  const std::vector<OpticalTdmaDemand>& demands,
                                  Time available)
{
    m_accessPoint = PeekPointer(accessPoint);
    for (const auto& demand : demands)
    {
        NS_LOG_DEBUG(GetAccessPointName()
                     << ": the " << (demand.uplink ? "uplink" : "downlink") << " of "
                     << demand.station << " asks for " << demand.backlog.airtime.As(Time::US)
                     << " of " << available.As(Time::US));
    }
    return Allocate(demands, available);
}

Time
OpticalTdmaScheduler::GetUrgentAirtime(const OpticalTdmaDemand&) const
{
    return Time(0);
}

Ptr<OpticalIndoorNetDevice>
OpticalTdmaScheduler::GetAccessPoint() const
{
    return m_accessPoint;
}

std::string
OpticalTdmaScheduler::GetAccessPointName() const
{
    return m_accessPoint ? m_accessPoint->GetName() : "";
}

} // namespace ns3
