// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ROOMS_H
#define OPTICAL_ROOMS_H

#include "ns3/optical-scene.h"

namespace ns3::optical::test
{

inline Scene
Bundled(const std::string& name)
{
    return ReadScene(OPTICAL_SOURCE_DIR "/examples/scenes/" + name + ".json");
}

inline Scene
EmptyRoom(const Vec3& size, const Material& material)
{
    Scene scene;
    scene.room.size = size;
    scene.room.walls.fill(material);
    return scene;
}

} // namespace ns3::optical::test

#endif
