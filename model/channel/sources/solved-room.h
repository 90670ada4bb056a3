// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_SOLVED_ROOM_H
#define OPTICAL_SOLVED_ROOM_H

#include "key-poses.h"

#include "ns3/optical-link-table.h"

#include <deque>
#include <unordered_map>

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

    /** \return whether the other, of the same table, would give the same answers */
    bool IsLike(const SolvedRoom& other) const;

    /** \return the reflections of a link whose ends are in the light */
    std::shared_ptr<const OpticalDiffusePart> GetDiffuse(OpticalLinkTable& table,
                                                         size_t emitter,
                                                         size_t detector,
                                                         const RefreshLimits& limits);

    /** Keep the present key poses, and tell the indices of the ends that have a new one. */
    void Refresh(OpticalLinkTable& table,
                 const RefreshLimits& limits,
                 const TracedCallback<size_t>& emitterTrace,
                 const TracedCallback<size_t>& detectorTrace);

  private:
    class Samples;
    class Blend;

    struct End
    {
        KeyPoses keys;
        std::optional<size_t> fixed; //!< index among the solved scene's devices
        bool hasViews = false;
    };

    /** The reflections between two key poses; a fixed end at its place has the serial 0. */
    struct Slot
    {
        std::pair<uint64_t, uint64_t> serials;
        std::shared_ptr<const Samples> samples;
    };

    struct FadingLink
    {
        Slot older;
        Slot newer;
        double weight = 1;
        std::shared_ptr<const OpticalDiffusePart> blend;
    };

    /** One end of a link now. */
    template <typename Optics>
    struct Side
    {
        const Optics& optics;
        End& end;
        const Fade& fade;
        bool atSolvedPose; //!< fixed, and where the room was solved for it
    };

    void ReadBodies(OpticalLinkTable& table);

    template <typename Optics>
    Side<Optics> Read(const Optics& optics,
                      End& end,
                      const std::vector<Optics>& solvedDevices,
                      const RefreshLimits& limits);

    template <typename Optics>
    std::shared_ptr<const optical::View> GetView(const Side<Optics>& side, KeyPose& key);

    Slot GetSlot(const FadingLink& link,
                 const Side<optical::Emitter>& from,
                 KeyPose& fromKey,
                 const Side<optical::Detector>& to,
                 KeyPose& toKey);

    optical::Scene m_scene;
    optical::Geometry m_geometry;
    optical::SolverSettings m_settings;
    double m_maxFrequencyHz;
    std::shared_ptr<const optical::RoomField> m_field;
    std::shared_ptr<const optical::FrequencyGrid> m_grid;
    std::shared_ptr<const std::vector<optical::Body>> m_bodies;
    std::deque<End> m_emitters;
    std::deque<End> m_detectors;
    std::deque<End*> m_endsWithViews; //!< oldest first
    std::unordered_map<uint64_t, FadingLink> m_links;
    uint64_t m_serials = 0;
};

} // namespace ns3

#endif
