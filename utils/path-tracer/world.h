// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_WORLD_H
#define OPTICAL_WORLD_H

#include "ns3/optical-scene.h"

namespace pathtracer
{

using ns3::optical::Vec3;

/** The surfaces of a scene, each tried in turn. */
class World
{
  public:
    struct Hit
    {
        double distanceM;
        Vec3 normal;
        const ns3::optical::Material* material; //!< null for a ray that starts in an obstacle
    };

    /** A receiver as the mirror walls show it. */
    struct Sighting
    {
        Vec3 position;
        Vec3 axis;
        double throughput;
    };

    explicit World(const ns3::optical::Scene& scene);

    Hit Cast(const Vec3& origin, const Vec3& direction) const;

    /** \return whether a ray runs the distance without meeting an obstacle; walls reflect it */
    bool Reaches(Vec3 origin, Vec3 direction, double distanceM) const;

    /** \return the detector itself, and then its images */
    std::vector<Sighting> Mirror(const ns3::optical::Detector& detector) const;

  private:
    struct Solid
    {
        Vec3 centre;
        Vec3 half;
        double cosine;
        double sine;
        const ns3::optical::Material* material;
    };

    const ns3::optical::Room& m_room;
    std::vector<Solid> m_solids;
};

/** \return a direction after a mirror */
inline Vec3
Bounce(const Vec3& direction, const Vec3& normal)
{
    return direction - 2 * Dot(direction, normal) * normal;
}

} // namespace pathtracer

#endif
