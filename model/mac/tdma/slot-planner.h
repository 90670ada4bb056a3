// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_SLOT_PLANNER_H
#define OPTICAL_SLOT_PLANNER_H

#include "slot-filler.h"

#include "ns3/optical-tdma-mac.h"

#include <deque>

namespace ns3
{

/**
 * Shares the time for grants among the flows of several busy cells, slot by slot.
 *
 * Each cell's scheduler is asked what it would do with all of the time. Its shares become the
 * weights w of the flows, and a bit is worth w over the flow's mean throughput. That maximises the
 * sum of w log(throughput): flows that cannot share a slot get airtime in the ratio of their
 * weights, whichever cells they are in.
 */
class OpticalSlotPlanner
{
  public:
    using Demands = std::vector<OpticalTdmaDemand>;
    using Grants = std::vector<OpticalTdmaGrant>;

    struct Settings
    {
        Time available;
        Time slotDuration;
        unsigned window;     //!< of the means, in superframes
        size_t beaconGroups; //!< of which each may grow by a slot's uplink grants
    };

    explicit OpticalSlotPlanner(OpticalLinkSurvey& survey)
        : m_survey(survey)
    {
    }

    /** \return each cell's grants, from the time 0 */
    std::vector<Grants> Plan(const OpticalTdmaCoordinator::Cells& cells,
                             const std::vector<Demands>& demands,
                             const Settings& settings);

  private:
    /** What is kept of a flow from one superframe to the next, also through a handover. */
    struct Account
    {
        double meanBits = 0; //!< granted in a superframe
        double weight = 1;
    };

    struct Flow : OpticalSlotFlow
    {
        Account* account = nullptr;
        double urgentBits = 0;
        double otherBits = 0;
    };

    void AddFlows(size_t index, OpticalTdmaMac& cell, const Demands& demands);

    /** Add slots until the flows' `bits` are placed, or the time is used up. */
    void AddSlots(std::vector<OpticalSlot>& slots, double entryS);

    /** \return the other flows of a flow's cell and direction that its MAC may add to its grant */
    std::vector<OpticalSlotFlow*> FindGuests(const std::vector<OpticalSlot>& slots,
                                             const OpticalSlotFlow& host);

    OpticalLinkSurvey& m_survey;
    std::map<std::pair<Mac48Address, bool>, Account> m_accounts;

    // Of this superframe.
    Settings m_settings{};
    std::deque<Flow> m_flows;
    double m_leftS = 0;
};

} // namespace ns3

#endif
