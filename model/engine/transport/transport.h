// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TRANSPORT_H
#define OPTICAL_TRANSPORT_H

#include "../numerics/iteration.h"
#include "../room-field.h"
#include "lobe.h"
#include "material-bands.h"
#include "people/crowd.h"
#include "ray-legs.h"

#include <mutex>

namespace ns3::optical
{

struct SecondLegs;

/** The View of a room that has patches. Emitters and detectors take the same form. */
struct DeviceView : View
{
    const Vec3& GetPosition() const
    {
        return emitter ? emitter->position : detector->position;
    }

    /** \return whether the room was solved for this device, which is then a fixed one */
    bool IsSolved() const
    {
        return fields != nullptr;
    }

    std::optional<Emitter> emitter; //!< one of these two
    std::optional<Detector> detector;
    double scale = 1;      //!< by which the taps give a gain: for a detector, an area in m^2
    std::vector<Tap> taps; //!< t of equation (17), or r of equation (20)
    /** For each band, what Transport::Solve() made of the taps; null for a free device. */
    std::shared_ptr<std::vector<Blocks>> fields;
    size_t rays = 0;

    // For the conserving transport alone.
    std::optional<Lobe> lobe;
    Vec3 start; //!< the position, lifted off any surface
    AlignedVector<SpotPacket> spots;
    RayLegs legs;                 //!< one for each packet of spots, if people may come
    bool meetsSharpLight = false; //!< asks for the next, since the other end has them
    std::shared_ptr<const SecondLegs> secondLegs; //!< if it has rays enough
    mutable std::mutex mutex;                     //!< guards the next
    mutable std::vector<Blocks> coarseFields;     //!< for each band, on demand
    mutable std::vector<std::vector<Tap>> coarseTaps;
    mutable std::shared_ptr<const std::vector<Body>> lastBodies; //!< see Shadows::roundEmitter
    mutable std::shared_ptr<const AlignedVector<SpotPacket>> spotsAmongLastBodies;
};

/** One device's light in one band. */
struct Source
{
    const DeviceView* view;
    size_t band;
};

/** How light gets from devices to patches and between patches. */
class Transport
{
  public:
    virtual ~Transport() = default;

    virtual size_t CountPatches() const = 0;

    /** Fill in a view whose device and rays are set. \param solved whether it will be a Source */
    virtual void Look(DeviceView& view, bool solved) const = 0;

    /**
     * \return for each source, a radiosity [patch][block] in 1/m^2, or nothing if there is none;
     * and after those, any arrays that AddFreePair() needs
     */
    virtual std::vector<Blocks> Solve(const std::vector<Source>& sources) const = 0;

    /** Add the paths that Solve() leaves out. */
    virtual void AddEarlyPaths(const DeviceView& emitter,
                               const DeviceView& detector,
                               const MaterialBands::Weights& weights,
                               const Shadows& shadows,
                               Blocks& out) const = 0;

    /** Add what the fields of a solved device miss by scattering gloss diffusely, times `scale`. */
    virtual void AddGloss(const DeviceView& /* solved */,
                          const DeviceView& /* other */,
                          const MaterialBands::Weights& /* weights */,
                          double /* scale */,
                          Blocks& /* out */) const
    {
    }

    /** Add one band of what Solve() would give, times `scale`, between devices that have no field.
     */
    virtual void AddFreePair(const DeviceView& emitter,
                             const DeviceView& detector,
                             size_t band,
                             const std::vector<Blocks>& arrays,
                             float scale,
                             Blocks& out) const = 0;

    /** Do the part of AddFreePair() that depends on one end alone. */
    virtual void PrepareFreePair(const DeviceView& /* view */,
                                 size_t /* band */,
                                 const std::vector<Blocks>& /* arrays */) const
    {
    }

    /** See RoomField::AddPeople(). */
    virtual std::unique_ptr<Crowd> AddPeople(const std::vector<Body>& bodies) const = 0;
};

/** These keep references to all their arguments but the scene. */
std::unique_ptr<Transport> MakePointTransport(const Scene& scene,
                                              const SolvePlan& plan,
                                              const MaterialBands& bands);
std::unique_ptr<Transport> MakeConservingTransport(const Scene& scene,
                                                   const Surfaces& surfaces,
                                                   const SolvePlan& plan,
                                                   const MaterialBands& bands);

/** \return the bytes of the fields of the devices that the plan solves for */
double EstimateFieldBytes(const Scene& scene,
                          const SolvePlan& plan,
                          const MaterialBands& bands,
                          double patches);

/** \return a number of patches in words, for a message */
std::string DescribeMesh(double patches);

} // namespace ns3::optical

#endif
