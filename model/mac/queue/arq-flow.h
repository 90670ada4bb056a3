// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ARQ_FLOW_H
#define OPTICAL_ARQ_FLOW_H

#include "ns3/mac48-address.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <deque>
#include <map>
#include <optional>

namespace ns3
{

/** A packet with what its Ethernet header would say. */
struct OpticalMsdu
{
    Ptr<const Packet> packet;
    Mac48Address source;
    Mac48Address destination;
    uint16_t protocol = 0;
};

/**
 * Both ends of selective repeat in one direction of one station's link. The ends learn of each
 * other over the air. They share an object so that a handover can move it whole, and so that the
 * accounts can tell a packet that was lost from one whose ACKs were.
 */
class OpticalArqFlow
{
  public:
    /** The sender runs at most so far ahead of its oldest packet: the bits of a block ACK. */
    static constexpr uint32_t WINDOW = 64;

    struct Entry
    {
        OpticalMsdu msdu;
        Time enqueued;
        uint32_t sequence = 0;
        unsigned failures = 0;
        bool sent = false;
    };

    /** The packets that have arrived: bit i stands for start + i. */
    struct Window
    {
        uint32_t start = 0;
        uint64_t bitmap = 0;

        bool Has(uint32_t sequence) const;
    };

    // The sender.

    void Push(const OpticalMsdu& msdu);

    /** \return the packets without an ACK, oldest first */
    std::deque<Entry>& GetEntries();
    const std::deque<Entry>& GetEntries() const;

    /** \return the sizes of those packets, added up */
    uint64_t GetBytes() const;

    /** Remove what a block ACK confirms. \return those packets */
    std::vector<OpticalMsdu> Acknowledge(const Window& window);

    /**
     * Remove the oldest packet; should it still be on the air, it will not be received.
     * \return the packet, and whether it had arrived
     */
    std::pair<OpticalMsdu, bool> DiscardOldest();

    // The receiver.

    /** \return false for a duplicate */
    bool Receive(uint32_t sequence, uint32_t oldest, const OpticalMsdu& msdu);

    /** \return the next packet that is in order, if there is one */
    std::optional<OpticalMsdu> Release();

    /** Stop waiting for the missing packets. If they do come, they are released out of order. */
    void Flush();

    const Window& GetWindow() const;

    /** \return since when packets have been held behind the same missing one, if any are */
    std::optional<Time> GetBlockedSince() const;

    // The accounts.

    /** \return the packets that were pushed, and neither released nor given up as lost */
    uint64_t GetNUndelivered() const;

    uint64_t released = 0;

  private:
    void Slide(uint32_t start);

    std::deque<Entry> m_entries;
    uint64_t m_bytes = 0;
    uint32_t m_nextSequence = 0;

    Window m_window;
    std::map<uint32_t, OpticalMsdu> m_held;
    uint32_t m_nextExpected = 0; //!< packets before this one may be released
    Time m_blockedSince;
};

} // namespace ns3

#endif
