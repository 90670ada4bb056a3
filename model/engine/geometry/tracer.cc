// SPDX-License-Identifier: GPL-2.0-only

#include "tracer.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

std::vector<TraceNode>
ToTraceNodes(const BoxTree& tree, double skinM)
{
    const double margin = skinM / 4; // closes the seams that rounding opens between boxes
    std::vector<TraceNode> nodes;
    for (const BoxTree::Node& node : tree.GetNodes())
    {
        TraceNode& out = nodes.emplace_back();
        out.skip = node.skip;
        out.box = node.box;
        for (int axis = 0; axis < 3; ++axis)
        {
            out.low[axis] = static_cast<float>(node.low[axis] - margin);
            out.high[axis] = static_cast<float>(node.high[axis] + margin);
        }
        if (node.box >= 0)
        {
            const Box& box = tree.GetBoxes()[node.box];
            out.cosYaw = static_cast<float>(box.axisX.x);
            out.sinYaw = static_cast<float>(box.axisX.y);
            for (int axis = 0; axis < 2; ++axis)
            {
                out.centre[axis] = static_cast<float>(box.centre[axis]);
                out.half[axis] = static_cast<float>(box.half[axis] + margin);
            }
        }
    }
    return nodes;
}

} // namespace

Tracer::Tracer(const Scene& scene)
    : size(scene.room.size),
      skinM(GetSkin(size)),
      tree(scene),
      images(FindImages(scene.room)),
      unfolded(Unfold(tree, images)),
      unfoldedNodes(ToTraceNodes(unfolded, skinM)),
      m_nodes(ToTraceNodes(tree, skinM)),
      m_size{static_cast<float>(size.x), static_cast<float>(size.y), static_cast<float>(size.z)}
{
    for (size_t wall = 0; wall < 6; ++wall)
    {
        m_specular[wall] = static_cast<float>(scene.room.walls[wall].specular);
    }
}

RayPacket
Tracer::StartAt(const Vec3& position) const
{
    const Vec3 start = LiftOffSurfaces(position, tree, size).value_or(position);
    RayPacket rays{};
    for (int axis = 0; axis < 3; ++axis)
    {
        std::fill_n(rays.origin[axis].v, LANES, static_cast<float>(start[axis]));
    }
    return rays;
}

void
Tracer::Follow(const RayPacket& rays, const std::function<void(const Arrival&)>& visit) const
{
    Arrival at{rays, {}, {}, 0};
    std::fill_n(at.throughput.v, LANES, 1.0F);
    do
    {
        m_kernels.trace(m_size.data(), m_nodes.data(), m_nodes.size(), at.rays);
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
    } while (images.size() > 1 && at.mirrors++ < MAX_MIRROR_ORDER && Reflect(at));
}

bool
Tracer::Reflect(Arrival& at) const
{
    const auto skin = static_cast<float>(skinM);
    bool alive = false;
    for (size_t lane = 0; lane < LANES; ++lane)
    {
        const int wall = at.rays.face.v[lane];
        float& throughput = at.throughput.v[lane];
        throughput *= wall >= 0 && wall < 6 ? m_specular[wall] : 0;
        if (throughput < MIN_MIRROR_THROUGHPUT)
        {
            throughput = 0;
            continue;
        }
        at.rays.direction[wall / 2].v[lane] *= -1;
        for (int axis = 0; axis < 3; ++axis)
        {
            float& origin = at.rays.origin[axis].v[lane];
            origin = std::clamp(origin, skin, m_size[axis] - skin);
        }
        alive = true;
    }
    return alive;
}

} // namespace ns3::optical
