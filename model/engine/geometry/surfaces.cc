// SPDX-License-Identifier: GPL-2.0-only

#include "surfaces.h"

#include "../boxes/box-room.h"

#include <algorithm>

namespace ns3::optical
{

std::shared_ptr<const Surfaces>
MakeSurfaces(const Scene& scene)
{
    return MakeBoxRoom(scene);
}

bool
Surfaces::IsClear(const Vec3& from, const Vec3& to) const
{
    if (!Cuts(from, to, std::nullopt))
    {
        return true;
    }
    const auto start = Lift(from);
    const auto end = Lift(to);
    return start && end && !Cuts(*start, *end, std::nullopt);
}

RayPacket
Surfaces::StartAt(const Vec3& position) const
{
    const Vec3 start = Lift(position).value_or(position);
    RayPacket rays{};
    for (int axis = 0; axis < 3; ++axis)
    {
        std::fill_n(rays.origin[axis].v, LANES, static_cast<float>(start[axis]));
    }
    return rays;
}

void
Surfaces::Follow(const RayPacket& rays, const std::function<void(const RayHits&)>& visit) const
{
    const bool hasMirrors = GetImages().size() > 1;
    RayHits at{rays, {}, {}, 0};
    std::fill_n(at.throughput.v, LANES, 1.0F);
    do
    {
        FindFirstHits(at.rays);
        for (size_t lane = 0; lane < LANES; ++lane)
        {
            const float distance = at.rays.distanceM.v[lane];
            at.rays.origin[0].v[lane] += distance * at.rays.direction[0].v[lane];
            at.rays.origin[1].v[lane] += distance * at.rays.direction[1].v[lane];
            at.rays.origin[2].v[lane] += distance * at.rays.direction[2].v[lane];
            at.lengthM.v[lane] += distance;
        }
        for (size_t lane = 0; at.mirrors > 0 && lane < LANES; ++lane)
        {
            at.rays.face.v[lane] = at.throughput.v[lane] > 0 ? at.rays.face.v[lane] : -1;
        }
        visit(at);
    } while (hasMirrors && at.mirrors++ < MAX_MIRROR_ORDER && Reflect(at));
}

} // namespace ns3::optical
