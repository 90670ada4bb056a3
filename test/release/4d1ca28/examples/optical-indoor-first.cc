// SPDX-License-Identifier: GPL-2.0-only

// A server sends UDP to three stations, through two access points in the ceiling of a room.

#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"

#include <cstdio>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string mac = "ns3::OpticalCsmaMac";
    CommandLine cmd(__FILE__);
    cmd.AddValue("mac", "the MAC's type, such as ns3::OpticalTdmaMac", mac);
    cmd.Parse(argc, argv);

    optical::Scene scene; // or lifi.SetScene("office.json")
    scene.room.size = {6, 4, 3};
    scene.room.walls.fill(0.7);
    scene.transmitters = {{"left", {1.5, 2, 3}}, {"right", {4.5, 2, 3}}}; // 1 W, facing down
    scene.receivers = {{"desk", {1.5, 2, 0.8}}, {"sofa", {4, 3, 0.6}}, {"corner", {5.8, 0.2, 0.8}}};

    NodeContainer server;
    NodeContainer apNodes;
    NodeContainer stationNodes;
    server.Create(1);
    apNodes.Create(2);
    stationNodes.Create(3);

    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    lifi.SetMac(mac);
    const NetDeviceContainer aps = lifi.InstallAccessPoints(apNodes);
    const NetDeviceContainer stations = lifi.InstallStations(stationNodes);
    const Ptr<NetDevice> lan = lifi.InstallBackbone(server.Get(0), aps);

    InternetStackHelper().Install(NodeContainer(server, stationNodes));
    const auto ip = Ipv4AddressHelper("10.1.0.0", "255.255.255.0").Assign({stations, lan});

    PacketSinkHelper sink("ns3::UdpSocketFactory", InetSocketAddress(9));
    const ApplicationContainer sinks = sink.Install(stationNodes);
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        OnOffHelper source("ns3::UdpSocketFactory", InetSocketAddress(ip.GetAddress(i), 9));
        source.SetConstantRate(DataRate("20Mbps"), 1400);
        source.Install(server).Start(Seconds(0.1)); // the stations have joined by then
    }
    Simulator::Stop(Seconds(1.1));
    Simulator::Run();

    std::printf("station  access point  SNR (dB)  PHY rate (Mb/s)  received of 20 Mb/s\n");
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const auto station = DynamicCast<OpticalIndoorNetDevice>(stations.Get(i));
        const auto link = station->GetDownlinkQuality().value_or(ImddLinkQuality());
        std::printf("%-8s %-12s %9.1f %16.1f %20.1f\n",
                    station->GetName().c_str(),
                    station->IsLinkUp() ? station->GetAccessPoint()->GetName().c_str() : "none",
                    link.sinrDb,
                    link.dataRateBps / 1e6,
                    DynamicCast<PacketSink>(sinks.Get(i))->GetTotalRx() * 8 / 1e6);
    }
    Simulator::Destroy();
}
