// SPDX-License-Identifier: GPL-2.0-only

// OFDMA on two links whose notches are in different places. The default allocator gives each user
// the subcarriers on which it is good. An allocator of your own, which ignores the links, is shown
// beside it.

#include "example-traffic.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/optical-given-link-source.h"
#include "ns3/optical-multi-user-policy.h"
#include "ns3/string.h"

#include <cstdio>

using namespace ns3;

/** Deals the groups of subcarriers out in turn. The MAC then chooses each user's mode. */
class InterleavingAllocator : public OpticalMultiUserPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("InterleavingAllocator")
                                .SetParent<OpticalMultiUserPolicy>()
                                .AddConstructor<InterleavingAllocator>();
        return tid;
    }

    std::vector<OpticalUserGroup> Allocate(const OpticalUserSet& set) override
    {
        const size_t groups = set.users.front().groups.size();
        const size_t users = std::min(set.users.size(), groups);
        OpticalUserGroup all;
        for (size_t user = 0; user < users; ++user)
        {
            std::vector<double> power(groups, 0);
            for (size_t g = user; g < groups; g += users)
            {
                power[g] = 1;
            }
            all.push_back({user, power});
        }
        return {all};
    }
};

NS_OBJECT_ENSURE_REGISTERED(InterleavingAllocator);

namespace
{

double
MeasureMbps(const std::string& mac, bool uplink)
{
    OpticalIndoorHelper lifi;
    lifi.SetMac(mac);
    const auto links = CreateObject<OpticalGivenLinkSource>();
    lifi.GetLinkTable()->SetSource(links);
    const auto ap = lifi.InstallAccessPoint(CreateObject<Node>(), {"ap"});
    NetDeviceContainer stations;
    for (const double echoS : {35e-9, 17e-9})
    {
        // Two equal paths cancel at 1 / (2 echoS), and at its odd multiples.
        const std::string name = "station-" + std::to_string(stations.GetN());
        links->SetResponse("ap", name, [echoS](double hz) {
            return 1e-6 * (1.0 + std::polar(1.0, -2 * optical::PI * hz * echoS));
        });
        stations.Add(lifi.InstallStation(CreateObject<Node>(), {name}));
    }
    lifi.AssignStreams({NetDeviceContainer(ap), stations}, 1000);
    std::list<PoissonFlow> flows;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        const Ptr<NetDevice> ends[] = {ap, stations.Get(i)};
        flows.emplace_back(ends[uplink ? 1 : 0], ends[uplink ? 0 : 1], 250e6, i);
    }
    const Outcome outcome = Measure(flows, 0.3);
    Simulator::Destroy();
    return outcome.throughputMbps;
}

void
PrintRow(const char* label, const std::string& mac)
{
    const double down = MeasureMbps(mac, false);
    std::printf("%-26s %12.1f %10.1f\n", label, down, MeasureMbps(mac, true));
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    std::printf("Two saturated stations together. One link has notches at 14 and 43 MHz, and the\n"
                "other at 29 MHz.\n\n"
                "MAC                         down (Mb/s)  up (Mb/s)\n");
    PrintRow("TDMA", "ns3::OpticalTdmaMac");
    PrintRow("OFDMA, default allocator", "ns3::OpticalOfdmaMac");
    Config::SetDefault("ns3::OpticalOfdmaMac::Allocator", StringValue("InterleavingAllocator"));
    PrintRow("OFDMA, interleaved", "ns3::OpticalOfdmaMac");
}
