// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ASSOCIATION_H
#define OPTICAL_ASSOCIATION_H

#include "ns3/event-id.h"
#include "ns3/imdd-frame.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"

#include <map>
#include <optional>

namespace ns3
{

struct OpticalAssociationPort;

/**
 * Chooses a station's access point by the effective SNR of beacons.
 *
 * A station listens for "ScanTime" from the first beacon, and asks the best access point to join.
 * It hands over once another has been better by "Hysteresis" for "TimeToTrigger". After
 * "LinkTimeout" without a frame from its access point it takes the best other one, or scans again.
 */
class OpticalAssociation : public Object
{
  public:
    static TypeId GetTypeId();

    /** \return the access point that serves the station */
    std::optional<Mac48Address> GetAccessPoint() const;

    /** \return the access point that the station is asking to join */
    std::optional<Mac48Address> GetTarget() const;

    /** \return how often it has joined another access point than the one before */
    uint32_t GetHandovers() const;

    /**
     * For the device's MAC alone; the port's type is not installed.
     * \param changed is called when there is a new target or access point
     */
    OpticalAssociationPort Attach(const std::string& deviceName, Callback<void> changed);

    using AccessPointTracedCallback = void (*)(Mac48Address accessPoint);
    using HandoverTracedCallback = void (*)(Mac48Address from, Mac48Address to);

  private:
    struct Candidate
    {
        double snrDb = 0;
        double opticalPowerW = 0;
        Time heard;
        Time barredUntil;                //!< after it did not answer
        std::optional<Time> betterSince; //!< than the serving one, by the hysteresis
    };

    void DoDispose() override;

    void NotifyBeacon(Mac48Address sender, const ImddRxInfo& info);
    void NotifyFrame(Mac48Address sender);
    void NotifyJoined();

    std::optional<Mac48Address> FindBest() const;
    void JoinBest();
    void FailJoin();
    void CheckLink();
    void LoseLink();

    double m_hysteresisDb;
    Time m_timeToTrigger;
    Time m_scanTime;
    Time m_linkTimeout;
    Time m_joinTimeout;

    std::string m_deviceName;
    Callback<void> m_changed; //!< tells the MAC of a new target or access point
    std::map<Mac48Address, Candidate> m_candidates;
    std::optional<Mac48Address> m_serving;
    std::optional<Mac48Address> m_target;
    std::optional<Mac48Address> m_last; //!< the latest that served
    uint32_t m_handovers = 0;
    EventId m_timer; //!< ends the scan or the join, or checks the link

    TracedCallback<Mac48Address> m_joinedTrace;
    TracedCallback<Mac48Address> m_linkLostTrace;
    TracedCallback<Mac48Address> m_joinFailedTrace;
    TracedCallback<Mac48Address, Mac48Address> m_handoverTrace;
    TracedCallback<Mac48Address, Mac48Address> m_handoverFailedTrace;
};

} // namespace ns3

#endif
