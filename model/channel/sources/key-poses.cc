// SPDX-License-Identifier: GPL-2.0-only

#include "key-poses.h"

#include "../motion/pose-reader.h"

#include <algorithm>
#include <sstream>

namespace ns3
{

namespace
{

// The next three are by trial. They trade refreshes in a crowd for the lag of its shadows.

/** A body further away than this may move more than the limit, in proportion. */
constexpr double NEAR_BODY_M = 0.8;
/** But only so many times more: it also shadows the light on its way from the other end. */
constexpr double FAR_BODY_FACTOR = 4;
/** A nearer one may move less as the device sees it, in proportion to their gap, down to this. */
constexpr double CLOSE_BODY_FACTOR = 0.5;
/** A drift beyond any fade; see KeyPoses. */
constexpr double JUMP = 2;
/** A fade takes this share of the way to the next key pose. A shorter one trails less, and is
 * steeper. */
constexpr double FADE_DRIFT = 1.0 / 3;
/** So long after it was last seen to move, a device is at rest. The second half is the fade. */
constexpr double SETTLING_S = 0.1;

/** \return in m^2, the square of a body's move over how many times the limit it may move */
double
WeighMove(const optical::Body& was,
          const optical::Body& is,
          const DevicePose& key,
          const DevicePose& now)
{
    const optical::Vec3 place{is.x, is.y, 0};
    const double moved2 = SquaredDistance(was, place);
    const double distance2 = SquaredDistance(is, now.position);
    if (distance2 >= NEAR_BODY_M * NEAR_BODY_M)
    {
        return moved2 / std::min(distance2 * (1 / (NEAR_BODY_M * NEAR_BODY_M)),
                                 FAR_BODY_FACTOR * FAR_BODY_FACTOR);
    }
    const double gapM = std::sqrt(distance2) - is.radiusM;
    const double factor = gapM > 0 ? std::max(CLOSE_BODY_FACTOR, gapM / (NEAR_BODY_M - is.radiusM))
                                   : CLOSE_BODY_FACTOR;
    return std::max(moved2,
                    SquaredDistance(was, place - (now.position - key.position)) /
                        (factor * factor));
}

/** \return the chord of the angle by which the device has been tilted, or else rolled */
double
MeasureTurn(const Situation& key, const Situation& now)
{
    return std::max(Length(now.direction - key.direction), Length(now.c0 - key.c0));
}

double
Drift(const KeyPose& keyPose, const Situation& now, const RefreshLimits& limits)
{
    const Situation& key = keyPose.situation;
    const optical::Vec3 shift = now.position - key.position;
    double shift2 = Dot(shift, shift);
    if (key.people != now.people)
    {
        if (key.people->bodies.size() != now.people->bodies.size())
        {
            return JUMP;
        }
        if (now.people->bodies.size() > MOST_NEAR_PEOPLE)
        {
            const double restM = (now.people->travelM - key.people->travelM) / FAR_BODY_FACTOR;
            shift2 = std::max(shift2, restM * restM);
        }
        for (size_t n = 0; keyPose.near && n < keyPose.near->indices.size(); ++n)
        {
            const size_t i = keyPose.near->indices[n];
            shift2 =
                std::max(shift2, WeighMove(key.people->bodies[i], now.people->bodies[i], key, now));
        }
    }
    // The chord stands for the angle. A limit of 0 makes a jump of every change.
    const auto share = [](double change, double limit) {
        return change == 0 ? 0 : (change >= JUMP * limit ? JUMP : change / limit);
    };
    return std::max(share(std::sqrt(shift2), limits.distanceM),
                    share(MeasureTurn(key, now), limits.angleRad));
}

bool
IsSameSituation(const Situation& a, const Situation& b)
{
    return IsSamePose(a, b) &&
           (a.people == b.people ||
            (a.people && b.people && AreAtSamePlaces(a.people->bodies, b.people->bodies)));
}

} // namespace

std::shared_ptr<People>
MakePeople(std::vector<optical::Body> bodies, double travelM)
{
    auto people = std::make_shared<People>();
    people->bodies = std::move(bodies);
    people->travelM = travelM;
    return people;
}

bool
IsSamePose(const DevicePose& a, const DevicePose& b)
{
    return IsSame(a.position, b.position) && IsSame(a.direction, b.direction) && IsSame(a.c0, b.c0);
}

bool
AreAtSamePlaces(const std::vector<optical::Body>& a, const std::vector<optical::Body>& b)
{
    return std::equal(
        a.begin(),
        a.end(),
        b.begin(),
        b.end(),
        [](const auto& one, const auto& other) { return one.x == other.x && one.y == other.y; });
}

const Fade&
KeyPoses::Find(const DevicePose& pose, KeyMoment& moment)
{
    if (moment.people == m_foundFor.people && (m_settled || moment.timeS == m_foundAtS) &&
        IsSamePose(pose, m_foundFor))
    {
        return m_found;
    }
    const Situation& now = m_foundFor = {pose, moment.people};
    m_foundAtS = moment.timeS;
    const KeyPose* kept = m_kept.newer.get();
    // While the clock stands at 0, a script is still putting things in their places.
    const double stillness =
        kept && moment.timeS > 0
            ? std::clamp(2 * JUMP * ((moment.timeS - m_movedAtS) / SETTLING_S - 0.5), 0.0, JUMP)
            : JUMP;
    const double motion = kept ? Drift(*kept, now, moment.limits) : JUMP;
    const bool rests = kept && kept->atRest && motion == 0;
    const double drift = rests ? std::max(0.0, stillness - 1) : std::max(motion, stillness);
    if (drift <= 1)
    {
        m_found = {m_kept.older, m_kept.newer, std::max(m_kept.weight, drift / FADE_DRIFT)};
    }
    else
    {
        const bool atRest = stillness > 1;
        const std::vector<optical::Body>& bodies = moment.people->bodies;
        auto key = std::make_shared<KeyPose>();
        key->situation = now;
        key->serial = ++moment.serials;
        key->atRest = atRest;
        key->crowd = atRest ? moment.people : moment.crowd;
        key->near = bodies.empty() ? nullptr : std::make_shared<NearPeople>(bodies, pose.position);
        key->rays = moment.rays;
        if (kept && IsSamePose(pose, kept->situation) && kept->rays == key->rays)
        {
            key->optics = kept->optics;
            key->view = kept->view;
        }
        else
        {
            key->view = std::make_shared<Memo<optical::View>>();
        }
        m_found = {m_kept.newer, std::move(key), (drift - 1) / FADE_DRIFT};
    }
    if (m_found.weight >= 1)
    {
        m_found.older = nullptr;
        m_found.weight = 1;
    }
    m_settled = m_found.newer->atRest && !m_found.older && (rests || drift > 1);
    return m_found;
}

void
KeyPoses::Keep(double timeS)
{
    m_kept.weight = m_found.weight;
    if (m_kept.newer != m_found.newer || m_kept.older != m_found.older)
    {
        m_kept = m_found;
    }
    if (!IsSameSituation(m_seen, m_foundFor))
    {
        m_seen = m_foundFor;
        m_movedAtS = timeS;
    }
}

std::string
KeyPoses::ExplainNewKey(const RefreshLimits& limits) const
{
    if (!m_kept.newer)
    {
        return "it has none yet";
    }
    const Situation& key = m_kept.newer->situation;
    const Situation& now = m_found.newer->situation;
    std::ostringstream text;
    text.precision(3);
    const auto cause = [&]() -> std::ostream& { return text << (text.tellp() > 0 ? "; " : ""); };
    if (const double movedM = Length(now.position - key.position); movedM > limits.distanceM)
    {
        cause() << "it has moved " << movedM << " m (limit " << limits.distanceM << " m)";
    }
    if (const double chord = MeasureTurn(key, now); chord > limits.angleRad)
    {
        cause() << "it has turned " << 2 * std::asin(std::min(chord / 2, 1.0)) / optical::Radians(1)
                << " degrees (limit " << limits.angleRad / optical::Radians(1) << " degrees)";
    }
    if (key.people->bodies.size() != now.people->bodies.size())
    {
        cause() << "the number of people has gone from " << key.people->bodies.size() << " to "
                << now.people->bodies.size();
        return text.str();
    }
    for (size_t i = 0; i < now.people->bodies.size(); ++i)
    {
        const optical::Body& was = key.people->bodies[i];
        const optical::Body& body = now.people->bodies[i];
        if (const double countedM = std::sqrt(WeighMove(was, body, key, now));
            countedM > limits.distanceM)
        {
            cause() << "person " << i << ", " << std::sqrt(SquaredDistance(body, now.position))
                    << " m away, has moved " << std::sqrt(SquaredDistance(was, {body.x, body.y, 0}))
                    << " m, which counts as " << countedM << " m (limit " << limits.distanceM
                    << " m)";
        }
    }
    if (text.tellp() > 0)
    {
        return text.str();
    }
    return m_found.newer->atRest ? "it is at rest" : "people further away have moved";
}

void
KeyPoses::DropViews()
{
    for (const auto& key : {m_kept.older, m_kept.newer, m_found.newer})
    {
        if (key)
        {
            key->view->Forget();
            key->landed.Forget();
            key->spread.Forget();
        }
    }
}

} // namespace ns3
