// SPDX-License-Identifier: GPL-2.0-only

// Distortion comes from the peaks of the signal x(t), which is Gaussian with the variance 1.
//
// 1. Peaks above a height u are a Poisson process, at Rice's rate of level crossings.
// 2. Around a peak the signal is u rho(t), with rho its autocorrelation (Slepian). The curve turns
//    that into a burst, whose energy in the band follows from a Fourier transform.
// 3. Where peaks are many, they overlap and come in clumps. These are made so large that a symbol's
//    distortion has the variance that the curve's Hermite series gives.
// 4. A symbol has its largest burst, and the sum of all smaller ones. That sum is taken to have a
//    gamma distribution, with the mean and the variance of Campbell's theorem.

#include "bursts.h"

#include "../../engine/numerics/fft.h"

#include "ns3/optical-vec3.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::imdd
{

namespace
{

/** The heights of peaks, in standard deviations. Fewer than 1e-12 of the symbols go higher. */
constexpr double HIGHEST_PEAK = 8.5;

/** Bursts are transformed at these steps of height, and interpolated at finer ones. */
constexpr double PEAK_STEP = 0.1;
constexpr size_t PEAK_SUBSTEPS = 8;

/** A burst is short, so this many frequencies resolve its spectrum. */
constexpr size_t MAX_BURST_FREQUENCIES = 96;

/** The sum of the smaller bursts is sampled at these steps of a standard normal variable. */
constexpr double REST_STEP = 0.25;
constexpr int REST_STEPS = 20;

/**
 * The width of a class of symbols: this share of the distortion's standard deviation near the mean,
 * and of the distortion itself (0.5 dB) far above. Each class costs time for every new link.
 */
constexpr double LEVEL_WIDTH = 0.12;

/** Rarer classes are left out. The lowest TargetErrorRate is 1e-9. */
constexpr double RAREST_LEVEL = 1e-13;

/** Distortion below this share of the signal is rounding, and harms no constellation. */
constexpr double FAINTEST_DISTORTION = 1e-13;

/** Every device derives the same distribution, so it is kept. This bounds the memory. */
constexpr size_t MAX_KNOWN_BURSTS = 1024;

/** The peaks within a small range of heights. */
struct PeakClass
{
    double energy; //!< of one, over a symbol's mean distortion
    double count;  //!< in a symbol, on average
};

/** \return the in-band energy of a peak's burst, where the correlation's period is 1 */
double
GetBurstEnergy(const Clipping& clipping,
               const std::vector<double>& shares,
               std::vector<double> correlation,
               double height)
{
    const double centre = clipping.curve.At(0);
    const double size = correlation.size();
    for (double& value : correlation)
    {
        value = clipping.curve.At(height * value) - centre - clipping.gain * height * value;
    }
    const auto spectrum = optical::ToSpectrum(std::move(correlation));
    double energy = 0;
    for (size_t k = 0; k < shares.size(); ++k)
    {
        energy += shares[k] > 0 ? 2 * std::norm(spectrum[k]) / (size * size) : 0;
    }
    return energy;
}

/** \param periods the duration of a symbol times the step of the frequencies */
std::vector<PeakClass>
ClassifyPeaks(const Clipping& clipping, const std::vector<double>& shares, double periods)
{
    const std::vector<double> spread = clipping.Spread(shares);
    double meanEnergy = 0;
    double meanFrequency = 0;
    double meanSquare = 0;
    for (size_t k = 0; k < shares.size(); ++k)
    {
        meanEnergy += shares[k] > 0 ? periods * spread[k] : 0;
        meanFrequency += shares[k] * k;
        meanSquare += shares[k] * k * k;
    }
    // A narrow band crosses a level in several cycles in a row, which are one burst. Vanmarcke's
    // factor counts such clumps. The 1 / 12 is the width of one step.
    meanSquare += 1.0 / 12;
    const double width = std::sqrt(1 - meanFrequency * meanFrequency / meanSquare);
    const auto countAbove = [&](double u) {
        return periods * std::sqrt(meanSquare) *
               -std::expm1(-std::sqrt(optical::PI / 2) * width * u) / std::expm1(u * u / 2);
    };

    const std::vector<double> correlation = GetAutocorrelation(shares);
    std::vector<PeakClass> peaks;
    for (const double sign : {-1, 1})
    {
        // Above a hard limit the energy grows with the cube of the excess, so its root is straight.
        const auto rootAt = [&](double u) {
            return std::cbrt(GetBurstEnergy(clipping, shares, correlation, sign * u) / meanEnergy);
        };
        double below = rootAt(PEAK_STEP);
        for (int step = 1; step * PEAK_STEP < HIGHEST_PEAK; ++step)
        {
            const double above = rootAt((step + 1) * PEAK_STEP);
            for (size_t i = 0; i < PEAK_SUBSTEPS; ++i)
            {
                const double u = (step + 1.0 * i / PEAK_SUBSTEPS) * PEAK_STEP;
                peaks.push_back({std::pow(below + (i + 0.5) / PEAK_SUBSTEPS * (above - below), 3),
                                 countAbove(u) - countAbove(u + PEAK_STEP / PEAK_SUBSTEPS)});
            }
            below = above;
        }
    }
    std::stable_sort(peaks.begin(), peaks.end(), [](const PeakClass& a, const PeakClass& b) {
        return a.energy < b.energy;
    });
    return peaks;
}

/** \return values and probabilities of a gamma distribution, after Wilson and Hilferty */
std::vector<std::pair<double, double>>
SampleGamma(double mean, double variance)
{
    const double spread = mean * mean > 0 ? std::min(1.0, variance / (9 * mean * mean)) : 0;
    std::vector<std::pair<double, double>> samples;
    double weights = 0;
    double sum = 0;
    for (int step = -REST_STEPS; step <= REST_STEPS; ++step)
    {
        const double z = step * REST_STEP;
        const double root = std::max(0.0, 1 - spread + z * std::sqrt(spread));
        const auto& [value, weight] =
            samples.emplace_back(root * root * root, std::exp(-z * z / 2));
        weights += weight;
        sum += value * weight;
    }
    for (auto& [value, weight] : samples)
    {
        value *= mean * weights / sum;
        weight /= weights;
    }
    return samples;
}

/** \param leastVariance of a symbol's distortion, over the square of its mean */
Bursts
ClassifySymbols(std::vector<PeakClass> peaks, double leastVariance)
{
    // The mean distortion is known exactly. What the peaks do not explain of it is steady.
    double explained = 0;
    for (const auto& [energy, count] : peaks)
    {
        explained += energy * count;
    }
    const double steady = std::max(0.0, 1 - explained);
    double loneVariance = 0;
    for (auto& [energy, count] : peaks)
    {
        energy /= std::max(1.0, explained);
        loneVariance += energy * energy * count;
    }
    if (!(loneVariance > 0))
    {
        return {};
    }
    const double allVariance = std::max(loneVariance, leastVariance);
    const double clump = allVariance / loneVariance; // how many peaks come together
    std::vector<double> larger(peaks.size() + 1); // how many clumps a symbol has from each class up
    for (size_t i = peaks.size(); i-- > 0;)
    {
        peaks[i].energy *= clump;
        peaks[i].count /= clump;
        larger[i] = larger[i + 1] + peaks[i].count;
    }

    std::map<long, BurstLevel> classes;
    const auto add = [&](double probability, double total, double largest) {
        const double place = std::asinh((total - 1) / std::sqrt(allVariance)) / LEVEL_WIDTH;
        BurstLevel& level = classes[std::lround(place)];
        level.probability += probability;
        level.total += probability * total;
        level.largest += probability * largest;
    };
    add(std::exp(-larger.front()), steady, 0);
    double mean = 0;
    double variance = 0;
    for (size_t i = 0; i < peaks.size(); ++i)
    {
        const auto [energy, count] = peaks[i];
        const double isLargest = std::exp(-larger[i + 1]) * -std::expm1(-count);
        if (isLargest > RAREST_LEVEL * RAREST_LEVEL)
        {
            for (const auto& [rest, probability] : SampleGamma(mean, variance))
            {
                add(isLargest * probability, steady + rest + energy, energy / clump);
            }
        }
        mean += energy * count;
        variance += energy * energy * count;
    }

    Bursts bursts;
    for (const auto& [place, sums] : classes)
    {
        if (const double p = sums.probability; p > RAREST_LEVEL)
        {
            bursts.push_back({p, sums.total / p, sums.largest / p});
        }
    }
    return bursts;
}

} // namespace

Bursts
FindBursts(const Clipping& clipping, const std::vector<double>& shares, double subcarriers)
{
    if (clipping.distortion <= FAINTEST_DISTORTION * clipping.gain * clipping.gain)
    {
        return {};
    }
    const size_t merged = (shares.size() + MAX_BURST_FREQUENCIES - 1) / MAX_BURST_FREQUENCIES;
    std::vector<double> coarse(optical::NextFftSize(shares.size() / merged + 2));
    for (size_t k = 0; k < shares.size(); ++k)
    {
        coarse[(k + merged / 2) / merged] += shares[k];
    }

    std::vector<double> key = coarse;
    key.push_back(merged * subcarriers);
    for (const auto& [input, output] : clipping.curve.points)
    {
        key.insert(key.end(), {input, output});
    }
    static std::map<std::vector<double>, Bursts> known;
    if (known.size() == MAX_KNOWN_BURSTS)
    {
        known.clear();
    }
    const auto [entry, isNew] = known.try_emplace(std::move(key));
    if (isNew)
    {
        const double periods = merged * subcarriers;
        entry->second = ClassifySymbols(ClassifyPeaks(clipping, coarse, periods),
                                        clipping.GetPowerVariance(coarse) / periods);
    }
    return entry->second;
}

double
GetExceededLevel(const Bursts& bursts, double share)
{
    for (auto level = bursts.rbegin(); level != bursts.rend(); ++level)
    {
        share -= level->probability;
        if (share < 0)
        {
            return level->total;
        }
    }
    return bursts.empty() ? 1 : bursts.front().total;
}

} // namespace ns3::imdd
