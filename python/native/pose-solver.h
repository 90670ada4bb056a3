// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_POSE_SOLVER_H
#define OPTICAL_POSE_SOLVER_H

#include "../../model/engine/link-steps.h"
#include "../../model/engine/room-field.h"
#include "../../model/scene/geometry/box-tree.h"
#include "link-arrays.h"

namespace ns3::optical
{

/** The device of a scene that is put at many poses. */
struct MovedDevice
{
    bool transmits = false;
    size_t index = 0;
};

/**
 * A room that is solved once for the devices of one kind, and then links them to a device of the
 * other kind at any pose. A pose's result depends neither on the other poses nor on the threads.
 */
class PoseSolver
{
  public:
    /** \param rays from each pose; 0 for as many as SolveChannel() takes for very many links */
    PoseSolver(std::shared_ptr<const Scene> scene,
               MovedDevice moved,
               std::vector<double> frequenciesHz,
               const SolverSettings& settings,
               size_t rays);

    /** \return whether a device may stand there: in the room, and outside the obstacles */
    bool IsFree(const Vec3& position) const;

    /**
     * To call before the poses are copied.
     * \param solved whether their links are wanted, and not only IsFree()
     * \throws Error if so many do not fit into the memory
     */
    void RequireMemoryFor(double poses, bool solved) const;

    /**
     * Warns once if the extent of a moved transmitter does not fit at some poses.
     * \param directions one for each position
     * \param shape of the user's array of poses, by which messages name them; empty for a list
     * \throws Error that names the first wrong pose
     */
    LinkArrays Solve(const std::vector<Vec3>& positions,
                     const std::vector<Vec3>& directions,
                     const std::vector<size_t>& shape = {}) const;

  private:
    /** \return the obstacle that holds a position of the room */
    std::optional<size_t> FindObstacle(const Vec3& position) const;
    void CheckPose(const Vec3& position, const Vec3& direction) const;
    void WarnOfShrunkExtents(const std::vector<Vec3>& positions,
                             const std::vector<Vec3>& directions,
                             const std::vector<size_t>& shape) const;

    std::shared_ptr<const Scene> m_scene;
    MovedDevice m_moved;
    std::vector<double> m_frequenciesHz;
    SolverSettings m_settings;
    size_t m_rays;
    FrequencySampling m_sampling;
    Geometry m_geometry;
    BoxTree m_obstacles;
    std::shared_ptr<const RoomField> m_field;
    std::vector<std::shared_ptr<const View>> m_fixedViews;
};

} // namespace ns3::optical

#endif
