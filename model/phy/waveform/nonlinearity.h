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
    std::vector<double> eyes; //!< for each mode of PAM: its least step, over that of even levels
};

} // namespace ns3::imdd

#endif
