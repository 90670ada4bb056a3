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

/**
 * A view at rest takes megabytes, and a station's links are mostly asked for together. So the last
 * views are kept, up to the rays of so many usual ones.
 */
constexpr size_t MOST_RECENT_VIEWS = 12;

/** The noise of a link at rest shows in how it differs from one with so many times fewer rays. */
constexpr size_t ROUGH_RAY_DIVISOR = 8;
/** The noise of n evenly spread rays falls as n^(-2/3), so that difference is so many times more.
 */
constexpr double ROUGH_NOISE_FACTOR = 4;
/** A device at rest spends on its noisy links at most the rays of so many links of the solver. */
constexpr size_t LINKS_WITH_MOST_RAYS_AT_REST = 4;
/** Rays that are not so many times the usual ones gain too little for working a link out again. */
constexpr size_t LEAST_RAY_GAIN = 4;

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

std::shared_ptr<const optical::View>
Reflections::GetSolvedView(FieldPart part, bool emits, size_t index, size_t freeRays)
{
    // People are near the free end, and so it is its rays that matter in a crowd.
    const size_t full = GetBudget(m_settings.accuracy).freeViewRays;
    const size_t rays = freeRays < full
                            ? optical::LANES * optical::CountBlocks(freeRays * freeRays / full)
                            : freeRays;
    return emits ? GetField(part).GetTransmitter(index, rays)
                 : GetField(part).GetReceiver(index, rays);
}

template <typename Optics>
std::shared_ptr<const optical::View>
Reflections::GetView(const KeyEnd<Optics>& end)
{
    const optical::RoomField& field = GetField(IN_USE);
    constexpr bool EMITS = std::is_same_v<Optics, optical::Emitter>;
    return end.solved ? GetSolvedView(IN_USE, EMITS, *end.solved, end.key.rays)
                      : end.key.view->Get([&] { return field.Look(*GetPosed(end), end.key.rays); });
}

template std::shared_ptr<const optical::View> Reflections::GetView(const KeyEnd<optical::Emitter>&);
template std::shared_ptr<const optical::View> Reflections::GetView(
    const KeyEnd<optical::Detector>&);

template <typename Optics>
std::shared_ptr<const optical::View>
Reflections::GetRecentView(const std::shared_ptr<const Optics>& optics,
                           std::optional<size_t> solved,
                           FieldPart part,
                           size_t rays)
{
    if (solved)
    {
        return GetSolvedView(part, std::is_same_v<Optics, optical::Emitter>, *solved, rays);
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
    const size_t usual = GetBudget(m_settings.accuracy).restViewRays;
    size_t load = 0;
    for (const RecentView& recent : m_recentViews)
    {
        load += std::max(recent.rays, usual / ROUGH_RAY_DIVISOR);
    }
    while (load > MOST_RECENT_VIEWS * usual)
    {
        load -= std::max(m_recentViews.front().rays, usual / ROUGH_RAY_DIVISOR);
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

optical::Response
Reflections::WorkOutAtRest(Recipe& recipe)
{
    optical::Response values = WorkOut(recipe, IN_USE);
    const size_t peers =
        recipe.solvedEmitter ? m_scene.transmitters.size() : m_scene.receivers.size();
    const size_t moreRays =
        ShareViewRays(GetBudget(m_settings.accuracy), peers, LINKS_WITH_MOST_RAYS_AT_REST);
    const std::optional<double> aim = GetField(IN_USE).GetNoiseAim();
    if (!aim || moreRays < LEAST_RAY_GAIN * recipe.rays)
    {
        return values;
    }
    Recipe rough = recipe;
    rough.rays /= ROUGH_RAY_DIVISOR;
    const optical::Response roughValues = WorkOut(rough, IN_USE);
    const double limit = ROUGH_NOISE_FACTOR * *aim * values.front().real();
    const auto agree = [&](const auto& a, const auto& b) { return std::abs(a - b) <= limit; };
    if (std::equal(values.begin(), values.end(), roughValues.begin(), agree))
    {
        return values;
    }
    recipe.rays = moreRays;
    return WorkOut(recipe, IN_USE);
}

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
    }
    optical::Response values =
        precise ? WorkOutAtRest(recipe)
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
