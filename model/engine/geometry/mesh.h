// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MESH_H
#define OPTICAL_MESH_H

#include "face.h"

#include <algorithm>
#include <cstdint>

namespace ns3::optical
{

/** A place where a device's light is so dense that it needs small patches. */
struct Focus
{
    int face;
    Vec3 position;
    double edgeM; //!< of the patches within that distance
};

/**
 * The lit surfaces of a furnished room, in convex patches.
 *
 * Each face is a grid of cells, and each cell a tree of cuts. Patches are cut where an obstacle
 * touches or nearly touches them, because a patch spreads its light evenly and would otherwise
 * carry it under a partition. What is buried in an obstacle or a wall gets no patch.
 */
class Mesh
{
  public:
    struct Patch
    {
        int face;
        Polygon polygon; //!< in the face's coordinates
        Vec3 centre;
        double areaM2;
        double edgeM; //!< its longer extent
        bool focused; //!< split for a Focus
    };

    Mesh(const BoxTree& tree, const Vec3& roomSize, double edgeM, const std::vector<Focus>& foci);

    const std::vector<Patch>& GetPatches() const
    {
        return m_patches;
    }

    const Face& GetFace(int face) const
    {
        return m_faces[face];
    }

    /** \return Face::surface of a patch, from an array that stays in the processor's cache */
    size_t GetSurface(size_t patch) const
    {
        return m_surfaces[patch];
    }

    /** \return the patch at a point of a face, or -1 if that is buried or `face` is -1 */
    int Locate(int face, float x, float y, float z) const
    {
        while (face >= 0)
        {
            const Grid& grid = m_grids[face];
            const float u = grid.u[0] * x + grid.u[1] * y + grid.u[2];
            const float v = grid.v[0] * x + grid.v[1] * y + grid.v[2] * z + grid.v[3];
            const Node* node = &m_nodes[grid.GetCell(u, v)];
            while (node->inside >= 0)
            {
                node = &m_nodes[node->inside + (node->a * u + node->b * v > node->c ? 1 : 0)];
            }
            if (node->twin < 0)
            {
                return node->patch;
            }
            face = node->twin;
        }
        return -1;
    }

  private:
    /** Maps a point to a face's coordinates, and those to a cell. */
    struct Grid
    {
        int GetCell(float atU, float atV) const
        {
            return firstNode +
                   std::clamp(static_cast<int>(atU * cellsPerM[0]), 0, cells[0] - 1) * cells[1] +
                   std::clamp(static_cast<int>(atV * cellsPerM[1]), 0, cells[1] - 1);
        }

        float u[3];
        float v[4];
        float cellsPerM[2];
        int cells[2];
        int firstNode;
    };

    struct Node
    {
        float a = 0; //!< the cut, as a HalfPlane
        float b = 0;
        float c = 0;
        int inside = -1; //!< the node for that side, before that for the other; -1 in a leaf
        int patch = -1;
        int twin = -1; //!< the face of a later obstacle that lies in the same plane and prevails
    };

    struct Builder;

    std::vector<Face> m_faces;
    std::vector<Grid> m_grids;
    std::vector<Node> m_nodes;
    std::vector<Patch> m_patches;
    std::vector<uint32_t> m_surfaces;
};

} // namespace ns3::optical

#endif
