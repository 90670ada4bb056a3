// SPDX-License-Identifier: GPL-2.0-only

#include "frame-transmitter.h"

#include "ns3/abort.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::imdd
{

NS_LOG_COMPONENT_DEFINE("ImddFrameTransmitter");

namespace
{

/** Bits that fill whole symbols but for this share of one, a rounding error, take no more. */
constexpr double SYMBOL_ROUNDING = 1e-9;

/** Durations are rounded to the nearest nanosecond, so they may be just under half of one short. */
constexpr double DURATION_ROUNDING_S = 0.499e-9;

/** Some 45 times a double's relative precision, so that a whole byte is not rounded down. */
constexpr double BYTE_ROUNDING = 1e-14;

/** \return the time of so many bits, in whole symbols and at least one */
Time
TimeOfBits(double bits, double dataRateBps, double symbolS)
{
    NS_ABORT_MSG_UNLESS(dataRateBps > 0, "an ImddMode must come from GetMode() or GetBaseMode()");
    const double symbols =
        std::max(1.0, std::ceil(bits / (dataRateBps * symbolS) - SYMBOL_ROUNDING));
    return NanoSeconds(std::llround(symbols * symbolS * 1e9));
}

} // namespace

FrameTransmitter::FrameTransmitter(DeviceOptics& optics)
    : m_optics(optics)
{
}

Time
FrameTransmitter::GetHeaderEnd() const
{
    const Emission& emission = *m_optics.Update();
    return m_optics.GetSettings().preambleDuration +
           TimeOfBits(m_settings.headerBits, emission.modes.front().dataRateBps, emission.symbolS);
}

Time
FrameTransmitter::GetDuration(uint32_t bytes, const ImddMode& mode) const
{
    return GetHeaderEnd() + TimeOfBits(8.0 * bytes, mode.dataRateBps, m_optics.Update()->symbolS);
}

uint32_t
FrameTransmitter::GetCapacity(Time duration, const ImddMode& mode) const
{
    const double payloadS =
        std::max(duration - GetHeaderEnd(), Time()).GetSeconds() + DURATION_ROUNDING_S;
    const double symbolS = m_optics.Update()->symbolS;
    const double bytes = std::floor(payloadS / symbolS) * symbolS * mode.dataRateBps / 8;
    return static_cast<uint32_t>(std::clamp<double>(bytes * (1 + BYTE_ROUNDING), 0, UINT32_MAX));
}

Ptr<FrameSignal>
FrameTransmitter::StartFrame(std::vector<Ptr<const Packet>> mpdus,
                             Mac48Address receiver,
                             const ImddMode& mode)
{
    NS_ABORT_MSG_IF(IsSending(), "ImddPhy::Send() was called while it is sending");
    NS_ABORT_MSG_IF(mpdus.empty(), "ImddPhy::Send() needs at least one MPDU");
    auto signal = Create<FrameSignal>();
    signal->emission = m_optics.Update();
    NS_ABORT_MSG_UNLESS(mode.index < signal->emission->modes.size(),
                        "the waveform has no mode " << mode.index);
    uint32_t bytes = 0;
    for (const auto& mpdu : mpdus)
    {
        bytes += mpdu->GetSize();
    }
    signal->duration = GetDuration(bytes, mode);
    signal->frame = {std::move(mpdus), m_optics.GetAddress(), receiver, mode, signal->duration};
    signal->relativePower = signal->emission->waveform->GetRelativePower(mode);
    signal->headerBits = m_settings.headerBits;
    signal->headerStart = m_optics.GetSettings().preambleDuration;
    signal->headerEnd = GetHeaderEnd();
    m_sendingUntil = Simulator::Now() + signal->duration;
    NS_LOG_DEBUG(m_optics.GetAddress()
                 << " starts a frame of " << bytes << " bytes; its preamble ends after "
                 << signal->headerStart.As(Time::US) << ", its header after "
                 << signal->headerEnd.As(Time::US) << " and its payload after "
                 << signal->duration.As(Time::US));
    return signal;
}

bool
FrameTransmitter::IsSending() const
{
    return Simulator::Now() < m_sendingUntil;
}

Ptr<ToneSignal>
FrameTransmitter::SwitchTone(bool on)
{
    if (on == m_toneOn)
    {
        return nullptr;
    }
    NS_LOG_DEBUG(m_optics.GetAddress() << " turns its busy tone " << (on ? "on" : "off"));
    m_toneOn = on;
    auto signal = Create<ToneSignal>();
    signal->emission = m_optics.Update();
    signal->depth = on ? m_settings.busyToneDepth : 0;
    return signal;
}

} // namespace ns3::imdd
