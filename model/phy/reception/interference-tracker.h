// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_INTERFERENCE_TRACKER_H
#define IMDD_INTERFERENCE_TRACKER_H

#include "../link/device-optics.h"
#include "../transmission/signals.h"
#include "../waveform/modulation.h"

namespace ns3::imdd
{

/** A frame as it reaches one receiver, whoever it is for. */
struct IncomingFrame : public SimpleRefCount<IncomingFrame>
{
    /** \return the first stream that is for this PHY, or else the frame's first */
    const ImddFrame& GetStream() const
    {
        return signal->streams[stream];
    }

    /** \return whether the two answer one trigger, and so are received together */
    bool IsJointWith(const IncomingFrame& other) const
    {
        return this == &other || (trigger != 0 && trigger == other.trigger);
    }

    Ptr<const FrameSignal> signal;
    size_t stream = 0;
    uint64_t trigger = 0; //!< counts the receiver's triggers; 0 if the frame answers none
    std::shared_ptr<const LinkBudget> link;
    Time start;
    Time end;
    bool addressed = false; //!< to this PHY, or the PHY is promiscuous
    bool audible = false;   //!< above a threshold, were it alone
    double inBand = 1;      //!< how far its band and the receiver's overlap, from 0 to 1
    bool staleLink = false; //!< its link is an earlier one, good for sensing alone
    bool ended = false;     //!< whether the event at its end has run
    std::optional<double> bandSnr;
    std::optional<bool> headerOk;
};

struct ReceptionSettings : public AttributeSettings
{
    Time detectionTime;
    double preambleThresholdDb = 0;
    double ccaThresholdDb = 0;
    Time sensingHold;
    bool capture = true;
    double captureThresholdDb = 0;
    bool promiscuous = false;
};

/** All the light in one receiver: the frames that can still matter, their links, and the lamps. */
class InterferenceTracker
{
  public:
    InterferenceTracker(DeviceOptics& optics, const ReceptionSettings& settings);

    /** \return a frame that is being sent now; it is kept unless it is too weak to interfere */
    Ptr<IncomingFrame> Add(Ptr<const FrameSignal> signal, bool addressed);

    /** Listen in this band too: that of a peer, which need not be the one that the PHY sends in. */
    void TuneTo(const Band& band);

    /** The device now listens on another of its bands. */
    void NotifyRetuned();

    void ForgetEndedBefore(Time time);
    void Clear();

    const std::vector<Ptr<IncomingFrame>>& GetFrames() const;

    /** \return the lamps' photocurrents, as they were last read */
    const Photocurrents& GetLampCurrents() const;

    /** \return the linear SNR over the whole band, were the frame alone */
    double GetBandSnr(IncomingFrame& frame) const;

    /**
     * \param exact whether stale links are refreshed where frames overlap
     * \return the linear SINR over the whole band at this instant
     */
    double GetBandSinr(IncomingFrame& frame, bool exact) const;

    /** \return the linear SNR of a tone that starts now, over the detection time */
    double GetToneSnr(const ToneSignal& tone);

    /** Refresh the links of all that overlap the frame's header or payload, before decoding. */
    void RefreshInterferers(const IncomingFrame& frame) const;

    /** \return whether an audible frame overlaps this one */
    bool HasCollided(const IncomingFrame& frame) const;

  private:
    /** The last link from a sender, and until when it may serve for sensing. */
    struct SensingLink
    {
        std::shared_ptr<const LinkBudget> link;
        Time until;
        const Emission* emission = nullptr; //!< of that link
        Time delay{};
        uint64_t lampsRevision = 0; //!< under which the next two hold; 0 if they do not
        double snrBound = 0;
        std::optional<double> snr{};
    };

    double GetInBand(const Emission& emission) const;
    void ReadLamps(bool exact);

    /** Give a frame its link. \return the entry of its sender, which holds the same link */
    SensingLink& FindLink(IncomingFrame& frame);

    /** Give a frame the link of this instant, if it has a stale one. */
    void Refresh(IncomingFrame& frame) const;

    DeviceOptics& m_optics;
    const ReceptionSettings& m_settings;
    std::vector<Ptr<IncomingFrame>> m_frames;
    std::vector<SensingLink> m_sensingLinks; //!< by Emission::sender
    std::optional<Band> m_peerBand;
    Photocurrents m_lamps;
    Time m_lampsRead;
    uint64_t m_lampsRevision = 1; //!< rises whenever their currents change
    LinearLevel m_threshold;
};

} // namespace ns3::imdd

#endif
