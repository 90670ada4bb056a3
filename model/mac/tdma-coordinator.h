// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TDMA_COORDINATOR_H
#define OPTICAL_TDMA_COORDINATOR_H

#include "ns3/optical-tdma-mac.h"

namespace ns3
{

/**
 * Starts the superframes of one or more access points. It sorts them into groups whose cells do not
 * disturb each other, and gives each group one turn in a cycle.
 */
class OpticalTdmaCoordinator
{
  public:
    /** \return the room's coordinator, or one for this cell alone if it is not coordinated */
    static std::shared_ptr<OpticalTdmaCoordinator> Join(OpticalTdmaMac* cell);

    void Leave(OpticalTdmaMac* cell);

  private:
    void Regroup();
    void StartCycle();
    void StartTurn(size_t group);

    std::vector<OpticalTdmaMac*> m_cells; //!< the first one's attributes hold for all
    std::vector<std::vector<OpticalTdmaMac*>> m_groups;
    std::vector<Time> m_budgets; //!< of the groups, in this cycle
    Time m_nextRegrouping;
    EventId m_event;
};

} // namespace ns3

#endif
