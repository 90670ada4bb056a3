// SPDX-License-Identifier: GPL-2.0-only

#include "link-budget.h"

#include "../streams/stream-detector.h"
#include "../waveform/decision-errors.h"

#include <algorithm>

namespace ns3::imdd
{

namespace
{

uint64_t
NextLinkId()
{
    static uint64_t last = 0;
    return ++last;
}

/** An interferer that starts or ends within a symbol has a smaller share, and counts as noise. */
constexpr double WHOLE_SHARE = 0.999;

/** \return how much more distortion a saturated drive has in its band, over its data's power */
double
GetAddedDistortion(const ImddDrive& saturated, const ImddDrive& sent)
{
    double added = 0;
    double data = 0;
    for (size_t k = 0; k < sent.amplitude.size(); ++k)
    {
        data += std::norm(sent.amplitude[k]);
        added += sent.amplitude[k] == 0.0
                     ? 0
                     : saturated.distortionW2PerHz[k] - sent.distortionW2PerHz[k];
    }
    return std::max(0.0, added / data);
}

} // namespace

LinkBudget::LinkBudget(std::shared_ptr<const FrontEndPair> frontEnds,
                       std::vector<OpticalLink> paths)
    : m_frontEnds(std::move(frontEnds)),
      m_paths(std::move(paths)),
      m_branches(m_frontEnds->thermalA2.size()),
      m_id(NextLinkId())
{
    const auto& sources = GetEmission().sources;
    double delayS = m_paths.empty() ? 0 : m_paths.front().los.delayS;
    for (size_t i = 0; i < m_paths.size(); ++i)
    {
        const double powerW =
            sources[i % sources.size()].powerW * m_paths[i].GetGain(); // equation (2)
        m_opticalPowerW += powerW;
        m_branches[i / sources.size()].currentA += powerW * m_frontEnds->responsivities[i];
        delayS = std::min(delayS, m_paths[i].los.delayS);
    }
    m_delay = NanoSeconds(std::llround(delayS * 1e9));
}

const std::vector<OpticalLink>&
LinkBudget::GetPaths() const
{
    return m_paths;
}

double
LinkBudget::GetOpticalPowerW() const
{
    return m_opticalPowerW;
}

LinkBudget
LinkBudget::WithoutLineOfSight() const
{
    std::vector<OpticalLink> paths = m_paths;
    for (OpticalLink& path : paths)
    {
        path.los.gain = 0;
    }
    return {m_frontEnds, std::move(paths)};
}

Time
LinkBudget::GetDelay() const
{
    return m_delay;
}

const std::vector<LinkBudget::Branch>&
LinkBudget::GetBranches() const
{
    if (m_branches.empty() || !m_branches.front().response.empty())
    {
        return m_branches;
    }
    const Emission& emission = GetEmission();
    const size_t points = emission.dataW2.size();
    size_t i = 0;
    for (Branch& branch : m_branches)
    {
        // This is equation (1) in the frequency domain, summed as in equation (49).
        for (const Emission::Source& source : emission.sources)
        {
            optical::Response room = m_paths[i].GetResponse(emission.frequencies);
            const double responsivity = m_frontEnds->responsivities[i++];
            for (size_t k = 0; k < points; ++k)
            {
                room[k] *= responsivity * source.response[k];
            }
            for (size_t k = 0; k < branch.response.size(); ++k)
            {
                room[k] += branch.response[k];
            }
            branch.response = std::move(room);
        }
        branch.response.resize(points); // a sender may have no LED
        for (size_t k = 0; k < points; ++k)
        {
            branch.response[k] *= m_frontEnds->band->response[k];
            branch.dataA2 += emission.dataW2[k] * std::norm(branch.response[k]);
        }
    }
    return m_branches;
}

double
LinkBudget::GetMeanCurrentA(size_t detector, double otherCurrentA) const
{
    return otherCurrentA + GetAddedCurrentA(detector) + m_frontEnds->band->ambientA[detector];
}

double
LinkBudget::GetShotNoiseA2PerHz(size_t detector, double otherCurrentA) const
{
    return m_frontEnds->band->shotAPerHz * GetMeanCurrentA(detector, otherCurrentA);
}

double
LinkBudget::GetBandNoiseA2(size_t detector, double shotA2PerHz) const
{
    return std::max(LEAST_NOISE,
                    shotA2PerHz * m_frontEnds->shotBandwidthHz + m_frontEnds->thermalA2[detector]);
}

double
LinkBudget::GetBandPowerA2() const
{
    double most = 0;
    for (const auto& branch : GetBranches())
    {
        most = std::max(most, branch.dataA2);
    }
    return most;
}

double
LinkBudget::GetBandSnr(const Photocurrents& lamps) const
{
    double best = 0;
    for (size_t d = 0; d < m_branches.size(); ++d)
    {
        const double noiseA2 = GetBandNoiseA2(d, GetShotNoiseA2PerHz(d, lamps[d]));
        const double gain = GetCompression(d, lamps[d]).gain;
        best = std::max(best, gain * gain * GetBranches()[d].dataA2 / noiseA2);
    }
    return best;
}

double
LinkBudget::GetBandSnrBound(const Photocurrents& lamps) const
{
    double best = 0;
    for (size_t d = 0; d < m_branches.size(); ++d)
    {
        const double currentA = m_branches[d].currentA;
        const double noiseA2 = GetBandNoiseA2(d, GetShotNoiseA2PerHz(d, lamps[d]));
        best = std::max(best, currentA * currentA * m_frontEnds->flatPower / noiseA2);
    }
    return best;
}

double
LinkBudget::GetToneSnr(const Photocurrents& lamps, double depth, double durationS) const
{
    double best = 0;
    for (size_t d = 0; d < m_branches.size(); ++d)
    {
        const double limitA = m_frontEnds->band->receiver->GetSaturationCurrentA();
        const bool blind = limitA > 0 && GetMeanCurrentA(d, lamps[d]) >= limitA;
        const double peakA = blind ? 0 : depth * m_branches[d].currentA;
        const double noiseA2PerHz =
            GetShotNoiseA2PerHz(d, lamps[d]) + m_frontEnds->band->thermalA2PerHz[d].front();
        best = std::max(best, peakA * peakA / 2 * durationS / noiseA2PerHz);
    }
    return best;
}

std::vector<double>
LinkBudget::GetCombiningWeights(const std::vector<double>& shotA2PerHz,
                                const std::vector<Compression>& compressions,
                                const std::vector<Interferer>& interferers) const
{
    const ImddPhy::Combining combining = m_frontEnds->band->combining;
    std::vector<double> weights(m_branches.size(), 1);
    if (weights.size() == 1 || combining == ImddPhy::EQUAL_GAIN)
    {
        return weights;
    }
    for (size_t d = 0; d < weights.size(); ++d)
    {
        double noiseA2 = GetBandNoiseA2(d, shotA2PerHz[d]);
        for (const Interferer& other : interferers)
        {
            noiseA2 += other.power * other.share * other.link->GetBranches()[d].dataA2;
        }
        const auto& [gain, drive] = compressions[d];
        const double dataA2 = gain * gain * GetBranches()[d].dataA2;
        if (drive)
        {
            noiseA2 += dataA2 * GetAddedDistortion(*drive, *GetEmission().drive);
        }
        weights[d] = (combining == ImddPhy::SELECTION ? dataA2 : std::sqrt(dataA2)) / noiseA2;
    }
    const size_t best = std::max_element(weights.begin(), weights.end()) - weights.begin();
    const double most = weights[best];
    for (double& weight : weights)
    {
        weight = combining == ImddPhy::SELECTION || most == 0 ? 0 : weight / most;
    }
    weights[best] = 1;
    return weights;
}

optical::Response
LinkBudget::Combine(const std::vector<double>& weights) const
{
    optical::Response sum(GetEmission().dataW2.size());
    for (size_t d = 0; d < weights.size(); ++d)
    {
        const optical::Response& response = GetBranches()[d].response;
        for (size_t k = 0; k < sum.size(); ++k)
        {
            sum[k] += weights[d] * response[k];
        }
    }
    return sum;
}

void
LinkBudget::AddInterference(const std::vector<Interferer>& interferers,
                            const std::vector<double>& weights,
                            ImddSignal& signal) const
{
    // A Fourier transform sums many pulses, so that to OFDM every interferer is Gaussian.
    const bool decidesOnPulses = GetEmission().waveform->GetLevels(GetEmission().modes.front()) > 0;
    std::vector<PulseInterferer> pulses;
    for (const Interferer& other : interferers)
    {
        const Emission& emission = other.link->GetEmission();
        const ImddDrive& drive = *emission.drive;
        optical::Response response = other.link->Combine(weights);
        const unsigned levels = decidesOnPulses && other.share > WHOLE_SHARE
                                    ? emission.waveform->GetLevels({other.mode, 0, nullptr})
                                    : 0;
        std::vector<double> density(levels > 0 ? signal.noiseA2PerHz.size() : 0);
        const double stride = signal.drive->stepHz / drive.stepHz;
        for (size_t k = 0; k < signal.noiseA2PerHz.size(); ++k)
        {
            const auto nearest = static_cast<size_t>(std::lround(k * stride));
            if (nearest >= response.size())
            {
                break;
            }
            const double gain = other.power * other.share * std::norm(response[nearest]);
            signal.noiseA2PerHz[k] +=
                other.streams
                    ? other.share * other.link->GetStreamDensity(*other.streams, weights, nearest)
                    : gain * drive.totalW2PerHz[nearest];
            if (levels > 0)
            {
                density[k] = gain * std::norm(drive.amplitude[nearest]);
            }
        }
        if (levels > 0)
        {
            for (size_t k = 0; k < response.size(); ++k)
            {
                response[k] *= std::sqrt(other.power) * drive.amplitude[k];
            }
            pulses.push_back(
                {levels, emission.symbolS, drive.stepHz, std::move(response), std::move(density)});
        }
    }
    if (!pulses.empty())
    {
        signal.pulseInterferers = std::make_shared<std::vector<PulseInterferer>>(std::move(pulses));
    }
}

std::shared_ptr<const SinrSpectrum>
LinkBudget::GetSinrSpectrum(const Photocurrents& lamps,
                            const std::vector<Interferer>& interferers) const
{
    if (interferers.empty() && m_withoutInterference && m_lamps == lamps)
    {
        return m_withoutInterference;
    }
    if (m_frontEnds->band->combining == ImddPhy::MMSE && m_branches.size() > 1 &&
        GetEmission().drive->ofdm)
    {
        const std::vector<Arrival> arrivals{
            {this, GetEmission().GetMapper().GetOrdinaryDrive().get()}};
        return StreamDetector(lamps, arrivals, interferers).Detect({{0, 0}}).front();
    }
    std::vector<double> shotA2PerHz;
    std::vector<Compression> compressions;
    for (size_t d = 0; d < m_branches.size(); ++d)
    {
        double currentA = lamps[d];
        for (const Interferer& other : interferers)
        {
            currentA += other.share * other.link->GetAddedCurrentA(d);
        }
        shotA2PerHz.push_back(GetShotNoiseA2PerHz(d, currentA));
        compressions.push_back(GetCompression(d, currentA));
    }
    const std::vector<double> weights = GetCombiningWeights(shotA2PerHz, compressions, interferers);

    const ReceiverBand& band = *m_frontEnds->band;
    ImddSignal signal = Compress(weights, compressions);
    signal.noiseA2PerHz.resize(signal.response.size());
    for (size_t k = 0; k < signal.response.size(); ++k)
    {
        double& noise = signal.noiseA2PerHz[k];
        noise = signal.drive->distortionW2PerHz[k] * std::norm(signal.response[k]);
        for (size_t d = 0; d < weights.size(); ++d)
        {
            noise += weights[d] * weights[d] * std::norm(band.response[k]) *
                     (shotA2PerHz[d] + band.thermalA2PerHz[d][k]);
        }
        noise = std::max(noise, LEAST_NOISE);
    }
    AddInterference(interferers, weights, signal);
    auto spectrum = MakeSpectrum(std::move(signal));
    if (interferers.empty())
    {
        m_lamps = lamps;
        m_withoutInterference = spectrum;
    }
    return spectrum;
}

std::shared_ptr<const SinrSpectrum>
LinkBudget::MakeSpectrum(ImddSignal signal) const
{
    return std::make_shared<const SinrSpectrum>(m_frontEnds->emission,
                                                std::move(signal),
                                                PeekPointer(m_frontEnds->band->receiver));
}

} // namespace ns3::imdd
