// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ROOM_STATISTICS_H
#define OPTICAL_ROOM_STATISTICS_H

#include "ns3/optical-scene.h"

namespace ns3::optical
{

/** \return the material of a wall (0 to 5) or an obstacle (6 on) */
const Material& GetSurfaceMaterial(const Scene& scene, size_t surface);

/** \return the area of a wall or an obstacle, hidden parts included */
double GetSurfaceAreaM2(const Scene& scene, size_t surface);

/** \return the sum of all GetSurfaceAreaM2() */
double GetTotalAreaM2(const Scene& scene);

/** \return the mean time between reflections in the empty room, 4 V / (A c) */
double GetMeanFreeTimeS(const Scene& scene);

/** \return an upper estimate of the tail's time constant, equation (15) */
double GetDecayTimeS(const Scene& scene);

/** \return the longest straight path that carries much light: the diagonal, or more with mirrors */
double GetReachM(const Scene& scene);

} // namespace ns3::optical

#endif
