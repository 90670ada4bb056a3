// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-tdma-mac.h"

#include "../../channel/part-attribute.h"
#include "../device/room-devices.h"
#include "tdma-coordinator.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/optical-indoor-net-device.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalTdmaMac");
NS_OBJECT_ENSURE_REGISTERED(OpticalTdmaMac);

namespace
{

// A beacon has an address, a start and a length for each uplink grant, and then the start and the
// number of the random-access slots. Times are in microseconds from its end.
// A message holds at most 255 values.
constexpr size_t MAX_UPLINK_GRANTS = (UINT8_MAX - 2) / 2;

/**
 * Spare time becomes random-access slots, up to so many. More let a crowd join with fewer
 * collisions, but each request then waits longer for its slot.
 */
constexpr int64_t MAX_RANDOM_ACCESS_SLOTS = 64;

/**
 * A request's back-off window is 2 slots, and doubles with each failure up to so many times. A
 * larger window parts a larger crowd, but can outlast the association's "JoinTimeout".
 */
constexpr unsigned MAX_REQUEST_EXPONENT = 6;

/**
 * After so many grants without a word from a station, its report is forgotten. More ride out more
 * lost beacons, but waste more airtime on a station that is blocked or gone.
 */
constexpr unsigned MAX_SILENT_GRANTS = 3;

/**
 * A station whose report has earned no grant in so many superframes repeats it. Fewer recover
 * sooner from a forgotten report, but fill the slots with stations that only await their turn.
 */
constexpr int64_t REPORT_LIFETIME = 16;

Time
CeilToMicroseconds(Time time)
{
    return MicroSeconds((time.GetNanoSeconds() + 999) / 1000);
}

} // namespace

TypeId
OpticalTdmaMac::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalTdmaMac")
            .SetParent<OpticalMac>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalTdmaMac>()
            .AddAttribute("SuperframeDuration",
                          "The time from one beacon of an access point to its next.",
                          TimeValue(MilliSeconds(4)),
                          MakeTimeAccessor(&OpticalTdmaMac::m_superframe),
                          MakeTimeChecker(MicroSeconds(100), Seconds(1)))
            .AddAttribute("RandomAccessSlots",
                          "The least number of them in a superframe; spare time adds more.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&OpticalTdmaMac::m_randomAccessSlots),
                          MakeUintegerChecker<unsigned>(1, MAX_RANDOM_ACCESS_SLOTS))
            .AddAttribute("Coordinated",
                          "Whether the cell takes turns with the room's other coordinated cells, "
                          "or is left to interfere.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&OpticalTdmaMac::m_coordinated),
                          MakeBooleanChecker())
            .AddAttribute("ReuseThreshold",
                          "Two cells take turns if one device gets both access points, or one of "
                          "these the other, at a higher electrical SNR than this, in dB.",
                          DoubleValue(-3),
                          MakeDoubleAccessor(&OpticalTdmaMac::m_reuseThresholdDb),
                          MakeDoubleChecker<double>())
            .AddAttribute(
                "Scheduler",
                "What shares out an access point's grants.",
                StringValue("ns3::OpticalRoundRobinScheduler"),
                optical::MakePartAccessor(&OpticalTdmaMac::m_scheduler),
                optical::MakePartChecker<OpticalTdmaScheduler>("OpticalTdmaMac::Scheduler"))
            .AddTraceSource("Grant",
                            "An access point has granted airtime.",
                            MakeTraceSourceAccessor(&OpticalTdmaMac::m_grantTrace),
                            "ns3::OpticalTdmaMac::GrantTracedCallback");
    return tid;
}

void
OpticalTdmaMac::Start()
{
    EnableReports();
    DisableBeacons();
    if (const auto association = GetDevice()->GetAssociation())
    {
        TimeValue timeout;
        association->GetAttribute("LinkTimeout", timeout);
        NS_ABORT_MSG_IF(m_superframe >= timeout.Get(),
                        "ns3::OpticalTdmaMac::SuperframeDuration must be shorter than "
                        "ns3::OpticalAssociation::LinkTimeout, or stations keep losing their link");
    }
    if (IsAccessPoint())
    {
        JoinCoordinator();
    }
}

void
OpticalTdmaMac::JoinCoordinator()
{
    const OpticalTdmaCell cell{PeekPointer(GetDevice()),
                               GetRandom(),
                               m_superframe,
                               m_coordinated,
                               m_reuseThresholdDb,
                               [this] { return GetDemands(); },
                               [this] { return GetOverhead(); },
                               [this](Time budget) { return RunSuperframe(budget); }};
    for (const auto& device : GetDevicesInRoom(*GetDevice()))
    {
        const auto other = DynamicCast<OpticalTdmaMac>(device->GetMac());
        if (m_coordinated && other && other->m_coordinated && other->m_coordinator)
        {
            m_coordinator = other->m_coordinator;
            m_cellId = m_coordinator->Add(cell);
            return;
        }
    }
    m_coordinator = std::make_shared<OpticalTdmaCoordinator>();
    m_cellId = m_coordinator->Add(cell);
}

void
OpticalTdmaMac::DoDispose()
{
    m_grantEvent.Cancel();
    m_requestEvent.Cancel();
    if (m_coordinator)
    {
        m_coordinator->Remove(m_cellId);
    }
    m_coordinator = nullptr;
    m_scheduler = nullptr;
    OpticalMac::DoDispose();
}

Time
OpticalTdmaMac::GetGrantEntryTime() const
{
    const uint32_t bytes = OpticalControl::GetSize(1, 2) - OpticalControl::GetSize(0, 0);
    return CeilToMicroseconds(Seconds(8 * bytes / GetPhy()->GetBaseMode().dataRateBps));
}

Time
OpticalTdmaMac::GetOverhead() const
{
    const Time beacon =
        GetPhy()->GetDuration(OpticalControl::GetSize(0, 2), GetPhy()->GetBaseMode());
    return beacon + CeilToMicroseconds(GetSifs()) +
           static_cast<int64_t>(m_randomAccessSlots) * GetRequestTime();
}

void
OpticalTdmaMac::ReceiveReport(Mac48Address station, const OpticalBacklog& backlog)
{
    m_reports[station] = {backlog};
}

std::vector<OpticalTdmaDemand>
OpticalTdmaMac::GetDemands()
{
    std::vector<OpticalTdmaDemand> demands;
    const auto add = [&](Mac48Address peer, bool uplink, OpticalBacklog backlog) {
        if (backlog.airtime.IsStrictlyPositive())
        {
            // An uplink grant must at least hold a new report, should the rate have fallen.
            const Time least = uplink ? GetRequestTime() : Time(0);
            const Time cost = uplink ? GetGrantEntryTime() : Time(0);
            backlog.airtime = CeilToMicroseconds(Max(backlog.airtime, least)) + cost;
            backlog.minimum = CeilToMicroseconds(Max(backlog.minimum, least)) + cost;
            demands.push_back({peer, uplink, backlog});
        }
    };
    for (const auto& station : GetStations())
    {
        add(station, false, GetBacklog(station));
        const Report& report = m_reports[station];
        if (report.silentGrants < MAX_SILENT_GRANTS)
        {
            add(station, true, report.backlog);
        }
    }
    add(Mac48Address::GetBroadcast(), false, GetBacklog(Mac48Address::GetBroadcast()));
    return demands;
}

Time
OpticalTdmaMac::RunSuperframe(Time budget)
{
    if (!IsReady())
    {
        return budget; // a station of another superframe has just made it owe an ACK
    }
    const auto demands = GetDemands();
    std::vector<Time> shares;
    if (!demands.empty())
    {
        NS_ABORT_MSG_UNLESS(m_scheduler, "OpticalTdmaMac::Scheduler must not be null");
        shares = m_scheduler->AllocateFor(GetDevice()->GetName(),
                                          demands,
                                          Max(budget - GetOverhead(), Time(0)));
    }
    NS_ABORT_MSG_IF(shares.size() != demands.size(),
                    "OpticalTdmaScheduler::Allocate() must return one time for each demand");

    OpticalControl beacon{OpticalControl::BEACON};
    m_grants.clear();
    Time next = CeilToMicroseconds(GetSifs());
    for (const bool uplink : {false, true})
    {
        for (size_t i = 0; i < demands.size(); ++i)
        {
            const OpticalTdmaDemand& demand = demands[i];
            if (demand.uplink != uplink || shares[i] < demand.backlog.minimum ||
                beacon.addresses.size() == MAX_UPLINK_GRANTS)
            {
                continue;
            }
            const Time share = shares[i] - (uplink ? GetGrantEntryTime() : Time(0));
            const Time length = MicroSeconds(share.GetMicroSeconds());
            if (uplink)
            {
                beacon.addresses.push_back(demand.station);
                beacon.values.push_back(next.GetMicroSeconds());
                beacon.values.push_back(length.GetMicroSeconds());
                ++m_reports[demand.station].silentGrants;
            }
            else
            {
                m_grants.push_back({demand.station, next, next + length});
            }
            NS_LOG_DEBUG(GetDevice()->GetName()
                         << ": grants " << length.As(Time::US)
                         << (uplink ? " of uplink to " : " of downlink to ") << demand.station
                         << ", " << next.As(Time::US) << " after the beacon");
            m_grantTrace(demand.station, uplink, length);
            next += length;
        }
    }

    const uint32_t bytes =
        OpticalControl::GetSize(beacon.addresses.size(), beacon.values.size() + 2);
    const Time beaconTime = GetPhy()->GetDuration(bytes, GetPhy()->GetBaseMode());
    const int64_t slots = std::clamp<int64_t>((budget - beaconTime - next).GetTimeStep() /
                                                  GetRequestTime().GetTimeStep(),
                                              m_randomAccessSlots,
                                              MAX_RANDOM_ACCESS_SLOTS);
    beacon.values.push_back(next.GetMicroSeconds());
    beacon.values.push_back(slots);
    NS_LOG_DEBUG(GetDevice()->GetName()
                 << ": begins a superframe of " << m_grants.size() << " downlink grants, "
                 << beacon.addresses.size() << " uplink grants and " << slots
                 << " random-access slots, in a budget of " << budget.As(Time::US));
    SendControl(Mac48Address::GetBroadcast(), beacon);

    for (auto& grant : m_grants)
    {
        grant.start += GetSendEnd();
        grant.end += GetSendEnd();
    }
    AwaitGrant();
    return Max(budget, beaconTime + next + slots * GetRequestTime());
}

void
OpticalTdmaMac::ReceiveControl(Mac48Address sender, const OpticalControl& control)
{
    const auto& values = control.values;
    if (control.type != OpticalControl::BEACON || GetAccessPoint() != sender ||
        values.size() != 2 * control.addresses.size() + 2)
    {
        return;
    }
    const Time now = Simulator::Now();
    const size_t i = std::find(control.addresses.begin(), control.addresses.end(), GetAddress()) -
                     control.addresses.begin();
    const Time start = now + MicroSeconds(values[2 * i]);
    if (i < control.addresses.size())
    {
        m_grants = {{sender, start, start + MicroSeconds(values[2 * i + 1])}};
        AwaitGrant();
    }
    else if (NeedsRequest())
    {
        Contend(start, values.back());
    }
}

bool
OpticalTdmaMac::NeedsRequest()
{
    const auto reported = GetReportTime();
    return IsJoining() || (GetNextReceiver() && (!reported || Simulator::Now() - *reported >
                                                                  REPORT_LIFETIME * m_superframe));
}

void
OpticalTdmaMac::Contend(Time firstSlot, uint32_t slots)
{
    if (!m_slotsToSkip)
    {
        const unsigned exponent = std::min(GetFailures(), MAX_REQUEST_EXPONENT);
        m_slotsToSkip = GetRandom()->GetInteger(0, std::max(slots, 2U << exponent) - 1);
        NS_LOG_DEBUG(GetDevice()->GetName()
                     << ": backs off for " << *m_slotsToSkip << " random-access slots, after "
                     << GetFailures() << " failures");
    }
    if (*m_slotsToSkip >= slots)
    {
        *m_slotsToSkip -= slots;
        return;
    }
    const Time start = firstSlot + static_cast<int64_t>(*m_slotsToSkip) * GetRequestTime();
    m_slotsToSkip.reset();
    m_requestEvent.Cancel();
    m_requestEvent = Simulator::Schedule(start - Simulator::Now(),
                                         &OpticalTdmaMac::Request,
                                         this,
                                         *GetAccessPoint());
}

void
OpticalTdmaMac::Request(Mac48Address accessPoint)
{
    // An ACK in the downlink grants may have carried the report meanwhile.
    if (GetAccessPoint() == accessPoint && NeedsRequest())
    {
        TransmitRequest();
    }
}

void
OpticalTdmaMac::AwaitGrant()
{
    m_grantEvent.Cancel();
    if (!m_grants.empty())
    {
        const Time wait = Max(m_grants.front().start - Simulator::Now(), Time(0));
        m_grantEvent = Simulator::Schedule(wait, &OpticalTdmaMac::UseGrant, this, true);
    }
}

void
OpticalTdmaMac::UseGrant(bool first)
{
    const Grant grant = m_grants.front();
    const Time left = grant.end - Simulator::Now();
    if (GetBacklog(grant.peer).minimum <= left && Transmit(grant.peer, left))
    {
        m_inGrant = true;
        return;
    }
    if (first && GetAccessPoint() == grant.peer)
    {
        TransmitRequest();
    }
    m_grants.pop_front();
    AwaitGrant();
}

void
OpticalTdmaMac::NotifyExchangeEnd(Mac48Address, bool)
{
    if (std::exchange(m_inGrant, false) && m_grantEvent.IsExpired() && !m_grants.empty())
    {
        m_grantEvent = Simulator::Schedule(GetSifs(), &OpticalTdmaMac::UseGrant, this, false);
    }
}

} // namespace ns3
