// SPDX-License-Identifier: GPL-2.0-only

// Where OpticalIndoorNetDevice sends each packet: into a queue, up to its node, or both.

#include "mac-queue.h"

#include "ns3/ethernet-header.h"
#include "ns3/optical-indoor-net-device.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

namespace
{

/** IEEE 802's first local EtherType, for the frame that tells switches where a station is now. */
constexpr uint16_t ANNOUNCEMENT = 0x88b5;

/** Its destination, a locally administered group. */
Mac48Address
AnnouncementGroup()
{
    static const Mac48Address group("03:4c:69:46:69:00");
    return group;
}

NetDevice::PacketType
Classify(Mac48Address destination, Mac48Address own)
{
    if (destination.IsGroup())
    {
        return destination.IsBroadcast() ? NetDevice::PACKET_BROADCAST
                                         : NetDevice::PACKET_MULTICAST;
    }
    return destination == own ? NetDevice::PACKET_HOST : NetDevice::PACKET_OTHERHOST;
}

} // namespace

bool
OpticalIndoorNetDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    return SendFrom(packet, m_address, destination, protocol);
}

bool
OpticalIndoorNetDevice::SendFrom(Ptr<Packet> packet,
                                 const Address& source,
                                 const Address& destination,
                                 uint16_t protocol)
{
    const OpticalMsdu msdu{packet->Copy(),
                           Mac48Address::ConvertFrom(source),
                           Mac48Address::ConvertFrom(destination),
                           protocol};
    if (protocol == ANNOUNCEMENT && msdu.destination == AnnouncementGroup())
    {
        return true;
    }
    m_txTrace(packet);
    if (packet->GetSize() > m_mtu)
    {
        m_queue->Refuse(packet, OpticalDropReason::TOO_LONG);
        return false;
    }
    if (IsAccessPoint() && msdu.destination.IsGroup())
    {
        Flood(msdu, m_address);
        return true;
    }
    return Enqueue(msdu);
}

Ptr<OpticalIndoorNetDevice>
OpticalIndoorNetDevice::FindSuccessor(Mac48Address station) const
{
    const bool forwards = m_forwardOnHandover && m_forwardingTime.IsStrictlyPositive();
    const auto device = forwards ? FindDevice(station) : nullptr;
    if (!device || device->IsAccessPoint())
    {
        return nullptr;
    }
    const OpticalSession& session = *device->m_queue->Find(station)->session;
    return session.formerHolder == m_address && Simulator::Now() - session.moved < m_forwardingTime
               ? FindDevice(*session.holder)
               : nullptr;
}

bool
OpticalIndoorNetDevice::Enqueue(const OpticalMsdu& msdu)
{
    if (auto* peer = m_queue->Route(msdu.destination))
    {
        const bool queued = m_queue->Enqueue(*peer, msdu);
        m_mac->Wake();
        return queued;
    }
    if (const auto successor = FindSuccessor(msdu.destination))
    {
        return successor->Enqueue(msdu);
    }
    if (msdu.source == m_address)
    {
        m_queue->Refuse(msdu.packet, OpticalDropReason::NOT_IN_CELL);
    }
    else
    {
        ++m_queue->counters.foreign;
        NotifyDrop(msdu.packet, OpticalDropReason::NOT_IN_CELL);
    }
    return false;
}

void
OpticalIndoorNetDevice::Flood(const OpticalMsdu& msdu, Mac48Address origin)
{
    // An ARP request to a cell that is still filling would be repeated only after a second.
    const Time wait = m_mac->GetOpeningTime() - Simulator::Now();
    if (wait.IsStrictlyPositive())
    {
        Simulator::Schedule(wait, &OpticalIndoorNetDevice::Flood, this, msdu, origin);
        return;
    }
    for (auto& [address, peer] : m_queue->GetPeers())
    {
        if (address.IsGroup() != m_groupAsUnicast && address != origin)
        {
            m_queue->Enqueue(peer, msdu);
        }
    }
    m_mac->Wake();
}

void
OpticalIndoorNetDevice::NotifyDrop(Ptr<const Packet> packet, OpticalDropReason reason)
{
    m_dropTrace(packet, reason);
}

void
OpticalIndoorNetDevice::Receive(const OpticalMsdu& msdu, Mac48Address sender)
{
    const PacketType type = Classify(msdu.destination, m_address);
    ++m_queue->counters.received;
    Sniff(msdu);
    m_rxTrace(msdu.packet);

    if (IsAccessPoint())
    {
        if (msdu.source != sender)
        {
            m_queue->Find(sender)->session->hosts.insert(msdu.source);
        }
        if (msdu.destination.IsGroup())
        {
            Flood(msdu, sender);
        }
        else if (type == PACKET_OTHERHOST && m_queue->Route(msdu.destination))
        {
            if (m_queue->Route(msdu.destination) != m_queue->Find(sender))
            {
                Enqueue(msdu);
            }
            return;
        }
        else if (type == PACKET_OTHERHOST && m_promiscReceive.IsNull())
        {
            m_queue->Refuse(msdu.packet, OpticalDropReason::NO_BRIDGE);
        }
    }

    if (!m_promiscReceive.IsNull())
    {
        m_promiscReceive(this, msdu.packet, msdu.protocol, msdu.source, msdu.destination, type);
    }
    if (type != PACKET_OTHERHOST && !m_receive.IsNull())
    {
        m_receive(this, msdu.packet, msdu.protocol, msdu.source);
    }
}

void
OpticalIndoorNetDevice::Admit(Mac48Address station)
{
    const auto session = FindDevice(station)->m_queue->Find(station)->session;
    if (session->holder != m_address)
    {
        if (const auto former = session->holder ? FindDevice(*session->holder) : nullptr)
        {
            former->m_queue->HandOn(station, former->m_forwardOnHandover);
        }
        session->formerHolder = std::exchange(session->holder, m_address);
        session->moved = Simulator::Now();
        m_queue->Adopt(station, session);
    }
    if (m_promiscReceive.IsNull())
    {
        return;
    }
    std::set<Mac48Address> sources = session->hosts;
    sources.insert(station);
    for (const auto& source : sources)
    {
        m_promiscReceive(this,
                         Create<Packet>(46), // Ethernet's shortest
                         ANNOUNCEMENT,
                         source,
                         AnnouncementGroup(),
                         PACKET_MULTICAST);
    }
}

void
OpticalIndoorNetDevice::Sniff(const OpticalMsdu& msdu, bool overheard)
{
    if (m_snifferTrace.IsEmpty() && m_promiscSnifferTrace.IsEmpty())
    {
        return;
    }
    EthernetHeader header(false);
    header.SetSource(msdu.source);
    header.SetDestination(msdu.destination);
    header.SetLengthType(msdu.protocol);
    const Ptr<Packet> frame = msdu.packet->Copy();
    frame->AddHeader(header);
    m_promiscSnifferTrace(frame);
    if (!overheard)
    {
        m_snifferTrace(frame);
    }
}

} // namespace ns3
