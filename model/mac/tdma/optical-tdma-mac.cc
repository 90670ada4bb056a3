// SPDX-License-Identifier: GPL-2.0-only

// The attributes, the use of grants, and a station's part. See tdma-superframe.cc for the rest.

#include "ns3/optical-tdma-mac.h"

#include "../../channel/part-attribute.h"
#include "../exchange/mac-header.h"
#include "given-attribute.h"
#include "tdma-cycle.h"
#include "tdma-grants.h"
#include "tdma-time.h"
#include "uplink-estimate.h"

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

/**
 * A request's back-off window is 2 slots, and doubles with each failure up to so many times. A
 * larger window parts a larger crowd, but can outlast the association's "JoinTimeout".
 */
constexpr unsigned MAX_REQUEST_EXPONENT = 6;

/**
 * A station whose report has earned no grant in so many superframes repeats it. Fewer recover
 * sooner from a forgotten report, but fill the slots with stations that only await their turn.
 */
constexpr int64_t REPORT_LIFETIME = 16;

} // namespace

TypeId
OpticalTdmaMac::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalTdmaMac")
            .SetParent<OpticalMac>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalTdmaMac>()
            .AddAttribute(
                "SuperframeDuration",
                "The time from one beacon of an access point to its next. Unless you set it, it is "
                "made longer for a PHY that is so slow that a superframe would be mostly overhead.",
                optical::NotGiven<TimeValue>(MilliSeconds(4)),
                Create<optical::GivenAccessor<OpticalTdmaMac, TimeValue>>(
                    MakeTimeAccessor(&OpticalTdmaMac::m_superframe),
                    &OpticalTdmaMac::m_superframeGiven),
                MakeTimeChecker(MicroSeconds(100), Seconds(1)))
            .AddAttribute("RandomAccessSlots",
                          "The smallest number of slots in a superframe in which stations can ask "
                          "to join or to send. Unused time adds more.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&OpticalTdmaMac::m_randomAccessSlots),
                          MakeUintegerChecker<unsigned>(1, TDMA_MAX_RANDOM_ACCESS_SLOTS))
            .AddAttribute("AnticipateAnswers",
                          "Whether a station that regularly answers what it receives, as TCP does, "
                          "gets an uplink grant before it has reported the answer.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&OpticalTdmaMac::m_anticipateAnswers),
                          MakeBooleanChecker())
            .AddAttribute("Coordinated",
                          "Whether the Coordinator decides when this cell sends. If not, the cell "
                          "sends at any time, and may interfere with its neighbours.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&OpticalTdmaMac::m_coordinated),
                          MakeBooleanChecker())
            .AddAttribute(
                "Coordinator",
                "The policy that decides when each coordinated cell sends. A room has one.",
                optical::NotGiven<StringValue>("ns3::OpticalSinrCoordinator"),
                Create<optical::GivenAccessor<OpticalTdmaMac, StringValue>>(
                    optical::MakePartAccessor(&OpticalTdmaMac::m_coordinator),
                    &OpticalTdmaMac::m_coordinatorGiven),
                optical::MakePartChecker<OpticalTdmaCoordinator>("OpticalTdmaMac::Coordinator"))
            .AddAttribute(
                "ReuseThreshold",
                "An electrical SNR in dB. Two cells take turns if a device receives both access "
                "points above it, or if one access point receives the other above it. Setting it "
                "makes ns3::OpticalThresholdCoordinator the default Coordinator.",
                optical::NotGiven<DoubleValue>(-3),
                Create<optical::GivenAccessor<OpticalTdmaMac, DoubleValue>>(
                    MakeDoubleAccessor(&OpticalTdmaMac::m_reuseThresholdDb),
                    &OpticalTdmaMac::m_reuseThresholdGiven),
                MakeDoubleChecker<double>())
            .AddAttribute(
                "Scheduler",
                "The policy that shares a cell's airtime among its stations.",
                StringValue("ns3::OpticalRoundRobinScheduler"),
                optical::MakePartAccessor(&OpticalTdmaMac::m_scheduler),
                optical::MakePartChecker<OpticalTdmaScheduler>("OpticalTdmaMac::Scheduler"))
            .AddTraceSource("Grant",
                            "An access point has granted airtime. A grant that stations share is "
                            "reported for each of them with its whole duration, or once with the "
                            "broadcast address if it is open to all.",
                            MakeTraceSourceAccessor(&OpticalTdmaMac::m_grantTrace),
                            "ns3::OpticalTdmaMac::GrantTracedCallback");
    return tid;
}

OpticalTdmaMac::OpticalTdmaMac() = default;
OpticalTdmaMac::~OpticalTdmaMac() = default;

void
OpticalTdmaMac::Start()
{
    EnableReports();
    DisableBeacons();
    if (const auto association = GetDevice()->GetAssociation())
    {
        TimeValue timeout;
        association->GetAttribute("LinkTimeout", timeout);
        NS_ABORT_MSG_IF(GetSuperframeDuration() >= timeout.Get(),
                        "ns3::OpticalTdmaMac::SuperframeDuration must be shorter than "
                        "ns3::OpticalAssociation::LinkTimeout, or stations keep losing their link");
    }
    if (IsAccessPoint())
    {
        Cycle::Join(this);
    }
}

void
OpticalTdmaMac::DoDispose()
{
    m_grantEvent.Cancel();
    m_requestEvent.Cancel();
    m_beaconEvent.Cancel();
    if (const auto cycle = std::exchange(m_cycle, nullptr))
    {
        cycle->Leave(this);
    }
    m_coordinator = nullptr;
    m_scheduler = nullptr;
    OpticalMac::DoDispose();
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
    const auto& granted = control.addresses;
    if (std::find(granted.begin(), granted.end(), GetAddress()) == granted.end())
    {
        if (NeedsRequest())
        {
            Contend(now + MicroSeconds(values[values.size() - 2]), values.back());
        }
        return;
    }

    // A grant's 64 bits of times have room for the index of its mode. The mode itself is looked up,
    // since a table of bit loading takes no airtime anywhere in the model.
    const auto serving = GetDevice()->GetAccessPoint();
    const auto cell = serving && !IsJoining() ? DynamicCast<OpticalTdmaMac>(serving->GetMac())
                                              : Ptr<OpticalTdmaMac>();
    std::vector<std::optional<ImddMode>> modes;
    for (size_t i = 0; cell && i < cell->m_plan.grants.size(); ++i)
    {
        if (IsInTdmaBeacon(cell->m_plan.grants[i]))
        {
            modes.push_back(cell->m_plan.grants[i].mode);
        }
    }
    modes.resize(granted.size());

    m_grants.clear();
    for (size_t i = 0; i < granted.size(); ++i)
    {
        if (granted[i] == GetAddress())
        {
            const Time start = now + MicroSeconds(values[2 * i]);
            m_grants.push_back({sender, true, start, MicroSeconds(values[2 * i + 1]), modes[i]});
        }
    }
    AwaitGrant();
}

bool
OpticalTdmaMac::NeedsRequest()
{
    const auto accessPoint = GetNextReceiver();
    const auto reported = GetReportTime();
    if (IsJoining() || !accessPoint || !reported)
    {
        return accessPoint.has_value();
    }
    // A station that awaits its turn must not keep an urgent packet to itself.
    const OpticalBacklog backlog = GetBacklog(*accessPoint);
    const OpticalPriority priority = backlog.GetPriority();
    return Simulator::Now() - *reported > REPORT_LIFETIME * GetSuperframeDuration() ||
           (priority > OpticalPriority::BEST_EFFORT && backlog.Get(priority).oldest > *reported);
}

uint32_t
OpticalTdmaMac::DrawBackoff(uint32_t slots)
{
    const unsigned exponent = std::min(GetFailures(), MAX_REQUEST_EXPONENT);
    return GetRandom()->GetInteger(0, std::max(slots, 2U << exponent) - 1);
}

void
OpticalTdmaMac::Contend(Time firstSlot, uint32_t slots)
{
    if (!m_slotsToSkip)
    {
        m_slotsToSkip = DrawBackoff(slots);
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

bool
OpticalTdmaMac::SendInGrant(const OpticalTdmaGrant& grant, Time left)
{
    SetGrantedMode(grant.mode);
    const Time least = IsJoining()
                           ? GetRequestTime()
                           : GetFrameDuration(grant.station, Time(0)) + GetAckTime() + GetSifs();
    const bool sent = least <= left && Transmit(grant.station, left);
    SetGrantedMode(std::nullopt);
    return sent;
}

bool
OpticalTdmaMac::ServeGrant(const OpticalTdmaGrant& grant, Time left)
{
    if (grant.streams.empty())
    {
        return SendInGrant(grant, left);
    }
    if (!grant.uplink)
    {
        return TransmitStreams(grant.streams, left);
    }
    const Time overhead = GetStreamsOverhead(grant.streams, true);
    const uint32_t reportBytes = OpticalMacHeader::REPORT_BYTES;
    UintegerValue maxPackets;
    GetAttribute("MaxAggregation", maxPackets);
    bool fits = false;
    Time longest = left - overhead;
    Time least;
    for (const ImddStream& stream : grant.streams)
    {
        const OpticalBacklog backlog = GetUplinkBacklog(stream.receiver);
        const Time first = GetPhy()->GetDuration(backlog.packetBytes + reportBytes, stream.mode);
        if (backlog.airtime.IsZero() || first > left - overhead)
        {
            continue;
        }
        fits = true;
        least = Max(least, first);
        // A station that has filled the ACK's window would be silent while the others go on.
        const uint64_t window = maxPackets.Get() * backlog.packetBytes;
        if (window > 0 && backlog.GetBytes() > window)
        {
            longest = Min(longest, GetPhy()->GetDuration(window + reportBytes, stream.mode));
        }
    }
    // The first trigger also asks for reports. Another is worth its time only if a packet fits.
    return (fits || left == grant.duration) &&
           Trigger(grant.streams, overhead + Max(longest, least));
}

void
OpticalTdmaMac::ResumeGrant(Time delay)
{
    NS_ABORT_MSG_IF(
        m_grants.empty() || delay.IsStrictlyNegative(),
        "Call OpticalTdmaMac::ResumeGrant() from ServeGrant(), with a delay of 0 or more");
    m_grantEvent.Cancel();
    m_grantEvent = Simulator::Schedule(delay, &OpticalTdmaMac::UseGrant, this, false);
}

void
OpticalTdmaMac::UseGrant(bool first)
{
    const OpticalTdmaGrant& grant = m_grants.front();
    const Time left = grant.start + grant.duration - Simulator::Now();
    const bool sent = IsAccessPoint() ? ServeGrant(grant, left) : SendInGrant(grant, left);
    const bool resumes = sent && !m_grantEvent.IsExpired();
    m_inGrant = m_inGrant || (sent && !resumes);
    if (IsAccessPoint() && !grant.uplink && !resumes)
    {
        const std::vector<Mac48Address> stations = ListGrantStations(grant);
        for (const Mac48Address& station : stations)
        {
            if (sent)
            {
                const auto sharers = static_cast<int64_t>(stations.size());
                GetUplink(station).NotifyDownlinkFrame((GetSendEnd() - Simulator::Now()) / sharers);
            }
            else
            {
                GetUplink(station).NotifyDownlinkGrantEnd(GetBacklog(station).airtime);
            }
        }
    }
    if (sent)
    {
        return;
    }
    if (!IsAccessPoint() && first && GetAccessPoint() == grant.station)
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
