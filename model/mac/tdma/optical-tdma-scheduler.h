// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TDMA_SCHEDULER_H
#define OPTICAL_TDMA_SCHEDULER_H

#include "ns3/object.h"
#include "ns3/optical-mac-types.h"

#include <map>

namespace ns3
{

class OpticalIndoorNetDevice;

/**
 * One direction of one station's link, with something to send. An uplink's backlog is the station's
 * last report; its airtime, but not its bytes, may include answers that are still to come.
 */
struct OpticalTdmaDemand
{
    Mac48Address station; //!< the broadcast address for an access point's broadcast frames
    bool uplink = false;
    OpticalBacklog backlog;
};

/** Shares out the guaranteed slots of a superframe. Each access point has its own. */
class OpticalTdmaScheduler : public Object
{
  public:
    static TypeId GetTypeId();

    /**
     * Called for each superframe in which something waits.
     * \param demands ordered by station, the downlink first
     * \param available grants beyond it stretch the superframe, as a very slow link may need
     * \return the airtime for each demand; less than its backlog's minimum counts as none
     */
    virtual std::vector<Time> Allocate(const std::vector<OpticalTdmaDemand>& demands,
                                       Time available) = 0;

    /**
     * Where cells share the medium, not every share can be granted in every superframe.
     * \return how much of a demand's share goes before all others of the room; by default none
     */
    virtual Time GetUrgentAirtime(const OpticalTdmaDemand& demand) const;

    /** How the MAC calls Allocate(). */
    std::vector<Time> AllocateFor(Ptr<OpticalIndoorNetDevice> accessPoint,
                                  const std::vector<OpticalTdmaDemand>& demands,
                                  Time available);

  protected:
    /** \return the access point that it allocates for, from the first Allocate() on */
    Ptr<OpticalIndoorNetDevice> GetAccessPoint() const;

    /** \return its name, for log messages; empty without one */
    std::string GetAccessPointName() const;

  private:
    OpticalIndoorNetDevice* m_accessPoint = nullptr;
};

/** Equal airtime: takes as many demands in turn as get "MinGrant", and shares the time evenly. */
class OpticalRoundRobinScheduler : public OpticalTdmaScheduler
{
  public:
    static TypeId GetTypeId();

    std::vector<Time> Allocate(const std::vector<OpticalTdmaDemand>& demands,
                               Time available) override;

  private:
    Time m_minGrant;
    std::pair<Mac48Address, bool> m_last; //!< the station and direction that were served last
};

/** Serves demands whole, in the order of their rate now over their mean throughput so far. */
class OpticalProportionalFairScheduler : public OpticalTdmaScheduler
{
  public:
    static TypeId GetTypeId();

    std::vector<Time> Allocate(const std::vector<OpticalTdmaDemand>& demands,
                               Time available) override;

  protected:
    /** \return a number that is higher for a demand that is to be served earlier */
    virtual double GetMetric(const OpticalTdmaDemand& demand, double meanBits) const;

  private:
    unsigned m_window;
    std::map<std::pair<Mac48Address, bool>, double> m_meanBits; //!< granted in a superframe
};

/**
 * Earliest deadline first. A packet's deadline is a fixed time for its class after it was queued.
 * The time that is left goes round robin to the classes without a deadline.
 */
class OpticalDeadlineScheduler : public OpticalRoundRobinScheduler
{
  public:
    static TypeId GetTypeId();

    std::vector<Time> Allocate(const std::vector<OpticalTdmaDemand>& demands,
                               Time available) override;
    Time GetUrgentAirtime(const OpticalTdmaDemand& demand) const override;

  protected:
    /** \return how long a flow's packets of this class may wait; 0 if they have no deadline */
    virtual Time GetDelayBound(const OpticalTdmaDemand& demand, OpticalPriority priority) const;

  private:
    Time m_voiceBound;
    Time m_videoBound;
    Time m_bestEffortBound;
};

} // namespace ns3

#endif
