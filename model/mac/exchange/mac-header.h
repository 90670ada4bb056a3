// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MAC_HEADER_H
#define OPTICAL_MAC_HEADER_H

#include "ns3/header.h"
#include "ns3/optical-mac-types.h"

namespace ns3
{

/**
 * Leads each MPDU: a packet, or a control message. Sender and receiver are in the PHY's header. The
 * size includes a delimiter and a checksum, which are left empty: the PHY decides on errors.
 */
class OpticalMacHeader : public Header
{
  public:
    enum Type : uint8_t
    {
        DATA,
        /**
         * Values: the window's start and its bitmap, low half first; then a report. After a trigger
         * it has no report, and a window for each of its addresses.
         */
        BLOCK_ACK,
        JOIN,
        REPORT, //!< values: see OpticalBacklogReporter
        /** In place of the ACK of a JOIN. Addresses: the access point to ask instead, if any. */
        REFUSAL,
        TRIGGER //!< addresses: who is to send; value: for how many nanoseconds at most
    };

    /** Type 1, sequence 4, offset of the oldest 1, addresses 12, protocol 2, delimiter 2,
     * checksum 4. */
    static constexpr uint32_t DATA_BYTES = 26;
    static constexpr size_t ACK_VALUES = 3;
    static constexpr size_t REPORT_VALUES = 4;
    static constexpr uint32_t REPORT_BYTES = OpticalControl::GetSize(0, REPORT_VALUES);

    /** A block ACK's 255 values hold the windows of no more stations. */
    static constexpr size_t MAX_STATIONS = UINT8_MAX / ACK_VALUES;

    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator i) const override;
    uint32_t Deserialize(Buffer::Iterator i) override;
    void Print(std::ostream& out) const override;

    OpticalControl control{DATA};

    // Of DATA only.
    uint32_t sequence = 0;
    uint32_t oldest = 0; //!< the sender has finished with all packets before this
    Mac48Address source;
    Mac48Address destination;
    uint16_t protocol = 0;
};

} // namespace ns3

#endif
