// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TDMA_SCHEDULER_H
#define OPTICAL_TDMA_SCHEDULER_H

#include "ns3/object.h"
#include "ns3/optical-mac-types.h"

#include <map>

namespace ns3
{

/** One direction of one station's link, with something to send. */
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

    /** How the MAC calls Allocate(), so that log messages can name the access point. */
    std::vector<Time> AllocateFor(const std::string& accessPointName,
                                  const std::vector<OpticalTdmaDemand>& demands,
                                  Time available);

  protected:
    /** \return the name of the access point that it allocates for */
    const std::string& GetAccessPointName() const;

  private:
    std::string m_accessPointName;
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

  private:
    unsigned m_window;
    std::map<std::pair<Mac48Address, bool>, double> m_meanBits; //!< granted in a superframe
};

} // namespace ns3

#endif
