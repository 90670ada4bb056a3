// SPDX-License-Identifier: GPL-2.0-only

#include "frame-exchange.h"

#include "mac-header.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalFrameExchange");

namespace
{

/**
 * A pause grows by one beacon interval with each failure, up to so many. Longer pauses waste less
 * airtime on a blocked station; shorter ones find a silent station sooner when its light is back.
 */
constexpr unsigned MAX_PAUSE_INTERVALS = 8;

} // namespace

OpticalFrameExchange::OpticalFrameExchange(const OpticalDeviceContext& device,
                                           const OpticalMacSettings& settings,
                                           OpticalFrameSender& sender,
                                           OpticalAggregator& aggregator,
                                           OpticalBacklogReporter& reporter,
                                           EndCallback ended)
    : m_device(device),
      m_settings(settings),
      m_sender(sender),
      m_aggregator(aggregator),
      m_reporter(reporter),
      m_ended(std::move(ended))
{
}

bool
OpticalFrameExchange::AwaitsAckFrom(Mac48Address sender) const
{
    return m_pending && m_pending->receiver == sender && !m_ackTimeout.IsExpired();
}

void
OpticalFrameExchange::SendBeacon(Mac48Address group)
{
    m_pending = PendingFrame{group};
    m_sender.SendControl(group, {OpticalControl::BEACON});
}

void
OpticalFrameExchange::SendRequest(Mac48Address accessPoint)
{
    const bool joining = m_device.IsJoining();
    OpticalControl request{joining ? OpticalMacHeader::JOIN : OpticalMacHeader::REPORT};
    if (joining)
    {
        NS_LOG_INFO(m_device.name << ": sends a request to join " << accessPoint);
    }
    else
    {
        m_reporter.Append(request);
    }
    m_pending = PendingFrame{accessPoint};
    m_sender.SendControl(accessPoint, request);
}

void
OpticalFrameExchange::SendData(Mac48Address receiver, OpticalPeer& peer, Time limit)
{
    m_pending = PendingFrame{receiver};
    const OpticalAggregate aggregate = m_aggregator.Select(receiver, peer, limit);
    m_pending->lastSequence = peer.tx->GetEntries()[aggregate.packets - 1].sequence;
    auto mpdus = m_aggregator.MakeMpdus(receiver, peer, aggregate.packets);
    m_pending->baseRate = aggregate.mode.dataRateBps <= m_device.phy->GetBaseMode().dataRateBps;
    if (!aggregate.granted)
    {
        m_pending->outcome = {Simulator::Now(),
                              aggregate.mode,
                              static_cast<unsigned>(mpdus.size())};
    }

    if (receiver.IsGroup())
    {
        m_device.queue->RemoveBroadcast(peer, mpdus.size());
    }
    else if (m_sender.GetReportBytes() > 0)
    {
        OpticalControl report{OpticalMacHeader::REPORT};
        m_reporter.Append(report, mpdus.size());
        mpdus.push_back(OpticalFrameSender::MakeMpdu(report));
    }
    m_sender.Send(std::move(mpdus), receiver, aggregate.mode);
}

void
OpticalFrameExchange::NotifySendDone()
{
    if (m_pending->receiver.IsGroup())
    {
        End(true);
    }
    else if (m_ackTimeout.IsExpired())
    {
        m_pending->sent = Simulator::Now();
        AwaitAck();
    }
}

void
OpticalFrameExchange::AwaitAck()
{
    // In full duplex the receiver may be sending, and answers only when it has finished.
    const ImddFrame* incoming =
        m_device.phy->IsFullDuplex() ? m_device.phy->GetIncomingFrame() : nullptr;
    const bool wasSending = std::exchange(m_pending->receiverSends,
                                          incoming && incoming->sender == m_pending->receiver);
    const Time waited = Simulator::Now() - m_pending->sent;
    if (waited.IsZero() ||
        ((wasSending || m_pending->receiverSends) && waited < m_settings.beaconInterval))
    {
        m_ackTimeout =
            Simulator::Schedule(m_sender.GetAckTime(), &OpticalFrameExchange::AwaitAck, this);
    }
    else
    {
        NS_LOG_INFO(m_device.name << ": no ACK from " << m_pending->receiver << " within "
                                  << waited.As(Time::US));
        End(false);
    }
}

void
OpticalFrameExchange::End(bool acknowledged)
{
    m_ackTimeout.Cancel();
    const PendingFrame frame = *m_pending;
    OpticalPeer* peer = frame.receiver.IsGroup() ? nullptr : m_device.queue->Find(frame.receiver);
    if (peer && frame.outcome)
    {
        TellRateControl(frame, *peer, acknowledged);
    }
    if (peer && acknowledged)
    {
        m_failures = 0;
        peer->failures = 0;
        peer->rateFallbacks = frame.lastSequence ? 0 : peer->rateFallbacks;
    }
    else if (peer)
    {
        // If the base rate fails too, the rate is not the cause, and long frames only collide more.
        if (frame.lastSequence)
        {
            peer->rateFallbacks = frame.baseRate ? 0 : peer->rateFallbacks + 1;
        }
        CountUnanswered(frame.receiver, *peer);
        m_reporter.Invalidate();
    }
    if (peer && frame.lastSequence)
    {
        CountRetry(*peer, *frame.lastSequence);
    }
    m_pending.reset();
    m_ended(frame.receiver, acknowledged);
}

void
OpticalFrameExchange::TellRateControl(const PendingFrame& frame,
                                      const OpticalPeer& peer,
                                      bool acknowledged)
{
    ImddTxOutcome outcome = *frame.outcome;
    if (acknowledged)
    {
        // What the ACK has confirmed has left the queue, and the rest of the frame is at its head.
        const auto& entries = peer.tx->GetEntries();
        unsigned left = 0;
        while (left < std::min<size_t>(outcome.sent, entries.size()) && entries[left].sent &&
               entries[left].sequence <= *frame.lastSequence)
        {
            ++left;
        }
        outcome.confirmed = outcome.sent - left;
    }
    m_device.phy->NotifyOutcome(frame.receiver, outcome);
}

void
OpticalFrameExchange::CountUnanswered(Mac48Address receiver, OpticalPeer& peer)
{
    ++m_failures;
    ++peer.failures;
    if (m_settings.IsProbing(m_device.isAccessPoint, peer))
    {
        // A blocked station must not take its cell's time, least of all at the base rate.
        const int64_t intervals =
            std::min(peer.failures - m_settings.pauseAfter, MAX_PAUSE_INTERVALS);
        NS_LOG_INFO(m_device.name << ": pauses " << receiver << " for " << intervals
                                  << " beacon intervals, after " << peer.failures
                                  << " failures in a row");
        m_device.queue->Pause(peer, Simulator::Now() + intervals * m_settings.beaconInterval);
        m_failures = 0;
    }
}

void
OpticalFrameExchange::CountRetry(OpticalPeer& peer, uint32_t lastSequence)
{
    auto& entries = peer.tx->GetEntries();
    for (size_t i = 0; i < entries.size() && entries[i].sequence <= lastSequence; ++i)
    {
        ++entries[i].failures;
    }
    // A frame begins with the oldest packet, so no packet has failed more often than that.
    while (!entries.empty() && entries.front().failures > m_settings.maxRetries)
    {
        m_device.queue->DiscardOldest(peer, OpticalDropReason::RETRY_LIMIT);
        m_failures = 0;
    }
    if (!entries.empty() && entries.front().sequence <= lastSequence)
    {
        NS_LOG_INFO(m_device.name << ": will retry from packet number " << entries.front().sequence
                                  << " (retry " << entries.front().failures << " of "
                                  << m_settings.maxRetries << ", rate fallbacks "
                                  << peer.rateFallbacks << ")");
    }
}

void
OpticalFrameExchange::CountFailure(Mac48Address receiver, OpticalPeer& peer)
{
    CountUnanswered(receiver, peer);
    CountRetry(peer, peer.tx->GetEntries().front().sequence);
}

} // namespace ns3
