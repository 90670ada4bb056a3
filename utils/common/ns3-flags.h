// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NS3_FLAGS_H
#define OPTICAL_NS3_FLAGS_H

#include <string>
#include <vector>

namespace ns3::optical
{

/**
 * Do what ns-3's CommandLine does with the flags that Flags::Parse() collected. The --Print flags
 * end the program.
 * \throws Error that names an unknown class or attribute, or a bad value and the allowed ones
 */
void ApplyNs3Flags(const std::vector<std::string>& flags);

} // namespace ns3::optical

#endif
