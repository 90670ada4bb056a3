// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-energy-model.h"

#include "../../scene/room/photometry.h"
#include "../link/device-optics.h"
#include "../phy-access.h"
#include "separate-lamps.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalEnergyModel");
NS_OBJECT_ENSURE_REGISTERED(OpticalEnergyModel);

namespace
{

/** White LEDs have some 300 lm for an optical watt, blue ones 30, and infrared ones none. */
constexpr double LIGHTING_LM_PER_W = 10;

/** A source finds that it is drained only when it is asked, so it is, after each such share of it.
 */
constexpr double WATCHED_SHARE = 1e-3;

/** The bounds on the time between those questions. Below the first, the source counts as empty. */
constexpr double MIN_WATCH_S = 1e-6;
constexpr double MAX_WATCH_S = 1e3;

/** The share of its energy from which a source that has no threshold counts as recharged. */
constexpr double RECHARGED_SHARE = 0.05;
constexpr double RECHARGE_WATCH_S = 1;

} // namespace

TypeId
OpticalEnergyModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalEnergyModel")
            .SetParent<OpticalDeviceEnergyModel>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalEnergyModel>()
            .AddAttribute("IdlePower",
                          "The electrical power of the circuits whenever the device is on, in W.",
                          DoubleValue(0.1),
                          MakeDoubleAccessor(&OpticalEnergyModel::m_idlePowerW),
                          MakeDoubleChecker<double>(0, 1e4))
            .AddAttribute("ReceivePower",
                          "The additional power of the circuits while the device receives, in W.",
                          DoubleValue(0.1),
                          MakeDoubleAccessor(&OpticalEnergyModel::m_receivePowerW),
                          MakeDoubleChecker<double>(0, 1e4))
            .AddAttribute("SendPower",
                          "The additional power of the circuits while the device sends, in W. The "
                          "LEDs are counted separately.",
                          DoubleValue(0.1),
                          MakeDoubleAccessor(&OpticalEnergyModel::m_sendPowerW),
                          MakeDoubleChecker<double>(0, 1e4))
            .AddAttribute("ForwardVoltage",
                          "The voltage across an LED and its driver, in V.",
                          DoubleValue(3),
                          MakeDoubleAccessor(&OpticalEnergyModel::m_forwardVoltageV),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("WattsPerAmpere",
                          "The optical power for each ampere, in W/A. It is used for LEDs whose "
                          "ImddTransmitter does not give their current.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&OpticalEnergyModel::m_wattsPerAmpere),
                          MakeDoubleChecker<double>(1e-6, 1e4))
            .AddTraceSource(
                "TotalEnergyConsumption",
                "The energy that the device has used, in J, up to its last change of state.",
                MakeTraceSourceAccessor(&OpticalEnergyModel::m_totalJ),
                "ns3::TracedValueCallback::Double");
    return tid;
}

// These two events do not own the model, since it keeps their ids and would then own itself.
OpticalEnergyModel::~OpticalEnergyModel()
{
    m_watchEvent.Cancel();
    m_switchEvent.Cancel();
}

void
OpticalEnergyModel::DoDispose()
{
    if (m_phy)
    {
        m_phy->TraceDisconnectWithoutContext("State",
                                             MakeCallback(&OpticalEnergyModel::NotifyState, this));
    }
    m_phy = nullptr;
    m_source = nullptr;
    m_emission = nullptr;
    OpticalDeviceEnergyModel::DoDispose();
}

void
OpticalEnergyModel::SetPhy(Ptr<ImddPhy> phy)
{
    NS_ABORT_MSG_IF(m_phy || !phy || !phy->GetChannel(),
                    "OpticalEnergyModel::SetPhy() takes a PHY that is on a channel, once");
    m_phy = phy;
    m_settled = Simulator::Now();
    phy->TraceConnectWithoutContext("State", MakeCallback(&OpticalEnergyModel::NotifyState, this));
    // A script may still change the LEDs before the run.
    Simulator::ScheduleNow(
        +[](Ptr<OpticalEnergyModel> model) {
            if (model->m_phy)
            {
                model->NotifyState(model->m_phy->GetState());
            }
        },
        Ptr<OpticalEnergyModel>(this));
}

void
OpticalEnergyModel::SetEnergySource(Ptr<OpticalEnergySource> source)
{
    NS_ABORT_MSG_UNLESS(source && source->GetSupplyVoltage() > 0,
                        "an OpticalEnergyModel needs an energy source whose voltage is above 0");
    m_source = source;
    m_watchEvent.Cancel();
    m_watchEvent = Simulator::ScheduleNow(&OpticalEnergyModel::WatchSource, this);
}

double
OpticalEnergyModel::GetRestingPowerW() const
{
    return m_off ? 0 : m_frontEnds * m_idlePowerW + m_forwardVoltageV * m_steadyCurrentA;
}

double
OpticalEnergyModel::GetReceivingPowerW() const
{
    return m_frontEnds * m_receivePowerW;
}

double
OpticalEnergyModel::GetSendingPowerW() const
{
    return m_frontEnds * m_sendPowerW + m_forwardVoltageV * m_sendingCurrentA;
}

double
OpticalEnergyModel::GetCommunicationEnergyJ() const
{
    if (!m_phy)
    {
        return m_communicationJ;
    }
    // This runs at each change of state of each PHY, where Time::GetSeconds() is too slow.
    const Time now = Simulator::Now();
    const double stepsPerS = Time::FromInteger(1, Time::S).GetDouble();
    const auto secondsUntil = [&](const Time& end) {
        const int64_t until = std::min(end.GetTimeStep(), now.GetTimeStep());
        const int64_t settled = m_settled.GetTimeStep();
        return until > settled ? static_cast<double>(until - settled) / stepsPerS : 0;
    };
    return m_communicationJ + GetRestingPowerW() * secondsUntil(now) +
           GetReceivingPowerW() * secondsUntil(m_receivingUntil) +
           GetSendingPowerW() * secondsUntil(m_sendingUntil);
}

double
OpticalEnergyModel::GetLightingEnergyJ() const
{
    if (!m_phy || m_off || m_lightingCurrentA == 0)
    {
        return m_lightingJ;
    }
    const double seconds = std::max(Simulator::Now() - m_settled, Time()).GetSeconds();
    return m_lightingJ + m_forwardVoltageV * m_lightingCurrentA * seconds;
}

double
OpticalEnergyModel::GetTotalEnergyConsumption() const
{
    return GetCommunicationEnergyJ() + GetLightingEnergyJ();
}

double
OpticalEnergyModel::DoGetCurrentA() const
{
    // A source takes this for the current since its last update, so a state includes its end.
    const Time now = Simulator::Now();
    const double powerW = GetRestingPowerW() +
                          (m_off ? 0 : m_forwardVoltageV * m_lightingCurrentA) +
                          (now <= m_receivingUntil ? GetReceivingPowerW() : 0) +
                          (now <= m_sendingUntil ? GetSendingPowerW() : 0);
    return m_source && powerW > 0 ? powerW / m_source->GetSupplyVoltage() : 0;
}

void
OpticalEnergyModel::Settle()
{
    if (!m_phy)
    {
        return;
    }
    m_communicationJ = GetCommunicationEnergyJ();
    m_lightingJ = GetLightingEnergyJ();
    m_settled = Simulator::Now();
    m_totalJ = m_communicationJ + m_lightingJ;
    if (m_source)
    {
        m_source->UpdateEnergySource();
    }
    ReadLeds();
}

void
OpticalEnergyModel::ReadLeds()
{
    imdd::DeviceOptics& optics = imdd::PhyAccess::GetOptics(*m_phy);
    if (m_emission == optics.Update())
    {
        return;
    }
    m_emission = optics.Update();
    m_frontEnds = m_phy->GetObject<imdd::SeparateLamps>()
                      ? static_cast<double>(m_emission->sources.size())
                      : 1;
    m_lightingCurrentA = m_steadyCurrentA = m_sendingCurrentA = 0;
    for (const imdd::Emission::Source& led : m_emission->sources)
    {
        const optical::Emitter& emitter =
            optics.GetChannel()->GetLinkTable()->GetEmitter(led.emitter);
        const bool visible = optical::EfficacyLmPerW(emitter) >= LIGHTING_LM_PER_W;
        double& currentA = !m_emission->isLamp ? m_sendingCurrentA
                           : visible           ? m_lightingCurrentA
                                               : m_steadyCurrentA;
        const ImddTransmitter& transmitter = *optics.GetSettings().transmitter;
        const double ownA = transmitter.GetMeanCurrentA(led.powerW / m_emission->relativeLight);
        currentA += ownA > 0 ? ownA : led.powerW / m_wattsPerAmpere;
    }
    NS_LOG_INFO(m_phy->GetAddress() << " has LED currents of " << m_lightingCurrentA
                                    << " A for lighting, " << m_steadyCurrentA << " A besides, and "
                                    << m_sendingCurrentA << " A more while it sends");
}

void
OpticalEnergyModel::ChangeState(int newState)
{
    NS_ABORT_MSG_IF(newState < 0 || newState > static_cast<int>(ImddPhyState::OFF),
                    "OpticalEnergyModel::ChangeState() takes an ImddPhyState, not " << newState);
    NotifyState(static_cast<ImddPhyState>(newState));
}

void
OpticalEnergyModel::NotifyState(ImddPhyState state)
{
    Settle();
    const bool both = state == ImddPhyState::SENDING_AND_RECEIVING;
    m_off = state == ImddPhyState::OFF;
    m_sendingUntil = both || state == ImddPhyState::SENDING ? Time::Max() : Time::Min();
    m_receivingUntil = both || state == ImddPhyState::RECEIVING ? Time::Max() : Time::Min();
}

void
OpticalEnergyModel::NotifySending(Time duration)
{
    if (m_off)
    {
        return;
    }
    Settle();
    m_sendingUntil = m_settled + duration;
    m_receivingUntil = Time::Min();
    if (m_source)
    {
        Simulator::Schedule(duration, &OpticalEnergyModel::Settle, Ptr<OpticalEnergyModel>(this));
    }
}

void
OpticalEnergyModel::NotifyReceiving(Time duration)
{
    if (m_off)
    {
        return;
    }
    Settle();
    m_receivingUntil = m_settled + duration;
    if (m_source)
    {
        Simulator::Schedule(duration, &OpticalEnergyModel::Settle, Ptr<OpticalEnergyModel>(this));
    }
}

void
OpticalEnergyModel::WatchSource()
{
    Settle();
    if (!m_source || (m_drained && !m_exhausted))
    {
        return;
    }
    if (m_exhausted)
    {
        // A source that has not said that it is drained will not say that it is recharged.
        m_exhausted = m_source->GetEnergyFraction() < RECHARGED_SHARE;
        SetDrained(m_exhausted);
        m_watchEvent =
            Simulator::Schedule(Seconds(RECHARGE_WATCH_S), &OpticalEnergyModel::WatchSource, this);
        return;
    }
    const double ledsA = m_lightingCurrentA + m_steadyCurrentA + m_sendingCurrentA;
    const double peakW =
        m_frontEnds * (m_idlePowerW + m_receivePowerW + m_sendPowerW) + m_forwardVoltageV * ledsA;
    const double remainingJ = m_source->GetRemainingEnergy();
    if (remainingJ <= 2 * MIN_WATCH_S * peakW)
    {
        m_exhausted = true;
        SetDrained(true);
        return;
    }
    const double stepJ = std::min(WATCHED_SHARE * m_source->GetInitialEnergy(), remainingJ / 2);
    const double stepS =
        peakW > 0 ? std::clamp(stepJ / peakW, MIN_WATCH_S, MAX_WATCH_S) : MAX_WATCH_S;
    m_watchEvent = Simulator::Schedule(Seconds(stepS), &OpticalEnergyModel::WatchSource, this);
}

void
OpticalEnergyModel::HandleEnergyDepletion()
{
    m_exhausted = false;
    SetDrained(true);
}

void
OpticalEnergyModel::HandleEnergyRecharged()
{
    SetDrained(false);
}

void
OpticalEnergyModel::HandleEnergyChanged()
{
    // The current does not depend on the energy that is left.
}

void
OpticalEnergyModel::SetDrained(bool drained)
{
    if (drained == m_drained)
    {
        return;
    }
    NS_LOG_INFO("the energy source is " << (drained ? "drained" : "recharged"));
    m_drained = drained;
    // The source may be speaking from within a call of the PHY, which must end first.
    m_switchEvent.Cancel();
    m_switchEvent = Simulator::ScheduleNow(&OpticalEnergyModel::SwitchPhy, this);
}

void
OpticalEnergyModel::SwitchPhy()
{
    if (!m_phy)
    {
        return;
    }
    // Wi-Fi finishes its frame, as an ImddPhy does by itself.
    if (const Time now = Simulator::Now(); m_sendingUntil > now && m_sendingUntil != Time::Max())
    {
        m_switchEvent =
            Simulator::Schedule(m_sendingUntil - now, &OpticalEnergyModel::SwitchPhy, this);
        return;
    }
    m_phy->SetOff(m_drained);
    m_watchEvent.Cancel();
    WatchSource();
}

} // namespace ns3
