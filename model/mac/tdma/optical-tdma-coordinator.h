// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TDMA_COORDINATOR_H
#define OPTICAL_TDMA_COORDINATOR_H

#include "ns3/nstime.h"
#include "ns3/object.h"

#include <memory>
#include <vector>

namespace ns3
{

class OpticalTdmaMac;

/**
 * Decides when the coordinated TDMA cells of a room send. It works through the public methods of
 * OpticalTdmaMac, and can ask each ImddPhy for its links.
 */
class OpticalTdmaCoordinator : public Object
{
  public:
    using Cells = std::vector<Ptr<OpticalTdmaMac>>;

    static TypeId GetTypeId();

    /**
     * Start superframes in some or all cells. A cell needs one well within each "LinkTimeout".
     * \param cells at least one; the attributes of the first hold for all
     * \return when to be called again, counted from now
     */
    virtual Time Coordinate(const Cells& cells) = 0;

    /**
     * Called by the room that it is to serve. It stops the run if it already serves another.
     * \return whether this is the first call
     */
    bool Attach(const void* room);

  private:
    const void* m_room = nullptr;
};

/**
 * Cells take turns if one device gets both access points, or one of these the other, above the
 * MAC's "ReuseThreshold". The groups of cells share each cycle max-min fairly by their demand.
 */
class OpticalThresholdCoordinator : public OpticalTdmaCoordinator
{
  public:
    static TypeId GetTypeId();

    Time Coordinate(const Cells& cells) override;

  protected:
    /** \return the indices of the cells that send together, for each turn of a cycle */
    virtual std::vector<std::vector<size_t>> FormGroups(const Cells& cells);

  private:
    void ShareCycle(const Cells& cells);

    size_t m_cells = 0; //!< how many were grouped
    std::vector<std::vector<size_t>> m_groups;
    std::vector<Time> m_budgets; //!< of the groups, in this cycle
    size_t m_turn = 0;
    Time m_nextRegrouping;
};

/**
 * Gives all cells one superframe, and fills its slots with links whose SINRs let them send
 * together. It is proportionally fair to the flows of the whole room, each weighted by the share
 * that its cell's scheduler gives it.
 */
class OpticalSinrCoordinator : public OpticalTdmaCoordinator
{
  public:
    static TypeId GetTypeId();

    OpticalSinrCoordinator();
    ~OpticalSinrCoordinator() override;

    Time Coordinate(const Cells& cells) override;

  private:
    class Planner;

    Time m_slotDuration;
    double m_minSinrDb;
    unsigned m_window;
    Time m_measurementInterval;
    std::unique_ptr<Planner> m_planner;
};

} // namespace ns3

#endif
