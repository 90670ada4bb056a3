// SPDX-License-Identifier: GPL-2.0-only

#include "mac-queue.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OpticalMacQueue);

TypeId
OpticalMacQueue::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalMacQueue")
            .SetParent<Object>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalMacQueue>()
            .AddAttribute("MaxSize",
                          "The most that waits for one receiver, in packets or bytes.",
                          QueueSizeValue(QueueSize("256p")),
                          MakeQueueSizeAccessor(&OpticalMacQueue::m_maxSize),
                          MakeQueueSizeChecker())
            .AddAttribute("MaxDelay",
                          "A packet that has waited longer is dropped.",
                          TimeValue(MilliSeconds(500)),
                          MakeTimeAccessor(&OpticalMacQueue::m_maxDelay),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("ReorderTimeout",
                          "How long received packets wait for a missing one before them.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&OpticalMacQueue::m_reorderTimeout),
                          MakeTimeChecker(Time(0)))
            .AddTraceSource("Enqueue",
                            "A packet has entered a queue.",
                            MakeTraceSourceAccessor(&OpticalMacQueue::m_enqueueTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Dequeue",
                            "A packet has left its queue, having arrived or been broadcast.",
                            MakeTraceSourceAccessor(&OpticalMacQueue::m_dequeueTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Drop",
                            "A packet is lost; the device's MacTxDrop gives the reason.",
                            MakeTraceSourceAccessor(&OpticalMacQueue::m_dropTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

void
OpticalMacQueue::Configure(OpticalRole role,
                           Ptr<NetDeviceQueue> flowControl,
                           Callback<void, const OpticalMsdu&, Mac48Address> passUp,
                           Callback<void, Ptr<const Packet>, OpticalDropReason> dropped)
{
    NS_ABORT_MSG_IF(m_maxSize.GetValue() == 0, "ns3::OpticalMacQueue::MaxSize must be above 0");
    m_role = role;
    m_flowControl = flowControl;
    m_passUp = passUp;
    m_dropped = dropped;

    // An access point's is for broadcast frames.
    const auto session = std::make_shared<OpticalSession>();
    m_peers[Mac48Address::GetBroadcast()] = {session, &session->uplink, &session->downlink};
}

void
OpticalMacQueue::DoDispose()
{
    for (auto& [address, peer] : m_peers)
    {
        peer.reorderTimer.Cancel();
    }
    // The accounts stay readable.
    counters = GetCounters();
    m_peers.clear();
    m_flowControl = nullptr;
    m_passUp.Nullify();
    m_dropped.Nullify();
    Object::DoDispose();
}

OpticalPeer*
OpticalMacQueue::Find(Mac48Address address)
{
    const auto found = m_role == OpticalRole::STATION ? m_peers.begin() : m_peers.find(address);
    return found == m_peers.end() ? nullptr : &found->second;
}

OpticalPeer*
OpticalMacQueue::Route(Mac48Address destination)
{
    if (auto* peer = Find(destination))
    {
        return peer;
    }
    for (auto& [address, peer] : m_peers)
    {
        if (peer.session->hosts.count(destination) != 0)
        {
            return &peer;
        }
    }
    return nullptr;
}

OpticalMacQueue::Peers&
OpticalMacQueue::GetPeers()
{
    return m_peers;
}

bool
OpticalMacQueue::IsFull(const OpticalPeer& peer, uint32_t nextBytes) const
{
    const size_t packets = peer.out->GetEntries().size();
    return m_maxSize.GetUnit() == QueueSizeUnit::PACKETS
               ? packets >= m_maxSize.GetValue()
               : packets > 0 && peer.out->GetBytes() + nextBytes > m_maxSize.GetValue();
}

bool
OpticalMacQueue::Enqueue(OpticalPeer& peer, const OpticalMsdu& msdu)
{
    Expire(peer);
    if (IsFull(peer, msdu.packet->GetSize()))
    {
        Refuse(msdu.packet, OpticalDropReason::QUEUE_FULL);
        return false;
    }
    ++counters.offered;
    peer.out->Push(msdu);
    m_largest = std::max(m_largest, msdu.packet->GetSize());
    if (!peer.pausedUntil && IsFull(peer, m_largest))
    {
        m_stopped = true;
        m_flowControl->Stop();
    }
    m_enqueueTrace(msdu.packet);
    return true;
}

void
OpticalMacQueue::UpdateFlowControl()
{
    const auto blocks = [this](const auto& item) {
        return !item.second.pausedUntil && IsFull(item.second, m_largest);
    };
    if (m_stopped && std::none_of(m_peers.begin(), m_peers.end(), blocks))
    {
        // Not from here, since the layers above answer by sending, in the middle of the MAC's work.
        m_stopped = false;
        Simulator::ScheduleNow(&OpticalMacQueue::Wake, Ptr<OpticalMacQueue>(this));
    }
}

void
OpticalMacQueue::Wake()
{
    if (m_flowControl && !m_stopped)
    {
        m_flowControl->Wake();
    }
}

void
OpticalMacQueue::Refuse(Ptr<const Packet> packet, OpticalDropReason reason)
{
    ++counters.offered;
    Drop(packet, reason);
}

void
OpticalMacQueue::Drop(Ptr<const Packet> packet, OpticalDropReason reason)
{
    ++counters.dropped;
    m_dropTrace(packet);
    m_dropped(packet, reason);
}

void
OpticalMacQueue::Expire(OpticalPeer& peer)
{
    const auto& entries = peer.out->GetEntries();
    while (!entries.empty() && Simulator::Now() - entries.front().enqueued > m_maxDelay)
    {
        GiveUp(peer, OpticalDropReason::EXPIRED);
    }
}

void
OpticalMacQueue::Acknowledge(OpticalPeer& peer, const OpticalArqFlow::Window& window)
{
    for (const auto& msdu : peer.out->Acknowledge(window))
    {
        m_dequeueTrace(msdu.packet);
    }
    UpdateFlowControl();
}

void
OpticalMacQueue::Forget(OpticalPeer& peer, size_t count)
{
    for (size_t i = 0; i < count; ++i)
    {
        ++counters.delivered;
        m_dequeueTrace(peer.out->GiveUp().first.packet);
    }
    UpdateFlowControl();
}

void
OpticalMacQueue::GiveUp(OpticalPeer& peer, OpticalDropReason reason)
{
    const auto [msdu, arrived] = peer.out->GiveUp();
    if (arrived)
    {
        m_dequeueTrace(msdu.packet);
    }
    else
    {
        Drop(msdu.packet, reason);
    }
    UpdateFlowControl();
}

void
OpticalMacQueue::Pause(OpticalPeer& peer, std::optional<Time> until)
{
    peer.pausedUntil = until;
    UpdateFlowControl();
}

void
OpticalMacQueue::Receive(Mac48Address address,
                         uint32_t sequence,
                         uint32_t oldest,
                         const OpticalMsdu& msdu)
{
    if (!Find(address)->in->Receive(sequence, oldest, msdu))
    {
        ++counters.duplicates;
    }
    Release(address);
}

void
OpticalMacQueue::Release(Mac48Address address)
{
    OpticalPeer& peer = *Find(address);
    while (const auto msdu = peer.in->Release())
    {
        m_passUp(*msdu, address);
    }
    const auto stall = peer.in->GetStall();
    if (stall && peer.reorderTimer.IsExpired())
    {
        const Time left = Max(Time(0), *stall + m_reorderTimeout - Simulator::Now());
        peer.reorderTimer = Simulator::Schedule(left, &OpticalMacQueue::CheckStall, this, address);
    }
}

void
OpticalMacQueue::CheckStall(Mac48Address address)
{
    OpticalArqFlow& flow = *Find(address)->in;
    const auto stall = flow.GetStall();
    if (stall && *stall + m_reorderTimeout <= Simulator::Now())
    {
        flow.Flush();
    }
    Release(address);
}

void
OpticalMacQueue::Adopt(Mac48Address station, const std::shared_ptr<OpticalSession>& session)
{
    counters.takenOver += session->downlink.GetNUndelivered();
    for (auto& entry : session->downlink.GetEntries())
    {
        entry.failures = 0;
    }
    m_peers[station] = {session, &session->downlink, &session->uplink};
    Release(station);
}

void
OpticalMacQueue::HandOn(Mac48Address station, bool forward)
{
    OpticalPeer& peer = m_peers.at(station);
    while (!forward && !peer.out->GetEntries().empty())
    {
        GiveUp(peer, OpticalDropReason::HANDOVER);
    }
    counters.delivered += std::exchange(peer.out->released, 0);
    counters.handedOn += peer.out->GetNUndelivered();
    peer.reorderTimer.Cancel();
    m_peers.erase(station);
    UpdateFlowControl();
}

OpticalMacCounters
OpticalMacQueue::GetCounters() const
{
    OpticalMacCounters total = counters;
    for (const auto& [address, peer] : m_peers)
    {
        total.delivered += peer.out->released;
        total.queued += peer.out->GetNUndelivered();
    }
    return total;
}

} // namespace ns3
