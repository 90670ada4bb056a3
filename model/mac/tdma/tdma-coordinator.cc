// SPDX-License-Identifier: GPL-2.0-only

#include "tdma-coordinator.h"

#include "../device/room-devices.h"
#include "fair-shares.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalTdmaCoordinator");

namespace
{

/**
 * A walker at 1 m/s moves 0.2 m in this time, little against the size of a cell. Regrouping more
 * often would ask for the link from each access point to each device more often.
 */
constexpr uint64_t REGROUPING_INTERVAL_MS = 200;

/**
 * A busy cell's turn holds at least so many exchanges of one packet, even if the cycle has to grow.
 * Else, with many cells or slow links, it would be mostly beacon, slots and unusable remainder.
 * More would raise the throughput further, but lengthen the cycle, and with it the delay.
 */
constexpr int64_t MIN_EXCHANGES_IN_A_TURN = 6;

/**
 * An uncoordinated cell's superframes are up to this share longer, so that its phase drifts. More
 * would part colliding beacons sooner, but stray further from "SuperframeDuration".
 */
constexpr double UNCOORDINATED_JITTER = 0.1;

} // namespace

size_t
OpticalTdmaCoordinator::Add(const OpticalTdmaCell& cell)
{
    m_added.push_back(cell);
    m_cells.push_back(&m_added.back());
    m_nextRegrouping = Time(0);
    if (m_cells.size() == 1)
    {
        const Time phase = Seconds(cell.random->GetValue(0, cell.superframe.GetSeconds()));
        m_event = Simulator::Schedule(phase, &OpticalTdmaCoordinator::StartCycle, this);
    }
    return m_added.size() - 1;
}

void
OpticalTdmaCoordinator::Remove(size_t cellId)
{
    const OpticalTdmaCell* cell = &m_added.at(cellId);
    const auto erase = [cell](auto& cells) {
        cells.erase(std::remove(cells.begin(), cells.end(), cell), cells.end());
    };
    erase(m_cells);
    std::for_each(m_groups.begin(), m_groups.end(), erase);
    if (m_cells.empty())
    {
        m_event.Cancel();
    }
}

void
OpticalTdmaCoordinator::Regroup()
{
    m_nextRegrouping = Simulator::Now() + MilliSeconds(REGROUPING_INTERVAL_MS);
    if (m_cells.size() == 1)
    {
        m_groups = {m_cells};
        return;
    }

    // Greedy colouring: a cell joins the first group that reaches none of the devices that it does.
    const auto devices = GetDevicesInRoom(*m_cells.front()->device);
    const double thresholdDb = m_cells.front()->reuseThresholdDb;
    std::vector<std::vector<bool>> reachedByGroup;
    m_groups.clear();
    for (const OpticalTdmaCell* cell : m_cells)
    {
        std::vector<size_t> reached;
        for (size_t i = 0; i < devices.size(); ++i)
        {
            const Mac48Address address = devices[i]->GetPhy()->GetAddress();
            const bool self = PeekPointer(devices[i]) == cell->device;
            const auto link = self ? std::nullopt : cell->device->GetPhy()->GetLinkQuality(address);
            if (self || (link && link->sinrDb > thresholdDb))
            {
                reached.push_back(i);
            }
        }

        size_t group = 0;
        const auto isTaken = [&](size_t device) -> bool { return reachedByGroup[group][device]; };
        while (group < m_groups.size() && std::any_of(reached.begin(), reached.end(), isTaken))
        {
            ++group;
        }
        if (group == m_groups.size())
        {
            m_groups.emplace_back();
            reachedByGroup.emplace_back(devices.size());
        }
        NS_LOG_INFO(cell->device->GetName()
                    << ": is in group " << group << ", the first that reaches none of the "
                    << reached.size() << " devices that it does");
        m_groups[group].push_back(cell);
        for (const size_t device : reached)
        {
            reachedByGroup[group][device] = true;
        }
    }
}

void
OpticalTdmaCoordinator::StartCycle()
{
    if (Simulator::Now() >= m_nextRegrouping)
    {
        Regroup();
    }

    const auto groups = static_cast<int64_t>(m_groups.size());
    std::vector<OpticalBacklog> needs(m_groups.size());
    Time total;
    for (size_t group = 0; group < m_groups.size(); ++group)
    {
        OpticalBacklog& need = needs[group];
        for (const OpticalTdmaCell* cell : m_groups[group])
        {
            Time airtime;
            Time slowest;
            for (const auto& demand : cell->getDemands())
            {
                airtime += demand.backlog.airtime;
                slowest = Max(slowest, demand.backlog.minimum);
            }
            const Time least =
                groups > 1 ? Min(airtime, MIN_EXCHANGES_IN_A_TURN * slowest) : Time(0);
            need.minimum = Max(need.minimum, cell->getOverhead() + least);
            need.airtime = Max(need.airtime, cell->getOverhead() + airtime);
        }
        total += need.airtime;
    }

    const OpticalTdmaCell& first = *m_cells.front();
    Time cycle = first.superframe;
    if (!first.coordinated)
    {
        cycle += Seconds(cycle.GetSeconds() * first.random->GetValue(0, UNCOORDINATED_JITTER));
    }
    m_budgets = ShareFairly(needs, cycle);
    const Time spare = Max(cycle - total, Time(0)) / groups;
    for (Time& budget : m_budgets)
    {
        budget += spare;
    }
    StartTurn(0);
}

void
OpticalTdmaCoordinator::StartTurn(size_t group)
{
    if (group == m_groups.size())
    {
        StartCycle();
        return;
    }
    Time length = m_budgets[group];
    for (const OpticalTdmaCell* cell : m_groups[group])
    {
        NS_LOG_DEBUG(cell->device->GetName()
                     << ": has turn " << group + 1 << " of " << m_groups.size() << ", for "
                     << m_budgets[group].As(Time::US));
        length = Max(length, cell->runSuperframe(m_budgets[group]));
    }
    m_event = Simulator::Schedule(length, &OpticalTdmaCoordinator::StartTurn, this, group + 1);
}

} // namespace ns3
