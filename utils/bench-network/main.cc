// SPDX-License-Identifier: GPL-2.0-only

// bench-network: the cost of a packet simulation, beside ns-3's own Wi-Fi in the same run.

#include "../../model/scene/fail.h"
#include "../../model/scene/files/scene-reader.h"
#include "../common/flags.h"
#include "../common/program.h"
#include "../network/network.h"
#include "bundled-scene.h"
#include "radio-cells.h"

#include <chrono>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::optical
{
namespace
{

constexpr double DOWNLINK_BPS = 20e6; //!< of all stations together
constexpr double UPLINK_BPS = 5e6;

struct Cost
{
    double wallS = 0; //!< from reading the scene to the end of the run
    double cpuS = 0;
    double deliveredBits = 0;
    double peakMb = 0;
    double earlyPeakMb = 0; //!< after a third of the traffic
};

double
GetPeakMb()
{
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / 1024;
}

Cost
Simulate(const NetworkOptions& options, bool radio)
{
    const auto start = std::chrono::steady_clock::now();
    Network network(ParseScene(BUNDLED_SCENE, "office.json", ReadNumberTable).scene,
                    options,
                    radio ? std::make_unique<RadioCells>() : MakeImddCells(options));
    network.Join();
    network.StartTraffic();
    Cost cost;
    network.Advance(options.durationS / 3);
    cost.earlyPeakMb = GetPeakMb();
    network.Advance(options.durationS);
    cost.peakMb = GetPeakMb();
    cost.cpuS = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
    cost.wallS = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    for (size_t i = 0; i < *options.stations; ++i)
    {
        cost.deliveredBits +=
            network.GetDownlink(i).GetBitsInTime() + network.GetUplink(i).GetBitsInTime();
    }
    return cost;
}

/** Each run has a process of its own, for its own peak memory. */
Cost
Measure(unsigned stations, bool walking, double durationS, bool radio = false)
{
    NetworkOptions options;
    options.stations = stations;
    options.durationS = durationS;
    options.downlinkBps = DOWNLINK_BPS / stations;
    options.uplinkBps = UPLINK_BPS / stations;
    options.mobility = walking ? "walk" : "static";
    options.blockers = walking ? 5 : 0;

    std::array<int, 2> ends{};
    std::fflush(stdout);
    const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
    Cost cost;
    if (child == 0)
    {
        cost = Simulate(options, radio);
        _exit(write(ends[1], &cost, sizeof(cost)) == sizeof(cost) ? 0 : 1);
    }
    close(ends[1]);
    const bool done = child > 0 && read(ends[0], &cost, sizeof(cost)) == sizeof(cost);
    close(ends[0]);
    waitpid(child, nullptr, 0);
    if (!done)
    {
        Fail("the run with ", stations, " stations has failed");
    }
    std::fprintf(stderr,
                 "%s, %u %s stations, %g s: %.2f s (%.2f s of CPU), %.1f Mb/s delivered, %.0f MB\n",
                 radio ? "Wi-Fi" : "LiFi",
                 stations,
                 walking ? "walking" : "static",
                 durationS,
                 cost.wallS,
                 cost.cpuS,
                 cost.deliveredBits / durationS / 1e6,
                 cost.peakMb);
    return cost;
}

/** \return the ratio of the wall times for each bit delivered, so that losing packets is no gain */
double
Compare(const Cost& cost, const Cost& yardstick)
{
    return cost.wallS / cost.deliveredBits / (yardstick.wallS / yardstick.deliveredBits);
}

bool
Judge(const char* target, double figure, double limit)
{
    std::printf("%-68s %8.3g  limit %-5g %s\n",
                target,
                figure,
                limit,
                figure <= limit ? "met" : "NOT MET");
    return figure <= limit;
}

bool
CompareWithWifi(double durationS)
{
    bool met = Judge("20 static stations, wall time over Wi-Fi's",
                     Compare(Measure(20, false, durationS), Measure(20, false, durationS, true)),
                     0.5);
    met &= Judge("20 walking stations among 5 blockers, wall time over Wi-Fi's",
                 Compare(Measure(20, true, durationS), Measure(20, true, durationS, true)),
                 1.5);
    return met;
}

bool
CompareSizes(double durationS)
{
    bool met = Judge("120 static stations, wall time over that of 12",
                     Compare(Measure(120, false, durationS), Measure(12, false, durationS)),
                     15);
    const Cost few = Measure(12, true, durationS);
    const Cost many = Measure(125, true, durationS);
    met &= Judge("125 walking stations, wall time over that of 12", many.wallS / few.wallS, 15);
    met &= Judge("125 walking stations, peak memory in MB", many.peakMb, 1000);
    met &= Judge("125 walking stations, peak memory over that at a third of the run",
                 many.peakMb / many.earlyPeakMb,
                 1.1);
    return met;
}

} // namespace
} // namespace ns3::optical

int
main(int argc, char** argv)
{
    using namespace ns3::optical;
    bool met = true;
    const int status = RunProgram("bench-network", [&] {
        double durationS = 2;
        Flags flags("usage: bench-network [flags]\n\n"
                    "Times networks in the office. The status is 1 if a target is not met.");
        flags.AddNumber("duration=SECONDS", "of each run's traffic (2)", durationS, 0.01, 1e4);
        std::string part = "all";
        flags.AddChoice("part=all|wifi|sizes", "which targets to measure", part);
        if (flags.Parse(argc, argv))
        {
            Measure(20, false, 0.01); // warms the cache
            met &= part == "sizes" || CompareWithWifi(durationS);
            met &= part == "wifi" || CompareSizes(durationS);
        }
    });
    return status == 0 && !met ? 1 : status;
}
