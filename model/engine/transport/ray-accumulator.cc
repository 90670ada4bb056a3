// SPDX-License-Identifier: GPL-2.0-only

#include "ray-accumulator.h"

#include <algorithm>

namespace ns3::optical
{

std::vector<RayAccumulator::Bundle>
RayAccumulator::Collect()
{
    // Without a branch, which could not be predicted.
    m_reached.resize(m_straight.size() + 1);
    size_t count = 0;
    for (size_t patch = 0; patch < m_straight.size(); ++patch)
    {
        m_reached[count] = static_cast<uint32_t>(patch);
        count += m_straight[patch].weight > 0 ? 1 : 0;
    }
    std::vector<Bundle> bundles(count);
    for (size_t i = 0; i < count; ++i)
    {
        Sum& sum = m_straight[m_reached[i]];
        const auto weight = static_cast<float>(sum.weight);
        bundles[i] = {m_reached[i], 0, weight, static_cast<float>(sum.lengthM) / weight};
        sum = {};
    }

    const auto byKey = [](const Bundle& a, const Bundle& b) { return a.GetKey() < b.GetKey(); };
    std::stable_sort(m_mirrored.begin(), m_mirrored.end(), byKey);
    for (size_t i = 0; i < m_mirrored.size();)
    {
        Bundle& bundle = bundles.emplace_back(m_mirrored[i]);
        Sum sum{};
        for (; i < m_mirrored.size() && m_mirrored[i].GetKey() == bundle.GetKey(); ++i)
        {
            sum.weight += m_mirrored[i].weight;
            sum.lengthM += m_mirrored[i].weight * m_mirrored[i].lengthM;
        }
        bundle.weight = static_cast<float>(sum.weight);
        bundle.lengthM = static_cast<float>(sum.lengthM / sum.weight);
    }
    m_mirrored.clear();
    std::inplace_merge(bundles.begin(),
                       bundles.begin() + static_cast<ptrdiff_t>(count),
                       bundles.end(),
                       byKey);
    return bundles;
}

} // namespace ns3::optical
