// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/imdd-frame.h"

#include <array>

namespace ns3
{

std::ostream&
operator<<(std::ostream& out, ImddDropReason reason)
{
    constexpr std::array NAMES{"weak-preamble",
                               "transmitting",
                               "receiving",
                               "captured",
                               "collision",
                               "header-error",
                               "payload-error",
                               "off"};
    return out << NAMES.at(static_cast<size_t>(reason));
}

} // namespace ns3
