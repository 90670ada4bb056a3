// SPDX-License-Identifier: GPL-2.0-only

#include "floor-plan.h"

#include <algorithm>

namespace ns3
{

using optical::Vec3;

namespace
{

constexpr double STEP_OVER_M = 0.05;  //!< a rug is not in the way
constexpr double CORNER_GAP_M = 1e-6; //!< so that a path round a corner does not touch it

} // namespace

FloorPlan::FloorPlan(std::shared_ptr<const optical::Surfaces> surfaces,
                     double clearanceM,
                     double headroomM)
    : m_surfaces(std::move(surfaces)),
      m_bounds(m_surfaces->GetBounds()),
      m_clearanceM(clearanceM),
      m_footprints(m_surfaces->FindFootprints(STEP_OVER_M, headroomM, clearanceM))
{
    for (const optical::Footprint& print : m_footprints)
    {
        for (const Vec3& corner : print.GetCorners(CORNER_GAP_M))
        {
            if (IsFree(corner))
            {
                m_corners.push_back(corner);
            }
        }
    }
}

bool
FloorPlan::IsClear(const Vec3& from, const Vec3& to) const
{
    return std::none_of(m_footprints.begin(), m_footprints.end(), [&](const auto& print) {
        return print.Cuts(from, to);
    });
}

bool
FloorPlan::IsFree(const Vec3& point) const
{
    const auto& [low, high] = m_bounds;
    return point.x >= low.x + m_clearanceM && point.x <= high.x - m_clearanceM &&
           point.y >= low.y + m_clearanceM && point.y <= high.y - m_clearanceM &&
           IsClear(point, point);
}

Vec3
FloorPlan::GetPoint(double shareX, double shareY, double z) const
{
    const Vec3 size = m_bounds.GetSize();
    return {m_bounds.low.x + m_clearanceM + shareX * (size.x - 2 * m_clearanceM),
            m_bounds.low.y + m_clearanceM + shareY * (size.y - 2 * m_clearanceM),
            z};
}

std::optional<Vec3>
FloorPlan::FindWayOut(const Vec3& from) const
{
    // The search goes out to 5 m, further than furniture is wide, in steps well under a stride.
    constexpr int DIRECTIONS = 32;
    constexpr int RINGS = 100;
    constexpr double RING_M = 0.05;
    for (int ring = 1; ring <= RINGS; ++ring)
    {
        for (int i = 0; i < DIRECTIONS; ++i)
        {
            const double angle = 2 * optical::PI * i / DIRECTIONS;
            const Vec3 point = from + ring * RING_M * Vec3{std::cos(angle), std::sin(angle), 0};
            if (IsFree(point) && (!m_surfaces->IsInRoom(from) || m_surfaces->FindSolid(from) ||
                                  m_surfaces->IsClear(from, point)))
            {
                return point;
            }
        }
    }
    return std::nullopt;
}

std::vector<Vec3>
FloorPlan::FindPath(const Vec3& from, const Vec3& to) const
{
    // A* over the corners, whose edges are tested only where they would shorten a path.
    struct Stop
    {
        Vec3 point;
        double walkedM = INFINITY;
        const Stop* previous = nullptr;
        bool done = false;
    };

    std::vector<Stop> stops{{from, 0}, {to}};
    for (const Vec3& corner : m_corners)
    {
        stops.push_back({{corner.x, corner.y, from.z}});
    }
    const auto estimateM = [&](const Stop& stop) {
        return stop.done ? INFINITY : stop.walkedM + Length(to - stop.point);
    };
    const Stop& goal = stops[1];
    while (!goal.done)
    {
        Stop& nearest = *std::min_element(stops.begin(), stops.end(), [&](auto& a, auto& b) {
            return estimateM(a) < estimateM(b);
        });
        if (std::isinf(estimateM(nearest)))
        {
            return {};
        }
        nearest.done = true;
        for (Stop& stop : stops)
        {
            const double walkedM = nearest.walkedM + Length(stop.point - nearest.point);
            if (!stop.done && walkedM < stop.walkedM && IsClear(nearest.point, stop.point))
            {
                stop.walkedM = walkedM;
                stop.previous = &nearest;
            }
        }
    }
    std::vector<Vec3> path;
    for (const Stop* stop = &goal; stop->previous != nullptr; stop = stop->previous)
    {
        path.push_back(stop->point);
    }
    return path;
}

} // namespace ns3
