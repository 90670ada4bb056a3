// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_PATH_TRACER_TWO_WAY_H
#define OPTICAL_PATH_TRACER_TWO_WAY_H

#include "lamp.h"

#include <functional>

namespace pathtracer
{

/**
 * Bidirectional path tracing, for a grey, diffuse room and plain point devices.
 *
 * Let G_i be the density, for each square metre, with which either end of a path's leg i would hit
 * the other. Walks from the lamp and from the detector can make that path by joining any one leg.
 * With the balance heuristic (Veach and Guibas, 1995), a join is worth the reflectivities at its
 * two ends over the sum of all 1 / G_i. That is bounded, so even dark links converge quickly.
 *
 * \param score gets a receiver's index, a path's length in metres, and its share of the gain
 */
void TraceBothWays(const ns3::optical::Scene& scene,
                   const World& world,
                   const Lamp& lamp,
                   size_t photons,
                   std::mt19937_64& random,
                   const std::function<void(size_t, double, double)>& score);

} // namespace pathtracer

#endif
