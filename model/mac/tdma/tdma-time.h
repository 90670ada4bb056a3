// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TDMA_TIME_H
#define OPTICAL_TDMA_TIME_H

#include "ns3/nstime.h"

namespace ns3
{

/**
 * Spare time becomes random-access slots, up to so many. More let a crowd join with fewer
 * collisions, but each request then waits longer for its slot.
 */
constexpr int64_t TDMA_MAX_RANDOM_ACCESS_SLOTS = 64;

/** A beacon gives its times in whole microseconds. */
inline Time
CeilToMicroseconds(Time time)
{
    return MicroSeconds((time.GetNanoSeconds() + 999) / 1000);
}

} // namespace ns3

#endif
