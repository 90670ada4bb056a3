// SPDX-License-Identifier: GPL-2.0-only

// A person steps into a laptop's light for a second. The device's link callback moves the download
// to radio Wi-Fi, and back. A real network would signal this; here one function sets the route.

#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-routing-table-entry.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/string.h"
#include "ns3/waypoint-mobility-model.h"
#include "ns3/wifi-mac-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <cstdio>

using namespace ns3;

namespace
{

NetDeviceContainer
InstallRadio(const NodeContainer& nodes)
{
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("OfdmRate24Mbps"));
    return wifi.Install(phy, mac, nodes);
}

/** Keep a host route over the radio for as long as the light is down. */
void
Reroute(Ptr<NetDevice> light, Ipv4Address laptop, const Ipv4InterfaceContainer* radio)
{
    const auto [ipv4, interface] = radio->Get(0);
    const auto routes = Ipv4StaticRoutingHelper().GetStaticRouting(ipv4);
    const uint32_t last = routes->GetNRoutes() - 1;
    if (!light->IsLinkUp())
    {
        routes->AddHostRouteTo(laptop, radio->GetAddress(1), interface);
    }
    else if (routes->GetRoute(last).GetDest() == laptop)
    {
        routes->RemoveRoute(last);
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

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
    const Ptr<NetDevice> laptop = lifi.InstallStations(nodes.Get(1)).Get(0);

    const auto person = CreateObject<WaypointMobilityModel>();
    person->AddWaypoint({Seconds(0), {3.1, 0.85, 0}});
    person->AddWaypoint({Seconds(1.15), {3.1, 2, 0}});
    person->AddWaypoint({Seconds(1.85), {3.1, 2, 0}});
    person->AddWaypoint({Seconds(3), {3.1, 3.15, 0}});
    lifi.GetLinkTable()->AddBlocker(person);

    InternetStackHelper().Install(nodes);
    const auto light = Ipv4AddressHelper("10.1.0.0", "255.255.255.0").Assign({ap, laptop});
    const auto radio = Ipv4AddressHelper("10.2.0.0", "255.255.255.0").Assign(InstallRadio(nodes));
    laptop->AddLinkChangeCallback(MakeBoundCallback(&Reroute, laptop, light.GetAddress(1), &radio));

    OnOffHelper source("ns3::UdpSocketFactory", InetSocketAddress(light.GetAddress(1), 9));
    source.SetConstantRate(DataRate("15Mbps"), 1400);
    source.Install(nodes.Get(0));
    PacketSinkHelper sinks("ns3::UdpSocketFactory", InetSocketAddress(9));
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
                    laptop->IsLinkUp() ? "LiFi" : "Wi-Fi",
                    (sink->GetTotalRx() - before) * 8 / stepS / 1e6);
    }
    Simulator::Destroy();
}
