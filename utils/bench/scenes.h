// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_SCENES_H
#define OPTICAL_SCENES_H

#include "ns3/optical-scene.h"

namespace ns3::optical
{

/** \return the scene with side x side more receivers at desk height, or above what stands there */
Scene WithReceiverGrid(Scene scene, int side);

/** \return 20 x 15 x 3 m with 100 obstacles, 24 access points and 48 receivers */
Scene MakeOpenPlanOffice();

/** Save a scene whose materials are plain numbers and whose names need no escapes. */
void WriteScene(const Scene& scene, const std::string& path);

} // namespace ns3::optical

#endif
