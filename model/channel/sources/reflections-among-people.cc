// SPDX-License-Identifier: GPL-2.0-only

// The part of the class Reflections that finds what people do to a link.

#include "../motion/pose-reader.h"
#include "reflections.h"

#include <algorithm>

namespace ns3
{

namespace
{

/** From this distance on, the rays of each free end meet its own people, once for all its links. */
constexpr double SEPARATE_ENDS_M = 1.5;

/** A solved end that so many crowds in a row had no use for is no longer expected. */
constexpr unsigned MOST_IDLE_CROWDS = 4;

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

} // namespace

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
                               crowd,
                               0);
    }
    return end.key.spread.Get([&] {
        return std::make_shared<optical::Crowd::Light>(crowd.Spread(*GetLanded(end, crowd)));
    });
}

std::shared_ptr<const optical::Crowd::Light>
Reflections::GetSolvedSpread(std::pair<bool, size_t> end,
                             People& people,
                             const optical::Crowd& crowd,
                             unsigned idleCrowds)
{
    std::unique_lock lock(people.mutex);
    People::Spread& known = people.spreads[end];
    known.idleCrowds = std::min(known.idleCrowds, idleCrowds);
    lock.unlock();
    return known.light.Get([&] {
        // A solved end's light serves all who share the crowd, and so it has the most rays.
        const auto [emits, index] = end;
        const auto view = GetSolvedView(IN_USE, emits, index, 0);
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
    std::vector<std::pair<std::pair<bool, size_t>, unsigned>> ends;
    {
        const std::lock_guard lock(earlier.mutex);
        for (const auto& [end, spread] : earlier.spreads)
        {
            if (spread.idleCrowds < MOST_IDLE_CROWDS)
            {
                ends.emplace_back(end, spread.idleCrowds + 1);
            }
        }
    }
    for (const auto& end : ends)
    {
        WorkAhead([self = shared_from_this(), people, end] {
            self->GetSolvedSpread(end.first, *people, *self->GetCrowd(*people), end.second);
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

optical::Shadows
Reflections::CastShadows(const KeyEnd<optical::Emitter>& from,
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
    shadows.laterShare =
        to.solved && !from.solved ? GetLaterShare(to, from) : GetLaterShare(from, to);
    return shadows;
}

} // namespace ns3
