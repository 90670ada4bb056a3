// SPDX-License-Identifier: GPL-2.0-only

// One coordinator drives four lamps and serves four users: one at a time, all at once, with two of
// them at one place, and while they move and its knowledge of their channels ages.

#include "example-traffic.h"

#include "ns3/command-line.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/string.h"

#include <cstdio>

using namespace ns3;

namespace
{

optical::Scene
MakeRoom()
{
    optical::Scene scene;
    scene.room.size = {6, 6, 3};
    scene.room.walls.fill(0.5);
    for (const double x : {1.5, 4.5})
    {
        for (const double y : {1.5, 4.5})
        {
            const std::string number = std::to_string(scene.transmitters.size());
            scene.transmitters.push_back({"lamp-" + number, {x, y, 3}});
            scene.receivers.push_back({"user-" + number, {x + 0.3, y - 0.4, 1}});
        }
    }
    return scene;
}

/** Saturate the downlink, with one attribute of the MAC changed. */
void
Run(const char* label,
    const optical::Scene& scene,
    double speedMps,
    const std::string& attribute,
    const std::string& value)
{
    const NodeContainer users = MakeNodes(scene.receivers.size());
    for (uint32_t i = 0; i < users.GetN(); ++i)
    {
        const optical::Vec3& at = scene.receivers[i].position;
        const auto walk = CreateObject<ConstantVelocityMobilityModel>();
        walk->SetPosition({at.x, at.y, at.z});
        walk->SetVelocity({at.x < 3 ? speedMps : -speedMps, 0, 0});
        users.Get(i)->AggregateObject(walk);
    }

    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    lifi.SetMac("ns3::OpticalMimoMac", attribute, StringValue(value));
    const auto coordinator = lifi.InstallCoordinator(CreateObject<Node>());
    const NetDeviceContainer stations = lifi.InstallStations(users);
    lifi.AssignStreams({NetDeviceContainer(coordinator), stations}, 1000);

    std::list<PoissonFlow> flows;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        flows.emplace_back(coordinator, stations.Get(i), 450e6, i);
    }
    const Outcome outcome = Measure(flows, 0.2);
    std::printf("%-40s %16.0f %13.2f\n", label, outcome.throughputMbps, outcome.fairness);
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    double speedMps = 1.4;
    CommandLine cmd(__FILE__);
    cmd.AddValue("speed", "of the users who walk, in m/s", speedMps);
    cmd.Parse(argc, argv);
    NS_ABORT_MSG_UNLESS(speedMps >= 0 && speedMps <= 10, "the speed must be from 0 to 10 m/s");

    const optical::Scene room = MakeRoom();
    optical::Scene crowded = room;
    crowded.receivers[1].position = crowded.receivers[0].position;

    std::printf("%-40s delivered (Mb/s)  Jain's index\n", "");
    Run("joint transmission to one user at a time", room, 0, "MaxStreams", "1");
    Run("zero forcing", room, 0, "Precoder", "ns3::OpticalZeroForcingPrecoder");
    Run("MMSE precoding", room, 0, "Precoder", "ns3::OpticalMmsePrecoder");
    Run("two users at one place", crowded, 0, "Precoder", "ns3::OpticalMmsePrecoder");
    Run("walking, sounded every 20 ms", room, speedMps, "SoundingInterval", "20ms");
    Run("walking, sounded every 200 ms", room, speedMps, "SoundingInterval", "200ms");
}
