// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_KEY_POSES_H
#define OPTICAL_KEY_POSES_H

#include "../../engine/transport/people/crowd.h"
#include "near-people.h"
#include "work-ahead.h"

#include <cstdint>
#include <list>
#include <map>
#include <tuple>

namespace ns3
{

/** Where the people are at one instant. The rest is made when first needed, by any thread. */
struct People
{
    struct Spread
    {
        Memo<optical::Crowd::Light> light;
        unsigned idleCrowds = -1U; //!< since a link last needed this end; 0 if it did here
    };

    std::vector<optical::Body> bodies;
    /** Nobody has moved further since an earlier instant than this has grown since then. */
    double travelM = 0;
    Memo<optical::Crowd> crowd{};
    std::mutex mutex{}; //!< guards the next two, whose elements stay in place
    /** Round the solved ends, by their places. */
    std::list<NearPeople> nearSolved{};
    /** Of each solved end: whether it emits, and its index. */
    std::map<std::pair<bool, size_t>, Spread> spreads{};
};

/** \return people at these places */
std::shared_ptr<People> MakePeople(std::vector<optical::Body> bodies, double travelM = 0);

/** Where one emitter or detector is, and how it is turned. */
struct DevicePose
{
    optical::Vec3 position;
    optical::Vec3 direction; //!< of length 1
    optical::Vec3 c0;        //!< of length 1, or zero for a device that is the same all round
};

bool IsSamePose(const DevicePose& a, const DevicePose& b);

struct Situation : DevicePose
{
    std::shared_ptr<People> people;
};

/** A situation in which reflections are worked out. */
struct KeyPose
{
    Situation situation;
    uint64_t serial = 0; //!< unique in a source, and above 0
    bool atRest = false;
    std::shared_ptr<People> crowd; //!< for the later reflections; about where the people are
    std::shared_ptr<const NearPeople> near; //!< null in a room without people

    size_t rays = 0; //!< unless it is at rest in a room without people

    /** At this pose. The simulation's thread makes it, before it hands the key to another. */
    std::tuple<std::shared_ptr<const optical::Emitter>, std::shared_ptr<const optical::Detector>>
        optics{};
    // Each of these is made when first needed, by any thread.
    std::shared_ptr<Memo<optical::View>> view{}; //!< shared by the keys of one pose
    Memo<optical::Crowd::Light> landed{};
    Memo<optical::Crowd::Light> spread{};
};

bool AreAtSamePlaces(const std::vector<optical::Body>& a, const std::vector<optical::Body>& b);

/** How far a situation may drift from its key pose. */
struct RefreshLimits
{
    double distanceM = 0;
    double angleRad = 0;
    double coarsening = 1; //!< the attribute CrowdCoarsening
};

/** What the key poses of all ends share at one instant. */
struct KeyMoment
{
    double timeS = 0;
    RefreshLimits limits; //!< for the people who are there
    std::shared_ptr<People> people;
    std::shared_ptr<People> crowd; //!< the same, or as they were a little earlier
    size_t rays = 0;               //!< of a device that moves, or is among people
    uint64_t serials = 0;          //!< counts the key poses made
};

/** Reflections are those of `newer` times the weight, and those of `older` times the rest. */
struct Fade
{
    std::shared_ptr<KeyPose> older; //!< null if the weight is 1
    std::shared_ptr<KeyPose> newer;
    double weight = 1;
};

/**
 * The key poses of one emitter or detector.
 *
 * Let the drift be the change since the kept key pose, in units of the limits. At a drift of 1 the
 * present situation is the next key. The fade to it runs while the drift grows by another third, so
 * that it has no steps. A device that has jumped or has long been silent does not trail at all.
 *
 * When nothing has been seen to move for a while, time takes the place of the drift. The fade then
 * runs on to the kept key, and from there to one at rest, in the very situation.
 *
 * Only Keep() changes later answers.
 */
class KeyPoses
{
  public:
    const Fade& Find(const DevicePose& pose, KeyMoment& moment);

    /** \return whether what Find() has found stays for as long as the situation does */
    bool IsSettled() const
    {
        return m_settled;
    }

    bool HasFoundNewKey() const
    {
        return m_found.newer != m_kept.newer;
    }

    /** \return the newest key pose that has been kept */
    const std::shared_ptr<KeyPose>& GetKept() const
    {
        return m_kept.newer;
    }

    /** \return in words, why Find() has found a new key pose; ask before Keep() */
    std::string ExplainNewKey(const RefreshLimits& limits) const;

    /** Build on what Find() has found. */
    void Keep(double timeS);

    /** Free the memory of the views, which can be made again. */
    void DropViews();

  private:
    Fade m_kept;
    Fade m_found;
    Situation m_foundFor;
    double m_foundAtS = 0;
    bool m_settled = false;
    Situation m_seen;      //!< by the last Keep()
    double m_movedAtS = 0; //!< when a Keep() last saw a change
};

} // namespace ns3

#endif
