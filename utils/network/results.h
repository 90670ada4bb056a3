// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NETWORK_RESULTS_H
#define OPTICAL_NETWORK_RESULTS_H

#include "network.h"

#include <array>

namespace ns3::optical
{

/** With these the keys of the summary's last columns begin. */
constexpr std::array<const char*, 2> DIRECTIONS{"downlink", "uplink"};

/**
 * Let the stations join, and run the traffic.
 * \return all but the record of the run; the histories have samples only if a report is asked for
 */
NetworkReport RunNetwork(Network& network, const NetworkOptions& options);

/** Write the summary to standard output, in the format of the options. */
void PrintNetworkResults(const NetworkReport& results, const NetworkOptions& options);

} // namespace ns3::optical

#endif
