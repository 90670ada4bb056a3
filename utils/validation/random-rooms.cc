// SPDX-License-Identifier: GPL-2.0-only

// Prints the table of the seeded random rooms in doc/validation-channel.rst.

#include "../../test/support/random-rooms.h"

#include "../../test/support/reference-links.h"
#include "walk-accuracy.h"

#include <cstdio>

using namespace ns3::optical;

namespace
{

/** The errors of a room's links. */
struct RoomErrors
{
    void Add(double error, double target)
    {
        ++links;
        within += error <= target ? 1 : 0;
        worst = std::max(worst, error);
    }

    size_t links = 0;
    size_t within = 0; //!< the target
    double worst = 0;
};

void
PrintRoom(unsigned seed)
{
    const Scene scene = test::DrawRoom(seed);
    const test::ReferenceLinks reference("random/" + std::to_string(seed));
    double noise = 0;
    const auto compare = [&](RoomErrors& errors, const auto& getResponse) {
        for (size_t t = 0; t < scene.transmitters.size(); ++t)
        {
            for (size_t r = 0; r < scene.receivers.size(); ++r)
            {
                const std::pair link(scene.transmitters[t].name, scene.receivers[r].name);
                errors.Add(test::LinkError(getResponse(t, r), reference.links.at(link)),
                           scene.obstacles.empty() ? 0.005 : 0.01);
                noise = std::max(noise, reference.noise.at(link));
            }
        }
    };
    const ChannelSolution solution = SolveChannel(scene, reference.frequenciesHz);
    RoomErrors solver;
    compare(solver, [&](size_t t, size_t r) { return solution.links[t][r].diffuse; });
    RoomErrors atRest;
    const ns3::OpticalFrequencies frequencies(reference.frequenciesHz);
    for (const bool downlink : {true, false})
    {
        const auto table = ns3::PlaceDevices(scene, downlink);
        table->RequireFrequency(frequencies.GetHighestHz());
        compare(atRest, [&](size_t t, size_t r) {
            return table->GetLink(t, r).diffuse->GetResponse(frequencies);
        });
        ns3::Simulator::Destroy();
    }
    const char* furniture[] = {"none", "shelves", "seats", "both"};
    const Vec3& size = scene.room.size;
    std::printf("%u,%.1f × %.1f × %.1f,%s,%zu,%.2f%%,%.2f%%,%zu of %zu,%.2f%%,%zu of %zu\n",
                seed,
                size.x,
                size.y,
                size.z,
                furniture[seed % 4],
                solution.patches,
                100 * noise,
                100 * solver.worst,
                solver.within,
                solver.links,
                100 * atRest.worst,
                atRest.within,
                atRest.links);
}

} // namespace

int
main()
try
{
    std::puts("Seed,Size (m),Furniture,Patches,Noise of the reference,Solver: worst error,"
              "Solver: on target,Link table: worst error,Link table: on target");
    for (const unsigned seed : {0, 1, 2, 3, 8, 9, 10, 4, 5, 7, 12, 14, 15})
    {
        std::fprintf(stderr, "solving the random room %u\n", seed);
        PrintRoom(seed);
    }
    return 0;
}

catch (const std::exception& error)
{
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
