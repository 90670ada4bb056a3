// SPDX-License-Identifier: GPL-2.0-only

#include "plan.h"

#include "../scene/fail.h"

#include <algorithm>

namespace ns3::optical
{

const Recipe&
GetRecipe(Accuracy accuracy, bool finer)
{
    static const Recipe recipes[] = {
        {700, 0.5, 5000, 1.5e6, 1.0 / 24, 500, 1 << 15, 1 << 11, 1 << 9, 80, 0.06},
        {2000, 0.3, 16000, 6e6, 1.0 / 64, 1500, 1 << 18, 1 << 12, 1 << 10, 160, 0.015},
        {6000, 0.18, 40000, 4e7, 1.0 / 200, 4000, 1 << 20, 1 << 15, 1 << 13, 400, 0.004},
        {12000, 0.12, 80000, 1.2e8, 1.0 / 400, 8000, 1 << 21, 1 << 16, 1 << 14, 400, 0.001}};
    return recipes[static_cast<int>(accuracy) + (finer ? 1 : 0)];
}

Plan::Plan(SolverSettings solver, FrequencyGrid frequencies)
    : settings(std::move(solver)),
      grid(std::move(frequencies)),
      cyclesPerM(CountBlocks(grid.frequenciesHz.size())),
      recipe(GetRecipe(settings.accuracy))
{
    if (settings.resolution && !(*settings.resolution > 0 && std::isfinite(*settings.resolution)))
    {
        Fail("the resolution must be a positive number of patches a metre");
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
