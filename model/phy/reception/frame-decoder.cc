// SPDX-License-Identifier: GPL-2.0-only

#include "frame-decoder.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3::imdd
{

NS_LOG_COMPONENT_DEFINE("ImddFrameDecoder");

namespace
{

/** An overlap below this share of a symbol comes from rounding the edges of a stretch. */
constexpr double NEGLIGIBLE_OVERLAP = 1e-6;

} // namespace

FrameDecoder::FrameDecoder(const InterferenceTracker& interference)
    : m_interference(interference),
      m_random(CreateObject<UniformRandomVariable>())
{
}

int64_t
FrameDecoder::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

// An interferer that covers part of a symbol disturbs all of it, with that share of its power.
std::vector<FrameDecoder::Stretch>
FrameDecoder::Divide(const IncomingFrame& frame, double fromS, double toS) const
{
    m_interference.RefreshInterferers(frame);
    const Time origin = frame.start + frame.signal->headerStart;
    const double symbolS = frame.signal->emission->symbolS;
    std::vector<std::tuple<const IncomingFrame*, double, double>> others;
    std::vector<double> edges{fromS, toS};
    for (const auto& other : m_interference.GetFrames())
    {
        if (PeekPointer(other) == &frame || other->end <= origin)
        {
            continue;
        }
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
        std::vector<LinkBudget::Interferer> interferers;
        for (const auto& [other, startS, endS] : others)
        {
            const double overlapS = std::min(endS, edges[i]) - std::max(startS, edges[i - 1]);
            if (overlapS > NEGLIGIBLE_OVERLAP * symbolS)
            {
                interferers.push_back({other->link.get(),
                                       other->signal->relativePower,
                                       overlapS / lengthS,
                                       other->signal->frame.mode.index});
            }
        }
        stretches.push_back(
            {edges[i - 1],
             edges[i],
             frame.link->GetSinrSpectrum(m_interference.GetLampCurrents(), interferers)});
    }
    return stretches;
}

bool
FrameDecoder::DrawSuccess(const std::vector<Stretch>& stretches,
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
            loss += bits * overlapS / (toS - fromS) * stretch.spectrum->GetLossPerBit(mode);
        }
    }
    NS_LOG_DEBUG(bits << " bits in mode " << mode.index << " are lost with probability "
                      << -std::expm1(-loss));
    return m_random->GetValue() < std::exp(-loss);
}

bool
FrameDecoder::DecodeHeader(IncomingFrame& frame)
{
    const FrameSignal& signal = *frame.signal;
    if (!signal.emission->IsCurrent())
    {
        return false;
    }
    if (!frame.headerOk)
    {
        const double headerS = (signal.headerEnd - signal.headerStart).GetSeconds();
        frame.headerOk = DrawSuccess(Divide(frame, 0, headerS),
                                     signal.emission->modes.front(),
                                     signal.headerBits,
                                     0,
                                     headerS);
    }
    return *frame.headerOk;
}

DecodingResult
FrameDecoder::Decode(IncomingFrame& frame, bool collided)
{
    const FrameSignal& signal = *frame.signal;
    const auto& mpdus = signal.frame.mpdus;
    const ImddMode& mode = signal.frame.mode;
    double fromS = (signal.headerEnd - signal.headerStart).GetSeconds();
    const auto stretches =
        Divide(frame, fromS, (signal.duration - signal.headerStart).GetSeconds());
    const auto alone = frame.link->GetSinrSpectrum(m_interference.GetLampCurrents());
    auto worst = alone;
    for (const Stretch& stretch : stretches)
    {
        NS_LOG_DEBUG("the frame from " << signal.frame.sender << " has an SINR of "
                                       << stretch.spectrum->GetSinrDb() << " dB from "
                                       << stretch.fromS * 1e6 << " to " << stretch.toS * 1e6
                                       << " us after its preamble");
        worst = stretch.spectrum->GetSinrDb() < worst->GetSinrDb() ? stretch.spectrum : worst;
    }
    ImddRxInfo info{std::vector<bool>(mpdus.size()),
                    frame.link->GetOpticalPowerW(),
                    alone->GetSinrDb(),
                    worst->GetSinrDb()};
    if (collided || !DecodeHeader(frame))
    {
        return {std::move(info),
                collided ? ImddDropReason::COLLISION : ImddDropReason::HEADER_ERROR,
                std::move(worst)};
    }
    std::vector<ImddSinr> mpduSinrs;
    mpduSinrs.reserve(mpdus.size());
    for (size_t i = 0; i < mpdus.size(); ++i)
    {
        const double bits = 8.0 * mpdus[i]->GetSize();
        const double toS = fromS + bits / mode.dataRateBps;
        info.received[i] = DrawSuccess(stretches, mode, bits, fromS, toS);
        const auto* lowest = &alone;
        for (const Stretch& stretch : stretches)
        {
            const bool covered = stretch.fromS < toS && stretch.toS > fromS;
            if (covered && stretch.spectrum->GetSinrDb() < (*lowest)->GetSinrDb())
            {
                lowest = &stretch.spectrum;
            }
        }
        mpduSinrs.emplace_back(*lowest);
        fromS = toS;
    }
    return {std::move(info),
            ImddDropReason::PAYLOAD_ERROR,
            std::move(worst),
            alone,
            std::move(mpduSinrs)};
}

} // namespace ns3::imdd
