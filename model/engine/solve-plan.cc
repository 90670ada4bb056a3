// SPDX-License-Identifier: GPL-2.0-only

#include "solve-plan.h"

#include "../scene/fail.h"

#include <algorithm>

namespace ns3::optical
{

namespace
{

/** Aims at about 2%. */
constexpr AccuracyBudget
MakeFastBudget()
{
    AccuracyBudget budget{};
    budget.minPatches = 700;
    budget.maxEdgeM = 0.5;
    budget.maxPatches = 5000;
    budget.linkNoise = 0.012;
    budget.leastCouplingRays = 4e5;
    budget.mostCouplingRays = 8e6;
    budget.maxPatchShare = 1.0 / 24;
    budget.maxRefinedPatches = 500;
    budget.linkBlur = 0.03;
    budget.maxSplitPatches = 225;
    budget.mostViewRays = 1 << 15;
    budget.leastViewRays = 1 << 11;
    budget.freeViewRays = 1 << 9;
    budget.restViewRays = 1 << 13;
    budget.clusters = 80;
    budget.bandVariance = 0.06;
    return budget;
}

/** Aims at 0.5%, and at 1% with furniture. */
constexpr AccuracyBudget
MakeDefaultBudget()
{
    AccuracyBudget budget{};
    budget.minPatches = 2000;
    budget.maxEdgeM = 0.3;
    budget.maxPatches = 16000;
    budget.linkNoise = 0.0035;
    budget.leastCouplingRays = 1.5e6;
    budget.mostCouplingRays = 4e7;
    budget.maxPatchShare = 1.0 / 64;
    budget.maxRefinedPatches = 1500;
    budget.linkBlur = 0.007;
    budget.maxSplitPatches = 900;
    budget.mostViewRays = 1 << 18;
    budget.leastViewRays = 1 << 12;
    budget.freeViewRays = 1 << 10;
    budget.restViewRays = 1 << 15;
    budget.clusters = 160;
    budget.bandVariance = 0.015;
    return budget;
}

/** Aims at about half the error of the default. */
constexpr AccuracyBudget
MakeFineBudget()
{
    AccuracyBudget budget{};
    budget.minPatches = 6000;
    budget.maxEdgeM = 0.18;
    budget.maxPatches = 40000;
    budget.linkNoise = 0.002;
    budget.leastCouplingRays = 1e7;
    budget.mostCouplingRays = 1.6e8;
    budget.maxPatchShare = 1.0 / 200;
    budget.maxRefinedPatches = 4000;
    budget.linkBlur = 0.0035;
    budget.maxSplitPatches = 3000;
    budget.mostViewRays = 1 << 20;
    budget.leastViewRays = 1 << 15;
    budget.freeViewRays = 1 << 13;
    budget.restViewRays = 1 << 18;
    budget.clusters = 400;
    budget.bandVariance = 0.004;
    return budget;
}

/** One step beyond Accuracy::FINE, to estimate the error of that. */
constexpr AccuracyBudget
MakeYardstickBudget()
{
    AccuracyBudget budget{};
    budget.minPatches = 12000;
    budget.maxEdgeM = 0.12;
    budget.maxPatches = 80000;
    budget.linkNoise = 0.001;
    budget.leastCouplingRays = 4e7;
    budget.mostCouplingRays = 4e8;
    budget.maxPatchShare = 1.0 / 400;
    budget.maxRefinedPatches = 8000;
    budget.linkBlur = 0.002;
    budget.maxSplitPatches = 6000;
    budget.mostViewRays = 1 << 21;
    budget.leastViewRays = 1 << 16;
    budget.freeViewRays = 1 << 14;
    budget.restViewRays = 1 << 19;
    budget.clusters = 400;
    budget.bandVariance = 0.001;
    return budget;
}

} // namespace

const AccuracyBudget&
GetBudget(Accuracy accuracy, bool finer)
{
    static constexpr AccuracyBudget BUDGETS[] = {MakeFastBudget(),
                                                 MakeDefaultBudget(),
                                                 MakeFineBudget(),
                                                 MakeYardstickBudget()};
    return BUDGETS[static_cast<int>(accuracy) + (finer ? 1 : 0)];
}

size_t
ShareViewRays(const AccuracyBudget& budget, size_t links, size_t linksWithMostRays)
{
    size_t rays = budget.mostViewRays;
    while (rays > budget.leastViewRays && rays * links > linksWithMostRays * budget.mostViewRays)
    {
        rays /= 2;
    }
    return rays;
}

SolvePlan::SolvePlan(SolverSettings solver, FrequencyGrid frequencies)
    : settings(std::move(solver)),
      grid(std::move(frequencies)),
      cyclesPerM(CountBlocks(grid.frequenciesHz.size())),
      budget(GetBudget(settings.accuracy))
{
    if (settings.resolution && !(*settings.resolution > 0 && std::isfinite(*settings.resolution)))
    {
        Fail("the resolution must be a positive number of patches per metre");
    }
    const auto& f = grid.frequenciesHz;
    const double stepHz = f.size() > 1 ? std::max(0.0, f.back() - f[f.size() - 2]) : 0;
    for (size_t i = 0; i < cyclesPerM.size() * LANES; ++i)
    {
        const double frequencyHz =
            i < f.size() ? f[i] : f.back() + static_cast<double>(i + 1 - f.size()) * stepHz;
        cyclesPerM[i / LANES].v[i % LANES] = static_cast<float>(frequencyHz / SPEED_OF_LIGHT);
    }
}

} // namespace ns3::optical
