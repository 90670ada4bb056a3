// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/imdd-waveform.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddWaveform");
NS_OBJECT_ENSURE_REGISTERED(ImddWaveform);

TypeId
ImddWaveform::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::ImddWaveform").SetParent<ImddComponent>().SetGroupName("OpticalIndoor");
    return tid;
}

double
ImddWaveform::GetLossPerBit(const ImddSignal& signal, const ImddMode& mode) const
{
    return -std::log1p(-GetBitErrorRate(signal, mode));
}

std::vector<double>
ImddWaveform::GetSinr(const ImddSignal& signal) const
{
    std::vector<double> sinr(signal.response.size());
    for (size_t k = 0; k < sinr.size(); ++k)
    {
        sinr[k] = std::norm(signal.drive->amplitude[k]) * std::norm(signal.response[k]) /
                  signal.noiseA2PerHz[k];
    }
    return sinr;
}

double
ImddWaveform::GetEffectiveSinr(const ImddSignal& signal) const
{
    double information = 0;
    double points = 0;
    for (size_t k = 0; k < signal.sinr.size(); ++k)
    {
        if (signal.drive->amplitude[k] != 0.0)
        {
            information += std::log1p(signal.sinr[k]);
            ++points;
        }
    }
    return std::expm1(information / points);
}

ImddMode
ImddWaveform::ChooseMode(const ImddSignal& signal, double maxLossPerBit) const
{
    // A faster mode never loses less, so bisect.
    const std::vector<ImddMode> modes = GetModes();
    size_t good = 0;
    size_t bad = modes.size();
    while (bad - good > 1)
    {
        const size_t middle = (good + bad) / 2;
        const double loss = GetLossPerBit(signal, modes[middle]);
        NS_LOG_DEBUG("mode " << middle << " has a loss of " << loss
                             << " for each bit; the limit is " << maxLossPerBit);
        (loss <= maxLossPerBit ? good : bad) = middle;
    }
    return modes[good];
}

double
ImddWaveform::GetRelativePower(const ImddMode&) const
{
    return 1;
}

unsigned
ImddWaveform::GetLevels(const ImddMode&) const
{
    return 0;
}

ImddDrive
ImddWaveform::GetSaturatedDrive(const ImddTransmitter& transmitter, double ceiling) const
{
    ImddDrive drive = GetDrive(transmitter);
    for (auto& amplitude : drive.amplitude)
    {
        amplitude *= std::min(1.0, ceiling / 2);
    }
    return drive;
}

std::vector<double>
ImddWaveform::GetEstimationLoss(const ImddSignal& signal, double trainingSymbols) const
{
    std::vector<double> loss(signal.sinr.size(), 1 + 1 / trainingSymbols);
    return loss;
}

} // namespace ns3
