// SPDX-License-Identifier: GPL-2.0-only

#include "world.h"

#include <algorithm>

namespace pathtracer
{

World::World(const ns3::optical::Scene& scene)
    : m_room(scene.room)
{
    for (const auto& box : scene.obstacles)
    {
        const double yaw = ns3::optical::Radians(box.yawDeg);
        m_solids.push_back({0.5 * (box.min + box.max),
                            0.5 * (box.max - box.min),
                            std::cos(yaw),
                            std::sin(yaw),
                            &box.material});
    }
}

World::Hit
World::Cast(const Vec3& origin, const Vec3& direction) const
{
    Hit hit{1e300, {}, nullptr};
    for (int axis = 0; axis < 3; ++axis)
    {
        const bool up = direction[axis] > 0;
        const double t = ((up ? m_room.size[axis] : 0) - origin[axis]) / direction[axis];
        if (direction[axis] != 0 && t < hit.distanceM)
        {
            hit = {t, {}, &m_room.walls[2 * axis + (up ? 1 : 0)]};
            hit.normal[axis] = up ? -1 : 1;
        }
    }
    for (const Solid& solid : m_solids)
    {
        const double c = solid.cosine;
        const double s = solid.sine;
        const Vec3 offset = origin - solid.centre;
        const double from[3] = {c * offset.x + s * offset.y, c * offset.y - s * offset.x, offset.z};
        const double step[3] = {c * direction.x + s * direction.y,
                                c * direction.y - s * direction.x,
                                direction.z};
        double entry = -1e300;
        double exit = 1e300;
        int side = 0;
        for (int axis = 0; axis < 3; ++axis)
        {
            const double inverse = 1 / (step[axis] != 0 ? step[axis] : 1e-100);
            const double middle = -from[axis] * inverse;
            const double half = solid.half[axis] * std::abs(inverse);
            side = middle - half > entry ? axis : side;
            entry = std::max(entry, middle - half);
            exit = std::min(exit, middle + half);
        }
        // Of two faces in one plane, the later obstacle's prevails.
        if (entry < exit && exit > 0 && entry < hit.distanceM + 1e-12)
        {
            const Vec3 axes[3] = {{c, s, 0}, {-s, c, 0}, {0, 0, 1}};
            hit = {std::max(entry, 0.0),
                   (step[side] > 0 ? -1 : 1) * axes[side],
                   entry < 0 ? nullptr : solid.material};
        }
    }
    return hit;
}

bool
World::Reaches(Vec3 origin, Vec3 direction, double distanceM) const
{
    for (;;)
    {
        const Hit hit = Cast(origin, direction);
        if (hit.distanceM > distanceM - 1e-6)
        {
            return true;
        }
        if (hit.material == nullptr || hit.material->specular == 0)
        {
            return false;
        }
        origin = origin + hit.distanceM * direction + 1e-9 * hit.normal;
        direction = Bounce(direction, hit.normal);
        distanceM -= hit.distanceM;
    }
}

std::vector<World::Sighting>
World::Mirror(const ns3::optical::Detector& detector) const
{
    std::vector<Sighting> all{{detector.position, Unit(detector.direction), 1}};
    for (int axis = 0; axis < 3; ++axis)
    {
        for (const Sighting& seed : std::vector(all))
        {
            for (int first = 0; first < 2; ++first)
            {
                // Reflect in the two walls by turns.
                Sighting image = seed;
                for (int side = first;
                     (image.throughput *= m_room.walls[2 * axis + side].specular) > 1e-4;
                     side = 1 - side)
                {
                    image.position[axis] = 2 * side * m_room.size[axis] - image.position[axis];
                    image.axis[axis] *= -1;
                    all.push_back(image);
                }
            }
        }
    }
    return all;
}

} // namespace pathtracer
