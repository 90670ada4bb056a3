// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-solver.h"

#include "../scene/fail.h"
#include "../scene/room/photometry.h"
#include "geometry/placement.h"
#include "link-steps.h"
#include "numerics/work.h"
#include "room-field.h"
#include "storage/cache.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

/** Up to so many links get all the rays. */
constexpr size_t LINKS_WITH_MOST_RAYS = 64;
/** A link's memory: its fixed part, and a double and a single complex number for each frequency. */
constexpr double LINK_BYTES = 200;
constexpr double SAMPLE_BYTES = 24;

/** \return a plan for just the scene's links, solved from the side that has fewer devices */
SolvePlan
PlanLinks(const Scene& scene, FrequencyGrid grid, const SolverSettings& settings, bool finer)
{
    SolvePlan plan(settings, std::move(grid));
    plan.budget = GetBudget(settings.accuracy, finer);
    plan.solveTransmitters = scene.transmitters.size() <= scene.receivers.size();
    plan.solveReceivers = !plan.solveTransmitters;
    const size_t links = scene.transmitters.size() * scene.receivers.size();
    plan.viewRays = ShareViewRays(plan.budget, links, LINKS_WITH_MOST_RAYS);
    return plan;
}

/**
 * The matrix of equation (47).
 * \return two arrays: the number of patches, and [transmitter][receiver][block] of the responses
 */
std::vector<Blocks>
SolveLinks(const Scene& scene, SolvePlan plan)
{
    plan.settings.useCache = false; // the links are kept, which are far smaller than the fields
    const auto field = RoomField::Make(scene, plan);
    const size_t transmitters = scene.transmitters.size();
    const size_t receivers = scene.receivers.size();
    std::vector<Blocks> arrays(2);
    SetLane(&arrays[0].emplace_back(), 0, static_cast<float>(field->CountPatches()));
    arrays[1].resize(transmitters * receivers * plan.GetBlocks());
    const bool forward = plan.solveTransmitters;
    RunTasks(plan.settings,
             "gathering the links",
             forward ? receivers : transmitters,
             [&](size_t free, unsigned) {
                 const auto view = forward ? field->Look(scene.receivers[free], {})
                                           : field->Look(scene.transmitters[free], {});
                 for (size_t fixed = 0; fixed < (forward ? transmitters : receivers); ++fixed)
                 {
                     const Response response =
                         forward ? field->GetDiffuse(*field->GetTransmitter(fixed), *view, {})
                                 : field->GetDiffuse(*view, *field->GetReceiver(fixed), {});
                     const size_t link =
                         forward ? fixed * receivers + free : free * receivers + fixed;
                     for (size_t i = 0; i < response.size(); ++i)
                     {
                         SetLane(&arrays[1][link * plan.GetBlocks()],
                                 i,
                                 std::complex<float>(response[i]));
                     }
                 }
             });
    return arrays;
}

/** Add what one gain and one delay leave out of an extent's direct light. It is 0 at 0 Hz. */
void
AddSpread(const DirectLight& direct, const std::vector<double>& frequenciesHz, Response& response)
{
    for (size_t i = 0; !direct.parts.empty() && i < response.size(); ++i)
    {
        const double radiansPerS = -2 * PI * frequenciesHz[i];
        const std::complex<double> mean = std::polar(1.0, radiansPerS * direct.los.delayS);
        for (const LineOfSight& part : direct.parts)
        {
            response[i] +=
                direct.los.gain * part.gain * (std::polar(1.0, radiansPerS * part.delayS) - mean);
        }
    }
}

/** \param sampling has the plan's grid */
ChannelSolution
Solve(const Scene& scene,
      const SolvePlan& plan,
      const std::vector<double>& frequenciesHz,
      const FrequencySampling& sampling)
{
    const size_t receivers = scene.receivers.size();
    const size_t links = scene.transmitters.size() * receivers;
    RequireMemory(static_cast<double>(links) *
                      (LINK_BYTES + SAMPLE_BYTES * static_cast<double>(frequenciesHz.size())),
                  std::to_string(links) + " links at " + std::to_string(frequenciesHz.size()) +
                      " frequencies",
                  "ask for fewer of either");
    ChannelSolution solution{0, frequenciesHz, {}};
    solution.links.resize(scene.transmitters.size(), std::vector<LinkSolution>(receivers));
    if (links == 0)
    {
        return solution;
    }
    const auto arrays = ThroughCache("links", scene, plan, [&] { return SolveLinks(scene, plan); });
    solution.patches = static_cast<size_t>(GetLane(arrays[0].data(), 0).real());
    const Geometry geometry(scene);
    RunTasks(plan.settings, nullptr, links, [&](size_t index, unsigned) {
        const DirectLight direct = geometry.GetDirectLight(scene.transmitters[index / receivers],
                                                           scene.receivers[index % receivers]);
        solution.links[index / receivers][index % receivers] = AssembleLink(
            direct,
            ToResponse(&arrays[1][index * plan.GetBlocks()], plan.grid.frequenciesHz.size()),
            sampling,
            frequenciesHz);
    });
    return solution;
}

ChannelSolution
SolveAt(const Scene& scene,
        const std::vector<double>& frequenciesHz,
        const SolverSettings& settings,
        bool finer)
{
    CheckScene(scene);
    const FrequencySampling sampling = ChooseSampling(scene,
                                                      frequenciesHz,
                                                      settings.coupling,
                                                      finer ? Accuracy::FINE : settings.accuracy);
    return Solve(scene, PlanLinks(scene, sampling.grid, settings, finer), frequenciesHz, sampling);
}

} // namespace

FrequencySampling
ChooseSampling(const Scene& scene,
               const std::vector<double>& frequenciesHz,
               Coupling coupling,
               Accuracy accuracy)
{
    if (frequenciesHz.empty())
    {
        Fail("give at least one frequency");
    }
    for (const double hz : frequenciesHz)
    {
        if (!(hz >= 0 && hz <= 1e11))
        {
            Fail("a frequency of the modulation must be from 0 to 1e11 Hz, not ", hz);
        }
    }
    // A list much longer than the room's own grid is interpolated from that.
    if (coupling == Coupling::CONSERVING && frequenciesHz.size() > 2 * LANES)
    {
        const FrequencyGrid grid =
            ChooseGrid(scene,
                       *std::max_element(frequenciesHz.begin(), frequenciesHz.end()),
                       accuracy);
        if (CountBlocks(grid.frequenciesHz.size()) < CountBlocks(frequenciesHz.size()))
        {
            return {grid, Resampler(grid, frequenciesHz)};
        }
    }
    return {{frequenciesHz, 0}};
}

LinkSolution
AssembleLink(const DirectLight& direct,
             Response reflections,
             const FrequencySampling& sampling,
             const std::vector<double>& frequenciesHz)
{
    LinkSolution link{direct.los,
                      sampling.resampler ? (*sampling.resampler)(reflections)
                                         : std::move(reflections)};
    AddSpread(direct, frequenciesHz, link.diffuse);
    return link;
}

ChannelSolution
SolveChannel(const Scene& scene,
             const std::vector<double>& frequenciesHz,
             const SolverSettings& settings)
{
    return SolveAt(scene, frequenciesHz, settings, false);
}

Response
TotalResponse(const LinkSolution& link, const std::vector<double>& frequenciesHz)
{
    Response total = link.diffuse;
    for (size_t i = 0; i < total.size() && link.los.gain > 0; ++i)
    {
        total[i] += std::polar(link.los.gain, -2 * PI * frequenciesHz.at(i) * link.los.delayS);
    }
    return total;
}

Response
ReceivedResponse(const Scene& scene, const ChannelSolution& solution, size_t receiver)
{
    Response sum(solution.frequenciesHz.size());
    for (size_t transmitter = 0; transmitter < scene.transmitters.size(); ++transmitter)
    {
        const Response link =
            TotalResponse(solution.links.at(transmitter).at(receiver), solution.frequenciesHz);
        for (size_t i = 0; i < sum.size(); ++i)
        {
            sum[i] += scene.transmitters[transmitter].powerW * link[i];
        }
    }
    return sum;
}

std::vector<std::vector<std::vector<double>>>
GainOfEachBounce(const Scene& scene, unsigned lastOrder, const SolverSettings& settings)
{
    CheckScene(scene);
    if (lastOrder > 1000)
    {
        Fail("the gain of each bounce is given up to the order 1000, not ", lastOrder);
    }
    const std::vector<double> dc(std::max(lastOrder, 1U), 0);
    SolvePlan plan = PlanLinks(scene, {dc, 0}, settings, false);
    plan.byOrder = true;
    std::vector<std::vector<std::vector<double>>> gains;
    for (const auto& links : Solve(scene, plan, dc, {plan.grid}).links)
    {
        auto& ofTransmitter = gains.emplace_back();
        for (const LinkSolution& link : links)
        {
            auto& orders = ofTransmitter.emplace_back(1, link.los.gain);
            for (unsigned i = 0; i < lastOrder; ++i)
            {
                orders.push_back(
                    std::max(0.0,
                             link.diffuse[i].real() - (i > 0 ? link.diffuse[i - 1].real() : 0)));
            }
        }
    }
    return gains;
}

std::vector<std::vector<double>>
EstimateError(const Scene& scene, const ChannelSolution& solution, const SolverSettings& settings)
{
    // The yardstick is always the conserving solver's own mesh, so a cheap model shows its true
    // error.
    SolverSettings better = settings;
    better.coupling = Coupling::CONSERVING;
    better.method = Method::KRYLOV;
    better.resolution.reset();
    better.accuracy = std::max(settings.accuracy, Accuracy::DEFAULT);
    std::vector<double> frequenciesHz = solution.frequenciesHz;
    frequenciesHz.push_back(0);
    const ChannelSolution truth = SolveAt(scene, frequenciesHz, better, true);

    std::vector<std::vector<double>> errors(truth.links.size());
    for (size_t transmitter = 0; transmitter < errors.size(); ++transmitter)
    {
        for (size_t receiver = 0; receiver < truth.links[transmitter].size(); ++receiver)
        {
            const Response& right = truth.links[transmitter][receiver].diffuse;
            const Response& given = solution.links.at(transmitter).at(receiver).diffuse;
            double worst = 0;
            for (size_t i = 0; i + 1 < right.size(); ++i)
            {
                worst = std::max(worst, std::abs(given.at(i) - right[i]));
            }
            errors[transmitter].push_back(right.back().real() > 0 ? worst / right.back().real()
                                                                  : (worst > 0 ? 1 : 0));
        }
    }
    return errors;
}

std::vector<double>
IlluminanceLux(const Scene& scene, const SolverSettings& settings)
{
    // So small that the limit of 1 on a gain does not act, even close to a lamp.
    constexpr double METER_M2 = 1e-8;
    Scene metered = scene;
    for (Detector& place : metered.receivers)
    {
        place = {place.name,
                 place.position,
                 place.direction,
                 METER_M2,
                 90,
                 std::nullopt,
                 1,
                 1.0,
                 EyeSensitivityLmPerW()};
    }
    const ChannelSolution solution = SolveChannel(metered, {0}, settings);
    std::vector<double> lux(scene.receivers.size());
    for (size_t transmitter = 0; transmitter < scene.transmitters.size(); ++transmitter)
    {
        const double lumens = scene.transmitters[transmitter].powerW *
                              EfficacyLmPerW(scene.transmitters[transmitter]);
        for (size_t receiver = 0; receiver < lux.size(); ++receiver)
        {
            lux[receiver] += lumens *
                             TotalResponse(solution.links[transmitter][receiver], {0})[0].real() /
                             METER_M2;
        }
    }
    return lux;
}

} // namespace ns3::optical
