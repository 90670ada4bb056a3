// SPDX-License-Identifier: GPL-2.0-only

// The nodes and meshes of glTF 2.0.

#include "../fail.h"
#include "../files/text.h"
#include "formats.h"
#include "gltf-file.h"

#include <algorithm>
#include <set>

namespace ns3::optical
{
namespace
{

enum GltfMode
{
    GLTF_TRIANGLES = 4,
    GLTF_STRIP,
    GLTF_FAN
};

void
CheckGltfExtensions(const nlohmann::json& root)
{
    // These are read, or change only how the model looks.
    static constexpr std::string_view KNOWN[] = {"KHR_mesh_quantization",
                                                 "EXT_mesh_gpu_instancing",
                                                 "KHR_materials_",
                                                 "KHR_texture_",
                                                 "EXT_texture_",
                                                 "KHR_lights_punctual"};
    for (const nlohmann::json& extension : GetGltfList(root, "extensionsRequired"))
    {
        const std::string name = extension.is_string() ? extension.get<std::string>() : "";
        if (std::none_of(std::begin(KNOWN), std::end(KNOWN), [&](std::string_view known) {
                return StartsWith(name, known);
            }))
        {
            Fail("the extension ",
                 Quote(name),
                 " is not read; export the model without it, and without compression");
        }
    }
}

template <size_t N>
std::array<double, N>
ReadGltfNumbers(const nlohmann::json& node, const char* key, std::array<double, N> numbers)
{
    const nlohmann::json& list = GetGltfList(node, key);
    for (size_t i = 0; i < N && !list.is_null(); ++i)
    {
        if (list.size() != N || !list[i].is_number())
        {
            Fail("a node's \"", key, "\" needs ", N, " numbers");
        }
        numbers[i] = list[i].get<double>();
    }
    return numbers;
}

/** \return a scale, then a turn by the quaternion (v, w), then a shift */
Affine
ComposeGltfPose(const Vec3& scale, const Vec3& v, double w, const Vec3& shift)
{
    Affine pose = Affine::Scale(scale);
    for (Vec3& axis : pose.axes)
    {
        axis = axis + 2 / (Dot(v, v) + w * w) * Cross(v, Cross(v, axis) + w * axis);
    }
    pose.shift = shift;
    return pose;
}

Affine
ReadGltfPose(const nlohmann::json& node)
{
    if (!GetGltfMember(node, "matrix").is_null())
    {
        const auto m = ReadGltfNumbers<16>(node, "matrix", {});
        if (Length({m[3], m[7], m[11]}) + std::abs(m[15] - 1) > 1e-5)
        {
            Fail("a node's matrix is written column by column, and its last row is 0 0 0 1");
        }
        return {{{{m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}}},
                {m[12], m[13], m[14]}};
    }
    const auto s = ReadGltfNumbers<3>(node, "scale", {1, 1, 1});
    const auto q = ReadGltfNumbers<4>(node, "rotation", {0, 0, 0, 1});
    const auto t = ReadGltfNumbers<3>(node, "translation", {});
    return ComposeGltfPose({s[0], s[1], s[2]}, {q[0], q[1], q[2]}, q[3], {t[0], t[1], t[2]});
}

class GltfReader
{
  public:
    GltfReader(GltfFile& file, ModelBuilder& builder)
        : m_file(file),
          m_builder(builder)
    {
    }

    void Read()
    {
        const nlohmann::json& root = m_file.GetRoot();
        const std::string& version = GetGltfText(GetGltfMember(root, "asset"), "version");
        if (!StartsWith(version, "2"))
        {
            Fail(root.contains("asset")
                     ? "only version 2 of glTF is read; export the model as glTF 2.0"
                     : "this JSON is not glTF, which has an \"asset\"");
        }
        CheckGltfExtensions(root);
        if (!GetGltfList(root, "scenes").empty())
        {
            const nlohmann::json shown = GetGltfIndex(root, "scene", 0);
            for (const nlohmann::json& index :
                 GetGltfList(m_file.GetItem("scenes", shown), "nodes"))
            {
                Visit(m_file.GetItem("nodes", index), {}, 0);
            }
            return;
        }
        std::set<const nlohmann::json*> children;
        for (const nlohmann::json& node : GetGltfList(root, "nodes"))
        {
            for (const nlohmann::json& index : GetGltfList(node, "children"))
            {
                children.insert(&m_file.GetItem("nodes", index));
            }
        }
        for (const nlohmann::json& node : GetGltfList(root, "nodes"))
        {
            if (children.count(&node) == 0)
            {
                Visit(node, {}, 0);
            }
        }
    }

  private:
    void Visit(const nlohmann::json& node, const Affine& parent, size_t depth)
    {
        if (depth > MAX_MODEL_NESTING)
        {
            Fail("nodes contain each other, or are nested deeper than the limit of ",
                 MAX_MODEL_NESTING);
        }
        m_builder.GetBudget().instances.Spend(1);
        const Affine where = parent.After(ReadGltfPose(node));
        if (const nlohmann::json& index = GetGltfMember(node, "mesh"); !index.is_null())
        {
            const nlohmann::json& mesh = m_file.GetItem("meshes", index);
            if (node.contains("skin") || IsMorphed(node.contains("weights") ? node : mesh))
            {
                Fail(
                    "the node ",
                    Quote(GetGltfText(node, "name")),
                    " is bent by a skin or by morph weights, which are not read; apply them before "
                    "you export");
            }
            PlaceMesh(FindPart(mesh), node, where);
        }
        for (const nlohmann::json& index : GetGltfList(node, "children"))
        {
            Visit(m_file.GetItem("nodes", index), where, depth + 1);
        }
    }

    bool IsMorphed(const nlohmann::json& holder)
    {
        const nlohmann::json& weights = GetGltfList(holder, "weights");
        return m_unmorphed.insert(&holder).second &&
               std::any_of(weights.begin(), weights.end(), [](const auto& w) { return w != 0; });
    }

    void PlaceMesh(size_t part, const nlohmann::json& node, const Affine& where)
    {
        const nlohmann::json& copies = GetGltfMember(
            GetGltfMember(GetGltfMember(node, "extensions"), "EXT_mesh_gpu_instancing"),
            "attributes");
        size_t count = 0;
        const auto find = [&](const char* key, size_t components) -> const GltfAccessor* {
            if (!copies.contains(key))
            {
                return nullptr;
            }
            const GltfAccessor& accessor = m_file.GetAccessor(copies[key], components);
            if (accessor.dense.count == 0 || (count > 0 && count != accessor.dense.count))
            {
                Fail("the attributes of EXT_mesh_gpu_instancing must have one count");
            }
            count = accessor.dense.count;
            return &accessor;
        };
        const GltfAccessor* scale = find("SCALE", 3);
        const GltfAccessor* turn = find("ROTATION", 4);
        const GltfAccessor* shift = find("TRANSLATION", 3);
        for (size_t i = 0; i < std::max<size_t>(count, 1); ++i)
        {
            m_builder.Place(part,
                            where.After(ComposeGltfPose(scale ? scale->GetVector(i) : Vec3{1, 1, 1},
                                                        turn ? turn->GetVector(i) : Vec3{},
                                                        turn ? turn->Get(i, 3) : 1,
                                                        shift ? shift->GetVector(i) : Vec3{})));
        }
    }

    size_t FindPart(const nlohmann::json& mesh)
    {
        if (m_parts.count(&mesh) == 0)
        {
            MeshShape shape;
            for (const nlohmann::json& primitive : GetGltfList(mesh, "primitives"))
            {
                const uint32_t mode = GetGltfIndex(primitive, "mode", GLTF_TRIANGLES);
                if (mode > GLTF_FAN)
                {
                    Fail(mode, " is not a valid mode of a primitive");
                }
                if (mode >= GLTF_TRIANGLES) // points and lines have no area
                {
                    AddPrimitive(primitive, mode, FindMaterial(primitive, mesh), shape);
                }
            }
            m_parts[&mesh] = m_builder.AddPart(std::move(shape));
        }
        return m_parts[&mesh];
    }

    uint32_t FindMaterial(const nlohmann::json& primitive, const nlohmann::json& mesh)
    {
        const nlohmann::json& index = GetGltfMember(primitive, "material");
        if (index.is_null())
        {
            return m_builder.FindMaterial(GetGltfText(mesh, "name"));
        }
        const std::string& name = GetGltfText(m_file.GetItem("materials", index), "name");
        return m_builder.FindMaterial(name.empty() ? "material" + index.dump() : name);
    }

    void AddPrimitive(const nlohmann::json& primitive,
                      uint32_t mode,
                      uint32_t material,
                      MeshShape& shape)
    {
        const GltfAccessor& positions =
            m_file.GetAccessor(GetGltfMember(GetGltfMember(primitive, "attributes"), "POSITION"),
                               3);
        const GltfAccessor* indices =
            primitive.contains("indices") ? &m_file.GetAccessor(primitive["indices"], 1) : nullptr;
        const size_t corners = (indices ? *indices : positions).dense.count;
        if (mode == GLTF_TRIANGLES && corners % 3 != 0)
        {
            Fail("a list of triangles has ", corners, " corners, which is not a multiple of 3");
        }
        const size_t count =
            mode == GLTF_TRIANGLES ? corners / 3 : std::max<size_t>(corners, 2) - 2;
        // Many primitives may share one long list of vertices. Then each takes only its own.
        const bool takesAll = positions.dense.count <= corners;
        const size_t first = shape.vertices.size();
        const size_t vertices = std::min(positions.dense.count, corners);
        m_builder.GetStoredTriangles().Expect(shape.triangles.size() + count);
        m_builder.GetStoredVertices().Expect(first + vertices);
        const auto findVertex = [&](size_t corner) {
            const double index = indices ? indices->Get(corner) : static_cast<double>(corner);
            if (!(index >= 0 && index < static_cast<double>(positions.dense.count)))
            {
                Fail("a face names a vertex beyond the ", positions.dense.count, " that there are");
            }
            return static_cast<size_t>(index);
        };
        for (size_t i = 0; i < vertices; ++i)
        {
            shape.vertices.push_back(positions.GetVector(takesAll ? i : findVertex(i)));
        }
        const auto find = [&](size_t corner) {
            return static_cast<uint32_t>(first + (takesAll ? findVertex(corner) : corner));
        };
        for (size_t i = 0; i < count; ++i)
        {
            const size_t at = mode == GLTF_TRIANGLES ? 3 * i : i;
            shape.triangles.push_back(
                {{find(mode == GLTF_FAN ? 0 : at), find(at + 1), find(at + 2)}, material});
        }
    }

    GltfFile& m_file;
    ModelBuilder& m_builder;
    std::map<const nlohmann::json*, size_t> m_parts; //!< by their meshes
    std::set<const nlohmann::json*> m_unmorphed;
};

} // namespace

void
ReadGltf(std::string bytes, const std::string& path, ModelBuilder& builder)
{
    try
    {
        GltfFile file(std::move(bytes), path, builder);
        GltfReader(file, builder).Read();
    }
    catch (const Error& error)
    {
        Fail(path, ": ", error.what());
    }
}

} // namespace ns3::optical
