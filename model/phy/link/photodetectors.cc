// SPDX-License-Identifier: GPL-2.0-only

#include "photodetectors.h"

#include "../../scene/room/photometry.h"

#include <algorithm>

namespace ns3::imdd
{

Photodetectors::Photodetectors(Ptr<OpticalLinkTable> table,
                               std::vector<size_t> detectors,
                               Ptr<const ImddReceiver> receiver,
                               ImddPhy::Combining combining)
    : m_table(table),
      m_detectors(std::move(detectors)),
      m_receiver(receiver),
      m_combining(combining)
{
}

double
Photodetectors::GetResponsivity(size_t emitter, size_t detector)
{
    const size_t index = emitter * m_detectors.size() + detector;
    m_responsivities.resize(std::max(m_responsivities.size(), index + 1), -1);
    if (m_responsivities[index] < 0)
    {
        m_responsivities[index] =
            optical::MeanResponsivity(m_table->GetEmitter(emitter),
                                      m_table->GetDetector(m_detectors[detector]))
                .value_or(m_receiver->GetResponsivity());
    }
    return m_responsivities[index];
}

std::shared_ptr<const ReceiverBand>
Photodetectors::GetBand(const Emission& emission)
{
    const std::vector<double>& frequenciesHz = emission.frequencies.GetHz();
    auto& known = m_bands[{emission.drive->stepHz, frequenciesHz.size()}];
    if (known)
    {
        return known;
    }
    ReceiverBand band{m_receiver, m_combining, m_receiver->GetShotNoiseA2PerHz(1, 0), {}, {}, {}};
    for (const double hz : frequenciesHz)
    {
        band.response.push_back(m_receiver->GetResponse(hz));
    }
    for (const size_t detector : m_detectors)
    {
        const optical::Detector& optics = m_table->GetDetector(detector);
        band.ambientA.push_back(m_receiver->GetAmbientCurrentA(optics));
        auto& thermal = band.thermalA2PerHz.emplace_back();
        for (const double hz : frequenciesHz)
        {
            thermal.push_back(m_receiver->GetThermalNoiseA2PerHz(hz, optics.areaM2));
        }
    }
    known = std::make_shared<ReceiverBand>(std::move(band));
    return known;
}

std::shared_ptr<const FrontEndPair>
Photodetectors::Pair(const std::shared_ptr<const Emission>& emission)
{
    std::vector<double> responsivities;
    for (size_t detector = 0; detector < m_detectors.size(); ++detector)
    {
        for (const Emission::Source& source : emission->sources)
        {
            responsivities.push_back(GetResponsivity(source.emitter, detector));
        }
    }
    return std::make_shared<FrontEndPair>(emission, GetBand(*emission), std::move(responsivities));
}

std::shared_ptr<const LinkBudget>
Photodetectors::GetLink(const std::shared_ptr<const Emission>& emission)
{
    // The table's traces may call back into the PHY, so nothing is held while it is asked.
    std::vector<OpticalLink> paths = std::move(m_paths);
    uint64_t revision = 0; // each change of a path gives it one above all earlier ones
    for (const size_t detector : m_detectors)
    {
        for (const Emission::Source& source : emission->sources)
        {
            paths.push_back(m_table->GetLink(source.emitter, detector));
            revision = std::max(revision, paths.back().revision);
        }
    }
    m_peers.resize(std::max(m_peers.size(), emission->sender + 1));
    Peer& peer = m_peers[emission->sender];
    if (peer.emission != emission.get())
    {
        peer = {emission.get(), Pair(emission), nullptr, 0};
    }
    if (!peer.link || peer.revision != revision)
    {
        peer.link = std::make_shared<LinkBudget>(peer.frontEnds, paths);
        peer.revision = revision;
    }
    paths.clear();
    m_paths = std::move(paths);
    return peer.link;
}

Photocurrents
Photodetectors::GetLampCurrents(const std::vector<OpticalLamp>& lamps, unsigned wavelength)
{
    Photocurrents currents(m_detectors.size());
    for (const OpticalLamp& lamp : lamps)
    {
        for (size_t d = 0; d < currents.size() && lamp.wavelength == wavelength; ++d)
        {
            // The mean optical power follows from equation (2).
            const double gain = m_table->GetLink(lamp.emitter, m_detectors[d]).GetGain();
            currents[d] += lamp.opticalPowerW * gain * GetResponsivity(lamp.emitter, d);
        }
    }
    return currents;
}

} // namespace ns3::imdd
