// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MIRRORS_H
#define OPTICAL_MIRRORS_H

#include "../../scene/geometry/box-tree.h"

namespace ns3::optical
{

/** A ray is followed through mirrors while it keeps this share of its power, */
constexpr float MIN_MIRROR_THROUGHPUT = 1e-3F;
/** and through at most so many. */
constexpr int MAX_MIRROR_ORDER = 64;

/** A copy of the room behind its mirror walls, in which a mirrored path runs straight. */
struct Image
{
    Vec3 Turn(const Vec3& direction) const
    {
        return {sign.x * direction.x, sign.y * direction.y, sign.z * direction.z};
    }

    Vec3 Place(const Vec3& point) const
    {
        return Turn(point) + offset;
    }

    Vec3 sign{1, 1, 1};
    Vec3 offset;
    double throughput = 1; //!< the product of the specular shares on the way
    int order = 0;
};

/** \return the room itself, and then its images, by falling throughput */
std::vector<Image> FindImages(const Room& room);

/** \return the obstacles of all the images */
BoxTree Unfold(const BoxTree& tree, const std::vector<Image>& images);

/** \return the bodies, with their copies behind one or two upright mirrors */
std::vector<Body> Unfold(const std::vector<Body>& bodies, const std::vector<Image>& images);

} // namespace ns3::optical

#endif
