// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/seq-ts-header.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::optical
{

Flow::Flow(Ptr<Node> from, Ptr<Node> to, const InetSocketAddress& address)
    : m_source(Socket::CreateSocket(from, UdpSocketFactory::GetTypeId())),
      m_sink(Socket::CreateSocket(to, UdpSocketFactory::GetTypeId()))
{
    m_sink->Bind(address);
    m_sink->SetRecvCallback(MakeCallback(&Flow::Receive, this));
    m_source->Bind();
    m_source->Connect(address);
}

void
Flow::Start(double rateBps, unsigned packetBytes, const Time& duration, double phase)
{
    m_packetBytes = packetBytes;
    m_phase = phase;
    m_start = Simulator::Now();
    m_duration = duration;
    if (rateBps > 0)
    {
        m_intervalS = 8 * packetBytes / rateBps;
        ScheduleNext();
    }
}

void
Flow::ScheduleNext()
{
    const Time due = Seconds((static_cast<double>(m_sent) + m_phase) * m_intervalS);
    if (due < m_duration)
    {
        Simulator::ScheduleWithContext(m_source->GetNode()->GetId(),
                                       m_start + due - Simulator::Now(),
                                       &Flow::Send,
                                       this);
    }
}

void
Flow::Send()
{
    SeqTsHeader header;
    header.SetSeq(static_cast<uint32_t>(m_sent++));
    const auto packet = Create<Packet>(m_packetBytes - header.GetSerializedSize());
    packet->AddHeader(header);
    m_source->Send(packet);
    ScheduleNext();
}

void
Flow::Receive(Ptr<Socket> socket)
{
    while (const Ptr<Packet> packet = socket->Recv())
    {
        SeqTsHeader header;
        packet->PeekHeader(header);
        const double delayS = (Simulator::Now() - header.GetTs()).GetSeconds();
        ++m_received;
        m_delaySumS += delayS;
        m_delays.Add(delayS);
        if (Simulator::Now() <= m_start + m_duration)
        {
            m_bitsInTime += 8.0 * packet->GetSize();
        }
    }
}

std::optional<double>
Flow::GetMeanDelayS() const
{
    return m_received > 0 ? std::optional(m_delaySumS / static_cast<double>(m_received))
                          : std::nullopt;
}

std::optional<double>
Flow::GetLoss() const
{
    return m_sent > 0
               ? std::optional(1 - static_cast<double>(m_received) / static_cast<double>(m_sent))
               : std::nullopt;
}

} // namespace ns3::optical
