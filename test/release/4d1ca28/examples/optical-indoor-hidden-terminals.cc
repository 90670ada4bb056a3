// SPDX-License-Identifier: GPL-2.0-only

// Stations that face the ceiling hear each other only by its reflection. In a black room carrier
// sensing fails, and RTS/CTS or a busy tone has to stand in for it.

#include "example-traffic.h"

#include "ns3/boolean.h"
#include "ns3/command-line.h"

#include <cstdio>

using namespace ns3;

int
main(int argc, char* argv[])
{
    double offeredMbps = 150;
    CommandLine cmd(__FILE__);
    cmd.AddValue("offered", "by all stations together, in Mb/s", offeredMbps);
    cmd.Parse(argc, argv);

    std::printf("8 stations offer %.0f Mb/s to one access point, with CSMA/CA.\n\n"
                "reflectivity  protection  delivered (Mb/s)  mean delay (ms)  Jain's index\n",
                offeredMbps);
    for (const double reflectivity : {0.7, 0.0})
    {
        for (const std::string protection : {"none", "RTS/CTS", "busy tone"})
        {
            OpticalIndoorHelper lifi;
            lifi.SetScene(MakeCell(8, reflectivity));
            lifi.SetMac("ns3::OpticalCsmaMac",
                        "RtsCts",
                        BooleanValue(protection == "RTS/CTS"),
                        "BusyTone",
                        BooleanValue(protection == "busy tone"));
            const Outcome outcome = MeasureUplink(lifi, offeredMbps);
            std::printf("%12.2f  %-10s %17.1f %16.2f %13.3f\n",
                        reflectivity,
                        protection.c_str(),
                        outcome.throughputMbps,
                        outcome.delayMs,
                        outcome.fairness);
        }
    }
}
