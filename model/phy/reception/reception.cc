// SPDX-License-Identifier: GPL-2.0-only

#include "reception.h"

#include "../link/photodetectors.h"
#include "../waveform/modulation.h"

#include "ns3/node.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

namespace
{

constexpr double NEGLIGIBLE_SNR = 1e-3; // an interferer below it costs less than 0.005 dB
constexpr double TONE_THRESHOLD = 10;   // SNR over the detection time
constexpr double HOLD_MARGIN_DB = 10;

} // namespace

ImddPhy::Reception::Reception(ImddPhy* phy)
    : m_phy(phy)
{
}

void
ImddPhy::Reception::Close()
{
    m_phy = nullptr;
    m_locked = nullptr;
    m_arrivals.clear();
}

const ImddFrame*
ImddPhy::Reception::GetIncomingFrame() const
{
    return m_locked ? &m_locked->signal->frame : nullptr;
}

bool
ImddPhy::Reception::HasArrivals() const
{
    return !m_arrivals.empty();
}

bool
ImddPhy::Reception::IsBusy() const
{
    return m_sensed > 0 || IsToneHeard();
}

bool
ImddPhy::Reception::IsToneHeard() const
{
    return m_tones > 0;
}

uint32_t
ImddPhy::Reception::GetContext() const
{
    const Ptr<Node> node = m_phy->m_device ? m_phy->m_device->GetNode() : nullptr;
    return node ? node->GetId() : static_cast<uint32_t>(Simulator::NO_CONTEXT);
}

void
ImddPhy::Reception::ReadLamps(bool exact)
{
    const Time now = Simulator::Now();
    if (exact || m_lamps.size() != m_phy->m_detectors.size() ||
        now - m_lampsRead >= m_phy->m_sensingHold)
    {
        m_lamps = m_phy->GetLampCurrents();
        m_lampsRead = now;
    }
}

// The reflections between two walkers are the dearest thing in a simulation, and mostly serve only
// to tell that the medium is busy. A line of sight can vanish at once, so it is not relied on.
void
ImddPhy::Reception::FindLink(Arrival& arrival)
{
    const auto& emission = arrival.signal->emission;
    m_holds.resize(std::max(m_holds.size(), emission->sender + 1));
    Hold& hold = m_holds[emission->sender];
    const Time now = Simulator::Now();
    arrival.held =
        !arrival.wanted && now < hold.until && &hold.link->GetEmission() == emission.get();
    if (arrival.held)
    {
        arrival.link = hold.link;
        return;
    }
    arrival.link = m_phy->m_photodetectors->GetLink(emission);
    const bool moving = hold.link && hold.link != arrival.link;
    hold = {arrival.link, now};
    if (moving && !arrival.wanted &&
        imdd::ToDb(arrival.signal->power *
                   arrival.link->WithoutLineOfSight().GetBandSnr(m_lamps)) >=
            HOLD_MARGIN_DB + std::max(m_phy->m_preambleThresholdDb, m_phy->m_ccaThresholdDb))
    {
        hold.until += m_phy->m_sensingHold;
    }
}

void
ImddPhy::Reception::Renew(Arrival& arrival) const
{
    if (arrival.held)
    {
        arrival.held = false;
        arrival.link = m_phy->m_photodetectors->GetLink(arrival.signal->emission);
        arrival.bandSnr.reset();
    }
}

double
ImddPhy::Reception::GetBandSnr(Arrival& arrival) const
{
    if (!arrival.bandSnr)
    {
        arrival.bandSnr = arrival.signal->power * arrival.link->GetBandSnr(m_lamps);
    }
    return *arrival.bandSnr;
}

void
ImddPhy::Reception::NotifyFrame(Ptr<const imdd::FrameSignal> signal)
{
    const Time now = Simulator::Now();
    const Time horizon = std::min(now - m_phy->m_detectionTime, m_locked ? m_locked->start : now);
    m_arrivals.erase(std::remove_if(m_arrivals.begin(),
                                    m_arrivals.end(),
                                    [&](const auto& old) { return old->end < horizon; }),
                     m_arrivals.end());

    const auto arrival = Create<Arrival>();
    const Mac48Address& receiver = signal->frame.receiver;
    arrival->signal = signal;
    arrival->wanted = m_phy->m_promiscuous || receiver.IsGroup() || receiver == m_phy->m_address;
    ReadLamps(arrival->wanted);
    FindLink(*arrival);
    arrival->start = now + arrival->link->GetDelay();
    arrival->end = arrival->start + signal->duration;

    const double bound = signal->power * arrival->link->GetBandSnrBound(m_lamps);
    const double threshold =
        imdd::FromDb(std::min(m_phy->m_preambleThresholdDb, m_phy->m_ccaThresholdDb));
    arrival->audible = bound >= threshold && GetBandSnr(*arrival) >= threshold;
    if (bound >= NEGLIGIBLE_SNR)
    {
        m_arrivals.push_back(arrival);
    }
    if (arrival->audible || arrival->wanted)
    {
        Simulator::ScheduleWithContext(GetContext(),
                                       arrival->link->GetDelay() + m_phy->m_detectionTime,
                                       &Reception::Detect,
                                       Ptr<Reception>(this),
                                       arrival);
    }
}

void
ImddPhy::Reception::Detect(Ptr<Arrival> arrival)
{
    if (!m_phy)
    {
        return;
    }
    const std::optional<ImddDropReason> refusal = TryLock(arrival);
    if (refusal)
    {
        Drop(*arrival, *refusal);
    }
    arrival->sensed = !refusal || (arrival->audible &&
                                   GetBandSnr(*arrival) >= imdd::FromDb(m_phy->m_ccaThresholdDb));
    if (arrival->sensed)
    {
        ++m_sensed;
        Simulator::Schedule(std::max(Time(), arrival->end - Simulator::Now()),
                            &Reception::End,
                            Ptr<Reception>(this),
                            arrival);
        ReportCarrier();
    }
}

std::optional<ImddDropReason>
ImddPhy::Reception::TryLock(Ptr<Arrival> arrival)
{
    const Time now = Simulator::Now();
    if (!arrival->audible)
    {
        return ImddDropReason::WEAK_PREAMBLE;
    }
    if (!m_phy->m_fullDuplex && m_phy->IsSending())
    {
        return ImddDropReason::TRANSMITTING;
    }
    double interference = 0;
    for (const auto& other : m_arrivals)
    {
        if (other != arrival && other->start < now && other->end > now)
        {
            if (arrival->wanted || (m_locked && m_locked->wanted))
            {
                Renew(*arrival);
                Renew(*other);
            }
            interference += GetBandSnr(*other);
        }
    }
    const double sinrDb = imdd::ToDb(GetBandSnr(*arrival) / (1 + interference));
    if (sinrDb < m_phy->m_preambleThresholdDb)
    {
        return m_locked ? ImddDropReason::RECEIVING : ImddDropReason::WEAK_PREAMBLE;
    }
    if (m_locked)
    {
        // After the header, a frame that is for another, or is lost already, holds no one.
        const bool pastHeader = now >= m_locked->start + m_locked->signal->headerEnd;
        if (!m_phy->m_capture)
        {
            return ImddDropReason::RECEIVING;
        }
        if (pastHeader && (!m_locked->wanted || !IsHeaderOk(*m_locked)))
        {
            Abort(ImddDropReason::HEADER_ERROR);
        }
        else if (sinrDb >= m_phy->m_captureThresholdDb)
        {
            Abort(ImddDropReason::CAPTURED);
        }
        else
        {
            return ImddDropReason::RECEIVING;
        }
    }
    m_locked = arrival;
    return std::nullopt;
}

void
ImddPhy::Reception::Abort(ImddDropReason reason)
{
    if (const Ptr<Arrival> arrival = m_locked)
    {
        m_locked = nullptr;
        Drop(*arrival, reason);
    }
}

void
ImddPhy::Reception::End(Ptr<Arrival> arrival)
{
    if (arrival == m_locked)
    {
        m_locked = nullptr;
        if (arrival->wanted)
        {
            Decode(*arrival);
        }
    }
    --m_sensed;
    ReportCarrier();
}

void
ImddPhy::Reception::Drop(const Arrival& arrival, ImddDropReason reason) const
{
    for (size_t i = 0; arrival.wanted && i < arrival.signal->frame.mpdus.size(); ++i)
    {
        m_phy->m_rxDropTrace(arrival.signal->frame.mpdus[i], reason);
    }
}

void
ImddPhy::Reception::NotifyTone(const imdd::ToneSignal& signal)
{
    int change = -static_cast<int>(m_toneSenders.erase(signal.emission->sender));
    if (signal.depth > 0)
    {
        ReadLamps(false);
        const double snr =
            m_phy->m_photodetectors->GetLink(signal.emission)
                ->GetToneSnr(m_lamps, signal.depth, m_phy->m_detectionTime.GetSeconds());
        if (snr >= TONE_THRESHOLD)
        {
            m_toneSenders.insert(signal.emission->sender);
            ++change;
        }
    }
    if (change != 0)
    {
        Simulator::ScheduleWithContext(GetContext(),
                                       m_phy->m_detectionTime,
                                       &Reception::ChangeTones,
                                       Ptr<Reception>(this),
                                       change);
    }
}

void
ImddPhy::Reception::ChangeTones(int change)
{
    m_tones += change;
    ReportCarrier();
}

void
ImddPhy::Reception::ReportCarrier()
{
    if (m_phy && m_reportedBusy != IsBusy())
    {
        m_reportedBusy = IsBusy();
        if (!m_phy->m_carrierSenseCallback.IsNull())
        {
            m_phy->m_carrierSenseCallback(m_reportedBusy);
        }
    }
}

} // namespace ns3
