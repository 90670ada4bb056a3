// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-impulse-response.h"

#include "../scene/fail.h"
#include "geometry/room-statistics.h"
#include "numerics/fft.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

/** Steps before t = 0 that belong to the window's precursor, not to the end of the tail. */
constexpr size_t PRECURSOR_STEPS = 8;

void
RequireTimeStep(double timeStepS)
{
    if (!(timeStepS >= 5e-12 && timeStepS <= 1e-3))
    {
        Fail("the time step must be from 5e-12 to 1e-3 seconds; 2e-9 is usual");
    }
}

} // namespace

std::vector<double>
ImpulseFrequencies(const Scene& scene, double timeStepS)
{
    RequireTimeStep(timeStepS);
    const auto surfaces = MakeSurfaces(scene);
    // Some crossings for the distinct echoes, then until the tail has fallen to e^-7, a thousandth.
    constexpr double CROSSINGS = 4;
    constexpr double DECAY_TIMES = 7;
    const double spanS =
        CROSSINGS * surfaces->GetReachM() / SPEED_OF_LIGHT + DECAY_TIMES * GetDecayTimeS(*surfaces);
    const double steps = spanS / timeStepS + 2 * PRECURSOR_STEPS;
    if (steps > 1e6)
    {
        Fail("this room's impulse response lasts ",
             spanS,
             " s, which is over a million time steps; raise the time step, or name the frequencies "
             "that you need");
    }
    const size_t size = NextFftSize(static_cast<size_t>(steps));
    std::vector<double> frequenciesHz(size / 2 + 1);
    for (size_t i = 0; i < frequenciesHz.size(); ++i)
    {
        frequenciesHz[i] = static_cast<double>(i) / static_cast<double>(size) * (1 / timeStepS);
    }
    return frequenciesHz;
}

ImpulseResponse
ToImpulseResponse(const Response& response, double timeStepS)
{
    RequireTimeStep(timeStepS);
    if (response.size() < 2)
    {
        Fail("an impulse response needs at least two frequencies");
    }
    const auto last = static_cast<double>(response.size() - 1);
    Response windowed = response;
    for (size_t i = 0; i < windowed.size(); ++i)
    {
        windowed[i] *= (1 + std::cos(PI * static_cast<double>(i) / last)) / 2 / (2 * last);
    }
    std::vector<double> gains = ToSamples(std::move(windowed), 2 * (response.size() - 1));
    const size_t before = std::min(PRECURSOR_STEPS, gains.size() / 4);
    std::rotate(gains.begin(), gains.end() - static_cast<ptrdiff_t>(before), gains.end());
    return {-static_cast<double>(before) * timeStepS, timeStepS, std::move(gains)};
}

std::optional<DelayStatistics>
GetDelayStatistics(const ImpulseResponse& response)
{
    std::array<double, 3> moments{};
    for (size_t i = 0; i < response.gains.size(); ++i)
    {
        const double t = response.startS + static_cast<double>(i) * response.stepS;
        const double square = response.gains[i] * response.gains[i];
        moments = {moments[0] + square, moments[1] + t * square, moments[2] + t * t * square};
    }
    if (!(moments[0] > 0))
    {
        return std::nullopt;
    }
    const double mean = moments[1] / moments[0];
    return DelayStatistics{mean, std::sqrt(std::max(0.0, moments[2] / moments[0] - mean * mean))};
}

std::optional<double>
Bandwidth3DbHz(const Response& response, const std::vector<double>& frequenciesHz)
{
    const size_t size = std::min(response.size(), frequenciesHz.size());
    if (size == 0 || frequenciesHz[0] != 0 || std::norm(response[0]) == 0)
    {
        return std::nullopt;
    }
    for (size_t i = 1; i < size; ++i)
    {
        // 1 / |H|^2 is linear in f^2 for a first-order low-pass, which a room resembles.
        const double loss = std::norm(response[0]) /
                            std::max(std::norm(response[i]), 1e-6 * std::norm(response[0]));
        if (loss >= 2)
        {
            const double before = std::norm(response[0]) / std::norm(response[i - 1]);
            const double low = frequenciesHz[i - 1] * frequenciesHz[i - 1];
            return std::sqrt(low + (2 - before) / (loss - before) *
                                       (frequenciesHz[i] * frequenciesHz[i] - low));
        }
    }
    return std::nullopt;
}

} // namespace ns3::optical
