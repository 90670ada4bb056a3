// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MAC_QUEUE_H
#define OPTICAL_MAC_QUEUE_H

#include "arq-flow.h"

#include "ns3/event-id.h"
#include "ns3/imdd-phy.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/optical-mac-types.h"
#include "ns3/queue-size.h"
#include "ns3/traced-callback.h"

#include <memory>
#include <set>

namespace ns3
{

/** All that the network keeps for a station. It goes from one access point to the next. */
struct OpticalSession
{
    OpticalArqFlow downlink;
    OpticalArqFlow uplink;
    std::set<Mac48Address> hosts;       //!< bridged behind the station
    std::optional<Mac48Address> holder; //!< the access point that it last joined
    std::optional<Mac48Address> formerHolder;
    Time moved;
};

/** Whom a device sends to: a station of the cell, the whole cell, or the station's access point. */
struct OpticalPeer
{
    std::shared_ptr<OpticalSession> session;
    OpticalArqFlow* out = nullptr;
    OpticalArqFlow* in = nullptr;
    unsigned failures = 0; //!< attempts in a row without an answer
    unsigned losses = 0;   //!< those of them in which packets were sent; they lower the rate
    std::optional<Time> pausedUntil{};
    EventId reorderTimer{};
};

/** A device's queues, one for each peer, with their accounts and their back-pressure. */
class OpticalMacQueue : public Object
{
  public:
    using Peers = std::map<Mac48Address, OpticalPeer>;

    static TypeId GetTypeId();

    /** \param passUp gets each packet received, once and in order, and the peer's address */
    void Configure(OpticalRole role,
                   Ptr<NetDeviceQueue> flowControl,
                   Callback<void, const OpticalMsdu&, Mac48Address> passUp,
                   Callback<void, Ptr<const Packet>, OpticalDropReason> dropped);

    /** \return null if there is none; a station's one peer goes by every address */
    OpticalPeer* Find(Mac48Address address);

    /** \return the station that is, or bridges, the destination; null if there is none */
    OpticalPeer* Route(Mac48Address destination);

    Peers& GetPeers();

    /** \return false if the packet was dropped */
    bool Enqueue(OpticalPeer& peer, const OpticalMsdu& msdu);

    /** Account for a packet that does not enter a queue. */
    void Refuse(Ptr<const Packet> packet, OpticalDropReason reason);

    /** Drop the packets that are too old. */
    void Expire(OpticalPeer& peer);

    void Acknowledge(OpticalPeer& peer, const OpticalArqFlow::Window& window);

    /** Remove the oldest packets, which have been broadcast and get no ACK. */
    void Forget(OpticalPeer& peer, size_t count);

    /** Remove the oldest packet, which counts as dropped unless it has arrived. */
    void GiveUp(OpticalPeer& peer, OpticalDropReason reason);

    /** A paused peer is not served, and its full queue holds up no other traffic. */
    void Pause(OpticalPeer& peer, std::optional<Time> until);

    /** Take a packet that has come from a peer. */
    void Receive(Mac48Address address, uint32_t sequence, uint32_t oldest, const OpticalMsdu& msdu);

    /** Serve a station. */
    void Adopt(Mac48Address station, const std::shared_ptr<OpticalSession>& session);

    /** Stop serving a station. \param forward whether its packets stay in its session */
    void HandOn(Mac48Address station, bool forward);

    OpticalMacCounters GetCounters() const;

    /** Those that are not kept in the flows. */
    OpticalMacCounters counters;

  private:
    void DoDispose() override;

    bool IsFull(const OpticalPeer& peer, uint32_t nextBytes) const;
    void UpdateFlowControl();
    void Wake();
    void Drop(Ptr<const Packet> packet, OpticalDropReason reason);
    void Release(Mac48Address address);
    void CheckStall(Mac48Address address);

    QueueSize m_maxSize;
    Time m_maxDelay;
    Time m_reorderTimeout;

    OpticalRole m_role = OpticalRole::STATION;
    Peers m_peers;
    Ptr<NetDeviceQueue> m_flowControl;
    uint32_t m_largest = 0; //!< the longest packet so far, for which a queue in bytes keeps room
    bool m_stopped = false;
    Callback<void, const OpticalMsdu&, Mac48Address> m_passUp;
    Callback<void, Ptr<const Packet>, OpticalDropReason> m_dropped;

    TracedCallback<Ptr<const Packet>> m_enqueueTrace;
    TracedCallback<Ptr<const Packet>> m_dequeueTrace;
    TracedCallback<Ptr<const Packet>> m_dropTrace;
};

} // namespace ns3

#endif
