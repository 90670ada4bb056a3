// SPDX-License-Identifier: GPL-2.0-only

#include "echoes.h"

#include "../../engine/numerics/fft.h"

#include "ns3/optical-vec3.h"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <map>

namespace ns3::imdd
{

namespace
{

/** Samples this far below the strongest add less than -50 dB, even if all are in phase. */
constexpr double FAINT_ECHO = 3e-4;

/**
 * One in so many of the samples outside the prefix is taken to lie before it, round the ring. This
 * is a choice: a room's echoes trail the peak, and only weak paths and ringing come before it.
 */
constexpr size_t EARLY_DIVISOR = 4;

/** Up to so many frequencies, summing the terms beats FFTW if their number has a large factor. */
constexpr size_t MOST_SUMMED_POINTS = 127;

/** So many samples are summed side by side, which keeps the vector registers busy. */
constexpr size_t SUMMED_SAMPLES = 4;
using SampleBlock = Eigen::Array<double, SUMMED_SAMPLES, 1>;

/** \return where a prefix of so many samples begins, for the least interference */
size_t
FindPrefix(const std::vector<double>& h, size_t length)
{
    const size_t size = h.size();
    static thread_local std::vector<double> sums; // of the energy, three times round the ring
    sums.resize(3 * size + 1);
    for (size_t n = 0; n < size; ++n)
    {
        sums[n + 1] = sums[n] + h[n] * h[n];
    }
    for (size_t n = size + 1; n < sums.size(); ++n)
    {
        sums[n] = sums[n - size] + sums[size];
    }
    size_t start = size;
    double most = -1;
    for (size_t n = size; n < 2 * size; ++n)
    {
        const double energy = sums[n + length] - sums[n];
        start = energy > most ? n : start;
        most = std::max(most, energy);
    }
    // An echo's harm grows with its distance, so as much energy should lie before as after.
    const size_t first = start - (size - length) / EARLY_DIVISOR;
    const size_t last = first + size;
    start = first;
    while (start + length < last &&
           sums[start + 1] - sums[first] < sums[last] - sums[start + length])
    {
        ++start;
    }
    return start % size;
}

/** What depends on the number of frequencies alone. */
struct Ring
{
    Ring(size_t points, size_t inBand)
    {
        const size_t size = 2 * points;
        for (size_t k = 0; k < points; ++k)
        {
            const double beyond = k < inBand ? 0 : (k + 1.0 - inBand) / (points + 1 - inBand);
            taper.push_back((1 + std::cos(optical::PI * beyond)) / 2 / size);
        }
        for (size_t n = 0; n < size; ++n)
        {
            turns.push_back(std::polar(1.0, -2 * optical::PI * n / size));
        }
        if (points % 2 == 0 || points > MOST_SUMMED_POINTS || optical::NextFftSize(size) == size)
        {
            return;
        }
        for (size_t first = 0; first <= points / 2; first += SUMMED_SAMPLES)
        {
            for (size_t k = 2; k < points; k += 2)
            {
                auto& [real, imaginary] = evenTurns.emplace_back();
                for (size_t i = 0; i < SUMMED_SAMPLES; ++i)
                {
                    real[i] = turns[k * (first + i) % size].real();
                    imaginary[i] = turns[k * (first + i) % size].imag();
                }
            }
        }
    }

    std::vector<double> taper; //!< beyond the band, with the scale of the inverse transform
    std::vector<std::complex<double>> turns; //!< exp(-j 2 pi n / size)

    /** The turns in the order in which SumTerms() reads them; empty where FFTW serves instead. */
    std::vector<std::array<SampleBlock, 2>> evenTurns;
};

/**
 * The inverse transform of an odd number N of tapered frequencies. At sample n, frequency N - k
 * turns as k does, but backwards and times (-1)^n. So the same sums give four samples.
 */
void
SumTerms(const std::vector<std::complex<double>>& response,
         const Ring& ring,
         std::vector<double>& h)
{
    const size_t points = response.size();
    const size_t size = 2 * points;
    const size_t half = points / 2;
    std::array<std::array<double, 4>, MOST_SUMMED_POINTS / 2> terms; // of k = 2, 4, ... and N - k
    for (size_t m = 0, k = 2; m < half; ++m, k += 2)
    {
        const std::complex<double> even = 2 * ring.taper[k] * response[k];
        const std::complex<double> odd = 2 * ring.taper[points - k] * response[points - k];
        terms[m] = {even.real(), even.imag(), odd.real(), -odd.imag()};
    }
    h.resize(size);
    auto turn = ring.evenTurns.begin();
    for (size_t first = 0; first <= half; first += SUMMED_SAMPLES)
    {
        SampleBlock evenCos = SampleBlock::Constant(ring.taper[0] * response[0].real());
        SampleBlock evenSin = SampleBlock::Zero();
        SampleBlock oddCos = SampleBlock::Zero();
        SampleBlock oddSin = SampleBlock::Zero();
        for (size_t m = 0; m < half; ++m)
        {
            const auto& [real, imaginary] = *turn++;
            evenCos += terms[m][0] * real;
            evenSin += terms[m][1] * imaginary;
            oddCos += terms[m][2] * real;
            oddSin += terms[m][3] * imaginary;
        }
        const SampleBlock even = evenCos + evenSin;
        const SampleBlock odd = oddCos + oddSin;
        const SampleBlock evenBack = evenCos - evenSin; // at -n
        const SampleBlock oddBack = oddCos - oddSin;
        for (size_t i = 0, n = first; i < SUMMED_SAMPLES && n <= half; ++i, ++n)
        {
            const double sign = n % 2 == 0 ? 1 : -1;
            h[n == 0 ? 0 : size - n] = evenBack[i] + sign * oddBack[i];
            h[points - n] = evenBack[i] - sign * oddBack[i];
            h[n] = even[i] + sign * odd[i];
            h[points + n] = even[i] - sign * odd[i];
        }
    }
}

/** Make h the impulse response, of twice as many samples as there are frequencies. */
void
Transform(const std::vector<std::complex<double>>& response,
          const Ring& ring,
          std::vector<double>& h)
{
    if (!ring.evenTurns.empty())
    {
        SumTerms(response, ring, h);
        return;
    }
    std::vector<std::complex<double>> tapered(response.size() + 1);
    for (size_t k = 0; k < response.size(); ++k)
    {
        tapered[k] = ring.taper[k] * response[k];
    }
    h = optical::ToSamples(std::move(tapered), 2 * response.size());
}

} // namespace

EchoSplit
SplitEchoes(const std::vector<std::complex<double>>& response,
            size_t inBand,
            double stepHz,
            double prefixS,
            double symbolS,
            std::optional<size_t> fixedStart)
{
    const size_t size = 2 * response.size();
    static std::map<std::pair<size_t, size_t>, Ring> rings;
    const Ring& ring =
        rings.try_emplace({response.size(), inBand}, response.size(), inBand).first->second;
    static thread_local std::vector<double> samples; // kept, as large blocks are slow to allocate
    static thread_local std::vector<std::complex<double>> tails;
    Transform(response, ring, samples);
    const std::vector<double>& h = samples;
    const double sampleS = 1 / (stepHz * size);
    const size_t covered = std::min<size_t>(size, std::lround(prefixS / sampleS) + 1);
    const size_t start = fixedStart ? *fixedStart : FindPrefix(h, covered);
    const double faint = FAINT_ECHO * Eigen::ArrayXd::Map(h.data(), size).abs().maxCoeff();

    EchoSplit split{std::vector<std::complex<double>>(inBand), std::vector<double>(inBand), start};
    auto& mean = split.useful; // these two hold the sums first
    auto& meanSquare = split.interfering;
    // Walk towards the prefix from one side, from the first sample that matters.
    const auto addSide = [&](size_t count, auto sampleAt) {
        while (count > 0 && std::abs(h[sampleAt(count)]) <= faint)
        {
            --count;
        }
        tails.assign(inBand, 0);
        std::complex<double>* tail = tails.data();
        for (; count > 0; --count)
        {
            const size_t n = sampleAt(count);
            const double echo = h[n];
            const std::complex<double>* turns = ring.turns.data();
            for (size_t k = 0, phase = 0; k < inBand; ++k)
            {
                const std::complex<double> sum = tail[k] + echo * turns[phase];
                tail[k] = sum;
                mean[k] += sum;
                meanSquare[k] += std::norm(sum);
                phase += phase + n < size ? n : n - size;
            }
        }
    };
    const size_t early = (size - covered) / EARLY_DIVISOR;
    addSide(early, [&](size_t i) { return i <= start ? start - i : start + size - i; });
    addSide(size - covered - early, [&](size_t i) {
        const size_t n = start + covered - 1 + i;
        return n < size ? n : n - size;
    });

    const double weight = sampleS / symbolS;
    for (size_t k = 0; k < inBand; ++k)
    {
        const std::complex<double> missed = weight * mean[k];
        split.useful[k] = response[k] - missed;
        split.interfering[k] = 2 * weight * meanSquare[k] - std::norm(missed);
    }
    return split;
}

} // namespace ns3::imdd
