// SPDX-License-Identifier: GPL-2.0-only

#include "reception.h"

#include "feedback.h"
#include "modulation.h"
#include "photodetectors.h"

#include "ns3/node.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

namespace
{

constexpr double NEGLIGIBLE_SNR = 1e-3;  // an interferer below it costs less than 0.005 dB
constexpr double TONE_THRESHOLD = 10;    // SNR over the detection time
constexpr int64_t LAMP_INTERVAL_MS = 10; // how old the shot noise may be for sensing alone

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
        (now - m_lampsRead).GetMilliSeconds() >= LAMP_INTERVAL_MS)
    {
        m_lamps = m_phy->GetLampCurrents();
        m_lampsRead = now;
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
    arrival->link = m_phy->m_photodetectors->GetLink(signal->emission);
    arrival->start = now + arrival->link->GetDelay();
    arrival->end = arrival->start + signal->duration;
    arrival->wanted = m_phy->m_promiscuous || receiver.IsGroup() || receiver == m_phy->m_address;
    ReadLamps(arrival->wanted);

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

bool
ImddPhy::Reception::HasCollided(const Arrival& arrival) const
{
    // Frames in neighbouring slots may touch by their times of flight.
    return std::any_of(m_arrivals.begin(), m_arrivals.end(), [&](const auto& other) {
        const Time overlap =
            std::min(other->end, arrival.end) - std::max(other->start, arrival.start);
        return PeekPointer(other) != &arrival && other->audible && overlap > m_phy->m_detectionTime;
    });
}

// An interferer that covers part of a symbol disturbs all of it, with that share of its power.
std::vector<ImddPhy::Reception::Stretch>
ImddPhy::Reception::Divide(const Arrival& arrival, double fromS, double toS) const
{
    const Time origin = arrival.start + arrival.signal->headerStart;
    const double symbolS = arrival.signal->emission->symbolS;
    std::vector<std::tuple<const Arrival*, double, double>> others;
    std::vector<double> edges{fromS, toS};
    for (const auto& other : m_arrivals)
    {
        if (PeekPointer(other) == &arrival || other->end <= origin)
        {
            continue;
        }
        const double startS = (other->start - origin).GetSeconds();
        const double endS = (other->end - origin).GetSeconds();
        others.emplace_back(PeekPointer(other), startS, endS);
        for (const double edgeS : {startS, endS})
        {
            edges.push_back(std::clamp(std::floor(edgeS / symbolS) * symbolS, fromS, toS));
            edges.push_back(std::clamp(std::ceil(edgeS / symbolS) * symbolS, fromS, toS));
        }
    }
    std::sort(edges.begin(), edges.end());

    std::vector<Stretch> stretches;
    for (size_t i = 1; i < edges.size(); ++i)
    {
        const double lengthS = edges[i] - edges[i - 1];
        if (lengthS < symbolS / 2) // the same edge twice, but for rounding
        {
            continue;
        }
        std::vector<imdd::Link::Interferer> interferers;
        for (const auto& [other, startS, endS] : others)
        {
            const double overlapS = std::min(endS, edges[i]) - std::max(startS, edges[i - 1]);
            if (overlapS > 1e-6 * symbolS)
            {
                interferers.push_back(
                    {other->link.get(), other->signal->power, overlapS / lengthS});
            }
        }
        stretches.push_back({edges[i - 1], edges[i], arrival.link->Assess(m_lamps, interferers)});
    }
    return stretches;
}

bool
ImddPhy::Reception::Survives(const std::vector<Stretch>& stretches,
                             const ImddMode& mode,
                             double bits,
                             double fromS,
                             double toS)
{
    double loss = 0;
    for (const Stretch& stretch : stretches)
    {
        const double overlapS = std::min(toS, stretch.toS) - std::max(fromS, stretch.fromS);
        if (overlapS > 0)
        {
            loss += bits * overlapS / (toS - fromS) * stretch.assessment->GetLossPerBit(mode);
        }
    }
    return m_phy->m_random->GetValue() < std::exp(-loss);
}

bool
ImddPhy::Reception::IsHeaderOk(Arrival& arrival)
{
    const imdd::FrameSignal& signal = *arrival.signal;
    if (!signal.emission->IsCurrent())
    {
        return false;
    }
    if (!arrival.headerOk)
    {
        const double headerS = (signal.headerEnd - signal.headerStart).GetSeconds();
        arrival.headerOk = Survives(Divide(arrival, 0, headerS),
                                    signal.emission->modes.front(),
                                    signal.headerBits,
                                    0,
                                    headerS);
    }
    return *arrival.headerOk;
}

void
ImddPhy::Reception::Decode(Arrival& arrival)
{
    const imdd::FrameSignal& signal = *arrival.signal;
    const ImddFrame& frame = signal.frame;
    if (!signal.emission->IsCurrent())
    {
        Drop(arrival, ImddDropReason::HEADER_ERROR);
        return;
    }
    double fromS = (signal.headerEnd - signal.headerStart).GetSeconds();
    const auto stretches =
        Divide(arrival, fromS, (signal.duration - signal.headerStart).GetSeconds());
    const auto alone = arrival.link->Assess(m_lamps);
    auto worst = alone;
    for (const Stretch& stretch : stretches)
    {
        worst = stretch.assessment->GetSinrDb() < worst->GetSinrDb() ? stretch.assessment : worst;
    }
    ImddRxInfo info{std::vector<bool>(frame.mpdus.size()),
                    arrival.link->GetOpticalPowerW(),
                    alone->GetSinrDb(),
                    worst->GetSinrDb()};

    ImddDropReason reason = ImddDropReason::PAYLOAD_ERROR;
    if (!m_phy->m_capture && HasCollided(arrival))
    {
        reason = ImddDropReason::COLLISION;
    }
    else if (!IsHeaderOk(arrival))
    {
        reason = ImddDropReason::HEADER_ERROR;
    }
    else
    {
        for (size_t i = 0; i < frame.mpdus.size(); ++i)
        {
            const double bits = 8.0 * frame.mpdus[i]->GetSize();
            const double toS = fromS + bits / frame.mode.dataRateBps;
            info.received[i] = Survives(stretches, frame.mode, bits, fromS, toS);
            fromS = toS;
        }
        // Listening in must not change what the sender does.
        if (signal.feedback && (frame.receiver.IsGroup() || frame.receiver == m_phy->m_address))
        {
            signal.feedback->Report(m_phy->m_address, signal.feedbackDelay, worst);
        }
    }

    for (size_t i = 0; i < frame.mpdus.size(); ++i)
    {
        if (!info.received[i])
        {
            m_phy->m_rxDropTrace(frame.mpdus[i], reason);
        }
    }
    m_phy->m_sinrSpectrumTrace(frame,
                               signal.emission->frequencies.GetHz(),
                               worst->GetSignal().sinr);
    m_phy->m_rxEndTrace(frame, info);
    if (!m_phy->m_receiveCallback.IsNull())
    {
        m_phy->m_receiveCallback(frame, info);
    }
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
