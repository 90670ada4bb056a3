// SPDX-License-Identifier: GPL-2.0-only

#include "sample-level.h"

#include "coder.h"

#include <itpp/base/algebra/ls_solve.h>
#include <itpp/base/random.h>
#include <itpp/comm/modulator.h>
#include <itpp/signal/filter.h>
#include <itpp/signal/filter_design.h>
#include <itpp/signal/freq_filt.h>
#include <itpp/signal/resampling.h>
#include <itpp/signal/transforms.h>
#include <itpp/stat/misc_stat.h>
#include <numeric>

namespace samplelevel
{

namespace
{

using itpp::bvec;
using itpp::cvec;
using itpp::vec;

/**
 * \return h(t) over 1.28 us. It is delayed to hold its precursor, and rolls off above 60% of the
 * Nyquist frequency, beyond the signal.
 */
vec
SampleChannel(const Channel& channel, double rateHz, double extraDelay = 0)
{
    const int size = static_cast<int>(std::lround(1.28e-6 * rateHz));
    std::vector<double> hz;
    for (int k = 0; k < size / 2; ++k)
    {
        hz.push_back(k * rateHz / size);
    }
    const auto response = channel(hz);
    cvec bins = itpp::zeros_c(size);
    for (int k = 0; k < size / 2; ++k)
    {
        const double edge = std::max(0.0, (2.0 * k / size - 0.6) / 0.4);
        const double phase = -2 * itpp::pi * k * (size / 16.0 + extraDelay) / size;
        bins[k] = response[k] * std::polar((1 + std::cos(itpp::pi * edge)) / 2, phase);
        bins[(size - k) % size] = std::conj(bins[k]);
    }
    return itpp::real(itpp::ifft(bins));
}

vec
Convolve(const vec& taps, const vec& samples)
{
    return itpp::Freq_Filt<double>(taps, samples.size())
        .filter(itpp::concat(samples, itpp::zeros(taps.size())));
}

double
NoiseDeviation(double snrDb, double rateHz)
{
    return std::sqrt(rateHz / 2 / BAND_HZ * std::pow(10, -snrDb / 10));
}

int
CountErrors(const bvec& a, const bvec& b)
{
    int errors = 0;
    for (int i = 0; i < a.size(); ++i)
    {
        errors += a[i] != b[i] ? 1 : 0;
    }
    return errors;
}

class OfdmLink : public Link
{
  public:
    OfdmLink(const Waveform& waveform, const Channel& channel, int bits)
        : m_waveform(waveform),
          m_qam(1 << waveform.bits),
          m_code(waveform.code)
    {
        for (int n = 11; n < SIZE / 4; n += waveform.kind == Waveform::ACO_OFDM ? 2 : 1)
        {
            m_carriers.push_back(n);
        }
        std::vector<int> order(SymbolBits());
        std::iota(order.begin(), order.end(), 0);
        bvec coded;
        for (int sent = 0; sent < bits; sent += PACKET_BITS)
        {
            // Encoding LDPC is slow, and the interleaver makes each sending of a packet differ.
            const bool fresh = sent == 0 || waveform.code != Waveform::LDPC_1_2;
            m_packets.push_back(fresh ? itpp::randb(PACKET_BITS) : m_packets.front());
            coded = fresh ? m_code.Encode(m_packets.back()) : coded;
            m_codedBits = coded.size();
            const bvec padded = itpp::concat(coded, itpp::randb(SymbolBits()));
            for (int first = 0; first < m_codedBits; first += SymbolBits())
            {
                // A random interleaver, as bit-interleaved coded modulation assumes.
                for (int i = SymbolBits() - 1; i > 0; --i)
                {
                    std::swap(order[i], order[itpp::randi(0, i)]);
                }
                m_orders.push_back(order);
                bvec interleaved(SymbolBits());
                for (int i = 0; i < SymbolBits(); ++i)
                {
                    interleaved[order[i]] = padded[first + i];
                }
                m_sent.push_back(m_qam.modulate_bits(interleaved));
            }
        }
        const vec h = SampleChannel(channel, RATE_HZ);
        const vec current = Convolve(h, Shine());
        // The receiver's timing is that with the least energy, weighted by distance, off the
        // prefix.
        vec harm = itpp::zeros(h.size());
        for (int n = 0; n < h.size(); ++n)
        {
            for (int tap = 0; tap < h.size(); ++tap)
            {
                harm[n] += h[tap] * h[tap] * std::max({0, n - tap, tap - n - Prefix()});
            }
        }
        const int start = itpp::min_index(harm);
        m_clean = Transform(current, start);
        m_noise = Transform(itpp::randn(current.size()), start);
    }

    double GetErrorRate(double snrDb) override
    {
        // The gains are learnt without noise, and the noise from all that they leave unexplained.
        const double deviation = NoiseDeviation(snrDb, RATE_HZ);
        const int carriers = static_cast<int>(m_carriers.size());
        cvec gains = itpp::zeros_c(carriers);
        vec energies = itpp::zeros(carriers);
        vec variances = itpp::zeros(carriers);
        for (size_t s = 0; s < m_sent.size(); ++s)
        {
            gains += itpp::elem_mult(m_clean[s], itpp::conj(m_sent[s]));
            energies += itpp::sqr(m_sent[s]);
        }
        gains = itpp::elem_div(gains, itpp::to_cvec(energies));
        std::vector<cvec> equalised;
        for (size_t s = 0; s < m_sent.size(); ++s)
        {
            equalised.push_back(itpp::elem_div(m_clean[s] + deviation * m_noise[s], gains));
            variances += itpp::sqr(equalised[s] - m_sent[s]) / static_cast<double>(m_sent.size());
        }

        double errors = 0;
        size_t symbol = 0;
        for (const bvec& packet : m_packets)
        {
            vec soft(m_codedBits);
            for (int first = 0; first < m_codedBits; first += SymbolBits())
            {
                const vec ratios = m_qam.demodulate_soft_bits(equalised[symbol], 1, itpp::APPROX);
                for (int i = 0; i < SymbolBits() && first + i < m_codedBits; ++i)
                {
                    const int at = m_orders[symbol][i];
                    soft[first + i] = ratios[at] / variances[at / m_waveform.bits];
                }
                ++symbol;
            }
            const int wrong = CountErrors(packet, m_code.Decode(soft));
            errors += m_waveform.code == Waveform::UNCODED ? 1.0 * wrong / PACKET_BITS
                                                           : std::min(wrong, 1);
        }
        return errors / m_packets.size();
    }

  private:
    static constexpr int SIZE = 1024; // 256 subcarriers, oversampled twice
    static constexpr double RATE_HZ = 4 * BAND_HZ;

    int Prefix() const
    {
        return m_waveform.prefix * SIZE / 32;
    }

    int SymbolBits() const
    {
        return static_cast<int>(m_carriers.size()) * m_waveform.bits;
    }

    /** \return the optical power, whose mean is 1 */
    vec Shine() const
    {
        vec light((SIZE + Prefix()) * static_cast<int>(m_sent.size()));
        for (int s = 0; s < static_cast<int>(m_sent.size()); ++s)
        {
            cvec bins = itpp::zeros_c(SIZE);
            for (int i = 0; i < m_sent[s].size(); ++i)
            {
                bins[m_carriers[i]] = m_sent[s][i];
                bins[SIZE - m_carriers[i]] = std::conj(m_sent[s][i]);
            }
            const vec x = itpp::real(itpp::ifft(bins));
            light.set_subvector(s * (SIZE + Prefix()), x.right(Prefix()));
            light.set_subvector(s * (SIZE + Prefix()) + Prefix(), x);
        }
        const double limit = m_waveform.clipping * std::sqrt(itpp::variance(light));
        const double bias = m_waveform.kind == Waveform::DCO_OFDM ? limit : 0;
        for (int n = 0; n < light.size(); ++n)
        {
            light[n] = std::max(0.0, bias + std::min(light[n], limit));
        }
        return light / itpp::mean(light);
    }

    std::vector<cvec> Transform(const vec& samples, int start) const
    {
        std::vector<cvec> symbols;
        for (int s = 0; s < static_cast<int>(m_sent.size()); ++s)
        {
            const cvec bins =
                itpp::fft_real(samples.mid(start + s * (SIZE + Prefix()) + Prefix(), SIZE));
            symbols.push_back(bins(itpp::ivec(m_carriers.data(), m_sent[s].size())));
        }
        return symbols;
    }

    Waveform m_waveform;
    itpp::QAM m_qam;
    Coder m_code;
    std::vector<int> m_carriers;
    std::vector<bvec> m_packets;
    int m_codedBits = 0;
    std::vector<std::vector<int>> m_orders; //!< of each symbol's bits
    std::vector<cvec> m_sent;
    std::vector<cvec> m_clean;
    std::vector<cvec> m_noise;
};

class PamLink : public Link
{
  public:
    PamLink(const Waveform& waveform, const Channel& channel, int bits, double snrDb)
        : m_kind(waveform.kind),
          m_pam(1 << waveform.bits),
          m_bits(itpp::randb(bits + TRAINING * waveform.bits)),
          m_sent(m_pam.modulate_bits(m_bits))
    {
        // The receiver passes twice the symbol rate.
        const vec lowPass = itpp::fir1(128, 4.0 / SAMPLES);
        // A pulse is held, and the receiver integrates, between the samples too.
        const vec filter = Convolve(vec("1 10 1") / 12, lowPass);
        const vec dump = itpp::ones(SAMPLES) / SAMPLES;
        const double top = itpp::max(m_sent);
        const double noise = std::pow(top * NoiseDeviation(snrDb, RATE_HZ), 2) / SAMPLES;
        vec best;
        double bestShare = 0;
        for (int eighth = 0; eighth < 8; ++eighth)
        {
            const vec h = Convolve(filter, SampleChannel(channel, RATE_HZ, eighth / 8.0));
            const vec pulse = SAMPLES * Convolve(dump, Convolve(dump, h));
            vec energies = itpp::zeros(SAMPLES);
            for (int n = 0; n < pulse.size(); ++n)
            {
                energies[n % SAMPLES] += pulse[n] * pulse[n];
            }
            for (int n = 0; n < pulse.size(); ++n)
            {
                const double share = pulse[n] * pulse[n] / (energies[n % SAMPLES] + noise);
                if (share > bestShare)
                {
                    bestShare = share;
                    best = h;
                    m_start = n + 1 - SAMPLES;
                }
            }
        }
        const vec light = 1.0 + itpp::repeat(m_sent, SAMPLES) / top;
        m_clean = Convolve(best, light) - 1.0;
        m_noise = Convolve(lowPass, itpp::randn(m_clean.size()));
    }

    double GetErrorRate(double snrDb) override
    {
        // An unequalised receiver sums over a symbol; an equaliser has four taps for each.
        const bool equalised = m_kind != Waveform::UNEQUALISED;
        const int step = equalised ? SAMPLES / 4 : SAMPLES;
        const int reach = equalised ? REACH : 0;
        const int forward = (2 * reach + 1) * SAMPLES / step;
        const int backward = m_kind == Waveform::DECISION_FEEDBACK ? REACH : 0;
        const double deviation = NoiseDeviation(snrDb, RATE_HZ);
        vec sums = itpp::zeros((m_clean.size() - m_start) / step);
        for (int n = 0; n < sums.size() * step; ++n)
        {
            sums[n / step] += m_clean[m_start + n] + deviation * m_noise[m_start + n];
        }
        vec decided = m_sent;
        const auto inputs = [&](int symbol) {
            const vec now = sums.mid((symbol - reach) * SAMPLES / step, forward);
            return backward > 0 ? itpp::concat(now, decided.mid(symbol - backward, backward)) : now;
        };

        // Least squares on known symbols, and then the bias is taken out.
        const int first = 4 * REACH; // the bias has settled by then
        itpp::mat rows(TRAINING - first, forward + backward);
        for (int symbol = first; symbol < TRAINING; ++symbol)
        {
            rows.set_row(symbol - first, inputs(symbol));
        }
        const vec known = m_sent.mid(first, rows.rows());
        const itpp::mat columns = rows.T();
        vec taps = itpp::ls_solve(itpp::mat(columns * rows), vec(columns * known));
        taps *= itpp::sum_sqr(known) / itpp::dot(vec(rows * taps), known);

        const vec levels = m_pam.get_symbols();
        for (int symbol = TRAINING; symbol < m_sent.size(); ++symbol)
        {
            const double output = itpp::dot(taps, inputs(symbol));
            decided[symbol] = levels[itpp::min_index(itpp::abs(levels - output))];
        }
        return 1.0 * CountErrors(m_bits, m_pam.demodulate_bits(decided)) /
               (m_bits.size() - TRAINING * m_pam.bits_per_symbol());
    }

  private:
    static constexpr int SAMPLES = 8; // in a symbol
    static constexpr double RATE_HZ = SAMPLES * BAND_HZ;
    static constexpr int TRAINING = 10000; // symbols
    static constexpr int REACH = 12;       // symbols on each side

    Waveform::Kind m_kind;
    itpp::PAM m_pam;
    bvec m_bits;
    vec m_sent;
    int m_start = 0; //!< the first sample of the first symbol
    vec m_clean;
    vec m_noise;
};

} // namespace

std::unique_ptr<Link>
Link::Make(const Waveform& waveform, const Channel& channel, int bits, double snrDb)
{
    itpp::RNG_reset(1);
    if (waveform.kind == Waveform::DCO_OFDM || waveform.kind == Waveform::ACO_OFDM)
    {
        return std::make_unique<OfdmLink>(waveform, channel, bits);
    }
    return std::make_unique<PamLink>(waveform, channel, bits, snrDb);
}

} // namespace samplelevel
