// SPDX-License-Identifier: GPL-2.0-only

#include "plan-figure.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

/** \return the corners of the top face, in order round it */
std::array<Vec3, 4>
Footprint(const Obstacle& obstacle)
{
    const Vec3 half = 0.5 * (obstacle.max - obstacle.min);
    const Vec3 centre = obstacle.min + half + Vec3{0, 0, half.z};
    const double yaw = Radians(obstacle.yawDeg);
    const Vec3 u = half.x * Vec3{std::cos(yaw), std::sin(yaw), 0};
    const Vec3 v = half.y * Vec3{-std::sin(yaw), std::cos(yaw), 0};
    return {centre - u - v, centre + u - v, centre + u + v, centre - u + v};
}

template <typename Device>
void
DrawDevices(Plot& plan,
            const Room& room,
            const std::vector<Device>& devices,
            const std::string& style,
            bool named)
{
    Plot::Points places;
    Plot::Points arrows;
    for (const Device& device : devices)
    {
        const Vec3& place = device.position;
        places.push_back({place.x, place.y});
        if (named && devices.size() <= MAX_NAMES_ON_PLAN)
        {
            DrawName(plan, room, place, device.name);
            const Vec3 arrow = 0.09 * std::max(room.size.x, room.size.y) * Unit(device.direction);
            if (std::hypot(arrow.x, arrow.y) > 0.1 * Length(arrow))
            {
                arrows.push_back({place.x, place.y, arrow.x, arrow.y});
            }
        }
    }
    plan.Add(arrows, "with vectors head filled size screen 0.015,20 fixed linecolor rgb '#222222'");
    plan.Add(places, "with points " + style);
}

} // namespace

Plot
MakePlan(const Room& room)
{
    // Fixed margins give the plan and every map the same scale.
    const bool wide = room.size.x > 2.5 * room.size.y;
    const double width = (wide ? 2 : 1) * Plot::HALF_PAGE;
    const double scale = std::min((wide ? 795 : 340) / room.size.x, 380 / room.size.y);
    const double across = std::max(scale * room.size.x, 20.0);
    const double up = std::max(scale * room.size.y, 20.0);
    const double height = std::max(up, 130.0) + 70;
    Plot plan("x (m)", "y (m)", static_cast<int>(width), static_cast<int>(height));
    const double right = (75 + across) / width;
    plan.Set("lmargin at screen " + PlotNumber(75 / width));
    plan.Set("rmargin at screen " + PlotNumber(right));
    plan.Set("bmargin at screen " + PlotNumber(55 / height));
    plan.Set("tmargin at screen " + PlotNumber((55 + up) / height));
    plan.Set("colorbox user origin " + PlotNumber(right + 10 / width) + ',' +
             PlotNumber(55 / height) + " size " + PlotNumber(16 / width) + ',' +
             PlotNumber(1 - 70 / height));
    plan.Set("key vertical at screen " + PlotNumber(right + 0.005) + ',' +
             PlotNumber(1 - 15 / height) + " left top samplen 1 maxcols 1");
    for (const auto& [axis, pixels] : {std::pair(0, across), std::pair(1, up)})
    {
        const std::string name = axis == 0 ? "x" : "y";
        plan.SetRange(name, 0, room.size[axis]);
        if (pixels < 150)
        {
            plan.Set(name + "tics (0, " + PlotNumber(room.size[axis]) + ')');
        }
    }
    return plan;
}

void
DrawName(Plot& plan, const Room& room, const Vec3& place, const std::string& name)
{
    plan.Set("label " + plan.Label(name) + " at " + PlotNumber(place.x) + ',' +
             PlotNumber(place.y) +
             (place.x < 0.7 * room.size.x ? " left offset 0.6," : " right offset -0.6,") +
             (place.y < 0.9 * room.size.y ? "0.55" : "-0.55") + " front font ',12'");
}

void
DrawObstacles(Plot& plan, const Scene& scene, bool filled)
{
    Plot::Points outlines;
    for (const Obstacle& obstacle : scene.obstacles)
    {
        const auto corners = Footprint(obstacle);
        for (size_t i = 0; i <= corners.size(); ++i)
        {
            outlines.push_back({corners[i % 4].x, corners[i % 4].y});
        }
        outlines.emplace_back();
        if (filled && scene.obstacles.size() <= MAX_NAMES_ON_PLAN)
        {
            const Vec3 side = obstacle.max - obstacle.min;
            const Vec3 middle = obstacle.min + 0.5 * side;
            // Off the middle of a wide one, where a device is likely to stand.
            const Vec3 centre = side.x > side.y ? middle + 0.3 * (corners[0] - corners[3]) : middle;
            const double turn = std::remainder(obstacle.yawDeg + (side.y > side.x ? 90 : 0), 180);
            plan.Set("label " + plan.Label(obstacle.name) + " at " +
                     PlotNumber(std::clamp(centre.x, 0.0, scene.room.size.x)) + ',' +
                     PlotNumber(std::clamp(centre.y, 0.0, scene.room.size.y)) +
                     " center rotate by " + PlotNumber(std::round(turn)) +
                     " front font ',10' textcolor rgb '#6b5d45'");
        }
    }
    if (filled)
    {
        plan.Add(outlines,
                 "with filledcurves closed fillcolor rgb '#e8e0d0' fillstyle solid noborder");
    }
    plan.Add(outlines,
             filled ? "with lines linecolor rgb '#8a7b60'" : "with lines linecolor rgb '#b0b0b0'");
}

void
DrawTransmitters(Plot& plan, const Scene& scene, bool named)
{
    const std::string title = named ? " title 'transmitter'" : "";
    DrawDevices(plan,
                scene.room,
                scene.transmitters,
                "pointtype 11 pointsize 1 linecolor rgb '#c02020'" + title,
                named);
}

void
DrawReceivers(Plot& plan, const Scene& scene)
{
    DrawDevices(plan,
                scene.room,
                scene.receivers,
                "pointtype 7 pointsize 0.7 linecolor rgb '#0072b2' title 'receiver'",
                true);
}

Table
PlanData(const Scene& scene)
{
    Table table{{{"kind"}, {"name"}, {"x_m"}, {"y_m"}, {"z_m"}}, {}};
    const auto add = [&](const char* kind, const std::string& name, const Vec3& place) {
        table.rows.push_back({kind, name, place.x, place.y, place.z});
    };
    add("room_size", "", scene.room.size);
    for (const Obstacle& obstacle : scene.obstacles)
    {
        for (const Vec3& corner : Footprint(obstacle))
        {
            add("obstacle_corner", obstacle.name, corner);
        }
    }
    for (const Emitter& emitter : scene.transmitters)
    {
        add("transmitter", emitter.name, emitter.position);
    }
    for (const Detector& detector : scene.receivers)
    {
        add("receiver", detector.name, detector.position);
    }
    return table;
}

} // namespace ns3::optical
