// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_PRIORITY_H
#define OPTICAL_PRIORITY_H

#include "arq-flow.h"

namespace ns3
{

/**
 * The class of a packet, from the DS field of its IPv4 or IPv6 header. As in ns-3's Wi-Fi, the
 * field's three highest bits are the user priority of IEEE 802.1D. The bytes are read, since a
 * packet that comes over a bridge has neither a queue item nor, in general, a socket's tag.
 */
inline OpticalPriority
ClassifyByDsField(const OpticalMsdu& msdu)
{
    constexpr uint16_t IPV4 = 0x0800;
    constexpr uint16_t IPV6 = 0x86dd;
    constexpr std::array CLASSES{OpticalPriority::BEST_EFFORT,
                                 OpticalPriority::BACKGROUND,
                                 OpticalPriority::BACKGROUND,
                                 OpticalPriority::BEST_EFFORT,
                                 OpticalPriority::VIDEO,
                                 OpticalPriority::VIDEO,
                                 OpticalPriority::VOICE,
                                 OpticalPriority::VOICE};
    std::array<uint8_t, 2> start{};
    if (msdu.protocol == IPV4 || msdu.protocol == IPV6)
    {
        msdu.packet->CopyData(start.data(), start.size());
    }
    // IPv4 has the field in its second byte, and IPv6 right after the four bits of the version.
    return CLASSES.at(msdu.protocol == IPV4 ? start[1] >> 5 : (start[0] & 0x0f) >> 1);
}

} // namespace ns3

#endif
