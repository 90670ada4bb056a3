// SPDX-License-Identifier: GPL-2.0-only

// The part of LinkBudget that keeps emitters and detectors apart, for frames with streams.

#include "../streams/stream-drive.h"
#include "../waveform/echoes.h"
#include "link-budget.h"

#include <algorithm>

namespace ns3::imdd
{

const optical::Response&
LinkBudget::GetPortGains(size_t ports) const
{
    optical::Response& gains = m_ports[ports > 1 ? 1 : 0].gains;
    if (!gains.empty())
    {
        return gains;
    }
    const Emission& emission = GetEmission();
    const size_t points = emission.dataW2.size();
    gains.resize(points * m_branches.size() * ports);
    for (size_t i = 0; i < m_branches.size() * ports; ++i)
    {
        optical::Response response =
            ports > 1 ? m_paths[i].GetResponse(emission.frequencies) : GetBranches()[i].response;
        for (size_t k = 0; k < points; ++k)
        {
            if (ports > 1)
            {
                response[k] *= m_frontEnds->responsivities[i] *
                               emission.sources[i % ports].response[k] *
                               m_frontEnds->band->response[k];
            }
            gains[k * m_branches.size() * ports + i] = response[k];
        }
    }
    return gains;
}

// A detector sets its window by the preamble, which all emitters send alike.
const LinkBudget::Demodulated&
LinkBudget::GetDemodulated(size_t ports) const
{
    Demodulated& result = m_ports[ports > 1 ? 1 : 0].demodulated;
    if (!result.gains.empty())
    {
        return result;
    }
    const ImddDrive& drive = *GetEmission().drive;
    const OfdmFormat& format = *drive.ofdm;
    const optical::Response& whole = GetPortGains(ports);
    const size_t size = m_branches.size() * ports;
    result.gains.resize(format.counts.size() * size);
    result.echoes.resize(result.gains.size());
    const auto split = [&](const optical::Response& response, std::optional<size_t> start) {
        return SplitEchoes(response,
                           format.counts.size(),
                           drive.stepHz,
                           format.prefixS,
                           format.usefulS,
                           start);
    };
    optical::Response response(drive.amplitude.size());
    for (size_t d = 0; d < m_branches.size(); ++d)
    {
        const EchoSplit sum = split(GetBranches()[d].response, std::nullopt);
        for (size_t i = d * ports; i < (d + 1) * ports; ++i)
        {
            for (size_t k = 0; k < response.size(); ++k)
            {
                response[k] = whole[k * size + i];
            }
            const EchoSplit part = ports > 1 ? split(response, sum.start) : sum;
            for (size_t k = 0; k < format.counts.size(); ++k)
            {
                result.gains[k * size + i] = part.useful[k];
                result.echoes[k * size + i] = std::max(0.0, part.interfering[k]);
            }
        }
    }
    return result;
}

// Its detectors get no light, so that their noise is the thermal noise of 1 alone.
std::shared_ptr<const LinkBudget>
LinkBudget::WithGains(size_t detectors, const optical::Response& gains) const
{
    const ImddDrive& drive = *GetEmission().drive;
    const size_t points = drive.amplitude.size();
    const size_t emitters = GetEmission().sources.size();
    const ReceiverBand band{m_frontEnds->band->receiver,
                            ImddPhy::MMSE,
                            0,
                            std::vector<double>(detectors),
                            optical::Response(points, 1),
                            {detectors, std::vector<double>(points, 1)}};
    auto link = std::make_shared<LinkBudget>(
        std::make_shared<FrontEndPair>(m_frontEnds->emission,
                                       std::make_shared<ReceiverBand>(band),
                                       std::vector<double>()),
        std::vector<OpticalLink>());
    for (Branch& branch : link->m_branches)
    {
        branch.response.resize(points);
    }
    for (const bool apart : {false, true})
    {
        const size_t ports = apart ? emitters : 1;
        Demodulated& result = link->m_ports[apart ? 1 : 0].demodulated;
        result.gains.resize(drive.ofdm->counts.size() * detectors * ports);
        result.echoes.resize(result.gains.size());
        const Complex* gain = gains.data();
        for (size_t k = drive.ofdm->first; k < drive.ofdm->counts.size(); ++k)
        {
            const Complex scale = drive.amplitude[k] == 0.0 ? 0 : 1.0 / drive.amplitude[k];
            for (size_t d = 0; d < detectors; ++d)
            {
                for (size_t e = 0; e < emitters; ++e)
                {
                    result.gains[(k * detectors + d) * ports + (apart ? e : 0)] += scale * *gain++;
                }
            }
        }
    }
    return link;
}

double
LinkBudget::GetNoiseA2PerHz(size_t detector, size_t k, double shotA2PerHz) const
{
    const ReceiverBand& band = *m_frontEnds->band;
    return std::max(LEAST_NOISE,
                    std::norm(band.response[k]) * (shotA2PerHz + band.thermalA2PerHz[detector][k]));
}

LinkBudget::Overload
LinkBudget::GetOverload(size_t detector, double otherCurrentA) const
{
    const auto [gain, drive] = GetCompression(detector, otherCurrentA);
    Overload overload{gain, {}};
    const double swingA = drive ? gain * GetSwingA(detector) : 0;
    for (size_t k = 0; drive && k < drive->distortionW2PerHz.size(); ++k)
    {
        const double added =
            drive->distortionW2PerHz[k] - GetEmission().drive->distortionW2PerHz[k];
        overload.addedA2PerHz.push_back(std::max(0.0, added) *
                                        std::norm(swingA * m_frontEnds->band->response[k]));
    }
    return overload;
}

double
LinkBudget::GetStreamDensity(const StreamDrive& streams,
                             const std::vector<double>& weights,
                             size_t k) const
{
    const Complex* gains = &GetPortGains(streams.ports)[k * weights.size() * streams.ports];
    static thread_local std::vector<Complex> combined;
    combined.assign(streams.ports, 0);
    for (const double weight : weights)
    {
        for (Complex& sum : combined)
        {
            sum += weight * *gains++;
        }
    }
    Complex density = 0;
    streams.AddAll(k, combined.data(), 1, &density);
    return std::max(0.0, density.real());
}

} // namespace ns3::imdd
