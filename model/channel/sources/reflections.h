// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_REFLECTIONS_H
#define OPTICAL_REFLECTIONS_H

#include "key-poses.h"

#include "ns3/optical-link.h"

#include <deque>

namespace ns3
{

/** One end of a link at a key pose. */
template <typename Optics>
struct KeyEnd
{
    const Optics& optics; //!< at any pose
    KeyPose& key;
    std::optional<size_t> solved; //!< its index in the solved scene, if it is at that pose
};

/** \return the optics of a free end at its key pose, which keeps them */
template <typename Optics>
const std::shared_ptr<const Optics>& GetPosed(const KeyEnd<Optics>& end);

/**
 * Works out the reflections between key poses. That is done at once for the band that the PHYs use.
 * The frequencies above it, and the room's solve for those, wait until someone asks for them.
 * No result depends on what was asked before.
 *
 * After Solve(), a second thread may call Sample() and Prepare() too, with keys for which
 * GetPosed() has been called.
 */
class Reflections : public std::enable_shared_from_this<Reflections>
{
  public:
    class Samples;

    /**
     * \param scene its devices are the fixed ones
     * \param usedHz up to where most questions go
     */
    Reflections(optical::Scene scene,
                optical::SolverSettings settings,
                double usedHz,
                double maxHz);

    const optical::Scene& GetScene() const
    {
        return m_scene;
    }

    /** Solve the room for the band in use, unless that is done. */
    void Solve()
    {
        GetField(IN_USE);
    }

    std::shared_ptr<const Samples> Sample(const KeyEnd<optical::Emitter>& from,
                                          const KeyEnd<optical::Detector>& to);

    /** Do for a free end what its links with other free ends share. */
    template <typename Optics>
    void Prepare(const KeyEnd<Optics>& end);

    /** Have a second thread solve among some people what was needed among them a little earlier. */
    void AnticipateCrowd(const std::shared_ptr<People>& people, People& earlier);

    /** \return samples mixed by weights that add up to 1; those that are null have none */
    static std::shared_ptr<const OpticalDiffusePart> Mix(
        const std::array<std::shared_ptr<const Samples>, 3>& samples,
        const std::array<double, 3>& weights);

  private:
    class Blend;
    struct Recipe;

    /** The solves: for the band in use, and above it for the fixed emitters and for the rest. */
    enum FieldPart
    {
        IN_USE,
        ABOVE_FROM_FIXED,
        ABOVE_FROM_FREE
    };

    struct RecentView
    {
        std::shared_ptr<const void> optics;
        FieldPart part;
        size_t rays;
        std::shared_ptr<Memo<optical::View>> view;
    };

    const optical::RoomField& GetField(FieldPart part);

    /** \param freeRays those of the link's other end, or 0 for the view that was solved */
    std::shared_ptr<const optical::View> GetSolvedView(FieldPart part,
                                                       bool emits,
                                                       size_t index,
                                                       size_t freeRays);

    /** \return the view of a key pose in the band in use, which the key keeps */
    template <typename Optics>
    std::shared_ptr<const optical::View> GetView(const KeyEnd<Optics>& end);

    /** \return the light among the people, or null if the model of the room knows none */
    std::shared_ptr<const optical::Crowd> GetCrowd(People& people);

    /** \return where the rays of an end land among its key's people */
    template <typename Optics>
    std::shared_ptr<const optical::Crowd::Light> GetLanded(const KeyEnd<Optics>& end,
                                                           const optical::Crowd& crowd);

    /** \return the radiosity that an end causes among some people, whose crowd this is */
    template <typename Optics>
    std::shared_ptr<const optical::Crowd::Light> GetSpread(const KeyEnd<Optics>& end,
                                                           People& people,
                                                           const optical::Crowd& crowd);

    /** \return the same for a solved end, as People::spreads names it */
    std::shared_ptr<const optical::Crowd::Light> GetSolvedSpread(std::pair<bool, size_t> end,
                                                                 People& people,
                                                                 const optical::Crowd& crowd,
                                                                 unsigned idleCrowds);

    /** \return a view that is too large or too rare to be kept for long */
    template <typename Optics>
    std::shared_ptr<const optical::View> GetRecentView(const std::shared_ptr<const Optics>& optics,
                                                       std::optional<size_t> solved,
                                                       FieldPart part,
                                                       size_t rays);

    /** \return see Crowd::GetLaterShare(); the source is a solved end if there is one */
    template <typename Source, typename Other>
    double GetLaterShare(const KeyEnd<Source>& source, const KeyEnd<Other>& other);

    /** \param people those of the key of the free end; of two fixed ends, the detector's */
    optical::Shadows CastShadows(const KeyEnd<optical::Emitter>& from,
                                 const KeyEnd<optical::Detector>& to,
                                 People& people);

    optical::Response WorkOut(const Recipe& recipe, FieldPart part);

    /** \return the band in use. A link that proves noisy gets more rays, which its recipe keeps. */
    optical::Response WorkOutAtRest(Recipe& recipe);

    optical::Scene m_scene;
    optical::SolverSettings m_settings;
    double m_usedHz;
    double m_maxHz;
    std::shared_ptr<const optical::FrequencyGrid> m_wholeGrid;
    std::shared_ptr<const optical::FrequencyGrid> m_usedGrid; //!< the first samples of that
    std::array<std::shared_ptr<const optical::RoomField>, 3> m_fields;
    std::mutex m_recentMutex;             //!< guards the next
    std::deque<RecentView> m_recentViews; //!< oldest first
};

} // namespace ns3

#endif
