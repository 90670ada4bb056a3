// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MAC_TYPES_H
#define OPTICAL_MAC_TYPES_H

#include "ns3/mac48-address.h"
#include "ns3/nstime.h"

#include <array>
#include <ostream>
#include <vector>

namespace ns3
{

/** Why a device gave up a packet. */
enum class OpticalDropReason
{
    QUEUE_FULL,
    EXPIRED,        //!< it waited longer than the queue's "MaxDelay"
    RETRY_LIMIT,    //!< none of its transmissions arrived
    CHANNEL_ACCESS, //!< the MAC found the medium busy too often
    HANDOVER,       //!< its station left the cell, and "ForwardOnHandover" is off
    TOO_LONG,       //!< longer than the MTU
    NO_BRIDGE,      //!< it is for someone outside the cell, and the access point is not bridged
    NOT_IN_CELL     //!< an access point does not serve its destination; usual for flooded copies
};

std::ostream& operator<<(std::ostream& out, OpticalDropReason reason);

/**
 * What has become of a device's packets. At every instant
 * offered + takenOver = delivered + dropped + queued + handedOn.
 */
struct OpticalMacCounters
{
    uint64_t offered = 0;   //!< to be sent, relayed ones and each copy of a group packet included
    uint64_t delivered = 0; //!< passed up at the other end; a broadcast frame's, once it is sent
    uint64_t dropped = 0;
    uint64_t queued = 0;    //!< here, on the air, or at the other end behind a missing packet
    uint64_t handedOn = 0;  //!< to a station's new access point
    uint64_t takenOver = 0; //!< from a station's old access point

    uint64_t transmissions = 0;   //!< of packets, the repeated ones included
    uint64_t retransmissions = 0; //!< the repeated ones
    uint64_t received = 0;        //!< packets from others, each once
    uint64_t duplicates = 0;      //!< packets that came again, and were discarded
    uint64_t foreign =
        0; //!< packets from the bridge for someone else: NOT_IN_CELL, but not offered
};

/** A MAC's message to its peers. */
struct OpticalControl
{
    /** Stations choose their access point by these, whatever else they carry. */
    static constexpr uint8_t BEACON = 15;

    /** This type and those above it are a MAC's own. */
    static constexpr uint8_t FIRST_TYPE = 16;

    /** \return the bytes on the air of a message with so many addresses and values */
    static constexpr uint32_t GetSize(size_t nAddresses, size_t nValues)
    {
        // A type, two counts and a checksum take 7 bytes.
        return 7 + 6 * nAddresses + 4 * nValues;
    }

    uint8_t type = FIRST_TYPE;
    std::vector<Mac48Address> addresses{}; //!< up to 255
    std::vector<uint32_t> values{};        //!< up to 255
};

/** The classes of packets, by rising urgency. They are the access categories of IEEE 802.11. */
enum class OpticalPriority : uint8_t
{
    BACKGROUND,
    BEST_EFFORT,
    VIDEO,
    VOICE
};

/** What waits in one class. */
struct OpticalClassBacklog
{
    uint64_t bytes = 0; //!< on the air: the packets with their MAC headers
    Time oldest{};      //!< when the oldest packet was queued, if there are any bytes
};

/** What waits for one receiver, at the rate that it would be sent at now. */
struct OpticalBacklog
{
    Time airtime; //!< to send it all, with ACKs and gaps; 0 if there is nothing
    Time minimum; //!< the same for the first packet alone
    double dataRateBps = 0;
    std::array<OpticalClassBacklog, 4> classes{}; //!< in the order of OpticalPriority

    const OpticalClassBacklog& Get(OpticalPriority priority) const;

    /** \return the bytes of all classes */
    uint64_t GetBytes() const;

    /** \return when the oldest packet of any class was queued; Time::Max() if there is none */
    Time GetOldest() const;

    /** \return the most urgent class that has packets; BACKGROUND if none has */
    OpticalPriority GetPriority() const;

    /** \return the airtime that is enough for this class and the more urgent ones, which go first
     */
    Time GetAirtime(OpticalPriority least) const;
};

} // namespace ns3

#endif
