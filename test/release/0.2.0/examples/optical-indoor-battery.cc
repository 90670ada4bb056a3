// SPDX-License-Identifier: GPL-2.0-only

// A sensor sends until its battery is drained, and again once a solar cell has recharged it.

#include "ns3/basic-energy-harvester-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/command-line.h"
#include "ns3/double.h"
#include "ns3/optical-energy-model-helper.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <cstdio>

using namespace ns3;

namespace
{

void
SendSteadily(Ptr<NetDevice> from, Address to)
{
    from->Send(Create<Packet>(1000), to, 0x88b5);
    Simulator::Schedule(MilliSeconds(1), &SendSteadily, from, to);
}

void
CountBytes(uint64_t* bytes, Ptr<const Packet> packet)
{
    *bytes += packet->GetSize();
}

} // namespace

int
main(int argc, char* argv[])
{
    std::string hardware = "apd";
    CommandLine cmd(__FILE__);
    cmd.AddValue("hardware", "ideal, komine, attocell, apd or tgbb", hardware);
    cmd.Parse(argc, argv);

    optical::Scene scene;
    scene.room.size = {4, 4, 3};
    scene.room.walls.fill(0.7);
    scene.transmitters = {{"lamp", {2, 2, 3}, {0, 0, -1}, 10}};
    scene.receivers = {{"sensor", {1.5, 2, 0.8}, {0, 0, 1}, 7e-6}};

    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    lifi.SetHardware(hardware);
    const Ptr<NetDevice> ap = lifi.InstallAccessPoints(CreateObject<Node>()).Get(0);
    const Ptr<NetDevice> sensor = lifi.InstallStations(CreateObject<Node>()).Get(0);

    BasicEnergySourceHelper battery;
    battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(0.5));
    battery.Set("BasicEnergyHighBatteryThreshold", DoubleValue(0.5));
    const auto source = battery.Install(sensor->GetNode()).Get(0);
    OpticalEnergyModelHelper energyModel;
    energyModel.Install(sensor, source);
    const Ptr<OpticalEnergyModel> mains = energyModel.InstallMeter(ap);

    BasicEnergyHarvesterHelper solarCell;
    solarCell.Set("HarvestablePower", StringValue("ns3::ConstantRandomVariable[Constant=0.08]"));
    solarCell.Install(source);

    uint64_t bytes = 0;
    ap->TraceConnectWithoutContext("MacRx", MakeBoundCallback(&CountBytes, &bytes));
    Simulator::Schedule(Seconds(0.1), &SendSteadily, sensor, ap->GetAddress());
    std::printf("hardware: %s\n", lifi.GetHardware().Describe().c_str());
    std::printf("time (s)  battery (J)  received (Mb/s)\n");
    for (int second = 1; second <= 8; ++second)
    {
        bytes = 0;
        Simulator::Stop(Seconds(1));
        Simulator::Run();
        std::printf("%8d %12.3f %16.1f\n", second, source->GetRemainingEnergy(), bytes * 8 / 1e6);
    }
    std::printf("The access point took %.1f J for lighting and %.1f J for communication.\n",
                mains->GetLightingEnergyJ(),
                mains->GetCommunicationEnergyJ());
    Simulator::Destroy();
}
