// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_DECISION_ERRORS_H
#define IMDD_DECISION_ERRORS_H

#include <complex>
#include <vector>

namespace ns3::imdd
{

/** An OOK or PAM signal of another sender, as it reaches a receiver. */
struct PulseInterferer
{
    unsigned levels;
    double symbolS;
    double stepHz;
    /** The root of its density in A / sqrt(Hz), with the pulse's phase, at 0, stepHz and so on. */
    std::vector<std::complex<double>> amplitude;
    /** What that has added to the noise, at the frequencies of the wanted signal. */
    std::vector<double> densityA2PerHz;
};

/** Another symbol, of the same sender or another, that adds to a decision. */
struct DecisionTap
{
    double rms; //!< over that of the wanted symbol
    unsigned levels;
};

/** \return the mean square of so many levels at -1, 1, -3, 3 and so on */
double MeanSquareLevel(unsigned levels);

/**
 * \param noise the variance of the Gaussian noise, over the wanted symbol's mean square
 * \return the bit error rate of Gray-coded PAM with 2^bits levels, over all patterns of the taps
 */
double DecisionErrorRate(unsigned bits, std::vector<DecisionTap> taps, double noise);

} // namespace ns3::imdd

#endif
