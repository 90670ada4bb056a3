// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_GEOMETRY_H
#define OPTICAL_GEOMETRY_H

#include "ns3/optical-scene.h"

#include <memory>

namespace ns3::optical
{

class Surfaces;

/**
 * \ingroup optical-indoor-engine
 * The direct path of a link, equations (5) and (6).
 */
struct LineOfSight
{
    double gain = 0;   //!< received optical power divided by emitted optical power
    double delayS = 0; //!< the distance divided by c, in seconds; it is set even if the gain is 0
};

/**
 * \ingroup optical-indoor-engine
 * The light that comes straight from an emitter, which may be a point or have an extent.
 */
struct DirectLight
{
    LineOfSight los; //!< the total gain, with the mean delay
    /**
     * For an emitter with an extent, a few paths that together give its H(f). Their gains are
     * fractions of los.gain, and add up to 1.
     */
    std::vector<LineOfSight> parts{};
    bool blocked = false; //!< whether people block more than half of the light
};

/**
 * \ingroup optical-indoor-engine
 * Answers exactly what stands in the way of light in one room. It is cheap to copy.
 *
 * Its methods take Body::heightM as the z of the head. In a model whose floor is not at z = 0, add
 * GetFloorM() to the person's height.
 */
class Geometry
{
  public:
    /** Prepare the walls, obstacles and meshes of a scene for queries. */
    explicit Geometry(const Scene& scene);

    /** \return whether the point is in the room or on its walls */
    bool IsInRoom(const Vec3& point) const;

    /**
     * \return the z, in metres, of the floor that a person at this place stands on; 0 in a scene
     * without meshes
     */
    double GetFloorM(const Vec3& place) const;

    /**
     * \return the index in Scene::obstacles of one that contains the point, or nothing. A point on
     * an exposed surface counts as outside.
     */
    std::optional<size_t> FindObstacle(const Vec3& point) const;

    /** \return whether light passes between two points; only glass may be in the way */
    bool IsClear(const Vec3& from, const Vec3& to, const std::vector<Body>& bodies = {}) const;

    /**
     * Compute the direct path between two devices. Its gain is equation (4), with the visibility
     * factor, and its delay is that of equation (5).
     *
     * Devices at the same place have no direct path. The gain is limited to 1, which equation (4)
     * would exceed at about a detector's width from the emitter. For an emitter with an extent, the
     * gain and the delay are means over its face.
     */
    LineOfSight GetLineOfSight(const Emitter& emitter,
                               const Detector& detector,
                               const std::vector<Body>& bodies = {}) const;

    /**
     * Like GetLineOfSight(), but also give the spread of the delays, and whether people block it.
     */
    DirectLight GetDirectLight(const Emitter& emitter,
                               const Detector& detector,
                               const std::vector<Body>& bodies = {}) const;

  private:
    std::shared_ptr<const Surfaces> m_surfaces;
};

} // namespace ns3::optical

#endif
