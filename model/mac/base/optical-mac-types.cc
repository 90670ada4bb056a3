// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-mac-types.h"

namespace ns3
{

std::ostream&
operator<<(std::ostream& out, OpticalDropReason reason)
{
    switch (reason)
    {
    case OpticalDropReason::QUEUE_FULL:
        return out << "queue-full";
    case OpticalDropReason::EXPIRED:
        return out << "expired";
    case OpticalDropReason::RETRY_LIMIT:
        return out << "retry-limit";
    case OpticalDropReason::CHANNEL_ACCESS:
        return out << "channel-access";
    case OpticalDropReason::HANDOVER:
        return out << "handover";
    case OpticalDropReason::TOO_LONG:
        return out << "too-long";
    case OpticalDropReason::NO_BRIDGE:
        return out << "no-bridge";
    case OpticalDropReason::NOT_IN_CELL:
        return out << "not-in-cell";
    }
    return out;
}

const OpticalClassBacklog&
OpticalBacklog::Get(OpticalPriority priority) const
{
    return classes.at(static_cast<size_t>(priority));
}

uint64_t
OpticalBacklog::GetBytes() const
{
    uint64_t bytes = 0;
    for (const OpticalClassBacklog& waiting : classes)
    {
        bytes += waiting.bytes;
    }
    return bytes;
}

Time
OpticalBacklog::GetOldest() const
{
    Time oldest = Time::Max();
    for (const OpticalClassBacklog& waiting : classes)
    {
        oldest = waiting.bytes > 0 ? Min(oldest, waiting.oldest) : oldest;
    }
    return oldest;
}

OpticalPriority
OpticalBacklog::GetPriority() const
{
    size_t index = classes.size() - 1;
    while (index > 0 && classes[index].bytes == 0)
    {
        --index;
    }
    return static_cast<OpticalPriority>(index);
}

Time
OpticalBacklog::GetAirtime(OpticalPriority least) const
{
    uint64_t bytes = 0;
    for (auto index = static_cast<size_t>(least); index < classes.size(); ++index)
    {
        bytes += classes[index].bytes;
    }
    if (bytes == 0 || dataRateBps <= 0)
    {
        return Time(0);
    }
    // The minimum pays for the exchange, and for a packet of any class that has to be repeated.
    return Min(airtime, minimum + Seconds(8.0 * bytes / dataRateBps));
}

} // namespace ns3
