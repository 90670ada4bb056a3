// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/imdd-phy.h"

#include "directory.h"
#include "feedback.h"
#include "link/photodetectors.h"
#include "reception/reception.h"

#include "ns3/abort.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <array>

namespace ns3
{

std::ostream&
operator<<(std::ostream& out, ImddDropReason reason)
{
    constexpr std::array NAMES{"weak-preamble",
                               "transmitting",
                               "receiving",
                               "captured",
                               "collision",
                               "header-error",
                               "payload-error"};
    return out << NAMES.at(static_cast<size_t>(reason));
}

ImddPhy::ImddPhy()
    : m_random(CreateObject<UniformRandomVariable>()),
      m_reception(Create<Reception>(this)),
      m_feedback(std::make_shared<imdd::Feedback>())
{
}

ImddPhy::~ImddPhy() = default;

void
ImddPhy::DoDispose()
{
    if (m_channel)
    {
        m_channel->Detach(this);
        m_directory->phys[m_index] = nullptr;
    }
    m_reception->Close();
    m_photodetectors.reset();
    m_prepared = 0;
    m_channel = nullptr;
    m_directory = nullptr;
    m_device = nullptr;
    m_receiveCallback.Nullify();
    m_sendDoneCallback.Nullify();
    m_carrierSenseCallback.Nullify();
    ImddComponent::DoDispose();
}

void
ImddPhy::SetChannel(Ptr<OpticalIndoorChannel> channel, OpticalRole role)
{
    NS_ABORT_MSG_IF(m_channel || !channel, "ImddPhy::SetChannel() takes a channel, once");
    m_channel = channel;
    m_role = role;
    m_directory = channel->GetObject<Directory>();
    if (!m_directory)
    {
        m_directory = CreateObject<Directory>();
        channel->AggregateObject(m_directory);
    }
    m_index = m_directory->phys.size();
    m_directory->phys.push_back(this);
    channel->Attach(this);
    NotifyChange();
    // The table must know the highest frequency before the room is solved.
    Simulator::ScheduleNow(&ImddPhy::Start, Ptr<ImddPhy>(this));
}

void
ImddPhy::Start()
{
    Prepare();
}

Ptr<OpticalIndoorChannel>
ImddPhy::GetChannel() const
{
    return m_channel;
}

OpticalRole
ImddPhy::GetRole() const
{
    return m_role;
}

size_t
ImddPhy::AddEmitter(const optical::Emitter& optics, const OpticalPlacement& placement, Time delay)
{
    NS_ABORT_MSG_UNLESS(m_channel, "call ImddPhy::SetChannel() before AddEmitter()");
    const size_t emitter = m_channel->GetLinkTable()->AddEmitter(optics, placement);
    m_leds.push_back({emitter, optics.powerW, delay.GetSeconds()});
    SetLamp(m_leds.back());
    ImddComponent::NotifyChange();
    return emitter;
}

size_t
ImddPhy::AddDetector(const optical::Detector& optics, const OpticalPlacement& placement)
{
    NS_ABORT_MSG_UNLESS(m_channel, "call ImddPhy::SetChannel() before AddDetector()");
    NS_ABORT_MSG_IF(m_reception->HasArrivals(),
                    "add an ImddPhy's detectors before frames reach it");
    m_detectors.push_back(m_channel->GetLinkTable()->AddDetector(optics, placement));
    ImddComponent::NotifyChange();
    return m_detectors.back();
}

bool
ImddPhy::IsLamp() const
{
    return m_idleLight && m_role == OpticalRole::ACCESS_POINT;
}

void
ImddPhy::SetLamp(const Led& led)
{
    m_channel->SetLamp({led.emitter, GetTxWavelength(), IsLamp() ? m_powerScale * led.powerW : 0});
}

void
ImddPhy::NotifyChange()
{
    ImddComponent::NotifyChange();
    for (size_t i = 0; m_channel && i < m_leds.size(); ++i)
    {
        SetLamp(m_leds[i]);
    }
}

std::shared_ptr<const imdd::Emission>
ImddPhy::MakeEmission(size_t sender, Ptr<const ImddWaveform> waveform) const
{
    auto emission = std::make_shared<imdd::Emission>(sender, IsLamp(), waveform, *m_transmitter);
    for (const Led& led : m_leds)
    {
        emission->AddSource(led.emitter, m_powerScale * led.powerW, led.delayS);
    }
    if (const auto table = m_channel ? m_channel->GetLinkTable() : nullptr)
    {
        table->RequireFrequency(emission->frequencies.GetHz().back());
    }
    return emission;
}

const std::shared_ptr<const imdd::Emission>&
ImddPhy::Prepare() const
{
    NS_ABORT_MSG_UNLESS(m_waveform && m_transmitter && m_receiver,
                        "ImddPhy::Waveform, Transmitter and Receiver must not be null");
    const uint64_t revision = std::max({GetRevision(),
                                        m_waveform->GetRevision(),
                                        m_transmitter->GetRevision(),
                                        m_receiver->GetRevision()});
    if (revision == m_prepared)
    {
        return m_emission;
    }
    NS_ABORT_MSG_IF(m_detectionTime > m_preambleDuration,
                    "ImddPhy::DetectionTime must not exceed the PreambleDuration");
    m_prepared = revision;
    m_emission = MakeEmission(m_index, m_waveform);
    if (const auto table = m_channel ? m_channel->GetLinkTable() : nullptr)
    {
        m_photodetectors =
            std::make_unique<imdd::Photodetectors>(table, m_detectors, m_receiver, m_combining);
    }
    return m_emission;
}

void
ImddPhy::SetDevice(Ptr<NetDevice> device)
{
    m_device = device;
}

Ptr<NetDevice>
ImddPhy::GetDevice() const
{
    return m_device;
}

void
ImddPhy::SetAddress(Mac48Address address)
{
    m_address = address;
}

Mac48Address
ImddPhy::GetAddress() const
{
    return m_address;
}

void
ImddPhy::SetPromiscuous(bool promiscuous)
{
    m_promiscuous = promiscuous;
}

void
ImddPhy::SetReceiveCallback(ReceiveCallback callback)
{
    m_receiveCallback = callback;
}

void
ImddPhy::SetSendDoneCallback(Callback<void> callback)
{
    m_sendDoneCallback = callback;
}

void
ImddPhy::SetCarrierSenseCallback(Callback<void, bool> callback)
{
    m_carrierSenseCallback = callback;
}

unsigned
ImddPhy::GetTxWavelength() const
{
    return m_fullDuplex && m_role == OpticalRole::STATION ? 1 : 0;
}

unsigned
ImddPhy::GetRxWavelength() const
{
    return m_fullDuplex && m_role == OpticalRole::ACCESS_POINT ? 1 : 0;
}

void
ImddPhy::NotifySignal(Ptr<const OpticalSignal> signal)
{
    Prepare();
    if (const auto frame = DynamicCast<const imdd::FrameSignal>(signal))
    {
        m_reception->NotifyFrame(frame);
    }
    else if (const auto tone = DynamicCast<const imdd::ToneSignal>(signal))
    {
        m_reception->NotifyTone(*tone);
    }
}

void
ImddPhy::Emit(Ptr<OpticalSignal> signal)
{
    NS_ABORT_MSG_UNLESS(m_channel && !m_leds.empty(),
                        "an ImddPhy needs SetChannel() and AddEmitter() before it sends");
    for (const Led& led : m_leds)
    {
        signal->emitters.push_back(led.emitter);
    }
    signal->wavelength = GetTxWavelength();
    m_channel->Send(signal, this);
}

Time
ImddPhy::Send(std::vector<Ptr<const Packet>> mpdus, Mac48Address receiver, const ImddMode& mode)
{
    NS_ABORT_MSG_IF(IsSending(), "ImddPhy::Send() was called while it is sending");
    NS_ABORT_MSG_IF(mpdus.empty(), "ImddPhy::Send() needs at least one MPDU");
    NS_ABORT_MSG_UNLESS(mode.index < Prepare()->modes.size(),
                        "the waveform has no mode " << mode.index);
    uint32_t bytes = 0;
    for (const auto& mpdu : mpdus)
    {
        bytes += mpdu->GetSize();
    }
    const auto signal = Create<imdd::FrameSignal>();
    signal->duration = GetDuration(bytes, mode);
    signal->emission = m_emission;
    signal->frame = {std::move(mpdus), m_address, receiver, mode, signal->duration};
    signal->power = m_waveform->GetRelativePower(mode);
    signal->headerBits = m_headerBits;
    signal->headerStart = m_preambleDuration;
    signal->headerEnd = GetHeaderEnd();
    signal->feedback = m_rateControl == FEEDBACK ? m_feedback : nullptr;
    signal->feedbackDelay = m_feedbackDelay;

    m_sendingUntil = Simulator::Now() + signal->duration;
    if (!m_fullDuplex)
    {
        m_reception->Abort(ImddDropReason::TRANSMITTING);
    }
    m_txBeginTrace(signal->frame);
    Simulator::Schedule(signal->duration, &ImddPhy::EndSending, Ptr<ImddPhy>(this));
    Emit(signal);
    return signal->duration;
}

void
ImddPhy::EndSending()
{
    if (!m_sendDoneCallback.IsNull())
    {
        m_sendDoneCallback();
    }
}

void
ImddPhy::SetBusyTone(bool on)
{
    if (on != m_busyTone)
    {
        m_busyTone = on;
        const auto signal = Create<imdd::ToneSignal>();
        signal->emission = Prepare();
        signal->depth = on ? m_busyToneDepth : 0;
        Emit(signal);
    }
}

Time
ImddPhy::GetDetectionTime() const
{
    return m_detectionTime;
}

bool
ImddPhy::IsFullDuplex() const
{
    return m_fullDuplex;
}

bool
ImddPhy::IsSending() const
{
    return Simulator::Now() < m_sendingUntil;
}

bool
ImddPhy::IsReceiving() const
{
    return GetIncomingFrame() != nullptr;
}

const ImddFrame*
ImddPhy::GetIncomingFrame() const
{
    return m_reception->GetIncomingFrame();
}

bool
ImddPhy::IsMediumBusy() const
{
    return m_reception->IsBusy();
}

bool
ImddPhy::IsBusyToneHeard() const
{
    return m_reception->IsToneHeard();
}

int64_t
ImddPhy::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

} // namespace ns3
