// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_PHY_H
#define IMDD_PHY_H

#include "ns3/imdd-band.h"
#include "ns3/imdd-rate-control.h"
#include "ns3/imdd-stream.h"
#include "ns3/imdd-waveform.h"
#include "ns3/optical-indoor-channel.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <optional>

namespace ns3
{

namespace imdd
{
struct DecodingResult;
class DeviceOptics;
struct FrameLoss;
class FrameReceiver;
class FrameTransmitter;
struct PhyAccess;
class RateSelector;
} // namespace imdd

/**
 * \ingroup optical-indoor-phy
 * Which end of a link a device is. In full duplex this sets its wavelengths.
 */
enum class OpticalRole
{
    ACCESS_POINT, //!< a lamp that serves stations
    STATION       //!< a user's device
};

/**
 * \ingroup optical-indoor-phy
 * A transceiver with intensity modulation and direct detection.
 *
 * A frame is sensed, and locked to, "DetectionTime" after it arrives. Only a PHY that the frame is
 * addressed to (or a promiscuous one) decodes its payload.
 */
class ImddPhy : public ImddComponent, private OpticalReceiver
{
  public:
    /** Told of each frame whose payload was decoded, also if no MPDU survived. */
    using ReceiveCallback = Callback<void, const ImddFrame&, const ImddRxInfo&>;

    /** How the mode for a peer is chosen. */
    enum RateControl
    {
        IDEAL,    //!< from the link as it is now, against noise alone
        FEEDBACK, //!< from what the peer measured on an earlier frame, interference included
        FIXED,    //!< the attribute "Mode"
        ADAPTIVE, //!< from the SINRs of recent packets, which come back in the peer's ACKs
        AUTO      //!< ADAPTIVE after EnableOutcomes(), and so under every OpticalMac; else IDEAL
    };

    /** How the currents of several detectors are combined in an ordinary frame. */
    enum Combining
    {
        SELECTION,     //!< the detector with the highest SINR alone
        EQUAL_GAIN,    //!< the sum of the currents
        MAXIMAL_RATIO, //!< by one real weight each, for the whole band
        MMSE           //!< by a complex weight on each OFDM subcarrier, as streams always are
    };

    /** \return the TypeId, which lists the attributes and trace sources */
    static TypeId GetTypeId();

    /** Make a PHY that has no channel, emitters or detectors yet. */
    ImddPhy();
    ~ImddPhy() override;

    /** Join a channel in a role. Call this once, before emitters and detectors are added. */
    void SetChannel(Ptr<OpticalIndoorChannel> channel, OpticalRole role);

    /** \return the channel, or null before SetChannel() */
    Ptr<OpticalIndoorChannel> GetChannel() const;

    /** \return whether it is an access point or a station */
    OpticalRole GetRole() const;

    /**
     * Add an LED. In an ordinary frame all emitters send the same signal, each with its own power.
     * \param optics its beam, and its mean optical power in W
     * \param placement where it is, and how it moves
     * \param delay of the cable that feeds it
     * \return its index in the link table
     */
    size_t AddEmitter(const optical::Emitter& optics,
                      const OpticalPlacement& placement,
                      Time delay = Time());

    /**
     * Add a photodiode, before any frame has reached this PHY.
     * \param optics its area and field of view
     * \param placement where it is, and how it moves
     * \return its index in the link table
     */
    size_t AddDetector(const optical::Detector& optics, const OpticalPlacement& placement);

    /** \return the indices in the link table of the emitters in use, in the order of adding */
    std::vector<size_t> GetEmitters() const;

    /** \return the indices in the link table of the detectors in use, in the order of adding */
    std::vector<size_t> GetDetectors() const;

    /** Set the net device that owns this PHY. Receptions run in the context of its node. */
    void SetDevice(Ptr<NetDevice> device);

    /** \return the net device that owns this PHY, or null */
    Ptr<NetDevice> GetDevice() const override;

    /** Set the address by which other PHYs on the channel name this one. */
    void SetAddress(Mac48Address address);

    /** \return the address by which other PHYs on the channel name this one */
    Mac48Address GetAddress() const;

    /** Decode frames that are addressed to others too, which costs time. */
    void SetPromiscuous(bool promiscuous);

    /** At a frame's end, this is called before the medium is reported idle. */
    void SetReceiveCallback(ReceiveCallback callback);

    /** Called when the last bit of a frame has left. */
    void SetSendDoneCallback(Callback<void> callback);

    /** Called with the new value whenever IsMediumBusy() changes. */
    void SetCarrierSenseCallback(Callback<void, bool> callback);

    /** Called after that, and also while it stays busy, when a frame or a tone comes or goes. */
    void SetActivityCallback(Callback<void> callback);

    /**
     * Start to send, which is an error while IsSending(). In half duplex it ends any reception.
     * \param mpdus at least one; each is received or lost by itself
     * \param receiver a group address for frames that all should decode, such as an RTS
     * \param mode from GetMode() or GetBaseMode()
     * \return the frame's duration
     */
    Time Send(std::vector<Ptr<const Packet>> mpdus, Mac48Address receiver, const ImddMode& mode);

    /**
     * Start to send several streams in one frame, which needs an OFDM waveform. All emitters send
     * the preamble and the header as in an ordinary frame. "TxBegin" fires for each stream, and a
     * receiver's callback for each of its own, at the frame's end. The rate control gets no reports
     * on streams that have powers or weights, or that share a frame.
     * \param streams at least one; the shorter ones are padded
     * \param duration to which the frame is padded, as a trigger asks; 0 for the shortest
     * \return the frame's duration: GetStreamOverhead() and the longest GetDuration() of a stream
     */
    Time SendStreams(std::vector<ImddStream> streams, Time duration = Time());

    /**
     * Receive the frames that these senders are about to send to this PHY at once, as after a
     * trigger. Their layers give the order of cancellation. Frames must have the OFDM parameters of
     * the first and arrive within a cyclic prefix of it, or else they collide. All are delivered
     * when the last one ends.
     * \param senders who were triggered; this replaces the list of an earlier call
     * \param within how long from now their frames may take to begin
     */
    void ExpectTriggered(std::vector<Mac48Address> senders, Time within);

    /**
     * \param streams of a frame; their MPDUs and modes do not matter
     * \return how much longer its header and training are than those of an ordinary frame. So a
     *         stream holds GetCapacity(duration - overhead, mode) bytes.
     */
    Time GetStreamOverhead(const std::vector<ImddStream>& streams) const;

    /**
     * \return the groups of subcarriers in which this PHY sends, valid until an attribute changes.
     *         It stops the run unless the waveform is OFDM.
     */
    const std::vector<ImddSubcarrierGroup>& GetSubcarrierGroups() const;

    /**
     * Measure a channel. This takes no airtime; a MAC that sounds must spend that itself.
     * \param sender this PHY or another, with an OFDM waveform
     * \param receiver this PHY or another
     * \param interferers who sends ordinary frames at the same time
     * \return the channel now; nothing if no light arrives, or there is no such PHY
     */
    std::optional<ImddChannelState> GetChannelState(
        Mac48Address sender,
        Mac48Address receiver,
        const std::vector<Mac48Address>& interferers = {});

    /**
     * What receivers would get if the channels stayed as they were measured, and each cancellation
     * succeeded. It is the computation that decides about packets, and its results are cached.
     * \param streams that are sent at once, by one PHY or to one; MPDUs and modes do not matter
     * \param channels for each stream, from its sender to the PHY at which its SINR is wanted
     * \return the SINR of each stream
     */
    static std::vector<ImddSinr> PredictSinrs(const std::vector<ImddStream>& streams,
                                              const std::vector<ImddChannelState>& channels);

    /**
     * \param sinr of a stream, from PredictSinrs()
     * \param marginDb by which the SINR is taken to be lower, in dB
     * \return the fixed mode if there is one, else the fastest that meets "TargetErrorRate", else
     *         the base mode; its data rate is that on the stream's groups
     */
    ImddMode ChooseMode(const ImddSinr& sinr, double marginDb = 0);

    /**
     * \param mode such as GetBaseMode()
     * \param stream whose powers say which groups it uses
     * \return the same modulation and code, with the data rate on those groups
     */
    ImddMode FitMode(const ImddMode& mode, const ImddStream& stream) const;

    /** \return the most robust mode, for control and broadcast frames */
    ImddMode GetBaseMode() const;

    /**
     * \param peer a group address, or a peer of which nothing is known, gets the base mode
     * \param failures how often in a row sending to it has failed
     * \return the mode that the rate control chooses
     */
    ImddMode GetMode(Mac48Address peer, unsigned failures = 0);

    /** \return the fixed mode if there is one, and else the last of the waveform's list */
    ImddMode GetFastestMode() const;

    /** Promise that peers answer this PHY's packets, and that NotifyOutcome() will be called. */
    void EnableOutcomes();

    /** Tell the rate control what became of a frame of packets in a mode from GetMode(). */
    void NotifyOutcome(Mac48Address peer, const ImddTxOutcome& outcome);

    /** \return the duration of a frame whose MPDUs add up to so many bytes */
    Time GetDuration(uint32_t bytes, const ImddMode& mode) const;

    /** \return the most bytes whose frame fits into the duration; 0 if none does */
    uint32_t GetCapacity(Time duration, const ImddMode& mode) const;

    /** \return the time from a signal's arrival to its being sensed */
    Time GetDetectionTime() const;

    /** \return whether the uplink has its own wavelength; then stations hear no stations */
    bool IsFullDuplex() const;

    /** \return whether a frame is being sent; a busy tone does not count */
    bool IsSending() const;

    /** \return whether it is locked to a frame, whoever that is for */
    bool IsReceiving() const;

    /** \return the PHY header of the frame that it is locked to, if any */
    const ImddFrame* GetIncomingFrame() const;

    /** \return whether it senses a frame or a busy tone of another PHY */
    bool IsMediumBusy() const;

    /**
     * Off, it is dark and deaf. Send() then takes its time but emits nothing, so that a MAC retries
     * and drops its packets as in a shadow. A frame that is being sent is finished.
     */
    void SetOff(bool off);

    /** \return what it is doing now */
    ImddPhyState GetState() const;

    /**
     * Give it the bands of a reuse plan, once, after its emitters and detectors. It is then tuned
     * to band 0. From now on it senses and receives nothing outside the band on which it listens.
     */
    void SetBands(const std::vector<ImddBand>& bands);

    /** \return the number of its bands, which is 1 without SetBands() */
    unsigned GetNBands() const;

    /** \return the band that it is tuned to, counted from 0 */
    unsigned GetBand() const;

    /** Send and listen on this band from now on. A frame that is being received is lost. */
    void Tune(unsigned band);

    /**
     * Move the receiver alone to this band, for a scan. A frame that is being received is lost.
     * GetLinkQuality() and the like still describe the band that it is tuned to.
     */
    void ListenOn(unsigned band);

    /** Switch a tone below the data band. It disturbs no frame, and works while receiving. */
    void SetBusyTone(bool on);

    /** \return whether it senses the busy tone of another PHY */
    bool IsBusyToneHeard() const;

    /** \return whether it senses the sender's busy tone; each has a frequency of its own */
    bool IsBusyToneHeardFrom(Mac48Address sender) const;

    /**
     * \param peer who receives what this PHY sends
     * \param interferers who sends at the same time
     * \return the link as it is now; nothing if no light arrives, or there is no such peer
     */
    std::optional<ImddLinkQuality> GetLinkQuality(
        Mac48Address peer,
        const std::vector<Mac48Address>& interferers = {});

    /** \return how strongly this PHY reaches the peer now; far quicker than GetLinkQuality() */
    ImddBandSignal GetBandSignal(Mac48Address peer);

    /** \return how far the bands overlap in which this PHY and another send, from 0 to 1 */
    double GetBandOverlap(Mac48Address other);

    /** \return the data rate, in b/s, of a flat link with this electrical SINR in dB */
    double GetFlatRateBps(double sinrDb);

    /** Fix the random streams, from this number on. \return how many it uses */
    int64_t AssignStreams(int64_t stream);

    /** The signature of "State", with the new state. */
    using StateTracedCallback = void (*)(ImddPhyState state);

    /** The signature of "TxBegin", with the frame or one of its streams. */
    using FrameTracedCallback = void (*)(const ImddFrame& frame);

    /** The signature of "RxEnd", with the frame and how it arrived. */
    using RxEndTracedCallback = void (*)(const ImddFrame& frame, const ImddRxInfo& info);

    /** The signature of "RxDrop", with the lost MPDU and the reason. */
    using DropTracedCallback = void (*)(Ptr<const Packet> mpdu, ImddDropReason reason);

    /** The signature of "SinrSpectrum", with the linear SINR at each frequency in Hz. */
    using SpectrumTracedCallback = void (*)(const ImddFrame& frame,
                                            const std::vector<double>& frequenciesHz,
                                            const std::vector<double>& sinr);

  private:
    friend struct imdd::PhyAccess;

    void DoDispose() override;
    void NotifyChange() override;
    unsigned GetRxWavelength() const override;
    void NotifySignal(Ptr<const OpticalSignal> signal) override;

    void Start();
    void CheckTiming() const;
    uint32_t GetContext() const;
    void EndSending();
    void UpdateState();
    void NotifyLost(const imdd::FrameLoss& loss);
    void NotifyDecoded(const imdd::DecodingResult& result);
    void NotifyCarrier(bool busy);

    std::unique_ptr<imdd::DeviceOptics> m_optics;
    std::unique_ptr<imdd::FrameTransmitter> m_frameTransmitter;
    Ptr<imdd::FrameReceiver> m_frameReceiver; //!< its events may outlive the PHY
    std::unique_ptr<imdd::RateSelector> m_rateSelector;
    Ptr<NetDevice> m_device;
    ImddPhyState m_state = ImddPhyState::IDLE;
    bool m_emitting = false; //!< whether the frame that is being sent began while it was on

    ReceiveCallback m_receiveCallback;
    Callback<void> m_sendDoneCallback;
    Callback<void, bool> m_carrierSenseCallback;
    Callback<void> m_activityCallback;
    TracedCallback<ImddPhyState> m_stateTrace;
    TracedCallback<const ImddFrame&> m_txBeginTrace;
    TracedCallback<const ImddFrame&, const ImddRxInfo&> m_rxEndTrace;
    TracedCallback<Ptr<const Packet>, ImddDropReason> m_rxDropTrace;
    TracedCallback<const ImddFrame&, const std::vector<double>&, const std::vector<double>&>
        m_sinrSpectrumTrace;
};

} // namespace ns3

#endif
