// SPDX-License-Identifier: GPL-2.0-only

// NOMA to a near and a far user, against equal time shares. The gain needs an LED that clips
// little, and a receiver whose cancellation leaves little.

#include "example-traffic.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/optical-given-link-source.h"

#include <cstdio>

using namespace ns3;

namespace
{

void
PrintRow(const char* label, const std::string& mac, double bias, double residue)
{
    Config::SetDefault("ns3::ImddDcoOfdm::Bias", DoubleValue(bias));
    Config::SetDefault("ns3::ImddDcoOfdm::Headroom", DoubleValue(bias));
    Config::SetDefault("ns3::ImddPhy::CancellationResidue", DoubleValue(residue));
    OpticalIndoorHelper lifi;
    lifi.SetMac(mac);
    const auto links = CreateObject<OpticalGivenLinkSource>();
    links->SetGain("ap", "near", 1e-5);
    links->SetGain("ap", "far", 2.5e-7);
    lifi.GetLinkTable()->SetSource(links);
    const auto ap = lifi.InstallAccessPoint(CreateObject<Node>(), {"ap"});
    NetDeviceContainer stations(lifi.InstallStation(CreateObject<Node>(), {"near"}));
    stations.Add(lifi.InstallStation(CreateObject<Node>(), {"far"}));
    lifi.AssignStreams({NetDeviceContainer(ap), stations}, 1000);

    std::list<PoissonFlow> flows;
    flows.emplace_back(ap, stations.Get(0), 300e6, 0);
    flows.emplace_back(ap, stations.Get(1), 300e6, 1);
    const double durationS = 0.3;
    Measure(flows, durationS);
    std::printf("%-6s %4.0f %8g %12.1f %11.1f\n",
                label,
                bias,
                residue,
                flows.front().bits / durationS / 1e6,
                flows.back().bits / durationS / 1e6);
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    std::printf("A saturated downlink. The LED clips at 'bias' standard deviations of the signal,\n"
                "and cancellation leaves the share 'residue' of the far user's power.\n\n"
                "MAC    bias  residue  near (Mb/s)  far (Mb/s)\n");
    for (const double bias : {3.0, 4.0})
    {
        PrintRow("TDMA", "ns3::OpticalTdmaMac", bias, 0);
        PrintRow("NOMA", "ns3::OpticalNomaMac", bias, 0);
    }
    PrintRow("NOMA", "ns3::OpticalNomaMac", 4, 0.001);
    PrintRow("NOMA", "ns3::OpticalNomaMac", 4, 0.1);
}
