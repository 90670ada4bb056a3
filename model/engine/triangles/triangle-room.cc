// SPDX-License-Identifier: GPL-2.0-only

#include "triangle-room.h"

#include "../../scene/luminaires/beam.h"
#include "../floor/floor.h"
#include "flat-mirrors.h"
#include "triangle-patch-mesh.h"
#include "triangle-rays.h"

#include <atomic>
#include <map>
#include <mutex>

namespace ns3::optical
{
namespace
{

/** Walks that measure the lit room, to a few percent, and walks that lay out the cells. */
constexpr size_t MEASURING_WALKS = 2048;
constexpr size_t MESHING_WALKS = 32768;
/** Fixed devices on faces are lifted again and again, so that many of their places are kept. */
constexpr size_t MAX_KEPT_LIFTS = 4096;

/** A room of any shape, open or closed, with glass and flat mirrors. */
class TriangleRoom final : public Surfaces
{
  public:
    explicit TriangleRoom(const Scene& scene);

    const std::vector<Surface>& GetAll() const override
    {
        return GetLitRoom().surfaces;
    }

    const std::vector<Image>& GetImages() const override
    {
        return GetMirrorPaths().GetImages();
    }

    Bounds GetBounds() const override
    {
        return m_model->building;
    }

    bool IsOfBoxes() const override
    {
        return false;
    }

    bool IsEmptyBox() const override
    {
        return false;
    }

    double GetEpsilonM() const override
    {
        return std::max(m_model->GetLiftM(m_model->building.low),
                        m_model->GetLiftM(m_model->building.high));
    }

    double GetMeanFreePathM() const override
    {
        return GetLitRoom().meanFreePathM;
    }

    double GetReachM() const override
    {
        return GetLitRoom().reachM;
    }

    bool IsInRoom(const Vec3& point) const override
    {
        return m_model->room.Widen(m_model->GetLiftM(point)).Contains(point);
    }

    /** Any surface counts here: in a model, one may hold a desk and a wall alike. */
    bool Cuts(const Vec3& from, const Vec3& to, std::optional<size_t> /* except */) const override
    {
        return m_model->Cuts(from, to);
    }

    double GetTransmission(const Vec3& from, const Vec3& to) const override
    {
        return m_model->GetTransmission(from, to);
    }

    double GetTransmission(const Image& image,
                           const Vec3& from,
                           const Vec3& to,
                           const std::vector<Body>& bodies) const override
    {
        return GetMirrorPaths().Follow(image, to, image.Place(from), bodies);
    }

    bool IsEvenlyShaded(const Pyramid& pyramid) const override
    {
        return pyramid.IsEvenlyShadedBy(*m_model);
    }

    /** Paths by mirrors are followed through the room itself, where they meet the real bodies. */
    std::vector<Body> UnfoldBodies(const std::vector<Body>& bodies) const override
    {
        return bodies;
    }

    void FindFirstHits(RayPacket& rays) const override
    {
        FollowAmongTriangles(*m_model, rays, true, [&](const RayHits& at) {
            rays.distanceM = at.rays.distanceM;
            rays.face = at.rays.face;
        });
    }

    void Follow(const RayPacket& rays,
                const std::function<void(const RayHits&)>& visit) const override
    {
        FollowAmongTriangles(*m_model, rays, false, visit);
    }

    std::unique_ptr<PatchMesh> MakePatches(double edgeM,
                                           const std::vector<Refinement>& refinements,
                                           const SolverSettings& settings) const override
    {
        return std::make_unique<TrianglePatchMesh>(*m_model,
                                                   edgeM,
                                                   Walk(MESHING_WALKS),
                                                   refinements,
                                                   settings);
    }

    double GetFloorM(const Vec3& place) const override
    {
        std::call_once(m_floored, [&] { m_floor = m_hasMeshes ? Floor::Of(m_model) : nullptr; });
        return m_floor ? m_floor->GetLevelM(place) : 0;
    }

    std::optional<size_t> FindSolid(const Vec3& point) const override;
    std::optional<Vec3> Lift(const Stance& device) const override;
    bool Connect(const Connection& far,
                 const SpotPacket& spots,
                 Lanes& weight,
                 Lanes& lengthM) const override;

  private:
    std::vector<Landing> Walk(size_t walks) const;

    const LitRoom& GetLitRoom() const
    {
        std::call_once(m_measured, [&] { m_lit.emplace(*m_model, Walk(MEASURING_WALKS)); });
        return *m_lit;
    }

    const MirrorPaths& GetMirrorPaths() const;

    std::shared_ptr<const TriangleModel> m_model;
    std::vector<Obstacle> m_obstacles;
    bool m_hasMeshes;
    std::vector<std::vector<Stance>> m_devices; //!< the transmitters and the receivers, if any

    // What only a solve needs is made on demand.
    mutable std::once_flag m_floored;
    mutable std::shared_ptr<const Floor> m_floor;
    mutable std::once_flag m_measured;
    mutable std::optional<LitRoom> m_lit;
    mutable std::atomic<bool> m_hasMirrorPaths = false;
    mutable std::mutex m_mutex; //!< guards the next two
    mutable std::optional<MirrorPaths> m_mirrorPaths;
    mutable std::map<std::array<double, 6>, Vec3> m_lifts;
};

TriangleRoom::TriangleRoom(const Scene& scene)
    : m_model(TriangleModel::Of(scene)),
      m_obstacles(scene.obstacles),
      m_hasMeshes(!scene.meshes.empty())
{
    const auto add = [&](const auto& devices) {
        for (size_t i = 0; i < devices.size(); ++i)
        {
            (i == 0 ? m_devices.emplace_back() : m_devices.back())
                .push_back({devices[i].position, GetFacing(devices[i])});
        }
    };
    add(scene.transmitters);
    add(scene.receivers);
}

const MirrorPaths&
TriangleRoom::GetMirrorPaths() const
{
    if (!m_hasMirrorPaths.load(std::memory_order_acquire))
    {
        const auto landings = Walk(m_model->mirrors.empty() ? 0 : MESHING_WALKS);
        const std::lock_guard lock(m_mutex);
        if (!m_mirrorPaths)
        {
            m_mirrorPaths.emplace(*m_model, landings);
            m_hasMirrorPaths.store(true, std::memory_order_release);
        }
    }
    return *m_mirrorPaths;
}

std::vector<Landing>
TriangleRoom::Walk(size_t walks) const
{
    auto groups = m_devices;
    for (auto& group : groups)
    {
        for (Stance& device : group)
        {
            device = {Lift(device).value_or(device.position), Unit(device.direction)};
        }
    }
    return WalkLight(*m_model, groups, walks);
}

std::optional<size_t>
TriangleRoom::FindSolid(const Vec3& point) const
{
    // Only obstacles are known to be solid. A model's faces have two sides, and no inside.
    const double liftM = m_model->GetLiftM(point);
    for (size_t i = m_obstacles.size(); i-- > 0;)
    {
        const Obstacle& box = m_obstacles[i];
        const Vec3 from = point - 0.5 * (box.min + box.max);
        const Vec3 half = 0.5 * (box.max - box.min);
        const double cosine = std::cos(Radians(box.yawDeg));
        const double sine = std::sin(Radians(box.yawDeg));
        if (Bounds{-1 * half, half}.Widen(-liftM).Contains(
                {cosine * from.x + sine * from.y, cosine * from.y - sine * from.x, from.z}))
        {
            const auto& all = m_model->surfaces;
            return std::find_if(all.begin(),
                                all.end(),
                                [&](const Surface& s) { return s.obstacle == i; }) -
                   all.begin();
        }
    }
    return std::nullopt;
}

std::optional<Vec3>
TriangleRoom::Lift(const Stance& device) const
{
    if (!TouchesTriangle(*m_model, device.position))
    {
        return FindSolid(device.position) ? std::nullopt : std::optional(device.position);
    }
    const auto& [at, towards] = device;
    const std::lock_guard lock(m_mutex);
    if (m_lifts.size() >= MAX_KEPT_LIFTS)
    {
        m_lifts.clear();
    }
    const auto [entry, isNew] =
        m_lifts.try_emplace({at.x, at.y, at.z, towards.x, towards.y, towards.z});
    if (isNew)
    {
        entry->second = LiftOffTriangles(*m_model, device);
    }
    return entry->second;
}

bool
TriangleRoom::Connect(const Connection& far,
                      const SpotPacket& spots,
                      Lanes& weight,
                      Lanes& lengthM) const
{
    // The kernel gives the weights as in an empty room. It tries bodies only on straight paths.
    const bool isMirrored = far.image->order > 0;
    Connection unshaded = far;
    unshaded.bodyCount = isMirrored ? 0 : far.bodyCount;
    if (!GetKernels().connectAmongBoxes(nullptr, 0, unshaded, spots, weight, lengthM))
    {
        return false;
    }
    std::vector<Body> bodies;
    for (size_t i = 0; isMirrored && i < far.bodyCount; ++i)
    {
        bodies.push_back(
            {far.bodies[i].x, far.bodies[i].y, far.bodies[i].radius, far.bodies[i].height});
    }
    const Vec3 centre{far.position[0], far.position[1], far.position[2]};
    bool lit = false;
    for (size_t lane = 0; lane < LANES; ++lane)
    {
        if (weight.v[lane] <= 0)
        {
            continue;
        }
        const Vec3 spot = GetVector(spots.position, lane);
        const Vec3 end = far.places ? GetVector(far.places, lane) : centre;
        double share = isMirrored ? GetMirrorPaths().Follow(*far.image, spot, end, bodies) /
                                        far.image->throughput
                                  : m_model->GetTransmission(spot, end);
        weight.v[lane] *= static_cast<float>(share);
        lit = lit || share > 0;
    }
    return lit;
}

} // namespace

std::shared_ptr<const Surfaces>
MakeTriangleRoom(const Scene& scene)
{
    return std::make_shared<TriangleRoom>(scene);
}

} // namespace ns3::optical
