// SPDX-License-Identifier: GPL-2.0-only

#include "frame-decoder.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::imdd
{

NS_LOG_COMPONENT_DEFINE("ImddFrameDecoder");

namespace
{

/** An overlap below this share of a symbol comes from rounding the edges of a stretch. */
constexpr double NEGLIGIBLE_OVERLAP = 1e-6;

/** A payload begins with a symbol, but for this share of one, as it is timed in nanoseconds. */
constexpr double EDGE_ROUNDING = 0.01;

const StreamDrive&
GetPayloadDrive(const FrameSignal& signal)
{
    return signal.drive ? *signal.drive : *signal.emission->GetMapper().GetOrdinaryDrive();
}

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
std::vector<FrameDecoder::Slice>
FrameDecoder::Divide(const std::vector<const IncomingFrame*>& frames,
                     Span span,
                     std::vector<double> edges) const
{
    const IncomingFrame& frame = *frames.front();
    m_interference.RefreshInterferers(frame);
    const Time origin = frame.start + frame.signal->headerStart;
    const double symbolS = frame.signal->emission->symbolS;
    std::vector<std::pair<Span, LinkBudget::Interferer>> others;
    const auto add = [&](const IncomingFrame& other,
                         Time start,
                         Time end,
                         const StreamDrive* streams) {
        if (end <= origin)
        {
            return;
        }
        // ns-3.37 converts a negative Time by an undefined shift.
        const Span on{(std::max(start, origin) - origin).GetSeconds(), (end - origin).GetSeconds()};
        others.push_back({on,
                          {other.link.get(),
                           other.signal->relativePower,
                           1,
                           other.GetStream().mode.index,
                           streams}});
        for (const double edgeS : {on.fromS, on.toS})
        {
            edges.push_back(std::floor(edgeS / symbolS) * symbolS);
            edges.push_back(std::ceil(edgeS / symbolS) * symbolS);
        }
    };
    for (const auto& other : m_interference.GetFrames())
    {
        if (std::find(frames.begin(), frames.end(), PeekPointer(other)) != frames.end())
        {
            continue;
        }
        const StreamDrive* streams = other->signal->drive.get();
        const Time ordinaryEnd = streams ? other->start + other->signal->headerEnd : other->end;
        add(*other, other->start, ordinaryEnd, nullptr);
        if (streams)
        {
            add(*other, ordinaryEnd, other->end, streams);
        }
    }
    edges.insert(edges.end(), {span.fromS, span.toS});
    for (double& edgeS : edges)
    {
        edgeS = std::clamp(edgeS, span.fromS, span.toS);
    }
    std::sort(edges.begin(), edges.end());

    std::vector<Slice> slices;
    for (size_t i = 1; i < edges.size(); ++i)
    {
        const double lengthS = edges[i] - edges[i - 1];
        if (lengthS < symbolS / 2) // the same edge twice, but for rounding
        {
            continue;
        }
        Slice& slice = slices.emplace_back(Slice{{edges[i - 1], edges[i]}, {}});
        for (const auto& [on, interferer] : others)
        {
            const double overlapS = std::min(on.toS, slice.toS) - std::max(on.fromS, slice.fromS);
            if (overlapS > NEGLIGIBLE_OVERLAP * symbolS)
            {
                slice.interferers.emplace_back(interferer).share = overlapS / lengthS;
            }
        }
    }
    return slices;
}

std::vector<FrameDecoder::Stretch>
FrameDecoder::Measure(const IncomingFrame& frame, Span span) const
{
    if (const auto& all = m_interference.GetFrames();
        all.size() == 1 && PeekPointer(all[0]) == &frame)
    {
        return {{span, frame.link->GetSinrSpectrum(m_interference.GetLampCurrents())}};
    }
    std::vector<Stretch> stretches;
    for (const Slice& slice : Divide({&frame}, span))
    {
        stretches.push_back(
            {slice,
             frame.link->GetSinrSpectrum(m_interference.GetLampCurrents(), slice.interferers)});
    }
    return stretches;
}

// Padding is known, and so it is always cancelled.
void
FrameDecoder::MeasureLayer(const std::vector<const IncomingFrame*>& frames,
                           std::vector<Part>& parts,
                           unsigned layer,
                           double residue) const
{
    std::vector<double> edges;
    Span span = parts.front().payload;
    for (const Part& part : parts)
    {
        span = {std::min(span.fromS, part.payload.fromS), std::max(span.toS, part.payload.toS)};
        edges.insert(edges.end(), {part.payload.fromS, part.payload.toS});
        for (const Span& lost : part.lost)
        {
            edges.insert(edges.end(), {lost.fromS, lost.toS});
        }
    }
    // Without a time, it gives the spectra with all frames on and all lower layers cancelled.
    const auto detect = [&](const Slice& slice, std::optional<double> timeS) {
        const auto isNow = [&](const Span& s) {
            return timeS && s.fromS < *timeS && *timeS < s.toS;
        };
        std::vector<Arrival> arrivals;
        std::vector<StreamIndex> indices;
        std::vector<Part*> measured;
        for (Part& part : parts)
        {
            if (timeS && *timeS > part.payload.toS)
            {
                continue;
            }
            if (part.index.stream == 0)
            {
                const IncomingFrame& frame = *frames[part.index.arrival];
                arrivals.push_back({frame.link.get(), &GetPayloadDrive(*frame.signal)});
            }
            const bool cancelled = part.drive->layer < layer &&
                                   std::none_of(part.lost.begin(), part.lost.end(), isNow);
            arrivals.back().left.push_back(cancelled ? residue : 1);
            if (part.needed && part.drive->layer == layer)
            {
                indices.push_back({arrivals.size() - 1, part.index.stream});
                measured.push_back(&part);
            }
        }
        if (measured.empty())
        {
            return;
        }
        const auto spectra =
            StreamDetector(m_interference.GetLampCurrents(), arrivals, slice.interferers)
                .Detect(indices);
        for (size_t i = 0; i < measured.size(); ++i)
        {
            if (!timeS)
            {
                measured[i]->result.alone = spectra[i];
            }
            else if (*timeS > measured[i]->payload.fromS)
            {
                measured[i]->stretches.push_back({slice, spectra[i]});
            }
        }
    };
    detect({}, std::nullopt);
    for (const Slice& slice : Divide(frames, span, std::move(edges)))
    {
        detect(slice, (slice.fromS + slice.toS) / 2);
    }
}

bool
FrameDecoder::DrawSuccess(const std::vector<Stretch>& stretches,
                          const ImddMode& mode,
                          double bits,
                          double fromS,
                          double toS)
{
    const auto sum = [&](double (SinrSpectrum::*lossPerBit)(const ImddMode&) const) {
        double loss = 0;
        for (const Stretch& stretch : stretches)
        {
            const double overlapS = std::min(toS, stretch.toS) - std::max(fromS, stretch.fromS);
            if (overlapS > 0)
            {
                loss += bits * overlapS / (toS - fromS) *
                        std::invoke(lossPerBit, *stretch.spectrum, mode);
            }
        }
        return loss;
    };
    NS_LOG_DEBUG(bits << " bits in mode " << mode.index << " are lost with probability "
                      << -std::expm1(-sum(&SinrSpectrum::GetLossPerBit)));
    // The loss itself is needed only if its bound leaves the outcome open.
    const double draw = m_random->GetValue();
    return draw < 1 - sum(&SinrSpectrum::BoundLossPerBit) ||
           draw < std::exp(-sum(&SinrSpectrum::GetLossPerBit));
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
        frame.headerOk = DrawSuccess(Measure(frame, {0, headerS}),
                                     signal.emission->modes.front(),
                                     signal.headerBits,
                                     0,
                                     headerS);
    }
    return *frame.headerOk;
}

void
FrameDecoder::Draw(IncomingFrame& frame, Part& part, bool collided)
{
    DecodingResult& result = part.result;
    const auto& mpdus = result.stream->mpdus;
    const ImddMode& mode = result.stream->mode;
    result.worst = result.alone;
    for (const Stretch& stretch : part.stretches)
    {
        NS_LOG_DEBUG("the frame from " << result.stream->sender << " has an SINR of "
                                       << stretch.spectrum->GetSinrDb() << " dB from "
                                       << stretch.fromS * 1e6 << " to " << stretch.toS * 1e6
                                       << " us after its preamble");
        if (stretch.spectrum->GetSinrDb() < result.worst->GetSinrDb())
        {
            result.worst = stretch.spectrum;
        }
    }
    result.info = {std::vector<bool>(mpdus.size()),
                   frame.link->GetOpticalPowerW(),
                   result.alone->GetSinrDb(),
                   result.worst->GetSinrDb()};
    if (collided || !DecodeHeader(frame))
    {
        result.reason = collided ? ImddDropReason::COLLISION : ImddDropReason::HEADER_ERROR;
        part.lost = {part.payload};
        return;
    }
    result.reason = ImddDropReason::PAYLOAD_ERROR;
    result.mpdus.reserve(mpdus.size());
    const double symbolS = frame.signal->emission->symbolS;
    double fromS = part.payload.fromS;
    for (size_t i = 0; i < mpdus.size(); ++i)
    {
        const double bits = 8.0 * mpdus[i]->GetSize();
        const double toS = fromS + bits / mode.dataRateBps;
        result.info.received[i] = DrawSuccess(part.stretches, mode, bits, fromS, toS);
        if (!result.info.received[i])
        {
            if (i == 0 || result.info.received[i - 1])
            {
                part.lost.push_back({std::floor(fromS / symbolS + EDGE_ROUNDING) * symbolS, 0});
            }
            part.lost.back().toS = std::ceil(toS / symbolS - EDGE_ROUNDING) * symbolS;
        }
        const auto* lowest = &result.alone;
        for (const Stretch& stretch : part.stretches)
        {
            const bool covered = stretch.fromS < toS && stretch.toS > fromS;
            if (covered && stretch.spectrum->GetSinrDb() < (*lowest)->GetSinrDb())
            {
                lowest = &stretch.spectrum;
            }
        }
        result.mpdus.emplace_back(*lowest);
        fromS = toS;
    }
}

std::vector<DecodingResult>
FrameDecoder::Decode(const std::vector<Ptr<IncomingFrame>>& frames,
                     const std::function<bool(const ImddFrame&)>& isWanted,
                     bool collided,
                     double residue)
{
    const bool ordinary = frames.size() == 1 && !frames.front()->signal->drive;
    std::vector<Part> parts;
    for (size_t f = 0; f < frames.size(); ++f)
    {
        const FrameSignal& signal = *frames[f]->signal;
        for (const ImddFrame& stream : signal.streams)
        {
            const bool wanted = ordinary || isWanted(stream);
            parts.push_back({{f, stream.stream},
                             ordinary ? nullptr : &GetPayloadDrive(signal).streams[stream.stream],
                             wanted,
                             wanted,
                             {(signal.payloadStart - signal.headerStart).GetSeconds(),
                              (signal.duration - signal.headerStart).GetSeconds()},
                             {PeekPointer(frames[f]), &stream}});
        }
    }
    if (ordinary)
    {
        Part& part = parts.front();
        part.stretches = Measure(*frames.front(), part.payload);
        part.result.alone = frames.front()->link->GetSinrSpectrum(m_interference.GetLampCurrents());
        Draw(*frames.front(), part, collided);
    }
    else
    {
        DecodeLayers(frames, parts, collided, residue);
    }
    std::vector<DecodingResult> results;
    for (Part& part : parts)
    {
        if (part.wanted)
        {
            results.push_back(std::move(part.result));
        }
    }
    return results;
}

void
FrameDecoder::DecodeLayers(const std::vector<Ptr<IncomingFrame>>& frames,
                           std::vector<Part>& parts,
                           bool collided,
                           double residue)
{
    std::set<unsigned> layers;
    for (const Part& part : parts)
    {
        layers.insert(part.drive->layer);
    }
    for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer)
    {
        for (Part& part : parts)
        {
            const auto isHindered = [&](const Part& later) {
                return later.needed && later.drive->layer > *layer &&
                       StreamDrive::Overlap(*part.drive, *later.drive);
            };
            part.needed = part.needed || (part.drive->layer == *layer &&
                                          std::any_of(parts.begin(), parts.end(), isHindered));
        }
    }
    std::vector<const IncomingFrame*> all;
    all.reserve(frames.size());
    for (const auto& frame : frames)
    {
        all.push_back(PeekPointer(frame));
    }
    for (const unsigned layer : layers)
    {
        const auto isDue = [&](const Part& part) {
            return part.needed && part.drive->layer == layer;
        };
        if (std::any_of(parts.begin(), parts.end(), isDue))
        {
            MeasureLayer(all, parts, layer, residue);
        }
        for (Part& part : parts)
        {
            if (isDue(part))
            {
                Draw(*frames[part.index.arrival], part, collided);
            }
        }
    }
}

} // namespace ns3::imdd
