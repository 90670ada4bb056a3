// SPDX-License-Identifier: GPL-2.0-only

// Throughput, delay and fairness of each MAC, as eight stations send more and more.

#include "example-traffic.h"

#include "ns3/boolean.h"
#include "ns3/command-line.h"

#include <cstdio>

using namespace ns3;

namespace
{

template <typename... Settings>
void
Sweep(const char* label, unsigned stations, const Settings&... mac)
{
    for (const double offeredMbps : {5, 20, 100, 400})
    {
        OpticalIndoorHelper lifi;
        lifi.SetScene(MakeCell(stations, 0.7));
        lifi.SetMac(mac...);
        const Outcome outcome = MeasureUplink(lifi, offeredMbps);
        std::printf("%-14s %14.1f %17.1f %16.2f %13.3f\n",
                    label,
                    outcome.offeredMbps,
                    outcome.throughputMbps,
                    outcome.delayMs,
                    outcome.fairness);
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    unsigned stations = 8;
    CommandLine cmd(__FILE__);
    cmd.AddValue("stations", "how many share the cell", stations);
    cmd.Parse(argc, argv);

    std::printf("%u stations send Poisson traffic to one access point in a bright room.\n\n"
                "MAC            offered (Mb/s)  delivered (Mb/s)  mean delay (ms)  Jain's index\n",
                stations);
    Sweep("pure ALOHA", stations, "ns3::OpticalAlohaMac");
    Sweep("slotted ALOHA", stations, "ns3::OpticalAlohaMac", "Slotted", BooleanValue(true));
    Sweep("CSMA/CA", stations, "ns3::OpticalCsmaMac");
    Sweep("TDMA", stations, "ns3::OpticalTdmaMac");
}
