// SPDX-License-Identifier: GPL-2.0-only

// Let the patches i and j send d_i and d_j rays a square metre. Their gain M_ij then has the
// variance M_ij / (d_i + d_j), and a link has the sum over i and j of that times (a_i b_j)^2. For a
// given number of rays the links' relative variances add up to the least when one more ray lowers
// that sum by the same amount, whichever patch sends it.

#include "ray-plan.h"

#include "../../numerics/work.h"

#include <numeric>

namespace ns3::optical
{
namespace
{

/** From one patch. The upper limit bounds the memory of the spirals. */
constexpr size_t MIN_PATCH_RAYS = LANES;
constexpr size_t MAX_PATCH_RAYS = 1 << 17;

/** The error aimed at in an empty room, over that among furniture. */
constexpr double EMPTY_ROOM_AIM = 0.5;

/** Rounds in which the rays move to where they gain the most. */
constexpr int PLAN_ROUNDS = 3;
/** This share of the rays stays evenly spread, for what the pilot has missed. */
constexpr double EVEN_SHARE = 0.25;
/** A patch's few pilot rays tell little of what it sees, so the mean of all counts by this share.
 */
constexpr double MEAN_VIEW_SHARE = 0.5;

/** Among triangles a ray is traced alone, and costs about so many times more. */
constexpr double TRIANGLE_RAY_COST = 8;
/** However dear rays are, a noisy link may have so many times the least. */
constexpr double LEAST_RAY_RANGE = 2;

/** The noise of the links under one choice of rays. */
struct LinkNoise
{
    double worstVariance = 0;    //!< relative to the link's gain
    std::vector<double> benefit; //!< by how much the sum of all falls with each patch's density
};

/** \return for each end, its mean square times the pilot's gains over (d_i + d_j)^2 */
std::vector<PatchValues>
WeighLight(const MeshedRoom& room,
           const LightPilot& pilot,
           const std::vector<double>& raysPerM2,
           const SolverSettings& settings)
{
    const WeighedRows weighed(pilot.exchange, [&](size_t i, const Entry& entry) {
        // A gain between two tiny patches is not counted by rays.
        const double both = raysPerM2[i] + raysPerM2[entry.column];
        return room.IsTiny(i) && room.IsTiny(entry.column) ? 0
                                                           : static_cast<float>(1 / (both * both));
    });
    return MultiplyAtDc(weighed.rows, pilot.meanSquare, settings);
}

LinkNoise
PredictNoise(const LightPilot& pilot,
             const std::vector<PatchValues>& weighed,
             const std::vector<double>& raysPerM2,
             const SolverSettings& settings)
{
    const size_t size = raysPerM2.size();
    const std::vector<double>& areaM2 = pilot.exchange.areaM2;
    std::vector<double> totals;
    for (const PatchValues& square : pilot.meanSquare)
    {
        totals.push_back(std::inner_product(areaM2.begin(), areaM2.end(), square.begin(), 1e-300));
    }
    // Each task takes one end of the links, so that no sum depends on the threads.
    std::vector<std::vector<double>> benefits(totals.size(), std::vector<double>(size));
    std::vector<std::array<double, 2>> variances(pilot.links.size());
    RunTasks(settings, nullptr, totals.size(), [&](size_t end, unsigned) {
        const PatchValues& square = pilot.meanSquare[end];
        std::vector<double>& benefit = benefits[end];
        for (size_t index = 0; index < pilot.links.size(); ++index)
        {
            const LightPilot::PilotLink& link = pilot.links[index];
            if (link.near != end && link.far != end)
            {
                continue;
            }
            const PatchValues& other = weighed[link.near == end ? link.far : link.near];
            const double weight = 1 / (link.gain * link.gain);
            double variance = 0;
            for (size_t i = 0; i < size; ++i)
            {
                const double share = weight * square[i] * other[i];
                benefit[i] += share;
                variance += share * raysPerM2[i];
            }
            variances[index][link.near == end ? 0 : 1] = variance;
        }
        double meanView = 0;
        for (size_t i = 0; i < size; ++i)
        {
            meanView += benefit[i] * raysPerM2[i] * raysPerM2[i] / totals[end];
        }
        for (size_t i = 0; i < size; ++i)
        {
            const double byMean = meanView * square[i] * areaM2[i] / (raysPerM2[i] * raysPerM2[i]);
            benefit[i] += MEAN_VIEW_SHARE * (byMean - benefit[i]);
        }
    });
    LinkNoise noise{0, std::vector<double>(size)};
    for (const auto& [byNear, byFar] : variances)
    {
        noise.worstVariance = std::max(noise.worstVariance, byNear + byFar);
    }
    for (const std::vector<double>& benefit : benefits)
    {
        std::transform(benefit.begin(),
                       benefit.end(),
                       noise.benefit.begin(),
                       noise.benefit.begin(),
                       std::plus<>());
    }
    return noise;
}

/** Scale numbers to a sum. \return whether they had one */
bool
ScaleToSum(std::vector<double>& values, double sum)
{
    const double had = std::accumulate(values.begin(), values.end(), 0.0);
    for (double& value : values)
    {
        value *= had > 0 ? sum / had : 0;
    }
    return had > 0;
}

} // namespace

double
ChooseNoiseAim(const Surfaces& surfaces, const SolvePlan& plan)
{
    return plan.budget.linkNoise * (surfaces.IsEmptyBox() ? EMPTY_ROOM_AIM : 1);
}

size_t
RoundPatchRays(double rays)
{
    size_t rounded = MIN_PATCH_RAYS;
    while (rounded < MAX_PATCH_RAYS && std::sqrt(2.0) * static_cast<double>(rounded) < rays)
    {
        rounded *= 2;
    }
    return rounded;
}

std::vector<size_t>
PlanPatchRays(const MeshedRoom& room,
              const LinkEnds& ends,
              const LightPilot& pilot,
              const SolvePlan& plan)
{
    const auto& patches = room.mesh->GetPatches();
    const size_t size = patches.size();
    std::vector<double> even(size);
    for (size_t i = 0; i < size; ++i)
    {
        even[i] = patches[i].light * patches[i].areaM2;
    }
    ScaleToSum(even, 1);

    const double least = plan.budget.leastCouplingRays;
    // Mirrors and glass let a ray land many times, and each landing has a delay of its own.
    const double ending =
        1 - std::inner_product(even.begin(), even.end(), room.passed.begin(), 0.0);
    const double rayCost = ends.GetCost() * (room.surfaces.IsOfBoxes() ? 1 : TRIANGLE_RAY_COST);
    const double most = std::max(LEAST_RAY_RANGE * least,
                                 plan.budget.mostCouplingRays * std::pow(ending, 3) / rayCost);
    const double aim = ChooseNoiseAim(room.surfaces, plan);
    std::vector<double> shares = even;
    double total = least;
    for (int round = 0; round <= PLAN_ROUNDS; ++round)
    {
        std::vector<double> raysPerM2(size);
        for (size_t i = 0; i < size; ++i)
        {
            raysPerM2[i] = std::max<double>(total * shares[i], MIN_PATCH_RAYS) / patches[i].areaM2;
        }
        LinkNoise noise = PredictNoise(pilot,
                                       WeighLight(room, pilot, raysPerM2, plan.settings),
                                       raysPerM2,
                                       plan.settings);
        total = std::clamp(total * noise.worstVariance / (aim * aim), least, most);
        std::vector<double>& wanted = noise.benefit;
        for (size_t i = 0; i < size; ++i)
        {
            wanted[i] = raysPerM2[i] * std::sqrt(wanted[i] * patches[i].areaM2);
        }
        if (round == PLAN_ROUNDS || !ScaleToSum(wanted, 1 - EVEN_SHARE))
        {
            break;
        }
        for (size_t i = 0; i < size; ++i)
        {
            shares[i] = wanted[i] + EVEN_SHARE * even[i];
        }
    }
    std::vector<size_t> rays(size);
    for (size_t i = 0; i < size; ++i)
    {
        rays[i] = RoundPatchRays(total * shares[i]);
    }
    return rays;
}

} // namespace ns3::optical
