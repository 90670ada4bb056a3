// SPDX-License-Identifier: GPL-2.0-only

// Throughput, delay and fairness of each MAC: first in the uplink of one cell as the load grows,
// and then in the busy downlink of four cells, also with MIMO, reuse plans and radio.

#include "example-traffic.h"

#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/optical-radio-helper.h"
#include "ns3/optical-reuse-helper.h"

#include <cstdio>

using namespace ns3;

namespace
{

void
Print(const char* label, const Outcome& outcome)
{
    std::printf("%-18s %10.1f %17.1f %16.2f %13.3f\n",
                label,
                outcome.offeredMbps,
                outcome.throughputMbps,
                outcome.delayMs,
                outcome.fairness);
}

template <typename... Settings>
void
Sweep(const char* label, unsigned stations, const Settings&... mac)
{
    for (const double offeredMbps : {5, 20, 100, 400})
    {
        OpticalIndoorHelper lifi;
        lifi.SetScene(MakeCell(stations, 0.7));
        lifi.SetMac(mac...);
        Print(label, MeasureUplink(lifi, offeredMbps));
    }
}

enum class Addition
{
    NONE,
    SUB_BANDS,
    COLOURS,
    RADIO
};

/** Let four lamps, 2 m apart, send more to the stations than any MAC carries. */
void
FillDownlink(const char* label, unsigned count, const std::string& mac, Addition addition)
{
    optical::Scene scene = MakeCell(count, 0.7);
    scene.transmitters = {{"ap0", {1, 1, 3}},
                          {"ap1", {3, 1, 3}},
                          {"ap2", {1, 3, 3}},
                          {"ap3", {3, 3, 3}}};
    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    lifi.SetMac(mac);
    const NetDeviceContainer aps =
        mac == "ns3::OpticalMimoMac"
            ? NetDeviceContainer(lifi.InstallCoordinator(CreateObject<Node>()))
            : lifi.InstallAccessPoints(MakeNodes(4));
    const NetDeviceContainer stations = lifi.InstallStations(MakeNodes(count));
    if (addition == Addition::SUB_BANDS || addition == Addition::COLOURS)
    {
        OpticalReuseHelper reuse;
        addition == Addition::COLOURS ? reuse.SetColours(2) : reuse.SetSubBands(2);
        reuse.Install(aps, stations);
    }
    if (addition == Addition::RADIO)
    {
        OpticalRadioHelper radio;
        radio.SetMode("balance");
        OpticalRadioHelper::AssignStreams(radio.Install(CreateObject<Node>(), stations), 5000);
    }
    const Ptr<NetDevice> gateway = OpticalIndoorHelper::InstallBackbone(CreateObject<Node>(), aps);
    OpticalIndoorHelper::AssignStreams({aps, stations}, 1000);
    std::list<PoissonFlow> flows;
    for (uint32_t i = 0; i < count; ++i)
    {
        flows.emplace_back(gateway, stations.Get(i), 1e9 / count, i);
    }
    Print(label, Measure(flows, 0.3));
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    unsigned stations = 8;
    CommandLine cmd(__FILE__);
    cmd.AddValue("stations", "how many share the cell", stations);
    cmd.Parse(argc, argv);

    const char* heading =
        "MAC            offered (Mb/s)  delivered (Mb/s)  mean delay (ms)  Jain's index";
    std::printf("%u stations send Poisson traffic to one access point in a bright room.\n\n%s\n",
                stations,
                heading);
    Sweep("pure ALOHA", stations, "ns3::OpticalAlohaMac");
    Sweep("slotted ALOHA", stations, "ns3::OpticalAlohaMac", "Slotted", BooleanValue(true));
    Sweep("CSMA/CA", stations, "ns3::OpticalCsmaMac");
    Sweep("TDMA", stations, "ns3::OpticalTdmaMac");
    Sweep("OFDMA", stations, "ns3::OpticalOfdmaMac");
    Sweep("NOMA", stations, "ns3::OpticalNomaMac");

    std::printf("\nFour lamps in the same room send to these stations.\n\n%s\n", heading);
    FillDownlink("CSMA/CA", stations, "ns3::OpticalCsmaMac", Addition::NONE);
    FillDownlink("TDMA", stations, "ns3::OpticalTdmaMac", Addition::NONE);
    FillDownlink("OFDMA", stations, "ns3::OpticalOfdmaMac", Addition::NONE);
    FillDownlink("NOMA", stations, "ns3::OpticalNomaMac", Addition::NONE);
    FillDownlink("MIMO", stations, "ns3::OpticalMimoMac", Addition::NONE);
    FillDownlink("TDMA, 2 sub-bands", stations, "ns3::OpticalTdmaMac", Addition::SUB_BANDS);
    FillDownlink("TDMA, 2 colours", stations, "ns3::OpticalTdmaMac", Addition::COLOURS);
    FillDownlink("TDMA and radio", stations, "ns3::OpticalTdmaMac", Addition::RADIO);
}
