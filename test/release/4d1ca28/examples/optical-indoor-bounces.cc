// SPDX-License-Identifier: GPL-2.0-only

// One network under three models of the channel. Reflections decide whether a shadowed station has
// a link, how fast the others are, and whether the stations can sense each other.

#include "example-traffic.h"

#include "ns3/command-line.h"
#include "ns3/integer.h"

#include <cstdio>

using namespace ns3;

namespace
{

void
Run(const char* label, int bounces)
{
    optical::Scene scene = MakeCell(6, 0.8);
    scene.obstacles = {{"shelf", {2.5, 1.7, 1.3}, {3.2, 2.3, 1.35}, 0.5}}; // over desk-0

    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    lifi.GetLinkTable()->GetSource()->SetAttribute("Bounces", IntegerValue(bounces));
    const auto ap = lifi.InstallAccessPoints(MakeNodes(1));
    const auto stations = lifi.InstallStations(MakeNodes(6));
    lifi.AssignStreams({ap, stations}, 1000);

    std::list<PoissonFlow> flows;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        flows.emplace_back(stations.Get(i), ap.Get(0), 20e6, i);
    }
    const Outcome outcome = Measure(flows, 0.5);

    const auto rateMbps = [&](uint32_t i) {
        const auto link = DynamicCast<OpticalIndoorNetDevice>(stations.Get(i))->GetUplinkQuality();
        return link ? link->dataRateBps / 1e6 : 0;
    };
    double sent = 0;
    double repeated = 0;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const auto counters = DynamicCast<OpticalIndoorNetDevice>(stations.Get(i))->GetCounters();
        sent += counters.transmissions;
        repeated += counters.retransmissions;
    }
    std::printf("%-14s %9.0f %13.0f %10.1f %9.1f %11.2f\n",
                label,
                rateMbps(3),
                rateMbps(0),
                outcome.throughputMbps,
                100 * repeated / std::max(sent, 1.0),
                outcome.delayMs);
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    std::printf("6 stations offer 20 Mb/s each with CSMA/CA; one of them is under a shelf.\n\n"
                "                    PHY rate (Mb/s)     delivered  repeated  mean delay\n"
                "channel model  in the open  under shelf    (Mb/s)       (%%)        (ms)\n");
    Run("line of sight", 0);
    Run("3 bounces", 3);
    Run("all bounces", -1);
}
