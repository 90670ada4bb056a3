// SPDX-License-Identifier: GPL-2.0-only

// A TDMA scheduler of your own. It serves the flow with the fewest bytes first, which takes light
// flows out of the turns that round robin makes them wait for among heavy ones.

#include "example-traffic.h"

#include "ns3/command-line.h"
#include "ns3/optical-tdma-scheduler.h"
#include "ns3/string.h"

#include <cstdio>
#include <map>

using namespace ns3;

class ShortestFirstScheduler : public OpticalTdmaScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ShortestFirstScheduler")
                                .SetParent<OpticalTdmaScheduler>()
                                .AddConstructor<ShortestFirstScheduler>();
        return tid;
    }

    std::vector<Time> Allocate(const std::vector<OpticalTdmaDemand>& demands,
                               Time available) override
    {
        std::multimap<uint64_t, size_t> byBytes;
        for (size_t i = 0; i < demands.size(); ++i)
        {
            byBytes.emplace(demands[i].backlog.GetBytes(), i);
        }
        std::vector<Time> shares(demands.size());
        for (const auto& [bytes, i] : byBytes)
        {
            // A share that is too short for the first packet would be wasted.
            if (demands[i].backlog.minimum <= available)
            {
                shares[i] = Min(demands[i].backlog.airtime, available);
                available -= shares[i];
            }
        }
        return shares;
    }
};

NS_OBJECT_ENSURE_REGISTERED(ShortestFirstScheduler);

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    std::printf(
        "One access point sends 1 Mb/s to one station, and 25 Mb/s to each of 19 others.\n\n"
        "scheduler                        all (Mb/s)  Jain's index  light flow's delay (ms)\n");
    for (const char* scheduler : {"ns3::OpticalRoundRobinScheduler", "ShortestFirstScheduler"})
    {
        OpticalIndoorHelper lifi;
        lifi.SetScene(MakeCell(20, 0.5));
        lifi.SetMac("ns3::OpticalTdmaMac", "Scheduler", StringValue(scheduler));
        const auto ap = lifi.InstallAccessPoints(MakeNodes(1));
        const auto stations = lifi.InstallStations(MakeNodes(20));
        lifi.AssignStreams({ap, stations}, 1000);
        std::list<PoissonFlow> flows;
        for (uint32_t i = 0; i < stations.GetN(); ++i)
        {
            flows.emplace_back(ap.Get(0), stations.Get(i), i == 0 ? 1e6 : 25e6, i);
        }
        const Outcome all = Measure(flows, 0.3);
        std::printf("%-32s %10.1f %13.3f %24.2f\n",
                    scheduler,
                    all.throughputMbps,
                    all.fairness,
                    1e3 * flows.front().delayS / std::max(flows.front().bits, 1.0));
        Simulator::Destroy();
    }
}
