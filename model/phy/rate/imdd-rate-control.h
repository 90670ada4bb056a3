// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_RATE_CONTROL_H
#define IMDD_RATE_CONTROL_H

#include "ns3/imdd-waveform.h"

#include <optional>

namespace ns3
{

namespace imdd
{
class RateSelector;
class SinrSpectrum;
} // namespace imdd

/** The electrical SINR at each frequency of a link. A copy is cheap, and shares its results. */
class ImddSinr
{
  public:
    explicit ImddSinr(std::shared_ptr<const imdd::SinrSpectrum> spectrum);

    /** \return the effective SINR, whatever the mode */
    double GetDb() const;

    const ImddSignal& GetSignal() const;

    /** \return the share of 1500-byte payloads that the mode would lose */
    double GetErrorRate(const ImddMode& mode) const;

    /**
     * \param errorRate the share of 1500-byte payloads that may be lost, between 0 and 1
     * \param marginDb by which the SINR is taken to be lower
     * \return the fastest mode that loses no more, a bit loading too; failing that, the base mode
     */
    ImddMode ChooseMode(double errorRate, double marginDb = 0) const;

  private:
    std::shared_ptr<const imdd::SinrSpectrum> m_spectrum;
};

/** What a peer measured on a frame whose header it could read, even if all its MPDUs were lost. */
struct ImddSinrReport
{
    Time start;                  //!< when the frame was sent
    ImddSinr snr;                //!< against noise and distortion alone
    ImddSinr sinr;               //!< with interference, in the frame's worst stretch
    std::vector<ImddSinr> mpdus; //!< the same for each MPDU
    bool hasOutcome = false;     //!< false for beacons, ACKs and others whose rate was not chosen
};

/** What the sender of a frame of packets knows once the ACK has come, or is overdue. */
struct ImddTxOutcome
{
    Time start; //!< when the frame was sent
    ImddMode mode;
    unsigned sent = 0;      //!< packets
    unsigned confirmed = 0; //!< by the ACK; 0 without one
};

/**
 * Chooses the mode in which one PHY sends to each peer. A new one overrides ChooseMode(), and is
 * named in the attribute "ns3::ImddPhy::RatePolicy". Each PHY needs an object of its own.
 */
class ImddRateControl : public Object
{
  public:
    static TypeId GetTypeId();

    /**
     * MACs also ask in order to plan, so a call does not mean that a frame is sent.
     * \param peer never a group address
     * \param failures how many frames in a row it has not answered; it starts again from 0 after
     *        a failure in the base mode
     */
    virtual ImddMode ChooseMode(Mac48Address peer, unsigned failures) = 0;

    /** Called for each frame of packets for a single peer, before the frame's report. */
    virtual void NotifyOutcome(Mac48Address peer, const ImddTxOutcome& outcome);

    /** Called with the reports that have come, oldest first, at the latest before ChooseMode(). */
    virtual void NotifyReport(Mac48Address peer, const ImddSinrReport& report);

    /** Called when the PHY's waveform has changed. Modes and SINRs from before must not be used. */
    virtual void Reset();

    /**
     * \return after how long reports come over a side channel that loses nothing. By default there
     *         is none: they come with the peer's next frame to this PHY, which is mostly an ACK.
     */
    virtual std::optional<Time> GetSideChannelDelay() const;

    /** \return the mode, if it uses the same one on every link; by default nothing */
    virtual std::optional<ImddMode> GetOnlyMode() const;

    /** \return the number of random streams used; by default 0 */
    virtual int64_t AssignStreams(int64_t stream);

    /** Called by its PHY, and with null when that lets it go. A second PHY stops the run. */
    void Attach(imdd::RateSelector* selector);

  protected:
    /** \return the address of the PHY that it chooses for */
    Mac48Address GetAddress() const;

    /** \return the waveform's modes, by rising rate; the first is the base mode */
    const std::vector<ImddMode>& GetModes() const;

    /** \return the PHY's "Mode" */
    const ImddMode& GetFixedMode() const;

    /** \return the PHY's "TargetErrorRate" */
    double GetTargetErrorRate() const;

    /** \return the PHY's "RetryMargin" */
    double GetRetryMarginDb() const;

    /** \return the PHY's "FeedbackDelay" */
    Time GetFeedbackDelay() const;

    /**
     * No real device could know this; it serves as a bound.
     * \return the SNR at the peer at this instant; nothing if no light reaches it
     */
    std::optional<ImddSinr> PeekSnr(Mac48Address peer) const;

  private:
    imdd::RateSelector& GetSelector() const;

    imdd::RateSelector* m_selector = nullptr;
};

} // namespace ns3

#endif
