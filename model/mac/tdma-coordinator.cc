// SPDX-License-Identifier: GPL-2.0-only

#include "tdma-coordinator.h"

#include "fair-shares.h"

#include "ns3/channel.h"
#include "ns3/optical-indoor-net-device.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

/** A walker moves 0.2 m in this time. */
constexpr uint64_t REGROUPING_INTERVAL_MS = 200;

/**
 * A busy cell's turn holds at least so many exchanges of one packet, even if the cycle has to grow.
 * Else, with many cells or slow links, it would be mostly beacon, slots and unusable remainder.
 */
constexpr int64_t MIN_EXCHANGES_IN_A_TURN = 6;

/** An uncoordinated cell's superframes are up to this share longer, so that its phase drifts. */
constexpr double UNCOORDINATED_JITTER = 0.1;

std::vector<Ptr<OpticalIndoorNetDevice>>
DevicesInRoom(Ptr<OpticalIndoorNetDevice> of)
{
    std::vector<Ptr<OpticalIndoorNetDevice>> devices;
    const Ptr<Channel> channel = of->GetChannel();
    for (size_t i = 0; i < channel->GetNDevices(); ++i)
    {
        if (const auto device = DynamicCast<OpticalIndoorNetDevice>(channel->GetDevice(i)))
        {
            devices.push_back(device);
        }
    }
    return devices;
}

} // namespace

std::shared_ptr<OpticalTdmaCoordinator>
OpticalTdmaCoordinator::Join(OpticalTdmaMac* cell)
{
    for (const auto& device : DevicesInRoom(cell->GetDevice()))
    {
        const auto other = DynamicCast<OpticalTdmaMac>(device->GetMac());
        if (cell->m_coordinated && other && other->m_coordinated && other->m_coordinator)
        {
            other->m_coordinator->m_cells.push_back(cell);
            other->m_coordinator->m_nextRegrouping = Time(0);
            return other->m_coordinator;
        }
    }
    auto coordinator = std::make_shared<OpticalTdmaCoordinator>();
    coordinator->m_cells = {cell};
    const Time phase = Seconds(cell->GetRandom()->GetValue(0, cell->m_superframe.GetSeconds()));
    coordinator->m_event =
        Simulator::Schedule(phase, &OpticalTdmaCoordinator::StartCycle, coordinator.get());
    return coordinator;
}

void
OpticalTdmaCoordinator::Leave(OpticalTdmaMac* cell)
{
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
    const auto devices = DevicesInRoom(m_cells.front()->GetDevice());
    const double thresholdDb = m_cells.front()->m_reuseThresholdDb;
    std::vector<std::vector<bool>> reachedByGroup;
    m_groups.clear();
    for (OpticalTdmaMac* cell : m_cells)
    {
        std::vector<size_t> reached;
        for (size_t i = 0; i < devices.size(); ++i)
        {
            const Mac48Address address = devices[i]->GetPhy()->GetAddress();
            const bool self = address == cell->GetAddress();
            const auto link = self ? std::nullopt : cell->GetPhy()->GetLinkQuality(address);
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
        for (OpticalTdmaMac* cell : m_groups[group])
        {
            Time airtime;
            Time slowest;
            for (const auto& demand : cell->GetDemands())
            {
                airtime += demand.backlog.airtime;
                slowest = Max(slowest, demand.backlog.minimum);
            }
            const Time least =
                groups > 1 ? Min(airtime, MIN_EXCHANGES_IN_A_TURN * slowest) : Time(0);
            need.minimum = Max(need.minimum, cell->GetOverhead() + least);
            need.airtime = Max(need.airtime, cell->GetOverhead() + airtime);
        }
        total += need.airtime;
    }

    const OpticalTdmaMac& first = *m_cells.front();
    Time cycle = first.m_superframe;
    if (!first.m_coordinated)
    {
        cycle += Seconds(cycle.GetSeconds() * first.GetRandom()->GetValue(0, UNCOORDINATED_JITTER));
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
    for (OpticalTdmaMac* cell : m_groups[group])
    {
        length = Max(length, cell->RunSuperframe(m_budgets[group]));
    }
    m_event = Simulator::Schedule(length, &OpticalTdmaCoordinator::StartTurn, this, group + 1);
}

} // namespace ns3
