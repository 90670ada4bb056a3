// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-spectrum.h"

#include "../fail.h"

#include <algorithm>
#include <cmath>

namespace ns3::optical
{

Spectrum::Spectrum(Table table)
{
    if (table.empty())
    {
        Fail("a spectrum needs at least one row");
    }
    for (const auto& [nm, value] : table)
    {
        if (!std::isfinite(nm) || !std::isfinite(value) || nm <= 0)
        {
            Fail("a spectrum needs positive wavelengths and finite values");
        }
    }
    std::sort(table.begin(), table.end());
    for (auto row = table.begin(); row != table.end();)
    {
        const auto first = row;
        double sum = 0;
        for (; row != table.end() && row->first == first->first; ++row)
        {
            sum += row->second;
        }
        m_table.emplace_back(first->first, sum / static_cast<double>(row - first));
    }
}

double
Spectrum::At(double wavelengthNm) const
{
    if (m_table.empty())
    {
        return m_value;
    }
    const auto above = std::partition_point(m_table.begin(), m_table.end(), [&](const auto& row) {
        return row.first < wavelengthNm;
    });
    if (above == m_table.begin())
    {
        return above->second;
    }
    const auto below = above - 1;
    if (above == m_table.end())
    {
        return below->second;
    }
    const double share = (wavelengthNm - below->first) / (above->first - below->first);
    return below->second + share * (above->second - below->second);
}

double
Spectrum::GetMax() const
{
    double largest = m_table.empty() ? m_value : m_table.front().second;
    for (const auto& row : m_table)
    {
        largest = std::max(largest, row.second);
    }
    return largest;
}

} // namespace ns3::optical
