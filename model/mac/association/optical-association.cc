// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-association.h"

#include "association-port.h"
#include "band-scanner.h"

#include "ns3/log.h"
#include "ns3/optical-association-controller.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalAssociation");

namespace
{

/**
 * An access point that has not answered is the last choice for so many "JoinTimeout"s. More wastes
 * less time on one that cannot hear the station; fewer returns sooner to one that was only blocked.
 */
constexpr int64_t BARRED_JOIN_TIMEOUTS = 10;

} // namespace

OpticalAssociation::OpticalAssociation() = default;
OpticalAssociation::~OpticalAssociation() = default;

OpticalAssociationPort
OpticalAssociation::Attach(const std::string& deviceName, Callback<void> changed)
{
    m_deviceName = deviceName;
    m_changed = changed;
    return {[this](Mac48Address sender, const ImddRxInfo& info) { NotifyBeacon(sender, info); },
            [this](Mac48Address sender) { NotifyFrame(sender); },
            [this] { NotifyJoined(); },
            [this](Mac48Address sender, auto instead) { NotifyRefused(sender, instead); },
            m_scanTime,
            m_linkTimeout};
}

void
OpticalAssociation::StartScanner(Time dwell, const std::function<void(bool)>& hold)
{
    m_scanner = std::make_unique<OpticalBandScanner>(
        m_deviceName,
        *m_device->GetPhy(),
        dwell,
        OpticalBandScanner::Settings{m_scanTriggerDb, m_minScanInterval, m_maxScanInterval},
        OpticalBandScanner::Listener{[this] { JoinChosen(); },
                                     [this, hold](bool away) {
                                         hold(away);
                                         m_changed();
                                     }});
    m_scanner->Search(m_scanTime);
}

bool
OpticalAssociation::IsAway() const
{
    return m_scanner && m_scanner->IsAway();
}

void
OpticalAssociation::DoDispose()
{
    m_scanner.reset();
    m_timer.Cancel();
    m_changed.Nullify();
    if (m_shared)
    {
        m_shared->Remove(m_device);
    }
    m_shared = nullptr;
    m_controller = nullptr;
    m_policy = nullptr;
    m_device = nullptr;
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

Ptr<OpticalIndoorNetDevice>
OpticalAssociation::GetDevice() const
{
    return m_device;
}

const std::string&
OpticalAssociation::GetName() const
{
    return m_deviceName;
}

std::optional<Mac48Address>
OpticalAssociation::GetCell() const
{
    return m_promised ? m_promised : m_serving;
}

OpticalCandidate
OpticalAssociation::Describe(const Known& known) const
{
    OpticalCandidate candidate = known.last;
    candidate.unanswered = known.unansweredUntil > Simulator::Now();
    return candidate;
}

bool
OpticalAssociation::IsCandidate(Mac48Address accessPoint) const
{
    const auto found = m_known.find(accessPoint);
    if (found == m_known.end())
    {
        return false;
    }
    // Silence says nothing about a band on which the station does not listen.
    const OpticalCandidate& last = found->second.last;
    const Time listened = m_scanner ? m_scanner->GetLastListened(last.band) : Simulator::Now();
    return listened - last.heard < m_linkTimeout;
}

std::vector<OpticalCandidate>
OpticalAssociation::GetCandidates() const
{
    std::vector<OpticalCandidate> candidates;
    for (const auto& [address, known] : m_known)
    {
        if (IsCandidate(address) && known.refusedUntil <= Simulator::Now())
        {
            candidates.push_back(Describe(known));
        }
    }
    return candidates;
}

std::optional<OpticalCandidate>
OpticalAssociation::GetServing() const
{
    return m_serving ? std::optional(Describe(m_known.at(*m_serving))) : std::nullopt;
}

void
OpticalAssociation::NotifyFrame(Mac48Address sender)
{
    const auto found = m_known.find(sender);
    if (found != m_known.end())
    {
        found->second.last.heard = Simulator::Now();
    }
}

void
OpticalAssociation::NotifyBeacon(Mac48Address sender, const ImddRxInfo& info)
{
    // A beacon names its band, since a poor filter lets in some light of another colour.
    const auto accessPoint = m_scanner ? m_shared->FindAccessPoint(sender) : nullptr;
    const unsigned band = accessPoint ? accessPoint->GetPhy()->GetBand() : 0;
    if (m_scanner && band != m_scanner->GetHeardBand())
    {
        return;
    }
    Known& known = m_known[sender];
    known.last = {sender, info.snrDb, info.opticalPowerW, Simulator::Now(), false, band};
    NS_LOG_DEBUG(m_deviceName << ": hears a beacon from " << sender << " at an SNR of "
                              << info.snrDb << " dB");

    if (!m_serving && !m_scanner && m_timer.IsExpired())
    {
        NS_LOG_INFO(m_deviceName << ": scans for " << m_scanTime.As(Time::MS));
        m_timer = Simulator::Schedule(m_scanTime, &OpticalAssociation::JoinChosen, this);
    }
    Review(known);
    if (!m_scanner || m_serving != sender)
    {
        return;
    }
    for (const auto& [address, other] : m_known)
    {
        if (other.last.band != band && IsCandidate(address))
        {
            Review(other);
        }
    }
    if (!m_target)
    {
        m_scanner->NotifyOwnBeacon(info.opticalPowerW);
    }
}

void
OpticalAssociation::Review(const Known& known)
{
    const bool open = m_serving && !m_target && !IsAway();
    const auto wanted = open ? GetPolicy().Review(*this, Describe(known)) : std::nullopt;
    if (!wanted || wanted == m_serving || !IsCandidate(*wanted))
    {
        return;
    }
    // Over the link that it has, so that a refusal does not interrupt its traffic.
    const auto assigned = AskController(*wanted);
    if (assigned != wanted)
    {
        NS_LOG_INFO(m_deviceName << ": may not hand over to " << *wanted);
        m_refusedTrace(*wanted);
    }
    if (assigned)
    {
        HandOver(*assigned);
    }
}

std::optional<Mac48Address>
OpticalAssociation::AskController(Mac48Address wanted)
{
    NS_ABORT_MSG_IF(m_controller != m_shared, "Set OpticalAssociation::Controller before the run");
    const auto accessPoint = m_shared->FindAccessPoint(wanted);
    const auto assigned = accessPoint ? m_shared->Assign(m_device, accessPoint) : nullptr;
    if (!assigned)
    {
        return std::nullopt;
    }
    NS_ABORT_MSG_UNLESS(assigned->IsAccessPoint(),
                        "OpticalAssociationController::Assign() must return an access point or "
                        "null, and not the station '"
                            << assigned->GetName() << "'");
    const auto address = Mac48Address::ConvertFrom(assigned->GetAddress());
    return address == wanted || IsCandidate(address) ? std::optional(address) : std::nullopt;
}

std::optional<Mac48Address>
OpticalAssociation::Admit(Mac48Address accessPoint)
{
    // The controller is asked once, however often the request or its answer is lost.
    if (!m_promised && m_target == accessPoint)
    {
        m_promised = AskController(accessPoint);
    }
    return GetCell();
}

bool
OpticalAssociation::HandOver(Mac48Address accessPoint)
{
    if (!m_serving || m_target || m_serving == accessPoint || !IsCandidate(accessPoint))
    {
        return false;
    }
    NS_LOG_INFO(m_deviceName << ": begins a handover from " << *m_serving << " to " << accessPoint);
    m_promised = accessPoint;
    Join(accessPoint);
    return true;
}

void
OpticalAssociation::JoinChosen()
{
    m_timer.Cancel();
    m_target.reset();
    m_promised.reset();
    const auto chosen = GetPolicy().Choose(*this);
    if (chosen && IsCandidate(*chosen) && m_known.at(*chosen).refusedUntil <= Simulator::Now())
    {
        NS_LOG_INFO(m_deviceName << ": chooses " << *chosen << ", whose SNR is "
                                 << m_known.at(*chosen).last.snrDb << " dB");
        Join(*chosen);
        return;
    }
    NS_LOG_INFO(m_deviceName << ": has no access point to ask, and waits for a beacon");
    if (m_scanner)
    {
        m_scanner->Search();
    }
    m_changed();
}

void
OpticalAssociation::Join(Mac48Address accessPoint)
{
    if (m_scanner)
    {
        const OpticalCandidate& last = m_known.at(accessPoint).last;
        m_scanner->Settle(last.band, last.opticalPowerW);
    }
    m_target = accessPoint;
    m_timer.Cancel();
    m_timer = Simulator::Schedule(m_joinTimeout, &OpticalAssociation::FailJoin, this);
    m_changed();
}

void
OpticalAssociation::NotifyRefused(Mac48Address sender, std::optional<Mac48Address> instead)
{
    if (m_target != sender || m_promised == sender)
    {
        return; // the answer to an earlier attempt
    }
    m_refusedTrace(sender);
    if (instead && instead == m_promised)
    {
        NS_LOG_INFO(m_deviceName << ": is sent on from " << sender << " to " << *instead);
        Join(*instead);
        return;
    }
    NS_LOG_INFO(m_deviceName << ": is refused by " << sender);
    m_known.at(sender).refusedUntil = Simulator::Now() + m_refusalTime;
    JoinChosen();
}

void
OpticalAssociation::NotifyJoined()
{
    // An access point that has served the station before may send to it without being asked.
    if (Admit(*m_target) != m_target)
    {
        return;
    }
    const Mac48Address joined = *std::exchange(m_target, std::nullopt);
    const auto before = std::exchange(m_last, joined);
    m_serving = joined;
    m_promised.reset();
    m_known.at(joined).unansweredUntil = Time(0);
    m_known.at(joined).refusedUntil = Time(0);
    GetPolicy().NotifyJoined(*this);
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
    m_known.at(target).unansweredUntil = Simulator::Now() + BARRED_JOIN_TIMEOUTS * m_joinTimeout;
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
    const Time heard = m_known.at(*m_serving).last.heard;
    const Time since = m_scanner ? Max(heard, m_scanner->GetReturnTime()) : heard;
    const Time left = since + m_linkTimeout - Simulator::Now();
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
    m_promised.reset();
    if (const auto lost = std::exchange(m_serving, std::nullopt))
    {
        NS_LOG_INFO(m_deviceName << ": has lost the link to " << *lost);
        m_linkLostTrace(*lost);
    }
    if (m_scanner)
    {
        // What it knows of the other bands may be old, and a request in vain costs "JoinTimeout".
        m_scanner->Search();
        m_changed();
        return;
    }
    JoinChosen();
}

} // namespace ns3
