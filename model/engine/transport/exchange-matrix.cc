// SPDX-License-Identifier: GPL-2.0-only

#include "exchange-matrix.h"

#include "../numerics/sampling.h"
#include "../numerics/work.h"

namespace ns3::optical
{
namespace
{

/** Steps of a centimetre or less keep the phase within 0.02 rad at 200 MHz, and unbiased. */
constexpr float LENGTH_STEP_M = 0.01F;
/** The table of phasors has so many steps, of 128 bytes each: at most 2 MB, for the processor's
 * cache. */
constexpr size_t MIN_LENGTH_STEPS = 1024;
constexpr size_t MAX_LENGTH_STEPS = 16384;

} // namespace

ExchangeMatrix::ExchangeMatrix(std::vector<double> areasM2, float longestM, unsigned threads)
    : areaM2(std::move(areasM2)),
      rows(areaM2.size()),
      steps(std::clamp(static_cast<size_t>(longestM / LENGTH_STEP_M),
                       MIN_LENGTH_STEPS,
                       MAX_LENGTH_STEPS)),
      stepM(std::max(longestM, LENGTH_STEP_M) / static_cast<float>(steps - 1)),
      m_entries(threads)
{
}

void
ExchangeMatrix::SetRow(size_t row,
                       const std::vector<RayAccumulator::Bundle>& bundles,
                       unsigned thread)
{
    Entry* entry = m_entries[thread].Take(bundles.size() + 1);
    rows[row] = {entry, entry + bundles.size() + 1};
    *entry++ = {static_cast<uint32_t>(row), 0, 0};
    const float halfStepsPerM = 2 / stepM;
    for (const auto& bundle : bundles)
    {
        const auto halfSteps = static_cast<uint32_t>(bundle.lengthM * halfStepsPerM);
        *entry++ = {bundle.patch, (halfSteps + 1) / 2, bundle.weight};
    }
}

ExchangeMatrix
ExchangeMatrix::Thin(float factor, const SolverSettings& settings) const
{
    ExchangeMatrix thin(areaM2, 0, CountThreads(settings));
    thin.steps = steps;
    thin.stepM = stepM;
    ForEachPatch(settings, nullptr, GetSize(), [&](size_t i, unsigned thread) {
        const EntryRow& row = rows[i];
        float sum = 0;
        for (const Entry* entry = row.first; entry != row.end; ++entry)
        {
            sum += entry->gain;
        }
        const float least = factor * sum / static_cast<float>(row.end - row.first);
        // Small gains are added up along the row, and one is kept each time that they reach
        // `least`.
        float owed = least * static_cast<float>(SpreadInTwo(static_cast<double>(i))[0]);
        float small = 0;
        std::vector<Entry> kept{*row.first};
        for (const Entry* entry = row.first + 1; entry != row.end; ++entry)
        {
            if (entry->gain >= least)
            {
                kept.push_back(*entry);
                continue;
            }
            small += entry->gain;
            owed += entry->gain;
            if (owed >= least)
            {
                owed -= least;
                small -= least;
                kept.push_back({entry->column, entry->step, least});
            }
        }
        kept.front().gain += small;
        Entry* first = thin.m_entries[thread].Take(kept.size());
        thin.rows[i] = {first, std::copy(kept.begin(), kept.end(), first)};
    });
    return thin;
}

ExchangeMatrix
MergePatches(const ExchangeMatrix& fine, const std::vector<uint32_t>& groupOfPatch)
{
    const size_t groups = 1 + *std::max_element(groupOfPatch.begin(), groupOfPatch.end());
    std::vector<double> areaM2(groups);
    std::vector<RayAccumulator> accumulators(groups, RayAccumulator(groups));
    for (size_t i = 0; i < fine.GetSize(); ++i)
    {
        areaM2[groupOfPatch[i]] += fine.areaM2[i];
        for (const Entry* entry = fine.rows[i].first; entry != fine.rows[i].end; ++entry)
        {
            accumulators[groupOfPatch[i]].Add(static_cast<int>(groupOfPatch[entry->column]),
                                              entry->gain,
                                              static_cast<float>(entry->step) * fine.stepM,
                                              false);
        }
    }
    ExchangeMatrix coarse(std::move(areaM2), static_cast<float>(fine.steps) * fine.stepM, 1);
    for (size_t group = 0; group < groups; ++group)
    {
        coarse.SetRow(group, accumulators[group].Collect(), 0);
    }
    return coarse;
}

} // namespace ns3::optical
