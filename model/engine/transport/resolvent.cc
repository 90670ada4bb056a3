// SPDX-License-Identifier: GPL-2.0-only

#include "resolvent.h"

#include "radiosity.h"
#include "ray-accumulator.h"

#include <cstring>

namespace ns3::optical
{

namespace
{

/** The response fades out from a cluster's edge of half a wavelength, over so much more. */
constexpr double FADE_START_WAVELENGTHS = 0.5;
constexpr double FADE_WAVELENGTHS = 0.35;

} // namespace

Resolvent::Resolvent(const PatchClusters& clusters, const SolvePlan& plan)
    : m_clusters(clusters),
      m_plan(plan)
{
    const double edgeM = clusters.edgeM;
    // Where a cluster spans most of a wavelength its phase means little; fade out before that.
    for (const Lanes& cyclesPerM : plan.cyclesPerM)
    {
        if (cyclesPerM.v[0] * edgeM > FADE_START_WAVELENGTHS + FADE_WAVELENGTHS)
        {
            break;
        }
        Lanes& taper = m_taper.emplace_back();
        for (size_t lane = 0; lane < LANES; ++lane)
        {
            const double fading =
                std::clamp((cyclesPerM.v[lane] * edgeM - FADE_START_WAVELENGTHS) / FADE_WAVELENGTHS,
                           0.0,
                           1.0);
            taper.v[lane] = static_cast<float>((1 + std::cos(PI * fading)) / 2);
        }
    }
}

std::vector<Blocks>
Resolvent::Solve(const ExchangeMatrix& fine) const
{
    const size_t clusters = m_clusters.GetCount();
    const ExchangeMatrix coarse = MergePatches(fine, m_clusters.clusterOfPatch);
    std::vector<Illumination> units(clusters);
    std::vector<const Illumination*> sources;
    for (size_t i = 0; i < clusters; ++i)
    {
        units[i] = {{static_cast<uint32_t>(i), 1, 0}};
        sources.push_back(&units[i]);
    }
    SolvePlan plan = m_plan;
    plan.settings.method = Method::KRYLOV;
    std::vector<Blocks> matrices;
    for (const auto& reflectivity : m_clusters.reflectivity)
    {
        const std::string stage = NameStage("preparing links between stations",
                                            matrices.size(),
                                            m_clusters.reflectivity.size());
        // Reading the matrix is what a link costs, so its numbers are rounded to 16 bits (0.2%).
        Blocks& matrix = matrices.emplace_back((clusters * clusters * m_taper.size() + 1) / 2);
        auto* packed = reinterpret_cast<char*>(matrix.data());
        for (const Blocks& field :
             SolveRadiosity(coarse, reflectivity, sources, {}, m_taper.size(), plan, stage.c_str()))
        {
            for (size_t i = 0; i < field.size() * LANES; ++i, packed += 4)
            {
                const std::complex<float> value =
                    GetLane(field.data(), i) * m_taper[i / LANES % m_taper.size()].v[i % LANES];
                uint32_t parts[2];
                std::memcpy(parts, &value, sizeof(parts));
                const uint32_t both =
                    ((parts[0] + 0x8000) & 0xffff0000) | (parts[1] + 0x8000) >> 16;
                std::memcpy(packed, &both, 4);
            }
        }
    }
    return matrices;
}

const std::vector<Tap>&
Resolvent::GetTaps(const DeviceView& view, size_t band) const
{
    view.coarseTaps.resize(m_clusters.reflectivity.size());
    std::vector<Tap>& taps = view.coarseTaps[band];
    if (taps.empty())
    {
        // The first and last reflections keep the reflectivity of the very patch.
        RayAccumulator accumulator(m_clusters.GetCount());
        for (const Tap& tap : view.taps)
        {
            const uint32_t cluster = m_clusters.clusterOfPatch[tap.patch];
            const double ratio = m_clusters.patchReflectivity[band][tap.patch] /
                                 std::max(m_clusters.reflectivity[band][cluster], 1e-30);
            accumulator.Add(static_cast<int>(cluster),
                            static_cast<float>(tap.gain * ratio),
                            tap.lengthM,
                            false);
        }
        for (const auto& bundle : accumulator.Collect())
        {
            taps.push_back({bundle.patch, bundle.weight, bundle.lengthM});
        }
    }
    return taps;
}

void
Resolvent::Prepare(const DeviceView& view, size_t band, const Blocks& matrix) const
{
    const std::lock_guard lock(view.mutex);
    const std::vector<Tap>& taps = GetTaps(view, band);
    view.coarseFields.resize(m_clusters.reflectivity.size());
    Blocks& field = view.coarseFields[band];
    const size_t blocks = m_taper.size();
    if (!view.emitter || !field.empty() || blocks == 0)
    {
        return;
    }
    const Kernels& kernels = GetKernels();
    const size_t clusters = m_clusters.GetCount();
    Blocks factors(PACKED_TERMS * blocks);
    field.resize(clusters * blocks);
    for (size_t first = 0; first < taps.size(); first += PACKED_TERMS)
    {
        std::fill(factors.begin(), factors.end(), Block{});
        const Lanes* columns[PACKED_TERMS];
        for (size_t k = 0; k < PACKED_TERMS; ++k)
        {
            const Tap& tap = taps[std::min(first + k, taps.size() - 1)];
            kernels.gather(&tap,
                           1,
                           nullptr,
                           m_plan.cyclesPerM.data(),
                           blocks,
                           first + k < taps.size() ? 1 : 0,
                           &factors[k * blocks]);
            columns[k] = reinterpret_cast<const Lanes*>(matrix.data()) + tap.patch * field.size();
        }
        kernels.addPacked(factors.data(), columns, clusters, blocks, field.data());
    }
}

void
Resolvent::Add(const DeviceView& emitter,
               const DeviceView& detector,
               size_t band,
               const Blocks& matrix,
               float scale,
               Blocks& out) const
{
    if (m_taper.empty())
    {
        return;
    }
    Prepare(emitter, band, matrix);
    const std::lock_guard lock(detector.mutex);
    const std::vector<Tap>& taps = GetTaps(detector, band);
    GetKernels().gather(taps.data(),
                        taps.size(),
                        emitter.coarseFields[band].data(),
                        m_plan.cyclesPerM.data(),
                        m_taper.size(),
                        scale,
                        out.data());
}

} // namespace ns3::optical
