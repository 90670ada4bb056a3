// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_LOBE_H
#define OPTICAL_LOBE_H

#include "../numerics/kernels.h"

#include "ns3/optical-scene.h"

namespace ns3::optical
{

/**
 * Points spread evenly over a disc (a Fibonacci spiral), so that sums over rays converge much
 * faster than with random ones. Each packet holds neighbours, whose rays meet the same surfaces.
 */
struct SpiralPacket
{
    static constexpr size_t SLOTS = 256; //!< as many as one byte tells apart

    Lanes share; //!< of the disc's area that is nearer to the centre
    Lanes cosine;
    Lanes sine;
    Lanes radius;          //!< sqrt(share)
    Lanes height;          //!< sqrt(1 - share): with radius, a ray of a Lambertian surface
    LanesOf<uint8_t> slot; //!< a third coordinate, to pick a ray's origin
};

/** \param rays a multiple of LANES */
const std::vector<SpiralPacket>& GetSpiral(size_t rays);

/**
 * How a device spreads its rays, as a density in 1/sr that integrates to 1. For a detector that is
 * its acceptance, so that both kinds are traced alike and links are reciprocal.
 *
 * Angles are held as the chord 2 sin(theta / 2), which stays precise in the narrowest beam.
 */
class Lobe
{
  public:
    explicit Lobe(const Emitter& emitter);
    explicit Lobe(const Detector& detector);

    /** Set the directions of a packet of rays, and the density in each. */
    void Aim(const SpiralPacket& points, RayPacket& rays, Lanes& density) const;

    /** Set the members that describe the lobe's shape. */
    void Describe(Connection& connection) const;

    const Vec3& GetAxis() const
    {
        return m_frame[2];
    }

  private:
    Lobe(const Vec3& direction, double halfAngleRad);
    void Tabulate(const Emitter& emitter);

    std::array<Vec3, 3> m_frame;
    double m_maxChord;
    double m_sine;                   //!< of the half-angle of a cosine lobe
    std::vector<float> m_table;      //!< the density at equal steps of the chord, unless a cosine
    std::vector<float> m_cumulative; //!< the share of the rays within each step
};

} // namespace ns3::optical

#endif
