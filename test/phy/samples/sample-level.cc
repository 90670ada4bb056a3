// SPDX-License-Identifier: GPL-2.0-only

#include "signal-path.h"

#include <itpp/base/math/elem_math.h>
#include <itpp/base/random.h>
#include <itpp/signal/transforms.h>

namespace samplelevel
{

namespace
{

using itpp::cvec;
using itpp::vec;

/**
 * \return h(t) over at least 1.28 us. It is delayed to hold its precursor, and rolls off above 60%
 * of the Nyquist frequency, beyond the signal.
 */
vec
SampleResponse(const Response& response, double rateHz, double extraDelay)
{
    const int size = 16 * std::max(8, static_cast<int>(std::lround(1.28e-6 * rateHz / 16)));
    std::vector<double> hz;
    for (int k = 0; k < size / 2; ++k)
    {
        hz.push_back(k * rateHz / size);
    }
    const auto gains = response(hz);
    cvec bins = itpp::zeros_c(size);
    for (int k = 0; k < size / 2; ++k)
    {
        const double edge = std::max(0.0, (2.0 * k / size - 0.6) / 0.4);
        const double phase = -2 * itpp::pi * k * (size / 16.0 + extraDelay) / size;
        bins[k] = gains[k] * std::polar((1 + std::cos(itpp::pi * edge)) / 2, phase);
        bins[(size - k) % size] = std::conj(bins[k]);
    }
    return itpp::real(itpp::ifft(bins));
}

} // namespace

// Overlap and add, with two blocks at a time as the real and the imaginary part.
vec
Convolve(const vec& taps, const vec& samples)
{
    int size = 4096;
    while (size < 4 * taps.size())
    {
        size *= 2;
    }
    const int block = size - taps.size();
    const cvec gains = itpp::fft(itpp::to_cvec(taps), size);
    vec sum = itpp::zeros(samples.size() + 2 * size);
    cvec pair(size);
    cvec bins(size);
    for (int first = 0; first < samples.size(); first += 2 * block)
    {
        const auto at = [&](int n) { return n < samples.size() ? samples[n] : 0; };
        for (int n = 0; n < size; ++n)
        {
            pair[n] = n < block ? std::complex<double>(at(first + n), at(first + block + n)) : 0;
        }
        itpp::fft(pair, bins);
        itpp::elem_mult_inplace(gains, bins);
        itpp::ifft(bins, pair);
        for (int n = 0; n < size; ++n)
        {
            sum[first + n] += pair[n].real();
            sum[first + block + n] += pair[n].imag();
        }
    }
    return sum.left(samples.size() + taps.size());
}

SignalPath::SignalPath(const Link& link, double rateHz, double delay)
    : m_link(link),
      m_channel(SampleResponse(link.channel, rateHz, delay)),
      m_receiver(SampleResponse(link.receiver, rateHz, 0)),
      m_whole(Convolve(m_channel, m_receiver))
{
}

void
SignalPath::Append(const vec& taps)
{
    m_receiver = Convolve(taps, m_receiver);
    m_whole = Convolve(taps, m_whole);
}

vec
SignalPath::Pass(const vec& lightW, double meanW) const
{
    if (m_link.saturationA == 0)
    {
        return Convolve(m_whole, lightW - meanW);
    }
    const double roomA = m_link.saturationA - m_link.otherCurrentA - meanW * itpp::sum(m_channel);
    vec current = Convolve(m_channel, lightW - meanW);
    for (int n = 0; n < current.size(); ++n)
    {
        current[n] = std::min(current[n], roomA);
    }
    return Convolve(m_receiver, current - itpp::sum(current) / current.size());
}

const vec&
SignalPath::GetTaps() const
{
    return m_whole;
}

const vec&
SignalPath::GetReceiverTaps() const
{
    return m_receiver;
}

std::vector<Errors>
Simulate(const Link& link, int packets, const std::vector<double>& noiseA2PerHz)
{
    itpp::RNG_reset(1);
    const Waveform::Kind kind = link.waveform.kind;
    return kind == Waveform::DCO_OFDM || kind == Waveform::ACO_OFDM
               ? SimulateOfdm(link, packets, noiseA2PerHz)
               : SimulatePam(link, packets, noiseA2PerHz);
}

} // namespace samplelevel
