// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_FLOOR_PLAN_H
#define OPTICAL_FLOOR_PLAN_H

#include "ns3/optical-geometry.h"

namespace ns3
{

/** Where a person can stand and walk in a room. Points keep their z, which plays no part. */
class FloorPlan
{
  public:
    /**
     * \param clearanceM kept from the walls and the furniture
     * \param headroomM what hangs higher is not in the way
     */
    FloorPlan(const optical::Scene& scene, double clearanceM, double headroomM);

    bool IsFree(const optical::Vec3& point) const;

    /** \return the point at these shares of the floor, less the clearance, at a height */
    optical::Vec3 GetPoint(double shareX, double shareY, double z) const;

    /** \return a near free point that a device can be carried to in a line, if there is one */
    std::optional<optical::Vec3> FindWayOut(const optical::Vec3& from) const;

    /** \return the shortest path between two free points, last point first; empty if none */
    std::vector<optical::Vec3> FindPath(const optical::Vec3& from, const optical::Vec3& to) const;

  private:
    /** An obstacle's outline, widened by the clearance. */
    struct Footprint
    {
        optical::Vec3 centre;
        optical::Vec3 half;
        double cosine = 1;
        double sine = 0;

        bool Cuts(const optical::Vec3& from, const optical::Vec3& to) const;
    };

    bool IsClear(const optical::Vec3& from, const optical::Vec3& to) const;

    optical::Geometry m_geometry;
    optical::Vec3 m_size;
    double m_clearanceM;
    std::vector<Footprint> m_footprints;
    std::vector<optical::Vec3> m_corners; //!< the free ones, where shortest paths bend
};

} // namespace ns3

#endif
