// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_FACE_H
#define OPTICAL_FACE_H

#include "../../scene/geometry/box-tree.h"
#include "polygon.h"

namespace ns3::optical
{

/** A wall, or one side of an obstacle. Upright faces have v pointing up. */
struct Face
{
    Vec3 ToRoom(const Point2& point) const
    {
        return origin + point[0] * u + point[1] * v;
    }

    Point2 ToFace(const Vec3& point) const
    {
        return {Dot(point - origin, u), Dot(point - origin, v)};
    }

    Vec3 origin;
    Vec3 u;
    Vec3 v;
    Vec3 normal;    //!< towards the light
    Point2 size;    //!< 0 for a face that is outside the room
    size_t surface; //!< a Wall, or 6 plus the obstacle's index
};

/** A convex region of a face, at whose edges the light may change abruptly. */
using Outline = std::vector<HalfPlane>;

/** \return the faces, numbered as RayPacket::face */
std::vector<Face> MakeFaces(const BoxTree& tree, const Vec3& roomSize);

/** \return where the room ends on a face, and where obstacles touch it or come within a patch of it
 */
std::vector<Outline> FindOutlines(const Face& face,
                                  const BoxTree& tree,
                                  const Vec3& roomSize,
                                  double edgeM);

} // namespace ns3::optical

#endif
