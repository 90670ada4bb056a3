// SPDX-License-Identifier: GPL-2.0-only

#include "reflections.h"

#include "../../engine/solve-plan.h"
#include "../../scene/luminaires/beam.h"
#include "../motion/pose-reader.h"
#include "../or-abort.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3
{

namespace
{

/** A view at rest takes megabytes. A station's links are mostly asked for together. */
constexpr size_t MOST_RECENT_VIEWS = 8;

/** From this distance on, the rays of each free end meet its own people, once for all its links. */
constexpr double SEPARATE_ENDS_M = 1.5;

const char*
DescribeCacheUse(optical::CacheUse use)
{
    switch (use)
    {
    case optical::CacheUse::READ:
        return "read from the cache";
    case optical::CacheUse::WRITTEN:
        return "solved and written to the cache";
    case optical::CacheUse::UNWRITTEN:
        return "solved, but the cache is too small or cannot be written";
    default:
        return "solved without the cache";
    }
}

template <typename Optics>
std::shared_ptr<const optical::View>
GetSolvedView(const optical::RoomField& field, size_t index, size_t rays)
{
    return std::is_same_v<Optics, optical::Emitter> ? field.GetTransmitter(index, rays)
                                                    : field.GetReceiver(index, rays);
}

/** \return those of some people who are near a solved end, which all its links share */
const NearPeople&
GetNearSolved(People& people, const optical::Vec3& position)
{
    const std::lock_guard lock(people.mutex);
    const auto known =
        std::find_if(people.nearSolved.begin(), people.nearSolved.end(), [&](const auto& near) {
            return IsSame(near.position, position);
        });
    return known != people.nearSolved.end()
               ? *known
               : people.nearSolved.emplace_back(people.bodies, position);
}

/** \param people whom a solved end has round it; a free end has its own */
template <typename Optics>
const NearPeople&
GetNearPeople(const KeyEnd<Optics>& end, People& people)
{
    return end.solved ? GetNearSolved(people, end.optics.position) : *end.key.near;
}

/** \return how people shadow the first reflection */
optical::Shadows
CastShadows(const KeyEnd<optical::Emitter>& from,
            const KeyEnd<optical::Detector>& to,
            People& people)
{
    const NearPeople& a = GetNearPeople(from, people);
    const NearPeople& b = GetNearPeople(to, people);
    optical::Shadows shadows{MergeNearPeople(a, b)};
    // Two key poses differ a little on where people are. That matters if someone is close to both.
    if (from.solved || to.solved || Length(a.position - b.position) > SEPARATE_ENDS_M)
    {
        const auto share = [](const auto& end) {
            using Bodies = std::shared_ptr<const std::vector<optical::Body>>;
            return end.solved ? nullptr : Bodies(end.key.near, &end.key.near->bodies);
        };
        shadows.roundEmitter = share(from);
        shadows.roundDetector = share(to);
    }
    return shadows;
}

} // namespace

template <typename Optics>
const std::shared_ptr<const Optics>&
GetPosed(const KeyEnd<Optics>& end)
{
    auto& posed = std::get<std::shared_ptr<const Optics>>(end.key.optics);
    if (!posed)
    {
        Optics optics = end.optics;
        optics.position = end.key.situation.position;
        optics.direction = end.key.situation.direction;
        SetC0(optics, end.key.situation.c0);
        posed = std::make_shared<const Optics>(std::move(optics));
    }
    return posed;
}

template const std::shared_ptr<const optical::Emitter>& GetPosed(const KeyEnd<optical::Emitter>&);
template const std::shared_ptr<const optical::Detector>& GetPosed(const KeyEnd<optical::Detector>&);

/** All that a link's reflections follow from. It is small, since old links keep it. */
struct Reflections::Recipe
{
    std::shared_ptr<const optical::Emitter> emitter; //!< null if it is a solved one
    std::shared_ptr<const optical::Detector> detector;
    std::optional<size_t> solvedEmitter;
    std::optional<size_t> solvedDetector;
    size_t rays;
    optical::Shadows shadows;
};

class Reflections::Samples
{
  public:
    Samples(std::shared_ptr<Reflections> maker, Recipe recipe, optical::Response inUse)
        : reflections(std::move(maker)),
          m_recipe(std::move(recipe)),
          m_values(std::move(inUse))
    {
    }

    /** \return at least so many samples of the room's grid */
    const optical::Response& Get(size_t count) const
    {
        if (m_values.size() < count)
        {
            const optical::Response above = OrAbort([&] {
                return reflections->WorkOut(m_recipe,
                                            m_recipe.solvedEmitter ? ABOVE_FROM_FIXED
                                                                   : ABOVE_FROM_FREE);
            });
            m_values.insert(m_values.end(), above.begin(), above.end());
        }
        return m_values;
    }

    std::shared_ptr<Reflections> reflections;

  private:
    Recipe m_recipe;
    mutable optical::Response m_values;
};

class Reflections::Blend : public OpticalDiffusePart
{
  public:
    Blend(std::array<std::shared_ptr<const Samples>, 3> samples,
          const std::array<double, 3>& weights)
        : m_samples(std::move(samples)),
          m_weights(weights)
    {
        for (size_t k = 0; k < m_samples.size(); ++k)
        {
            if (m_samples[k])
            {
                m_reflections = m_samples[k]->reflections.get();
                m_gain += m_weights[k] * m_samples[k]->Get(1).front().real();
            }
        }
    }

    double GetGain() const override
    {
        return m_gain;
    }

    optical::Response GetResponse(const OpticalFrequencies& frequencies) const override
    {
        const auto& grid = frequencies.GetHighestHz() <= m_reflections->m_usedHz
                               ? m_reflections->m_usedGrid
                               : m_reflections->m_wholeGrid;
        optical::Response values(grid->frequenciesHz.size());
        for (size_t k = 0; k < m_samples.size(); ++k)
        {
            const std::complex<double>* part =
                m_samples[k] ? m_samples[k]->Get(values.size()).data() : nullptr;
            for (size_t i = 0; part && i < values.size(); ++i)
            {
                values[i] += m_weights[k] * part[i];
            }
        }
        return frequencies.Resample(grid, values);
    }

  private:
    std::array<std::shared_ptr<const Samples>, 3> m_samples;
    std::array<double, 3> m_weights;
    const Reflections* m_reflections = nullptr; //!< which the samples keep alive
    double m_gain = 0;
};

Reflections::Reflections(optical::Scene scene,
                         optical::SolverSettings settings,
                         double usedHz,
                         double maxHz)
    : m_scene(std::move(scene)),
      m_settings(std::move(settings)),
      m_usedHz(usedHz),
      m_maxHz(maxHz)
{
}

// People are near the free end, and so it is its rays that matter in a crowd.
size_t
Reflections::CountSolvedRays(size_t freeRays) const
{
    const size_t full = GetBudget(m_settings.accuracy).freeViewRays;
    return freeRays < full ? optical::LANES * optical::CountBlocks(freeRays * freeRays / full)
                           : freeRays;
}

const optical::RoomField&
Reflections::GetField(FieldPart part)
{
    if (m_fields[part])
    {
        return *m_fields[part];
    }
    if (!m_wholeGrid)
    {
        optical::FrequencyGrid grid = ChooseGrid(m_scene, m_maxHz, m_settings.accuracy);
        m_wholeGrid = std::make_shared<optical::FrequencyGrid>(grid);
        // The kernels take whole blocks of frequencies, so the rest of the last one is free.
        const size_t used = optical::LANES * optical::CountBlocks(CountSamples(grid, m_usedHz));
        grid.frequenciesHz.resize(std::min(used, grid.frequenciesHz.size()));
        m_usedGrid = std::make_shared<optical::FrequencyGrid>(grid);
    }
    optical::FrequencyGrid grid = part == IN_USE ? *m_usedGrid : *m_wholeGrid;
    auto& hz = grid.frequenciesHz;
    hz.erase(hz.begin(),
             hz.begin() +
                 (part == IN_USE ? 0 : static_cast<ptrdiff_t>(m_usedGrid->frequenciesHz.size())));
    const optical::SolvedEnds ends{part != ABOVE_FROM_FREE, part != ABOVE_FROM_FIXED};
    // This class does the work of an OpticalSolvedLinkSource, and so speaks under its name.
    [[maybe_unused]] const LogComponent& g_log = GetLogComponent("OpticalSolvedLinkSource");
    NS_LOG_INFO("preparing the room for "
                << (ends.transmitters ? m_scene.transmitters.size() : 0) << " fixed emitters and "
                << (ends.receivers ? m_scene.receivers.size() : 0) << " fixed detectors, from "
                << hz.front() / 1e6 << " to " << hz.back() / 1e6 << " MHz");
    m_fields[part] = optical::RoomField::Solve(m_scene, m_settings, grid, ends);
    NS_LOG_INFO("the room is " << DescribeCacheUse(m_fields[part]->GetCacheUse()) << ": "
                               << m_fields[part]->CountPatches() << " patches, " << hz.size()
                               << " frequencies");
    return *m_fields[part];
}

template <typename Optics>
std::shared_ptr<const optical::View>
Reflections::GetView(const KeyEnd<Optics>& end)
{
    const optical::RoomField& field = GetField(IN_USE);
    return end.solved ? GetSolvedView<Optics>(field, *end.solved, CountSolvedRays(end.key.rays))
                      : end.key.view->Get([&] { return field.Look(*GetPosed(end), end.key.rays); });
}

template <typename Optics>
std::shared_ptr<const optical::View>
Reflections::GetRecentView(const std::shared_ptr<const Optics>& optics,
                           std::optional<size_t> solved,
                           FieldPart part,
                           size_t rays)
{
    if (solved)
    {
        return GetSolvedView<Optics>(GetField(part), *solved, CountSolvedRays(rays));
    }
    std::unique_lock lock(m_recentMutex);
    const auto known = std::find_if(m_recentViews.begin(), m_recentViews.end(), [&](auto& recent) {
        return recent.optics == optics && recent.part == part && recent.rays == rays;
    });
    const bool isNew = known == m_recentViews.end();
    const auto view = isNew ? std::make_shared<Memo<optical::View>>() : known->view;
    if (isNew)
    {
        m_recentViews.push_back({optics, part, rays, view});
    }
    if (m_recentViews.size() > MOST_RECENT_VIEWS)
    {
        m_recentViews.pop_front();
    }
    lock.unlock();
    return view->Get([&] { return GetField(part).Look(*optics, rays); });
}

optical::Response
Reflections::WorkOut(const Recipe& recipe, FieldPart part)
{
    std::shared_ptr<const optical::Detector> detector = recipe.detector;
    std::optional<size_t> solvedDetector = recipe.solvedDetector;
    if (solvedDetector && part == ABOVE_FROM_FIXED)
    {
        detector = std::make_shared<optical::Detector>(m_scene.receivers[*solvedDetector]);
        solvedDetector.reset();
    }
    const auto from = GetRecentView(recipe.emitter, recipe.solvedEmitter, part, recipe.rays);
    const auto to = GetRecentView(detector, solvedDetector, part, recipe.rays);
    return GetField(part).GetDiffuse(*from, *to, recipe.shadows);
}

std::shared_ptr<const optical::Crowd>
Reflections::GetCrowd(People& people)
{
    return people.crowd.Get([&] { return GetField(IN_USE).AddPeople(people.bodies); });
}

template <typename Optics>
std::shared_ptr<const optical::Crowd::Light>
Reflections::GetLanded(const KeyEnd<Optics>& end, const optical::Crowd& crowd)
{
    const auto land = [&] {
        const NearPeople& near = GetNearPeople(end, *end.key.situation.people);
        return std::make_shared<optical::Crowd::Light>(
            crowd.Land(*GetView(end), near.bodies, near.indices));
    };
    return end.solved ? land() : end.key.landed.Get(land);
}

template <typename Optics>
std::shared_ptr<const optical::Crowd::Light>
Reflections::GetSpread(const KeyEnd<Optics>& end, People& people, const optical::Crowd& crowd)
{
    if (end.solved)
    {
        return GetSolvedSpread({std::is_same_v<Optics, optical::Emitter>, *end.solved},
                               people,
                               crowd);
    }
    return end.key.spread.Get([&] {
        return std::make_shared<optical::Crowd::Light>(crowd.Spread(*GetLanded(end, crowd)));
    });
}

std::shared_ptr<const optical::Crowd::Light>
Reflections::GetSolvedSpread(std::pair<bool, size_t> end,
                             People& people,
                             const optical::Crowd& crowd)
{
    std::unique_lock lock(people.mutex);
    auto& known = people.spreads[end];
    lock.unlock();
    return known.Get([&] {
        // A solved end's light serves all who share the crowd, and so it has the most rays.
        const auto [emits, index] = end;
        const optical::RoomField& field = GetField(IN_USE);
        const auto view = emits ? field.GetTransmitter(index) : field.GetReceiver(index);
        const NearPeople& near = GetNearSolved(people,
                                               emits ? m_scene.transmitters[index].position
                                                     : m_scene.receivers[index].position);
        return std::make_shared<optical::Crowd::Light>(
            crowd.Spread(crowd.Land(*view, near.bodies, near.indices)));
    });
}

void
Reflections::AnticipateCrowd(const std::shared_ptr<People>& people, People& earlier)
{
    std::vector<std::pair<bool, size_t>> ends;
    {
        const std::lock_guard lock(earlier.mutex);
        for (const auto& spread : earlier.spreads)
        {
            ends.push_back(spread.first);
        }
    }
    for (const auto& end : ends)
    {
        WorkAhead([self = shared_from_this(), people, end] {
            self->GetSolvedSpread(end, *people, *self->GetCrowd(*people));
        });
    }
}

template <typename Source, typename Other>
double
Reflections::GetLaterShare(const KeyEnd<Source>& source, const KeyEnd<Other>& other)
{
    People& people = *(source.solved ? other.key : source.key).crowd;
    const auto crowd = GetCrowd(people);
    return crowd ? optical::Crowd::GetLaterShare(*GetSpread(source, people, *crowd),
                                                 *GetLanded(other, *crowd))
                 : 1;
}

template <typename Optics>
void
Reflections::Prepare(const KeyEnd<Optics>& end)
{
    GetField(IN_USE).PrepareFreeLinks(*GetView(end));
    if (const auto crowd = end.key.near ? GetCrowd(*end.key.crowd) : nullptr)
    {
        std::is_same_v<Optics, optical::Emitter> ? GetSpread(end, *end.key.crowd, *crowd)
                                                 : GetLanded(end, *crowd);
    }
}

template void Reflections::Prepare(const KeyEnd<optical::Emitter>&);
template void Reflections::Prepare(const KeyEnd<optical::Detector>&);

std::shared_ptr<const Reflections::Samples>
Reflections::Sample(const KeyEnd<optical::Emitter>& from, const KeyEnd<optical::Detector>& to)
{
    const bool fromLeads = to.solved && !from.solved;
    const KeyPose& lead = fromLeads ? from.key : to.key;
    const std::vector<optical::Body>& bodies = lead.situation.people->bodies;
    const bool precise = lead.atRest && bodies.empty() && (from.solved || to.solved);
    Recipe recipe{from.solved ? nullptr : GetPosed(from),
                  to.solved ? nullptr : GetPosed(to),
                  from.solved,
                  to.solved,
                  precise ? GetBudget(m_settings.accuracy).restViewRays : lead.rays,
                  {}};
    if (!bodies.empty())
    {
        recipe.shadows = CastShadows(from, to, *lead.situation.people);
        recipe.shadows.laterShare = fromLeads ? GetLaterShare(to, from) : GetLaterShare(from, to);
    }
    optical::Response values =
        precise ? WorkOut(recipe, IN_USE)
                : GetField(IN_USE).GetDiffuse(*GetView(from), *GetView(to), recipe.shadows);
    return std::make_shared<Samples>(shared_from_this(), std::move(recipe), std::move(values));
}

std::shared_ptr<const OpticalDiffusePart>
Reflections::Mix(const std::array<std::shared_ptr<const Samples>, 3>& samples,
                 const std::array<double, 3>& weights)
{
    return std::make_shared<Blend>(samples, weights);
}

} // namespace ns3
