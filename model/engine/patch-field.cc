// SPDX-License-Identifier: GPL-2.0-only

#include "../scene/fail.h"
#include "numerics/work.h"
#include "room-field.h"
#include "storage/cache.h"
#include "transport/pilot/ray-plan.h"
#include "transport/second-legs.h"

#include <algorithm>
#include <iomanip>
#include <map>

namespace ns3::optical
{
namespace
{

/**
 * This is equation (31), with s(f) of equation (30) kept for each fixed device. The coupling is
 * reciprocal, so a fixed detector is solved as if it sent, and the other end of any link costs one
 * pass over its taps.
 */
class PatchField : public RoomField
{
  public:
    PatchField(const Scene& scene, SolvePlan plan);

    size_t CountPatches() const override
    {
        return m_transport->CountPatches();
    }

    CacheUse GetCacheUse() const override
    {
        return m_cacheUse;
    }

    std::optional<double> GetNoiseAim() const override
    {
        // Among triangles or mirrors, many more rays would take too much time and memory.
        const bool cheap = m_surfaces->IsOfBoxes() && m_surfaces->GetImages().size() <= 1;
        return cheap && m_plan.settings.coupling == Coupling::CONSERVING
                   ? std::optional(ChooseNoiseAim(*m_surfaces, m_plan))
                   : std::nullopt;
    }

    const FrequencyGrid& GetGrid() const override
    {
        return m_plan.grid;
    }

    std::shared_ptr<const View> GetTransmitter(size_t index, size_t rays) const override
    {
        const auto& view = m_transmitters.at(index);
        return rays == 0 || rays == view->rays ? view : LookAgain(*view, rays, false);
    }

    std::shared_ptr<const View> GetReceiver(size_t index, size_t rays) const override
    {
        const auto& view = m_receivers.at(index);
        return rays == 0 || rays == view->rays ? view : LookAgain(*view, rays, false);
    }

    std::shared_ptr<const View> Look(const Emitter& emitter, size_t rays) const override
    {
        return MakeView(emitter, std::nullopt, rays, false);
    }

    std::shared_ptr<const View> Look(const Detector& detector, size_t rays) const override
    {
        return MakeView(std::nullopt, detector, rays, false);
    }

    std::shared_ptr<const Crowd> AddPeople(const std::vector<Body>& bodies) const override
    {
        return m_transport->AddPeople(bodies);
    }

    void PrepareFreeLinks(const View& view) const override
    {
        const auto& device = dynamic_cast<const DeviceView&>(view);
        for (size_t band = 0; band < m_pairArrays.size(); ++band)
        {
            m_transport->PrepareFreePair(device, band, m_pairArrays);
        }
    }

    /** The sum of equations (25) and (26), by way of equation (31). */
    Response GetDiffuse(const View& emitter,
                        const View& detector,
                        const Shadows& shadows) const override;

  private:
    std::shared_ptr<DeviceView> MakeView(std::optional<Emitter> emitter,
                                         std::optional<Detector> detector,
                                         size_t rays,
                                         bool solved) const;

    /** \return a solved view's fields with other rays, and if asked with second legs */
    std::shared_ptr<const DeviceView> LookAgain(const DeviceView& solved,
                                                size_t rays,
                                                bool meetsSharpLight) const;

    SolvePlan m_plan;
    std::shared_ptr<const Surfaces> m_surfaces;
    MaterialBands m_bands;
    std::unique_ptr<Transport> m_transport;
    std::vector<std::shared_ptr<DeviceView>> m_transmitters;
    std::vector<std::shared_ptr<DeviceView>> m_receivers;
    std::vector<Blocks> m_pairArrays;
    CacheUse m_cacheUse = CacheUse::NONE;
    mutable std::mutex m_mutex; //!< guards the next
    mutable std::map<std::tuple<const void*, size_t, bool>, std::shared_ptr<DeviceView>>
        m_lookedAgain;
};

PatchField::PatchField(const Scene& scene, SolvePlan plan)
    : m_plan(std::move(plan)),
      m_surfaces(MakeSurfaces(scene)),
      m_bands(scene, *m_surfaces, m_plan),
      m_transport(m_plan.settings.coupling == Coupling::POINT
                      ? MakePointTransport(scene, m_plan, m_bands)
                      : MakeConservingTransport(scene, *m_surfaces, m_plan, m_bands)),
      m_transmitters(m_plan.solveTransmitters ? scene.transmitters.size() : 0),
      m_receivers(m_plan.solveReceivers ? scene.receivers.size() : 0)
{
    // Where free devices will come, only a solve needs the many rays of a source.
    const bool looksTwice = m_plan.forFreeDevices;
    const size_t transmitters = m_transmitters.size();
    const auto lookFromAll = [&](bool solved) {
        std::vector<std::shared_ptr<DeviceView>> views(transmitters + m_receivers.size());
        RunTasks(m_plan.settings, nullptr, views.size(), [&](size_t i, unsigned) {
            views[i] = i < transmitters
                           ? MakeView(scene.transmitters[i], std::nullopt, 0, solved)
                           : MakeView(std::nullopt, scene.receivers[i - transmitters], 0, solved);
        });
        return views;
    };
    const auto views = lookFromAll(!looksTwice);
    std::copy_n(views.begin(), transmitters, m_transmitters.begin());
    std::copy_n(views.rbegin(), m_receivers.size(), m_receivers.rbegin());

    std::vector<std::pair<size_t, size_t>> viewsAndBands;
    std::vector<Blocks*> places;
    for (size_t i = 0; i < views.size(); ++i)
    {
        DeviceView& view = *views[i];
        view.fields = std::make_shared<std::vector<Blocks>>(m_bands.CountBands());
        const auto sent = view.emitter ? m_bands.Weigh(*view.emitter, Detector()).bands
                                       : std::vector<double>(view.fields->size(), 1);
        for (size_t band = 0; band < sent.size(); ++band)
        {
            if (sent[band] > 0)
            {
                viewsAndBands.emplace_back(i, band);
                places.push_back(&view.fields->at(band));
            }
        }
    }
    const auto solve = [&] {
        const auto lights = looksTwice ? lookFromAll(true) : views;
        std::vector<Source> sources(viewsAndBands.size());
        std::transform(viewsAndBands.begin(),
                       viewsAndBands.end(),
                       sources.begin(),
                       [&](const auto& source) {
                           return Source{lights[source.first].get(), source.second};
                       });
        return m_transport->Solve(sources);
    };
    auto arrays = ThroughCache("field", scene, m_plan, solve, &m_cacheUse);
    for (size_t i = 0; i < arrays.size(); ++i)
    {
        (i < places.size() ? *places[i] : m_pairArrays.emplace_back()) = std::move(arrays[i]);
    }
}

std::shared_ptr<DeviceView>
PatchField::MakeView(std::optional<Emitter> emitter,
                     std::optional<Detector> detector,
                     size_t rays,
                     bool solved) const
{
    auto view = std::make_shared<DeviceView>();
    view->emitter = std::move(emitter);
    view->detector = std::move(detector);
    view->rays = rays > 0 ? rays : m_plan.viewRays;
    m_transport->Look(*view, solved);
    return view;
}

std::shared_ptr<const DeviceView>
PatchField::LookAgain(const DeviceView& solved, size_t rays, bool meetsSharpLight) const
{
    const std::lock_guard lock(m_mutex);
    std::shared_ptr<DeviceView>& view = m_lookedAgain[{solved.fields.get(), rays, meetsSharpLight}];
    if (!view)
    {
        view = std::make_shared<DeviceView>();
        view->emitter = solved.emitter;
        view->detector = solved.detector;
        view->fields = solved.fields;
        view->rays = rays;
        view->meetsSharpLight = meetsSharpLight;
        m_transport->Look(*view, false);
    }
    return view;
}

Response
PatchField::GetDiffuse(const View& emitter, const View& detector, const Shadows& shadows) const
{
    const std::vector<Body>& bodies = shadows.bodies;
    const auto& from = dynamic_cast<const DeviceView&>(emitter);
    const auto& to = dynamic_cast<const DeviceView&>(detector);
    if (!from.emitter || !to.detector)
    {
        Fail("a link needs the view of an emitter and then that of a detector");
    }
    const DeviceView& solved = from.IsSolved() ? from : to;
    const DeviceView& other = from.IsSolved() ? to : from;
    if (solved.IsSolved() && other.secondLegs && !solved.secondLegs && !solved.meetsSharpLight)
    {
        const auto joining = LookAgain(solved, other.rays, true);
        return from.IsSolved() ? GetDiffuse(*joining, to, shadows)
                               : GetDiffuse(from, *joining, shadows);
    }

    const MaterialBands::Weights weights = m_bands.Weigh(*from.emitter, *to.detector);
    Blocks sum(m_plan.GetBlocks());
    m_transport->AddEarlyPaths(from, to, weights, shadows, sum);
    if (solved.IsSolved())
    {
        m_transport->AddGloss(solved, other, weights, to.scale * shadows.laterShare, sum);
    }
    for (size_t band = 0; band < weights.bands.size(); ++band)
    {
        const auto scale = static_cast<float>(to.scale * weights.bands[band] * shadows.laterShare);
        if (scale > 0 && !solved.IsSolved())
        {
            m_transport->AddFreePair(from, to, band, m_pairArrays, scale, sum);
        }
        else if (scale > 0 && !(*solved.fields)[band].empty() && JoinSecondLegs(from, to, bodies))
        {
            other.secondLegs->Gather((*solved.fields)[band], band, m_bands, m_plan, scale, sum);
        }
        else if (scale > 0 && !(*solved.fields)[band].empty())
        {
            GetKernels().gather(other.taps.data(),
                                other.taps.size(),
                                (*solved.fields)[band].data(),
                                m_plan.cyclesPerM.data(),
                                sum.size(),
                                scale,
                                sum.data());
        }
    }
    Response response = ToResponse(sum.data(), m_plan.grid.frequenciesHz.size());

    // Two point devices that touch the same spot would exchange more than all the power.
    double peak = 0;
    for (const std::complex<double>& value : response)
    {
        peak = std::max(peak, std::norm(value));
    }
    for (size_t i = 0; peak > 1 && i < response.size(); ++i)
    {
        response[i] /= std::sqrt(peak);
    }
    return response;
}

} // namespace

double
EstimateFieldBytes(const Scene& scene,
                   const SolvePlan& plan,
                   const MaterialBands& bands,
                   double patches)
{
    const size_t devices = (plan.solveTransmitters ? scene.transmitters.size() : 0) +
                           (plan.solveReceivers ? scene.receivers.size() : 0);
    const auto fieldBytes =
        patches * static_cast<double>(bands.CountBands() * plan.GetBlocks() * sizeof(Block));
    const size_t spotBytes = CountBlocks(plan.viewRays) * sizeof(SpotPacket);
    return static_cast<double>(devices) * (fieldBytes + static_cast<double>(spotBytes));
}

std::string
DescribeMesh(double patches)
{
    std::ostringstream text;
    text << "a mesh of " << std::setprecision(9) << std::round(std::min(patches, 1e300))
         << " patches";
    return text.str();
}

std::unique_ptr<RoomField>
MakePatchField(const Scene& scene, const SolvePlan& plan)
{
    return std::make_unique<PatchField>(scene, plan);
}

} // namespace ns3::optical
