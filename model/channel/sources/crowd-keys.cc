// SPDX-License-Identifier: GPL-2.0-only

#include "crowd-keys.h"

#include <algorithm>

namespace ns3
{

namespace
{

/** When a crowd is taken into use, its fastest person is this share of the limit ahead. */
constexpr double CROWD_LEAD = 0.9;
/** The next crowd is chosen when someone who leaves the last has this share of the limit to go. */
constexpr double CROWD_NOTICE = 0.6;

/** \return the people as they will be, if they go straight on until the fastest is so much further
 */
std::shared_ptr<People>
Extrapolate(const People& before, const People& now, double furtherM)
{
    std::vector<optical::Body> bodies = now.bodies;
    const double stepM = MeasureLargestMoveM(before, bodies);
    const double steps = stepM > 0 && stepM < furtherM ? furtherM / stepM : 0;
    for (size_t i = 0; i < std::min(before.bodies.size(), bodies.size()); ++i)
    {
        bodies[i].x += steps * (bodies[i].x - before.bodies[i].x);
        bodies[i].y += steps * (bodies[i].y - before.bodies[i].y);
    }
    return MakePeople(std::move(bodies));
}

} // namespace

double
MeasureLargestMoveM(const People& before, const std::vector<optical::Body>& now)
{
    double largest2 = 0;
    for (size_t i = 0; i < std::min(before.bodies.size(), now.size()); ++i)
    {
        largest2 = std::max(largest2, SquaredDistance(before.bodies[i], {now[i].x, now[i].y, 0}));
    }
    return std::sqrt(largest2);
}

std::shared_ptr<People>
CrowdKeys::Find(const People& before, const People& now, double limitM) const
{
    for (const auto* crowd : {&m_kept, &m_next})
    {
        if (*crowd && (*crowd)->bodies.size() == now.bodies.size() &&
            MeasureLargestMoveM(**crowd, now.bodies) <= limitM)
        {
            return *crowd;
        }
    }
    return Extrapolate(before, now, CROWD_LEAD * limitM);
}

std::shared_ptr<People>
CrowdKeys::Keep(const std::shared_ptr<People>& found,
                const People& before,
                const People& now,
                double limitM)
{
    if (found != m_kept)
    {
        m_kept = found;
        m_next = nullptr;
    }
    if (m_next || before.bodies.size() != now.bodies.size())
    {
        return nullptr;
    }
    // The first to leave decides. So many of the last steps does each take to reach the limit.
    const double stepM = MeasureLargestMoveM(before, now.bodies);
    double leastSteps = INFINITY;
    for (size_t i = 0; i < now.bodies.size(); ++i)
    {
        const auto measureM = [&](const People& people) {
            return std::sqrt(
                SquaredDistance(m_kept->bodies[i], {people.bodies[i].x, people.bodies[i].y, 0}));
        };
        const double outwardM = measureM(now) - measureM(before);
        leastSteps =
            outwardM > 0 ? std::min(leastSteps, (limitM - measureM(now)) / outwardM) : leastSteps;
    }
    if (stepM > 0 && leastSteps * stepM <= CROWD_NOTICE * limitM)
    {
        m_next = Extrapolate(before, now, leastSteps * stepM + CROWD_LEAD * limitM);
    }
    return m_next;
}

} // namespace ns3
