// SPDX-License-Identifier: GPL-2.0-only

#include "modulation.h"

#include "ns3/optical-vec3.h"

#include <algorithm>
#include <array>
#include <bitset>
#include <memory>

namespace ns3::imdd
{

namespace
{

/** The tables of information start where a symbol carries about 0.001 bit, too little for any code.
 */
constexpr double INFORMATION_FIRST_DB = -30;

/** The tables are interpolated linearly. A finer step errs less, and takes longer to fill. */
constexpr double INFORMATION_STEP_DB = 0.5;

/** How far the noise is integrated, in standard deviations; 1e-9 of it lies beyond. */
constexpr double NOISE_REACH = 6;

/** The widest step of that integral, in standard deviations, which resolves a Gaussian. */
constexpr double MAX_NOISE_STEP = 0.5;

/** The lowest ratio that becomes decibels, so that darkness is -300 dB and not infinite. */
constexpr double MIN_POWER_RATIO = 1e-30;

/** Farther thresholds are left out once the odds of passing one are this share of the errors. */
constexpr double NEGLIGIBLE_ERROR_SHARE = 1e-9;

/** The tables end at this half distance between points, in standard deviations of the noise. */
constexpr double LAST_MARGIN = 9;

unsigned
Gray(unsigned level)
{
    return level ^ (level >> 1);
}

/** \return the sum over the bits of their deficits, by the midpoint rule over the y above 0 */
double
PamDeficit(Measure measure, unsigned bits, double margin)
{
    const int levels = 1 << bits;
    const double step = std::min(MAX_NOISE_STEP, 1 / margin);
    const double reach = NOISE_REACH + 2 * margin;
    double deficit = 0;
    for (int n = 0; n * step < (levels - 1) * margin + NOISE_REACH; ++n)
    {
        std::array<std::array<double, 2>, MAX_QAM_BITS / 2> density{};
        for (int level = 0; level < levels; ++level)
        {
            const double distance = (n + 0.5) * step - (2 * level + 1 - levels) * margin;
            if (std::abs(distance) < reach)
            {
                const double likelihood = std::exp(-distance * distance / 2);
                for (unsigned bit = 0; bit < bits; ++bit)
                {
                    density[bit][(Gray(level) >> bit) & 1] += likelihood;
                }
            }
        }
        for (const auto& [zero, one] : density)
        {
            if (zero > 0 && one > 0)
            {
                deficit += measure == Measure::CUTOFF_RATE
                               ? 2 * std::sqrt(zero * one)
                               : (zero * std::log1p(one / zero) + one * std::log1p(zero / one)) /
                                     std::log(2.0);
            }
        }
    }
    return 2 * deficit * step / (levels * std::sqrt(2 * optical::PI));
}

/**
 * Each threshold above a level changes the count of wrong bits by 1 or -1; those below mirror them.
 * \return for [bits][steps], the sum of that over the levels, at the threshold so many steps above
 */
std::vector<std::vector<double>>
CountBitChanges()
{
    constexpr unsigned MAX_BITS = 8;
    std::vector<std::vector<double>> changes;
    for (unsigned bits = 0; bits <= MAX_BITS; ++bits)
    {
        const unsigned levels = 1U << bits;
        std::vector<double>& sums = changes.emplace_back(levels);
        for (unsigned sent = 0; sent < levels; ++sent)
        {
            const auto wrong = [&](unsigned decided) {
                return static_cast<double>(
                    std::bitset<MAX_BITS>(Gray(sent) ^ Gray(decided)).count());
            };
            for (unsigned steps = 1; sent + steps < levels; ++steps)
            {
                sums[steps] += wrong(sent + steps) - wrong(sent + steps - 1);
            }
        }
    }
    return changes;
}

} // namespace

double
Q(double x)
{
    return std::erfc(x / std::sqrt(2.0)) / 2;
}

double
ToDb(double ratio)
{
    return 10 / std::log(10.0) * std::log(std::max(ratio, MIN_POWER_RATIO));
}

double
FromDb(double db)
{
    return std::pow(10, db / 10);
}

double
PamBitErrorRate(unsigned bits, double margin, double offset)
{
    static const auto changes = CountBitChanges();
    const unsigned levels = 1U << bits;
    double errors = 0;
    for (unsigned steps = 1; steps < levels; ++steps)
    {
        const double beyond = Q((2 * steps - 1 - offset) * margin);
        errors += beyond * changes[bits][steps];
        if (beyond < NEGLIGIBLE_ERROR_SHARE * errors || beyond == 0)
        {
            break;
        }
    }
    return 2 * errors / (levels * bits);
}

double
QamMargin(unsigned bits, double snr)
{
    const unsigned wide = 1U << ((bits + 1) / 2);
    const unsigned narrow = 1U << (bits / 2);
    return std::sqrt(6 * snr / (wide * wide + narrow * narrow - 2));
}

double
QamBitErrorRate(unsigned bits, double snr)
{
    const double margin = QamMargin(bits, snr);
    const unsigned narrow = bits / 2;
    const unsigned wide = bits - narrow;
    const double rate = PamBitErrorRate(wide, margin);
    if (narrow == 0 || narrow == wide)
    {
        return rate;
    }
    return (wide * rate + narrow * PamBitErrorRate(narrow, margin)) / bits;
}

const QamInformation&
QamInformation::Get(Measure measure, unsigned bits)
{
    static std::array<std::array<std::unique_ptr<QamInformation>, MAX_QAM_BITS + 1>, 2> tables;
    auto& table = tables[static_cast<size_t>(measure)].at(bits);
    if (!table)
    {
        table.reset(new QamInformation(measure, bits));
    }
    return *table;
}

QamInformation::QamInformation(Measure measure, unsigned bits)
{
    const unsigned narrow = bits / 2;
    double margin = 0;
    while (margin < LAST_MARGIN)
    {
        const double snrDb = INFORMATION_FIRST_DB + INFORMATION_STEP_DB * m_deficits.size();
        m_lastSnr = FromDb(snrDb);
        margin = QamMargin(bits, m_lastSnr);
        const double wide = PamDeficit(measure, bits - narrow, margin);
        m_deficits.push_back(wide + (bits % 2 == 0 ? wide : PamDeficit(measure, narrow, margin)));
    }
}

double
QamInformation::GetDeficit(double snrDb) const
{
    const int last = static_cast<int>(m_deficits.size()) - 1;
    const double at =
        std::clamp((snrDb - INFORMATION_FIRST_DB) / INFORMATION_STEP_DB, 0.0, 1.0 * last);
    const int below = std::min(static_cast<int>(at), last - 1);
    return m_deficits[below] + (at - below) * (m_deficits[below + 1] - m_deficits[below]);
}

double
QamInformation::GetMeanDeficit(const std::vector<double>& snrsDb,
                               const std::vector<double>& weights) const
{
    double sum = 0;
    double weight = 0;
    for (size_t k = 0; k < weights.size(); ++k)
    {
        sum += weights[k] * GetDeficit(snrsDb[k]);
        weight += weights[k];
    }
    return sum / weight;
}

double
QamInformation::GetSnrDb(double deficit) const
{
    const auto above =
        std::lower_bound(m_deficits.begin() + 1, m_deficits.end() - 1, deficit, std::greater<>());
    const double share = (*(above - 1) - deficit) / (*(above - 1) - *above);
    const double at = above - 1 - m_deficits.begin() + std::clamp(share, 0.0, 1.0);
    return INFORMATION_FIRST_DB + INFORMATION_STEP_DB * at;
}

} // namespace ns3::imdd
