// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_BOX_ROOM_H
#define OPTICAL_BOX_ROOM_H

#include "../geometry/surfaces.h"

namespace ns3::optical
{

/** \return the Surfaces of a scene's six walls and its obstacles */
std::shared_ptr<const Surfaces> MakeBoxRoom(const Scene& scene);

} // namespace ns3::optical

#endif
