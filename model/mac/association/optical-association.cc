// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-association.h"

#include "association-port.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalAssociation");
NS_OBJECT_ENSURE_REGISTERED(OpticalAssociation);

namespace
{

/**
 * An access point that has not answered is the last choice for so many "JoinTimeout"s. More wastes
 * less time on one that cannot hear the station; fewer returns sooner to one that was only blocked.
 */
constexpr int64_t BARRED_JOIN_TIMEOUTS = 10;

} // namespace

TypeId
OpticalAssociation::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalAssociation")
            .SetParent<Object>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalAssociation>()
            .AddAttribute("Hysteresis",
                          "By how much another access point's SNR or signal power must be higher, "
                          "in electrical dB.",
                          DoubleValue(3),
                          MakeDoubleAccessor(&OpticalAssociation::m_hysteresisDb),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("TimeToTrigger",
                          "For how long it must be so, before a handover begins.",
                          TimeValue(MilliSeconds(80)),
                          MakeTimeAccessor(&OpticalAssociation::m_timeToTrigger),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("ScanTime",
                          "How long a station without an access point collects beacons.",
                          TimeValue(MilliSeconds(45)),
                          MakeTimeAccessor(&OpticalAssociation::m_scanTime),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("LinkTimeout",
                          "An access point that has not been heard for so long is lost.",
                          TimeValue(MilliSeconds(150)),
                          MakeTimeAccessor(&OpticalAssociation::m_linkTimeout),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("JoinTimeout",
                          "How long a station asks to join. An access point that has not answered "
                          "by then is the last choice for ten times as long.",
                          TimeValue(MilliSeconds(200)),
                          MakeTimeAccessor(&OpticalAssociation::m_joinTimeout),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddTraceSource("Joined",
                            "An access point has accepted the station, also in a handover.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_joinedTrace),
                            "ns3::OpticalAssociation::AccessPointTracedCallback")
            .AddTraceSource("JoinFailed",
                            "An access point has not answered, also in a handover.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_joinFailedTrace),
                            "ns3::OpticalAssociation::AccessPointTracedCallback")
            .AddTraceSource("LinkLost",
                            "The station has lost this access point, and has no other yet.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_linkLostTrace),
                            "ns3::OpticalAssociation::AccessPointTracedCallback")
            .AddTraceSource("Handover",
                            "The station has joined another access point than the one before.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_handoverTrace),
                            "ns3::OpticalAssociation::HandoverTracedCallback")
            .AddTraceSource("HandoverFailed",
                            "Such an access point has not answered.",
                            MakeTraceSourceAccessor(&OpticalAssociation::m_handoverFailedTrace),
                            "ns3::OpticalAssociation::HandoverTracedCallback");
    return tid;
}

OpticalAssociationPort
OpticalAssociation::Attach(const std::string& deviceName, Callback<void> changed)
{
    m_deviceName = deviceName;
    m_changed = changed;
    return {[this](Mac48Address sender, const ImddRxInfo& info) { NotifyBeacon(sender, info); },
            [this](Mac48Address sender) { NotifyFrame(sender); },
            [this] { NotifyJoined(); },
            m_scanTime,
            m_linkTimeout};
}

void
OpticalAssociation::DoDispose()
{
    m_timer.Cancel();
    m_changed.Nullify();
    Object::DoDispose();
}

std::optional<Mac48Address>
OpticalAssociation::GetAccessPoint() const
{
    return m_serving;
}

std::optional<Mac48Address>
OpticalAssociation::GetTarget() const
{
    return m_target;
}

uint32_t
OpticalAssociation::GetHandovers() const
{
    return m_handovers;
}

void
OpticalAssociation::NotifyFrame(Mac48Address sender)
{
    const auto found = m_candidates.find(sender);
    if (found != m_candidates.end())
    {
        found->second.heard = Simulator::Now();
    }
}

void
OpticalAssociation::NotifyBeacon(Mac48Address sender, const ImddRxInfo& info)
{
    const Time now = Simulator::Now();
    Candidate& candidate = m_candidates[sender];
    if (now - candidate.heard >= m_linkTimeout)
    {
        candidate.betterSince.reset();
    }
    candidate.snrDb = info.snrDb;
    candidate.opticalPowerW = info.opticalPowerW;
    candidate.heard = now;
    NS_LOG_DEBUG(m_deviceName << ": hears a beacon from " << sender << " at an SNR of "
                              << info.snrDb << " dB");

    if (!m_serving && m_timer.IsExpired())
    {
        NS_LOG_INFO(m_deviceName << ": scans for " << m_scanTime.As(Time::MS));
        m_timer = Simulator::Schedule(m_scanTime, &OpticalAssociation::JoinBest, this);
    }
    if (!m_serving || m_target)
    {
        return;
    }
    // Clipping caps the SNR of strong links, where only the signal's power still tells a margin.
    const Candidate& serving = m_candidates.at(*m_serving);
    const double snrGainDb = candidate.snrDb - serving.snrDb;
    const double signalGainDb = 20 * std::log10(candidate.opticalPowerW / serving.opticalPowerW);
    if (snrGainDb <= 0 || std::max(snrGainDb, signalGainDb) <= m_hysteresisDb)
    {
        candidate.betterSince.reset();
        return;
    }
    candidate.betterSince = candidate.betterSince.value_or(now);
    if (now - *candidate.betterSince >= m_timeToTrigger && FindBest() == sender)
    {
        NS_LOG_INFO(m_deviceName << ": begins a handover, since " << sender
                                 << " has been better than " << *m_serving << " for "
                                 << (now - *candidate.betterSince).As(Time::MS) << ", now by "
                                 << snrGainDb << " dB of SNR and " << signalGainDb
                                 << " dB of electrical signal");
        JoinBest();
    }
}

std::optional<Mac48Address>
OpticalAssociation::FindBest() const
{
    const Time now = Simulator::Now();
    std::optional<Mac48Address> best;
    std::pair<bool, double> bestRank;
    for (const auto& [address, candidate] : m_candidates)
    {
        const std::pair rank(candidate.barredUntil <= now, candidate.snrDb);
        if (now - candidate.heard < m_linkTimeout && (!best || rank > bestRank))
        {
            best = address;
            bestRank = rank;
        }
    }
    return best;
}

void
OpticalAssociation::JoinBest()
{
    m_timer.Cancel();
    m_target = FindBest();
    if (m_target)
    {
        NS_LOG_INFO(m_deviceName << ": chooses " << *m_target << ", whose SNR of "
                                 << m_candidates.at(*m_target).snrDb << " dB is the best of those "
                                 << (m_candidates.at(*m_target).barredUntil <= Simulator::Now()
                                         ? "that it hears and has not barred"
                                         : "that it hears, which are all barred"));
        m_timer = Simulator::Schedule(m_joinTimeout, &OpticalAssociation::FailJoin, this);
    }
    else
    {
        NS_LOG_INFO(m_deviceName << ": hears no access point, and waits for a beacon");
    }
    m_changed();
}

void
OpticalAssociation::NotifyJoined()
{
    const Mac48Address joined = *std::exchange(m_target, std::nullopt);
    const auto before = std::exchange(m_last, joined);
    m_serving = joined;
    for (auto& [address, candidate] : m_candidates)
    {
        candidate.betterSince.reset();
    }
    m_candidates.at(joined).barredUntil = Time(0);
    m_timer.Cancel();
    m_timer = Simulator::Schedule(m_linkTimeout, &OpticalAssociation::CheckLink, this);

    const bool handover = before && *before != joined;
    NS_LOG_INFO(m_deviceName << ": has joined " << joined << (handover ? " in a handover" : ""));
    m_handovers += handover;
    m_changed();
    m_joinedTrace(joined);
    if (handover)
    {
        m_handoverTrace(*before, joined);
    }
}

void
OpticalAssociation::FailJoin()
{
    const Mac48Address target = *std::exchange(m_target, std::nullopt);
    m_candidates.at(target).barredUntil = Simulator::Now() + BARRED_JOIN_TIMEOUTS * m_joinTimeout;
    NS_LOG_INFO(m_deviceName << ": gives up joining " << target
                             << ", which has not answered within " << m_joinTimeout.As(Time::MS));
    m_joinFailedTrace(target);
    if (m_last && *m_last != target)
    {
        m_handoverFailedTrace(*m_last, target);
    }
    // Only the answers may have been lost, so the old access point has to be joined anew too.
    LoseLink();
}

void
OpticalAssociation::CheckLink()
{
    const Time left = m_candidates.at(*m_serving).heard + m_linkTimeout - Simulator::Now();
    if (left.IsStrictlyPositive())
    {
        m_timer = Simulator::Schedule(left, &OpticalAssociation::CheckLink, this);
    }
    else
    {
        NS_LOG_INFO(m_deviceName << ": has not heard " << *m_serving << " for "
                                 << m_linkTimeout.As(Time::MS));
        LoseLink();
    }
}

void
OpticalAssociation::LoseLink()
{
    if (const auto lost = std::exchange(m_serving, std::nullopt))
    {
        NS_LOG_INFO(m_deviceName << ": has lost the link to " << *lost);
        m_linkLostTrace(*lost);
    }
    JoinBest();
}

} // namespace ns3
