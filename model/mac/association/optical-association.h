// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ASSOCIATION_H
#define OPTICAL_ASSOCIATION_H

#include "ns3/event-id.h"
#include "ns3/imdd-frame.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/optical-association-policy.h"
#include "ns3/traced-callback.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3
{

class OpticalAssociationController;
class OpticalIndoorNetDevice;
struct OpticalAssociationPort;

/**
 * Joins a station to an access point, and hands it over. The station's "Policy" says which one it
 * wants, and the room's "Controller" has the last word.
 *
 * A station listens for "ScanTime" from the first beacon, and then asks to join. After
 * "LinkTimeout" without a frame from its access point it asks another, or scans again.
 */
class OpticalAssociation : public Object
{
  public:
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

    Ptr<OpticalIndoorNetDevice> GetDevice() const;

    /** \return the device's name */
    const std::string& GetName() const;

    double GetHysteresisDb() const;
    Time GetTimeToTrigger() const;
    Time GetLinkTimeout() const;

    /**
     * For the device's MAC alone; the port's type is not installed.
     * \param changed is called when there is a new target or access point
     */
    OpticalAssociationPort Attach(const std::string& deviceName, Callback<void> changed);

    using AccessPointTracedCallback = void (*)(Mac48Address accessPoint);
    using HandoverTracedCallback = void (*)(Mac48Address from, Mac48Address to);

  private:
    friend class OpticalIndoorNetDevice; // for m_device, ShareController() and Admit()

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

    void DoDispose() override;

    void NotifyBeacon(Mac48Address sender, const ImddRxInfo& info);
    void NotifyFrame(Mac48Address sender);
    void NotifyJoined();
    void NotifyRefused(Mac48Address sender, std::optional<Mac48Address> instead);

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
    Ptr<OpticalAssociationPolicy> m_policy;
    Ptr<OpticalAssociationController> m_controller;

    OpticalIndoorNetDevice* m_device = nullptr;
    Ptr<OpticalAssociationController> m_shared; //!< the room's, which knows of this device
    std::string m_deviceName;
    Callback<void> m_changed; //!< tells the MAC of a new target or access point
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
