// SPDX-License-Identifier: GPL-2.0-only

#include "patch-blur.h"

#include "../../numerics/sampling.h"

#include <numeric>

namespace ns3::optical
{
namespace
{

/** Two quantities that change evenly by x and y across a patch have the covariance x y / 12. */
constexpr double COVARIANCE = 1.0 / 12;
/** By how much of itself direct light changes across a patch, on average over shadows and beams. */
constexpr double DIRECT_CHANGE = 0.2;
/** What is left of a patch's blur in its quarters. It is over a quarter, since corners stay. */
constexpr double BLUR_OF_QUARTERS = 0.35;
/** A Refinement of this share of a patch's edge halves it once each way. */
constexpr double QUARTERING_EDGE_SHARE = 0.55;
/** A new mesh is not worth its time unless it lowers the worst link's blur by this share. */
constexpr double LEAST_BLUR_GAIN = 0.1;
/** For far ends that may be anywhere, the pilot knows only the mean blur. Some places have more. */
constexpr double ANY_PLACE_AIM = 0.5;

/**
 * The gain between parallel patches falls as the fourth power of their distance. So it changes
 * across a patch by 4 times the edge, over the distance, times the sine of the angle; or by this at
 * most.
 */
constexpr double MAX_GAIN_CHANGE = 2;

/** \return for each end, by how much the reflected power that falls on each patch changes across it
 */
std::vector<PatchValues>
EstimateChanges(const MeshedRoom& room, const LightPilot& pilot, const SolverSettings& settings)
{
    const auto& patches = room.mesh->GetPatches();
    const size_t ends = pilot.light.size();
    // Only what differs from the mean of a patch's view changes across it. The ones find that part.
    std::vector<PatchValues> light = pilot.light;
    light.emplace_back(patches.size(), 1);
    const std::vector<PatchValues> fallen = MultiplyAtDc(pilot.exchange.rows, light, settings);
    std::vector<PatchValues> changes(ends, PatchValues(patches.size()));
    for (const Vec3& local : {Vec3{1, 0, 0}, Vec3{0, 1, 0}})
    {
        std::vector<Vec3> tangents;
        std::vector<Vec3> centres;
        for (const auto& patch : patches)
        {
            tangents.push_back(4 * patch.edgeM * TurnToNormal(local, patch.normal));
            centres.push_back(patch.centre);
        }
        const WeighedRows slopes(pilot.exchange, [&](size_t i, const Entry& entry) {
            const Vec3 path = centres[entry.column] - centres[i];
            const double change = Dot(path, tangents[i]) / (Dot(path, path) + 1e-12);
            return static_cast<float>(std::clamp(change, -MAX_GAIN_CHANGE, MAX_GAIN_CHANGE));
        });
        const std::vector<PatchValues> sloped = MultiplyAtDc(slopes.rows, light, settings);
        for (size_t end = 0; end < ends; ++end)
        {
            for (size_t i = 0; i < patches.size(); ++i)
            {
                const float mean = fallen[end][i] / std::max(fallen[ends][i], 1e-30F);
                const double change = sloped[end][i] - mean * sloped[ends][i];
                const double before = changes[end][i];
                changes[end][i] = static_cast<float>(std::sqrt(before * before + change * change));
            }
        }
    }
    return changes;
}

/** \return a Refinement that quarters a patch, unless its face cannot be found */
std::optional<Refinement>
Quarter(const PatchMesh::Patch& patch, const Surfaces& surfaces)
{
    RayPacket rays{};
    for (size_t lane = 0; lane < LANES; ++lane)
    {
        SetVector(rays.origin, lane, patch.lookout);
        SetVector(rays.direction, lane, (-1 / Length(patch.normal)) * patch.normal);
    }
    surfaces.FindFirstHits(rays);
    if (rays.face.v[0] < 0)
    {
        return std::nullopt;
    }
    return Refinement{rays.face.v[0], patch.centre, QUARTERING_EDGE_SHARE * patch.edgeM};
}

} // namespace

std::vector<Refinement>
FindBlurringPatches(const MeshedRoom& room,
                    const LinkEnds& ends,
                    const LightPilot& pilot,
                    const SolvePlan& plan)
{
    const auto& patches = room.mesh->GetPatches();
    const std::vector<PatchValues> changes = EstimateChanges(room, pilot, plan.settings);
    std::vector<double> scale(patches.size());
    for (size_t i = 0; i < patches.size(); ++i)
    {
        scale[i] = COVARIANCE * pilot.reflectivity[i] / patches[i].areaM2;
    }
    const auto getBlur = [&](const LightPilot::PilotLink& link, size_t i) {
        // Direct light from both ends is the first reflection, which needs no patches.
        const double a = changes[link.near][i];
        const double b = changes[link.far][i];
        return scale[i] / link.gain *
               (a * b +
                DIRECT_CHANGE * (a * pilot.direct[link.far][i] + b * pilot.direct[link.near][i]));
    };

    // Each link that misses the aim votes for its patches, by their blur.
    const double aim = plan.budget.linkBlur * (ends.far.empty() ? ANY_PLACE_AIM : 1);
    std::vector<std::pair<LightPilot::PilotLink, double>> excesses;
    std::vector<double> votes(patches.size());
    const LightPilot::PilotLink* worst = nullptr;
    double worstBlur = aim;
    for (const LightPilot::PilotLink& link : pilot.links)
    {
        double blur = 0;
        for (size_t i = 0; i < patches.size(); ++i)
        {
            blur += getBlur(link, i);
        }
        if (blur > worstBlur)
        {
            worst = &link;
            worstBlur = blur;
        }
        if (blur > aim)
        {
            excesses.emplace_back(link, blur - aim);
            for (size_t i = 0; i < patches.size(); ++i)
            {
                votes[i] += getBlur(link, i) * (1 - aim / blur);
            }
        }
    }
    if (worst == nullptr)
    {
        return {};
    }
    std::vector<size_t> order(patches.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return votes[a] > votes[b];
    });
    order.resize(
        std::min(order.size(), static_cast<size_t>(plan.budget.maxSplitPatches / ends.GetCost())));

    std::vector<Refinement> refinements;
    double gained = 0;
    for (size_t next = 0; next < order.size() && !excesses.empty(); ++next)
    {
        const size_t i = order[next];
        if (const auto refinement = Quarter(patches[i], room.surfaces))
        {
            refinements.push_back(*refinement);
        }
        gained += (1 - BLUR_OF_QUARTERS) * getBlur(*worst, i);
        for (auto& [link, excess] : excesses)
        {
            excess -= (1 - BLUR_OF_QUARTERS) * getBlur(link, i);
        }
        excesses.erase(std::remove_if(excesses.begin(),
                                      excesses.end(),
                                      [](const auto& left) { return left.second <= 0; }),
                       excesses.end());
    }
    return gained < LEAST_BLUR_GAIN * worstBlur ? std::vector<Refinement>() : refinements;
}

} // namespace ns3::optical
