// SPDX-License-Identifier: GPL-2.0-only

#include "../../scene/fail.h"
#include "../../scene/room/photometry.h"
#include "../numerics/work.h"
#include "../transport/transport.h"
#include "dense-solve.h"
#include "point-product.h"

namespace ns3::optical
{
namespace
{

/** The default mesh has so many times the budget's least patches: 7,000, as room A in the paper. */
constexpr double POINT_PATCH_FACTOR = 3.5;
/** Residuals. A series' last term understates what is left of it, so its goal is the lower. */
constexpr double KRYLOV_TOLERANCE = 2e-5;
constexpr double SERIES_TOLERANCE = 1e-6;
/** The check of convergence needs only the signs of the answer. */
constexpr double SIGN_TOLERANCE = 1e-4;
/** For the check of memory: some 60 vectors of GMRES, at 8 bytes a patch. */
constexpr double KRYLOV_BYTES_A_PATCH = 500;

/** The paper's discretisation, solved one frequency at a time. */
class PointTransport : public Transport
{
  public:
    PointTransport(const Vec3& size,
                   double resolution,
                   const SolvePlan& plan,
                   const MaterialBands& bands)
        : m_plan(plan),
          m_bands(bands),
          m_mesh(size, resolution),
          m_rings{{m_mesh, 0}, {m_mesh, 1}, {m_mesh, 2}}
    {
    }

    size_t CountPatches() const override
    {
        return m_mesh.GetPatches().size();
    }

    std::unique_ptr<Crowd> AddPeople(const std::vector<Body>& /* bodies */) const override
    {
        return nullptr;
    }

    void Look(DeviceView& view, bool /* solved */) const override
    {
        view.taps = view.emitter ? m_mesh.GetTaps(*view.emitter) : m_mesh.GetTaps(*view.detector);
        view.scale = view.emitter ? 1 : CollectingAreaM2(*view.detector);
    }

    std::vector<Blocks> Solve(const std::vector<Source>& sources) const override
    {
        return SolveAll(sources, "solving the room");
    }

    void AddEarlyPaths(const DeviceView&,
                       const DeviceView&,
                       const MaterialBands::Weights&,
                       const Shadows&,
                       Blocks&) const override
    {
    }

    void AddFreePair(const DeviceView& emitter,
                     const DeviceView& detector,
                     size_t band,
                     const std::vector<Blocks>& /* arrays */,
                     float scale,
                     Blocks& out) const override
    {
        // There is no resolvent for this coupling: each pose of the emitter costs a solve.
        const std::lock_guard lock(emitter.mutex);
        emitter.coarseFields.resize(m_bands.CountBands());
        if (emitter.coarseFields[band].empty())
        {
            emitter.coarseFields[band] = SolveAll({{&emitter, band}}, nullptr).front();
        }
        GetKernels().gather(detector.taps.data(),
                            detector.taps.size(),
                            emitter.coarseFields[band].data(),
                            m_plan.cyclesPerM.data(),
                            out.size(),
                            scale,
                            out.data());
    }

  private:
    using WallScale = std::array<float, 6>;

    /**
     * \return S = sqrt(reflectivity area), which holds G of equation (19). With it,
     * equation (29) is z = S t / area + S K S z.
     */
    WallScale GetScale(size_t band) const;
    Reflection MakeReflection(PointProduct& product, size_t band) const;
    void RequireConvergence(PointProduct& product, size_t band) const;
    Blocks Illuminate(const Source& source, size_t sample) const;
    void SolveDensely(size_t band, size_t sample, std::vector<Blocks*> columns) const;
    std::vector<Blocks> SolveSample(const std::vector<Source>& sources,
                                    size_t sample,
                                    PointProduct& product) const;
    std::vector<Blocks> SolveAll(const std::vector<Source>& sources, const char* stage) const;

    const SolvePlan& m_plan;
    const MaterialBands& m_bands;
    PointMesh m_mesh;
    std::vector<Ring> m_rings;
};

PointTransport::WallScale
PointTransport::GetScale(size_t band) const
{
    WallScale scale{};
    for (int wall = 0; wall < 6; ++wall)
    {
        scale[wall] = static_cast<float>(
            std::sqrt(m_bands.GetReflectivity(band, m_bands.GetMaterialIndex(wall)) *
                      m_mesh.GetAreaM2(wall)));
    }
    return scale;
}

Reflection
PointTransport::MakeReflection(PointProduct& product, size_t band) const
{
    return {CountBlocks(CountPatches()),
            1,
            false,
            [&product, scale = GetScale(band)](const Blocks& in, Blocks& out) {
                product.Apply(scale, in, out);
            }};
}

void
PointTransport::RequireConvergence(PointProduct& product, size_t band) const
{
    // A Krylov solver would also find the meaningless solution of a divergent series. The series
    // converges exactly if positive light gives a positive answer at DC.
    Blocks even(CountBlocks(CountPatches()));
    for (size_t i = 0; i < CountPatches(); ++i)
    {
        SetLane(even.data(), i, 1);
    }
    product.SetFrequency(0);
    const Blocks z =
        SumAllOrders(MakeReflection(product, band), even, Method::KRYLOV, SIGN_TOLERANCE);
    for (size_t i = 0; i < CountPatches(); ++i)
    {
        if (GetLane(z.data(), i).real() <= 0)
        {
            Fail("the sum of the reflections does not converge: point coupling creates more light "
                 "than this room absorbs; use conserving coupling, raise the resolution or lower "
                 "the reflectivity");
        }
    }
}

Blocks
PointTransport::Illuminate(const Source& source, size_t sample) const
{
    const WallScale scale = GetScale(source.band);
    const size_t blocks = CountBlocks(CountPatches());
    const std::vector<Tap>& taps = source.view->taps;
    Blocks z(blocks);
    Blocks run(blocks);
    for (auto tap = taps.begin(); tap != taps.end();)
    {
        std::vector<Lanes> gain(blocks);
        std::vector<Lanes> lengthM(blocks);
        for (uint32_t next = 0; tap != taps.end() && tap->patch >= next; next = tap++->patch + 1)
        {
            const int wall = m_mesh.GetPatches()[tap->patch].wall;
            gain[tap->patch / LANES].v[tap->patch % LANES] =
                tap->gain * scale[wall] / static_cast<float>(m_mesh.GetAreaM2(wall));
            lengthM[tap->patch / LANES].v[tap->patch % LANES] = tap->lengthM;
        }
        GetKernels().delay(gain.data(),
                           lengthM.data(),
                           m_plan.cyclesPerM[sample / LANES].v[sample % LANES],
                           blocks,
                           run.data());
        for (size_t i = 0; i < blocks * LANES; ++i)
        {
            SetLane(z.data(), i, GetLane(z.data(), i) + GetLane(run.data(), i));
        }
    }
    return z;
}

void
PointTransport::SolveDensely(size_t band, size_t sample, std::vector<Blocks*> columns) const
{
    const auto& patches = m_mesh.GetPatches();
    const size_t size = patches.size();
    const WallScale scale = GetScale(band);
    const double radiansPerM = -2 * PI * m_plan.grid.frequenciesHz[sample] / SPEED_OF_LIGHT;
    DenseValues matrix(size * size);
    for (size_t i = 0; i < size; ++i)
    {
        for (size_t k = 0; k < i; ++k)
        {
            const double gain = PointMesh::GetCoupling(patches[i], patches[k]) *
                                scale[patches[i].wall] * scale[patches[k].wall];
            matrix[i * size + k] =
                gain * std::polar(1.0, radiansPerM * Length(patches[i].centre - patches[k].centre));
            matrix[k * size + i] = matrix[i * size + k];
        }
    }
    DenseValues values(size * columns.size());
    for (size_t i = 0; i < values.size(); ++i)
    {
        values[i] = GetLane(columns[i / size]->data(), i % size);
    }
    SolveDense(size, matrix, values);
    for (size_t i = 0; i < values.size(); ++i)
    {
        SetLane(columns[i / size]->data(), i % size, std::complex<float>(values[i]));
    }
}

std::vector<Blocks>
PointTransport::SolveSample(const std::vector<Source>& sources,
                            size_t sample,
                            PointProduct& product) const
{
    const auto bounces = m_plan.GetBounces(sample);
    const Method method = m_plan.settings.method;
    std::vector<Blocks> solved(sources.size());
    std::vector<std::vector<Blocks*>> denseByBand(m_bands.CountBands());
    product.SetFrequency(m_plan.grid.frequenciesHz[sample]);
    for (size_t s = 0; s < sources.size(); ++s)
    {
        const Reflection reflection = MakeReflection(product, sources[s].band);
        solved[s] = Illuminate(sources[s], sample);
        if (bounces)
        {
            solved[s] = SumOrders(reflection, solved[s], {*bounces});
        }
        else if (method == Method::DIRECT)
        {
            denseByBand[sources[s].band].push_back(&solved[s]);
        }
        else
        {
            solved[s] =
                SumAllOrders(reflection,
                             solved[s],
                             method,
                             method == Method::SERIES ? SERIES_TOLERANCE : KRYLOV_TOLERANCE);
        }
    }
    for (size_t band = 0; band < denseByBand.size(); ++band)
    {
        if (!denseByBand[band].empty())
        {
            SolveDensely(band, sample, denseByBand[band]);
        }
    }
    return solved;
}

std::vector<Blocks>
PointTransport::SolveAll(const std::vector<Source>& sources, const char* stage) const
{
    const size_t samples = m_plan.grid.frequenciesHz.size();
    const size_t blocks = m_plan.GetBlocks();
    std::vector<std::optional<PointProduct>> products(CountThreads(m_plan.settings));
    products[0].emplace(m_mesh, m_rings);
    for (size_t band = 0; band < m_bands.CountBands() && !m_plan.GetBounces(0); ++band)
    {
        RequireConvergence(*products[0], band);
    }

    std::vector<Blocks> fields(sources.size());
    for (Blocks& field : fields)
    {
        field.resize(CountPatches() * blocks);
    }
    // Neighbouring samples share cache lines of the fields, so threads take samples far apart.
    RunTasks(m_plan.settings, stage, blocks * LANES, [&](size_t task, unsigned thread) {
        const size_t sample = task % blocks * LANES + task / blocks;
        if (sample >= samples)
        {
            return;
        }
        if (!products[thread])
        {
            products[thread].emplace(m_mesh, m_rings);
        }
        const auto solved = SolveSample(sources, sample, *products[thread]);
        for (size_t s = 0; s < sources.size(); ++s)
        {
            WallScale toRadiosity = GetScale(sources[s].band);
            for (int wall = 0; wall < 6; ++wall)
            {
                toRadiosity[wall] /= static_cast<float>(m_mesh.GetAreaM2(wall));
            }
            for (size_t i = 0; i < CountPatches(); ++i)
            {
                SetLane(&fields[s][i * blocks],
                        sample,
                        toRadiosity[m_mesh.GetPatches()[i].wall] * GetLane(solved[s].data(), i));
            }
        }
    });
    return fields;
}

} // namespace

std::unique_ptr<Transport>
MakePointTransport(const Scene& scene, const SolvePlan& plan, const MaterialBands& bands)
{
    if (!scene.obstacles.empty() || !scene.meshes.empty())
    {
        Fail("point coupling is the paper's, for empty rooms, and this scene has obstacles or "
             "meshes; use "
             "conserving coupling");
    }
    for (const Material& wall : scene.room.walls)
    {
        if (wall.specular > 0 || wall.glossy > 0 || wall.transmitted > 0)
        {
            Fail("point coupling is the paper's, for diffuse walls, and this scene has specular, "
                 "glossy or transparent ones; use conserving coupling");
        }
    }
    const Vec3& size = scene.room.size;
    const double areaM2 = 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
    const double resolution = plan.settings.resolution.value_or(
        std::sqrt(POINT_PATCH_FACTOR * plan.budget.minPatches / areaM2));
    const Vec3 cells = PointMesh::CountCells(size, resolution);
    const double patches = 2 * (cells.x * cells.y + cells.y * cells.z + cells.z * cells.x);
    double bytes = KRYLOV_BYTES_A_PATCH * patches;
    for (int axis = 0; axis < 3; ++axis)
    {
        bytes += Ring::EstimateBytes(cells, axis);
    }
    RequireMemory(bytes * (CountThreads(plan.settings) + 1) +
                      EstimateFieldBytes(scene, plan, bands, patches),
                  DescribeMesh(patches),
                  "lower the resolution, or ask for fewer frequencies");
    if (plan.settings.method == Method::DIRECT)
    {
        RequireDenseMemory(static_cast<size_t>(patches), plan.settings);
    }
    return std::make_unique<PointTransport>(size, resolution, plan, bands);
}

} // namespace ns3::optical
