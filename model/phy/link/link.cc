// SPDX-License-Identifier: GPL-2.0-only

#include "link.h"

#include <algorithm>

namespace ns3::imdd
{

Pairing::Pairing(std::shared_ptr<const Emission> from,
                 std::shared_ptr<const ReceiverBand> to,
                 std::vector<double> amperesPerWatt)
    : emission(std::move(from)),
      band(std::move(to)),
      responsivities(std::move(amperesPerWatt)),
      thermalA2(band->areasM2.size())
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
            thermalA2[d] += dataW2 * band->thermalA2PerHz[d][k];
        }
    }
    shotBandwidthHz *= emission->drive->bandwidthHz / allW2;
    for (double& thermal : thermalA2)
    {
        thermal *= emission->drive->bandwidthHz / allW2;
    }
}

Link::Link(std::shared_ptr<const Pairing> pairing, std::vector<OpticalLink> paths)
    : m_pairing(std::move(pairing)),
      m_paths(std::move(paths)),
      m_branches(m_pairing->thermalA2.size())
{
    const auto& sources = GetEmission().sources;
    double delayS = m_paths.empty() ? 0 : m_paths.front().los.delayS;
    for (size_t i = 0; i < m_paths.size(); ++i)
    {
        const double powerW = sources[i % sources.size()].powerW * m_paths[i].GetGain();
        m_opticalPowerW += powerW;
        m_branches[i / sources.size()].currentA += powerW * m_pairing->responsivities[i];
        delayS = std::min(delayS, m_paths[i].los.delayS);
    }
    m_delay = NanoSeconds(std::llround(delayS * 1e9));
}

const Emission&
Link::GetEmission() const
{
    return *m_pairing->emission;
}

const std::vector<OpticalLink>&
Link::GetPaths() const
{
    return m_paths;
}

double
Link::GetOpticalPowerW() const
{
    return m_opticalPowerW;
}

Link
Link::WithoutLineOfSight() const
{
    std::vector<OpticalLink> paths = m_paths;
    for (OpticalLink& path : paths)
    {
        path.los.gain = 0;
    }
    return {m_pairing, std::move(paths)};
}

Time
Link::GetDelay() const
{
    return m_delay;
}

const std::vector<Link::Branch>&
Link::GetBranches() const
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
        branch.response.resize(points);
        for (const Emission::Source& source : emission.sources) // equation (49)
        {
            const optical::Response room = m_paths[i].GetResponse(emission.frequencies);
            const double responsivity = m_pairing->responsivities[i++];
            for (size_t k = 0; k < points; ++k)
            {
                branch.response[k] += responsivity * source.response[k] * room[k];
            }
        }
        for (size_t k = 0; k < points; ++k)
        {
            branch.response[k] *= m_pairing->band->response[k];
            branch.dataA2 += emission.dataW2[k] * std::norm(branch.response[k]);
        }
    }
    return m_branches;
}

double
Link::GetShotNoiseA2PerHz(size_t detector, double otherCurrentA) const
{
    const ReceiverBand& band = *m_pairing->band;
    const double ownA = GetEmission().isLamp ? 0 : m_branches[detector].currentA;
    return band.receiver->GetShotNoiseA2PerHz(otherCurrentA + ownA, band.areasM2[detector]);
}

double
Link::GetBandNoiseA2(size_t detector, double shotA2PerHz) const
{
    return shotA2PerHz * m_pairing->shotBandwidthHz + m_pairing->thermalA2[detector];
}

double
Link::GetBandSnr(const Currents& lamps) const
{
    double best = 0;
    for (size_t d = 0; d < m_branches.size(); ++d)
    {
        const double noiseA2 = GetBandNoiseA2(d, GetShotNoiseA2PerHz(d, lamps[d]));
        best = std::max(best, GetBranches()[d].dataA2 / noiseA2);
    }
    return best;
}

double
Link::GetBandSnrBound(const Currents& lamps) const
{
    double best = 0;
    for (size_t d = 0; d < m_branches.size(); ++d)
    {
        const double currentA = m_branches[d].currentA;
        const double noiseA2 = GetBandNoiseA2(d, GetShotNoiseA2PerHz(d, lamps[d]));
        best = std::max(best, currentA * currentA * m_pairing->flatPower / noiseA2);
    }
    return best;
}

double
Link::GetToneSnr(const Currents& lamps, double depth, double durationS) const
{
    double best = 0;
    for (size_t d = 0; d < m_branches.size(); ++d)
    {
        const double peakA = depth * m_branches[d].currentA;
        const double noiseA2PerHz =
            GetShotNoiseA2PerHz(d, lamps[d]) + m_pairing->band->thermalA2PerHz[d].front();
        best = std::max(best, peakA * peakA / 2 * durationS / noiseA2PerHz);
    }
    return best;
}

std::vector<double>
Link::ChooseWeights(const std::vector<double>& shotA2PerHz,
                    const std::vector<Interferer>& interferers) const
{
    const ImddPhy::Combining combining = m_pairing->band->combining;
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
        const double dataA2 = GetBranches()[d].dataA2;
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
Link::Combine(const std::vector<double>& weights) const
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
Link::Disturb(const std::vector<double>& weights, double scale, ImddSignal& victim) const
{
    const ImddDrive& drive = *GetEmission().drive;
    const optical::Response response = Combine(weights);
    const double stride = victim.drive->stepHz / drive.stepHz;
    for (size_t k = 0; k < victim.noiseA2PerHz.size(); ++k)
    {
        const auto nearest = static_cast<size_t>(std::lround(k * stride));
        if (nearest < response.size())
        {
            victim.noiseA2PerHz[k] +=
                scale * drive.totalW2PerHz[nearest] * std::norm(response[nearest]);
        }
    }
}

std::shared_ptr<const Assessment>
Link::Assess(const Currents& lamps, const std::vector<Interferer>& interferers) const
{
    if (interferers.empty() && m_alone && m_lamps == lamps)
    {
        return m_alone;
    }
    std::vector<double> shotA2PerHz;
    for (size_t d = 0; d < m_branches.size(); ++d)
    {
        double currentA = lamps[d];
        for (const auto& [link, power, share] : interferers)
        {
            currentA += link->GetEmission().isLamp ? 0 : share * link->m_branches[d].currentA;
        }
        shotA2PerHz.push_back(GetShotNoiseA2PerHz(d, currentA));
    }
    const std::vector<double> weights = ChooseWeights(shotA2PerHz, interferers);

    const ReceiverBand& band = *m_pairing->band;
    ImddSignal signal{GetEmission().drive, Combine(weights), {}, {}};
    signal.noiseA2PerHz.resize(signal.response.size());
    for (size_t k = 0; k < signal.response.size(); ++k)
    {
        double& noise = signal.noiseA2PerHz[k];
        noise = signal.drive->distortionW2PerHz[k] * std::norm(signal.response[k]);
        for (size_t d = 0; d < weights.size(); ++d)
        {
            noise += weights[d] * weights[d] *
                     (shotA2PerHz[d] * std::norm(band.response[k]) + band.thermalA2PerHz[d][k]);
        }
    }
    for (const auto& [link, power, share] : interferers)
    {
        link->Disturb(weights, power * share, signal);
    }
    auto assessment = std::make_shared<const Assessment>(m_pairing->emission, std::move(signal));
    if (interferers.empty())
    {
        m_lamps = lamps;
        m_alone = assessment;
    }
    return assessment;
}

} // namespace ns3::imdd
