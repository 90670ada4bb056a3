// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TDMA_MAC_H
#define OPTICAL_TDMA_MAC_H

#include "ns3/optical-mac.h"
#include "ns3/optical-tdma-scheduler.h"
#include "ns3/traced-callback.h"

#include <map>
#include <memory>

namespace ns3
{

class OpticalTdmaCoordinator;

/**
 * Dynamic TDMA after IEEE 802.15.13. A cell's superframe is
 *
 *     beacon | downlink grants | uplink grants | random-access slots
 *
 * The beacon lists the uplink grants. A station reports its backlog in every frame and ACK, and
 * uses a random-access slot to join, or if it has had no other chance to report.
 *
 * The coordinated cells of a room share each "SuperframeDuration" by their demand. Cells that can
 * disturb each other take turns; the others send at the same time.
 */
class OpticalTdmaMac : public OpticalMac
{
  public:
    static TypeId GetTypeId();

    using GrantTracedCallback = void (*)(Mac48Address station, bool uplink, Time duration);

  private:
    struct Grant
    {
        Mac48Address peer;
        Time start;
        Time end;
    };

    /** What an access point knows of a station's uplink. */
    struct Report
    {
        OpticalBacklog backlog;
        unsigned silentGrants = 0;
    };

    void Start() override;
    void DoDispose() override;
    void NotifyExchangeEnd(Mac48Address receiver, bool acknowledged) override;
    void ReceiveControl(Mac48Address sender, const OpticalControl& control) override;
    void ReceiveReport(Mac48Address station, const OpticalBacklog& backlog) override;

    /** Join the coordinator of the room's other cells, or start one. */
    void JoinCoordinator();

    /** \return what an uplink grant adds to the beacon */
    Time GetGrantEntryTime() const;

    /** \return the least length of a superframe */
    Time GetOverhead() const;

    std::vector<OpticalTdmaDemand> GetDemands();

    /** Begin a superframe. \return its length, which is the budget unless that is too short */
    Time RunSuperframe(Time budget);

    void AwaitGrant();
    void UseGrant(bool first);
    bool NeedsRequest();
    void Contend(Time firstSlot, uint32_t slots);
    void Request(Mac48Address accessPoint);

    Time m_superframe;
    unsigned m_randomAccessSlots;
    bool m_coordinated;
    double m_reuseThresholdDb;

    std::deque<Grant> m_grants; //!< in which this device may send
    bool m_inGrant = false;     //!< whether the open exchange is in the first of them
    EventId m_grantEvent;

    Ptr<OpticalTdmaScheduler> m_scheduler;
    std::shared_ptr<OpticalTdmaCoordinator> m_coordinator;
    size_t m_cellId = 0; //!< by which the coordinator knows this cell
    std::map<Mac48Address, Report> m_reports;
    TracedCallback<Mac48Address, bool, Time> m_grantTrace;

    std::optional<uint32_t> m_slotsToSkip; //!< a station's back-off, in random-access slots
    EventId m_requestEvent;
};

} // namespace ns3

#endif
