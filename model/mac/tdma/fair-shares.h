// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_FAIR_SHARES_H
#define OPTICAL_FAIR_SHARES_H

#include "ns3/optical-mac-types.h"

#include <algorithm>
#include <vector>

namespace ns3
{

/**
 * Max-min fair shares of a time: all get the same, but none less than its minimum or more than its
 * airtime. They exceed the total only where the minima do.
 */
inline std::vector<Time>
ShareFairly(const std::vector<OpticalBacklog>& backlogs, Time total)
{
    std::vector<Time> shares(backlogs.size());
    const auto fill = [&](int64_t level) {
        Time sum;
        for (size_t i = 0; i < backlogs.size(); ++i)
        {
            shares[i] = Max(backlogs[i].minimum, Min(TimeStep(level), backlogs[i].airtime));
            sum += shares[i];
        }
        return sum;
    };

    int64_t low = 0;
    int64_t high = std::max<int64_t>(total.GetTimeStep(), 0);
    if (fill(high) <= total)
    {
        return shares;
    }
    while (high - low > 1)
    {
        const int64_t middle = (low + high) / 2;
        (fill(middle) <= total ? low : high) = middle;
    }
    fill(low);
    return shares;
}

} // namespace ns3

#endif
