// SPDX-License-Identifier: GPL-2.0-only

#include "key-poses.h"

#include "../motion/pose-reader.h"

#include <algorithm>

namespace ns3
{

namespace
{

/** A body further away than this may move more than the limit, in proportion. */
constexpr double NEAR_BODY_M = 0.5;
/** But only so many times more: it also shadows the light on its way from the other end. */
constexpr double FAR_BODY_FACTOR = 4;
constexpr double JUMP = 2;
constexpr size_t MOST_BODIES = 16;
constexpr double BODY_GAP_M = 0.02;

double
SquaredDistance(const optical::Body& body, const optical::Vec3& point)
{
    return (body.x - point.x) * (body.x - point.x) + (body.y - point.y) * (body.y - point.y);
}

double
Drift(const Situation& key, const Situation& now, const RefreshLimits& limits)
{
    const optical::Vec3 shift = now.position - key.position;
    double shift2 = Dot(shift, shift);
    if (key.bodies != now.bodies)
    {
        if (key.bodies->size() != now.bodies->size())
        {
            return JUMP;
        }
        for (size_t i = 0; i < now.bodies->size(); ++i)
        {
            const optical::Body& is = (*now.bodies)[i];
            const double moved2 = SquaredDistance((*key.bodies)[i], {is.x, is.y, 0});
            const double factor2 = std::min(
                std::max(SquaredDistance(is, now.position) * (1 / (NEAR_BODY_M * NEAR_BODY_M)),
                         1.0),
                FAR_BODY_FACTOR * FAR_BODY_FACTOR);
            if (moved2 > shift2 * factor2) // seldom, so that it is predicted and spares a division
            {
                shift2 = moved2 / factor2;
            }
        }
    }
    // The chord stands for the angle. A limit of 0 makes a jump of every change.
    const auto share = [](double change, double limit) {
        return change == 0 ? 0 : (change >= JUMP * limit ? JUMP : change / limit);
    };
    return std::max(share(std::sqrt(shift2), limits.distanceM),
                    share(Length(now.direction - key.direction), limits.angleRad));
}

} // namespace

std::vector<optical::Body>
ChooseBodies(std::vector<optical::Body> bodies, const optical::Vec3& a, const optical::Vec3& b)
{
    if (bodies.size() > MOST_BODIES)
    {
        const auto remoteness = [&](const optical::Body& body) {
            return std::min(SquaredDistance(body, a), SquaredDistance(body, b));
        };
        std::nth_element(
            bodies.begin(),
            bodies.begin() + MOST_BODIES,
            bodies.end(),
            [&](auto& one, auto& other) { return remoteness(one) < remoteness(other); });
        bodies.resize(MOST_BODIES);
    }
    for (const optical::Vec3& end : {a, b})
    {
        for (optical::Body& body : bodies)
        {
            const double leastM = body.radiusM + BODY_GAP_M;
            if (SquaredDistance(body, end) < leastM * leastM && end.z < body.heightM)
            {
                const double angle = std::atan2(body.y - end.y, body.x - end.x);
                body.x = end.x + leastM * std::cos(angle);
                body.y = end.y + leastM * std::sin(angle);
            }
        }
    }
    return bodies;
}

const Fade&
KeyPoses::Find(const Situation& now, const RefreshLimits& limits, uint64_t& serials)
{
    if (now.bodies == m_foundFor.bodies && IsSame(now.position, m_foundFor.position) &&
        IsSame(now.direction, m_foundFor.direction))
    {
        return m_found;
    }
    m_foundFor = now;
    const double drift = m_kept.newer ? Drift(m_kept.newer->situation, now, limits) : JUMP;
    if (drift <= 1)
    {
        m_found = {m_kept.older, m_kept.newer, std::max(m_kept.weight, drift)};
    }
    else
    {
        m_found = {m_kept.newer, std::make_shared<KeyPose>(KeyPose{now, ++serials}), drift - 1};
    }
    if (m_found.weight >= 1)
    {
        m_found.older = nullptr;
    }
    return m_found;
}

void
KeyPoses::DropViews()
{
    for (const auto& key : {m_kept.older, m_kept.newer, m_found.newer})
    {
        if (key)
        {
            key->view = nullptr;
        }
    }
}

} // namespace ns3
