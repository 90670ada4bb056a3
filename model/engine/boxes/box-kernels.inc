// SPDX-License-Identifier: GPL-2.0-only
//
// The members of Kernels that know boxes, included after kernels-rays.inc and under its rules.

/** Where rays are between three pairs of planes. */
struct Slabs
{
    Float enter[3];
    Float leave[3];
};

inline void
CrossSlab(float low, float high, Float origin, Float inverse, Slabs& slabs, int axis)
{
    const Float a = (low - origin) * inverse;
    const Float b = (high - origin) * inverse;
    slabs.enter[axis] = Min(a, b);
    slabs.leave[axis] = Max(a, b);
}

inline Float
Enter(const Slabs& slabs)
{
    return Max(Max(slabs.enter[0], slabs.enter[1]), slabs.enter[2]);
}

inline Float
Leave(const Slabs& slabs)
{
    return Min(Min(slabs.leave[0], slabs.leave[1]), slabs.leave[2]);
}

inline void
CrossBounds(const BoxNode& node, const Float* origin, const Float* inverse, Slabs& slabs)
{
    CrossSlab(node.low[0], node.high[0], origin[0], inverse[0], slabs, 0);
    CrossSlab(node.low[1], node.high[1], origin[1], inverse[1], slabs, 1);
    CrossSlab(node.low[2], node.high[2], origin[2], inverse[2], slabs, 2);
}

/** Put the sides of a yawed box in the place of its bounds, and its own frame's rates in `turned`.
 */
inline void
CrossYawed(const BoxNode& node,
           const Float* origin,
           const Float* direction,
           Slabs& slabs,
           Float* turned)
{
    const Float x = origin[0] - node.centre[0];
    const Float y = origin[1] - node.centre[1];
    turned[0] = Inverse(node.cosYaw * direction[0] + node.sinYaw * direction[1]);
    turned[1] = Inverse(node.cosYaw * direction[1] - node.sinYaw * direction[0]);
    CrossSlab(-node.half[0], node.half[0], node.cosYaw * x + node.sinYaw * y, turned[0], slabs, 0);
    CrossSlab(-node.half[1], node.half[1], node.cosYaw * y - node.sinYaw * x, turned[1], slabs, 1);
}

/** A face is a Wall, or 6 + 6 box + 2 axis + side, as MakeFaces() has them. */
void
TraceBoxes(const float* roomSize, const BoxNode* nodes, size_t nodeCount, RayPacket& rays)
{
    const Float zero{};
    const Int none{};
    for (size_t lane = 0; lane < LANES; lane += WIDTH)
    {
        Float origin[3];
        Float direction[3];
        Float inverse[3];
        Float distance = zero + 1e30F;
        Int face{};
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis)
        {
            origin[axis] = Load(rays.origin[axis], lane);
            direction[axis] = Load(rays.direction[axis], lane);
            inverse[axis] = Inverse(direction[axis]);
            const Float t =
                ((inverse[axis] > 0 ? zero + roomSize[axis] : zero) - origin[axis]) * inverse[axis];
            face = t < distance ? (inverse[axis] > 0 ? none + 1 : none) + 2 * axis : face;
            distance = Min(distance, t);
        }
        for (size_t i = 0; i < nodeCount;)
        {
            const BoxNode& node = nodes[i];
            Slabs slabs;
            CrossBounds(node, origin, inverse, slabs);
            const bool meets = Any(Max(Enter(slabs), zero), Min(Leave(slabs), distance));
            i = meets ? i + 1 : node.skip;
            if (!meets || node.box < 0)
            {
                continue;
            }
            Float rate[3] = {inverse[0], inverse[1], inverse[2]};
            if (node.sinYaw != 0)
            {
                CrossYawed(node, origin, direction, slabs, rate);
            }
            const Float enter = Enter(slabs);
            Int side = rate[0] > 0 ? none : none + 1;
            side = enter == slabs.enter[1] ? (rate[1] > 0 ? none + 2 : none + 3) : side;
            side = enter == slabs.enter[2] ? (rate[2] > 0 ? none + 4 : none + 5) : side;
            side = enter < 0 ? none - 1 : side + 6 + 6 * node.box;
            const Float from = Max(enter, zero);
            const Float to = Min(Leave(slabs), distance);
            face = from < to ? side : face;
            distance = from < to ? from : distance;
        }
        At(rays.distanceM, lane) = distance;
        *reinterpret_cast<Int*>(rays.face.v + lane) = face;
    }
}

struct BoxSolids
{
    const BoxNode* nodes;
    size_t nodeCount;
};

/** \return `reach`, set to 0 where a box cuts a ray within that distance */
inline Float
ShadeBySolids(const BoxSolids& boxes, const Float* origin, const Float* direction, Float reach)
{
    const Float zero{};
    const Float inverse[3] = {Inverse(direction[0]), Inverse(direction[1]), Inverse(direction[2])};
    for (size_t i = 0; i < boxes.nodeCount;)
    {
        const BoxNode& node = boxes.nodes[i];
        Slabs slabs;
        CrossBounds(node, origin, inverse, slabs);
        Float from = Max(Enter(slabs), zero);
        Float to = Min(Leave(slabs), reach);
        const bool meets = Any(from, to);
        i = meets ? i + 1 : node.skip;
        if (meets && node.box >= 0)
        {
            if (node.sinYaw != 0)
            {
                Float rate[2];
                CrossYawed(node, origin, direction, slabs, rate);
                from = Max(from, Enter(slabs));
                to = Min(to, Leave(slabs));
            }
            reach = from < to ? zero : reach;
        }
    }
    return reach;
}

bool
ConnectAmongBoxes(const BoxNode* nodes,
                  size_t nodeCount,
                  const Connection& far,
                  const SpotPacket& spots,
                  Lanes& weight,
                  Lanes& lengthM)
{
    return Connect(BoxSolids{nodes, nodeCount}, far, spots, weight, lengthM);
}
