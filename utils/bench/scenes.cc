// SPDX-License-Identifier: GPL-2.0-only

#include "scenes.h"

#include "../../model/scene/fail.h"

#include "ns3/optical-geometry.h"

#include <fstream>

namespace ns3::optical
{
namespace
{

void
AddReceiver(Scene& scene, const Vec3& position)
{
    Detector& detector = scene.receivers.emplace_back();
    detector.name = "pose-" + std::to_string(scene.receivers.size());
    detector.position = position;
    detector.fovDeg = 85;
}

} // namespace

Scene
WithReceiverGrid(Scene scene, int side)
{
    const Geometry geometry(scene);
    for (int i = 0; i < side; ++i)
    {
        for (int j = 0; j < side; ++j)
        {
            Vec3 position{(i + 0.5) / side * scene.room.size.x,
                          (j + 0.5) / side * scene.room.size.y,
                          0.85};
            while (geometry.FindObstacle(position))
            {
                position.z += 0.7;
            }
            AddReceiver(scene, position);
        }
    }
    return scene;
}

Scene
MakeOpenPlanOffice()
{
    Scene scene;
    scene.room = {{20, 15, 3}, {0.76, 0.76, 0.76, 0.1, 0.4, 0.8}};
    const auto add = [&](const Vec3& corner, const Vec3& size, double reflectivity, double yawDeg) {
        scene.obstacles.push_back({"box-" + std::to_string(scene.obstacles.size()),
                                   corner,
                                   corner + size,
                                   reflectivity,
                                   yawDeg});
    };
    for (int i = 0; i < 6; ++i)
    {
        for (int j = 0; j < 4; ++j)
        {
            // A desk, a screen, a cabinet and a seated person under each access point.
            const Vec3 place{0.7 + 3.2 * i, 1.2 + 3.5 * j, 0};
            add(place + Vec3{0, 0, 0.7}, {1.6, 0.8, 0.05}, 0.54, 0);
            add(place + Vec3{0, 0.8, 0}, {1.6, 0.04, 1.4}, 0.6, 0);
            add(place + Vec3{1.7, 0, 0}, {0.5, 0.8, 1.1}, 0.7, 0);
            add(place + Vec3{0.6, -0.6, 0}, {0.45, 0.35, 1.3}, 0.5, 15.0 * (i + j));
            Emitter& lamp = scene.transmitters.emplace_back();
            lamp.name = "ap-" + std::to_string(scene.transmitters.size());
            lamp.position = place + Vec3{1.2, 0.4, 3};
            AddReceiver(scene, place + Vec3{0.8, 0.3, 0.8});
            AddReceiver(scene, place + Vec3{2.6, 1.6, 1.2});
        }
    }
    for (int pillar = 1; pillar <= 4; ++pillar)
    {
        add({4.0 * pillar - 0.2, 6.8, 0}, {0.4, 0.4, 3}, 0.76, 0);
    }
    return scene;
}

void
WriteScene(const Scene& scene, const std::string& path)
{
    std::ofstream out(path);
    out << R"({"room": {"size": )" << scene.room.size << R"(, "reflectivity": {)";
    const char* walls[] = {"x_min", "x_max", "y_min", "y_max", "floor", "ceiling"};
    for (size_t wall = 0; wall < 6; ++wall)
    {
        out << '"' << walls[wall] << "\": " << scene.room.walls[wall].diffuse.GetMax() << ',';
    }
    out << "}},\n\"obstacles\": [\n";
    for (const Obstacle& box : scene.obstacles)
    {
        out << R"({"name": ")" << box.name << R"(", "min": )" << box.min << R"(, "max": )"
            << box.max << R"(, "reflectivity": )" << box.material.diffuse.GetMax()
            << R"(, "yaw_deg": )" << box.yawDeg << "},\n";
    }
    const auto place = [&](const auto& device) -> std::ostream& {
        return out << R"({"name": ")" << device.name << R"(", "position": )" << device.position
                   << R"(, "direction": )" << device.direction;
    };
    out << "],\n\"transmitters\": [\n";
    for (const Emitter& lamp : scene.transmitters)
    {
        place(lamp) << R"(, "power_w": )" << lamp.powerW << R"(, "lambert_order": )"
                    << lamp.lambertOrder << "},\n";
    }
    out << "],\n\"receivers\": [\n";
    for (const Detector& diode : scene.receivers)
    {
        place(diode) << R"(, "area_m2": )" << diode.areaM2 << R"(, "fov_deg": )" << diode.fovDeg
                     << "},\n";
    }
    if (!(out << "]}\n" << std::flush))
    {
        Fail("cannot write ", path);
    }
}

} // namespace ns3::optical
