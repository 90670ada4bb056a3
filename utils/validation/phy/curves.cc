// SPDX-License-Identifier: GPL-2.0-only

// Sets the PHY beside the sample-level simulation, and prints CSV. Its argument names the part:
// "curves", which draw.py draws, or one of the manual's tables.

#include "../../../test/phy/samples/comparison.h"
#include "tables.h"

#include <iostream>

using namespace ns3::lab;

namespace
{

void
PrintCurves()
{
    std::cout << "room,scheme,target,source,snr_db,error_rate\n";
    for (const auto& [file, room] : ROOMS)
    {
        Comparison link(file);
        for (const Scheme& scheme : GetSchemes())
        {
            const auto print = [&, name = room](const char* source, double snrDb, double rate) {
                std::cout << name << ',' << scheme.name << ',' << scheme.GetTarget() << ','
                          << source << ',' << snrDb << ',' << rate << '\n';
            };
            for (int fifths = 0; fifths <= 5 * Comparison::FLOOR_DB; ++fifths)
            {
                print("model", fifths / 5.0, link.GetModelErrorRate(scheme, fifths / 5.0));
            }
            const auto neededDb = link.FindModelSnrDb(scheme);
            const double centreDb = neededDb.value_or(Comparison::FLOOR_DB);
            const std::vector<double> floor{-45, -35, -25, 0};
            const std::vector<double> coded{-1, -0.5, 0, 0.5, 1};
            const std::vector<double> uncoded{-6, -3, -0.5, 0, 0.5, 1.5};
            std::vector<double> snrsDb = !neededDb ? floor : scheme.countsPackets ? coded : uncoded;
            for (double& snrDb : snrsDb)
            {
                snrDb += centreDb;
            }
            const int packets = neededDb ? 3 * link.CountPackets(scheme, centreDb) : 15;
            const std::vector<double> rates = link.Simulate(scheme, packets, snrsDb);
            for (size_t i = 0; i < rates.size(); ++i)
            {
                print("samples", snrsDb[i], rates[i]);
            }
        }
    }
}

} // namespace

int
main(int argc, char** argv)
{
    const std::map<std::string, void (*)()> parts{{"curves", PrintCurves},
                                                  {"modes", PrintModes},
                                                  {"hardware", PrintHardware},
                                                  {"floors", PrintFloors},
                                                  {"published", PrintPublished}};
    const auto part = parts.find(argc == 2 ? argv[1] : "");
    if (part == parts.end())
    {
        std::cerr << "usage: validate-phy curves|modes|hardware|floors|published\n";
        return 2;
    }
    part->second();
}
