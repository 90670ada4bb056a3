// SPDX-License-Identifier: GPL-2.0-only

#include "radiosity.h"

#include "../numerics/work.h"
#include "../paper/dense-solve.h"
#include "steady-light.h"

#include <numeric>

namespace ns3::optical
{
namespace
{

/** Sources that share a pass over the matrix; more would not fit the registers. */
constexpr size_t SOURCES_A_TASK = 4;

/** The series stops at a term of this share of its first, near the limit of single precision. */
constexpr double SERIES_TOLERANCE = 1e-6;

/**
 * GMRES stops at this root mean square of the residual, in units of each patch's own light at 0 Hz.
 * So the far end of a corridor is as right as the near one. The errors of many patches add up at
 * 0 Hz, but cancel once a wavelength fits in the room, which allows the second figure there.
 */
constexpr double DC_RESIDUAL = 2e-4;
constexpr double WAVE_RESIDUAL = 4e-3;
constexpr double FINE_TIGHTENING = 4;
/** A far end with second legs takes only the third and later orders, and those from all over. */
constexpr double JOINED_LOOSENING = 5;
/**
 * From so many patches on, a product waits for the memory. It then reads 16-bit numbers, and the
 * last steps are rough, as below.
 */
constexpr size_t MIN_ROUGH_PATCHES = 1500;

/**
 * The last steps of GMRES add little, and take a matrix with about a fifth of the entries. Its
 * error differs from patch to patch, and so averages out in a link. They are the steps that start
 * with at most so many times the residual aimed at, and with at most the last figure.
 */
constexpr float THINNING = 5;
constexpr double ROUGH_RESIDUALS = 250;
constexpr double MAX_ROUGH_RESIDUAL = 0.13;

/** Sweeps that estimate the light at 0 Hz. Too few leave it too low, which only costs iterations.
 */
constexpr int UNIT_SWEEPS = 3;
/** A patch darker than this share of the room's mean counts as that bright. */
constexpr double DARKEST_UNIT = 1e-6;

/**
 * A few sources, side by side, and the units of their unknowns z. The radiosity is `before` z,
 * where z = after (t + M before z), and the product of the two factors is reflectivity over area.
 */
struct SourceGroup
{
    const Illumination* const* sources;
    size_t width;
    std::vector<float> before; //!< [patch][source]
    std::vector<float> after;
};

bool
UsesKrylov(const SolvePlan& plan)
{
    return !plan.GetBounces(0) && plan.settings.method == Method::KRYLOV;
}

/** \param light [source][patch], to take as the unit; without it, the system is symmetric */
SourceGroup
MakeGroup(const ExchangeMatrix& exchange,
          const std::vector<double>& reflectivity,
          const Illumination* const* sources,
          size_t width,
          const PatchValues* light)
{
    const size_t size = exchange.GetSize();
    SourceGroup group{sources,
                      width,
                      std::vector<float>(size * width),
                      std::vector<float>(size * width)};
    const double roomM2 = std::accumulate(exchange.areaM2.begin(), exchange.areaM2.end(), 0.0);
    for (size_t source = 0; source < width; ++source)
    {
        const double flux = light == nullptr ? 0
                                             : std::inner_product(exchange.areaM2.begin(),
                                                                  exchange.areaM2.end(),
                                                                  light[source].begin(),
                                                                  0.0);
        for (size_t i = 0; i < size; ++i)
        {
            const double both = reflectivity[i] / exchange.areaM2[i];
            const double unit =
                flux > 1e-20 ? light[source][i] + DARKEST_UNIT * flux / roomM2 : std::sqrt(both);
            group.before[i * width + source] = static_cast<float>(unit);
            group.after[i * width + source] = static_cast<float>(unit > 0 ? both / unit : 0);
        }
    }
    return group;
}

/** Solve the symmetric system by factorising it, lane by lane. */
Blocks
SolveLanesDensely(const ExchangeMatrix& exchange,
                  const SourceGroup& group,
                  const Blocks& phasors,
                  size_t lanes,
                  Blocks b)
{
    const size_t size = exchange.GetSize();
    const size_t width = group.width;
    for (size_t lane = 0; lane < lanes; ++lane)
    {
        DenseValues matrix(size * size);
        DenseValues columns(b.size());
        for (size_t i = 0; i < size; ++i)
        {
            for (const Entry* e = exchange.rows[i].first; e != exchange.rows[i].end; ++e)
            {
                matrix[i * size + e->column] += group.after[i * width] * e->gain *
                                                group.before[e->column * width] *
                                                GetLane(&phasors[e->step], lane);
            }
        }
        for (size_t i = 0; i < b.size(); ++i)
        {
            columns[i % width * size + i / width] = GetLane(&b[i], lane);
        }
        SolveDense(size, matrix, columns);
        for (size_t i = 0; i < b.size(); ++i)
        {
            SetLane(&b[i], lane, std::complex<float>(columns[i % width * size + i / width]));
        }
    }
    return b;
}

/** \return the residual that GMRES aims at in a block of frequencies */
double
ChooseResidual(const ExchangeMatrix& exchange, const Lanes& cyclesPerM, const SolvePlan& plan)
{
    const float lowest = *std::min_element(cyclesPerM.v, cyclesPerM.v + LANES);
    const double wavelengths = lowest * exchange.stepM * static_cast<double>(exchange.steps);
    const double residual =
        DC_RESIDUAL * std::pow(WAVE_RESIDUAL / DC_RESIDUAL, std::min(wavelengths, 1.0));
    return plan.settings.accuracy == Accuracy::FINE ? residual / FINE_TIGHTENING : residual;
}

/** \return the unknowns of a group in one block of frequencies */
Blocks
SolveBlock(const ExchangeMatrix& exchange,
           const std::optional<ExchangeMatrix>& thin,
           const SourceGroup& group,
           WalkedOrders walked,
           size_t block,
           const SolvePlan& plan,
           SpareVectors& spare)
{
    const Kernels& kernels = GetKernels();
    const Lanes& cyclesPerM = plan.cyclesPerM[block];
    const size_t size = exchange.GetSize();
    const size_t width = group.width;
    Blocks phasors(exchange.steps);
    for (size_t step = 0; step < exchange.steps; ++step)
    {
        const Tap unit{0, 1, static_cast<float>(step) * exchange.stepM};
        kernels.gather(&unit, 1, nullptr, &cyclesPerM, 1, 1, &phasors[step]);
    }
    Blocks scaled = TakeZeros(&spare, size * width);
    const SparseProduct product{exchange.rows.data(),
                                size,
                                phasors.data(),
                                width,
                                group.before.data(),
                                group.after.data(),
                                thin.has_value(),
                                scaled.data()};
    const auto reflect = [&](const Blocks& in, Blocks& out) {
        kernels.multiply(product, in.data(), out.data());
    };
    Reflection reflection{size, width, true, reflect, &spare};

    Blocks b = TakeZeros(&spare, size * width);
    std::vector<uint8_t> lit(size);
    for (size_t source = 0; source < width; ++source)
    {
        for (const Tap& tap : *group.sources[source])
        {
            lit[tap.patch] = 1;
            const size_t at = tap.patch * width + source;
            kernels.gather(&tap, 1, nullptr, &cyclesPerM, 1, group.after[at], &b[at]);
        }
    }
    if (walked.atSource == 0)
    {
        // The second reflection, as in equation (22), starts the series. Few patches send it.
        ptrdiff_t longest = 0;
        for (const EntryRow& row : exchange.rows)
        {
            longest = std::max(longest, row.end - row.first);
        }
        std::vector<Entry> litRow(static_cast<size_t>(longest));
        SparseProduct second = product;
        second.lit = lit.data();
        second.litRow = litRow.data();
        kernels.multiply(second, b.data(), b.data());
    }
    Blocks z;
    if (plan.GetBounces(0))
    {
        std::vector<unsigned> terms;
        for (size_t lane = 0; lane < LANES; ++lane)
        {
            const unsigned later = *plan.GetBounces(block * LANES + lane) - 1;
            terms.push_back(later - std::min(later, walked.atOther));
        }
        z = SumOrders(reflection, b, terms);
    }
    else if (plan.settings.method == Method::DIRECT)
    {
        const size_t lanes = std::min(LANES, plan.grid.frequenciesHz.size() - block * LANES);
        z = SolveLanesDensely(exchange, group, phasors, lanes, b);
    }
    else if (plan.settings.method == Method::SERIES)
    {
        z = SumAllOrders(reflection, b, Method::SERIES, SERIES_TOLERANCE);
    }
    else
    {
        const double residual = ChooseResidual(exchange, cyclesPerM, plan) *
                                (walked.atOther > 0 ? JOINED_LOOSENING : 1);
        const double norm = std::sqrt(static_cast<double>(size));
        SparseProduct rough = product;
        if (thin)
        {
            rough.rows = thin->rows.data();
            reflection.applyRoughly = [&kernels, rough](const Blocks& in, Blocks& out) {
                kernels.multiply(rough, in.data(), out.data());
            };
            reflection.roughResidual =
                norm * std::min(ROUGH_RESIDUALS * residual, MAX_ROUGH_RESIDUAL);
        }
        z = SumAllOrders(reflection, b, Method::KRYLOV, residual, norm);
    }
    spare.push_back(std::move(b));
    spare.push_back(std::move(scaled));
    return z;
}

} // namespace

std::vector<Blocks>
SolveRadiosity(const ExchangeMatrix& exchange,
               const std::vector<double>& reflectivity,
               const std::vector<const Illumination*>& sources,
               WalkedOrders walked,
               size_t blocks,
               const SolvePlan& plan,
               const char* stage)
{
    const size_t size = exchange.GetSize();
    std::vector<PatchValues> light;
    if (UsesKrylov(plan))
    {
        light.resize(sources.size(), PatchValues(size));
        for (size_t source = 0; source < sources.size(); ++source)
        {
            for (const Tap& tap : *sources[source])
            {
                light[source][tap.patch] += tap.gain;
            }
        }
        light = EstimateRadiosity(exchange, reflectivity, light, UNIT_SWEEPS, plan.settings);
    }
    std::vector<SourceGroup> groups;
    for (size_t first = 0; first < sources.size(); first += SOURCES_A_TASK)
    {
        groups.push_back(MakeGroup(exchange,
                                   reflectivity,
                                   &sources[first],
                                   std::min(SOURCES_A_TASK, sources.size() - first),
                                   light.empty() ? nullptr : &light[first]));
    }
    std::vector<Blocks> fields(sources.size());
    RunTasks(plan.settings, nullptr, fields.size(), [&](size_t source, unsigned) {
        fields[source].resize(size * blocks);
    });
    std::optional<ExchangeMatrix> thin;
    if (UsesKrylov(plan) && size >= MIN_ROUGH_PATCHES)
    {
        thin = exchange.Thin(THINNING, plan.settings);
    }
    std::vector<SpareVectors> spares(CountThreads(plan.settings));
    RunTasks(plan.settings, stage, blocks * groups.size(), [&](size_t task, unsigned thread) {
        const size_t block = task / groups.size();
        const size_t first = task % groups.size() * SOURCES_A_TASK;
        const SourceGroup& group = groups[first / SOURCES_A_TASK];
        Blocks solved = SolveBlock(exchange, thin, group, walked, block, plan, spares[thread]);
        for (size_t patch = 0, i = 0; patch < size; ++patch)
        {
            for (size_t source = first; source < first + group.width; ++source, ++i)
            {
                Block radiosity = solved[i];
                const float unit = group.before[i];
                for (size_t lane = 0; lane < LANES; ++lane)
                {
                    radiosity.re.v[lane] *= unit;
                    radiosity.im.v[lane] *= unit;
                }
                fields[source][patch * blocks + block] = radiosity;
            }
        }
        spares[thread].push_back(std::move(solved));
    });
    return fields;
}

std::string
NameStage(const std::string& work, size_t band, size_t bands)
{
    return bands == 1
               ? work
               : work + ", colour " + std::to_string(band + 1) + " of " + std::to_string(bands);
}

} // namespace ns3::optical
