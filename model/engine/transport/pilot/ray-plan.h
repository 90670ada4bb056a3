// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_RAY_PLAN_H
#define OPTICAL_RAY_PLAN_H

#include "light-pilot.h"

namespace ns3::optical
{

/** \return the relative noise that rays may give a link in this room */
double ChooseNoiseAim(const Surfaces& surfaces, const SolvePlan& plan);

/**
 * \return so many rays for each patch that no link's noise exceeds the budget's aim, or that the
 * noise is least if the budget does not reach
 */
std::vector<size_t> PlanPatchRays(const MeshedRoom& room,
                                  const LinkEnds& ends,
                                  const LightPilot& pilot,
                                  const SolvePlan& plan);

/** \return the power of two that is nearest to a number of rays, within what a patch may send */
size_t RoundPatchRays(double rays);

} // namespace ns3::optical

#endif
