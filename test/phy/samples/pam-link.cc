// SPDX-License-Identifier: GPL-2.0-only

#include "signal-path.h"

#include <algorithm>
#include <bitset>
#include <itpp/base/algebra/ls_solve.h>
#include <itpp/base/random.h>
#include <itpp/signal/filter.h>
#include <optional>

namespace samplelevel
{

namespace
{

using itpp::vec;

class PamLink
{
  public:
    /** \param noiseA2PerHz for which an unequalised receiver picks its instant */
    PamLink(const Link& link, int packets, double noiseA2PerHz)
        : m_bits(link.waveform.bits),
          m_top((1 << m_bits) - 1),
          m_training(link.training > 0 ? link.training : LONG_TRAINING),
          m_payload(link.training > 0 ? SHORT_PAYLOAD : packets * PACKET_BITS / m_bits),
          m_frames(packets * PACKET_BITS / m_bits / m_payload),
          m_sent(itpp::randi(MARGIN + m_frames * (m_training + m_payload) + MARGIN, 0, m_top)),
          // An unequalised receiver sums over a symbol; an equaliser has four taps for each.
          m_phases(link.waveform.kind == Waveform::UNEQUALISED ? 1 : 4),
          m_reach(m_phases == 1 ? 0 : REACH),
          m_backward(link.waveform.kind == Waveform::DECISION_FEEDBACK ? REACH : 0)
    {
        // The receiver passes twice the symbol rate.
        const vec lowPass = itpp::fir1(128, 4.0 / SAMPLES);
        // A pulse is held, and the receiver integrates, between the samples too.
        const vec filter = Convolve(vec("1 10 1") / 12, lowPass);
        const vec dump = itpp::ones(SAMPLES) / SAMPLES;
        const double swingW = (link.light(1) - link.light(-1)) / 2;
        const double power = swingW * swingW * (m_top + 2.0) / (3 * m_top);
        std::optional<SignalPath> best;
        double bestShare = 0;
        int start = 0;
        for (int eighth = 0; eighth < 8; ++eighth)
        {
            SignalPath path(link, RATE_HZ, eighth / 8.0);
            path.Append(filter);
            const vec pulse = SAMPLES * Convolve(dump, Convolve(dump, path.GetTaps()));
            vec energies = itpp::ones(SAMPLES) * (noiseA2PerHz * BAND_HZ / 2 / power);
            for (int n = 0; n < pulse.size(); ++n)
            {
                energies[n % SAMPLES] += pulse[n] * pulse[n];
            }
            for (int n = 0; n < pulse.size(); ++n)
            {
                if (const double share = pulse[n] * pulse[n] / energies[n % SAMPLES];
                    share > bestShare)
                {
                    bestShare = share;
                    best.emplace(path);
                    start = n + 1 - SAMPLES;
                }
            }
        }
        vec light(m_sent.size() * SAMPLES);
        for (int n = 0; n < light.size(); ++n)
        {
            light[n] = link.light(GetValue(m_sent[n / SAMPLES]));
        }
        const vec clean = best.value().Pass(light, itpp::sum(light) / light.size());
        const vec noise = Convolve(Convolve(lowPass, SignalPath(link, RATE_HZ).GetReceiverTaps()),
                                   itpp::randn(clean.size()) * std::sqrt(RATE_HZ / 2));
        m_clean = itpp::zeros(m_sent.size() * m_phases);
        m_noise = m_clean;
        for (int n = 0; n < light.size(); ++n)
        {
            m_clean[n * m_phases / SAMPLES] += clean[start + n];
            m_noise[n * m_phases / SAMPLES] += noise[start + n];
        }
    }

    double GetBitErrorRate(double noiseA2PerHz) const
    {
        vec samples = m_clean + std::sqrt(noiseA2PerHz) * m_noise;
        samples /= std::sqrt(itpp::sum_sqr(samples) / samples.size());
        vec decided = (2.0 / m_top) * itpp::to_vec(m_sent) - 1.0;
        const int forward = (2 * m_reach + 1) * m_phases;
        vec inputs(forward + m_backward);
        const auto gather = [&](int symbol) -> const vec& {
            const int first = (symbol - m_reach) * m_phases;
            std::copy_n(&samples[first], forward, inputs._data());
            std::copy_n(&decided[symbol - m_backward], m_backward, inputs._data() + forward);
            return inputs;
        };
        double errors = 0;
        for (int frame = 0, symbol = MARGIN; frame < m_frames; ++frame)
        {
            // Least squares on the known symbols gives the taps.
            itpp::mat columns(inputs.size(), m_training);
            for (int i = 0; i < m_training; ++i)
            {
                columns.set_col(i, gather(symbol + i));
            }
            const vec known = decided.mid(symbol, m_training);
            const vec taps = itpp::ls_solve(itpp::mat(columns * columns.T()), vec(columns * known));
            const std::vector<double> thresholds = FindThresholds(columns.T() * taps, symbol);
            symbol += m_training;
            for (const int end = symbol + m_payload; symbol < end; ++symbol)
            {
                const double output = itpp::dot(taps, gather(symbol));
                const auto level = static_cast<int>(
                    std::upper_bound(thresholds.begin(), thresholds.end(), output) -
                    thresholds.begin());
                decided[symbol] = GetValue(level);
                const int difference = level ^ m_sent[symbol];
                errors += std::bitset<8>(difference ^ (difference >> 1)).count(); // Gray's code
            }
        }
        return errors / (1.0 * m_frames * m_payload * m_bits);
    }

  private:
    static constexpr int SAMPLES = 8; // in a symbol
    static constexpr double RATE_HZ = SAMPLES * BAND_HZ;

    // All of these are in symbols.
    static constexpr int LONG_TRAINING = 10000; // which is as good as a known channel
    static constexpr int SHORT_PAYLOAD = 3000;  // behind a real preamble
    static constexpr int REACH = 12;            // of an equaliser, on each side
    static constexpr int MARGIN = 4 * REACH;    // in which the echoes settle

    double GetValue(int level) const
    {
        return 2.0 * level / m_top - 1;
    }

    /** \return the points midway between the mean outputs of the known symbols' levels */
    std::vector<double> FindThresholds(const vec& outputs, int first) const
    {
        vec sums = itpp::zeros(m_top + 1);
        vec counts = sums;
        for (int i = 0; i < outputs.size(); ++i)
        {
            sums[m_sent[first + i]] += outputs[i];
            ++counts[m_sent[first + i]];
        }
        std::vector<double> thresholds;
        for (int level = 0; level < m_top; ++level)
        {
            thresholds.push_back(
                (sums[level] / counts[level] + sums[level + 1] / counts[level + 1]) / 2);
        }
        return thresholds;
    }

    int m_bits;
    int m_top; //!< the highest level
    int m_training;
    int m_payload;
    int m_frames;
    itpp::ivec m_sent;
    int m_phases;
    int m_reach;
    int m_backward;
    vec m_clean;
    vec m_noise; //!< for a density of 1 A^2/Hz
};

} // namespace

std::vector<Errors>
SimulatePam(const Link& link, int packets, const std::vector<double>& noise)
{
    const PamLink pam(link, packets, noise[noise.size() / 2]);
    std::vector<Errors> errors;
    errors.reserve(noise.size());
    for (const double density : noise)
    {
        errors.push_back({pam.GetBitErrorRate(density), 0});
    }
    return errors;
}

} // namespace samplelevel
