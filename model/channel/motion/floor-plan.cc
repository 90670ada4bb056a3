// SPDX-License-Identifier: GPL-2.0-only

#include "floor-plan.h"

#include <algorithm>

namespace ns3
{

using optical::Vec3;

namespace
{

constexpr double STEP_OVER_M = 0.05; //!< a rug is not in the way
constexpr double CORNER_GAP_M = 1e-6;

} // namespace

FloorPlan::FloorPlan(const optical::Scene& scene, double clearanceM, double headroomM)
    : m_geometry(scene),
      m_size(scene.room.size),
      m_clearanceM(clearanceM)
{
    for (const optical::Obstacle& box : scene.obstacles)
    {
        if (box.min.z <= headroomM && box.max.z > STEP_OVER_M)
        {
            m_footprints.push_back({0.5 * (box.min + box.max),
                                    0.5 * (box.max - box.min) + Vec3{clearanceM, clearanceM, 0},
                                    std::cos(optical::Radians(box.yawDeg)),
                                    std::sin(optical::Radians(box.yawDeg))});
        }
    }
    for (const Footprint& print : m_footprints)
    {
        for (const double x : {-print.half.x - CORNER_GAP_M, print.half.x + CORNER_GAP_M})
        {
            for (const double y : {-print.half.y - CORNER_GAP_M, print.half.y + CORNER_GAP_M})
            {
                const Vec3 corner =
                    print.centre +
                    Vec3{print.cosine * x - print.sine * y, print.sine * x + print.cosine * y, 0};
                if (IsFree(corner))
                {
                    m_corners.push_back(corner);
                }
            }
        }
    }
}

bool
FloorPlan::Footprint::Cuts(const Vec3& from, const Vec3& to) const
{
    const auto unturn = [&](const Vec3& v) {
        return Vec3{cosine * v.x + sine * v.y, cosine * v.y - sine * v.x, 0};
    };
    // Separating axes: the two of the rectangle, and the segment's normal.
    const Vec3 middle = unturn(0.5 * (from + to) - centre);
    const Vec3 reach = unturn(0.5 * (to - from));
    return std::abs(middle.x) <= half.x + std::abs(reach.x) &&
           std::abs(middle.y) <= half.y + std::abs(reach.y) &&
           std::abs(middle.x * reach.y - middle.y * reach.x) <=
               half.x * std::abs(reach.y) + half.y * std::abs(reach.x);
}

bool
FloorPlan::IsClear(const Vec3& from, const Vec3& to) const
{
    return std::none_of(m_footprints.begin(), m_footprints.end(), [&](const Footprint& print) {
        return print.Cuts(from, to);
    });
}

bool
FloorPlan::IsFree(const Vec3& point) const
{
    return point.x >= m_clearanceM && point.x <= m_size.x - m_clearanceM &&
           point.y >= m_clearanceM && point.y <= m_size.y - m_clearanceM && IsClear(point, point);
}

Vec3
FloorPlan::GetPoint(double shareX, double shareY, double z) const
{
    return {m_clearanceM + shareX * (m_size.x - 2 * m_clearanceM),
            m_clearanceM + shareY * (m_size.y - 2 * m_clearanceM),
            z};
}

std::optional<Vec3>
FloorPlan::FindWayOut(const Vec3& from) const
{
    constexpr int DIRECTIONS = 32;
    constexpr int RINGS = 100;
    constexpr double RING_M = 0.05;
    for (int ring = 1; ring <= RINGS; ++ring)
    {
        for (int i = 0; i < DIRECTIONS; ++i)
        {
            const double angle = 2 * optical::PI * i / DIRECTIONS;
            const Vec3 point = from + ring * RING_M * Vec3{std::cos(angle), std::sin(angle), 0};
            if (IsFree(point) && (!m_geometry.IsInRoom(from) || m_geometry.FindObstacle(from) ||
                                  m_geometry.IsClear(from, point)))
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
