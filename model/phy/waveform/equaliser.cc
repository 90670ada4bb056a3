// SPDX-License-Identifier: GPL-2.0-only

#include "equaliser.h"

#include "../../engine/numerics/fft.h"
#include "decision-errors.h"
#include "modulation.h"

#include "ns3/optical-vec3.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace ns3::imdd
{

namespace
{

/** Sampling instants that are tried in a symbol, so the best is missed by at most 1 / 128 of it. */
constexpr size_t SAMPLING_PHASES = 64;

/** Offsets between the symbol clocks of the wanted signal and an interferer that are tried. */
constexpr size_t CLOCK_OFFSETS = 8;

/** The clocks keep their offset for a packet of about this length. */
constexpr double PACKET_BITS = 8 * 1500;

/** If Gaussian interference causes fewer bit errors than this, its levels cannot matter. */
constexpr double NEGLIGIBLE_ERROR_RATE = 1e-15;

/** Symbols over which a wrong decision is followed. Each one more triples the chain's states. */
constexpr size_t FEEDBACK_MEMORY = 5;

/** Steps of the chain towards its steady state. Fewer are faster, but cut long bursts short. */
constexpr size_t FEEDBACK_STEPS = 20 * FEEDBACK_MEMORY;

/** Below this linear SINR decisions are guesses already, and the unbiased taps would diverge. */
constexpr double MIN_FEEDBACK_SINR = 1e-3;

/** A pulse with less than this share of the sample's power is dark: -300 dB, as in ToDb(). */
constexpr double DARK_PULSE_SHARE = 1e-30;

/**
 * \param spectrum the root of a pulse train's density behind the receiver's filter
 * \return one pulse of the train's rms, at so many instants in each symbol
 */
std::vector<double>
ToPulse(std::vector<std::complex<double>> spectrum, double stepHz, size_t symbols, size_t phases)
{
    spectrum.resize(std::min(spectrum.size(), phases * symbols / 2));
    for (auto& value : spectrum)
    {
        value *= std::sqrt(stepHz / (2 * symbols));
    }
    return optical::ToSamples(std::move(spectrum), phases * symbols);
}

/** \return an interferer's pulse behind a filter that is given at steps of filterStepHz */
std::vector<double>
FilterPulse(const PulseInterferer& other,
            const std::vector<std::complex<double>>& filter,
            double filterStepHz)
{
    std::vector<std::complex<double>> spectrum(other.amplitude.size());
    for (size_t k = 0; k < spectrum.size(); ++k)
    {
        const double at = k * other.stepHz / filterStepHz;
        const auto below = static_cast<size_t>(at);
        if (below + 1 < filter.size())
        {
            spectrum[k] = other.amplitude[k] *
                          (filter[below] + (at - below) * (filter[below + 1] - filter[below]));
        }
    }
    const auto symbols = static_cast<size_t>(std::lround(1 / (other.symbolS * other.stepHz)));
    return ToPulse(std::move(spectrum), other.stepHz, std::max<size_t>(symbols, 1), CLOCK_OFFSETS);
}

double
Mean(const std::vector<double>& values)
{
    return std::accumulate(values.begin(), values.end(), 0.0) / values.size();
}

} // namespace

Equaliser::Equaliser(EqualiserKind kind, const ImddSignal& signal, double power)
    : m_kind(kind),
      m_signal(signal),
      m_power(power),
      m_symbols(signal.response.size() / 2)
{
    if (kind != NONE)
    {
        Fold();
        return;
    }
    m_unequalised = Sample(GetFilter());
    const auto& [cursor, isi, noise] = m_unequalised;
    m_sinr = cursor > 0 ? 1 / std::inner_product(isi.begin(), isi.end(), isi.begin(), noise) : 0;
}

// The equalisers are a matched filter P* / N and then 1 / (1 + F), with F the folded SINR. Decision
// feedback also multiplies by the monic minimum-phase factor of 1 + F, and cancels what that adds.
Equaliser::Filter
Equaliser::GetFilter() const
{
    Filter logFactor(m_symbols / 2 + 1);
    if (m_kind == DECISION_FEEDBACK)
    {
        const auto cepstrum = GetCepstrum();
        std::vector<double> causal(m_symbols);
        for (size_t n = 1; n < cepstrum.size(); ++n)
        {
            causal[n] = cepstrum[n].real() / (2 * n == m_symbols ? 2 : 1);
        }
        logFactor = optical::ToSpectrum(causal);
    }
    Filter filter(m_signal.response.size());
    for (size_t k = 0; k < filter.size(); ++k)
    {
        if (m_kind == NONE)
        {
            const double angle = optical::PI * k / m_symbols;
            filter[k] = k == 0 ? 1 : std::sin(angle) / angle;
            continue;
        }
        const size_t n = k % m_symbols;
        filter[k] =
            std::conj(m_signal.drive->amplitude[k] * m_signal.response[k]) /
            (m_signal.noiseA2PerHz[k] * (1 + m_folded[n])) *
            std::exp(2 * n <= m_symbols ? logFactor[n] : std::conj(logFactor[m_symbols - n]));
    }
    return filter;
}

double
Equaliser::GetVariance(const Filter& filter, const std::vector<double>& densityA2PerHz) const
{
    double sum = 0;
    for (size_t k = 0; k < filter.size(); ++k)
    {
        sum += (k == 0 ? 0.5 : 1) * std::norm(filter[k]) * densityA2PerHz[k];
    }
    return sum * m_signal.drive->stepHz;
}

Equaliser::Decision
Equaliser::Sample(const Filter& filter) const
{
    Filter spectrum(filter.size());
    for (size_t k = 0; k < spectrum.size(); ++k)
    {
        spectrum[k] =
            std::sqrt(m_power) * filter[k] * m_signal.drive->amplitude[k] * m_signal.response[k];
    }
    // An equaliser puts the wanted symbol at the instant 0, so there is none to search for.
    const size_t phases = m_kind == NONE ? SAMPLING_PHASES : CLOCK_OFFSETS;
    const std::vector<double> pulse = ToPulse(spectrum, m_signal.drive->stepHz, m_symbols, phases);
    const double noise = GetVariance(filter, m_signal.noiseA2PerHz);

    std::vector<double> energies(phases, noise);
    for (size_t n = 0; n < pulse.size(); ++n)
    {
        energies[n % phases] += pulse[n] * pulse[n];
    }
    const auto share = [&](size_t n) { return pulse[n] * pulse[n] / energies[n % phases]; };
    size_t best = 0;
    for (size_t n = 1; n < pulse.size() && m_kind == NONE; ++n)
    {
        best = share(n) > share(best) ? n : best;
    }
    if (!(share(best) >= DARK_PULSE_SHARE))
    {
        return {};
    }
    Decision decision{std::abs(pulse[best]), {}, noise / (pulse[best] * pulse[best])};
    // The pulse is periodic: its first half holds the earlier symbols, which feedback cancels.
    const size_t first = m_kind == DECISION_FEEDBACK ? pulse.size() / 2 : best % phases;
    for (size_t n = first; n < pulse.size(); n += phases)
    {
        if (n != best)
        {
            decision.isi.push_back(std::abs(pulse[n]) / decision.cursor);
        }
    }
    return decision;
}

void
Equaliser::Fold()
{
    m_folded.assign(m_symbols, 0);
    m_folded[0] = m_power * m_signal.sinr[0];
    for (size_t k = 1; k < m_signal.sinr.size(); ++k)
    {
        m_folded[k % m_symbols] += m_power * m_signal.sinr[k];
        m_folded[(2 * m_symbols - k) % m_symbols] += m_power * m_signal.sinr[k];
    }
    // Salz (1973): the mean square error is the arithmetic or the geometric mean of 1 / (1 + SINR).
    double mean = 0;
    double complement = 0;
    for (const double sinr : m_folded)
    {
        mean += (m_kind == LINEAR ? 1 / (1 + sinr) : std::log1p(sinr)) / m_symbols;
        complement += sinr / (1 + sinr) / m_symbols;
    }
    m_sinr = m_kind == LINEAR ? complement / mean : std::expm1(mean);
}

double
Equaliser::GetSinr() const
{
    return m_sinr;
}

double
Equaliser::GetGaussianErrorRate(unsigned bits) const
{
    return PamBitErrorRate(bits, std::sqrt(m_sinr / MeanSquareLevel(1U << bits)));
}

std::vector<double>
Equaliser::GetFirstErrorRates(unsigned bits) const
{
    const double gaussian = GetGaussianErrorRate(bits);
    const bool interfered = m_signal.pulseInterferers && gaussian > NEGLIGIBLE_ERROR_RATE;
    if (m_kind != NONE && !interfered)
    {
        return {gaussian};
    }
    const Filter filter = GetFilter();
    const Decision decision = m_kind == NONE ? m_unequalised : Sample(filter);
    if (decision.cursor == 0)
    {
        return {gaussian};
    }
    std::vector<DecisionTap> own;
    for (const double rms : decision.isi)
    {
        own.push_back({rms, 1U << bits});
    }
    std::vector<std::vector<DecisionTap>> taps(interfered ? CLOCK_OFFSETS : 1, own);
    double noise = decision.noise;
    if (interfered)
    {
        // With an odd stride of its own, each interferer takes every offset once, in another order.
        size_t stride = 1;
        for (const PulseInterferer& other : *m_signal.pulseInterferers)
        {
            noise -=
                GetVariance(filter, other.densityA2PerHz) / (decision.cursor * decision.cursor);
            const std::vector<double> pulse = FilterPulse(other, filter, m_signal.drive->stepHz);
            for (size_t n = 0; n < pulse.size(); ++n)
            {
                taps[(n * stride + stride / 2) % CLOCK_OFFSETS].push_back(
                    {std::abs(pulse[n]) / decision.cursor, other.levels});
            }
            stride += 2;
        }
        noise = std::max(noise, decision.noise * std::numeric_limits<double>::epsilon());
    }
    std::vector<double> rates;
    for (auto& ofOneOffset : taps)
    {
        rates.push_back(DecisionErrorRate(bits, std::move(ofOneOffset), noise));
    }
    return rates;
}

// The first error loses a packet, however many it causes. Whole packets meet one offset of the
// clocks, so it is their chances that are averaged, and not the bit error rates.
double
Equaliser::GetLossPerBit(unsigned bits) const
{
    std::vector<double> losses = GetFirstErrorRates(bits);
    const double least = -std::log1p(-*std::min_element(losses.begin(), losses.end()));
    for (double& loss : losses)
    {
        loss = std::expm1(PACKET_BITS * (least + std::log1p(-loss)));
    }
    return least - std::log1p(Mean(losses)) / PACKET_BITS;
}

std::vector<std::complex<double>>
Equaliser::GetCepstrum() const
{
    std::vector<double> logarithm;
    for (const double sinr : m_folded)
    {
        logarithm.push_back(std::log1p(sinr) / m_folded.size());
    }
    return optical::ToSpectrum(logarithm);
}

// The feedback filter is the monic minimum-phase factor of 1 + SINR(f), found from its cepstrum.
std::vector<double>
Equaliser::GetFeedbackTaps() const
{
    const auto cepstrum = GetCepstrum();
    std::vector<double> taps(FEEDBACK_MEMORY + 1);
    taps[0] = 1;
    for (size_t n = 1; n < taps.size(); ++n)
    {
        for (size_t k = 1; k <= n; ++k)
        {
            taps[n] += k * cepstrum[k].real() * taps[n - k] / n;
        }
    }
    taps.erase(taps.begin());
    for (double& tap : taps)
    {
        tap *= (1 + m_sinr) / m_sinr; // without the bias
    }
    return taps;
}

// A Markov chain whose state is the last decisions' errors, each of -1, 0 or 1 level.
double
Equaliser::GetBitErrorRate(unsigned bits) const
{
    const double first = Mean(GetFirstErrorRates(bits));
    if (m_kind != DECISION_FEEDBACK || m_sinr < MIN_FEEDBACK_SINR)
    {
        return first;
    }
    const std::vector<double> taps = GetFeedbackTaps();
    const double margin = std::sqrt(m_sinr / MeanSquareLevel(1U << bits));
    const double hasNeighbour = 1 - 1.0 / (1U << bits);
    const auto states = static_cast<size_t>(std::lround(std::pow(3, FEEDBACK_MEMORY)));
    std::vector<double> up(states);
    std::vector<double> down(states);
    for (size_t state = 0; state < states; ++state)
    {
        double offset = 0;
        for (size_t age = 0, digits = state; age < taps.size(); ++age, digits /= 3)
        {
            offset += digits % 3 == 0 ? 0 : (digits % 3 == 1 ? -2 : 2) * taps[age];
        }
        up[state] = hasNeighbour * Q((1 - offset) * margin);
        down[state] = hasNeighbour * Q((1 + offset) * margin);
    }
    std::vector<double> odds(states);
    odds[0] = 1;
    double wrong = 0;
    for (size_t step = 0; step < FEEDBACK_STEPS; ++step)
    {
        std::vector<double> next(states);
        wrong = 0;
        for (size_t state = 0; state < states; ++state)
        {
            const size_t shifted = 3 * state % states;
            next[shifted] += odds[state] * (1 - up[state] - down[state]);
            next[shifted + 1] += odds[state] * up[state];
            next[shifted + 2] += odds[state] * down[state];
            wrong += odds[state] * (up[state] + down[state]);
        }
        odds = std::move(next);
    }
    // The chain assumes Gaussian noise. An error's burst is taken to be as long among levels.
    const double gaussian = GetGaussianErrorRate(bits);
    return gaussian > 0 ? std::max(first, std::min(0.5, wrong / bits * first / gaussian)) : first;
}

} // namespace ns3::imdd
