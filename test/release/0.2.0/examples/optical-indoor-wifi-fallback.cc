// SPDX-License-Identifier: GPL-2.0-only

// A person steps into a laptop's light for a second. Its TCP download moves to radio Wi-Fi, and
// back. With --mode=uplink the laptop sends by radio alone, and the download waits for the light.

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/optical-radio-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/uinteger.h"
#include "ns3/waypoint-mobility-model.h"

#include <cstdio>

using namespace ns3;

int
main(int argc, char* argv[])
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    std::string mode = "fallback";
    CommandLine command(__FILE__);
    command.AddValue("mode", "fallback, balance or uplink", mode);
    command.Parse(argc, argv);

    // The narrow field of view gathers little reflected light.
    optical::Scene scene;
    scene.room.size = {5, 4, 3};
    scene.room.walls.fill(0.2);
    scene.transmitters = {{"ap", {1.5, 2, 3}}};
    scene.receivers = {{"laptop", {3.5, 2, 0.8}, {-2, 0, 2.2}, 1e-4, 10}};

    NodeContainer nodes; // the access point, which is also the server, and the laptop
    nodes.Create(2);
    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    const NetDeviceContainer ap = lifi.InstallAccessPoints(nodes.Get(0));
    const NetDeviceContainer laptop = lifi.InstallStations(nodes.Get(1));

    OpticalRadioHelper radio;
    radio.SetMode(mode);
    const Ptr<OpticalRadioNetwork> network = radio.Install(nodes.Get(0), laptop);

    const auto person = CreateObject<WaypointMobilityModel>();
    person->AddWaypoint({Seconds(0), {3.1, 0.85, 0}});
    person->AddWaypoint({Seconds(1.15), {3.1, 2, 0}});
    person->AddWaypoint({Seconds(1.85), {3.1, 2, 0}});
    person->AddWaypoint({Seconds(3), {3.1, 3.15, 0}});
    lifi.GetLinkTable()->AddBlocker(person);

    InternetStackHelper().Install(nodes);
    const auto lan = Ipv4AddressHelper("10.1.0.0", "255.255.255.0").Assign({ap, laptop});
    OnOffHelper source("ns3::TcpSocketFactory", InetSocketAddress(lan.GetAddress(1), 9));
    source.SetConstantRate(DataRate("15Mbps"), 1448);
    source.Install(nodes.Get(0));
    PacketSinkHelper sinks("ns3::TcpSocketFactory", InetSocketAddress(9));
    const auto sink = DynamicCast<PacketSink>(sinks.Install(nodes.Get(1)).Get(0));

    std::printf("time (s)  path   received of 15 Mb/s\n");
    const double stepS = 0.2;
    for (int step = 0; step < 15; ++step)
    {
        const uint64_t before = sink->GetTotalRx();
        Simulator::Stop(Seconds(stepS));
        Simulator::Run();
        std::printf("%8.1f  %-5s %20.1f\n",
                    Simulator::Now().GetSeconds(),
                    network->GetPath(laptop.Get(0)) == OpticalPath::LIGHT ? "LiFi" : "Wi-Fi",
                    (sink->GetTotalRx() - before) * 8 / stepS / 1e6);
    }
    Simulator::Destroy();
}
