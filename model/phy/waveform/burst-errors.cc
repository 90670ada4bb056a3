// SPDX-License-Identifier: GPL-2.0-only

#include "burst-errors.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::imdd
{

namespace
{

/** The length of IEEE 802.11's longest LDPC words, for which ns-3's tables hold. */
constexpr double LDPC_WORD_BITS = 1944;
constexpr double TABLE_PACKET_BITS = 8 * 1458;

/** A packet with more symbols has such short ones that it hardly matters where words cut them. */
constexpr int MAX_ALIGNED_SYMBOLS = 24;

/**
 * On a flat channel the noise is a straight line over the distortion. On others it bends, so the
 * subcarriers are looked at again whenever the noise may have grown by this factor.
 */
constexpr double NODE_GROWTH = 2.5;

/** The least step between two nodes, as a factor of the distortion. It bounds their number. */
constexpr double LEAST_NODE_STEP = 2;

/** A class of symbols with less than this much more noise (0.02 dB) shares the last one's errors.
 */
constexpr double SAME_NOISE = 1.005;

/** While the loss of a bit is far below this, the classes are sampled more coarsely. */
constexpr double HARMLESS_LOSS = 1e-14;

/** The sum ends when all remaining symbols could add no more than this share to it. */
constexpr double NEGLIGIBLE_REMAINDER = 0.003;

/** Below this n x, two terms give (1 + x)^n - 1 to 2e-11 of its value. */
constexpr double SERIES_GROWTH = 1e-5;

constexpr int CHERNOFF_STEPS = 8;
constexpr double CHERNOFF_TOLERANCE = 0.05; // of the argument, so its square of the maximum

/**
 * One short burst moves every subcarrier by the same distance, at a phase that turns with the
 * frequency. In each dimension that is a sinusoid, whose errors are rarer than those of Gaussian
 * noise of its power. Both are variances, in units of half the distance between points.
 *
 * \return the Gaussian variance with the same Chernoff bound on passing a threshold. The sinusoid's
 * cumulant function ln I0(z) is taken as sqrt(z^2 + 4) - 2.
 */
double
GetEquivalentVariance(double gaussian, double sinusoid)
{
    const double squareAmplitude = 2 * sinusoid;
    double s = 1 / (gaussian + sinusoid);
    for (int i = 0; i < CHERNOFF_STEPS; ++i)
    {
        const double inverse = 1 / std::sqrt(s * s * squareAmplitude + 4);
        const double step = (1 - s * gaussian - s * squareAmplitude * inverse) /
                            (gaussian + 4 * squareAmplitude * inverse * inverse * inverse);
        s += step;
        if (step < CHERNOFF_TOLERANCE * s)
        {
            break;
        }
    }
    const double z2 = s * s * squareAmplitude;
    return 0.5 / (s - s * s * gaussian / 2 - z2 / (std::sqrt(z2 + 4) + 2));
}

/**
 * A packet's first word begins with a symbol. If their lengths are nearly in a simple ratio, the
 * later ones stay aligned too, and a symbol that is hit is not shared between two words.
 *
 * \return the largest share that a symbol has in any word, averaged over the tables' packet
 */
double
GetShareOfWord(double symbolBits, double codeRate)
{
    const double length = symbolBits / LDPC_WORD_BITS;
    double sum = 0;
    double start = 0; // of the symbol within its first word
    int count = 0;
    do
    {
        sum += std::max(std::min(length, 1 - start), std::min(1.0, start + length - 1));
        start += length - std::floor(start + length);
    } while (++count < MAX_ALIGNED_SYMBOLS && count * symbolBits * codeRate < TABLE_PACKET_BITS);
    return sum / count;
}

/** \param noise 1 / SNR, Gaussian and on a flat channel */
double
GetSteadyLoss(const Mcs& mcs, double noise)
{
    return mcs.codeRate < 1 ? mcs.GetLossPerBit(-ToDb(noise))
                            : -std::log1p(-QamBitErrorRate(mcs.bits, 1 / noise));
}

} // namespace

BurstErrors::BurstErrors(const Bursts& bursts, const Mcs& mcs, std::function<double(double)> getSnr)
    : m_bursts(bursts),
      m_mcs(mcs),
      m_getSnr(std::move(getSnr)),
      m_squareMargin(std::pow(QamMargin(mcs.bits, 1), 2)),
      m_nodes{{0, 1 / m_getSnr(0)}, {1, 1 / m_getSnr(1)}}
{
}

double
BurstErrors::GetNoise(double level)
{
    while (level > m_nodes.back().level)
    {
        const Node last = m_nodes.back();
        const Node before = m_nodes[m_nodes.size() - 2];
        const double slope = (last.noise - before.noise) / (last.level - before.level);
        const double top = m_bursts.back().total;
        const double reach = slope > 0 ? last.level + (NODE_GROWTH - 1) * last.noise / slope : top;
        const double next =
            std::max(level, std::min(top, std::max(reach, LEAST_NODE_STEP * level)));
        m_nodes.push_back({next, 1 / m_getSnr(next)});
    }
    size_t i = 1;
    while (m_nodes[i].level < level)
    {
        ++i;
    }
    const Node& below = m_nodes[i - 1];
    return below.noise + (level - below.level) * (m_nodes[i].noise - below.noise) /
                             (m_nodes[i].level - below.level);
}

double
BurstErrors::GetSnr(const BurstLevel& level)
{
    const double rest = GetNoise(std::max(0.0, level.total - level.largest));
    const double burst = std::max(0.0, GetNoise(level.total) - rest);
    return 1 /
           (m_squareMargin * GetEquivalentVariance(rest / m_squareMargin, burst / m_squareMargin));
}

// Errors are independent from block to block. A block is a symbol, or an LDPC word if that is
// longer. The decoder does not know which symbols were hit, and trusts all alike. So a word is as
// good as its mean noise, which comes from its worst symbol and from others that are better.
double
BurstErrors::GetLossPerBit(double symbolBits, LossRange range)
{
    const bool coded = m_mcs.codeRate < 1;
    const bool inWords = coded && m_mcs.measure == Measure::MUTUAL_INFORMATION;
    const double symbols = inWords ? std::max(1.0, LDPC_WORD_BITS / symbolBits) : 1;
    const double share = inWords ? GetShareOfWord(symbolBits, m_mcs.codeRate) : 1;
    const double dataBits = symbols * symbolBits * m_mcs.codeRate;
    const double guessing = std::log(2.0);

    double worse = 0; // the probability of the classes to come
    for (const BurstLevel& level : m_bursts)
    {
        worse += level.probability;
    }
    double better = 0;      // that of the classes before
    double allBetter = 0;   // the odds that all symbols of a block are of those classes
    double betterNoise = 0; // the sums of the noise and its square over those classes
    double betterSquare = 0;
    double noise = 0;
    double nextNoise = 0;
    double least = 0;        // the loss of a bit in the best class
    double harmlessLost = 0; // the values of lost at the ends of the range
    double fatalLost = 0;
    double failure = 0;
    double lost = 0; // the share of blocks that fail, beyond those that would in the best class
    for (const BurstLevel& level : m_bursts)
    {
        const bool first = better == 0;
        const double here = GetNoise(level.total);
        if (here > nextNoise)
        {
            noise = 1 / GetSnr(level);
            const double weight = level.probability / (better + level.probability);
            const double others =
                first ? noise : (1 - weight) * betterNoise / better + weight * noise;
            const double mean = share * noise + (1 - share) * others;
            const double loss = GetSteadyLoss(m_mcs, mean);
            // The logarithm of the loss is at most about inversely proportional to the noise.
            const double slack = std::log(std::max(loss, std::numeric_limits<double>::min())) /
                                 std::log(HARMLESS_LOSS);
            nextNoise = here * std::max(SAME_NOISE, std::sqrt(std::max(0.0, slack)));
            least = first ? loss : least;
            const auto fails = [&](double lossPerBit) {
                return -std::expm1(-dataBits * std::max(0.0, lossPerBit - least));
            };
            if (first)
            {
                harmlessLost = fails(range.harmless);
                fatalLost = range.fatal < guessing ? fails(range.fatal) : INFINITY;
            }
            failure = fails(loss);
            if (symbols > 1 && !first && loss > HARMLESS_LOSS)
            {
                // The other symbols differ too. Gauss and Hermite's three points average over that.
                const double square = (1 - weight) * betterSquare / better + weight * noise * noise;
                const double variance =
                    std::max(0.0, square - others * others) / std::max(1.0, symbols - 1);
                const double reach = (1 - share) * std::min(others, std::sqrt(3 * variance));
                failure = (4 * failure + fails(GetSteadyLoss(m_mcs, mean + reach)) +
                           fails(GetSteadyLoss(m_mcs, mean - reach))) /
                          6;
            }
        }
        const double upTo = better + level.probability;
        // The odds that a block's worst symbol is of this class. Rare ones would be lost in
        // rounding if the powers were subtracted.
        double odds = level.probability;
        if (symbols > 1)
        {
            const double growth = first ? INFINITY : symbols * level.probability / better;
            odds = growth < SERIES_GROWTH
                       ? allBetter * growth * (1 + (symbols - 1) / symbols * growth / 2)
                       : std::pow(upTo, symbols) *
                             -std::expm1(symbols * std::log1p(-level.probability / upTo));
        }
        lost += odds * failure;
        allBetter += odds;
        better = upTo;
        betterNoise += level.probability * noise;
        betterSquare += level.probability * noise * noise;
        worse -= level.probability;
        if (lost > fatalLost || std::min(least, guessing) > range.fatal)
        {
            return INFINITY;
        }
        if (lost + symbols * std::max(0.0, worse) < harmlessLost)
        {
            return range.harmless; // even if every block with a worse symbol failed
        }
        if (symbols * worse < NEGLIGIBLE_REMAINDER * std::min(1 - lost, lost + dataBits * least))
        {
            break;
        }
    }
    return lost < 1 ? std::min(guessing, least - std::log1p(-lost) / dataBits) : guessing;
}

double
BurstErrors::GetBitErrorRate()
{
    double rate = 0;
    for (const BurstLevel& level : m_bursts)
    {
        rate += level.probability * QamBitErrorRate(m_mcs.bits, GetSnr(level));
    }
    return rate;
}

} // namespace ns3::imdd
