// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_SOLVED_ROOM_H
#define OPTICAL_SOLVED_ROOM_H

#include "../link-map.h"
#include "crowd-keys.h"
#include "reflections.h"

#include "ns3/nstime.h"
#include "ns3/optical-link-table.h"

#include <deque>

namespace ns3
{

/** The reflections in one room with one set of fixed devices. It is solved when first asked. */
class SolvedRoom
{
  public:
    /** Takes the table's fixed devices at their present poses. */
    SolvedRoom(OpticalLinkTable& table,
               const optical::Geometry& geometry,
               optical::SolverSettings settings);
    ~SolvedRoom();

    /** \return whether the other, of the same table, would give the same answers */
    bool IsLike(const SolvedRoom& other) const;

    /** \return the reflections of a link whose ends are in the light */
    std::shared_ptr<const OpticalDiffusePart> GetDiffuse(OpticalLinkTable& table,
                                                         size_t emitter,
                                                         size_t detector,
                                                         const RefreshLimits& limits);

    /** See OpticalLinkSource::IsSettled(). */
    bool IsSettled(size_t emitter, size_t detector) const;

    /** Keep the present key poses, and tell the indices of the ends that have a new one. */
    void Refresh(OpticalLinkTable& table,
                 const RefreshLimits& limits,
                 const TracedCallback<size_t>& emitterTrace,
                 const TracedCallback<size_t>& detectorTrace);

  private:
    struct End
    {
        KeyPoses keys;
        std::optional<size_t> fixed; //!< index among the solved scene's devices
        bool hasViews = false;
        // What has been worked out since the last key pose. The next will probably need the same.
        std::vector<size_t> solvedPeers; //!< the links with these solved ends, by the table's index
        unsigned keysWithFreePeers = 0;  //!< how many more will probably be linked to free ends
    };

    /** The reflections between two key poses; a fixed end at its place has the serial 0. */
    struct Slot
    {
        std::pair<uint64_t, uint64_t> serials;
        std::shared_ptr<const Reflections::Samples> samples;
    };

    struct FadingLink
    {
        std::array<Slot, 3> slots; //!< both key poses the older, one the newer, and both
        std::array<double, 3> weights{};
        std::shared_ptr<const OpticalDiffusePart> blend;
        /** For the free end's newest key pose, which has this serial; see WorkAhead(). */
        std::pair<uint64_t, std::shared_ptr<Memo<Reflections::Samples>>> ahead;
    };

    /** One end of a link now. */
    template <typename Optics>
    struct Side
    {
        const Optics& optics;
        size_t index; //!< in the table
        End& end;
        const Fade& fade;
        std::optional<size_t> solved; //!< see FindSolved()
    };

    /** Bring m_moment up to now. */
    void ReadMoment(OpticalLinkTable& table, const RefreshLimits& limits);

    template <typename Optics>
    Side<Optics> Read(const Optics& optics, size_t index, End& end);

    /** \return End::fixed, if the end is where the room was solved for it */
    template <typename Optics>
    std::optional<size_t> FindSolved(const Optics& optics, const End& end) const;

    /** Have a second thread work out what an end's new key pose will probably be asked for. */
    template <typename Optics>
    void Anticipate(const Optics& optics, size_t index, End& end);

    /** Count an end among those that have views, and free the oldest if they are too many. */
    void NoteViews(End& end);

    Slot GetSlot(const FadingLink& link,
                 const Side<optical::Emitter>& from,
                 KeyPose& fromKey,
                 const Side<optical::Detector>& to,
                 KeyPose& toKey);

    optical::Geometry m_geometry;
    optical::SolverSettings m_settings;
    std::pair<double, double> m_usedAndMaxHz;
    std::shared_ptr<Reflections> m_reflections;
    KeyMoment m_moment;
    Time m_momentTime;
    std::optional<Time> m_keptAt; //!< when Refresh() last looked
    std::shared_ptr<People> m_keptPeople;
    CrowdKeys m_crowds;
    bool m_worksAhead; //!< whether the settings allow a second thread
    std::deque<End> m_emitters;
    std::deque<End> m_detectors;
    std::deque<End*> m_endsWithViews; //!< oldest first
    LinkMap<FadingLink> m_links;
};

} // namespace ns3

#endif
