// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TDMA_COORDINATOR_H
#define OPTICAL_TDMA_COORDINATOR_H

#include "ns3/event-id.h"
#include "ns3/optical-indoor-net-device.h"
#include "ns3/optical-tdma-scheduler.h"
#include "ns3/random-variable-stream.h"

#include <deque>
#include <functional>

namespace ns3
{

/** All that a coordinator sees of a TDMA access point. */
struct OpticalTdmaCell
{
    const OpticalIndoorNetDevice* device;
    Ptr<UniformRandomVariable> random;

    // The MAC's attributes.
    const Time& superframe;
    const bool& coordinated;
    const double& reuseThresholdDb;

    std::function<std::vector<OpticalTdmaDemand>()> getDemands;
    std::function<Time()> getOverhead;              //!< the least length of a superframe
    std::function<Time(Time budget)> runSuperframe; //!< begins one, and returns its length
};

/**
 * Starts the superframes of one or more access points. It sorts them into groups whose cells do not
 * disturb each other, and gives each group one turn in a cycle.
 */
class OpticalTdmaCoordinator
{
  public:
    /** The first cell starts the cycles, at a random phase. \return a number for Remove() */
    size_t Add(const OpticalTdmaCell& cell);

    void Remove(size_t cellId);

  private:
    using Cells = std::vector<const OpticalTdmaCell*>;

    void Regroup();
    void StartCycle();
    void StartTurn(size_t group);

    std::deque<OpticalTdmaCell> m_added; //!< by their numbers; a deque keeps them in place
    Cells m_cells; //!< those not removed; the first one's attributes hold for all
    std::vector<Cells> m_groups;
    std::vector<Time> m_budgets; //!< of the groups, in this cycle
    Time m_nextRegrouping;
    EventId m_event;
};

} // namespace ns3

#endif
