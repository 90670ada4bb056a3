// SPDX-License-Identifier: GPL-2.0-only

#include "box-faces.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

/**
 * Strips beside a gap are at least, and less than, these shares of a patch's edge wide, and each
 * is so many times wider than the last. That makes two strips at most. The values are by trial:
 * more strips follow the light through a gap better, and each adds patches round every obstacle.
 */
constexpr double NARROWEST_STRIP = 0.12;
constexpr double WIDEST_STRIP = 0.7;
constexpr double STRIP_GROWTH = 2.5;

/** \return the corners of an axis-parallel box */
std::array<Vec3, 8>
GetCorners(const Vec3& low, const Vec3& high)
{
    std::array<Vec3, 8> corners;
    for (int i = 0; i < 8; ++i)
    {
        corners[i] = {(i & 1) != 0 ? high.x : low.x,
                      (i & 2) != 0 ? high.y : low.y,
                      (i & 4) != 0 ? high.z : low.z};
    }
    return corners;
}

/** \return a side of a box, turned inwards or outwards, and no larger than the room needs */
Face
MakeFace(const Box& box, int side, double outwards, const Vec3& roomSize)
{
    const int axis = side / 2;
    const int axes[2] = {axis == 0 ? 1 : 0, axis == 2 ? 1 : 2};
    const Vec3 out = (side % 2 == 0 ? -1 : 1) * box.GetAxis(axis);
    Face face{box.centre + box.half[axis] * out,
              box.GetAxis(axes[0]),
              box.GetAxis(axes[1]),
              outwards * out,
              {},
              0};
    for (int i = 0; i < 2; ++i)
    {
        const Vec3 along = box.GetAxis(axes[i]);
        double from = box.half[axes[i]];
        double to = -from;
        for (const Vec3& corner : GetCorners({}, roomSize))
        {
            from = std::min(from, Dot(corner - box.centre, along));
            to = std::max(to, Dot(corner - box.centre, along));
        }
        from = std::max(from, -box.half[axes[i]]);
        face.size[i] = std::max(0.0, std::min(to, box.half[axes[i]]) - from);
        face.origin = face.origin + from * along;
    }
    return face;
}

/** Add the half-space n . x <= c to an outline, unless its plane is parallel to the face. */
void
AddHalfSpace(const Face& face, const Vec3& n, double c, Outline& outline)
{
    const double slope = std::hypot(Dot(n, face.u), Dot(n, face.v));
    if (slope > 1e-9)
    {
        outline.push_back(
            {Dot(n, face.u) / slope, Dot(n, face.v) / slope, (c - Dot(n, face.origin)) / slope});
    }
}

void
AddSlab(const Face& face, const Vec3& axis, double from, double to, Outline& outline)
{
    AddHalfSpace(face, axis, to, outline);
    AddHalfSpace(face, -1 * axis, -from, outline);
}

struct Shadow
{
    Outline outline;
    double gapM;
};

Outline
Widen(Outline outline, double marginM)
{
    for (HalfPlane& half : outline)
    {
        half.c += marginM;
    }
    return outline;
}

/** \return the shadow, along the normal, of the part of a box between two heights over a face */
std::optional<Shadow>
FindShadow(const Face& face, const Box& box, double fromM, double toM)
{
    Outline outline;
    if (face.normal.z != 0)
    {
        const double height = Dot(box.centre - face.origin, face.normal);
        if (height + box.half.z < fromM || height - box.half.z > toM)
        {
            return std::nullopt;
        }
        for (int axis = 0; axis < 2; ++axis)
        {
            const double middle = Dot(box.centre, box.GetAxis(axis));
            AddSlab(face,
                    box.GetAxis(axis),
                    middle - box.half[axis],
                    middle + box.half[axis],
                    outline);
        }
        return Shadow{outline, height - box.half.z};
    }

    // Seen from above, with the face along the first coordinate.
    Polygon plan = Polygon::Rectangle({-box.half.x, -box.half.y}, {box.half.x, box.half.y});
    for (Point2& corner : plan.corners)
    {
        const Vec3 point =
            box.centre + corner[0] * box.GetAxis(0) + corner[1] * box.GetAxis(1) - face.origin;
        corner = {Dot(point, face.u), Dot(point, face.normal)};
    }
    plan = plan.Clip({0, 1, toM}).Clip({0, -1, -fromM});
    if (plan.corners.empty())
    {
        return std::nullopt;
    }
    const double start = Dot(face.origin, face.u);
    AddSlab(face, face.u, start + plan.GetRange(0)[0], start + plan.GetRange(0)[1], outline);
    AddSlab(face, face.v, box.centre.z - box.half.z, box.centre.z + box.half.z, outline);
    return Shadow{outline, plan.GetRange(1)[0]};
}

} // namespace

std::vector<Face>
MakeFaces(const BoxTree& tree, const Vec3& roomSize)
{
    const Box room(Obstacle{"", {}, roomSize, {}, 0}, roomSize);
    std::vector<Face> faces;
    for (int wall = X_MIN; wall <= CEILING; ++wall)
    {
        faces.emplace_back(MakeFace(room, wall, -1, roomSize)).surface = wall;
    }
    for (size_t box = 0; box < tree.GetBoxes().size(); ++box)
    {
        for (int side = 0; side < 6; ++side)
        {
            faces.emplace_back(MakeFace(tree.GetBoxes()[box], side, 1, roomSize)).surface =
                WALLS + box;
        }
    }
    return faces;
}

std::vector<Outline>
FindOutlines(const Face& face, const BoxTree& tree, const Vec3& roomSize, double edgeM)
{
    std::vector<Outline> outlines(1);
    AddSlab(face, {1, 0, 0}, 0, roomSize.x, outlines[0]);
    AddSlab(face, {0, 1, 0}, 0, roomSize.y, outlines[0]);

    const Vec3 end = face.ToRoom(face.size);
    const Vec3 side = face.ToRoom({face.size[0], 0});
    const Vec3 otherSide = face.ToRoom({0, face.size[1]});
    Vec3 low;
    Vec3 high;
    for (int axis = 0; axis < 3; ++axis)
    {
        low[axis] = std::min({face.origin[axis], end[axis], side[axis], otherSide[axis]}) - edgeM;
        high[axis] = std::max({face.origin[axis], end[axis], side[axis], otherSide[axis]}) + edgeM;
    }
    const auto near = tree.FindNear(low, high);
    const double epsilon = GetRayEpsilonM(roomSize);
    // What touches comes first, so that no patch is cut for nothing under it.
    std::vector<Outline> gaps;
    for (const size_t box : near)
    {
        if (box + WALLS == face.surface)
        {
            continue;
        }
        if (const auto touching = FindShadow(face, tree.GetBoxes()[box], -epsilon, epsilon))
        {
            outlines.push_back(touching->outline);
        }
        if (const auto close = FindShadow(face, tree.GetBoxes()[box], 2 * epsilon, edgeM))
        {
            // Light through a gap falls off over the gap's own width, so strips widen from that.
            gaps.push_back(close->outline);
            for (double margin = std::max(NARROWEST_STRIP * edgeM, close->gapM / 2);
                 close->gapM > 3 * epsilon && margin < WIDEST_STRIP * edgeM;
                 margin *= STRIP_GROWTH)
            {
                gaps.push_back(Widen(close->outline, margin));
            }
        }
    }
    outlines.insert(outlines.end(), gaps.begin(), gaps.end());
    return outlines;
}

} // namespace ns3::optical
