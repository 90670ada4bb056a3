// SPDX-License-Identifier: GPL-2.0-only

#include "front-end-pair.h"

namespace ns3::imdd
{

FrontEndPair::FrontEndPair(std::shared_ptr<const Emission> from,
                           std::shared_ptr<const ReceiverBand> to,
                           std::vector<double> amperesPerWatt)
    : emission(std::move(from)),
      band(std::move(to)),
      responsivities(std::move(amperesPerWatt)),
      thermalA2(band->ambientA.size())
{
    // The noise is averaged over the frequencies with the data's power as the weight.
    double allW2 = 0;
    for (size_t k = 0; k < emission->dataW2.size(); ++k)
    {
        const double dataW2 = emission->dataW2[k];
        allW2 += dataW2;
        flatPower += dataW2 * std::norm(emission->ledResponse[k]) * std::norm(band->response[k]);
        shotBandwidthHz += dataW2 * std::norm(band->response[k]);
        for (size_t d = 0; d < thermalA2.size(); ++d)
        {
            thermalA2[d] += dataW2 * std::norm(band->response[k]) * band->thermalA2PerHz[d][k];
        }
    }
    shotBandwidthHz *= emission->drive->bandwidthHz / allW2;
    for (double& thermal : thermalA2)
    {
        thermal *= emission->drive->bandwidthHz / allW2;
    }
}

} // namespace ns3::imdd
