// SPDX-License-Identifier: GPL-2.0-only

#include "../../scene/room/photometry.h"
#include "../geometry/room-statistics.h"
#include "../numerics/work.h"
#include "../paper/dense-solve.h"
#include "device-rays.h"
#include "early-paths.h"
#include "radiosity.h"
#include "resolvent.h"

namespace ns3::optical
{
namespace
{

/** \return the edge of a whole patch */
double
ChooseEdgeM(const Scene& scene, const Plan& plan)
{
    if (plan.settings.resolution)
    {
        return 1 / *plan.settings.resolution;
    }
    const double areaM2 = GetTotalAreaM2(scene);
    const Recipe& recipe = plan.recipe;
    // Light creeps through a narrow room in many short steps, and each is blurred by a patch.
    const double narrowness = std::min(1.0, GetMeanFreeTimeS(scene) * SPEED_OF_LIGHT / 3);
    const double wantedM =
        std::min(std::sqrt(areaM2 / recipe.patches), recipe.maxEdgeM * narrowness);
    return std::max(wantedM, std::sqrt(areaM2 / recipe.maxPatches));
}

void
RequireRoomFor(double patches, const Scene& scene, const Plan& plan, const Palette& palette)
{
    const auto rays = static_cast<double>(CountPatchRays(patches, scene.room.size, plan.recipe));
    const double entries = patches * std::min(patches, 2 * rays);
    const double krylovBytes = 25 * 4 * sizeof(Block) * patches * CountThreads(plan.settings);
    RequireMemory(32 * entries + krylovBytes + EstimateFieldBytes(scene, plan, palette, patches),
                  DescribeMesh(patches),
                  "lower the resolution or the accuracy, or ask for fewer frequencies");
    if (plan.settings.method == Method::DIRECT)
    {
        RequireDenseMemory(static_cast<size_t>(patches), plan.settings);
    }
}

/** \return a mesh that is fine wherever one of the scene's devices needs it, within a budget */
Mesh
MakeMesh(const Scene& scene, const Tracer& tracer, double edgeM, const Plan& plan)
{
    const size_t transmitters = scene.transmitters.size();
    std::vector<std::vector<Focus>> ofDevice(transmitters + scene.receivers.size());
    RunTasks(plan.settings, nullptr, ofDevice.size(), [&](size_t i, unsigned) {
        const auto find = [&](const auto& device) {
            FindFoci(Lobe(device),
                     device.position,
                     tracer,
                     edgeM,
                     plan.recipe.focusShare,
                     ofDevice[i]);
        };
        i < transmitters ? find(scene.transmitters[i]) : find(scene.receivers[i - transmitters]);
    });
    for (double relax = 1;;)
    {
        std::vector<Focus> foci;
        for (const auto& list : ofDevice)
        {
            for (Focus focus : list)
            {
                focus.edgeM *= relax;
                if (focus.edgeM < edgeM)
                {
                    foci.push_back(focus);
                }
            }
        }
        Mesh mesh(tracer.tree, tracer.size, edgeM, foci);
        const auto focused = std::count_if(mesh.GetPatches().begin(),
                                           mesh.GetPatches().end(),
                                           [](const auto& patch) { return patch.focused; });
        const double excess =
            static_cast<double>(focused) / static_cast<double>(plan.recipe.maxFocusPatches);
        if (excess <= 1)
        {
            return mesh;
        }
        relax *= std::max(1.3, std::cbrt(excess));
    }
}

/** The first reflection by rays from both ends, and all later ones on a mesh. */
class ConservingTransport : public Transport
{
  public:
    ConservingTransport(const Scene& scene, double edgeM, const Plan& plan, const Palette& palette)
        : m_plan(plan),
          m_palette(palette),
          m_edgeM(edgeM),
          m_tracer(scene),
          m_mesh(MakeMesh(scene, m_tracer, edgeM, plan)),
          m_reflectivity(palette.CountBands())
    {
        RequireRoomFor(static_cast<double>(m_mesh.GetPatches().size()), scene, plan, palette);
        for (size_t patch = 0; patch < m_mesh.GetPatches().size(); ++patch)
        {
            const int material = palette.GetMaterialIndex(m_mesh.GetSurface(patch));
            m_specular.push_back(palette.GetMaterials()[material].specular);
            for (size_t band = 0; band < m_reflectivity.size(); ++band)
            {
                m_reflectivity[band].push_back(palette.GetReflectivity(band, material));
            }
        }
        if (plan.open && plan.Reaches(2) && !m_specular.empty())
        {
            m_resolvent.emplace(m_mesh, m_tracer, m_reflectivity, plan);
        }
        // Bins of a fiftieth of the shortest wavelength lose 0.07% there; moving links allow 0.7%.
        const double highestHz =
            *std::max_element(plan.grid.frequenciesHz.begin(), plan.grid.frequenciesHz.end());
        m_binM = std::max(SPEED_OF_LIGHT / std::max(highestHz, 250e6) / (plan.open ? 15 : 50),
                          GetReachM(scene) / 20000);
    }

    size_t CountPatches() const override
    {
        return m_mesh.GetPatches().size();
    }

    void Look(DeviceView& view, const std::vector<Body>& bodies, bool solved) const override
    {
        view.lobe = view.emitter ? Lobe(*view.emitter) : Lobe(*view.detector);
        if (view.detector)
        {
            view.scale = CollectingAreaM2(*view.detector) *
                         std::pow(std::sin(Radians(view.detector->fovDeg)), 2);
        }
        CastFromDevice(view, m_plan.viewRays, true, bodies, m_mesh, m_tracer, m_palette);
        if (solved && m_plan.viewRays < m_plan.recipe.mostViewRays)
        {
            // These taps serve every link of the device, and cost none of them anything.
            CastFromDevice(view,
                           m_plan.recipe.mostViewRays,
                           false,
                           bodies,
                           m_mesh,
                           m_tracer,
                           m_palette);
        }
    }

    std::vector<Blocks> Solve(const std::vector<Source>& sources) const override
    {
        std::vector<Blocks> arrays(sources.size());
        if (!m_plan.Reaches(2) || m_specular.empty())
        {
            return arrays;
        }
        const Exchange exchange = TraceExchange(m_mesh, m_tracer, m_edgeM, m_specular, m_plan);
        for (size_t band = 0; band < m_reflectivity.size(); ++band)
        {
            std::vector<const Illumination*> lights;
            for (const Source& source : sources)
            {
                if (source.band == band)
                {
                    lights.push_back(&source.view->taps);
                }
            }
            auto fields =
                SolveRadiosity(exchange,
                               m_reflectivity[band],
                               lights,
                               m_plan.GetBlocks(),
                               m_plan,
                               NameStage("solving the room", band, m_reflectivity.size()).c_str());
            for (size_t s = 0, next = 0; s < sources.size(); ++s)
            {
                if (sources[s].band == band)
                {
                    arrays[s] = std::move(fields[next++]);
                }
            }
        }
        for (Blocks& matrix : m_resolvent ? m_resolvent->Solve(exchange) : std::vector<Blocks>())
        {
            arrays.push_back(std::move(matrix));
        }
        return arrays;
    }

    void AddEarlyPaths(const DeviceView& emitter,
                       const DeviceView& detector,
                       const Palette::Weights& weights,
                       const std::vector<Body>& bodies,
                       Blocks& out) const override
    {
        const auto taps =
            FindEarlyPaths(emitter, detector, weights, bodies, m_tracer, m_palette, m_binM);
        GetKernels().gather(taps.data(),
                            taps.size(),
                            nullptr,
                            m_plan.cyclesPerM.data(),
                            out.size(),
                            1,
                            out.data());
    }

    void AddFreePair(const DeviceView& emitter,
                     const DeviceView& detector,
                     size_t band,
                     const std::vector<Blocks>& arrays,
                     float scale,
                     Blocks& out) const override
    {
        if (m_resolvent)
        {
            m_resolvent->Add(emitter, detector, band, arrays[band], scale, out);
        }
    }

  private:
    const Plan& m_plan;
    const Palette& m_palette;
    double m_edgeM;
    double m_binM = 0;
    Tracer m_tracer;
    Mesh m_mesh;
    std::vector<double> m_specular;                  //!< of each patch
    std::vector<std::vector<double>> m_reflectivity; //!< [band][patch]
    std::optional<Resolvent> m_resolvent;
};

} // namespace

std::unique_ptr<Transport>
MakeConservingTransport(const Scene& scene, const Plan& plan, const Palette& palette)
{
    const double edgeM = ChooseEdgeM(scene, plan);
    RequireRoomFor(GetTotalAreaM2(scene) / edgeM / edgeM, scene, plan, palette);
    return std::make_unique<ConservingTransport>(scene, edgeM, plan, palette);
}

} // namespace ns3::optical
