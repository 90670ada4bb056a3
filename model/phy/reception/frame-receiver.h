// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_FRAME_RECEIVER_H
#define IMDD_FRAME_RECEIVER_H

#include "frame-decoder.h"
#include "frame-loss.h"

#include "ns3/simulator.h"

#include <functional>
#include <set>

namespace ns3::imdd
{

/**
 * The receiving half of a PHY: it locks to frames, and senses the carrier and busy tones. A frame
 * that it can sense, or that is meant for it, costs two events: one when it is detected and one at
 * its end. Any other is only noted as interference.
 */
class FrameReceiver : public SimpleRefCount<FrameReceiver>
{
  public:
    /** What the receiver asks of its owner, and tells it. */
    struct Callbacks
    {
        std::function<uint32_t()> getContext; //!< in which its events run
        std::function<bool()> isBlinded;      //!< by the device's own sending
        std::function<void(const FrameLoss&)> lost;
        std::function<void(const DecodingResult&)> decoded; //!< after any loss
        std::function<void(bool)> carrierChanged;
        std::function<void()> activity; //!< a sensed frame or tone has begun or ended
    };

    FrameReceiver(DeviceOptics& optics, Callbacks callbacks);

    ReceptionSettings& GetSettings()
    {
        return m_settings;
    }

    /** Events that are still due use neither the optics nor the callbacks after this. */
    void Close();

    /** The owner has another device, and so perhaps another context. */
    void ForgetContext()
    {
        m_context = Simulator::NO_CONTEXT;
    }

    void NotifyFrame(Ptr<const FrameSignal> signal);
    void NotifyTone(const ToneSignal& signal);

    /** See ImddPhy::ExpectTriggered(). */
    void ExpectTriggered(std::vector<Mac48Address> senders, Time until);

    /** Give up the frames that it is locked to, if any. */
    void Abort(ImddDropReason reason);

    /** The device now listens on another of its bands. */
    void NotifyRetuned()
    {
        m_interference.NotifyRetuned();
    }

    /** \return the frame that it is locked to, if any */
    const ImddFrame* GetLockedFrame() const;

    /** \return whether any frame has reached it that can still matter */
    bool HasFrames() const;

    bool IsBusy() const;
    bool IsToneHeard() const;
    bool IsToneHeardFrom(Mac48Address sender) const;

    /** \return the number of random streams used */
    int64_t AssignStreams(int64_t stream);

  private:
    /** The frames that a MAC has asked for at once. */
    struct Trigger
    {
        uint64_t number = 0;
        std::vector<Mac48Address> senders; //!< that have not yet answered
        Time until;
        std::shared_ptr<const Emission> first; //!< of the first answer, if there was one
        Time start;                            //!< when that arrived
    };

    uint32_t GetContext();
    bool IsAddressee(const ImddFrame& frame) const;

    /** Mark the frame if it answers the trigger in time. */
    void MatchTrigger(IncomingFrame& frame);

    /** \return the first of the frames that it is locked to, or null */
    IncomingFrame* GetLocked() const;

    bool IsOutOfBand(const IncomingFrame& frame) const;
    void Detect(Ptr<IncomingFrame> frame);

    /** \return why not, or nothing if it is locked to the frame */
    std::optional<ImddDropReason> TryLock(Ptr<IncomingFrame> frame);

    void End(Ptr<IncomingFrame> frame);
    void Deliver(const std::vector<Ptr<IncomingFrame>>& frames);

    /** Report the loss of all its streams that are for this PHY. */
    void Drop(const IncomingFrame& frame, ImddDropReason reason) const;

    void Drop(const IncomingFrame& frame,
              const ImddFrame& stream,
              ImddDropReason reason,
              const ImddRxInfo* info) const;
    void ChangeTones(Mac48Address sender, bool on);
    void ReportCarrier();

    ReceptionSettings m_settings;
    DeviceOptics& m_optics;
    Callbacks m_callbacks;
    InterferenceTracker m_interference;
    FrameDecoder m_decoder;
    std::vector<Ptr<IncomingFrame>> m_locked; //!< several only if they answer one trigger
    Trigger m_trigger;
    std::set<size_t> m_toneSenders;           //!< whose tone is heard, or is about to be
    std::multiset<Mac48Address> m_tonesHeard; //!< a detection time later
    LinearLevel m_ccaThreshold;
    uint32_t m_context = Simulator::NO_CONTEXT; //!< kept once the owner has a node
    int m_framesSensed = 0;
    bool m_reportedBusy = false;
    bool m_closed = false;
};

} // namespace ns3::imdd

#endif
