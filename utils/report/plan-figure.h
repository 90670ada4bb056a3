// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_PLAN_FIGURE_H
#define OPTICAL_PLAN_FIGURE_H

#include "plot.h"

#include "ns3/optical-scene.h"

namespace ns3::optical
{

/** \return axes that show the room from above, to scale, with room for a colour bar or a key */
Plot MakePlan(const Room& room);

/** \param filled with names, as on a plan; else in outline, so that a map shows through */
void DrawObstacles(Plot& plan, const Scene& scene, bool filled);

/** Mark the transmitters. \param named with names, directions and an entry in the key */
void DrawTransmitters(Plot& plan, const Scene& scene, bool named);

/** Mark the receivers, with names and directions. */
void DrawReceivers(Plot& plan, const Scene& scene);

/** Write a name beside a place, on the side that has more room. */
void DrawName(Plot& plan, const Room& room, const Vec3& place, const std::string& name);

/** \return the corners of the obstacles and the places of the devices */
Table PlanData(const Scene& scene);

/** Above this number of things of one kind, their names would hide the plan. */
constexpr size_t MAX_NAMES_ON_PLAN = 25;

} // namespace ns3::optical

#endif
