// SPDX-License-Identifier: GPL-2.0-only

#include "sinr-spectrum.h"

#include "../waveform/modulation.h"

#include <cmath>

namespace ns3::imdd
{

namespace
{

/** Bounds the cache where modes or margins keep changing. It affects speed, and no result. */
constexpr size_t MAX_CACHED_RESULTS = 16;

/** A link that loses this share of its packets is reported as carrying nothing. */
constexpr double OUTAGE_ERROR_RATE = 0.9;

template <typename Answer>
const Answer&
Remember(std::vector<Answer>& answers, Answer answer)
{
    if (answers.size() == MAX_CACHED_RESULTS)
    {
        answers.clear();
    }
    return answers.emplace_back(std::move(answer));
}

} // namespace

void
SetLoss(ImddLinkQuality& quality, double lossPerBit)
{
    quality.packetErrorRate = -std::expm1(-REFERENCE_BITS * lossPerBit);
    quality.dataRateBps =
        quality.packetErrorRate < OUTAGE_ERROR_RATE ? quality.mode.dataRateBps : 0;
}

SinrSpectrum::SinrSpectrum(std::shared_ptr<const Emission> emission, ImddSignal signal)
    : m_emission(std::move(emission)),
      m_signal(std::move(signal))
{
    m_signal.sinr = m_emission->waveform->GetSinr(m_signal);
}

const Emission&
SinrSpectrum::GetEmission() const
{
    return *m_emission;
}

const ImddSignal&
SinrSpectrum::GetSignal() const
{
    return m_signal;
}

double
SinrSpectrum::GetSinrDb() const
{
    if (!m_sinrDb)
    {
        m_sinrDb = ToDb(m_emission->waveform->GetEffectiveSinr(m_signal));
    }
    return *m_sinrDb;
}

double
SinrSpectrum::GetLossPerBit(const ImddMode& mode) const
{
    for (const auto& [known, loss] : m_losses)
    {
        if (known.index == mode.index && known.bits == mode.bits)
        {
            return loss;
        }
    }
    return Remember(m_losses, {mode, m_emission->waveform->GetLossPerBit(m_signal, mode)}).second;
}

ImddMode
SinrSpectrum::ChooseMode(double maxLossPerBit, double marginDb) const
{
    for (const Choice& choice : m_choices)
    {
        if (choice.maxLossPerBit == maxLossPerBit && choice.marginDb == marginDb)
        {
            return choice.mode;
        }
    }
    ImddSignal worse = m_signal;
    const double margin = FromDb(marginDb);
    for (size_t k = 0; k < worse.sinr.size(); ++k)
    {
        worse.noiseA2PerHz[k] *= margin;
        worse.sinr[k] /= margin;
    }
    const ImddMode mode = m_emission->waveform->ChooseMode(worse, maxLossPerBit);
    return Remember(m_choices, {maxLossPerBit, marginDb, mode}).mode;
}

} // namespace ns3::imdd
