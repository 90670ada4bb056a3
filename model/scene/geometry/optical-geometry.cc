// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-geometry.h"

#include "../room/photometry.h"
#include "box-tree.h"

namespace ns3::optical
{

Geometry::Geometry(const Scene& scene)
    : m_size(scene.room.size),
      m_tree(std::make_shared<BoxTree>(scene))
{
}

bool
Geometry::IsInRoom(const Vec3& point) const
{
    constexpr double ROUNDING_M = 1e-9;
    for (int axis = 0; axis < 3; ++axis)
    {
        if (!(point[axis] >= -ROUNDING_M && point[axis] <= m_size[axis] + ROUNDING_M))
        {
            return false;
        }
    }
    return true;
}

std::optional<size_t>
Geometry::FindObstacle(const Vec3& point) const
{
    const auto holder = m_tree->Find(point);
    return holder && !LiftOffSurfaces(point, *m_tree, m_size) ? holder : std::nullopt;
}

bool
Geometry::IsClear(const Vec3& from, const Vec3& to, const std::vector<Body>& bodies) const
{
    for (const Body& body : bodies)
    {
        if (BodyCuts(body, from, to))
        {
            return false;
        }
    }
    if (!m_tree->Cuts(from, to))
    {
        return true;
    }
    // It may be only the surface that an end lies on.
    const auto start = LiftOffSurfaces(from, *m_tree, m_size);
    const auto end = LiftOffSurfaces(to, *m_tree, m_size);
    return start && end && !m_tree->Cuts(*start, *end);
}

LineOfSight
Geometry::GetLineOfSight(const Emitter& emitter,
                         const Detector& detector,
                         const std::vector<Body>& bodies) const
{
    const Vec3 path = detector.position - emitter.position;
    LineOfSight los{FreeSpaceGain(emitter, emitter.direction, detector, path),
                    Length(path) / SPEED_OF_LIGHT};
    if (los.gain > 0)
    {
        los.gain *= IsClear(emitter.position, detector.position, bodies)
                        ? FilterShare(emitter, detector)
                        : 0;
    }
    return los;
}

} // namespace ns3::optical
