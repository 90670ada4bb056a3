// SPDX-License-Identifier: GPL-2.0-only

// ns-3's own 802.11ax over light, based on IEEE 802.11bb: an access point in the ceiling sends all
// it can to three stations in turn, and Wi-Fi's rate control follows each optical link.

#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/optical-wifi-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"

#include <cstdio>

using namespace ns3;

int
main(int argc, char* argv[])
{
    unsigned channel = 36;
    CommandLine cmd(__FILE__);
    cmd.AddValue("channel", "36 for 20 MHz, 38 for 40, 42 for 80, 50 for 160", channel);
    cmd.Parse(argc, argv);

    optical::Scene scene;
    scene.room.size = {8, 4, 3};
    scene.room.walls.fill(0.6);
    scene.transmitters.resize(1); // 1 W, facing down
    scene.transmitters[0].name = "lamp";
    scene.transmitters[0].position = {2, 2, 3};
    for (const auto& [name, x] : {std::pair{"below", 2.0}, {"aside", 5.0}, {"far", 7.5}})
    {
        scene.receivers.emplace_back().name = name;
        scene.receivers.back().position = {x, 2, 0.8};
    }

    NodeContainer apNode;
    NodeContainer stationNodes;
    apNode.Create(1);
    stationNodes.Create(3);

    OpticalWifiHelper lifi;
    lifi.SetScene(scene);
    lifi.SetChannelNumber(channel);
    const NetDeviceContainer ap = lifi.InstallAccessPoints(apNode);
    const NetDeviceContainer stations = lifi.InstallStations(stationNodes);

    InternetStackHelper().Install(NodeContainer(apNode, stationNodes));
    const auto ip = Ipv4AddressHelper("10.1.0.0", "255.255.255.0").Assign({stations, ap});

    const double turnS = 0.2;
    ApplicationContainer sinks;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const InetSocketAddress address(ip.GetAddress(i), 9);
        OnOffHelper source("ns3::UdpSocketFactory", address);
        source.SetConstantRate(DataRate("150Mbps"), 1400);
        ApplicationContainer turn = source.Install(apNode);
        sinks.Add(PacketSinkHelper("ns3::UdpSocketFactory", address).Install(stationNodes.Get(i)));
        turn.Add(sinks.Get(i));
        turn.Start(Seconds(1 + 2 * i)); // the stations have associated, and the queues drained
        turn.Stop(Seconds(1 + 2 * i + turnS));
    }
    Simulator::Stop(Seconds(5.5));
    Simulator::Run();

    std::printf("station  SNR (dB)  MCS  PHY rate (Mb/s)  received (Mb/s)\n");
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const auto link =
            lifi.GetLinkQuality(ap.Get(0), stations.Get(i)).value_or(ImddLinkQuality());
        std::printf("%-8s %8.1f %4u %16.1f %16.1f\n",
                    scene.receivers[i].name.c_str(),
                    link.sinrDb,
                    link.mode.index,
                    link.dataRateBps / 1e6,
                    DynamicCast<PacketSink>(sinks.Get(i))->GetTotalRx() * 8 / turnS / 1e6);
    }
    Simulator::Destroy();
}
