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
    // Furniture shortens the paths, but if it is bright and hides dark walls it lengthens the tail.
    double area = 0;
    double reflecting = 0;
    double mean = 1e-3;
    for (size_t surface = 0; surface < 6 + scene.obstacles.size(); ++surface)
    {
        const Material& material = GetSurfaceMaterial(scene, surface);
        area += GetSurfaceAreaM2(scene, surface);
        reflecting += GetSurfaceAreaM2(scene, surface) *
                      (material.diffuse.GetMax() + material.specular + material.glossy);
        mean = surface == 5 ? std::max(mean, reflecting / area) : mean;
    }
    return -GetMeanFreeTimeS(scene) /
           std::log(std::min(std::max(mean, reflecting / area), 1 - 1e-9));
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
