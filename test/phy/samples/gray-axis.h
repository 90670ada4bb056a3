// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_PHY_GRAY_AXIS_H
#define TEST_PHY_GRAY_AXIS_H

#include <algorithm>
#include <cmath>
#include <vector>

namespace samplelevel
{

/** One dimension of QAM: Gray-coded levels at the odd numbers about 0. */
class GrayAxis
{
  public:
    explicit GrayAxis(int bits)
        : m_bits(bits),
          m_levels(1 << bits)
    {
        for (int i = 0; i < m_levels * bits; ++i)
        {
            const int level = i / bits;
            const auto findOther = [&](int step) {
                int other = level;
                while (other >= 0 && other < m_levels &&
                       GetBit(other, i % bits) == GetBit(level, i % bits))
                {
                    other += step;
                }
                return other >= 0 && other < m_levels ? GetValue(other) : 1e9;
            };
            m_rivals.emplace_back(findOther(-1), findOther(1));
        }
    }

    double GetValue(int level) const
    {
        return 2 * level + 1 - m_levels;
    }

    double GetPower() const
    {
        return (m_levels * m_levels - 1) / 3.0;
    }

    /**
     * Write, for each bit, the max-log ratio of the odds that it is the one sent.
     * \return where the next ratios go
     */
    float* Demap(double received, int sent, double weight, float* ratios) const
    {
        const auto nearest =
            static_cast<int>(std::clamp((received + m_levels) / 2, 0.0, m_levels - 0.5));
        const double own = std::pow(received - GetValue(nearest), 2);
        for (int bit = 0; bit < m_bits; ++bit)
        {
            const auto& [below, above] = m_rivals[nearest * m_bits + bit];
            const double rival =
                std::min(std::pow(received - below, 2), std::pow(received - above, 2));
            const double sign = GetBit(nearest, bit) == GetBit(sent, bit) ? 1 : -1;
            *ratios++ = static_cast<float>(sign * weight * (rival - own));
        }
        return ratios;
    }

  private:
    static int GetBit(int level, int bit)
    {
        return ((level ^ (level >> 1)) >> bit) & 1;
    }

    int m_bits;
    int m_levels;
    /** For each level and bit: the nearest values on both sides that have the other bit. */
    std::vector<std::pair<double, double>> m_rivals;
};

} // namespace samplelevel

#endif
