// SPDX-License-Identifier: GPL-2.0-only

// What becomes of a frame that a PHY has followed to its end.

#include "../feedback.h"
#include "reception.h"

#include <algorithm>
#include <tuple>

namespace ns3
{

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
        Renew(*other);
        // ns-3.37 converts a negative Time by an undefined shift.
        const double startS = (std::max(other->start, origin) - origin).GetSeconds();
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

} // namespace ns3
