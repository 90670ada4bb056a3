// SPDX-License-Identifier: GPL-2.0-only

// Prints, as CSV, the error rates of the PHY and of the sample-level simulation against the SNR.
// draw.py draws them.

#include "../../../test/phy/samples/comparison.h"

#include <iostream>

using namespace ns3::lab;

int
main()
{
    std::cout << "room,scheme,target,source,snr_db,error_rate\n";
    for (const auto& [file, room] : ROOMS)
    {
        Comparison link(file);
        for (const Scheme& scheme : GetSchemes())
        {
            const auto print = [&, name = room](const char* source, double snrDb, double rate) {
                std::cout << name << ',' << scheme.name << ',' << scheme.GetTarget() << ','
                          << source << ',' << snrDb << ',' << rate << std::endl;
            };
            for (int tenths = 0; tenths <= 10 * Comparison::FLOOR_DB; ++tenths)
            {
                print("model", tenths / 10.0, link.GetModelErrorRate(scheme, tenths / 10.0));
            }
            const auto neededDb = link.FindModelSnrDb(scheme);
            const double centreDb = neededDb.value_or(Comparison::FLOOR_DB);
            const auto samples =
                link.Simulate(scheme,
                              neededDb ? 3 * link.CountPackets(scheme, centreDb) : 15,
                              centreDb);
            const std::vector<double> floor{-45, -35, -25, 0};
            const std::vector<double> coded{-1, -0.5, 0, 0.5, 1};
            const std::vector<double> uncoded{-6, -3, -0.5, 0, 0.5, 1.5};
            for (const double offsetDb : !neededDb ? floor : scheme.IsCoded() ? coded : uncoded)
            {
                print("samples", centreDb + offsetDb, samples->GetErrorRate(centreDb + offsetDb));
            }
        }
    }
}
