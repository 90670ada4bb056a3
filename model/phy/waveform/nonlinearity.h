// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_NONLINEARITY_H
#define IMDD_NONLINEARITY_H

#include "bursts.h"

namespace ns3::imdd
{

/** What the LED's curve does to a drive, beside the distortion's spectrum. */
struct Nonlinearity
{
    double relativeLight = 1; //!< the mean light while it sends, over the emitter's power
    double peak = 0;          //!< the most light, over that mean
    Bursts bursts;            //!< of OFDM
    /** For each mode of PAM: its steps, the least first, over those of even levels. */
    std::vector<std::vector<double>> eyes;
};

} // namespace ns3::imdd

#endif
