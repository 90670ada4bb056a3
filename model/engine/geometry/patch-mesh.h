// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_PATCH_MESH_H
#define OPTICAL_PATCH_MESH_H

#include "../numerics/kernels.h"
#include "face.h"

namespace ns3::optical
{

/** A place where a device's light is so dense that it needs small patches. */
struct Refinement
{
    int face;
    Vec3 position;
    double edgeM; //!< of the patches within that distance
};

/** The lit parts of a room's faces, in convex patches: the paper's surface elements. */
class PatchMesh
{
  public:
    struct Patch
    {
        int face;
        Polygon polygon; //!< in the face's coordinates
        Vec3 centre;
        double areaM2;
        double edgeM; //!< its longer extent
        bool refined; //!< split for a Refinement
    };

    virtual ~PatchMesh() = default;

    /** \return the patch at each ray's origin on its face; -1 if that is buried, or has no face */
    virtual LanesOf<int32_t> Locate(const RayPacket& hits) const = 0;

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

  protected:
    /** \param faces Surfaces::GetFaces(), which must outlive the mesh */
    explicit PatchMesh(const std::vector<Face>& faces)
        : m_faces(faces.data())
    {
    }

    void Add(Patch patch)
    {
        m_surfaces.push_back(GetFace(patch.face).surface);
        m_patches.push_back(std::move(patch));
    }

  private:
    const Face* m_faces;
    std::vector<Patch> m_patches;
    std::vector<uint32_t> m_surfaces;
};

} // namespace ns3::optical

#endif
