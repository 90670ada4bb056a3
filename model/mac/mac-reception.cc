// SPDX-License-Identifier: GPL-2.0-only

// How OpticalMac receives a frame and answers it.

#include "mac-header.h"
#include "mac-queue.h"

#include "ns3/optical-indoor-net-device.h"
#include "ns3/optical-mac.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

void
OpticalMac::Receive(const ImddFrame& frame, const ImddRxInfo& info)
{
    const bool overheard = !frame.receiver.IsGroup() && frame.receiver != GetAddress();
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
        if (control.type == OpticalControl::BEACON && !IsAccessPoint())
        {
            m_association->NotifyBeacon(frame.sender, info);
        }
        m_association->NotifyFrame(frame.sender);

        switch (control.type)
        {
        case OpticalMacHeader::DATA:
            break;
        case OpticalMacHeader::BLOCK_ACK:
            ReceiveAck(frame.sender, control);
            break;
        case OpticalMacHeader::JOIN:
            // The ACK is owed first, lest the packets that come with the station go out before it.
            OweAck(frame.sender);
            m_device->Admit(frame.sender);
            Answer(frame.sender);
            break;
        case OpticalMacHeader::REPORT:
            if (Answer(frame.sender))
            {
                ReadReport(frame.sender, control, 0);
            }
            break;
        default:
            ReceiveControl(frame.sender, control);
        }
    }
}

void
OpticalMac::ReceiveData(const ImddFrame& frame,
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
        if (m_association->GetAccessPoint() == frame.sender && header.source != GetAddress() &&
            m_queue->Find(frame.sender)->session->hosts.count(header.source) == 0)
        {
            m_device->Receive(unwrap(), frame.sender);
        }
    }
    else if (frame.receiver != GetAddress())
    {
        m_device->Sniff(unwrap(), true);
    }
    else if (Answer(frame.sender))
    {
        // Packets from the access point that it asked mean that only the ACK was lost.
        if (m_association->GetTarget() == frame.sender)
        {
            m_association->NotifyJoined();
        }
        m_queue->Receive(frame.sender, header.sequence, header.oldest, unwrap());
    }
}

void
OpticalMac::ReceiveAck(Mac48Address sender, const OpticalControl& ack)
{
    OpticalPeer* peer = m_queue->Find(sender);
    if (!peer || !m_exchange || m_exchange->receiver != sender || m_ackTimeout.IsExpired())
    {
        return;
    }
    m_queue->Acknowledge(*peer, {ack.values[0], ack.values[1] | uint64_t{ack.values[2]} << 32});
    if (m_association->GetTarget() == sender)
    {
        m_association->NotifyJoined();
    }
    ReadReport(sender, ack, OpticalMacHeader::ACK_VALUES);
    EndExchange(true);
}

void
OpticalMac::ReadReport(Mac48Address sender, const OpticalControl& control, size_t first)
{
    if (control.values.size() > first)
    {
        ReceiveReport(sender,
                      {MicroSeconds(control.values[first]),
                       MicroSeconds(control.values[first + 1]),
                       1e3 * control.values[first + 2]});
    }
}

bool
OpticalMac::Answer(Mac48Address sender)
{
    OpticalPeer* peer = m_queue->Find(sender);
    if (!peer)
    {
        return false;
    }
    OweAck(sender);
    if (IsProbing(*peer))
    {
        peer->failures = 0;
        m_queue->Pause(*peer, std::nullopt);
    }
    return true;
}

void
OpticalMac::OweAck(Mac48Address sender)
{
    if (std::find(m_acksOwed.begin(), m_acksOwed.end(), sender) == m_acksOwed.end())
    {
        m_acksOwed.push_back(sender);
    }
    if (m_ackSend.IsExpired())
    {
        m_ackSend = Simulator::Schedule(m_sifs, &OpticalMac::SendAck, this);
    }
}

void
OpticalMac::SendAck()
{
    if (m_sending)
    {
        return; // NotifySendDone() comes back to it
    }
    const Mac48Address receiver = m_acksOwed.front();
    m_acksOwed.pop_front();
    const OpticalPeer* peer = m_queue->Find(receiver);
    const auto window = peer ? peer->in->GetWindow() : OpticalArqFlow::Window();
    OpticalControl ack{OpticalMacHeader::BLOCK_ACK,
                       {},
                       {window.start,
                        static_cast<uint32_t>(window.bitmap),
                        static_cast<uint32_t>(window.bitmap >> 32)}};
    if (GetReportBytes() > 0)
    {
        AppendReport(ack);
    }
    Send({MakeMpdu(ack)}, receiver, m_phy->GetBaseMode());
}

} // namespace ns3
