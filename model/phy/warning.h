// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_WARNING_H
#define IMDD_WARNING_H

#include <iostream>
#include <set>
#include <sstream>

namespace ns3::imdd
{

/** Print the arguments as a warning, only once although every device has the same cause. */
template <typename... Parts>
void
WarnOnce(const Parts&... parts)
{
    static std::set<std::string> printed;
    std::ostringstream text;
    (text << ... << parts);
    if (printed.insert(text.str()).second)
    {
        std::cerr << "warning: " << text.str() << '\n';
    }
}

} // namespace ns3::imdd

#endif
