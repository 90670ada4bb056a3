// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ROOM_FIELD_H
#define OPTICAL_ROOM_FIELD_H

#include "frequency-grid.h"

namespace ns3::optical
{

/** What one emitter or detector sees of the room from one pose. It serves all its links. */
class View
{
  public:
    virtual ~View() = default;
};

class Crowd;
struct SolvePlan;

/** Which of a scene's devices a room is solved for. Links between free ones go with the second. */
struct SolvedEnds
{
    bool transmitters = true;
    bool receivers = true;
};

/** What people do to the reflections of one link. */
struct Shadows
{
    std::vector<Body> bodies; //!< they shadow and reflect in the first reflection
    double laterShare = 1;    //!< the factor on the later ones, from a Crowd
    /**
     * If set, these stop the emitter's rays in place of `bodies`. Its view remembers where the rays
     * then land, which saves time for all links that share this pointer.
     */
    std::shared_ptr<const std::vector<Body>> roundEmitter{};
    std::shared_ptr<const std::vector<Body>> roundDetector{}; //!< likewise
};

/** What the disk cache did for a solve. */
enum class CacheUse
{
    NONE,     //!< it is switched off, or was not needed
    READ,     //!< it held the result
    WRITTEN,  //!< it keeps the result for the next run
    UNWRITTEN //!< the result is too large for it, or its folder cannot be written
};

/**
 * A room, solved once for the scene's own (fixed) transmitters and receivers, that then gives the
 * diffuse response for free poses without another solve. The solve goes through the disk cache.
 * All methods may be called from several threads, and their results depend on the arguments alone.
 */
class RoomField
{
  public:
    /** \return a field for any poses to come \throws Error as SolveChannel() does */
    static std::shared_ptr<const RoomField> Solve(const Scene& scene,
                                                  const SolverSettings& settings,
                                                  double maxFrequencyHz);
    /** \return likewise for some samples of a grid from ChooseGrid() */
    static std::shared_ptr<const RoomField> Solve(const Scene& scene,
                                                  const SolverSettings& settings,
                                                  const FrequencyGrid& grid,
                                                  SolvedEnds ends);
    /** \return a field for just what the plan asks; the scene must be valid */
    static std::unique_ptr<RoomField> Make(const Scene& scene, const SolvePlan& plan);

    virtual ~RoomField() = default;

    virtual CacheUse GetCacheUse() const
    {
        return CacheUse::NONE;
    }

    /** \return the relative noise above which a link at rest is worth more rays, if any link is */
    virtual std::optional<double> GetNoiseAim() const
    {
        return std::nullopt;
    }

    virtual size_t CountPatches() const = 0;
    virtual const FrequencyGrid& GetGrid() const = 0;

    /**
     * \return the view of scene.transmitters[index]
     * \param rays a multiple of LANES, or 0 for the plan's own. Only a view with no more than
     *        AccuracyBudget::freeViewRays serves among people.
     */
    virtual std::shared_ptr<const View> GetTransmitter(size_t index, size_t rays = 0) const = 0;

    /** \return the view of scene.receivers[index], likewise */
    virtual std::shared_ptr<const View> GetReceiver(size_t index, size_t rays = 0) const = 0;

    /** \return the view of a free emitter, which must be in the room and outside the obstacles */
    virtual std::shared_ptr<const View> Look(const Emitter& emitter, size_t rays) const = 0;

    /** \return the view of a free detector, likewise */
    virtual std::shared_ptr<const View> Look(const Detector& detector, size_t rays) const = 0;

    /** \return the light among people, or null if this model knows none; it must not outlive this
     */
    virtual std::shared_ptr<const Crowd> AddPeople(const std::vector<Body>& /* bodies */) const
    {
        return nullptr;
    }

    /** Do now what GetDiffuse() would do once for all links of a free view with other free ones. */
    virtual void PrepareFreeLinks(const View& /* view */) const
    {
    }

    /**
     * \param emitter the view of an emitter, from this field
     * \param detector the view of a detector, from this field
     * \return all reflected light, on GetGrid()
     */
    virtual Response GetDiffuse(const View& emitter,
                                const View& detector,
                                const Shadows& shadows) const = 0;
};

std::unique_ptr<RoomField> MakePatchField(const Scene& scene, const SolvePlan& plan);
std::unique_ptr<RoomField> MakeJungnickelField(const Scene& scene, const SolvePlan& plan);

} // namespace ns3::optical

#endif
