// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ASSOCIATION_H
#define OPTICAL_ASSOCIATION_H

#include "ns3/event-id.h"
#include "ns3/imdd-frame.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/optical-association-policy.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace ns3
{

class OpticalAssociationController;
class OpticalBandScanner;
class OpticalIndoorNetDevice;
struct OpticalAssociationPort;

/**
 * \ingroup optical-indoor-mac
 * Joins a station to an access point, and hands it over. The station's "Policy" says which one it
 * wants, and the room's "Controller" has the last word.
 *
 * A station listens for "ScanTime" from the first beacon, and then asks to join. After
 * "LinkTimeout" without a frame from its access point it asks another, or scans again.
 *
 * If its PHY has several bands, it hears only one at a time. It then listens on each in turn before
 * it joins, and later leaves its cell's band for short scans of the others.
 */
class OpticalAssociation : public Object
{
  public:
    /** \return the TypeId, which lists the attributes and trace sources */
    static TypeId GetTypeId();

    OpticalAssociation();
    ~OpticalAssociation() override;

    /** \return the access point that serves the station */
    std::optional<Mac48Address> GetAccessPoint() const;

    /** \return the access point that the station is asking to join */
    std::optional<Mac48Address> GetTarget() const;

    /** \return how often it has joined another access point than the one before */
    uint32_t GetHandovers() const;

    /** \return the access points heard within "LinkTimeout", less those that have refused it */
    std::vector<OpticalCandidate> GetCandidates() const;

    /** \return what it knows of the access point that serves it */
    std::optional<OpticalCandidate> GetServing() const;

    /** \return the access point that the controller has promised, or else the serving one */
    std::optional<Mac48Address> GetCell() const;

    /** Begin a handover without asking the controller. \return false if that cannot be */
    bool HandOver(Mac48Address accessPoint);

    /** \return whether it has left its cell's band for a scan, and so neither sends nor receives */
    bool IsAway() const;

    /** \return the station's device */
    Ptr<OpticalIndoorNetDevice> GetDevice() const;

    /** \return the device's name */
    const std::string& GetName() const;

    /** \return the attribute "Hysteresis", in electrical dB */
    double GetHysteresisDb() const;
    /** \return for how long another access point must be better before a handover */
    Time GetTimeToTrigger() const;
    /** \return after how long a silence an access point counts as lost */
    Time GetLinkTimeout() const;

    /**
     * For the device's MAC alone; the port's type is not installed.
     * \param deviceName for the logs
     * \param changed is called when there is a new target or access point
     */
    OpticalAssociationPort Attach(const std::string& deviceName, Callback<void> changed);

    /** The signature of the traces that name one access point. */
    using AccessPointTracedCallback = void (*)(Mac48Address accessPoint);
    /** The signature of the traces that name the old access point and the new one. */
    using HandoverTracedCallback = void (*)(Mac48Address from, Mac48Address to);

  private:
    friend class OpticalIndoorNetDevice; // for m_device, and the next three methods

    struct Known
    {
        OpticalCandidate last;
        Time unansweredUntil;
        Time refusedUntil;
    };

    /** Let all devices of a room have one controller. */
    static void ShareController(const std::vector<Ptr<OpticalAssociation>>& room);

    /** An access point has got this station's request. \return where the controller lets it join */
    std::optional<Mac48Address> Admit(Mac48Address accessPoint);

    /**
     * Begin to search the bands of a station's PHY, which has several.
     * \param dwell on each band in a scan
     * \param hold tells the access point whether to hold back the station's packets
     */
    void StartScanner(Time dwell, const std::function<void(bool)>& hold);

    void DoDispose() override;

    void NotifyBeacon(Mac48Address sender, const ImddRxInfo& info);
    void NotifyFrame(Mac48Address sender);
    void NotifyJoined();
    void NotifyRefused(Mac48Address sender, std::optional<Mac48Address> instead);

    /** Ask the policy what it makes of a candidate, and hand over if it and the controller agree.
     */
    void Review(const Known& known);

    OpticalCandidate Describe(const Known& known) const;
    bool IsCandidate(Mac48Address accessPoint) const;
    std::optional<Mac48Address> AskController(Mac48Address wanted);
    OpticalAssociationPolicy& GetPolicy() const;
    void JoinChosen();
    void Join(Mac48Address accessPoint);
    void FailJoin();
    void CheckLink();
    void LoseLink();

    double m_hysteresisDb;
    Time m_timeToTrigger;
    Time m_scanTime;
    Time m_linkTimeout;
    Time m_joinTimeout;
    Time m_refusalTime;
    Time m_bandDwellTime;
    double m_scanTriggerDb;
    Time m_minScanInterval;
    Time m_maxScanInterval;
    Ptr<OpticalAssociationPolicy> m_policy;
    Ptr<OpticalAssociationController> m_controller;

    OpticalIndoorNetDevice* m_device = nullptr;
    Ptr<OpticalAssociationController> m_shared; //!< the room's, which knows of this device
    std::string m_deviceName;
    Callback<void> m_changed; //!< tells the MAC of a new target or access point
    std::unique_ptr<OpticalBandScanner> m_scanner; //!< null with one band
    std::map<Mac48Address, Known> m_known;
    std::optional<Mac48Address> m_serving;
    std::optional<Mac48Address> m_target;
    std::optional<Mac48Address> m_promised; //!< by the controller, and not yet joined
    std::optional<Mac48Address> m_last;     //!< the latest that served
    uint32_t m_handovers = 0;
    EventId m_timer; //!< ends the scan or the join, or checks the link

    TracedCallback<Mac48Address> m_joinedTrace;
    TracedCallback<Mac48Address> m_linkLostTrace;
    TracedCallback<Mac48Address> m_joinFailedTrace;
    TracedCallback<Mac48Address> m_refusedTrace;
    TracedCallback<Mac48Address, Mac48Address> m_handoverTrace;
    TracedCallback<Mac48Address, Mac48Address> m_handoverFailedTrace;
};

} // namespace ns3

#endif
