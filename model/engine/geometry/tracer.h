// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TRACER_H
#define OPTICAL_TRACER_H

#include "../numerics/kernels.h"
#include "mirrors.h"

#include <functional>

namespace ns3::optical
{

/** Rays that have reached a surface: `origin` is now the place, and `face` is -1 for a dead lane.
 */
struct Arrival
{
    RayPacket rays;
    Lanes lengthM;    //!< of the whole path
    Lanes throughput; //!< what mirrors on the way have left
    int mirrors;      //!< how many those were
};

/** A room's geometry in the form of the kernels. */
class Tracer
{
  public:
    explicit Tracer(const Scene& scene);

    /** Call `visit` where the rays land, and again wherever mirror walls send them on. */
    void Follow(const RayPacket& rays, const std::function<void(const Arrival&)>& visit) const;

    /** \return a packet that starts at a device, just clear of any surface that it lies on */
    RayPacket StartAt(const Vec3& position) const;

    const Vec3 size;
    const double skinM;
    const BoxTree tree;
    const std::vector<Image> images;
    const BoxTree unfolded; //!< the obstacles of all images
    const std::vector<TraceNode> unfoldedNodes;

  private:
    bool Reflect(Arrival& arrival) const;

    std::vector<TraceNode> m_nodes;
    std::array<float, 3> m_size;
    std::array<float, 6> m_specular{};
    const Kernels& m_kernels = GetKernels();
};

} // namespace ns3::optical

#endif
