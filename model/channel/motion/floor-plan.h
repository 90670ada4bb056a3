// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_FLOOR_PLAN_H
#define OPTICAL_FLOOR_PLAN_H

#include "../../engine/geometry/surfaces.h"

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
    FloorPlan(std::shared_ptr<const optical::Surfaces> surfaces,
              double clearanceM,
              double headroomM);

    bool IsFree(const optical::Vec3& point) const;

    /** \return the point at these shares of the floor, less the clearance, at a height */
    optical::Vec3 GetPoint(double shareX, double shareY, double z) const;

    /** \return a near free point that a device can be carried to in a line, if there is one */
    std::optional<optical::Vec3> FindWayOut(const optical::Vec3& from) const;

    /** \return the shortest path between two free points, last point first; empty if none */
    std::vector<optical::Vec3> FindPath(const optical::Vec3& from, const optical::Vec3& to) const;

  private:
    bool IsClear(const optical::Vec3& from, const optical::Vec3& to) const;

    std::shared_ptr<const optical::Surfaces> m_surfaces;
    optical::Bounds m_bounds;
    double m_clearanceM;
    std::vector<optical::Footprint> m_footprints; //!< widened by the clearance
    std::vector<optical::Vec3> m_corners;         //!< the free ones, where shortest paths bend
};

} // namespace ns3

#endif
