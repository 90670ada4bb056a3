// SPDX-License-Identifier: GPL-2.0-only

// The attributes, the shared grants and their frames. See mimo-sounding.cc for the rest.

#include "ns3/optical-mimo-mac.h"

#include "../../channel/part-attribute.h"
#include "../device/room-devices.h"
#include "frame-planner.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/imdd-ofdm.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalMimoMac");
NS_OBJECT_ENSURE_REGISTERED(OpticalMimoMac);

namespace
{

/** After so many frames in a row without an answer, a station goes back to ordinary frames. */
constexpr unsigned MAX_MIMO_FAILURES = 3;

/** \return whether the second grant follows the first at once, in the same conditions */
bool
ContinuesGrant(const OpticalTdmaGrant& first, const OpticalTdmaGrant& second)
{
    return first.start + first.duration == second.start && first.uplink == second.uplink &&
           first.interferers == second.interferers;
}

} // namespace

TypeId
OpticalMimoMac::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalMimoMac")
            .SetParent<OpticalTdmaMac>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalMimoMac>()
            .AddAttribute(
                "Precoder",
                "The policy that computes each lamp's weights for the streams of a downlink frame.",
                StringValue("ns3::OpticalMmsePrecoder"),
                optical::MakePartAccessor(&OpticalMimoMac::m_precoder),
                optical::MakePartChecker<OpticalPrecoder>("OpticalMimoMac::Precoder"))
            .AddAttribute(
                "MimoScheduler",
                "The policy that chooses the users of each frame, their streams and the lamps that "
                "serve them.",
                StringValue("ns3::OpticalGreedyMimoScheduler"),
                optical::MakePartAccessor(&OpticalMimoMac::m_mimoScheduler),
                optical::MakePartChecker<OpticalMimoScheduler>("OpticalMimoMac::MimoScheduler"))
            .AddAttribute("MaxStreams",
                          "The largest number of streams in a frame. 0 allows one for each lamp, "
                          "and 1 gives joint transmission to one user at a time.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&OpticalMimoMac::m_maxStreams),
                          MakeUintegerChecker<unsigned>())
            .AddAttribute("MaxStationStreams",
                          "The largest number of streams to one station. The station needs a "
                          "detector for each.",
                          UintegerValue(4),
                          MakeUintegerAccessor(&OpticalMimoMac::m_maxStationStreams),
                          MakeUintegerChecker<unsigned>(1))
            .AddAttribute("SoundingInterval",
                          "How old the measurement of a station's channel may become before it is "
                          "repeated. Only stations for which packets wait are measured.",
                          TimeValue(MilliSeconds(20)),
                          MakeTimeAccessor(&OpticalMimoMac::m_soundingInterval),
                          MakeTimeChecker(Time(0), Seconds(1e6)))
            .AddAttribute("TrainingSymbols",
                          "The number of known OFDM symbols for each lamp in a sounding frame. "
                          "Doubling it halves the variance of the channel estimate.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&OpticalMimoMac::m_trainingSymbols),
                          MakeUintegerChecker<unsigned>(1, 1000))
            .AddAttribute("FeedbackBits",
                          "The number of bits in which a station reports the real part of each "
                          "channel gain, and also the imaginary part.",
                          UintegerValue(8),
                          MakeUintegerAccessor(&OpticalMimoMac::m_feedbackBits),
                          MakeUintegerChecker<unsigned>(2, 32))
            .AddAttribute("RateMargin",
                          "A safety margin in dB. It is subtracted from a stream's expected SINR "
                          "before its mode is chosen.",
                          DoubleValue(0.5),
                          MakeDoubleAccessor(&OpticalMimoMac::m_rateMarginDb),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("JointAcks",
                          "Whether the users of a frame send their ACKs at once, where the "
                          "coordinator can tell them apart. Otherwise they take turns.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&OpticalMimoMac::m_jointAcks),
                          MakeBooleanChecker())
            .AddTraceSource("Sounding",
                            "A coordinator has begun to sound the channel.",
                            MakeTraceSourceAccessor(&OpticalMimoMac::m_soundingTrace),
                            "ns3::OpticalMimoMac::SoundingTracedCallback")
            .AddTraceSource("Streams",
                            "A coordinator has begun to send streams, or has triggered them.",
                            MakeTraceSourceAccessor(&OpticalMimoMac::m_streamsTrace),
                            "ns3::OpticalMimoMac::StreamsTracedCallback");
    return tid;
}

OpticalMimoMac::OpticalMimoMac() = default;
OpticalMimoMac::~OpticalMimoMac() = default;

void
OpticalMimoMac::Start()
{
    const Ptr<ImddPhy> phy = GetPhy();
    PointerValue waveform;
    phy->GetAttribute("Waveform", waveform);
    NS_ABORT_MSG_UNLESS(waveform.Get<ImddOfdm>(),
                        "ns3::OpticalMimoMac weights OFDM subcarriers, but '"
                            << GetDevice()->GetName() << "' sends "
                            << waveform.GetObject()->GetInstanceTypeId().GetName()
                            << "; take ns3::ImddDcoOfdm or ns3::ImddAcoOfdm, or another MAC");
    if (IsAccessPoint())
    {
        const size_t nLamps = phy->GetEmitters().size();
        NS_ABORT_MSG_IF(m_maxStreams > nLamps,
                        "ns3::OpticalMimoMac::MaxStreams is "
                            << m_maxStreams << ", but the coordinator '" << GetDevice()->GetName()
                            << "' has " << nLamps
                            << " lamps; there cannot be more streams than lamps");
        if (nLamps > 1)
        {
            phy->SetAttribute("Combining", StringValue("Mmse"));
        }
        m_planner = std::make_unique<mimo::FramePlanner>(phy);
    }
    OpticalTdmaMac::Start();
}

void
OpticalMimoMac::DoDispose()
{
    m_feedbackEvent.Cancel();
    m_planner.reset();
    m_peers.clear();
    m_sounding = nullptr;
    m_precoder = nullptr;
    m_mimoScheduler = nullptr;
    OpticalTdmaMac::DoDispose();
}

mimo::Peer*
OpticalMimoMac::FindPeer(Mac48Address station)
{
    const auto [entry, isNew] = m_peers.try_emplace(station);
    for (const auto& device :
         isNew ? GetDevicesInRoom(*GetDevice()) : std::vector<Ptr<OpticalIndoorNetDevice>>())
    {
        const Ptr<ImddPhy> phy = device->GetPhy();
        if (phy && phy->GetAddress() == station && DynamicCast<OpticalMimoMac>(device->GetMac()))
        {
            const size_t nLamps = GetPhy()->GetEmitters().size();
            entry->second = std::make_shared<mimo::Peer>(mimo::Peer{station, phy});
            entry->second->feedback = {
                std::min<size_t>({m_maxStationStreams, phy->GetDetectors().size(), nLamps}),
                nLamps};
        }
    }
    return entry->second.get();
}

bool
OpticalMimoMac::SharesGrants() const
{
    return true;
}

bool
OpticalMimoMac::IsUplinkCongested(const OpticalSuperframe& superframe)
{
    Time unserved;
    size_t waiting = 0;
    for (const Mac48Address& station : GetStations())
    {
        const Time airtime = GetUplinkBacklog(station).airtime;
        unserved += airtime;
        waiting += airtime.IsStrictlyPositive() ? 1 : 0;
    }
    for (const OpticalTdmaGrant& grant : superframe.grants)
    {
        unserved -= grant.uplink ? grant.duration : Time();
    }
    return waiting > 1 && unserved.IsStrictlyPositive();
}

bool
OpticalMimoMac::MayShare(const OpticalTdmaGrant& grant)
{
    const mimo::Peer* peer = grant.station.IsGroup() ? nullptr : FindPeer(grant.station);
    if (!peer)
    {
        return false;
    }
    // A trigger takes longer than an entry in the beacon, and pays only if others are waiting.
    return !grant.uplink ||
           (m_uplinkCongested && grant.interferers.empty() && peer->uplink.estimate);
}

void
OpticalMimoMac::StartSuperframe(const OpticalSuperframe& superframe)
{
    m_uplinkCongested = IsUplinkCongested(superframe);
    OpticalSuperframe plan = superframe;
    plan.grants.clear();
    const auto& grants = superframe.grants;
    for (size_t i = 0; i < grants.size();)
    {
        // In a run of grants, those that stay a station's own come first, and then one for the
        // rest.
        OpticalTdmaGrant shared{Mac48Address::GetBroadcast(), grants[i].uplink, grants[i].start};
        shared.interferers = grants[i].interferers;
        do
        {
            const OpticalTdmaGrant& grant = grants[i];
            if (MayShare(grant))
            {
                shared.duration += grant.duration;
                shared.barred.insert(shared.barred.end(), grant.barred.begin(), grant.barred.end());
                shared.streams.push_back({grant.station});
            }
            else
            {
                plan.grants.emplace_back(grant).start = shared.start;
                shared.start += grant.duration;
            }
        } while (++i < grants.size() && ContinuesGrant(grants[i - 1], grants[i]));
        if (shared.streams.empty())
        {
            continue;
        }
        if (shared.uplink)
        {
            // It is open to all, so no station counts as silent for not having been chosen.
            shared.streams = {{Mac48Address::GetBroadcast()}};
        }
        plan.grants.push_back(shared);
    }
    OpticalTdmaMac::StartSuperframe(plan);
}

bool
OpticalMimoMac::ServeGrant(const OpticalTdmaGrant& grant, Time left)
{
    if (grant.streams.empty() || !IsReady())
    {
        return IsReady() && OpticalTdmaMac::ServeGrant(grant, left);
    }
    if (grant.uplink)
    {
        return ServeStreams(grant, true, left) || ServeStreams(grant, false, left);
    }
    if (Sound(grant, left))
    {
        return true;
    }
    // A station whose channel is unknown gets ordinary frames from all lamps, in its part of the
    // grant. So does one for which the rest of the grant is too short for streams.
    const auto sendPlain = [&](Mac48Address station, Time limit) {
        return OpticalTdmaMac::ServeGrant({station}, limit);
    };
    for (const ImddStream& stream : grant.streams)
    {
        mimo::Peer& peer = *FindPeer(stream.receiver);
        const Time part = Max(grant.duration / static_cast<int64_t>(grant.streams.size()),
                              GetBacklog(peer.address).minimum);
        if (!peer.downlink.estimate && std::exchange(peer.plainGrant, grant.start) != grant.start &&
            sendPlain(peer.address, Min(left, part)))
        {
            return true;
        }
    }
    return ServeStreams(grant, false, left) ||
           std::any_of(
               grant.streams.begin(),
               grant.streams.end(),
               [&](const ImddStream& stream) { return sendPlain(stream.receiver, left); }) ||
           (m_uplinkCongested && grant.interferers.empty() && ServeStreams(grant, true, left));
}

bool
OpticalMimoMac::ServeStreams(const OpticalTdmaGrant& grant, bool uplink, Time left)
{
    NS_ABORT_MSG_UNLESS(m_precoder && m_mimoScheduler,
                        "OpticalMimoMac::Precoder and MimoScheduler must not be null");
    const bool disturbed = !grant.interferers.empty();
    OpticalMimoRequest request{uplink, {}};
    std::vector<mimo::FramePlanner::Member> members;
    Time shortest = Time::Max();
    for (const Mac48Address& station : GetStations())
    {
        mimo::Peer* peer = FindPeer(station);
        if (!peer || !peer->GetLink(uplink).estimate ||
            std::count(grant.barred.begin(), grant.barred.end(), station) > 0)
        {
            continue;
        }
        const OpticalBacklog backlog = uplink ? GetUplinkBacklog(station) : GetBacklog(station);
        if (backlog.airtime.IsStrictlyPositive())
        {
            const mimo::BackOff& backOff = peer->GetLink(uplink).backOff;
            const auto estimate = Disturb(peer->GetLink(uplink).estimate, grant.interferers);
            members.push_back({peer, estimate, 0});
            const Time age = Simulator::Now() - estimate->time;
            request.candidates.push_back({station,
                                          backlog,
                                          estimate->channel,
                                          age,
                                          backOff.GetLossDb(false, disturbed, age),
                                          backOff.GetLossDb(true, disturbed, age)});
            request.distortion = std::max(request.distortion, estimate->state.GetDistortion());
            shortest = Min(shortest, backlog.minimum);
        }
    }
    if (shortest > left)
    {
        return false;
    }
    const size_t nLamps = request.candidates.front().channel->gains.GetNLamps();
    request.maxStreams = m_maxStreams > 0 ? std::min<size_t>(m_maxStreams, nLamps) : nLamps;
    PointerValue waveform;
    GetPhy()->GetAttribute("Waveform", waveform);
    request.longest = left;
    request.symbolRateHz = 0;
    for (const ImddSubcarrierGroup& group : GetPhy()->GetSubcarrierGroups())
    {
        request.symbolRateHz += group.subcarriers / waveform.Get<ImddWaveform>()->GetSymbolS();
    }

    const OpticalMimoGroup group = m_mimoScheduler->Schedule(request);
    for (size_t i = 0; i < members.size(); ++i)
    {
        members[i].streams = group.streams[i];
    }
    const auto isLeftOut = [](const auto& member) { return member.streams == 0; };
    members.erase(std::remove_if(members.begin(), members.end(), isLeftOut), members.end());
    const std::vector<ImddStream> streams = m_planner->Plan(members,
                                                            group.lamps,
                                                            uplink ? nullptr : m_precoder,
                                                            disturbed,
                                                            m_rateMarginDb);
    bool begun = false;
    if (uplink)
    {
        const Time airtime = left - GetStreamsOverhead(streams, true);
        const auto holdsPacket = [&](const ImddStream& stream) {
            const uint32_t bytes = GetUplinkBacklog(stream.receiver).packetBytes;
            return FindPeer(stream.receiver)->phy->GetCapacity(airtime, stream.mode) > bytes;
        };
        begun = std::any_of(streams.begin(), streams.end(), holdsPacket) && Trigger(streams, left);
    }
    else
    {
        const bool joint = m_jointAcks && !disturbed;
        begun = TransmitStreams(streams,
                                left,
                                joint ? m_planner->PlanAcks(members) : std::vector<ImddStream>());
    }
    if (begun)
    {
        NS_LOG_DEBUG(GetDevice()->GetName()
                     << (uplink ? ": triggers " : ": sends ") << streams.size() << " streams of "
                     << members.size() << " among " << request.candidates.size() << " stations");
        m_streamsStart = Simulator::Now();
        m_streamsTrace(uplink, streams);
    }
    return begun;
}

void
OpticalMimoMac::NotifyStreamsEnd(bool uplink, const std::vector<OpticalStreamOutcome>& outcomes)
{
    if (const auto start = std::exchange(m_streamsStart, std::nullopt); start && m_mimoScheduler)
    {
        m_mimoScheduler->NotifyServed(Simulator::Now() - *start);
    }
    for (const OpticalStreamOutcome& outcome : outcomes)
    {
        const mimo::Forecast* forecast = m_planner->FindForecast(outcome.station);
        if (!forecast)
        {
            continue;
        }
        mimo::Link& link = FindPeer(outcome.station)->GetLink(uplink);
        link.backOff.Learn(*forecast, outcome);
        NS_LOG_DEBUG(GetDevice()->GetName()
                     << ": " << outcome.confirmed << " of " << outcome.sent << " packets "
                     << (uplink ? "from " : "to ") << outcome.station << " arrived at "
                     << outcome.sinrDb << " dB, against a forecast of " << forecast->sinrDb);
        if (link.backOff.GetFailures() >= MAX_MIMO_FAILURES)
        {
            NS_LOG_INFO(GetDevice()->GetName()
                        << ": forgets the " << (uplink ? "up" : "down") << "link of "
                        << outcome.station << ", which does not answer");
            link = {};
        }
    }
}

} // namespace ns3
