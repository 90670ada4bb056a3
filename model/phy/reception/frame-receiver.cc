// SPDX-License-Identifier: GPL-2.0-only

#include "frame-receiver.h"

#include "../rate/sinr-feedback.h"
#include "../streams/stream-detector.h"
#include "../waveform/modulation.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::imdd
{

NS_LOG_COMPONENT_DEFINE("ImddFrameReceiver");

namespace
{

/**
 * The linear SNR over the detection time from which a busy tone is heard. This is a choice: a real
 * detector with a lower one would reach further, and would raise more false alarms.
 */
constexpr double TONE_THRESHOLD_SNR = 10;

} // namespace

FrameReceiver::FrameReceiver(DeviceOptics& optics, Callbacks callbacks)
    : m_optics(optics),
      m_callbacks(std::move(callbacks)),
      m_interference(optics, m_settings),
      m_decoder(m_interference)
{
}

void
FrameReceiver::Close()
{
    m_closed = true;
    m_locked.clear();
    m_trigger = {};
    m_interference.Clear();
}

const ImddFrame*
FrameReceiver::GetLockedFrame() const
{
    return m_locked.empty() ? nullptr : &GetLocked()->GetStream();
}

IncomingFrame*
FrameReceiver::GetLocked() const
{
    return m_locked.empty() ? nullptr : PeekPointer(m_locked.front());
}

bool
FrameReceiver::HasFrames() const
{
    return !m_interference.GetFrames().empty();
}

bool
FrameReceiver::IsBusy() const
{
    return m_framesSensed > 0 || IsToneHeard();
}

bool
FrameReceiver::IsToneHeard() const
{
    return !m_tonesHeard.empty();
}

bool
FrameReceiver::IsToneHeardFrom(Mac48Address sender) const
{
    return m_tonesHeard.count(sender) > 0;
}

int64_t
FrameReceiver::AssignStreams(int64_t stream)
{
    return m_decoder.AssignStreams(stream);
}

uint32_t
FrameReceiver::GetContext()
{
    if (m_context == Simulator::NO_CONTEXT)
    {
        m_context = m_callbacks.getContext();
    }
    return m_context;
}

bool
FrameReceiver::IsAddressee(const ImddFrame& frame) const
{
    return frame.receiver.IsGroup() || frame.receiver == m_optics.GetAddress();
}

// A peer may send in another band than this PHY, so a frame to its own address always counts. A
// broadcast in another band is read only while nothing else is, so that such a peer can be found.
bool
FrameReceiver::IsOutOfBand(const IncomingFrame& frame) const
{
    return frame.inBand == 0 && frame.GetStream().receiver != m_optics.GetAddress();
}

void
FrameReceiver::ExpectTriggered(std::vector<Mac48Address> senders, Time until)
{
    m_trigger = {m_trigger.number + 1, std::move(senders), until, nullptr, Time()};
}

// Symbols that differ, or lie further apart than the prefix, are not orthogonal, and collide.
void
FrameReceiver::MatchTrigger(IncomingFrame& frame)
{
    auto& senders = m_trigger.senders;
    const auto sender = std::find(senders.begin(), senders.end(), frame.GetStream().sender);
    if (sender == senders.end() || !frame.audible || Simulator::Now() > m_trigger.until ||
        !IsAddressee(frame.GetStream()))
    {
        return;
    }
    senders.erase(sender);
    const Emission& emission = *frame.signal->emission;
    emission.GetMapper().GetGroups(); // which stops unless it is OFDM
    if (!m_trigger.first)
    {
        m_trigger.first = frame.signal->emission;
        m_trigger.start = frame.start;
    }
    if (HaveSameNumerology(emission, *m_trigger.first) &&
        Abs(frame.start - m_trigger.start).GetSeconds() <= emission.drive->ofdm->prefixS)
    {
        frame.trigger = m_trigger.number;
        frame.headerOk = true; // the trigger has said all that the header would
    }
}

void
FrameReceiver::NotifyFrame(Ptr<const FrameSignal> signal)
{
    const Time now = Simulator::Now();
    m_interference.ForgetEndedBefore(
        std::min(now - m_settings.detectionTime, m_locked.empty() ? now : GetLocked()->start));
    const auto& streams = signal->streams;
    const auto own = std::find_if(streams.begin(), streams.end(), [this](const ImddFrame& stream) {
        return IsAddressee(stream);
    });
    const auto frame = m_interference.Add(signal, m_settings.promiscuous || own != streams.end());
    frame->stream = own == streams.end() ? 0 : own - streams.begin();
    MatchTrigger(*frame);
    if (frame->audible || frame->addressed)
    {
        Simulator::ScheduleWithContext(GetContext(),
                                       frame->start - now + m_settings.detectionTime,
                                       &FrameReceiver::Detect,
                                       Ptr<FrameReceiver>(this),
                                       frame);
    }
}

void
FrameReceiver::Detect(Ptr<IncomingFrame> frame)
{
    if (m_closed)
    {
        return;
    }
    if (m_optics.IsOff())
    {
        Drop(*frame, ImddDropReason::OFF);
        return;
    }
    const std::optional<ImddDropReason> refusal = TryLock(frame);
    if (refusal)
    {
        Drop(*frame, *refusal);
    }
    if (!refusal || (frame->audible && frame->inBand * m_interference.GetBandSnr(*frame) >=
                                           m_ccaThreshold.FromDb(m_settings.ccaThresholdDb)))
    {
        ++m_framesSensed;
        Simulator::Schedule(std::max(Time(), frame->end - Simulator::Now()),
                            &FrameReceiver::End,
                            Ptr<FrameReceiver>(this),
                            frame);
        ReportCarrier();
    }
}

std::optional<ImddDropReason>
FrameReceiver::TryLock(Ptr<IncomingFrame> frame)
{
    const Time now = Simulator::Now();
    if (!frame->audible)
    {
        return ImddDropReason::WEAK_PREAMBLE;
    }
    if (m_callbacks.isBlinded())
    {
        return ImddDropReason::TRANSMITTING;
    }
    IncomingFrame* locked = GetLocked();
    const bool exact = frame->addressed || (locked && locked->addressed);
    const double sinrDb = ToDb(m_interference.GetBandSinr(*frame, exact));
    if (sinrDb < m_settings.preambleThresholdDb)
    {
        return locked ? ImddDropReason::RECEIVING : ImddDropReason::WEAK_PREAMBLE;
    }
    if (locked && !locked->IsJointWith(*frame))
    {
        // After the header, a frame that is for another, or is lost already, holds no one.
        const bool pastHeader = now >= locked->start + locked->signal->headerEnd;
        if (IsOutOfBand(*locked) && !IsOutOfBand(*frame))
        {
            Abort(ImddDropReason::CAPTURED);
        }
        else if (!m_settings.capture || (IsOutOfBand(*frame) && !IsOutOfBand(*locked)))
        {
            return ImddDropReason::RECEIVING;
        }
        else if (pastHeader && (!locked->addressed || !m_decoder.DecodeHeader(*locked)))
        {
            Abort(ImddDropReason::HEADER_ERROR);
        }
        else if (sinrDb >= m_settings.captureThresholdDb)
        {
            Abort(ImddDropReason::CAPTURED);
        }
        else
        {
            return ImddDropReason::RECEIVING;
        }
    }
    NS_LOG_DEBUG(m_optics.GetAddress()
                 << " locks to the frame from " << frame->GetStream().sender << " to "
                 << frame->GetStream().receiver << ", at an SINR of " << sinrDb << " dB");
    m_locked.push_back(frame);
    return std::nullopt;
}

void
FrameReceiver::Abort(ImddDropReason reason)
{
    for (const auto& frame : std::exchange(m_locked, {}))
    {
        Drop(*frame, reason);
    }
}

void
FrameReceiver::End(Ptr<IncomingFrame> frame)
{
    frame->ended = true;
    if (!m_locked.empty() && std::all_of(m_locked.begin(), m_locked.end(), [](const auto& locked) {
            return locked->ended;
        }))
    {
        if (m_locked.front()->addressed)
        {
            Deliver(std::exchange(m_locked, {}));
        }
        else
        {
            m_locked.clear();
        }
    }
    --m_framesSensed;
    ReportCarrier();
}

void
FrameReceiver::Deliver(const std::vector<Ptr<IncomingFrame>>& frames)
{
    if (!std::all_of(frames.begin(), frames.end(), [](const auto& frame) {
            return frame->signal->emission->IsCurrent();
        }))
    {
        for (const auto& frame : frames)
        {
            Drop(*frame, ImddDropReason::HEADER_ERROR);
        }
        return;
    }
    const bool collided =
        !m_settings.capture && std::any_of(frames.begin(), frames.end(), [this](const auto& frame) {
            return m_interference.HasCollided(*frame);
        });
    const auto isWanted = [this](const ImddFrame& stream) {
        return m_settings.promiscuous || IsAddressee(stream);
    };
    for (const DecodingResult& result :
         m_decoder.Decode(frames, isWanted, collided, m_optics.GetSettings().cancellationResidue))
    {
        const FrameSignal& signal = *result.frame->signal;
        // Listening in must not change what the sender does.
        if (signal.feedback && frames.size() == 1 && result.frame->headerOk.value_or(false) &&
            !collided && IsAddressee(*result.stream))
        {
            signal.feedback->Add(
                m_optics.GetAddress(),
                signal.feedbackDelay,
                {signal.sent, ImddSinr(result.alone), ImddSinr(result.worst), result.mpdus});
        }
        if (result.stream->receiver == m_optics.GetAddress())
        {
            m_interference.TuneTo(signal.emission->band);
        }
        const std::vector<bool>& received = result.info.received;
        if (std::find(received.begin(), received.end(), false) != received.end())
        {
            Drop(*result.frame, *result.stream, result.reason, &result.info);
        }
        m_callbacks.decoded(result);
        if (m_closed)
        {
            return;
        }
    }
}

void
FrameReceiver::Drop(const IncomingFrame& frame, ImddDropReason reason) const
{
    for (const ImddFrame& stream : frame.signal->streams)
    {
        if (&stream == &frame.GetStream() ||
            (frame.addressed && (m_settings.promiscuous || IsAddressee(stream))))
        {
            Drop(frame, stream, reason, nullptr);
        }
    }
}

void
FrameReceiver::Drop(const IncomingFrame& frame,
                    const ImddFrame& stream,
                    ImddDropReason reason,
                    const ImddRxInfo* info) const
{
    const FrameLoss loss{frame, stream, reason, info, GetLocked(), m_interference};
    NS_LOG_DEBUG(m_optics.GetAddress()
                 << (frame.addressed ? " loses " : " does not overhear ") << loss);
    if (frame.addressed)
    {
        m_callbacks.lost(loss);
    }
}

void
FrameReceiver::NotifyTone(const ToneSignal& signal)
{
    int change = -static_cast<int>(m_toneSenders.erase(signal.emission->sender));
    if (signal.depth > 0 && m_interference.GetToneSnr(signal) >= TONE_THRESHOLD_SNR)
    {
        m_toneSenders.insert(signal.emission->sender);
        ++change;
    }
    if (change != 0)
    {
        Simulator::ScheduleWithContext(GetContext(),
                                       m_settings.detectionTime,
                                       &FrameReceiver::ChangeTones,
                                       Ptr<FrameReceiver>(this),
                                       signal.sender,
                                       change > 0);
    }
}

void
FrameReceiver::ChangeTones(Mac48Address sender, bool on)
{
    if (on)
    {
        m_tonesHeard.insert(sender);
    }
    else if (const auto tone = m_tonesHeard.find(sender); tone != m_tonesHeard.end())
    {
        m_tonesHeard.erase(tone);
    }
    ReportCarrier();
}

void
FrameReceiver::ReportCarrier()
{
    if (!m_closed && m_reportedBusy != IsBusy())
    {
        m_reportedBusy = IsBusy();
        NS_LOG_LOGIC(m_optics.GetAddress() << " senses " << m_framesSensed << " frames and "
                                           << m_tonesHeard.size() << " busy tones");
        m_callbacks.carrierChanged(m_reportedBusy);
    }
    if (!m_closed)
    {
        m_callbacks.activity();
    }
}

} // namespace ns3::imdd
