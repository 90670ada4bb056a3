// SPDX-License-Identifier: GPL-2.0-only

// How OpticalMac sends a frame and learns its outcome.

#include "mac-header.h"
#include "mac-queue.h"

#include "ns3/log.h"
#include "ns3/optical-indoor-net-device.h"
#include "ns3/optical-mac.h"
#include "ns3/simulator.h"

#include <cmath>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalMac");

Ptr<const Packet>
OpticalMac::MakeMpdu(const OpticalControl& control)
{
    OpticalMacHeader header;
    header.control = control;
    const auto mpdu = Create<Packet>();
    mpdu->AddHeader(header);
    return mpdu;
}

Time
OpticalMac::Send(std::vector<Ptr<const Packet>> mpdus, Mac48Address receiver, const ImddMode& mode)
{
    NS_LOG_DEBUG(GetAddress() << " sends " << mpdus.size() << " MPDUs to " << receiver);
    const Time duration = m_phy->Send(std::move(mpdus), receiver, mode);
    UpdateAckTime(); // the PHY's attributes may have changed
    m_sending = true;
    m_sendEnd = Simulator::Now() + duration;
    return duration;
}

Time
OpticalMac::SendControl(Mac48Address receiver, const OpticalControl& control)
{
    NS_ABORT_MSG_IF(m_sending, "SendControl() while the PHY sends: ask IsReady() first");
    NS_ABORT_MSG_IF(control.type < OpticalControl::BEACON,
                    "A MAC's own control types begin at OpticalControl::FIRST_TYPE");
    NS_ABORT_MSG_IF(control.addresses.size() > UINT8_MAX || control.values.size() > UINT8_MAX,
                    "An OpticalControl holds at most 255 addresses and 255 values");
    return Send({MakeMpdu(control)}, receiver, m_phy->GetBaseMode());
}

void
OpticalMac::AppendReport(OpticalControl& control, size_t skip)
{
    const auto accessPoint = m_association->GetAccessPoint();
    const OpticalBacklog backlog =
        accessPoint ? Measure(*accessPoint, *m_queue->Find(*accessPoint), skip) : OpticalBacklog();
    m_reportTime = backlog.airtime.IsZero() ? std::nullopt : std::optional(Simulator::Now());
    for (const double value : {backlog.airtime.GetNanoSeconds() / 1e3,
                               backlog.minimum.GetNanoSeconds() / 1e3,
                               backlog.dataRateBps / 1e3})
    {
        control.values.push_back(std::min<double>(std::ceil(value), UINT32_MAX));
    }
}

bool
OpticalMac::TransmitRequest()
{
    const auto accessPoint = GetAccessPoint();
    if (!IsReady() || !accessPoint)
    {
        return false;
    }
    OpticalControl request{IsJoining() ? OpticalMacHeader::JOIN : OpticalMacHeader::REPORT};
    if (!IsJoining())
    {
        AppendReport(request);
    }
    m_exchange = Exchange{*accessPoint};
    Send({MakeMpdu(request)}, *accessPoint, m_phy->GetBaseMode());
    return true;
}

OpticalMac::Plan
OpticalMac::PlanFrame(Mac48Address receiver, const OpticalPeer& peer, Time limit) const
{
    Plan plan{m_phy->GetMode(receiver, peer.losses), 0, GetReportBytes()};
    const Time room = Min(limit, Seconds(1)) - m_ackTime - m_sifs;
    const uint32_t capacity = m_phy->GetCapacity(room, plan.mode);
    const auto& entries = peer.out->GetEntries();
    for (const auto& entry : entries)
    {
        const uint32_t bytes = OpticalMacHeader::DATA_BYTES + entry.msdu.packet->GetSize();
        const bool fits = plan.packets < m_maxAggregation && plan.bytes + bytes <= capacity &&
                          entry.sequence - entries.front().sequence < OpticalArqFlow::WINDOW;
        if (plan.packets > 0 && (!fits || IsProbing(peer)))
        {
            break;
        }
        ++plan.packets;
        plan.bytes += bytes;
    }
    return plan;
}

Time
OpticalMac::GetFrameDuration(Mac48Address receiver, Time limit)
{
    const OpticalPeer* peer = FindWaiting(receiver);
    if (!peer || IsJoining())
    {
        return Time(0);
    }
    const Plan plan = PlanFrame(receiver, *peer, limit);
    return m_phy->GetDuration(plan.bytes, plan.mode);
}

bool
OpticalMac::Transmit(Mac48Address receiver, Time limit)
{
    OpticalPeer* peer = FindWaiting(receiver);
    if (!IsReady())
    {
        return false;
    }
    if (IsJoining())
    {
        return GetAccessPoint() == receiver && TransmitRequest();
    }
    if (m_beaconDue && receiver.IsGroup())
    {
        m_beaconDue = false;
        m_exchange = Exchange{receiver};
        SendControl(receiver, {OpticalControl::BEACON});
        return true;
    }
    if (!peer)
    {
        return false;
    }

    m_exchange = Exchange{receiver};
    m_lastServed = receiver;
    const Plan plan = PlanFrame(receiver, *peer, limit);
    auto& entries = peer->out->GetEntries();
    std::vector<Ptr<const Packet>> mpdus;
    OpticalMacHeader header;
    header.oldest = entries.front().sequence;
    for (size_t i = 0; i < plan.packets; ++i)
    {
        auto& entry = entries[i];
        header.sequence = entry.sequence;
        header.source = entry.msdu.source;
        header.destination = entry.msdu.destination;
        header.protocol = entry.msdu.protocol;
        const Ptr<Packet> mpdu = entry.msdu.packet->Copy();
        mpdu->AddHeader(header);
        mpdus.emplace_back(mpdu);

        ++m_queue->counters.transmissions;
        if (std::exchange(entry.sent, true))
        {
            ++m_queue->counters.retransmissions;
        }
        else
        {
            m_device->Sniff(entry.msdu);
        }
    }
    m_exchange->lastSequence = header.sequence;
    m_exchange->baseRate = plan.mode.dataRateBps <= m_phy->GetBaseMode().dataRateBps;

    if (receiver.IsGroup())
    {
        m_queue->Forget(*peer, mpdus.size());
    }
    else if (GetReportBytes() > 0)
    {
        OpticalControl report{OpticalMacHeader::REPORT};
        AppendReport(report, mpdus.size());
        mpdus.push_back(MakeMpdu(report));
    }
    Send(std::move(mpdus), receiver, plan.mode);
    return true;
}

void
OpticalMac::NotifySendDone()
{
    m_sending = false;
    if (!m_acksOwed.empty() && m_ackSend.IsExpired())
    {
        m_ackSend = Simulator::Schedule(m_sifs, &OpticalMac::SendAck, this);
    }
    if (!m_exchange)
    {
        Wake();
    }
    else if (m_exchange->receiver.IsGroup())
    {
        EndExchange(true);
    }
    else if (m_ackTimeout.IsExpired())
    {
        m_exchange->sent = Simulator::Now();
        AwaitAck();
    }
}

void
OpticalMac::AwaitAck()
{
    // In full duplex the receiver may be sending, and answers only when it has finished.
    const ImddFrame* incoming = m_phy->IsFullDuplex() ? m_phy->GetIncomingFrame() : nullptr;
    const bool wasSending = std::exchange(m_exchange->receiverSends,
                                          incoming && incoming->sender == m_exchange->receiver);
    const Time waited = Simulator::Now() - m_exchange->sent;
    if (waited.IsZero() || ((wasSending || m_exchange->receiverSends) && waited < m_beaconInterval))
    {
        m_ackTimeout = Simulator::Schedule(m_ackTime, &OpticalMac::AwaitAck, this);
    }
    else
    {
        EndExchange(false);
    }
}

void
OpticalMac::EndExchange(bool acknowledged)
{
    m_ackTimeout.Cancel();
    const Exchange exchange = *m_exchange;
    OpticalPeer* peer = exchange.receiver.IsGroup() ? nullptr : m_queue->Find(exchange.receiver);
    if (peer && acknowledged)
    {
        m_failures = 0;
        peer->failures = 0;
        peer->losses = exchange.lastSequence ? 0 : peer->losses;
    }
    else if (peer)
    {
        // If the base rate fails too, the rate is not the cause, and long frames only collide more.
        if (exchange.lastSequence)
        {
            peer->losses = exchange.baseRate ? 0 : peer->losses + 1;
        }
        CountSilence(*peer);
        m_reportTime.reset();
    }
    if (peer && exchange.lastSequence)
    {
        Penalise(*peer, *exchange.lastSequence);
    }
    m_exchange.reset();
    NotifyExchangeEnd(exchange.receiver, acknowledged);
    Wake();
}

void
OpticalMac::CountSilence(OpticalPeer& peer)
{
    ++m_failures;
    ++peer.failures;
    if (IsProbing(peer))
    {
        // A blocked station must not take its cell's time, least of all at the base rate.
        const int64_t intervals = std::min(peer.failures - m_pauseAfter, 8U);
        m_queue->Pause(peer, Simulator::Now() + intervals * m_beaconInterval);
        m_failures = 0;
    }
}

void
OpticalMac::Penalise(OpticalPeer& peer, uint32_t lastSequence)
{
    auto& entries = peer.out->GetEntries();
    for (size_t i = 0; i < entries.size() && entries[i].sequence <= lastSequence; ++i)
    {
        ++entries[i].failures;
    }
    // A frame begins with the oldest packet, so no packet has failed more often than that.
    while (!entries.empty() && entries.front().failures > m_maxRetries)
    {
        m_queue->GiveUp(peer, OpticalDropReason::RETRY_LIMIT);
        m_failures = 0;
    }
}

void
OpticalMac::CountFailure(Mac48Address receiver)
{
    if (OpticalPeer* peer = FindWaiting(receiver))
    {
        CountSilence(*peer);
        Penalise(*peer, peer->out->GetEntries().front().sequence);
    }
}

void
OpticalMac::Abandon(Mac48Address receiver)
{
    OpticalPeer* peer = FindWaiting(receiver);
    if (peer && !IsJoining())
    {
        m_queue->GiveUp(*peer, OpticalDropReason::CHANNEL_ACCESS);
    }
}

} // namespace ns3
