// SPDX-License-Identifier: GPL-2.0-only

#include "exchange.h"

#include "../numerics/work.h"
#include "lobe.h"
#include "tally.h"

#include <numeric>

namespace ns3::optical
{
namespace
{

using Row = std::vector<Tally::Bundle>;

/** Patches in one task. */
constexpr size_t PATCHES_A_TASK = 64;

void
ForEachPatch(const Plan& plan,
             const char* stage,
             size_t patches,
             const std::function<void(size_t, unsigned)>& work)
{
    RunTasks(plan.settings,
             stage,
             (patches + PATCHES_A_TASK - 1) / PATCHES_A_TASK,
             [&](size_t task, unsigned thread) {
                 for (size_t i = task * PATCHES_A_TASK;
                      i < std::min(patches, (task + 1) * PATCHES_A_TASK);
                      ++i)
                 {
                     work(i, thread);
                 }
             });
}

double
Fraction(double value)
{
    return value - std::floor(value);
}

void
CastFromPatch(const Mesh& mesh, const Tracer& tracer, size_t index, size_t rays, Tally& tally)
{
    // Each patch shifts and turns the same even point set by its own irrational amounts.
    const Mesh::Patch& patch = mesh.GetPatches()[index];
    const Face& face = mesh.GetFace(patch.face);
    const auto n = static_cast<double>(index + 1);
    constexpr size_t SLOTS = SpiralPacket::SLOTS;
    float origins[3][SLOTS];
    for (size_t slot = 0; slot < SLOTS; ++slot)
    {
        const auto k = static_cast<double>(slot);
        const Point2 at = patch.polygon.Map(Fraction(k / SLOTS + n * 0.8191725133961645),
                                            Fraction(k * 99 / SLOTS + n * 0.6710436067037893));
        const Vec3 origin = face.ToRoom(at) + tracer.skinM * face.normal;
        for (int axis = 0; axis < 3; ++axis)
        {
            origins[axis][slot] = static_cast<float>(
                std::clamp(origin[axis], tracer.skinM / 2, tracer.size[axis] - tracer.skinM / 2));
        }
    }
    const double angle = 2 * PI * Fraction(n * 0.5497004779019703);
    const Vec3 u = std::cos(angle) * face.u + std::sin(angle) * face.v;
    const Vec3 v = Cross(face.normal, u);

    const std::function<void(const Arrival&)> count = [&](const Arrival& at) {
        const Lanes* p = at.rays.origin;
        for (size_t lane = 0; lane < LANES; ++lane)
        {
            const int hit =
                mesh.Locate(at.rays.face.v[lane], p[0].v[lane], p[1].v[lane], p[2].v[lane]);
            if (hit >= 0)
            {
                tally.Add(hit, at.throughput.v[lane], at.lengthM.v[lane], at.mirrors > 0);
            }
        }
    };
    RayPacket packet{};
    for (const SpiralPacket& points : GetSpiral(rays))
    {
        for (int axis = 0; axis < 3; ++axis)
        {
            const auto a = static_cast<float>(u[axis]);
            const auto b = static_cast<float>(v[axis]);
            const auto c = static_cast<float>(face.normal[axis]);
            Lanes direction;
            for (size_t lane = 0; lane < LANES; ++lane)
            {
                direction.v[lane] =
                    points.radius.v[lane] * (a * points.cosine.v[lane] + b * points.sine.v[lane]) +
                    c * points.height.v[lane];
            }
            packet.direction[axis] = direction;
            for (size_t lane = 0; lane < LANES; ++lane)
            {
                packet.origin[axis].v[lane] = origins[axis][points.slot.v[lane]];
            }
        }
        tracer.Follow(packet, count);
    }
}

/**
 * Between two small spots of light hardly a ray lands, yet that may be the whole link. Being small
 * and far apart, they couple by equation (7).
 */
void
JoinSharpPatches(const Mesh& mesh,
                 const Tracer& tracer,
                 size_t index,
                 const std::vector<size_t>& sharp,
                 double rays,
                 Tally& tally)
{
    const Mesh::Patch& from = mesh.GetPatches()[index];
    const Vec3& normal = mesh.GetFace(from.face).normal;
    for (const size_t other : sharp)
    {
        const Mesh::Patch& to = mesh.GetPatches()[other];
        const Vec3& otherNormal = mesh.GetFace(to.face).normal;
        const Vec3 path = to.centre - from.centre;
        const double out = Dot(path, normal);
        const double in = -Dot(path, otherNormal);
        const double square = Dot(path, path);
        if (std::min(out, in) > tracer.skinM && square > 9 * std::pow(from.edgeM + to.edgeM, 2))
        {
            const bool hidden = tracer.tree.Cuts(from.centre + tracer.skinM * normal,
                                                 to.centre + tracer.skinM * otherNormal);
            tally.Replace(other,
                          hidden ? 0 : rays * to.areaM2 * out * in / (PI * square * square),
                          std::sqrt(square));
        }
    }
}

std::vector<Row>
Transpose(const std::vector<Row>& rows)
{
    std::vector<size_t> sizes(rows.size());
    for (const Row& row : rows)
    {
        for (const auto& bundle : row)
        {
            ++sizes[bundle.patch];
        }
    }
    std::vector<Row> columns(rows.size());
    for (size_t i = 0; i < rows.size(); ++i)
    {
        columns[i].reserve(sizes[i]);
    }
    for (size_t i = 0; i < rows.size(); ++i)
    {
        for (const auto& bundle : rows[i])
        {
            columns[bundle.patch].push_back(
                {static_cast<uint32_t>(i), bundle.route, bundle.weight, bundle.lengthM});
        }
    }
    return columns;
}

/** \return the row of a patch from the rays that left it and those that reached it, in m^2 */
Row
Pool(const Row& sent, const Row& received, size_t index, const std::vector<float>& raysPerM2)
{
    Row pooled;
    pooled.reserve(sent.size() + received.size());
    auto a = sent.begin();
    auto b = received.begin();
    while (a != sent.end() || b != received.end())
    {
        const uint64_t keyA = a != sent.end() ? a->GetKey() : UINT64_MAX;
        const uint64_t keyB = b != received.end() ? b->GetKey() : UINT64_MAX;
        Tally::Bundle bundle = keyA <= keyB ? *a++ : *b++;
        if (keyA == keyB)
        {
            const float weight = bundle.weight + b->weight;
            bundle.lengthM = (bundle.weight * bundle.lengthM + b->weight * b->lengthM) / weight;
            bundle.weight = weight;
            ++b;
        }
        bundle.weight /= raysPerM2[index] + raysPerM2[bundle.patch];
        pooled.push_back(bundle);
    }
    return pooled;
}

/** Lay the rows out one after another, each with a spare first entry for the diagonal. */
void
Pack(std::vector<Row>& rows, Exchange& exchange)
{
    float longestM = 1e-3F;
    size_t count = rows.size();
    for (const Row& row : rows)
    {
        count += row.size();
        for (const auto& bundle : row)
        {
            longestM = std::max(longestM, bundle.lengthM);
        }
    }
    // Steps of a centimetre or less keep the phase within 0.02 rad at 200 MHz, and unbiased.
    exchange.steps = std::clamp<size_t>(static_cast<size_t>(longestM / 0.01F), 1024, 16384);
    exchange.stepM = longestM / static_cast<float>(exchange.steps - 1);
    exchange.entries.reserve(count);
    for (size_t i = 0; i < rows.size(); ++i)
    {
        exchange.rows.push_back(exchange.entries.size());
        exchange.entries.push_back({static_cast<uint32_t>(i), 0, 0});
        for (const auto& bundle : rows[i])
        {
            const auto halfSteps = static_cast<uint32_t>(2 * bundle.lengthM / exchange.stepM);
            exchange.entries.push_back({bundle.patch, (halfSteps + 1) / 2, bundle.weight});
        }
        Row().swap(rows[i]);
    }
    exchange.rows.push_back(exchange.entries.size());
}

/** Scale rows and columns alike (Sinkhorn) until what each patch sends, less mirrors, is its area.
 */
void
Balance(Exchange& exchange, const std::vector<double>& specular, const Plan& plan)
{
    const size_t size = exchange.GetSize();
    std::vector<double> scale(size, 1);
    std::vector<float> kept(size);
    std::vector<double> sent(size);
    const auto sumRows = [&] {
        for (size_t i = 0; i < size; ++i)
        {
            kept[i] = static_cast<float>(scale[i] * (1 - specular[i]));
        }
        ForEachPatch(plan, nullptr, size, [&](size_t i, unsigned) {
            double sum = 0;
            for (size_t e = exchange.rows[i]; e < exchange.rows[i + 1]; ++e)
            {
                sum += exchange.entries[e].gain * kept[exchange.entries[e].column];
            }
            sent[i] = sum * scale[i] / exchange.areaM2[i];
        });
    };
    constexpr int ROUNDS = 6;
    for (int round = 0; round < ROUNDS; ++round)
    {
        sumRows();
        for (size_t i = 0; i < size; ++i)
        {
            // The errors are independent, so most of a row's own error is taken out at once.
            scale[i] *= std::pow(std::clamp(sent[i], 0.5, 2.0), -0.75);
        }
    }
    // What is left goes on the diagonal, after rows with too much have been cut back.
    sumRows();
    ForEachPatch(plan, nullptr, size, [&](size_t i, unsigned) {
        double sum = 0;
        for (size_t e = exchange.rows[i]; e < exchange.rows[i + 1]; ++e)
        {
            Entry& entry = exchange.entries[e];
            entry.gain *= static_cast<float>(scale[i] * scale[entry.column] /
                                             std::max(1.0, std::max(sent[i], sent[entry.column])));
            sum += entry.gain * (1 - specular[entry.column]);
        }
        if (specular[i] < 0.99)
        {
            exchange.entries[exchange.rows[i]].gain =
                static_cast<float>(std::max(0.0, exchange.areaM2[i] - sum) / (1 - specular[i]));
        }
    });
}

} // namespace

size_t
CountPatchRays(double patches, const Vec3& roomSize, const Recipe& recipe)
{
    // Few rays run the length of an elongated room, so it gets more. This is 0.5 for a cube.
    const Vec3& s = roomSize;
    const double elongation = Dot(s, s) / (2 * (s.x * s.y + s.y * s.z + s.z * s.x));
    const double total = recipe.couplingRays * std::clamp(elongation / 0.7, 1.0, 4.0);
    size_t rays = 256;
    while (rays < 16384 && 1.5 * static_cast<double>(rays) * patches < total)
    {
        rays *= 2;
    }
    return rays;
}

Exchange
TraceExchange(const Mesh& mesh,
              const Tracer& tracer,
              double edgeM,
              const std::vector<double>& specular,
              const Plan& plan)
{
    const auto& patches = mesh.GetPatches();
    const size_t size = patches.size();
    const auto isSharp = [&](size_t i) {
        return patches[i].focused && patches[i].edgeM < 0.55 * edgeM;
    };
    const size_t wholeRays = CountPatchRays(static_cast<double>(size), tracer.size, plan.recipe);
    Exchange exchange;
    std::vector<size_t> rays(size, wholeRays);
    std::vector<float> raysPerM2(size);
    std::vector<size_t> sharp;
    for (size_t i = 0; i < size; ++i)
    {
        // An offcut carries less light than a whole patch, but a focused one does not.
        for (double share = 0.35;
             !patches[i].focused && share > 0.05 && patches[i].areaM2 < share * edgeM * edgeM;
             share /= 2)
        {
            rays[i] /= 2;
        }
        exchange.areaM2.push_back(patches[i].areaM2);
        raysPerM2[i] = static_cast<float>(static_cast<double>(rays[i]) / patches[i].areaM2);
        if (isSharp(i))
        {
            sharp.push_back(i);
        }
    }

    std::vector<Row> rows(size);
    std::vector<Tally> tallies(CountThreads(plan.settings), Tally(size));
    ForEachPatch(plan, "coupling the patches", size, [&](size_t i, unsigned thread) {
        CastFromPatch(mesh, tracer, i, rays[i], tallies[thread]);
        if (isSharp(i))
        {
            JoinSharpPatches(mesh, tracer, i, sharp, static_cast<double>(rays[i]), tallies[thread]);
        }
        rows[i] = tallies[thread].Collect();
    });
    std::vector<Row> columns = Transpose(rows);
    ForEachPatch(plan, nullptr, size, [&](size_t i, unsigned) {
        rows[i] = Pool(rows[i], columns[i], i, raysPerM2);
        Row().swap(columns[i]);
    });
    Pack(rows, exchange);
    Balance(exchange, specular, plan);
    return exchange;
}

Exchange
MergePatches(const Exchange& fine, const std::vector<uint32_t>& groupOfPatch)
{
    const size_t groups = 1 + *std::max_element(groupOfPatch.begin(), groupOfPatch.end());
    Exchange coarse;
    coarse.areaM2.resize(groups);
    std::vector<Tally> tallies(groups, Tally(groups));
    for (size_t i = 0; i < fine.GetSize(); ++i)
    {
        coarse.areaM2[groupOfPatch[i]] += fine.areaM2[i];
        for (size_t e = fine.rows[i]; e < fine.rows[i + 1]; ++e)
        {
            const Entry& entry = fine.entries[e];
            tallies[groupOfPatch[i]].Add(static_cast<int>(groupOfPatch[entry.column]),
                                         entry.gain,
                                         static_cast<float>(entry.step) * fine.stepM,
                                         false);
        }
    }
    std::vector<Row> rows;
    rows.reserve(groups);
    for (Tally& tally : tallies)
    {
        rows.push_back(tally.Collect());
    }
    Pack(rows, coarse);
    return coarse;
}

} // namespace ns3::optical
