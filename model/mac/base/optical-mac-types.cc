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

} // namespace ns3
