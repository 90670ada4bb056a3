// SPDX-License-Identifier: GPL-2.0-only

// Four cells on one band, on sub-bands and on colours. One user walks from cell to cell.

#include "example-traffic.h"

#include "ns3/command-line.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/optical-reuse-helper.h"

#include <cstdio>

using namespace ns3;

namespace
{

/** A corridor with a lamp every 2.5 m, and a desk near each. */
optical::Scene
MakeCorridor()
{
    optical::Scene scene;
    scene.room.size = {10, 2.5, 3};
    scene.room.walls.fill(0.5);
    for (int i = 0; i < 4; ++i)
    {
        scene.transmitters.push_back({"ap" + std::to_string(i), {1.25 + 2.5 * i, 1.25, 3}});
        scene.receivers.push_back({"desk" + std::to_string(i), {1.5 + 2.5 * i, 0.5, 0.8}});
    }
    scene.receivers.push_back({"walker", {2, 1.25, 1}});
    return scene;
}

void
Run(const char* label, OpticalReuseHelper reuse)
{
    OpticalIndoorHelper lifi;
    lifi.SetScene(MakeCorridor());
    const NodeContainer users = MakeNodes(5);
    const auto walk = CreateObject<ConstantVelocityMobilityModel>();
    walk->SetPosition({2, 1.25, 1});
    walk->SetVelocity({1.5, 0, 0});
    users.Get(4)->AggregateObject(walk);
    const NetDeviceContainer aps = lifi.InstallAccessPoints(MakeNodes(4));
    const NetDeviceContainer stations = lifi.InstallStations(users);

    const std::vector<unsigned> plan = reuse.Install(aps, stations);

    const Ptr<NetDevice> gateway = OpticalIndoorHelper::InstallBackbone(CreateObject<Node>(), aps);
    OpticalIndoorHelper::AssignStreams({aps, stations}, 1000);
    std::list<PoissonFlow> flows;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        flows.emplace_back(gateway, stations.Get(i), i < 4 ? 150e6 : 10e6, i);
    }
    const double durationS = 1;
    const Outcome outcome = Measure(flows, durationS);
    const auto walker = DynamicCast<OpticalIndoorNetDevice>(stations.Get(4));
    std::printf("%-12s %u %u %u %u %12.1f %14.1f %10u  %s\n",
                label,
                plan[0],
                plan[1],
                plan[2],
                plan[3],
                outcome.throughputMbps,
                flows.back().bits / durationS / 1e6,
                walker->GetAssociation()->GetHandovers(),
                reuse.GetBandNames()[walker->GetPhy()->GetBand()].c_str());
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    std::printf("Four desks are offered 150 Mb/s each, and a walker 10 Mb/s, under CSMA/CA.\n\n"
                "             plan    total (Mb/s)  walker (Mb/s)  handovers  its last band\n");
    OpticalReuseHelper reuse;
    reuse.SetSubBands(1);
    Run("one band", reuse);
    reuse.SetSubBands(2);
    Run("2 sub-bands", reuse);
    reuse.SetColours(2);
    Run("2 colours", reuse);
    reuse.SetColours(4);
    Run("4 colours", reuse);
}
