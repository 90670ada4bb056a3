// SPDX-License-Identifier: GPL-2.0-only

#include "subcarriers.h"

#include "modulation.h"

#include "ns3/abort.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <queue>

namespace ns3::imdd
{

namespace
{

/** The limits of the search for an SNR. Beyond them there are no errors, or only guesses. */
constexpr double LEAST_ERROR_RATE = 1e-280;
constexpr double LEAST_SNR = 1e-12;
constexpr int SECANT_STEPS = 30;
constexpr double SECANT_TOLERANCE = 1e-6;

/** A product of SINRs ends here, so that one more factor cannot overflow. */
constexpr double LARGEST_PRODUCT = 1e60;

double
LostInformation(const Mcs& mcs, unsigned bits, double sinr)
{
    return QamInformation::Get(mcs.measure, bits).GetDeficitAt(sinr);
}

double
WrongBits(unsigned bits, double sinr)
{
    return bits * QamBitErrorRate(bits, sinr);
}

} // namespace

Subcarriers::Subcarriers(const std::vector<double>& sinr, const std::vector<double>& counts)
    : m_sinr(sinr),
      m_counts(counts)
{
}

// Neighbours with the same count share one logarithm, of the product of their 1 + SINR.
double
Subcarriers::GetCapacitySnr() const
{
    double nats = 0;
    double subcarriers = 0;
    double excess = 0; // of the product over 1, which keeps low SINRs exact
    for (size_t k = 0; k < m_counts.size(); ++k)
    {
        if (m_counts[k] > 0)
        {
            excess += m_sinr[k] * (1 + excess);
            subcarriers += m_counts[k];
            if (k + 1 == m_counts.size() || m_counts[k + 1] != m_counts[k] ||
                excess > LARGEST_PRODUCT)
            {
                nats += m_counts[k] * std::log1p(excess);
                excess = 0;
            }
        }
    }
    return std::expm1(nats / subcarriers);
}

template <typename Cost>
double
Subcarriers::MeanPerBit(unsigned bits, const Loading* loading, Cost cost) const
{
    NS_ABORT_MSG_IF(loading && loading->size() != m_counts.size(),
                    "A bit-loaded mode was made for another numerology; ask GetMode() again");
    double sum = 0;
    double carried = 0;
    for (size_t k = 0; k < m_counts.size(); ++k)
    {
        const unsigned here = loading ? (*loading)[k] : bits;
        if (here > 0 && m_counts[k] > 0)
        {
            sum += m_counts[k] * cost(here, m_sinr[k]);
            carried += m_counts[k] * here;
        }
    }
    return sum / carried;
}

double
Subcarriers::GetEffectiveSnrDb(const Mcs& mcs, const Loading* loading) const
{
    const QamInformation& own = QamInformation::Get(mcs.measure, mcs.bits);
    const auto lost = [&](unsigned bits, double sinr) {
        return bits == mcs.bits ? own.GetDeficitAt(sinr) : LostInformation(mcs, bits, sinr);
    };
    return own.GetSnrDb(mcs.bits * MeanPerBit(mcs.bits, loading, lost));
}

double
Subcarriers::GetBitErrorRate(unsigned bits, const Loading* loading) const
{
    return MeanPerBit(bits, loading, WrongBits);
}

// The logarithm of the error rate is nearly straight over the SNR, so the secant method is quick.
double
Subcarriers::GetUncodedSnr(unsigned bits, const Loading* loading) const
{
    const double wanted = std::log(std::max(LEAST_ERROR_RATE, GetBitErrorRate(bits, loading)));
    const auto miss = [&](double snr) {
        return std::log(std::max(std::numeric_limits<double>::min(), QamBitErrorRate(bits, snr))) -
               wanted;
    };
    double before = 0;
    double missBefore = miss(before);
    double snr = 2 * missBefore / std::pow(QamMargin(bits, 1), 2);
    for (int step = 0; step < SECANT_STEPS && snr > LEAST_SNR; ++step)
    {
        const double missNow = miss(snr);
        if (missNow == missBefore || std::abs(snr - before) < SECANT_TOLERANCE * snr)
        {
            break;
        }
        const double next = snr - missNow * (snr - before) / (missNow - missBefore);
        before = snr;
        missBefore = missNow;
        snr = std::max(next, snr / 4);
    }
    return std::max(snr, LEAST_SNR);
}

// Each bit brings an allowance: of lost information with a code, of errors without. Bits are added
// where they cost least, for as long as the symbol as a whole stays within its allowance.
Subcarriers::Loading
Subcarriers::Load(const Mcs& mcs, unsigned maxBits, double maxLossPerBit) const
{
    const bool coded = mcs.codeRate < 1;
    const auto cost = [&](unsigned bits, double sinr) {
        return coded ? LostInformation(mcs, bits, sinr) : WrongBits(bits, sinr);
    };
    const double allowance =
        coded ? LostInformation(mcs, mcs.bits, FromDb(mcs.GetSnrDb(maxLossPerBit))) / mcs.bits
              : -std::expm1(-maxLossPerBit);

    Loading loading(m_counts.size());
    std::vector<double> costs(m_counts.size());
    std::priority_queue<std::pair<double, size_t>> offers; // what one more bit leaves over
    const auto offer = [&](size_t k) {
        if (m_counts[k] > 0 && loading[k] < maxBits)
        {
            offers.emplace(allowance - (cost(loading[k] + 1, m_sinr[k]) - costs[k]), k);
        }
    };
    for (size_t k = 0; k < loading.size(); ++k)
    {
        offer(k);
    }
    for (double slack = 0; !offers.empty();)
    {
        const auto [left, k] = offers.top();
        offers.pop();
        if (slack + m_counts[k] * left >= 0)
        {
            slack += m_counts[k] * left;
            costs[k] += allowance - left;
            ++loading[k];
            offer(k);
        }
    }
    return loading;
}

double
Subcarriers::CountBits(const Loading& loading) const
{
    return std::inner_product(m_counts.begin(), m_counts.end(), loading.begin(), 0.0);
}

} // namespace ns3::imdd
