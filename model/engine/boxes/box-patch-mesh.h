// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_BOX_PATCH_MESH_H
#define OPTICAL_BOX_PATCH_MESH_H

#include "box-faces.h"

#include <algorithm>
#include <cstdint>

namespace ns3::optical
{

/**
 * The patches of a room of boxes.
 *
 * Each face is a grid of cells, and each cell a tree of cuts. Patches are cut where an obstacle
 * touches or nearly touches them, because a patch spreads its light evenly and would otherwise
 * carry it under a partition. What is buried in an obstacle or a wall gets no patch.
 */
class BoxPatchMesh : public PatchMesh
{
  public:
    BoxPatchMesh(const std::vector<Face>& faces,
                 const BoxTree& tree,
                 const Vec3& roomSize,
                 double edgeM,
                 const std::vector<Refinement>& refinements);

    LanesOf<int32_t> Locate(const RayPacket& hits) const override;

  private:
    /** \return the patch at a point of a face, or -1 if that is buried or `face` is -1 */
    int FindPatch(int face, float x, float y, float z) const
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
            if (node->coplanarFace < 0)
            {
                return node->patch;
            }
            face = node->coplanarFace;
        }
        return -1;
    }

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
        int coplanarFace =
            -1; //!< the face of a later obstacle that lies in the same plane and prevails
    };

    struct Builder;

    std::vector<Grid> m_grids;
    std::vector<Node> m_nodes;
};

} // namespace ns3::optical

#endif
