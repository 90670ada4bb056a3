// SPDX-License-Identifier: GPL-2.0-only

#include "room-statistics.h"

#include <algorithm>

namespace ns3::optical
{

const Material&
GetSurfaceMaterial(const Scene& scene, size_t surface)
{
    return surface < 6 ? scene.room.walls[surface] : scene.obstacles[surface - 6].material;
}

double
GetSurfaceAreaM2(const Scene& scene, size_t surface)
{
    const Vec3& room = scene.room.size;
    if (surface < 6)
    {
        return room.x * room.y * room.z / room[static_cast<int>(surface / 2)];
    }
    const Vec3 size = scene.obstacles[surface - 6].max - scene.obstacles[surface - 6].min;
    const double across = std::hypot(room.x, room.y);
    const double x = std::min(size.x, across);
    const double y = std::min(size.y, across);
    return 2 * (x * y + (x + y) * std::min(size.z, room.z));
}

double
GetTotalAreaM2(const Scene& scene)
{
    double area = 0;
    for (size_t surface = 0; surface < 6 + scene.obstacles.size(); ++surface)
    {
        area += GetSurfaceAreaM2(scene, surface);
    }
    return area;
}

double
GetMeanFreeTimeS(const Scene& scene)
{
    const Vec3& size = scene.room.size;
    return 2 / (1 / size.x + 1 / size.y + 1 / size.z) / SPEED_OF_LIGHT;
}

double
GetDecayTimeS(const Scene& scene)
{
    double wallsM2 = 0;
    double reflectingM2 = 0;
    double brightest = 0;
    for (size_t surface = 0; surface < 6 + scene.obstacles.size(); ++surface)
    {
        const Material& material = GetSurfaceMaterial(scene, surface);
        const double scattered = material.diffuse.GetMax() + material.glossy;
        brightest = std::max(brightest, scattered / std::max(1 - material.specular, 1e-9));
        if (surface < 6)
        {
            wallsM2 += GetSurfaceAreaM2(scene, surface);
            reflectingM2 += GetSurfaceAreaM2(scene, surface) * (scattered + material.specular);
        }
    }
    // Obstacles can wall off a booth that has nothing but the brightest surface.
    const double reflectivity =
        std::max(reflectingM2 / wallsM2, scene.obstacles.empty() ? 0 : brightest);
    return -GetMeanFreeTimeS(scene) / std::log(std::clamp(reflectivity, 1e-3, 1 - 1e-9));
}

double
GetReachM(const Scene& scene)
{
    Vec3 reach = scene.room.size;
    for (int axis = 0; axis < 3; ++axis)
    {
        const double a = scene.room.walls[2 * axis].specular;
        const double b = scene.room.walls[2 * axis + 1].specular;
        reach[axis] *= std::min(8.0, (1 + std::sqrt(a) + std::sqrt(b)) / std::max(1 - a * b, 0.1));
    }
    return Length(reach);
}

} // namespace ns3::optical
