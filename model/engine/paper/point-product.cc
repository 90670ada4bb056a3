// SPDX-License-Identifier: GPL-2.0-only

#include "point-product.h"

#include "ns3/optical-solver.h"

#include <algorithm>
#include <cstring>

namespace ns3::optical
{

Ring::Ring(const PointMesh& mesh, int ringAxis)
    : axis(ringAxis),
      length(mesh.GetCount(axis)),
      fftSize(NextFftSize(2 * length - 1)),
      acrossB(mesh.GetCount((axis + 1) % 3)),
      acrossC(mesh.GetCount((axis + 2) % 3)),
      blocks(CountBlocks(acrossB * acrossC + 2 * acrossC - 1)),
      gain(blocks * length),
      lengthM(blocks * length)
{
    const double stepB = mesh.GetStepM((axis + 1) % 3);
    const double stepC = mesh.GetStepM((axis + 2) % 3);
    size_t pair = 0;
    // b and c are the path's parts across the axis; heights is the product of its two normal parts.
    const auto add = [&](double b, double c, double heights) {
        for (size_t offset = 0; offset < length; ++offset)
        {
            const double a = static_cast<double>(offset) * mesh.GetStepM(axis);
            const double square = a * a + b * b + c * c;
            const size_t at = pair / LANES * length + offset;
            gain[at].v[pair % LANES] =
                static_cast<float>(heights / (PI * square * square * static_cast<double>(fftSize)));
            lengthM[at].v[pair % LANES] = static_cast<float>(std::sqrt(square));
        }
        ++pair;
    };
    for (size_t i = 0; i < acrossB; ++i)
    {
        for (size_t j = 0; j < acrossC; ++j)
        {
            const double b = (static_cast<double>(i) + 0.5) * stepB;
            const double c = (static_cast<double>(j) + 0.5) * stepC;
            add(b, c, b * c);
        }
    }
    const double gap = static_cast<double>(acrossB) * stepB;
    for (size_t j = 1; j < 2 * acrossC; ++j)
    {
        add(gap, (static_cast<double>(j) - static_cast<double>(acrossC)) * stepC, gap * gap);
    }
}

double
Ring::EstimateBytes(const Vec3& cells, int ringAxis)
{
    return 10 * (cells[ringAxis] + 1) *
           ((cells[(ringAxis + 1) % 3] + 2) * cells[(ringAxis + 2) % 3] + LANES);
}

PointProduct::Stage::Stage(const Ring& source)
    : ring(source),
      re((ring.fftSize / 2 + 1) * ring.blocks),
      im(re.size()),
      kernelFft(ring.fftSize, LANES),
      walls(ring.fftSize, 2 * (ring.acrossB + ring.acrossC))
{
}

PointProduct::PointProduct(const PointMesh& mesh, const std::vector<Ring>& rings)
{
    for (const Ring& ring : rings)
    {
        Stage& stage = *m_stages.emplace_back(std::make_unique<Stage>(ring));
        for (int side = 0; side < 4; ++side)
        {
            const int normal = (ring.axis + 1 + side / 2) % 3;
            const int across = 3 - ring.axis - normal;
            const int wall = 2 * normal + side % 2;
            for (size_t i = 0; i < mesh.GetCount(across); ++i)
            {
                stage.firstPatch.push_back(mesh.GetFirst(wall) + i * mesh.GetStride(wall, across));
                stage.stride.push_back(mesh.GetStride(wall, ring.axis));
                stage.wall.push_back(wall);
            }
        }
        m_in.resize(std::max(m_in.size(), ring.acrossB + ring.acrossC));
    }
}

void
PointProduct::SetFrequency(double frequencyHz)
{
    const auto cyclesPerM = static_cast<float>(frequencyHz / SPEED_OF_LIGHT);
    for (const auto& stage : m_stages)
    {
        // The kernel is even along the axis, so its transform does not mix real and imaginary
        // parts. A Block can therefore pass for LANES complex numbers, and comes back as a Block.
        const Ring& ring = stage->ring;
        auto* rows = reinterpret_cast<Block*>(stage->kernelFft.GetRow(0));
        for (size_t block = 0; block < ring.blocks; ++block)
        {
            const size_t first = block * ring.length;
            m_kernels.delay(&ring.gain[first], &ring.lengthM[first], cyclesPerM, ring.length, rows);
            std::fill(rows + ring.length, rows + ring.fftSize - ring.length + 1, Block{});
            std::reverse_copy(rows + 1, rows + ring.length, rows + ring.fftSize - ring.length + 1);
            stage->kernelFft.Forward();
            for (size_t bin = 0; bin <= ring.fftSize / 2; ++bin)
            {
                stage->re[bin * ring.blocks + block] = rows[bin].re;
                stage->im[bin * ring.blocks + block] = rows[bin].im;
            }
        }
    }
}

void
PointProduct::MixBin(Stage& stage, size_t bin)
{
    // One matrix serves the bins k and -k of all four edges. These eight complex numbers fill the
    // lanes: 4 sign + 2 (which wall of normal c) + (which wall of normal b), with the patches of
    // each wall counted from the edge.
    const size_t nb = stage.ring.acrossB;
    const size_t nc = stage.ring.acrossC;
    std::complex<float>* rows[2] = {
        stage.walls.GetRow(bin),
        stage.walls.GetRow((stage.ring.fftSize - bin) % stage.ring.fftSize)};
    const auto put = [&](size_t at, size_t slot, const std::complex<float>& value) {
        std::memcpy(&m_in[at].v[2 * slot], &value, sizeof(value));
    };
    const auto get = [&](size_t at, size_t slot) {
        const float* re = &m_out[at].re.v[2 * slot];
        const float* im = &m_out[at].im.v[2 * slot];
        return std::complex<float>(re[0] - im[1], re[1] + im[0]);
    };
    for (size_t sign = 0; sign < 2; ++sign)
    {
        for (size_t side = 0; side < 2; ++side)
        {
            const std::complex<float>* wallB = rows[sign] + side * nc;
            for (size_t j = 0; j < nc; ++j)
            {
                put(j, 4 * sign + side, wallB[j]);
                put(j, 4 * sign + 2 + side, wallB[nc - 1 - j]);
            }
            const std::complex<float>* wallC = rows[sign] + 2 * nc + side * nb;
            for (size_t i = 0; i < nb; ++i)
            {
                put(nc + i, 4 * sign + 2 * side, wallC[i]);
                put(nc + i, 4 * sign + 2 * side + 1, wallC[nb - 1 - i]);
            }
        }
    }

    // Opposite walls need only half their rows: the lanes counted from the other edge hold the
    // rest.
    const size_t half = (nc + 1) / 2;
    const size_t opposite = nb + nc;
    const size_t centre = nb * nc + nc - 1;
    const auto* re = reinterpret_cast<const float*>(&stage.re[bin * stage.ring.blocks]);
    const auto* im = reinterpret_cast<const float*>(&stage.im[bin * stage.ring.blocks]);
    const auto rowStep = static_cast<ptrdiff_t>(nc);
    m_out.assign(opposite + half, Block{});
    m_kernels.mix(re, im, rowStep, 1, nb, nc, m_in.data(), &m_out[nc]);
    m_kernels.mix(re, im, 1, rowStep, nc, nb, &m_in[nc], m_out.data());
    m_kernels.mix(re + centre, im + centre, 1, -1, half, nc, m_in.data(), &m_out[opposite]);

    for (size_t sign = 0; sign < 2; ++sign)
    {
        for (size_t side = 0; side < 2; ++side)
        {
            std::complex<float>* wallB = rows[sign] + side * nc;
            for (size_t j = 0; j < nc; ++j)
            {
                const auto facing = j < half ? get(opposite + j, 4 * sign + 1 - side)
                                             : get(opposite + nc - 1 - j, 4 * sign + 3 - side);
                wallB[j] = get(j, 4 * sign + side) + get(nc - 1 - j, 4 * sign + 2 + side) + facing;
            }
            std::complex<float>* wallC = rows[sign] + 2 * nc + side * nb;
            for (size_t i = 0; i < nb; ++i)
            {
                wallC[i] = get(nc + i, 4 * sign + 2 * side) +
                           get(nc + nb - 1 - i, 4 * sign + 2 * side + 1);
            }
        }
    }
}

void
PointProduct::Apply(const std::array<float, 6>& scale, const Blocks& in, Blocks& out)
{
    std::fill(out.begin(), out.end(), Block{});
    for (const auto& stage : m_stages)
    {
        const size_t columns = stage->wall.size();
        for (size_t along = 0; along < stage->ring.length; ++along)
        {
            std::complex<float>* row = stage->walls.GetRow(along);
            for (size_t c = 0; c < columns; ++c)
            {
                row[c] = scale[stage->wall[c]] *
                         GetLane(in.data(), stage->firstPatch[c] + along * stage->stride[c]);
            }
        }
        stage->walls.ClearFrom(stage->ring.length);
        stage->walls.Forward();
        for (size_t bin = 0; bin <= stage->ring.fftSize / 2; ++bin)
        {
            MixBin(*stage, bin);
        }
        stage->walls.Backward();
        for (size_t along = 0; along < stage->ring.length; ++along)
        {
            const std::complex<float>* row = stage->walls.GetRow(along);
            for (size_t c = 0; c < columns; ++c)
            {
                const size_t patch = stage->firstPatch[c] + along * stage->stride[c];
                SetLane(out.data(),
                        patch,
                        GetLane(out.data(), patch) + scale[stage->wall[c]] * row[c]);
            }
        }
    }
}

} // namespace ns3::optical
