// SPDX-License-Identifier: GPL-2.0-only

#include "link-arrays.h"

#include "../../model/engine/numerics/work.h"
#include "../../model/scene/fail.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ns3::optical
{

double
LinkArrays::CountBytes(size_t links, size_t frequencies)
{
    return static_cast<double>(links) * static_cast<double>(4 * frequencies + 2) * sizeof(double);
}

LinkArrays
LinkArrays::Allocate(size_t links, size_t frequencies)
{
    RequireMemory(CountBytes(links, frequencies),
                  Say(links, " links at ", frequencies, " frequencies"),
                  "ask for fewer of either in one call");
    return {Doubles(2 * links * frequencies),
            Doubles(2 * links * frequencies),
            Doubles(links),
            Doubles(links)};
}

void
LinkArrays::Set(size_t index, const LinkSolution& link, const std::vector<double>& frequenciesHz)
{
    const Response sum = TotalResponse(link, frequenciesHz);
    const auto isFinite = [](std::complex<double> h) { return std::isfinite(h.real() + h.imag()); };
    if (!isFinite({link.los.gain, link.los.delayS}) ||
        !std::all_of(sum.begin(), sum.end(), isFinite))
    {
        Fail("the solver has found no finite response for link ",
             index,
             "; move its devices slightly, and report this as a bug");
    }
    const size_t row = 2 * frequenciesHz.size();
    std::memcpy(&total.data[index * row], sum.data(), row * sizeof(double));
    std::memcpy(&diffuse.data[index * row], link.diffuse.data(), row * sizeof(double));
    losGain.data[index] = link.los.gain;
    losDelayS.data[index] = link.los.delayS;
}

LinkArrays
SolveToArrays(const Scene& scene,
              const std::vector<double>& frequenciesHz,
              const SolverSettings& settings)
{
    const size_t receivers = scene.receivers.size();
    const size_t links = scene.transmitters.size() * receivers;
    LinkArrays arrays = LinkArrays::Allocate(links, frequenciesHz.size());
    ChannelSolution solution = SolveChannel(scene, frequenciesHz, settings);
    arrays.patches = solution.patches;
    // A task is large enough to pay for starting a thread.
    constexpr size_t SAMPLES_A_TASK = 1 << 14;
    const size_t perTask = SAMPLES_A_TASK / frequenciesHz.size() + 1;
    RunTasks(settings, nullptr, (links + perTask - 1) / perTask, [&](size_t task, unsigned) {
        for (size_t i = task * perTask; i < std::min(links, (task + 1) * perTask); ++i)
        {
            LinkSolution& link = solution.links[i / receivers][i % receivers];
            arrays.Set(i, link, frequenciesHz);
            link = {};
        }
    });
    return arrays;
}

} // namespace ns3::optical
