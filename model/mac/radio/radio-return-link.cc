// SPDX-License-Identifier: GPL-2.0-only

#include "radio-return-link.h"

#include "../../phy/phy-access.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalRadioReturnLink");

namespace
{

/** A frame has surely arrived so long after its end: light goes 300 m meanwhile. */
constexpr uint64_t RETURN_FLIGHT_US = 1;

/** In a crowd, the interval between ACKs grows so that all stations send one in so long. */
constexpr uint64_t RETURN_ACK_SPACING_US = 1000;

/** So many packets are answered at once, lest the window fills. */
constexpr unsigned RETURN_MAX_UNANSWERED = OpticalArqFlow::LATE_WINDOW / 4;

constexpr uint64_t RETURN_JOIN_RETRY_MS = 20;

/** A timeout lowers the rate by a step for each frame that it gives up, but by no more than these.
 */
constexpr size_t RETURN_MAX_FALLBACKS = 3;

/** An ACK's values: when it was made, in two halves, and the window's start. The bitmap follows. */
constexpr size_t RETURN_ACK_VALUES = 3;

} // namespace

OpticalRadioReturnLink::OpticalRadioReturnLink(OpticalRadioTunnel& tunnel)
    : m_tunnel(tunnel),
      m_flow(tunnel.context->downlink)
{
}

void
OpticalRadioReturnLink::Receive(const OpticalControl& control)
{
    switch (control.type)
    {
    case OpticalRadioTunnel::LATE_ACK:
        ReceiveAck(control);
        break;
    case OpticalRadioTunnel::JOIN:
        m_tunnel.FindAccessPoint(control.addresses.at(0))
            ->Schedule(Time(0), [this, asked = control.addresses[0]] { ReceiveJoin(asked); });
        break;
    case OpticalRadioTunnel::ANSWER:
        ReceiveAnswer(control);
        break;
    default:
        break;
    }
}

void
OpticalRadioReturnLink::NotifyAssociation()
{
    // At the start, all stations end their scans together.
    m_joinSend.Cancel();
    m_joinSend = Simulator::Schedule(m_joined ? Time(0) : m_tunnel.GetTurn(),
                                     &OpticalRadioReturnLink::SendJoin,
                                     this);
    m_joined = m_joined || m_tunnel.station.device->GetAssociation()->GetAccessPoint();
}

void
OpticalRadioReturnLink::SendJoin()
{
    const auto target = m_tunnel.station.device->GetAssociation()->GetTarget();
    if (!target)
    {
        return;
    }
    if (m_tunnel.IsUp())
    {
        NS_LOG_INFO(m_tunnel.station.device->GetName() << ": asks by radio to join " << *target);
        m_tunnel.Send(true, OpticalControl{OpticalRadioTunnel::JOIN, {*target}});
    }
    m_joinSend = Simulator::Schedule(Max(MilliSeconds(RETURN_JOIN_RETRY_MS), GetAckInterval()),
                                     &OpticalRadioReturnLink::SendJoin,
                                     this);
}

void
OpticalRadioReturnLink::ReceiveJoin(Mac48Address accessPoint)
{
    const OpticalRadioEnd& asked = *m_tunnel.FindAccessPoint(accessPoint);
    OpticalControl answer{OpticalRadioTunnel::ANSWER, {accessPoint}};
    const auto cell = asked.queue->mac.admit(m_tunnel.station.address);
    if (cell)
    {
        answer.addresses.push_back(*cell);
    }
    m_tunnel.Send(false, answer);
    if (cell == accessPoint)
    {
        // What another access point has sent lately may be lost, and no ACK has to say so.
        while (!m_frames.empty() && m_frames.front().sender != &asked)
        {
            Settle({});
        }
        m_flow.onHold = false;
        AwaitAck();
        imdd::PhyAccess::NotifyReports(*asked.device->GetPhy(),
                                       m_tunnel.station.address,
                                       Simulator::Now());
        asked.queue->mac.wake();
    }
}

void
OpticalRadioReturnLink::ReceiveAnswer(const OpticalControl& answer)
{
    const Mac48Address asked = answer.addresses.at(0);
    const auto cell =
        answer.addresses.size() > 1 ? std::optional(answer.addresses[1]) : std::nullopt;
    const OpticalAssociationPort& association = *m_tunnel.station.queue->mac.association;
    if (cell != asked)
    {
        association.notifyRefused(asked, cell);
    }
    else if (m_tunnel.station.device->GetAssociation()->GetTarget() == asked)
    {
        association.notifyJoined();
    }
}

Time
OpticalRadioReturnLink::GetAckInterval() const
{
    return Max(m_tunnel.cell.ackInterval,
               MicroSeconds(RETURN_ACK_SPACING_US * m_tunnel.cell.stations));
}

void
OpticalRadioReturnLink::OweAck()
{
    if (++m_unanswered == RETURN_MAX_UNANSWERED)
    {
        m_ackSend.Cancel();
        m_lastAck.reset();
    }
    if (m_ackSend.IsExpired())
    {
        const Time rest = m_lastAck ? *m_lastAck + GetAckInterval() - Simulator::Now() : Time(0);
        m_ackSend = Simulator::Schedule(Max(rest, MicroSeconds(RETURN_FLIGHT_US)),
                                        &OpticalRadioReturnLink::SendAck,
                                        this);
    }
}

void
OpticalRadioReturnLink::SendAck()
{
    m_lastAck = Simulator::Now();
    m_unanswered = 0;
    const auto now = static_cast<uint64_t>(Simulator::Now().GetTimeStep());
    auto [start, bits] = m_flow.GetArrivals();
    OpticalControl ack{OpticalRadioTunnel::LATE_ACK,
                       {},
                       {static_cast<uint32_t>(now), static_cast<uint32_t>(now >> 32), start}};
    for (; bits.any(); bits >>= 32)
    {
        ack.values.push_back((bits & decltype(bits)(UINT32_MAX)).to_ulong());
    }
    if (m_tunnel.IsUp())
    {
        m_tunnel.Send(true, ack);
    }
}

void
OpticalRadioReturnLink::NotifySent(size_t packets,
                                   Time end,
                                   const std::optional<ImddTxOutcome>& outcome,
                                   bool shared)
{
    Frame frame{&m_tunnel.GetSender(false), end, {}, outcome, shared};
    for (size_t i = 0; i < packets; ++i)
    {
        frame.sequences.push_back(m_flow.SendAway().sequence);
    }
    m_frames.push_back(std::move(frame));
    m_flow.onHold = m_tunnel.GetPeer(false).failures > 0;
    if (m_timeout.IsExpired())
    {
        AwaitAck();
    }
}

void
OpticalRadioReturnLink::AwaitAck()
{
    m_timeout.Cancel();
    if (!m_frames.empty())
    {
        const Time transit = Max(m_tunnel.cell.ackTimeout, Seconds(m_transitS + 4 * m_deviationS));
        const Time due = m_frames.front().end + GetAckInterval() + transit;
        m_timeout = Simulator::Schedule(Max(due - Simulator::Now(), Time(0)),
                                        &OpticalRadioReturnLink::TimeOut,
                                        this);
    }
}

void
OpticalRadioReturnLink::Settle(const OpticalArqFlow::Arrivals& arrivals)
{
    Frame frame = std::move(m_frames.front());
    m_frames.pop_front();
    unsigned confirmed = 0;
    for (const uint32_t sequence : frame.sequences)
    {
        if (arrivals.Has(sequence) || sequence < arrivals.start)
        {
            ++confirmed;
        }
        else if (auto* entry = m_flow.Recall(sequence))
        {
            ++entry->failures;
        }
    }
    if (frame.outcome)
    {
        frame.outcome->confirmed = confirmed;
        frame.sender->device->GetPhy()->NotifyOutcome(m_tunnel.station.address, *frame.outcome);
    }
    if (frame.shared && frame.sender == &m_tunnel.GetSender(false))
    {
        m_shared.sent += frame.sequences.size();
        m_shared.confirmed += confirmed;
    }
}

void
OpticalRadioReturnLink::ReportShared()
{
    if (m_shared.sent > 0)
    {
        m_shared.station = m_tunnel.station.address;
        m_shared.answered = m_shared.confirmed > 0;
        m_tunnel.GetSender(false).queue->mac.notifyStreams(std::exchange(m_shared, {}));
    }
}

void
OpticalRadioReturnLink::ReceiveAck(const OpticalControl& ack)
{
    const Time made = TimeStep(ack.values.at(0) | uint64_t{ack.values.at(1)} << 32);
    OpticalArqFlow::Arrivals arrivals{ack.values.at(2), {}};
    for (size_t i = ack.values.size(); i-- > RETURN_ACK_VALUES;)
    {
        arrivals.bits = arrivals.bits << 32 | decltype(arrivals.bits)(ack.values[i]);
    }
    const double errorS = (Simulator::Now() - made).GetSeconds() - m_transitS;
    m_deviationS += (std::abs(errorS) - m_deviationS) / 4;
    m_transitS += errorS / 8;

    const OpticalRadioEnd& anchor = m_tunnel.GetSender(false);
    OpticalPeer& peer = m_tunnel.GetPeer(false);
    const Mac48Address station = m_tunnel.station.address;
    const Time flight = MicroSeconds(RETURN_FLIGHT_US);
    while (!m_frames.empty() && m_frames.front().end + flight <= made)
    {
        // The rate control gets each frame's report with its outcome.
        imdd::PhyAccess::NotifyReports(*m_frames.front().sender->device->GetPhy(),
                                       station,
                                       m_frames.front().end + flight);
        Settle(arrivals);
    }
    // As after an ACK by light, the reports now decide the rate. A step down for each lost frame
    // would answer collisions with ever longer frames, which collide ever more.
    peer.rateFallbacks = 0;
    imdd::PhyAccess::NotifyReports(*anchor.device->GetPhy(), station, made);
    ReportShared();
    anchor.queue->AcknowledgeLate(peer, arrivals);
    anchor.DropExhausted(peer);
    peer.failures = 0;
    if (peer.pausedUntil && *peer.pausedUntil != Time::Max())
    {
        anchor.queue->Pause(peer, std::nullopt);
    }
    m_flow.onHold = false;
    AwaitAck();
    anchor.queue->mac.wake();
}

void
OpticalRadioReturnLink::TimeOut()
{
    const OpticalRadioEnd& anchor = m_tunnel.GetSender(false);
    OpticalPeer& peer = m_tunnel.GetPeer(false);
    NS_LOG_INFO(anchor.device->GetName()
                << ": has had no ACK by radio from " << m_tunnel.station.address << " for "
                << m_frames.size() << " frames");
    // If the base rate fails too, the rate is not the cause, and long frames only collide more.
    const double baseBps = anchor.device->GetPhy()->GetBaseMode().dataRateBps;
    const bool baseRate = !m_frames.empty() && m_frames.back().outcome &&
                          m_frames.back().outcome->mode.dataRateBps <= baseBps;
    peer.rateFallbacks =
        baseRate ? 0 : peer.rateFallbacks + std::min(m_frames.size(), RETURN_MAX_FALLBACKS);
    while (!m_frames.empty())
    {
        Settle({});
    }
    ReportShared();
    anchor.DropExhausted(peer);
    m_flow.onHold = false;
    if (++peer.failures >= anchor.pauseAfter && !peer.pausedUntil)
    {
        anchor.queue->Pause(peer, Simulator::Now() + anchor.beaconInterval);
    }
    m_tunnel.ScheduleAtSender(false, Time(0), [this] {
        m_tunnel.GetSender(false).queue->mac.wake();
    });
}

void
OpticalRadioReturnLink::Forget()
{
    m_frames.clear();
    m_timeout.Cancel();
}

} // namespace ns3
