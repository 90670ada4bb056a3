// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-aloha-mac.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/optical-indoor-net-device.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalAlohaMac");
NS_OBJECT_ENSURE_REGISTERED(OpticalAlohaMac);

namespace
{

/**
 * An access point backs off for at most a beacon interval divided by this, since its beacons wait
 * too. A longer back-off would collide less often, but bring stations nearer to their timeout.
 */
constexpr int64_t ACCESS_POINT_BACKOFF_DIVISOR = 2;

} // namespace

TypeId
OpticalAlohaMac::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalAlohaMac")
            .SetParent<OpticalMac>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalAlohaMac>()
            .AddAttribute("Slotted",
                          "Whether frames begin only at multiples of SlotDuration.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&OpticalAlohaMac::m_slotted),
                          MakeBooleanChecker())
            .AddAttribute("SlotDuration",
                          "Packets are aggregated until an exchange is so long, also in pure "
                          "ALOHA. A single packet that needs longer overruns its slot.",
                          TimeValue(MicroSeconds(500)),
                          MakeTimeAccessor(&OpticalAlohaMac::m_slot),
                          MakeTimeChecker(MicroSeconds(1), Seconds(1)))
            .AddAttribute("MaxBackoff",
                          "The back-off window doubles with each failure, up to this. An access "
                          "point's stays under half a BeaconInterval too.",
                          TimeValue(MilliSeconds(150)),
                          MakeTimeAccessor(&OpticalAlohaMac::m_maxBackoff),
                          MakeTimeChecker(Time(0), Seconds(100)));
    return tid;
}

void
OpticalAlohaMac::DoDispose()
{
    m_access.Cancel();
    OpticalMac::DoDispose();
}

void
OpticalAlohaMac::NotifyReady()
{
    if (!m_access.IsExpired() || !GetNextReceiver())
    {
        return;
    }
    Time start = Max(Simulator::Now(), m_notBefore);
    if (m_slotted)
    {
        const int64_t slot = m_slot.GetTimeStep();
        start = TimeStep((start.GetTimeStep() + slot - 1) / slot * slot);
    }
    m_access = Simulator::Schedule(start - Simulator::Now(), &OpticalAlohaMac::Access, this);
}

void
OpticalAlohaMac::Access()
{
    // It does not sense the medium, but neither does it cut off a frame that is meant for it.
    const ImddFrame* incoming = GetPhy()->GetIncomingFrame();
    if (incoming && incoming->receiver == GetAddress() && !GetPhy()->IsFullDuplex())
    {
        BackOff(incoming->duration, 0);
        NotifyReady();
    }
    else if (const auto receiver = GetNextReceiver(); receiver && Transmit(*receiver, m_slot))
    {
        m_exchangeStart = Simulator::Now();
    }
}

void
OpticalAlohaMac::NotifyExchangeEnd(Mac48Address, bool)
{
    // Also after a success, or a device with a long queue would never listen.
    BackOff(Simulator::Now() - m_exchangeStart, GetFailures());
}

void
OpticalAlohaMac::BackOff(Time unit, unsigned failures)
{
    const Time most = IsAccessPoint()
                          ? Min(m_maxBackoff, GetBeaconInterval() / ACCESS_POINT_BACKOFF_DIVISOR)
                          : m_maxBackoff;
    const double unitS = (m_slotted ? Max(unit, m_slot) : unit).GetSeconds();
    const double windowS = std::min(std::ldexp(unitS, failures), most.GetSeconds());
    m_notBefore = Simulator::Now() + Seconds(GetRandom()->GetValue(0, windowS));
    NS_LOG_DEBUG(GetDevice()->GetName()
                 << ": backs off for " << (m_notBefore - Simulator::Now()).As(Time::US)
                 << " in a window of " << windowS * 1e6 << " us, after " << failures
                 << " failures");
}

} // namespace ns3
