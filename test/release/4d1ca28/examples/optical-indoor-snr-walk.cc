// SPDX-License-Identifier: GPL-2.0-only

// A user with a phone walks under two access points, and somebody crosses the first one's light.
// Prints what happens, and writes optical-indoor-snr-walk.plt, from which gnuplot draws the SNR.

#include "ns3/core-module.h"
#include "ns3/gnuplot.h"
#include "ns3/mobility-module.h"
#include "ns3/optical-handheld-orientation-model.h"
#include "ns3/optical-indoor-helper.h"

#include <fstream>
#include <iomanip>

using namespace ns3;

namespace
{

Ptr<MobilityModel>
MakeStraightWalk(const Vector& from, const Vector& velocity)
{
    const auto walk = CreateObject<ConstantVelocityMobilityModel>();
    walk->SetPosition(from);
    walk->SetVelocity(velocity);
    return walk;
}

void
PrintBlockage(OpticalLinkTable* links, size_t emitter, size_t detector, bool blocked)
{
    if (links->GetEmitterPlacement(emitter).fixed)
    {
        std::cout << std::fixed << std::setprecision(2) << Simulator::Now().GetSeconds()
                  << " s: the line of sight from " << links->GetEmitter(emitter).name << " to "
                  << links->GetDetector(detector).name
                  << (blocked ? " is blocked\n" : " is free\n");
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    optical::Scene scene;
    scene.room.size = {8, 4, 3};
    scene.room.walls.fill(0.7);
    for (const double x : {2.0, 6.0})
    {
        optical::Emitter& lamp = scene.transmitters.emplace_back();
        lamp.name = x < 4 ? "west" : "east";
        lamp.position = {x, 2, 3};
    }

    NodeContainer apNodes;
    apNodes.Create(2);
    const auto user = CreateObject<Node>();
    user->AggregateObject(MakeStraightWalk({0.5, 1, 1}, {1, 0, 0}));
    user->AggregateObject(CreateObject<OpticalHandheldOrientationModel>());

    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    const NetDeviceContainer aps = lifi.InstallAccessPoints(apNodes);
    const auto phone = DynamicCast<OpticalIndoorNetDevice>(lifi.InstallStations(user).Get(0));

    const Ptr<OpticalLinkTable> links = lifi.GetLinkTable();
    links->AddUser(user->GetObject<MobilityModel>());
    links->AddBlocker(MakeStraightWalk({3.5, 1.35, 0}, {-1, 0, 0}));
    links->TraceConnectWithoutContext("Blockage",
                                      MakeBoundCallback(&PrintBlockage, PeekPointer(links)));

    std::vector<Gnuplot2dDataset> curves{{"from west"}, {"from east"}};
    for (int step = 0; step < 700; ++step)
    {
        Simulator::Stop(MilliSeconds(10));
        Simulator::Run();
        for (uint32_t i = 0; i < aps.GetN(); ++i)
        {
            const auto ap = DynamicCast<OpticalIndoorNetDevice>(aps.Get(i));
            if (const auto link = ap->GetPhy()->GetLinkQuality(phone->GetPhy()->GetAddress()))
            {
                curves[i].Add(user->GetObject<MobilityModel>()->GetPosition().x, link->sinrDb);
            }
        }
    }
    Simulator::Destroy();

    Gnuplot plot("optical-indoor-snr-walk.png");
    plot.SetTerminal("pngcairo size 800,400");
    plot.SetLegend("position along the room (m)", "effective SNR (dB)");
    plot.AppendExtra("set grid; set key outside top center horizontal");
    for (const Gnuplot2dDataset& curve : curves)
    {
        plot.AddDataset(curve);
    }
    std::ofstream file("optical-indoor-snr-walk.plt");
    plot.GenerateOutput(file);
    NS_ABORT_MSG_UNLESS(file.flush(), "cannot write optical-indoor-snr-walk.plt");
    std::cout << "To draw the SNR along the walk: gnuplot optical-indoor-snr-walk.plt\n";
    return 0;
}
