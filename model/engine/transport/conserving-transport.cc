// SPDX-License-Identifier: GPL-2.0-only

#include "../../scene/room/photometry.h"
#include "device-rays.h"
#include "early-paths.h"
#include "gloss-walks.h"
#include "pilot/mesh-plan.h"
#include "pilot/ray-plan.h"
#include "radiosity.h"
#include "resolvent.h"
#include "second-legs.h"

#include <deque>
#include <map>

namespace ns3::optical
{
namespace
{

/**
 * Early paths are summed in bins of length, so many to the shortest wavelength. Paths spread evenly
 * over 1 / n of a wavelength lose (pi / n)^2 / 6 of their sum: 0.07%, and 0.7% for free devices.
 */
constexpr double BINS_A_WAVELENGTH = 50;
constexpr double FREE_BINS_A_WAVELENGTH = 15;
/** The bins serve at least this band, so that a link does not depend on which part is asked for. */
constexpr double LEAST_BINNED_BAND_HZ = 250e6;
/** For free devices the bins may be wider, since each costs a share of every link's time. */
constexpr double LEAST_PASSING_BAND_HZ = 125e6;
/**
 * A device at rest gets second legs, which cost many times its first ones, if its light lies on
 * fewer than so many times the patches over which the mesh spreads that of a fixed device.
 */
constexpr double SHARP_PATCHES = 2;
/** The room's reach is never cut into more bins, which bounds the memory at any frequency. */
constexpr double MAX_BINS = 20000;

/** The first reflection by rays from both ends, and all later ones on a mesh. */
class ConservingTransport : public Transport
{
  public:
    ConservingTransport(const Scene& scene,
                        const Surfaces& surfaces,
                        const SolvePlan& plan,
                        const MaterialBands& bands)
        : m_plan(plan),
          m_legs(ChooseSecondLegs(surfaces, plan, plan.viewRays)),
          m_bands(bands),
          m_surfaces(surfaces),
          m_ends(scene, surfaces, plan),
          m_room(MeshRoom(scene, surfaces, m_ends, bands, plan, m_pilot))
    {
        if (plan.forFreeDevices && plan.Reaches(2) && !m_room.passed.empty())
        {
            m_clusters.emplace(*m_mesh, m_surfaces, m_reflectivity, plan.budget);
        }
        if (m_clusters && plan.solveReceivers)
        {
            m_resolvent.emplace(*m_clusters, plan);
        }
    }

    size_t CountPatches() const override
    {
        return m_mesh->GetPatches().size();
    }

    void Look(DeviceView& view, bool solved) const override
    {
        view.lobe =
            view.emitter ? Lobe(*view.emitter, m_surfaces) : Lobe(*view.detector, m_surfaces);
        if (view.detector)
        {
            view.scale = CollectingAreaM2(*view.detector) *
                         std::pow(std::sin(Radians(view.detector->fovDeg)), 2);
        }
        const SecondLegBudget joined = ChooseSecondLegs(m_surfaces, m_plan, view.rays);
        if (joined.joinedRays > 0 && !m_plan.forFreeDevices)
        {
            // One set of rays serves both reflections, and no link reads the first landings' taps.
            view.rays = joined.joinedRays;
            CastFromDevice(view, view.rays, Keep::SPOTS, *m_mesh, m_surfaces, m_bands);
            view.secondLegs =
                std::make_shared<SecondLegs>(view,
                                             view.rays,
                                             solved ? joined.sourceLegs : joined.freeLegs,
                                             *m_mesh,
                                             m_surfaces,
                                             m_bands);
            return;
        }
        CastFromDevice(view,
                       view.rays,
                       IsPassing(view) ? Keep::LEGS : Keep::SPOTS,
                       *m_mesh,
                       m_surfaces,
                       m_bands);
        if (const SecondLegBudget legs =
                ChooseSecondLegs(m_surfaces,
                                 m_plan,
                                 view.rays,
                                 view.meetsSharpLight || (!view.IsSolved() && IsSharp(view)));
            legs.joinedRays > 0)
        {
            view.secondLegs = std::make_shared<SecondLegs>(
                view,
                legs.joinedRays,
                solved ? legs.sourceLegs : (view.IsSolved() ? legs.joinedRays : legs.freeLegs),
                *m_mesh,
                m_surfaces,
                m_bands);
        }
        if (solved && view.rays < m_plan.budget.mostViewRays)
        {
            // These taps serve every link of the device, and cost none of them anything.
            CastFromDevice(view,
                           m_plan.budget.mostViewRays,
                           Keep::TAPS,
                           *m_mesh,
                           m_surfaces,
                           m_bands);
        }
    }

    std::vector<Blocks> Solve(const std::vector<Source>& sources) const override
    {
        std::vector<Blocks> arrays(sources.size());
        if (!m_plan.Reaches(2) || m_room.passed.empty())
        {
            return arrays;
        }
        if (!m_pilot)
        {
            m_pilot.emplace(m_room, m_ends, m_plan.settings);
        }
        const std::vector<size_t> rays = PlanPatchRays(m_room, m_ends, *m_pilot, m_plan);
        m_pilot.reset();
        const ExchangeMatrix exchange =
            TraceExchange(m_room, rays, m_plan.settings, "coupling the patches");
        const auto legs =
            WalkSources(sources, m_legs, *m_mesh, m_surfaces, m_bands, m_plan.settings);
        for (size_t band = 0; band < m_reflectivity.size(); ++band)
        {
            std::vector<const Illumination*> lights;
            std::deque<Illumination> reflected;
            for (const Source& source : sources)
            {
                if (source.band == band)
                {
                    lights.push_back(legs.empty()
                                         ? &source.view->taps
                                         : &reflected.emplace_back(
                                               legs.at(source.view)->Illuminate(band, m_bands)));
                }
            }
            auto fields =
                SolveRadiosity(exchange,
                               m_reflectivity[band],
                               lights,
                               {legs.empty() ? 0U : 1U, m_legs.joinedRays > 0 ? 1U : 0U},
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
                       const MaterialBands::Weights& weights,
                       const Shadows& shadows,
                       Blocks& out) const override
    {
        const double binM = ChooseBinM(IsPassing(emitter) || IsPassing(detector));
        const auto taps =
            FindEarlyPaths(emitter, detector, weights, shadows, m_surfaces, m_bands, binM);
        GetKernels().gather(taps.data(),
                            taps.size(),
                            nullptr,
                            m_plan.cyclesPerM.data(),
                            out.size(),
                            1,
                            out.data());
        if (JoinSecondLegs(emitter, detector, shadows.bodies))
        {
            AddSecondReflection(emitter, detector, weights, m_surfaces, m_bands, binM, m_plan, out);
        }
    }

    void AddGloss(const DeviceView& solved,
                  const DeviceView& other,
                  const MaterialBands::Weights& weights,
                  double scale,
                  Blocks& out) const override
    {
        if (!m_hasGloss)
        {
            return;
        }
        std::unique_lock lock(m_glossMutex);
        LazyWalks& lazy = m_gloss[solved.fields.get()];
        lock.unlock();
        std::call_once(lazy.made, [&] {
            lazy.walks.emplace(solved, m_ends.near.size(), *m_mesh, m_surfaces, m_bands, m_plan);
        });
        lazy.walks->Add(other, weights, scale, ChooseBinM(IsPassing(other)), out);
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

    void PrepareFreePair(const DeviceView& view,
                         size_t band,
                         const std::vector<Blocks>& arrays) const override
    {
        if (m_resolvent)
        {
            m_resolvent->Prepare(view, band, arrays[band]);
        }
    }

    std::unique_ptr<Crowd> AddPeople(const std::vector<Body>& bodies) const override
    {
        if (!m_clusters)
        {
            return nullptr;
        }
        std::call_once(m_coarseRoomMade,
                       [&] { m_coarseRoom.emplace(*m_clusters, *m_mesh, m_surfaces, m_plan); });
        return std::make_unique<Crowd>(*m_coarseRoom, bodies);
    }

  private:
    struct LazyWalks
    {
        std::once_flag made;
        std::optional<GlossWalks> walks;
    };

    /** \return whether a view has the few rays of a device that moves, or is among people */
    bool IsPassing(const DeviceView& view) const
    {
        return m_plan.forFreeDevices && view.rays <= m_plan.budget.freeViewRays;
    }

    /** \return whether a device, for which the mesh was not refined, needs smaller patches */
    bool IsSharp(const DeviceView& view) const
    {
        if (!m_plan.forFreeDevices || IsPassing(view))
        {
            return false;
        }
        // So many rays are for a noisy link or a precise pose, where the patches' blur matters too.
        if (view.rays > m_plan.budget.restViewRays)
        {
            return true;
        }
        // Light that is spread evenly over n patches has the entropy ln n.
        double total = 0;
        double entropy = 0;
        for (const Tap& tap : view.taps)
        {
            total += tap.gain;
            entropy -= tap.gain > 0 ? tap.gain * std::log(tap.gain) : 0;
        }
        return total > 0 &&
               total * std::exp(entropy / total) < SHARP_PATCHES / m_plan.budget.maxPatchShare;
    }

    double ChooseBinM(bool passing) const
    {
        const auto& hz = m_plan.grid.frequenciesHz;
        const double highestHz = std::max(*std::max_element(hz.begin(), hz.end()),
                                          passing ? LEAST_PASSING_BAND_HZ : LEAST_BINNED_BAND_HZ);
        return std::max(SPEED_OF_LIGHT / highestHz /
                            (passing ? FREE_BINS_A_WAVELENGTH : BINS_A_WAVELENGTH),
                        m_surfaces.GetReachM() / MAX_BINS);
    }

    const SolvePlan& m_plan;
    SecondLegBudget m_legs;
    const MaterialBands& m_bands;
    const Surfaces& m_surfaces;
    LinkEnds m_ends;
    mutable std::optional<LightPilot> m_pilot; //!< if meshing has left one, until Solve() takes it
    MeshedRoom m_room;
    const PatchMesh* m_mesh = m_room.mesh.get();
    const std::vector<std::vector<double>>& m_reflectivity = m_room.reflectivity;
    std::optional<PatchClusters> m_clusters;
    std::optional<Resolvent> m_resolvent;
    bool m_hasGloss = GlossWalks::AreNeeded(m_bands, m_plan);
    mutable std::mutex m_glossMutex; //!< guards the next
    mutable std::map<const void*, LazyWalks>
        m_gloss; //!< by a device's fields, which all its views share
    mutable std::once_flag m_coarseRoomMade;
    mutable std::optional<CoarseRoom> m_coarseRoom; //!< once people have come
};

} // namespace

std::unique_ptr<Transport>
MakeConservingTransport(const Scene& scene,
                        const Surfaces& surfaces,
                        const SolvePlan& plan,
                        const MaterialBands& bands)
{
    return std::make_unique<ConservingTransport>(scene, surfaces, plan, bands);
}

} // namespace ns3::optical
