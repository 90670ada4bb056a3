// SPDX-License-Identifier: GPL-2.0-only

#include "decoder.h"
#include "gray-axis.h"
#include "signal-path.h"

#include <itpp/base/math/elem_math.h>
#include <itpp/base/math/min_max.h>
#include <itpp/base/random.h>
#include <itpp/signal/transforms.h>
#include <numeric>

namespace samplelevel
{

namespace
{

using itpp::cvec;
using itpp::vec;

class OfdmLink
{
  public:
    explicit OfdmLink(const Link& link)
        : m_link(link),
          m_waveform(link.waveform),
          // Short bursts of clipping, which harm the large constellations, need finer samples.
          m_size(m_waveform.subcarriers * (m_waveform.bits > 4 || link.clipsHard ? 8 : 4)),
          m_prefix(m_waveform.prefix * m_size / 32),
          m_path(link, m_size * m_waveform.spacingHz),
          m_decoder(m_waveform)
    {
        for (int bits = 0; bits <= 6; ++bits)
        {
            m_axes.emplace_back(bits);
        }
        PlaceCarriers();
        FindTiming();
        Calibrate();
        PickTraining();
    }

    std::vector<Errors> Run(int packets, const std::vector<double>& noiseA2PerHz)
    {
        const int dataBits = m_waveform.twice ? m_symbolBits / 2 : m_symbolBits;
        const int perPacket = (m_decoder.CountCodedBits() + dataBits - 1) / dataBits;
        const int together = std::max(1, 64 / perPacket);
        std::vector<Errors> errors(noiseA2PerHz.size());
        for (int done = 0; done < packets; done += together)
        {
            // The first symbol only lends its echoes to the second.
            std::vector<Symbol> symbols{Draw()};
            for (int packet = done; packet < std::min(packets, done + together); ++packet)
            {
                symbols.insert(symbols.end(), m_link.training, m_training);
                std::generate_n(std::back_inserter(symbols), perPacket, [&] { return Draw(); });
            }
            Send(symbols);
            for (size_t at = 1; at < symbols.size(); at += m_link.training + perPacket)
            {
                for (size_t i = 0; i < errors.size(); ++i)
                {
                    const auto ratios = Receive(&symbols[at], std::sqrt(noiseA2PerHz[i]));
                    const auto wrong = [](float ratio) { return ratio <= 0; };
                    errors[i].lostPackets += m_decoder.Succeeds(ratios) ? 0 : 1;
                    errors[i].bitErrorRate += 1.0 *
                                              std::count_if(ratios.begin(), ratios.end(), wrong) /
                                              ratios.size() / packets;
                }
            }
        }
        return errors;
    }

  private:
    struct Carrier
    {
        int bin;
        int inPhaseBits;
        int quadratureBits;
        double scale;       //!< from the levels to a power of 1
        double noiseGain{}; //!< from white noise of variance 1 to that of a density of 1 A^2/Hz
        std::complex<double> gain{};
        double distortion{}; //!< the variance of what that gain leaves unexplained
    };

    struct Symbol
    {
        std::vector<std::pair<int, int>> levels;
        std::vector<int> order; //!< a random interleaver, as bit-interleaved coding assumes
        cvec sent;
        cvec clean;
        cvec noise;
    };

    void PlaceCarriers()
    {
        const int stride = m_waveform.kind == Waveform::ACO_OFDM ? 2 : 1;
        const vec& taps = m_path.GetReceiverTaps();
        for (int n = m_waveform.unused | (stride - 1); n < m_waveform.subcarriers; n += stride)
        {
            const int bits = m_waveform.loading.empty() ? m_waveform.bits : m_waveform.loading[n];
            const double power = m_axes[bits - bits / 2].GetPower() + m_axes[bits / 2].GetPower();
            Carrier carrier{n, bits - bits / 2, bits / 2, bits > 0 ? 1 / std::sqrt(power) : 0};
            std::complex<double> filter;
            for (int tap = 0; tap < taps.size(); ++tap)
            {
                filter += taps[tap] * std::polar(1.0, -2 * itpp::pi * n * tap / m_size);
            }
            const double hz = n * m_waveform.spacingHz;
            const double shape = m_link.noiseShape ? m_link.noiseShape(hz) : 1;
            carrier.noiseGain =
                std::abs(filter) * std::sqrt(shape * m_size * m_waveform.spacingHz / 2);
            m_carriers.push_back(carrier);
            m_symbolBits += bits;
        }
    }

    /** The receiver's timing is that with the least energy, weighted by distance, off the prefix.
     */
    void FindTiming()
    {
        const vec& h = m_path.GetTaps();
        vec harm = itpp::zeros(h.size());
        for (int n = 0; n < h.size(); ++n)
        {
            for (int tap = 0; tap < h.size(); ++tap)
            {
                harm[n] += h[tap] * h[tap] * std::max({0, n - tap, tap - n - m_prefix});
            }
        }
        m_start = itpp::min_index(harm);
    }

    /** Learn the mean light, and each subcarrier's gain and distortion, from noiseless symbols. */
    void Calibrate()
    {
        std::vector<Symbol> symbols;
        std::generate_n(std::back_inserter(symbols), 300, [&] { return Draw(); });
        const vec light = Shine(symbols);
        m_meanW = itpp::sum(light) / light.size();
        if (m_link.meanPowerW > 0)
        {
            m_lightScale = m_link.meanPowerW / m_meanW;
            m_meanW = m_link.meanPowerW;
        }
        Send(symbols);
        for (int i = 0; i < CountCarriers(); ++i)
        {
            Carrier& carrier = m_carriers[i];
            double energy = 0;
            for (const Symbol& symbol : symbols)
            {
                carrier.gain += symbol.clean[i] * std::conj(symbol.sent[i]);
                energy += std::norm(symbol.sent[i]);
            }
            carrier.gain /= energy;
            for (const Symbol& symbol : symbols)
            {
                carrier.distortion +=
                    std::norm(symbol.clean[i] - carrier.gain * symbol.sent[i]) / symbols.size();
            }
        }
    }

    /** The training symbol is the one with the lowest peak among 100 of 4-QAM. */
    void PickTraining()
    {
        double lowest = 1e9;
        for (int trial = 0; trial < 100 && m_link.training > 0; ++trial)
        {
            Symbol symbol = Draw(true);
            if (const double peak = itpp::max(itpp::abs(Synthesise(symbol))); peak < lowest)
            {
                lowest = peak;
                m_training = std::move(symbol);
            }
        }
    }

    int CountCarriers() const
    {
        return static_cast<int>(m_carriers.size());
    }

    /** Scrambled bits are random, and so are the points. Unloaded subcarriers keep their power. */
    Symbol Draw(bool training = false)
    {
        Symbol symbol{{}, std::vector<int>(m_symbolBits), cvec(CountCarriers()), cvec(), cvec()};
        const auto below = [&](int count) { return static_cast<int>(m_random.sample() * count); };
        for (int i = 0; i < CountCarriers(); ++i)
        {
            const Carrier& carrier = m_carriers[i];
            const auto [x, y] = symbol.levels.emplace_back(below(1 << carrier.inPhaseBits),
                                                           below(1 << carrier.quadratureBits));
            const std::complex<double> point(m_axes[carrier.inPhaseBits].GetValue(x),
                                             m_axes[carrier.quadratureBits].GetValue(y));
            symbol.sent[i] = training || carrier.scale == 0
                                 ? std::polar(1.0, itpp::pi * (below(4) + 0.5) / 2)
                                 : carrier.scale * point;
        }
        std::iota(symbol.order.begin(), symbol.order.end(), 0);
        for (int i = m_symbolBits / (m_waveform.twice ? 2 : 1) - 1; i > 0; --i)
        {
            std::swap(symbol.order[i], symbol.order[below(i + 1)]);
        }
        return symbol;
    }

    /** \return samples whose variance is 1 on average */
    vec Synthesise(const Symbol& symbol) const
    {
        cvec bins = itpp::zeros_c(m_size);
        for (int i = 0; i < CountCarriers(); ++i)
        {
            bins[m_carriers[i].bin] = symbol.sent[i] * (m_size / std::sqrt(2.0 * CountCarriers()));
            bins[m_size - m_carriers[i].bin] = std::conj(bins[m_carriers[i].bin]);
        }
        return itpp::ifft_real(bins);
    }

    vec Shine(const std::vector<Symbol>& symbols) const
    {
        vec light((m_size + m_prefix) * static_cast<int>(symbols.size()));
        int n = 0;
        for (const Symbol& symbol : symbols)
        {
            const vec x = Synthesise(symbol);
            for (int i = -m_prefix; i < m_size; ++i)
            {
                light[n++] = m_lightScale * m_link.light(x[i < 0 ? i + m_size : i]);
            }
        }
        return light;
    }

    void Send(std::vector<Symbol>& symbols) const
    {
        const vec current = m_path.Pass(Shine(symbols), m_meanW);
        int start = m_start + m_prefix;
        for (Symbol& symbol : symbols)
        {
            const cvec clean = itpp::fft_real(current.mid(start, m_size));
            const cvec white = itpp::fft_real(itpp::randn(m_size));
            symbol.clean.set_size(CountCarriers());
            symbol.noise.set_size(CountCarriers());
            for (int i = 0; i < CountCarriers(); ++i)
            {
                symbol.clean[i] = clean[m_carriers[i].bin];
                symbol.noise[i] = white[m_carriers[i].bin] * m_carriers[i].noiseGain;
            }
            start += m_size + m_prefix;
        }
    }

    /** The receiver weights each subcarrier by its mean noise. It does not know of bursts. */
    std::vector<float> Receive(const Symbol* symbol, double deviation) const
    {
        cvec inverses(CountCarriers());
        vec weights(CountCarriers());
        for (int i = 0; i < CountCarriers(); ++i)
        {
            const Carrier& carrier = m_carriers[i];
            std::complex<double> gain = m_link.training > 0 ? 0 : carrier.gain;
            for (int s = 0; s < m_link.training; ++s)
            {
                gain += (symbol[s].clean[i] + deviation * symbol[s].noise[i]) /
                        (symbol[s].sent[i] * (1.0 * m_link.training));
            }
            inverses[i] = carrier.scale > 0 ? 1.0 / (gain * carrier.scale) : 0;
            weights[i] = std::norm(gain * carrier.scale) /
                         (carrier.distortion + m_size * std::pow(deviation * carrier.noiseGain, 2));
        }
        const int dataBits = m_waveform.twice ? m_symbolBits / 2 : m_symbolBits;
        const int copy = m_symbolBits - dataBits;
        std::vector<float> ratios(m_decoder.CountCodedBits());
        std::vector<float> demapped(m_symbolBits);
        symbol += m_link.training;
        for (size_t done = 0; done < ratios.size(); ++symbol)
        {
            float* next = demapped.data();
            for (int i = 0; i < CountCarriers(); ++i)
            {
                const auto point = (symbol->clean[i] + deviation * symbol->noise[i]) * inverses[i];
                const auto [x, y] = symbol->levels[i];
                next = m_axes[m_carriers[i].inPhaseBits].Demap(point.real(), x, weights[i], next);
                next =
                    m_axes[m_carriers[i].quadratureBits].Demap(point.imag(), y, weights[i], next);
            }
            for (int i = 0; i < dataBits && done < ratios.size(); ++i)
            {
                const int at = symbol->order[i];
                ratios[done++] = demapped[at] + (copy > 0 ? demapped[at + copy] : 0);
            }
        }
        return ratios;
    }

    const Link& m_link;
    const Waveform& m_waveform;
    int m_size;
    int m_prefix;
    SignalPath m_path;
    Decoder m_decoder;
    itpp::Uniform_RNG m_random;
    std::vector<GrayAxis> m_axes; //!< by their bits
    std::vector<Carrier> m_carriers;
    int m_symbolBits = 0;
    int m_start = 0;
    double m_meanW = 0;
    double m_lightScale = 1;
    Symbol m_training;
};

} // namespace

std::vector<Errors>
SimulateOfdm(const Link& link, int packets, const std::vector<double>& noise)
{
    return OfdmLink(link).Run(packets, noise);
}

} // namespace samplelevel
