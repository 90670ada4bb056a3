// SPDX-License-Identifier: GPL-2.0-only

#include "frame-receiver.h"

#include "mac-header.h"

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
                                           Listener listener)
    : m_device(device),
      m_settings(settings),
      m_upcalls(upcalls),
      m_association(association),
      m_sender(sender),
      m_reporter(reporter),
      m_exchange(exchange),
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
    NS_LOG_DEBUG(m_device.name << ": has an ACK from " << sender);
    m_device.queue->Acknowledge(*peer,
                                {ack.values[0], ack.values[1] | uint64_t{ack.values[2]} << 32});
    if (m_device.association->GetTarget() == sender)
    {
        m_association.notifyJoined();
    }
    ReadReport(sender, ack, OpticalMacHeader::ACK_VALUES);
    m_exchange.End(true);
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
        m_exchange.End(true);
    }
}

void
OpticalFrameReceiver::ReadReport(Mac48Address sender, const OpticalControl& control, size_t first)
{
    if (const auto backlog = OpticalBacklogReporter::Read(control, first))
    {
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
    OweAck(sender);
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
    if (std::find(m_acksOwed.begin(), m_acksOwed.end(), sender) == m_acksOwed.end())
    {
        m_acksOwed.push_back(sender);
    }
    ScheduleAck();
}

void
OpticalFrameReceiver::ScheduleAck()
{
    if (OwesAck() && m_ackSend.IsExpired())
    {
        m_ackSend = Simulator::Schedule(m_settings.sifs, &OpticalFrameReceiver::SendAck, this);
    }
}

void
OpticalFrameReceiver::SendAck()
{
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
    const auto window = peer ? peer->rx->GetWindow() : OpticalArqFlow::Window();
    OpticalControl ack{OpticalMacHeader::BLOCK_ACK,
                       {},
                       {window.start,
                        static_cast<uint32_t>(window.bitmap),
                        static_cast<uint32_t>(window.bitmap >> 32)}};
    if (m_sender.GetReportBytes() > 0)
    {
        m_reporter.Append(ack);
    }
    m_sender.SendControl(receiver, ack);
}

} // namespace ns3
