// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_CLIPPING_H
#define IMDD_CLIPPING_H

#include <vector>

namespace ns3::imdd
{

/** A Gaussian signal x of variance 1, clipped, as gain x + mean + uncorrelated distortion. */
struct Clipping
{
    /** The limits are in standard deviations. */
    Clipping(double low, double high);

    /**
     * \param shares of the signal's power at equal steps of frequency from 0; they add up to 1
     * \return the distortion's power at the same steps; the rest of it lies higher
     */
    std::vector<double> Spread(const std::vector<double>& shares) const;

    double low;
    double high;
    double gain;       //!< Bussgang's K
    double mean;       //!< above the lower limit, which is where the LED is dark
    double distortion; //!< its variance
};

} // namespace ns3::imdd

#endif
