// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_BURSTS_H
#define IMDD_BURSTS_H

#include "clipping.h"

#include <vector>

namespace ns3::imdd
{

/** A class of OFDM symbols. Its distortion is that in the band, over the mean of all symbols. */
struct BurstLevel
{
    double probability = 0;
    double total = 0;
    double largest = 0; //!< the part that comes from the symbol's worst peak
};

/** By rising total. It is empty if all symbols are alike. */
using Bursts = std::vector<BurstLevel>;

/**
 * The distribution of a symbol's distortion, from the theory of level crossings.
 *
 * \param shares as in Clipping::Spread(); the band is where they are above 0
 * \param subcarriers how many data subcarriers one of their steps holds
 */
Bursts FindBursts(const Clipping& clipping, const std::vector<double>& shares, double subcarriers);

/** \return the total distortion that no more than this share of the symbols exceeds */
double GetExceededLevel(const Bursts& bursts, double share);

} // namespace ns3::imdd

#endif
