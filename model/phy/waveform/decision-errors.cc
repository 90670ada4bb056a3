// SPDX-License-Identifier: GPL-2.0-only

#include "decision-errors.h"

#include "modulation.h"

#include <algorithm>
#include <cmath>

namespace ns3::imdd
{

namespace
{

/**
 * The sum of the taps is kept as a histogram. Its bins are this share of the noise's standard
 * deviation wide, unless that would take more than MAX_BINS on each side. Finer ones cost time.
 */
constexpr double BIN_SHARE = 0.25;
constexpr double MAX_BINS = 512;

/** The bins' own spread is taken off the noise, but this share of its variance always stays. */
constexpr double LEAST_NOISE_SHARE = 0.1;

} // namespace

double
MeanSquareLevel(unsigned levels)
{
    return (1.0 * levels * levels - 1) / 3;
}

double
DecisionErrorRate(unsigned bits, std::vector<DecisionTap> taps, double noise)
{
    const auto getHalfDistance = [](const DecisionTap& tap) {
        return tap.rms / std::sqrt(MeanSquareLevel(tap.levels));
    };
    double peak = 0;
    for (const DecisionTap& tap : taps)
    {
        peak += getHalfDistance(tap) * (tap.levels - 1);
    }
    const double width = std::max(BIN_SHARE * std::sqrt(noise), peak / MAX_BINS);

    // Each tap is convolved in. A level between two bins is shared out so that its mean stays.
    std::sort(taps.begin(), taps.end(), [](auto& a, auto& b) { return a.rms < b.rms; });
    std::vector<double> histogram{1};
    double spread = 0;
    for (const DecisionTap& tap : taps)
    {
        const double step = getHalfDistance(tap) / width;
        if (!(step * (tap.levels - 1) >= 1))
        {
            noise += tap.rms * tap.rms;
            continue;
        }
        const size_t reach = static_cast<size_t>(step * (tap.levels - 1)) + 2;
        std::vector<double> wider(histogram.size() + 2 * reach);
        for (unsigned level = 0; level < tap.levels; ++level)
        {
            const double shift = reach + step * (2.0 * level + 1 - tap.levels);
            const auto whole = static_cast<size_t>(shift);
            const double part = shift - whole;
            spread += part * (1 - part) * width * width / tap.levels;
            for (size_t i = 0; i < histogram.size(); ++i)
            {
                wider[i + whole] += histogram[i] * (1 - part) / tap.levels;
                wider[i + whole + 1] += histogram[i] * part / tap.levels;
            }
        }
        histogram = std::move(wider);
    }

    const double wantedRms = std::sqrt(MeanSquareLevel(1U << bits)); // in half distances
    const double margin =
        1 / (wantedRms * std::sqrt(std::max(noise - spread, LEAST_NOISE_SHARE * noise)));
    const double middle = (histogram.size() - 1) / 2.0;
    double rate = 0;
    for (size_t i = 0; i < histogram.size(); ++i)
    {
        if (histogram[i] > 0)
        {
            rate += histogram[i] * PamBitErrorRate(bits, margin, (i - middle) * width * wantedRms);
        }
    }
    return rate;
}

} // namespace ns3::imdd
