// SPDX-License-Identifier: GPL-2.0-only

#include "solved-room.h"

#include "../../engine/numerics/work.h"
#include "../../engine/solve-plan.h"
#include "../../scene/luminaires/beam.h"
#include "../motion/pose-reader.h"
#include "../or-abort.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <tuple>

namespace ns3
{

// This class does the work of an OpticalSolvedLinkSource, and so speaks under its name.
NS_LOG_COMPONENT_DEFINE("OpticalSolvedLinkSource");

namespace
{

/** Bounds the memory where a loss model meets ever new mobility models. */
constexpr size_t MAX_ENDS_WITH_VIEWS = 2048;

/**
 * From so many people on, the whole CrowdCoarsening holds. Their plain shapes then cause more error
 * than a few rays and key poses do.
 */
constexpr double PEOPLE_OF_A_CROWD = 8;

/** Frames that follow sooner are not worth a look at every pose: a walker goes half a millimetre.
 */
constexpr uint64_t LEAST_KEEPING_US = 500;

/** After so many key poses without a link to another free end, none is expected any more. */
constexpr unsigned KEYS_WITH_FREE_PEERS = 3;

bool
IsLit(const optical::Geometry& geometry, const optical::Vec3& position)
{
    return geometry.IsInRoom(position) && !geometry.FindObstacle(position);
}

template <typename Optics>
DevicePose
GetPose(const Optics& optics)
{
    return {optics.position, optics.direction, GetC0(optics)};
}

template <typename Optics>
bool
AreSamePoses(const std::vector<Optics>& a, const std::vector<Optics>& b)
{
    return std::equal(a.begin(),
                      a.end(),
                      b.begin(),
                      b.end(),
                      [](const Optics& one, const Optics& other) {
                          return IsSamePose(GetPose(one), GetPose(other));
                      });
}

/** \return a scene's transmitters or its receivers */
template <typename Optics>
const std::vector<Optics>&
GetDevices(const optical::Scene& scene)
{
    return std::get<const std::vector<Optics>&>(std::tie(scene.transmitters, scene.receivers));
}

/** \return the index of a copy of the optics, named by it since a scene's names are unique */
template <typename Optics>
size_t
AddSolvedDevice(std::vector<Optics>& solvedDevices, const Optics& optics)
{
    solvedDevices.push_back(optics);
    solvedDevices.back().name += " #" + std::to_string(solvedDevices.size());
    return solvedDevices.size() - 1;
}

} // namespace

SolvedRoom::SolvedRoom(OpticalLinkTable& table,
                       const optical::Geometry& geometry,
                       optical::SolverSettings settings)
    : m_geometry(geometry),
      m_settings(std::move(settings)),
      m_usedAndMaxHz(table.GetUsedFrequencyHz(), table.GetMaxFrequencyHz()),
      m_keptPeople(MakePeople({})),
      m_worksAhead(optical::CountThreads(m_settings) > 1)
{
    m_moment.people = m_moment.crowd = m_keptPeople;
    optical::Scene scene = *table.GetScene();
    scene.transmitters.clear();
    scene.receivers.clear();
    scene.hardware = {};
    for (size_t i = 0; i < table.GetNEmitters(); ++i)
    {
        if (table.GetEmitterPlacement(i).fixed && IsLit(geometry, table.GetEmitter(i).position))
        {
            m_emitters.resize(i + 1);
            m_emitters[i].fixed = AddSolvedDevice(scene.transmitters, table.GetEmitter(i));
        }
    }
    for (size_t i = 0; i < table.GetNDetectors(); ++i)
    {
        if (table.GetDetectorPlacement(i).fixed && IsLit(geometry, table.GetDetector(i).position))
        {
            m_detectors.resize(i + 1);
            m_detectors[i].fixed = AddSolvedDevice(scene.receivers, table.GetDetector(i));
        }
    }
    m_reflections = std::make_shared<Reflections>(std::move(scene),
                                                  m_settings,
                                                  m_usedAndMaxHz.first,
                                                  m_usedAndMaxHz.second);
}

SolvedRoom::~SolvedRoom()
{
    if (m_worksAhead && m_keptAt)
    {
        StopWorkAhead();
    }
}

bool
SolvedRoom::IsLike(const SolvedRoom& other) const
{
    const auto tie = [](const optical::SolverSettings& solver) {
        return std::tie(solver.coupling, solver.accuracy, solver.resolution, solver.bounces);
    };
    const optical::Scene& scene = m_reflections->GetScene();
    const optical::Scene& otherScene = other.m_reflections->GetScene();
    return m_usedAndMaxHz == other.m_usedAndMaxHz && tie(m_settings) == tie(other.m_settings) &&
           AreSamePoses(scene.transmitters, otherScene.transmitters) &&
           AreSamePoses(scene.receivers, otherScene.receivers);
}

void
SolvedRoom::ReadMoment(OpticalLinkTable& table, const RefreshLimits& limits)
{
    m_emitters.resize(table.GetNEmitters());
    m_detectors.resize(table.GetNDetectors());
    if (const Time now = Simulator::Now(); now != m_momentTime)
    {
        m_momentTime = now;
        m_moment.timeS = now.GetSeconds();
    }
    const std::vector<optical::Body>& bodies = table.GetBodies();
    if (!AreAtSamePlaces(bodies, m_moment.people->bodies))
    {
        m_moment.people =
            MakePeople(bodies, m_keptPeople->travelM + MeasureLargestMoveM(*m_keptPeople, bodies));
        m_moment.crowd = m_crowds.Find(*m_keptPeople, *m_moment.people, limits.distanceM);
    }
    const double crowding = std::min(1.0, static_cast<double>(bodies.size()) / PEOPLE_OF_A_CROWD);
    const double factor = 1 + (limits.coarsening - 1) * crowding;
    m_moment.limits = {factor * limits.distanceM, std::sqrt(factor) * limits.angleRad};
    const auto rays = static_cast<double>(GetBudget(m_settings.accuracy).freeViewRays);
    m_moment.rays = optical::LANES * optical::CountBlocks(static_cast<size_t>(rays / factor));
}

template <typename Optics>
std::optional<size_t>
SolvedRoom::FindSolved(const Optics& optics, const End& end) const
{
    const std::vector<Optics>& solved = GetDevices<Optics>(m_reflections->GetScene());
    return end.fixed && IsSamePose(GetPose(optics), GetPose(solved[*end.fixed])) ? end.fixed
                                                                                 : std::nullopt;
}

template <typename Optics>
SolvedRoom::Side<Optics>
SolvedRoom::Read(const Optics& optics, size_t index, End& end)
{
    return {optics, index, end, end.keys.Find(GetPose(optics), m_moment), FindSolved(optics, end)};
}

void
SolvedRoom::NoteViews(End& end)
{
    if (end.hasViews)
    {
        return;
    }
    end.hasViews = true;
    m_endsWithViews.push_back(&end);
    if (m_endsWithViews.size() > MAX_ENDS_WITH_VIEWS)
    {
        m_endsWithViews.front()->keys.DropViews();
        m_endsWithViews.front()->hasViews = false;
        m_endsWithViews.pop_front();
    }
}

SolvedRoom::Slot
SolvedRoom::GetSlot(const FadingLink& link,
                    const Side<optical::Emitter>& from,
                    KeyPose& fromKey,
                    const Side<optical::Detector>& to,
                    KeyPose& toKey)
{
    // The people are taken from the key of the free end; of two fixed ones, the detector's.
    const bool fromLeads = to.solved && !from.solved;
    const uint64_t toSerial = 2 * toKey.serial + (to.solved ? 1 : 0);
    const std::pair<uint64_t, uint64_t> serials{from.solved ? 0 : fromKey.serial,
                                                fromLeads ? 0 : toSerial};
    for (const Slot& slot : link.slots)
    {
        if (slot.samples && slot.serials == serials)
        {
            return slot;
        }
    }
    NS_LOG_LOGIC("working out the reflections from '"
                 << from.optics.name << "' to '" << to.optics.name << "', "
                 << (from.solved || to.solved ? "with the solved field of the fixed end"
                                              : "between two free ends"));
    NoteViews(from.end);
    NoteViews(to.end);
    const auto sample = [&] {
        return m_reflections->Sample({from.optics, fromKey, from.solved},
                                     {to.optics, toKey, to.solved});
    };
    if (!from.solved && !to.solved)
    {
        from.end.keysWithFreePeers = to.end.keysWithFreePeers = KEYS_WITH_FREE_PEERS;
    }
    else if (m_worksAhead && (!from.solved || !to.solved))
    {
        std::vector<size_t>& peers = (fromLeads ? from.end : to.end).solvedPeers;
        const size_t peer = fromLeads ? to.index : from.index;
        if (std::find(peers.begin(), peers.end(), peer) == peers.end())
        {
            peers.push_back(peer);
        }
        if (link.ahead.first == (fromLeads ? fromKey : toKey).serial)
        {
            return {serials, link.ahead.second->Get(sample)};
        }
    }
    return {serials, sample()};
}

template <typename Optics>
void
SolvedRoom::Anticipate(const Optics& optics, size_t index, End& end)
{
    constexpr bool EMITS = std::is_same_v<Optics, optical::Emitter>;
    std::vector<size_t> peers = std::exchange(end.solvedPeers, {});
    const bool hasFreePeer = end.keysWithFreePeers > 0;
    end.keysWithFreePeers -= hasFreePeer ? 1 : 0;
    const std::shared_ptr<KeyPose>& key = end.keys.GetKept();
    const std::deque<End>& others = EMITS ? m_detectors : m_emitters;
    // A key pose at rest may last for the whole run, and then meets every fixed end.
    if (key->atRest)
    {
        peers.clear();
        for (size_t peer = 0; peer < others.size(); ++peer)
        {
            if (others[peer].fixed)
            {
                peers.push_back(peer);
            }
        }
    }
    if ((peers.empty() && !hasFreePeer) || FindSolved(optics, end))
    {
        return;
    }
    OrAbort([&] { m_reflections->Solve(); });
    NoteViews(end);
    std::vector<std::pair<size_t, std::shared_ptr<Memo<Reflections::Samples>>>> links;
    for (const size_t peer : peers)
    {
        auto& ahead = (EMITS ? m_links.At(index, peer) : m_links.At(peer, index)).ahead;
        ahead = {key->serial, std::make_shared<Memo<Reflections::Samples>>()};
        links.emplace_back(*others[peer].fixed, ahead.second);
    }
    WorkAhead([reflections = m_reflections,
               posed = GetPosed<Optics>({optics, *key, std::nullopt}),
               key,
               links = std::move(links),
               hasFreePeer] {
        const KeyEnd<Optics> free{*posed, *key, std::nullopt};
        const optical::Scene& scene = reflections->GetScene();
        for (const auto& [solved, samples] : links)
        {
            samples->Get([&, solved = solved] {
                if constexpr (EMITS)
                {
                    return reflections->Sample(free, {scene.receivers[solved], *key, solved});
                }
                else
                {
                    return reflections->Sample({scene.transmitters[solved], *key, solved}, free);
                }
            });
        }
        if (hasFreePeer)
        {
            reflections->Prepare(free);
        }
    });
}

std::shared_ptr<const OpticalDiffusePart>
SolvedRoom::GetDiffuse(OpticalLinkTable& table,
                       size_t emitter,
                       size_t detector,
                       const RefreshLimits& limits)
{
    ReadMoment(table, limits);
    const auto from = Read(table.GetEmitter(emitter), emitter, m_emitters[emitter]);
    const auto to = Read(table.GetDetector(detector), detector, m_detectors[detector]);
    FadingLink& link = m_links.At(emitter, detector);

    // The two fades span a square. Its diagonal cuts it into triangles, within which the link is
    // linear. A solved end has no fade of its own, so its links stay on the diagonal.
    const Fade& a = from.solved ? to.fade : from.fade;
    const Fade& b = to.solved ? a : to.fade;
    const auto [behind, ahead] = std::minmax(a.weight, b.weight);
    const std::array<double, 3> weights{1 - ahead, ahead - behind, behind};
    std::array<Slot, 3> slots;
    if (weights[0] > 0)
    {
        slots[0] = GetSlot(link, from, *a.older, to, *b.older);
    }
    if (weights[1] > 0)
    {
        slots[1] = a.weight > b.weight ? GetSlot(link, from, *a.newer, to, *b.older)
                                       : GetSlot(link, from, *a.older, to, *b.newer);
    }
    if (weights[2] > 0)
    {
        slots[2] = GetSlot(link, from, *a.newer, to, *b.newer);
    }
    const auto same = [](const Slot& one, const Slot& other) {
        return one.samples == other.samples;
    };
    if (weights != link.weights ||
        !std::equal(slots.begin(), slots.end(), link.slots.begin(), same))
    {
        link.blend =
            Reflections::Mix({slots[0].samples, slots[1].samples, slots[2].samples}, weights);
        link.slots = std::move(slots);
        link.weights = weights;
    }
    return link.blend;
}

bool
SolvedRoom::IsSettled(size_t emitter, size_t detector) const
{
    return m_emitters[emitter].keys.IsSettled() && m_detectors[detector].keys.IsSettled();
}

void
SolvedRoom::Refresh(OpticalLinkTable& table,
                    const RefreshLimits& limits,
                    const TracedCallback<size_t>& emitterTrace,
                    const TracedCallback<size_t>& detectorTrace)
{
    const Time now = Simulator::Now();
    if (m_keptAt && now != *m_keptAt && now - *m_keptAt < MicroSeconds(LEAST_KEEPING_US))
    {
        return;
    }
    m_keptAt = now;
    ReadMoment(table, limits);
    const auto next =
        m_crowds.Keep(m_moment.crowd, *m_keptPeople, *m_moment.people, limits.distanceM);
    if (next && m_worksAhead)
    {
        m_reflections->AnticipateCrowd(next, *m_moment.crowd);
    }
    m_keptPeople = m_moment.people;
    const auto keep = [&](const char* kind, size_t index, const auto& optics, End& end) {
        end.keys.Find(GetPose(optics), m_moment);
        const bool fresh = end.keys.HasFoundNewKey();
        // No view can be made in the dark, so such a pose is never built on.
        if (fresh && !IsLit(m_geometry, optics.position))
        {
            return false;
        }
        if (fresh)
        {
            NS_LOG_DEBUG("refresh: " << kind << " " << index << " '" << optics.name
                                     << "' takes a key pose at " << optics.position << ", because "
                                     << end.keys.ExplainNewKey(m_moment.limits));
        }
        end.keys.Keep(m_moment.timeS);
        if (fresh && m_worksAhead)
        {
            Anticipate(optics, index, end);
        }
        return fresh;
    };
    for (size_t i = 0; i < m_emitters.size(); ++i)
    {
        if (keep("emitter", i, table.GetEmitter(i), m_emitters[i]))
        {
            emitterTrace(i);
        }
    }
    for (size_t i = 0; i < m_detectors.size(); ++i)
    {
        if (keep("detector", i, table.GetDetector(i), m_detectors[i]))
        {
            detectorTrace(i);
        }
    }
}

} // namespace ns3
