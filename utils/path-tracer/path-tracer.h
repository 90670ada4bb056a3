// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_PATH_TRACER_H
#define OPTICAL_PATH_TRACER_H

#include "ns3/optical-scene.h"

#include <complex>

/**
 * A Monte Carlo path tracer: the tests' second opinion and the benchmark's rival.
 *
 * It shares the scene's plain data with the solver and nothing else. It has no patches, no bands
 * and no matrix: each photon has a wavelength, leaves a transmitter and bounces until it is
 * absorbed, and every scattering is joined to every receiver.
 */
namespace pathtracer
{

/** The estimate of one link's diffuse transfer function, per watt sent. */
struct Estimate
{
    std::vector<std::complex<double>> response;
    double standardError = 0; //!< of H(0), which bounds that at any frequency
};

/**
 * \param bothWays whether to use TraceBothWays(), which serves only some scenes
 * \return [transmitter][receiver]; the same for the same seed, on any number of cores
 */
std::vector<std::vector<Estimate>> Trace(const ns3::optical::Scene& scene,
                                         const std::vector<double>& frequenciesHz,
                                         size_t photonsPerTransmitter,
                                         unsigned seed = 1,
                                         bool bothWays = false);

} // namespace pathtracer

#endif
