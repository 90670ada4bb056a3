// SPDX-License-Identifier: GPL-2.0-only

#include "coding.h"

#include <cstdint>
#include <utility>
#include <vector>

// Some versions of this header need the three above.
#include "ns3/error-rate-tables.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::imdd
{

namespace
{

/** \return y at x, on the line through the two nearest points; both lists rise */
double
FollowCurve(const std::vector<double>& xs, const std::vector<double>& ys, double x)
{
    const size_t i = std::lower_bound(xs.begin() + 1, xs.end() - 1, x) - xs.begin();
    return ys[i - 1] + (x - xs[i - 1]) * (ys[i] - ys[i - 1]) / (xs[i] - xs[i - 1]);
}

} // namespace

Mcs::Mcs(unsigned bitsOnSubcarrier,
         double rate,
         Measure information,
         const std::vector<std::pair<double, double>>& table,
         double bytes)
    : bits(bitsOnSubcarrier),
      codeRate(rate),
      measure(information)
{
    for (const auto& [snrDb, errorRate] : table)
    {
        // Rows of 0 and 1 only say where the measurement ran out of packets.
        if (errorRate > 0.0 && errorRate < 1.0)
        {
            m_snrDb.push_back(snrDb);
            m_strength.push_back(-std::log(-std::log1p(-errorRate) / (8 * bytes)));
        }
    }
}

const std::vector<Mcs>&
Mcs::GetAll(Code code)
{
    const auto coded = [](const auto& tables, double bytes, Measure measure) {
        // The bits on a subcarrier and the code rate of IEEE 802.11ax MCS 0 to 11.
        constexpr std::array<unsigned, 12> BITS{1, 2, 2, 4, 4, 6, 6, 6, 8, 8, 10, 10};
        constexpr std::array<unsigned, 12> TWELFTHS{6, 6, 9, 6, 9, 8, 9, 10, 9, 10, 9, 10};
        std::vector<Mcs> all(std::min(BITS.size(), std::size(tables)));
        for (size_t i = 0; i < all.size(); ++i)
        {
            all[i] = Mcs(BITS[i], TWELFTHS[i] / 12.0, measure, tables[i], bytes);
        }
        return all;
    };
    const auto uncoded = [] {
        std::vector<Mcs> all;
        for (const unsigned bits : {1, 2, 4, 6, 8, 10, 12})
        {
            all.emplace_back().bits = bits;
        }
        return all;
    };
    static const std::array<std::vector<Mcs>, 3> lists{
        coded(AwgnErrorTableLdpc1458, ERROR_TABLE_LDPC_FRAME_SIZE, Measure::MUTUAL_INFORMATION),
        coded(AwgnErrorTableBcc1458, ERROR_TABLE_BCC_LARGE_FRAME_SIZE, Measure::CUTOFF_RATE),
        uncoded()};
    return lists.at(code);
}

double
Mcs::GetLossPerBit(double snrDb) const
{
    const double guessing = std::log(2.0);
    return std::min(guessing, std::exp(-FollowCurve(m_snrDb, m_strength, snrDb)));
}

double
Mcs::GetSnrDb(double lossPerBit) const
{
    return FollowCurve(m_strength, m_snrDb, -std::log(lossPerBit));
}

} // namespace ns3::imdd
