// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/imdd-phy.h"

#include "phy-access.h"
#include "rate/rate-selector.h"
#include "reception/frame-receiver.h"
#include "time-resolution.h"
#include "transmission/frame-transmitter.h"

#include "ns3/abort.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddPhy");

ImddPhy::ImddPhy()
    : m_optics(std::make_unique<imdd::DeviceOptics>(*this, [this] { CheckTiming(); })),
      m_frameTransmitter(std::make_unique<imdd::FrameTransmitter>(*m_optics)),
      m_rateSelector(std::make_unique<imdd::RateSelector>(*m_optics))
{
    imdd::FrameReceiver::Callbacks callbacks;
    callbacks.getContext = [this] { return GetContext(); };
    callbacks.isBlinded = [this] { return !IsFullDuplex() && IsSending(); };
    callbacks.lost = [this](const auto& loss) { NotifyLost(loss); };
    callbacks.decoded = [this](const auto& result) { NotifyDecoded(result); };
    callbacks.carrierChanged = [this](bool busy) { NotifyCarrier(busy); };
    callbacks.activity = [this] {
        UpdateState();
        if (!m_activityCallback.IsNull())
        {
            m_activityCallback();
        }
    };
    m_frameReceiver = Create<imdd::FrameReceiver>(std::ref(*m_optics), std::move(callbacks));
}

ImddPhy::~ImddPhy() = default;

void
ImddPhy::DoDispose()
{
    if (const auto channel = GetChannel())
    {
        channel->Detach(this);
    }
    m_frameReceiver->Close();
    m_rateSelector->Close();
    m_optics->Leave();
    m_device = nullptr;
    m_receiveCallback.Nullify();
    m_sendDoneCallback.Nullify();
    m_carrierSenseCallback.Nullify();
    m_activityCallback.Nullify();
    ImddComponent::DoDispose();
}

void
ImddPhy::SetChannel(Ptr<OpticalIndoorChannel> channel, OpticalRole role)
{
    NS_ABORT_MSG_IF(GetChannel() || !channel, "ImddPhy::SetChannel() takes a channel, once");
    imdd::CheckTimeResolution();
    m_optics->Join(channel, role);
    channel->Attach(this);
    NotifyChange();
    // The table must know the highest frequency before the room is solved.
    Simulator::ScheduleNow(&ImddPhy::Start, Ptr<ImddPhy>(this));
}

void
ImddPhy::Start()
{
    imdd::CheckTimeResolution();
    m_optics->Update();
}

void
ImddPhy::CheckTiming() const
{
    NS_ABORT_MSG_IF(GetDetectionTime() > m_optics->GetSettings().preambleDuration,
                    "ImddPhy::DetectionTime must not exceed the PreambleDuration");
}

Ptr<OpticalIndoorChannel>
ImddPhy::GetChannel() const
{
    return m_optics->GetChannel();
}

OpticalRole
ImddPhy::GetRole() const
{
    return m_optics->GetRole();
}

size_t
ImddPhy::AddEmitter(const optical::Emitter& optics, const OpticalPlacement& placement, Time delay)
{
    NS_ABORT_MSG_UNLESS(GetChannel(), "call ImddPhy::SetChannel() before AddEmitter()");
    const size_t emitter = m_optics->AddEmitter(optics, placement, delay);
    ImddComponent::NotifyChange();
    return emitter;
}

size_t
ImddPhy::AddDetector(const optical::Detector& optics, const OpticalPlacement& placement)
{
    NS_ABORT_MSG_UNLESS(GetChannel(), "call ImddPhy::SetChannel() before AddDetector()");
    NS_ABORT_MSG_IF(m_frameReceiver->HasFrames(),
                    "add an ImddPhy's detectors before frames reach it");
    const size_t detector = m_optics->AddDetector(optics, placement);
    ImddComponent::NotifyChange();
    return detector;
}

void
ImddPhy::NotifyChange()
{
    ImddComponent::NotifyChange();
    m_optics->UpdateLamps();
}

void
ImddPhy::SetDevice(Ptr<NetDevice> device)
{
    m_device = device;
    m_frameReceiver->ForgetContext();
}

Ptr<NetDevice>
ImddPhy::GetDevice() const
{
    return m_device;
}

void
ImddPhy::SetAddress(Mac48Address address)
{
    m_optics->SetAddress(address);
}

Mac48Address
ImddPhy::GetAddress() const
{
    return m_optics->GetAddress();
}

void
ImddPhy::SetPromiscuous(bool promiscuous)
{
    m_frameReceiver->GetSettings().promiscuous = promiscuous;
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

void
ImddPhy::SetActivityCallback(Callback<void> callback)
{
    m_activityCallback = callback;
}

uint32_t
ImddPhy::GetContext() const
{
    const Ptr<Node> node = m_device ? m_device->GetNode() : nullptr;
    return node ? node->GetId() : static_cast<uint32_t>(Simulator::NO_CONTEXT);
}

unsigned
ImddPhy::GetRxWavelength() const
{
    return m_optics->GetRxWavelength();
}

void
ImddPhy::NotifySignal(Ptr<const OpticalSignal> signal)
{
    m_optics->Update();
    if (const auto frame = DynamicCast<const imdd::FrameSignal>(signal))
    {
        m_frameReceiver->NotifyFrame(frame);
    }
    else if (const auto tone = DynamicCast<const imdd::ToneSignal>(signal))
    {
        m_frameReceiver->NotifyTone(*tone);
    }
}

void
ImddPhy::NotifyLost(const imdd::FrameLoss& loss)
{
    NS_LOG_INFO(GetAddress() << " loses " << loss);
    const auto& mpdus = loss.stream.mpdus;
    for (size_t i = 0; i < mpdus.size(); ++i)
    {
        if (loss.IsLost(i))
        {
            m_rxDropTrace(mpdus[i], loss.reason);
        }
    }
}

void
ImddPhy::NotifyDecoded(const imdd::DecodingResult& result)
{
    const ImddFrame& frame = *result.stream;
    const ImddRxInfo& info = result.info;
    NS_LOG_INFO(GetAddress() << " receives "
                             << std::count(info.received.begin(), info.received.end(), true)
                             << " of " << frame.mpdus.size() << " MPDUs from " << frame.sender
                             << " at an SINR of " << info.sinrDb << " dB");
    m_sinrSpectrumTrace(frame,
                        result.worst->GetEmission().frequencies.GetHz(),
                        result.worst->GetReportedSignal().sinr);
    if (frame.receiver == GetAddress() &&
        std::find(info.received.begin(), info.received.end(), true) != info.received.end())
    {
        m_rateSelector->NotifyHeard(frame.sender, Simulator::Now() - frame.duration);
    }
    m_rxEndTrace(frame, info);
    if (!m_receiveCallback.IsNull())
    {
        m_receiveCallback(frame, info);
    }
}

void
ImddPhy::NotifyCarrier(bool busy)
{
    if (!m_carrierSenseCallback.IsNull())
    {
        m_carrierSenseCallback(busy);
    }
}

Time
ImddPhy::Send(std::vector<Ptr<const Packet>> mpdus, Mac48Address receiver, const ImddMode& mode)
{
    std::vector<ImddStream> streams;
    streams.push_back({receiver, std::move(mpdus), mode});
    return SendStreams(std::move(streams));
}

Time
ImddPhy::SendStreams(std::vector<ImddStream> streams, Time duration)
{
    const auto signal = m_frameTransmitter->StartFrame(std::move(streams), duration);
    m_emitting = !m_optics->IsOff();
    if (!m_emitting)
    {
        Simulator::Schedule(signal->duration, &ImddPhy::EndSending, Ptr<ImddPhy>(this));
        return signal->duration;
    }
    if (!signal->drive)
    {
        m_rateSelector->RequestFeedback(*signal);
    }
    for (const ImddFrame& stream : signal->streams)
    {
        NS_LOG_INFO(GetAddress() << " sends " << stream.mpdus.size() << " MPDUs to "
                                 << stream.receiver << " in mode " << stream.mode.index << " ("
                                 << stream.mode.dataRateBps / 1e6 << " Mb/s) for "
                                 << stream.duration.As(Time::US));
    }
    if (!IsFullDuplex())
    {
        m_frameReceiver->Abort(ImddDropReason::TRANSMITTING);
    }
    UpdateState();
    for (const ImddFrame& stream : signal->streams)
    {
        m_txBeginTrace(stream);
    }
    Simulator::Schedule(signal->duration, &ImddPhy::EndSending, Ptr<ImddPhy>(this));
    m_optics->Emit(signal, this);
    return signal->duration;
}

void
ImddPhy::EndSending()
{
    UpdateState();
    if (!m_sendDoneCallback.IsNull())
    {
        m_sendDoneCallback();
    }
}

void
ImddPhy::SetBusyTone(bool on)
{
    if (const auto signal = m_frameTransmitter->SwitchTone(on && !m_optics->IsOff()))
    {
        signal->sender = GetAddress();
        m_optics->Emit(signal, this);
        UpdateState();
    }
}

void
ImddPhy::SetOff(bool off)
{
    NS_LOG_INFO(GetAddress() << " is switched " << (off ? "off" : "on"));
    m_optics->SetOff(off);
    NotifyChange();
    if (off)
    {
        m_frameReceiver->Abort(ImddDropReason::OFF);
        SetBusyTone(false);
    }
    UpdateState();
}

ImddPhyState
ImddPhy::GetState() const
{
    if ((m_emitting && IsSending()) || m_frameTransmitter->IsToneOn())
    {
        return IsReceiving() ? ImddPhyState::SENDING_AND_RECEIVING : ImddPhyState::SENDING;
    }
    if (m_optics->IsOff())
    {
        return ImddPhyState::OFF;
    }
    return IsReceiving() ? ImddPhyState::RECEIVING : ImddPhyState::IDLE;
}

void
ImddPhy::UpdateState()
{
    if (const ImddPhyState state = GetState(); state != m_state)
    {
        m_state = state;
        m_stateTrace(state);
    }
}

ImddMode
ImddPhy::GetMode(Mac48Address peer, unsigned failures)
{
    ImddMode mode = m_rateSelector->Choose(peer, failures);
    NS_LOG_INFO(GetAddress() << " chooses for " << peer << " mode " << mode.index << " ("
                             << mode.dataRateBps / 1e6 << " Mb/s)");
    return mode;
}

void
ImddPhy::EnableOutcomes()
{
    m_rateSelector->EnableOutcomes();
}

void
ImddPhy::NotifyOutcome(Mac48Address peer, const ImddTxOutcome& outcome)
{
    m_rateSelector->NotifyOutcome(peer, outcome);
}

Time
ImddPhy::GetDetectionTime() const
{
    return m_frameReceiver->GetSettings().detectionTime;
}

bool
ImddPhy::IsFullDuplex() const
{
    return m_optics->GetSettings().fullDuplex;
}

bool
ImddPhy::IsSending() const
{
    return m_frameTransmitter->IsSending();
}

bool
ImddPhy::IsReceiving() const
{
    return GetIncomingFrame() != nullptr;
}

const ImddFrame*
ImddPhy::GetIncomingFrame() const
{
    return m_frameReceiver->GetLockedFrame();
}

bool
ImddPhy::IsMediumBusy() const
{
    return m_frameReceiver->IsBusy();
}

bool
ImddPhy::IsBusyToneHeard() const
{
    return m_frameReceiver->IsToneHeard();
}

bool
ImddPhy::IsBusyToneHeardFrom(Mac48Address sender) const
{
    return m_frameReceiver->IsToneHeardFrom(sender);
}

int64_t
ImddPhy::AssignStreams(int64_t stream)
{
    const int64_t used = m_frameReceiver->AssignStreams(stream);
    const Ptr<ImddRateControl> policy = m_rateSelector->GetSettings().policy;
    return used + (policy ? policy->AssignStreams(stream + used) : 0);
}

imdd::DeviceOptics&
imdd::PhyAccess::GetOptics(ImddPhy& phy)
{
    return *phy.m_optics;
}

void
imdd::PhyAccess::NotifyReports(ImddPhy& phy, Mac48Address peer, Time until)
{
    phy.m_rateSelector->NotifyHeard(peer, until);
}

} // namespace ns3
