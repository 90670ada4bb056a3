// SPDX-License-Identifier: GPL-2.0-only

#include "frame-receiver.h"

#include "mac-header.h"
#include "streams.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalFrameReceiver");

OpticalFrameReceiver::OpticalFrameReceiver(const OpticalDeviceContext& device,
                                           const OpticalMacSettings& settings,
                                           const OpticalMacUpcalls& upcalls,
                                           const OpticalAssociationPort& association,
                                           OpticalFrameSender& sender,
                                           OpticalBacklogReporter& reporter,
                                           OpticalFrameExchange& exchange,
                                           OpticalTriggerExchange& triggers,
                                           Listener listener)
    : m_device(device),
      m_settings(settings),
      m_upcalls(upcalls),
      m_association(association),
      m_sender(sender),
      m_reporter(reporter),
      m_exchange(exchange),
      m_triggers(triggers),
      m_listener(std::move(listener))
{
}

void
OpticalFrameReceiver::Receive(const ImddFrame& frame, const ImddRxInfo& info)
{
    const bool overheard = !frame.receiver.IsGroup() && frame.receiver != m_device.address;
    if (!overheard)
    {
        NS_LOG_DEBUG(m_device.name << ": has decoded "
                                   << std::count(info.received.begin(), info.received.end(), true)
                                   << " of " << frame.mpdus.size() << " MPDUs from "
                                   << frame.sender);
    }
    if (frame.receiver == m_device.address && m_triggers.Awaits(frame.sender))
    {
        m_triggers.NotifyFrame(frame, info);
    }
    OpticalAssignment* assignment =
        frame.receiver == m_device.address ? FindAssignment(frame.sender) : nullptr;
    if (assignment && (!assignment->sinrDb || info.sinrDb < *assignment->sinrDb))
    {
        assignment->snrDb = info.snrDb;
        assignment->sinrDb = info.sinrDb;
    }
    bool heard = false;
    OpticalMacHeader header;
    for (size_t i = 0; i < frame.mpdus.size(); ++i)
    {
        if (!info.received[i])
        {
            continue;
        }
        frame.mpdus[i]->PeekHeader(header);
        const OpticalControl& control = header.control;
        if (control.type == OpticalMacHeader::DATA)
        {
            ReceiveData(frame, header, frame.mpdus[i]);
        }
        if (overheard)
        {
            continue;
        }
        if (control.type == OpticalControl::BEACON && !m_device.isAccessPoint)
        {
            m_association.notifyBeacon(frame.sender, info);
        }
        if (!std::exchange(heard, true))
        {
            m_association.notifyFrame(frame.sender);
        }

        switch (control.type)
        {
        case OpticalMacHeader::DATA:
            break;
        case OpticalMacHeader::BLOCK_ACK:
            ReceiveAck(frame.sender, control);
            break;
        case OpticalMacHeader::JOIN:
            ReceiveJoin(frame.sender);
            break;
        case OpticalMacHeader::REFUSAL:
            ReceiveRefusal(frame.sender, control);
            break;
        case OpticalMacHeader::TRIGGER:
            ReceiveTrigger(frame.sender, control);
            break;
        case OpticalMacHeader::REPORT:
            if (AcceptFrom(frame.sender))
            {
                ReadReport(frame.sender, control, 0);
            }
            break;
        default:
            m_listener.control(frame.sender, control);
        }
    }
}

void
OpticalFrameReceiver::ReceiveData(const ImddFrame& frame,
                                  const OpticalMacHeader& header,
                                  Ptr<const Packet> mpdu)
{
    const auto unwrap = [&] {
        const Ptr<Packet> packet = mpdu->Copy();
        OpticalMacHeader removed;
        packet->RemoveHeader(removed);
        return OpticalMsdu{packet, header.source, header.destination, header.protocol};
    };

    if (frame.receiver.IsGroup())
    {
        // A station's own packets come back in its access point's broadcast frames.
        if (m_device.association->GetAccessPoint() == frame.sender &&
            header.source != m_device.address &&
            m_device.queue->Find(frame.sender)->context->hosts.count(header.source) == 0)
        {
            m_upcalls.receiveBroadcast(unwrap(), frame.sender);
        }
    }
    else if (frame.receiver != m_device.address)
    {
        m_upcalls.sniff(unwrap(), true);
    }
    else if (AcceptFrom(frame.sender))
    {
        // Packets from the access point that it asked mean that only the ACK was lost.
        if (m_device.association->GetTarget() == frame.sender)
        {
            m_association.notifyJoined();
        }
        OpticalPeer& peer = *m_device.queue->Find(frame.sender);
        const double memory = peer.receivedBytes > 0 ? OpticalArqFlow::WINDOW : 1;
        peer.receivedBytes = mpdu->GetSize();
        peer.meanReceivedBytes += (peer.receivedBytes - peer.meanReceivedBytes) / memory;
        m_device.queue->Receive(frame.sender, header.sequence, header.oldest, unwrap());
    }
}

void
OpticalFrameReceiver::ReceiveAck(Mac48Address sender, const OpticalControl& ack)
{
    OpticalPeer* peer = m_device.queue->Find(sender);
    if (!peer || !m_exchange.AwaitsAckFrom(sender))
    {
        return;
    }
    const auto& stations = ack.addresses;
    const auto own = std::find(stations.begin(), stations.end(), m_device.address);
    if (!stations.empty() && own == stations.end())
    {
        NS_LOG_INFO(m_device.name << ": is missing from the block ACK of " << sender);
        m_exchange.End(sender, false);
        return;
    }
    NS_LOG_DEBUG(m_device.name << ": has an ACK from " << sender);
    const size_t first = (own - stations.begin()) * OpticalMacHeader::ACK_VALUES;
    m_device.queue->Acknowledge(*peer, ReadArqWindow(ack, first));
    if (m_device.association->GetTarget() == sender)
    {
        m_association.notifyJoined();
    }
    if (stations.empty())
    {
        ReadReport(sender, ack, OpticalMacHeader::ACK_VALUES);
    }
    m_exchange.End(sender, true);
}

OpticalAssignment*
OpticalFrameReceiver::FindAssignment(Mac48Address sender)
{
    if (m_device.isAccessPoint)
    {
        return nullptr;
    }
    // No later frame of the access point can end so soon.
    OpticalAssignment& assignment = m_device.queue->Find(sender)->context->assignment;
    const Time age = Simulator::Now() - assignment.frameEnd;
    return assignment.accessPoint == sender && age.IsPositive() &&
                   int64_t{2} * age < m_sender.GetAckTime()
               ? &assignment
               : nullptr;
}

void
OpticalFrameReceiver::ReceiveTrigger(Mac48Address sender, const OpticalControl& trigger)
{
    const auto& stations = trigger.addresses;
    const OpticalAssignment* assignment = FindAssignment(sender);
    if (assignment && std::count(stations.begin(), stations.end(), m_device.address) > 0)
    {
        m_triggered.Cancel();
        m_triggered = Simulator::Schedule(m_settings.sifs,
                                          &OpticalFrameReceiver::AnswerTrigger,
                                          this,
                                          *assignment,
                                          NanoSeconds(trigger.values.at(0)));
    }
}

void
OpticalFrameReceiver::AnswerTrigger(const OpticalAssignment& assignment, Time duration)
{
    if (m_device.GetAccessPoint() == assignment.accessPoint && !m_device.IsJoining() &&
        !m_exchange.IsOpen() && !OwesAck() && !m_sender.IsSending())
    {
        m_exchange.SendTriggered(assignment, duration);
    }
    m_listener.ready();
}

void
OpticalFrameReceiver::ReceiveJoin(Mac48Address station)
{
    // The answer is owed first, lest the packets that come with the station go out before it.
    OweAck(station);
    const auto cell = m_upcalls.admit(station);
    NS_LOG_INFO(m_device.name << (cell == m_device.address ? ": accepts" : ": refuses")
                              << " the request to join from " << station);
    if (cell == m_device.address)
    {
        m_refusals.erase(station);
        AcceptFrom(station);
        return;
    }
    m_refusals[station] = {OpticalMacHeader::REFUSAL};
    if (cell)
    {
        m_refusals[station].addresses.push_back(*cell);
    }
}

void
OpticalFrameReceiver::ReceiveRefusal(Mac48Address sender, const OpticalControl& refusal)
{
    if (m_exchange.AwaitsAckFrom(sender))
    {
        const auto& instead = refusal.addresses;
        m_association.notifyRefused(sender,
                                    instead.empty() ? std::nullopt : std::optional(instead[0]));
        m_exchange.End(sender, true);
    }
}

uint32_t
OpticalFrameReceiver::GuessPacketBytes(const OpticalPeer& peer, const OpticalBacklog& report) const
{
    if (report.dataRateBps <= 0)
    {
        return peer.receivedBytes;
    }
    // The report's minimum gives the size to a symbol. Within that, it is like the packet before.
    const ImddMode mode{0, report.dataRateBps, nullptr};
    const uint32_t reportBytes = OpticalMacHeader::REPORT_BYTES;
    const uint32_t most =
        m_device.phy->GetCapacity(report.minimum - m_sender.GetAckTime() - m_settings.sifs, mode);
    const bool alike = m_device.phy->GetDuration(peer.receivedBytes + reportBytes, mode) ==
                       m_device.phy->GetDuration(most, mode);
    return (alike && peer.receivedBytes > 0) || most <= reportBytes ? peer.receivedBytes
                                                                    : most - reportBytes;
}

void
OpticalFrameReceiver::ReadReport(Mac48Address sender, const OpticalControl& control, size_t first)
{
    if (auto backlog = OpticalBacklogReporter::Read(control, first))
    {
        const OpticalPeer& peer = *m_device.queue->Find(sender);
        backlog->packetBytes = std::max(GuessPacketBytes(peer, *backlog),
                                        static_cast<uint32_t>(peer.meanReceivedBytes));
        m_listener.report(sender, *backlog);
    }
}

bool
OpticalFrameReceiver::AcceptFrom(Mac48Address sender)
{
    OpticalPeer* peer = m_device.queue->Find(sender);
    if (!peer)
    {
        return false;
    }
    if (!m_triggers.Awaits(sender))
    {
        OweAck(sender);
    }
    if (m_settings.IsProbing(m_device.isAccessPoint, *peer))
    {
        NS_LOG_INFO(m_device.name << ": hears the paused station " << sender << " again");
        peer->failures = 0;
        m_device.queue->Pause(*peer, std::nullopt);
    }
    return true;
}

void
OpticalFrameReceiver::OweAck(Mac48Address sender)
{
    if (OpticalReturnLink* link = m_device.queue->GetReturnLink())
    {
        link->OweAck();
        return;
    }
    if (std::find(m_acksOwed.begin(), m_acksOwed.end(), sender) == m_acksOwed.end())
    {
        if (const OpticalAssignment* assignment = FindAssignment(sender))
        {
            m_ackAssignment = *assignment;
        }
        m_acksOwed.push_back(sender);
    }
    ScheduleAck();
}

void
OpticalFrameReceiver::ScheduleAck()
{
    if (OwesAck() && m_ackSend.IsExpired())
    {
        const Time turn = m_ackAssignment ? m_ackAssignment->delay : Time(0);
        m_ackSend =
            Simulator::Schedule(m_settings.sifs + turn, &OpticalFrameReceiver::SendAck, this);
    }
}

void
OpticalFrameReceiver::SendAck()
{
    auto assignment = std::exchange(m_ackAssignment, std::nullopt);
    if (m_sender.IsSending())
    {
        return; // ScheduleAck() is called again when the PHY is done
    }
    const Mac48Address receiver = m_acksOwed.front();
    m_acksOwed.pop_front();
    if (const auto refusal = m_refusals.extract(receiver))
    {
        m_sender.SendControl(receiver, refusal.mapped());
        return;
    }
    const OpticalPeer* peer = m_device.queue->Find(receiver);
    OpticalControl ack{OpticalMacHeader::BLOCK_ACK};
    AppendArqWindow(ack, peer ? peer->rx->GetWindow() : OpticalArqFlow::Window());
    if (m_sender.GetReportBytes() > 0)
    {
        m_reporter.Append(ack);
    }
    if (assignment && assignment->accessPoint == receiver && !assignment->streams.empty())
    {
        assignment->streams.front().mpdus = {OpticalFrameSender::MakeMpdu(ack)};
        m_sender.Send(std::move(assignment->streams));
        return;
    }
    m_sender.SendControl(receiver, ack);
}

} // namespace ns3
