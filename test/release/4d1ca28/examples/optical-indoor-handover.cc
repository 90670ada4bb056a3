// SPDX-License-Identifier: GPL-2.0-only

// A user walks down a corridor of four cells during a TCP download. The access points are bridged
// to one backbone of 100 Mb/s, so the station keeps its address and its connection.

#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/uinteger.h"

#include <cstdio>

using namespace ns3;

int
main(int argc, char* argv[])
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    std::string mac = "ns3::OpticalCsmaMac";
    std::string pcap;
    CommandLine cmd(__FILE__);
    cmd.AddValue("mac", "the MAC's type, such as ns3::OpticalTdmaMac", mac);
    cmd.AddValue("pcap", "a prefix for the station's pcap file", pcap);
    cmd.Parse(argc, argv);

    optical::Scene scene;
    scene.room.size = {8, 2, 2.6};
    scene.room.walls.fill(0.5);
    for (int i = 0; i < 4; ++i)
    {
        scene.transmitters.push_back({"ap" + std::to_string(i), {1 + 2.0 * i, 1, 2.6}});
    }

    const auto server = CreateObject<Node>();
    const auto user = CreateObject<Node>();
    NodeContainer apNodes;
    apNodes.Create(4);
    const auto walk = CreateObject<ConstantVelocityMobilityModel>();
    walk->SetPosition({0.5, 1, 1.2});
    walk->SetVelocity({1.4, 0, 0});
    user->AggregateObject(walk);

    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    lifi.SetMac(mac);
    const NetDeviceContainer aps = lifi.InstallAccessPoints(apNodes);
    const auto phone = lifi.InstallStation(user, {"phone"});
    const Ptr<NetDevice> lan = lifi.InstallBackbone(server, aps, DataRate("100Mbps"));
    if (!pcap.empty())
    {
        lifi.EnablePcap(pcap, phone);
    }

    InternetStackHelper().Install(NodeContainer(server, user));
    const auto ip = Ipv4AddressHelper("10.1.0.0", "255.255.255.0")
                        .Assign({NetDeviceContainer(phone), NetDeviceContainer(lan)});
    BulkSendHelper source("ns3::TcpSocketFactory", InetSocketAddress(ip.GetAddress(0), 80));
    source.SetAttribute("SendSize", UintegerValue(14480));
    source.Install(server);
    const auto sink = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::TcpSocketFactory", InetSocketAddress(80)).Install(user).Get(0));

    std::printf("time (s)  position (m)  access point  SNR (dB)  handovers  download (Mb/s)\n");
    const double stepS = 0.25;
    for (int step = 0; step < 20; ++step)
    {
        const uint64_t before = sink->GetTotalRx();
        Simulator::Stop(Seconds(stepS));
        Simulator::Run();
        std::printf("%8.2f %13.2f  %-12s %9.1f %10u %16.1f\n",
                    Simulator::Now().GetSeconds(),
                    walk->GetPosition().x,
                    phone->IsLinkUp() ? phone->GetAccessPoint()->GetName().c_str() : "none",
                    phone->GetDownlinkQuality().value_or(ImddLinkQuality()).sinrDb,
                    phone->GetAssociation()->GetHandovers(),
                    (sink->GetTotalRx() - before) * 8 / stepS / 1e6);
    }
    Simulator::Destroy();
}
