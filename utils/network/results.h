// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NETWORK_RESULTS_H
#define OPTICAL_NETWORK_RESULTS_H

#include "network.h"

namespace ns3::optical
{

/**
 * Let the stations join, and run the traffic.
 * \return all but the record of the run; the histories have samples only if a report is asked for
 */
NetworkReport RunNetwork(Network& network, const NetworkOptions& options);

/** Write the summary to standard output, in the format of the options. */
void PrintNetworkResults(const NetworkReport& results, const NetworkOptions& options);

} // namespace ns3::optical

#endif
