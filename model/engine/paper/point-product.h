// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_POINT_PRODUCT_H
#define OPTICAL_POINT_PRODUCT_H

#include "../numerics/fft.h"
#include "../numerics/iteration.h"
#include "point-mesh.h"

namespace ns3::optical
{

/**
 * The coupling round one axis of an empty room. The four walls along the axis form a ring, in which
 * the coupling depends on the offset along the axis alone: a convolution. It holds the four edges
 * of that axis and one pair of opposite walls, so three rings make the whole of H(f).
 */
struct Ring
{
    Ring(const PointMesh& mesh, int axis);

    /** \return the bytes that a Ring, or a PointProduct's copy of it, takes in a mesh of these
     * cells */
    static double EstimateBytes(const Vec3& cells, int axis);

    int axis;
    size_t length;  //!< patches along the axis
    size_t fftSize; //!< long enough that the convolution does not wrap
    size_t acrossB; //!< patches along axis + 1, on each wall whose normal is axis + 2
    size_t acrossC; //!< patches along axis + 2, on each wall whose normal is axis + 1
    /** Blocks of pairs: acrossB x acrossC round an edge, then 2 acrossC - 1 between opposite walls.
     */
    size_t blocks;
    std::vector<Lanes> gain;    //!< [block][offset along the axis], over fftSize
    std::vector<Lanes> lengthM; //!< likewise
};

/** The product with H(f) of equation (18), in O(N^1.5) operations. It has scratch space: use one
 * for each thread. */
class PointProduct
{
  public:
    PointProduct(const PointMesh& mesh, const std::vector<Ring>& rings);

    void SetFrequency(double frequencyHz);

    /** out = S K S in, with K of PointMesh::GetCoupling() and its delay, and S given for each wall
     */
    void Apply(const std::array<float, 6>& scale, const Blocks& in, Blocks& out);

  private:
    /** A Ring at one frequency. */
    struct Stage
    {
        explicit Stage(const Ring& source);

        const Ring& ring;
        std::vector<Lanes> re; //!< [bin][block]; bins k and -k are equal
        std::vector<Lanes> im;
        ColumnFft kernelFft;
        ColumnFft walls;                  //!< [position along the axis][patch round the ring]
        std::vector<uint32_t> firstPatch; //!< for each column of `walls`
        std::vector<uint32_t> stride;
        std::vector<uint8_t> wall;
    };

    void MixBin(Stage& stage, size_t bin);

    const Kernels& m_kernels = GetKernels();
    std::vector<std::unique_ptr<Stage>> m_stages;
    std::vector<Lanes> m_in;
    Blocks m_out;
};

} // namespace ns3::optical

#endif
