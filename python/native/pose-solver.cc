// SPDX-License-Identifier: GPL-2.0-only

#include "pose-solver.h"

#include "../../model/engine/geometry/placement.h"
#include "../../model/engine/numerics/interruption.h"
#include "../../model/engine/numerics/work.h"
#include "../../model/engine/solve-plan.h"
#include "../../model/scene/fail.h"
#include "../../model/scene/files/text.h"
#include "../../model/scene/luminaires/beam.h"
#include "../../model/scene/warning.h"

#include <cmath>
#include <iomanip>

namespace ns3::optical
{
namespace
{

template <typename Device>
Device
PutAt(Device device, const Vec3& position, const Vec3& direction)
{
    device.position = position;
    device.direction = direction;
    return device;
}

/** \return "pose 7" in a list, and "pose [2, 1]" in an array of more axes */
std::string
NamePose(size_t index, const std::vector<size_t>& shape)
{
    if (shape.size() < 2)
    {
        return Say("pose ", index);
    }
    std::string indices;
    for (auto axis = shape.rbegin(); axis != shape.rend(); index /= *axis++)
    {
        indices = Say(index % *axis, indices.empty() ? "" : ", ", indices);
    }
    return "pose [" + indices + ']';
}

} // namespace

PoseSolver::PoseSolver(std::shared_ptr<const Scene> scene,
                       MovedDevice moved,
                       std::vector<double> frequenciesHz,
                       const SolverSettings& settings,
                       size_t rays)
    : m_scene(std::move(scene)),
      m_moved(moved),
      m_frequenciesHz(std::move(frequenciesHz)),
      m_settings(settings),
      m_rays(rays > 0 ? LANES * CountBlocks(rays) : GetBudget(settings.accuracy).leastViewRays),
      m_sampling(ChooseSampling(*m_scene, m_frequenciesHz, settings.coupling, settings.accuracy)),
      m_geometry(*m_scene),
      m_obstacles(*m_scene)
{
    CheckScene(*m_scene);
    m_field =
        RoomField::Solve(*m_scene, settings, m_sampling.grid, {!moved.transmits, moved.transmits});
    m_fixedViews.resize(moved.transmits ? m_scene->receivers.size() : m_scene->transmitters.size());
    RunTasks(settings, nullptr, m_fixedViews.size(), [&](size_t i, unsigned) {
        m_fixedViews[i] =
            moved.transmits ? m_field->GetReceiver(i, m_rays) : m_field->GetTransmitter(i, m_rays);
    });
}

std::optional<size_t>
PoseSolver::FindObstacle(const Vec3& position) const
{
    // The engine lifts a device out of a face from some micrometres deep, but from that deep its
    // rays may not get clear. Random poses do land there, so only rounding is forgiven here.
    constexpr double ROUNDING_M = 1e-6;
    const auto holder = m_obstacles.Find(position);
    for (int corner = 0; holder && corner < 8; ++corner)
    {
        const auto side = [&](int bit) { return (corner & bit) != 0 ? ROUNDING_M : -ROUNDING_M; };
        if (!m_obstacles.Find(position + Vec3{side(1), side(2), side(4)}))
        {
            return m_geometry.FindObstacle(position);
        }
    }
    return holder ? holder : m_geometry.FindObstacle(position);
}

bool
PoseSolver::IsFree(const Vec3& position) const
{
    return std::isfinite(position.x + position.y + position.z) && m_geometry.IsInRoom(position) &&
           !FindObstacle(position);
}

void
PoseSolver::CheckPose(const Vec3& position, const Vec3& direction) const
{
    if (!IsFree(position))
    {
        const auto obstacle = m_geometry.IsInRoom(position) ? FindObstacle(position) : std::nullopt;
        Fail("position ",
             position,
             obstacle ? " is inside the obstacle " + Quote(m_scene->obstacles[*obstacle].name)
                      : " is outside the room",
             "; is_free() tells which positions to keep");
    }
    if (!std::isnormal(std::hypot(direction.x, direction.y, direction.z)))
    {
        Fail("direction ", direction, " must not be zero; [0, 0, 1] faces up");
    }
    if (m_moved.transmits)
    {
        const auto& c0 = m_scene->transmitters[m_moved.index].c0;
        if (c0 && IsAlong(*c0, direction))
        {
            Fail("direction ", direction, " lies along the transmitter's c0");
        }
    }
}

void
PoseSolver::WarnOfShrunkExtents(const std::vector<Vec3>& positions,
                                const std::vector<Vec3>& directions,
                                const std::vector<size_t>& shape) const
{
    if (!m_moved.transmits || !HasExtent(m_scene->transmitters[m_moved.index]))
    {
        return;
    }
    const Emitter& lamp = m_scene->transmitters[m_moved.index];
    const auto surfaces = MakeSurfaces(*m_scene);
    std::string first;
    size_t shrunk = 0;
    for (size_t pose = 0; pose < positions.size(); ++pose)
    {
        CheckInterruption();
        const auto doubt = DoubtExtent(*surfaces, PutAt(lamp, positions[pose], directions[pose]));
        if (doubt && shrunk++ == 0)
        {
            first = NamePose(pose, shape) + ": " + doubt->text;
        }
    }
    if (shrunk > 0)
    {
        WarnOnce(first, shrunk > 1 ? Say(" (it is shrunk at ", shrunk, " of the poses)") : "");
    }
}

void
PoseSolver::RequireMemoryFor(double poses, bool solved) const
{
    // Python and the engine each hold a copy of the positions, and of the directions or answers.
    const double inputBytes = 2 * (sizeof(Vec3) + (solved ? sizeof(Vec3) : sizeof(double)));
    const double linkBytes =
        solved ? LinkArrays::CountBytes(m_fixedViews.size(), m_frequenciesHz.size()) : 0;
    RequireMemory(poses * (inputBytes + linkBytes),
                  Say(std::setprecision(15), poses, " poses"),
                  "split them into several calls");
}

LinkArrays
PoseSolver::Solve(const std::vector<Vec3>& positions,
                  const std::vector<Vec3>& directions,
                  const std::vector<size_t>& shape) const
{
    const size_t poses = positions.size();
    const size_t fixed = m_fixedViews.size();
    for (size_t pose = 0; pose < poses; ++pose)
    {
        try
        {
            CheckPose(positions[pose], directions.at(pose));
        }
        catch (const Error& error)
        {
            Fail(NamePose(pose, shape), ": ", error.what());
        }
    }
    WarnOfShrunkExtents(positions, directions, shape);
    LinkArrays arrays = LinkArrays::Allocate(poses * fixed, m_frequenciesHz.size());
    arrays.patches = m_field->CountPatches();
    const auto link = [&](size_t index,
                          const Emitter& emitter,
                          const View& from,
                          const Detector& detector,
                          const View& to) {
        arrays.Set(index,
                   AssembleLink(m_geometry.GetDirectLight(emitter, detector),
                                m_field->GetDiffuse(from, to, {}),
                                m_sampling,
                                m_frequenciesHz),
                   m_frequenciesHz);
    };
    const auto& transmitters = m_scene->transmitters;
    const auto& receivers = m_scene->receivers;
    RunTasks(m_settings, nullptr, poses, [&](size_t pose, unsigned) {
        if (m_moved.transmits)
        {
            const auto emitter =
                PutAt(transmitters[m_moved.index], positions[pose], directions[pose]);
            const auto view = m_field->Look(emitter, m_rays);
            for (size_t i = 0; i < fixed; ++i)
            {
                link(pose * fixed + i, emitter, *view, receivers[i], *m_fixedViews[i]);
            }
            return;
        }
        const auto detector = PutAt(receivers[m_moved.index], positions[pose], directions[pose]);
        const auto view = m_field->Look(detector, m_rays);
        for (size_t i = 0; i < fixed; ++i)
        {
            link(i * poses + pose, transmitters[i], *m_fixedViews[i], detector, *view);
        }
    });
    return arrays;
}

} // namespace ns3::optical
