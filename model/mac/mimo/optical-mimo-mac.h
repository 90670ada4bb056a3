// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MIMO_MAC_H
#define OPTICAL_MIMO_MAC_H

#include "ns3/optical-mimo-scheduler.h"
#include "ns3/optical-tdma-mac.h"

namespace ns3
{

namespace mimo
{
struct Estimate;
class FramePlanner;
struct Peer;
} // namespace mimo

/**
 * \ingroup optical-indoor-mac
 * Distributed MIMO based on IEEE 802.15.13, for a coordinator from
 * OpticalIndoorHelper::InstallCoordinator() and its stations. It needs an OFDM waveform.
 *
 * The superframe is that of TDMA, but the stations share their grants. The coordinator sounds the
 * channel, and the stations feed back what they have measured. For each frame the "MimoScheduler"
 * then chooses users and lamps, and the "Precoder" their weights. In a congested uplink several
 * stations send at once, and the coordinator tells them apart with the detectors of all its lamps.
 */
class OpticalMimoMac : public OpticalTdmaMac
{
  public:
    /** \return the TypeId, which lists the attributes and trace sources */
    static TypeId GetTypeId();

    /** The helper creates a MAC, and attaches it to its device. */
    OpticalMimoMac();
    ~OpticalMimoMac() override;

    std::vector<OpticalTdmaDemand> GetDemands() override;
    bool SharesGrants() const override;
    void StartSuperframe(const OpticalSuperframe& superframe) override;

    /** The signature of "Sounding": who is asked, and the airtime with all their feedback. */
    using SoundingTracedCallback = void (*)(const std::vector<Mac48Address>& stations,
                                            Time duration);

    /** The signature of "Streams": the direction, and the streams without their packets. */
    using StreamsTracedCallback = void (*)(bool uplink, const std::vector<ImddStream>& streams);

  protected:
    // A subclass that overrides one of these calls it too.
    void Start() override;

    /** Stop all events, and let go of the policies. */
    void DoDispose() override;

    bool ServeGrant(const OpticalTdmaGrant& grant, Time left) override;
    void NotifyStreamsEnd(bool uplink, const std::vector<OpticalStreamOutcome>& outcomes) override;
    void ReceiveControl(Mac48Address sender, const OpticalControl& control) override;
    void ReceiveReport(Mac48Address station, const OpticalBacklog& backlog) override;

  private:
    struct Sounding;

    /** \return what the coordinator keeps on a station; null if that has another MAC */
    mimo::Peer* FindPeer(Mac48Address station);

    /** \return whether the uplink has more to send than the superframe gives it */
    bool IsUplinkCongested(const OpticalSuperframe& superframe);

    /** \return whether the station's time is better spent in a grant that it shares */
    bool MayShare(const OpticalTdmaGrant& grant);

    /** \return whether an exchange of streams has begun */
    bool ServeStreams(const OpticalTdmaGrant& grant, bool uplink, Time left);

    /** \return the stations of a grant whose channel is to be measured now, the oldest first */
    std::vector<mimo::Peer*> ListDue(const std::vector<Mac48Address>& barred);

    /** \return a sounding of the first of these stations, as many as fit into the limit */
    std::shared_ptr<Sounding> PlanSounding(const std::vector<mimo::Peer*>& due,
                                           Time limit,
                                           const std::vector<Mac48Address>& interferers);

    /** \return whether a sounding has begun */
    bool Sound(const OpticalTdmaGrant& grant, Time left);

    /** At a station, measure the sounding frame that has just ended. */
    void AnswerSounding(Mac48Address coordinator);

    /** At a station, send the feedback whose turn in the sounding has come. */
    void SendFeedback(Mac48Address coordinator, uint32_t bytes, ImddMode mode);

    /** At the coordinator, take the feedback that a station has just sent. */
    void ReceiveFeedback(Mac48Address station);

    Time m_soundingInterval;
    unsigned m_trainingSymbols;
    unsigned m_feedbackBits;
    unsigned m_maxStreams;
    unsigned m_maxStationStreams;
    double m_rateMarginDb;
    bool m_jointAcks;
    Ptr<OpticalPrecoder> m_precoder;
    Ptr<OpticalMimoScheduler> m_mimoScheduler;

    std::map<Mac48Address, std::shared_ptr<mimo::Peer>> m_peers;
    std::unique_ptr<mimo::FramePlanner> m_planner;
    std::shared_ptr<Sounding> m_sounding; //!< the last one
    bool m_justSounded = false;           //!< until a frame of packets has had its chance
    bool m_uplinkCongested = false;       //!< in this superframe
    std::optional<Time> m_streamsStart;   //!< of the exchange that is under way
    EventId m_feedbackEvent;

    TracedCallback<const std::vector<Mac48Address>&, Time> m_soundingTrace;
    TracedCallback<bool, const std::vector<ImddStream>&> m_streamsTrace;
};

} // namespace ns3

#endif
