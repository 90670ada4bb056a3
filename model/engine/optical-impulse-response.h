// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_IMPULSE_RESPONSE_H
#define OPTICAL_IMPULSE_RESPONSE_H

#include "ns3/optical-solver.h"

namespace ns3::optical
{

/** h(t) in bins of one time step. The bins add up to H(0). */
struct ImpulseResponse
{
    double startS = 0; //!< time of the first bin; negative, to hold the window's precursor
    double stepS = 0;
    std::vector<double> gains;
};

/** Moments that are weighted by h^2, and so depend on the time step. */
struct DelayStatistics
{
    double meanS = 0;
    double rmsSpreadS = 0;
};

/**
 * \return equal steps from 0 to 1 / (2 timeStepS), fine enough that the room's tail does not wrap
 */
std::vector<double> ImpulseFrequencies(const Scene& scene, double timeStepS);

/**
 * The inverse transform under the window (1 + cos(pi f / f_max)) / 2.
 * \param response H(f) at equal steps from 0 to f_max = 1 / (2 timeStepS), both included
 */
ImpulseResponse ToImpulseResponse(const Response& response, double timeStepS);

/** \return equations (54) and (55), or nothing if no light arrives */
std::optional<DelayStatistics> GetDelayStatistics(const ImpulseResponse& response);

/**
 * \param frequenciesHz rising from 0
 * \return where the electrical power |H(f)|^2 first falls to half of |H(0)|^2, if it does
 */
std::optional<double> Bandwidth3DbHz(const Response& response,
                                     const std::vector<double>& frequenciesHz);

} // namespace ns3::optical

#endif
