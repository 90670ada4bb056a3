// SPDX-License-Identifier: GPL-2.0-only

#include "echoes.h"

#include "../../engine/numerics/fft.h"

#include "ns3/optical-vec3.h"

#include <algorithm>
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

/** \return where a prefix of so many samples begins, for the least interference */
size_t
FindPrefix(const std::vector<double>& h, size_t length)
{
    const size_t size = h.size();
    std::vector<double> sums(3 * size + 1); // of the energy, three times round the ring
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
    }

    std::vector<double> taper; //!< beyond the band, with the scale of the inverse transform
    std::vector<std::complex<double>> turns; //!< exp(-j 2 pi n / size)
};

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
    std::vector<std::complex<double>> tapered(response.size() + 1);
    for (size_t k = 0; k < response.size(); ++k)
    {
        tapered[k] = ring.taper[k] * response[k];
    }
    const std::vector<double> h = optical::ToSamples(std::move(tapered), size);
    const double sampleS = 1 / (stepHz * size);
    const size_t covered = std::min<size_t>(size, std::lround(prefixS / sampleS) + 1);
    const size_t start = fixedStart ? *fixedStart : FindPrefix(h, covered);
    const auto [least, most] = std::minmax_element(h.begin(), h.end());
    const double faint = FAINT_ECHO * std::max(-*least, *most);

    EchoSplit split{std::vector<std::complex<double>>(inBand), std::vector<double>(inBand), start};
    auto& mean = split.useful; // these two hold the sums first
    auto& meanSquare = split.interfering;
    // Walk towards the prefix from one side, from the first sample that matters.
    const auto addSide = [&](size_t count, auto sampleAt) {
        while (count > 0 && std::abs(h[sampleAt(count)]) <= faint)
        {
            --count;
        }
        std::vector<std::complex<double>> tail(inBand);
        for (; count > 0; --count)
        {
            const size_t n = sampleAt(count);
            const double echo = h[n];
            const std::complex<double>* turns = ring.turns.data();
            for (size_t k = 0, phase = 0; k < inBand; ++k)
            {
                tail[k] += echo * turns[phase];
                mean[k] += tail[k];
                meanSquare[k] += std::norm(tail[k]);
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
