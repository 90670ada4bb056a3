// SPDX-License-Identifier: GPL-2.0-only

#include "triangle-patch-mesh.h"

#include "../numerics/spiral.h"
#include "../numerics/work.h"
#include "triangle-rays.h"
#include "triangle-sampling.h"

#include <utility>

namespace ns3::optical
{
namespace
{

/** Light is passed so often from patch to patch to find the dim ones, and keeps this share. */
constexpr int SPREAD_ROUNDS = 8;
constexpr double SPREAD_SHARE = 0.5;
/** A patch with this share of the mean light gets all its rays, and below the next it is dropped.
 */
constexpr double FULL_LIGHT = 0.25;
constexpr double LEAST_LIGHT = 1e-5;
/** Of a cell's edge, or of the free way if that is shorter. */
constexpr double LOOK_BACK_SHARE = 0.5;

} // namespace

TrianglePatchMesh::TrianglePatchMesh(const TriangleModel& model,
                                     double edgeM,
                                     const std::vector<Landing>& landings,
                                     const std::vector<Refinement>& refinements,
                                     const SolverSettings& settings)
    : m_model(model),
      m_tree(model, edgeM, landings, refinements)
{
    const std::vector<CellTree::Cell>& cells = m_tree.GetCells();
    std::vector<std::vector<CellPatch>> found(cells.size());
    ForEachPatch(settings, "finding the patches", cells.size(), [&](size_t i, unsigned) {
        found[i] = FindCellPatches(model, cells[i].bounds);
    });
    // First every piece is a patch, to learn which ones light reaches. The rest are the insides of
    // walls and furniture, and the outdoors.
    std::vector<double> areasM2;
    for (std::vector<CellPatch>& cell : found)
    {
        m_firstOfCell.push_back(static_cast<int32_t>(m_pieces.size()));
        for (CellPatch& piece : cell)
        {
            m_pieces.push_back({piece.lookout,
                                static_cast<int32_t>(m_pieces.size()),
                                piece.surface,
                                piece.bearing,
                                piece.isAlone});
            m_points.push_back(std::move(piece.points));
            areasM2.push_back(piece.areaM2);
        }
    }
    m_firstOfCell.push_back(static_cast<int32_t>(m_pieces.size()));
    const std::vector<double> light = EstimateLight(landings, areasM2, settings);

    auto points = std::exchange(m_points, {});
    m_pieces.clear();
    for (size_t cell = 0, i = 0; cell < cells.size(); ++cell)
    {
        m_firstOfCell[cell] = static_cast<int32_t>(m_pieces.size());
        std::vector<CellPatch> lit;
        for (CellPatch& piece : found[cell])
        {
            piece.points = std::move(points[i]);
            piece.light = std::min(1.0, light[i] / FULL_LIGHT);
            if (light[i++] >= LEAST_LIGHT)
            {
                lit.push_back(std::move(piece));
            }
        }
        AddCell(cells[cell], lit);
    }
    m_firstOfCell.back() = static_cast<int32_t>(m_pieces.size());
}

void
TrianglePatchMesh::AddCell(const CellTree::Cell& cell, const std::vector<CellPatch>& pieces)
{
    const double cellM = cell.bounds.GetSize().x;
    const std::vector<size_t> leaders = GroupSmallPieces(m_model, pieces, cellM);
    std::vector<int32_t> patches(pieces.size());
    for (size_t i = 0; i < pieces.size(); ++i)
    {
        const CellPatch& piece = pieces[i];
        patches[i] = leaders[i] == i ? static_cast<int32_t>(m_points.size()) : patches[leaders[i]];
        m_pieces.push_back(
            {piece.lookout, patches[i], piece.surface, piece.bearing, piece.isAlone});
        if (leaders[i] != i)
        {
            continue;
        }
        Patch
            patch{static_cast<size_t>(piece.surface), {}, {}, piece.lookout, 0, cellM, 0, false, 0};
        std::vector<PatchPoint>& points = m_points.emplace_back();
        for (size_t k = i; k < pieces.size(); ++k)
        {
            if (leaders[k] == i)
            {
                points.insert(points.end(), pieces[k].points.begin(), pieces[k].points.end());
                patch.areaM2 += pieces[k].areaM2;
                patch.light = std::max(patch.light, pieces[k].light);
            }
        }
        const double share = 1 / static_cast<double>(points.size());
        for (const PatchPoint& point : points)
        {
            patch.centre = patch.centre + share * point.GetPosition();
            patch.normal = patch.normal + share * GetNormal(m_model, point.face);
        }
        patch.breadthM = piece.isAlone ? Length(m_model.building.GetSize()) : patch.areaM2 / cellM;
        patch.refined = cell.refined && piece.areaM2 > cellM * cellM / 4;
        Add(patch);
    }
}

std::vector<double>
TrianglePatchMesh::EstimateLight(const std::vector<Landing>& landings,
                                 const std::vector<double>& areasM2,
                                 const SolverSettings& settings) const
{
    std::vector<int32_t> landed(landings.size());
    ForEachPatch(settings, nullptr, landings.size(), [&](size_t i, unsigned) {
        landed[i] = FindPatch(landings[i].position, landings[i].incoming, landings[i].face);
    });
    std::vector<double> light(m_pieces.size());
    double total = 0;
    double litM2 = 0;
    for (size_t i = 0; i < landed.size(); ++i)
    {
        if (landed[i] >= 0)
        {
            litM2 += light[landed[i]] > 0 ? 0 : areasM2[landed[i]];
            light[landed[i]] += landings[i].throughput / areasM2[landed[i]];
            total += landings[i].throughput;
        }
    }
    for (double& value : light)
    {
        value *= total > 0 ? litM2 / total : 0;
    }

    // A small or dim patch gets no landing by chance, so each also looks at what is round it.
    std::vector<std::vector<std::pair<int32_t, float>>> seen(m_pieces.size());
    ForEachPatch(settings, nullptr, m_pieces.size(), [&](size_t i, unsigned) {
        if (light[i] >= FULL_LIGHT)
        {
            return;
        }
        Cast(i, LANES, [&](const RayPacket& rays) {
            FollowAmongTriangles(m_model, rays, false, [&](const RayHits& at) {
                const LanesOf<int32_t> others = Locate(at.rays);
                for (size_t lane = 0; lane < LANES; ++lane)
                {
                    if (others.v[lane] >= 0)
                    {
                        seen[i].emplace_back(others.v[lane], at.throughput.v[lane] / LANES);
                    }
                }
            });
        });
    });
    for (int round = 0; round < SPREAD_ROUNDS; ++round)
    {
        for (size_t i = 0; i < seen.size(); ++i)
        {
            double gathered = 0;
            for (const auto& [other, share] : seen[i])
            {
                gathered += SPREAD_SHARE * share * std::min(light[other], 1.0);
            }
            light[i] = std::max(light[i], gathered);
        }
    }
    return light;
}

int32_t
TrianglePatchMesh::FindPatch(const Vec3& position, const Vec3& incoming, int32_t face) const
{
    const Facet& facet = m_model.facets[face / 2];
    const size_t cell =
        m_tree.Find(position - facet.plane.GetHeightM(position) * facet.plane.normal);
    const int32_t first = m_firstOfCell[cell];
    const int32_t end = m_firstOfCell[cell + 1];
    const Vec3 normal = GetNormal(m_model, face);
    const int bearing = GetBearing(normal);
    for (int32_t i = first; i < end; ++i)
    {
        const Piece& piece = m_pieces[i];
        if (piece.surface == facet.surface && piece.bearing == bearing &&
            (piece.isAlone || !m_model.Cuts(position, piece.lookout)))
        {
            return piece.patch;
        }
    }
    // No point fell on this small part. Its light goes to the likest patch that is seen from a
    // little way back along the ray, which is certain to be on the same side of every wall.
    const double backM =
        LOOK_BACK_SHARE *
        m_model.Trace(position, -1 * incoming, m_tree.GetCells()[cell].bounds.GetSize().x)
            .distanceM;
    int32_t best = -1;
    int bestLikeness = -1;
    for (int32_t i = first; i < end; ++i)
    {
        const Piece& piece = m_pieces[i];
        const int likeness =
            (piece.surface == facet.surface ? 2 : 0) + (piece.bearing == bearing ? 1 : 0);
        if (likeness > bestLikeness && !m_model.Cuts(position - backM * incoming, piece.lookout))
        {
            best = piece.patch;
            bestLikeness = likeness;
        }
    }
    return best;
}

LanesOf<int32_t>
TrianglePatchMesh::Locate(const RayPacket& hits) const
{
    LanesOf<int32_t> patches;
    for (size_t lane = 0; lane < LANES; ++lane)
    {
        const int32_t face = hits.face.v[lane];
        patches.v[lane] =
            face < 0
                ? -1
                : FindPatch(GetVector(hits.origin, lane), GetVector(hits.direction, lane), face);
    }
    return patches;
}

void
TrianglePatchMesh::PlaceSpots(const RayPacket& hits,
                              const LanesOf<int32_t>& /* patches */,
                              SpotPacket& spots) const
{
    std::copy_n(hits.origin, 3, spots.position);
    for (size_t lane = 0; lane < LANES; ++lane)
    {
        const int32_t face = hits.face.v[lane];
        SetVector(spots.normal, lane, GetNormal(m_model, std::max(face, 0)));
        spots.material.v[lane] = face < 0 ? -1 : m_model.facets[face / 2].surface;
    }
}

void
TrianglePatchMesh::Cast(size_t patch,
                        size_t rays,
                        const std::function<void(const RayPacket&)>& send) const
{
    // Each patch turns the same even set of directions by its own angle, and shifts their slopes
    // by its own part of a step. So even few rays have no bias.
    const std::vector<PatchPoint>& points = m_points[patch];
    const auto shift = SpreadInFour(static_cast<double>(patch + 1));
    const double cosine = std::cos(2 * PI * shift[0]);
    const double sine = std::sin(2 * PI * shift[0]);
    const double slopeShift = (shift[1] - 0.5) / static_cast<double>(rays);
    RayPacket packet{};
    size_t next = static_cast<size_t>(shift[2] * static_cast<double>(points.size()));
    // A prime step takes all points in turn, and few rays still start all over the patch.
    const size_t step = 1031 % points.size();
    for (const SpiralPacket& spiral : GetSpiral(rays))
    {
        for (size_t lane = 0; lane < LANES; ++lane)
        {
            const PatchPoint& point = points[next];
            next = (next + step) % points.size();
            const double share = std::clamp(spiral.share.v[lane] + slopeShift, 0.0, 1.0);
            const double x = std::sqrt(share) * spiral.cosine.v[lane];
            const double y = std::sqrt(share) * spiral.sine.v[lane];
            SetVector(packet.origin, lane, point.GetPosition());
            SetVector(
                packet.direction,
                lane,
                TurnToNormal({cosine * x - sine * y, sine * x + cosine * y, std::sqrt(1 - share)},
                             GetNormal(m_model, point.face)));
        }
        send(packet);
    }
}

} // namespace ns3::optical
