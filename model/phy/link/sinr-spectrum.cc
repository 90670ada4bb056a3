// SPDX-License-Identifier: GPL-2.0-only

#include "sinr-spectrum.h"

#include "../waveform/modulation.h"
#include "../waveform/ofdm-format.h"

#include <cmath>

namespace ns3::imdd
{

namespace
{

/** Bounds the cache where modes or margins keep changing. It affects speed, and no result. */
constexpr size_t MAX_CACHED_RESULTS = 16;

/**
 * Bounds this low leave the fate of about 1% of packets open, or of headers and ACKs in the base
 * mode. They affect speed, and no result.
 */
constexpr double HARMLESS_LOSS_PER_BIT = 1e-6;
constexpr double HARMLESS_BASE_LOSS_PER_BIT = 3e-5;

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

template <typename Factor>
void
RaiseNoise(ImddSignal& signal, Factor factorAt)
{
    for (size_t k = 0; k < signal.sinr.size(); ++k)
    {
        signal.noiseA2PerHz[k] *= factorAt(k);
        signal.sinr[k] /= factorAt(k);
    }
}

/** \return a mode's figure, which is computed only if it is not yet among the answers */
template <typename Compute>
double
Recall(std::vector<std::pair<ImddMode, double>>& answers, const ImddMode& mode, Compute compute)
{
    for (const auto& [known, value] : answers)
    {
        if (known.index == mode.index && known.bits == mode.bits)
        {
            return value;
        }
    }
    return Remember(answers, {mode, compute()}).second;
}

} // namespace

void
SetLoss(ImddLinkQuality& quality, double lossPerBit)
{
    quality.packetErrorRate = -std::expm1(-REFERENCE_BITS * lossPerBit);
    quality.dataRateBps =
        quality.packetErrorRate < OUTAGE_ERROR_RATE ? quality.mode.dataRateBps : 0;
}

SinrSpectrum::SinrSpectrum(std::shared_ptr<const Emission> emission,
                           ImddSignal signal,
                           const ImddReceiver* receiver)
    : m_emission(std::move(emission)),
      m_reported(std::move(signal))
{
    const ImddWaveform& waveform = *m_emission->waveform;
    if (m_reported.sinr.empty())
    {
        m_reported.sinr = waveform.GetSinr(m_reported);
    }
    const bool trains = receiver && receiver->GetChannelEstimation() != ImddReceiver::PERFECT;
    if (!receiver || (!trains && receiver->GetImplementationLossDb() == 0))
    {
        return;
    }
    ImddSignal degraded = m_reported;
    const double loss = FromDb(receiver->GetImplementationLossDb());
    RaiseNoise(degraded, [&](size_t) { return loss; });
    if (trains)
    {
        const auto losses = waveform.GetEstimationLoss(degraded, m_emission->trainingSymbols);
        RaiseNoise(degraded, [&](size_t k) { return losses.at(k); });
    }
    m_degraded = std::move(degraded);
}

const Emission&
SinrSpectrum::GetEmission() const
{
    return *m_emission;
}

const ImddSignal&
SinrSpectrum::GetSignal() const
{
    return m_degraded ? *m_degraded : m_reported;
}

const ImddSignal&
SinrSpectrum::GetReportedSignal() const
{
    return m_reported;
}

double
SinrSpectrum::GetSinrDb() const
{
    if (!m_sinrDb)
    {
        m_sinrDb = ToDb(m_emission->waveform->GetEffectiveSinr(m_reported));
    }
    return *m_sinrDb;
}

double
SinrSpectrum::GetLossPerBit(const ImddMode& mode) const
{
    return Recall(m_losses, mode, [&] {
        return m_emission->waveform->GetLossPerBit(GetSignal(), mode);
    });
}

double
SinrSpectrum::BoundLossPerBit(const ImddMode& mode) const
{
    return Recall(m_lossBounds, mode, [&] {
        if (!IsBundledOfdm(*m_emission->waveform))
        {
            return GetLossPerBit(mode);
        }
        const double harmless =
            mode.index == 0 ? HARMLESS_BASE_LOSS_PER_BIT : HARMLESS_LOSS_PER_BIT;
        const double bound = imdd::BoundLossPerBit(GetSignal(), mode, harmless);
        // A higher one is the loss itself.
        return bound > harmless ? Remember(m_losses, {mode, bound}).second : bound;
    });
}

double
SinrSpectrum::GetBitErrorRate(const ImddMode& mode) const
{
    return Recall(m_bitErrorRates, mode, [&] {
        return m_emission->waveform->GetBitErrorRate(GetSignal(), mode);
    });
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
    std::optional<ImddSignal> worse;
    if (marginDb != 0)
    {
        const double margin = FromDb(marginDb);
        RaiseNoise(worse.emplace(GetSignal()), [&](size_t) { return margin; });
    }
    const ImddMode mode =
        m_emission->waveform->ChooseMode(worse ? *worse : GetSignal(), maxLossPerBit);
    return Remember(m_choices, {maxLossPerBit, marginDb, mode}).mode;
}

} // namespace ns3::imdd
