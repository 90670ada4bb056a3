// SPDX-License-Identifier: GPL-2.0-only

#include "equaliser.h"

#include "../../engine/numerics/fft.h"
#include "modulation.h"

#include "ns3/optical-vec3.h"

#include <algorithm>
#include <numeric>

namespace ns3::imdd
{

namespace
{

/** Sampling instants that are tried in a symbol, so the best is missed by at most 1 / 128 of it. */
constexpr size_t SAMPLING_PHASES = 64;

/** Patterns of neighbours that are tried: 10 neighbours for OOK, 5 for 4-PAM. More cost time. */
constexpr size_t MAX_ISI_PATTERNS = 1024;

/** Symbols over which a wrong decision is followed. Each one more triples the chain's states. */
constexpr size_t FEEDBACK_MEMORY = 5;

/** Steps of the chain towards its steady state. Fewer are faster, but cut long bursts short. */
constexpr size_t FEEDBACK_STEPS = 20 * FEEDBACK_MEMORY;

/** Below this linear SINR decisions are guesses already, and the unbiased taps would diverge. */
constexpr double MIN_FEEDBACK_SINR = 1e-3;

/** A pulse with less than this share of the sample's power is dark: -300 dB, as in ToDb(). */
constexpr double DARK_PULSE_SHARE = 1e-30;

/** \return the mean square of levels at -1, 1, -3, 3 and so on */
double
MeanSquareLevel(unsigned bits)
{
    return ((1U << (2 * bits)) - 1) / 3.0;
}

} // namespace

Equaliser::Equaliser(Kind kind, const ImddSignal& signal, double power)
    : m_kind(kind)
{
    if (kind == NONE)
    {
        Sample(signal, power);
    }
    else
    {
        Fold(signal, power);
    }
}

void
Equaliser::Sample(const ImddSignal& signal, double power)
{
    const size_t symbols = signal.response.size() / 2;
    const double stepHz = signal.drive->stepHz;
    const double scale = stepHz * std::sqrt(power / (2 * stepHz * symbols));
    std::vector<std::complex<double>> spectrum(signal.response.size());
    double noiseA2 = 0;
    for (size_t k = 0; k < spectrum.size(); ++k)
    {
        const double angle = optical::PI * k / symbols;
        const double dump = k == 0 ? 1 : std::sin(angle) / angle;
        spectrum[k] = scale * dump * signal.drive->amplitude[k] * signal.response[k];
        noiseA2 += (k == 0 ? 0.5 : 1) * dump * dump * signal.noiseA2PerHz[k] * stepHz;
    }
    const std::vector<double> pulse = optical::ToSamples(spectrum, SAMPLING_PHASES * symbols);

    std::vector<double> energies(SAMPLING_PHASES, noiseA2);
    for (size_t n = 0; n < pulse.size(); ++n)
    {
        energies[n % SAMPLING_PHASES] += pulse[n] * pulse[n];
    }
    const auto share = [&](size_t n) {
        return pulse[n] * pulse[n] / energies[n % SAMPLING_PHASES];
    };
    size_t cursor = 0;
    for (size_t n = 1; n < pulse.size(); ++n)
    {
        cursor = share(n) > share(cursor) ? n : cursor;
    }
    if (share(cursor) < DARK_PULSE_SHARE)
    {
        return;
    }
    for (size_t n = cursor % SAMPLING_PHASES; n < pulse.size(); n += SAMPLING_PHASES)
    {
        if (n != cursor)
        {
            m_isi.push_back(std::abs(pulse[n] / pulse[cursor]));
        }
    }
    std::sort(m_isi.rbegin(), m_isi.rend());
    m_noise = noiseA2 / (pulse[cursor] * pulse[cursor]);
    m_sinr = 1 / std::inner_product(m_isi.begin(), m_isi.end(), m_isi.begin(), m_noise);
}

void
Equaliser::Fold(const ImddSignal& signal, double power)
{
    const size_t symbols = signal.sinr.size() / 2;
    m_folded.assign(symbols, 0);
    m_folded[0] = power * signal.sinr[0];
    for (size_t k = 1; k < signal.sinr.size(); ++k)
    {
        m_folded[k % symbols] += power * signal.sinr[k];
        m_folded[(2 * symbols - k) % symbols] += power * signal.sinr[k];
    }
    // Salz (1973): the mean square error is the arithmetic or the geometric mean of 1 / (1 + SINR).
    double mean = 0;
    double complement = 0;
    for (const double sinr : m_folded)
    {
        mean += (m_kind == LINEAR ? 1 / (1 + sinr) : std::log1p(sinr)) / symbols;
        complement += sinr / (1 + sinr) / symbols;
    }
    m_sinr = m_kind == LINEAR ? complement / mean : std::expm1(mean);
}

double
Equaliser::GetSinr() const
{
    return m_sinr;
}

double
Equaliser::GetFirstErrorRate(unsigned bits) const
{
    if (m_isi.empty())
    {
        return PamBitErrorRate(bits, std::sqrt(m_sinr / MeanSquareLevel(bits)));
    }
    // Every pattern of the strongest neighbours is tried; the others count as Gaussian noise.
    const int levels = 1 << bits;
    std::vector<double> offsets{0};
    auto tap = m_isi.begin();
    for (; tap != m_isi.end() && offsets.size() * levels <= MAX_ISI_PATTERNS; ++tap)
    {
        std::vector<double> wider;
        for (const double offset : offsets)
        {
            for (int level = 1 - levels; level < levels; level += 2)
            {
                wider.push_back(offset + level * *tap);
            }
        }
        offsets = std::move(wider);
    }
    const double variance = std::inner_product(tap, m_isi.end(), tap, m_noise);
    const double margin = 1 / std::sqrt(variance * MeanSquareLevel(bits));
    double sum = 0;
    for (const double offset : offsets)
    {
        sum += PamBitErrorRate(bits, margin, offset);
    }
    return sum / offsets.size();
}

// The feedback filter is the monic minimum-phase factor of 1 + SINR(f), found from its cepstrum.
std::vector<double>
Equaliser::GetFeedbackTaps() const
{
    std::vector<double> logarithm;
    for (const double sinr : m_folded)
    {
        logarithm.push_back(std::log1p(sinr) / m_folded.size());
    }
    const auto cepstrum = optical::ToSpectrum(logarithm);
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
    const double first = GetFirstErrorRate(bits);
    if (m_kind != DECISION_FEEDBACK || m_sinr < MIN_FEEDBACK_SINR)
    {
        return first;
    }
    const std::vector<double> taps = GetFeedbackTaps();
    const double margin = std::sqrt(m_sinr / MeanSquareLevel(bits));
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
    return std::max(first, std::min(0.5, wrong / bits));
}

} // namespace ns3::imdd
