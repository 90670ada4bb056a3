// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ROOM_STATISTICS_H
#define OPTICAL_ROOM_STATISTICS_H

#include "surfaces.h"

namespace ns3::optical
{

/** \return the area of all surfaces, hidden parts included */
double GetTotalAreaM2(const Surfaces& surfaces);

/** \return the mean time between reflections in the empty room, 4 V / (A c) */
double GetMeanFreeTimeS(const Surfaces& surfaces);

/** \return an upper estimate of the tail's time constant, equation (15) */
double GetDecayTimeS(const Surfaces& surfaces);

} // namespace ns3::optical

#endif
