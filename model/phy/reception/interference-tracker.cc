// SPDX-License-Identifier: GPL-2.0-only

#include "interference-tracker.h"

#include "../streams/stream-drive.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::imdd
{

NS_LOG_COMPONENT_DEFINE("ImddInterferenceTracker");

namespace
{

/** An interferer below this linear SNR costs less than 10 log10(1.001) = 0.005 dB. */
constexpr double NEGLIGIBLE_SNR = 1e-3;

/**
 * How far above the thresholds a link's reflections must be for it to serve for all of
 * "SensingHold". With less margin it serves for less time, in proportion. This is a choice: less
 * saves more link computations, but may sense a frame that has faded meanwhile.
 */
constexpr double HOLD_MARGIN_DB = 10;

double
GetBandOverlap(const IncomingFrame& a, const IncomingFrame& b)
{
    return GetOverlap(a.signal->emission->band, b.signal->emission->band);
}

} // namespace

InterferenceTracker::InterferenceTracker(DeviceOptics& optics, const ReceptionSettings& settings)
    : m_optics(optics),
      m_settings(settings)
{
}

Ptr<IncomingFrame>
InterferenceTracker::Add(Ptr<const FrameSignal> signal, bool addressed)
{
    auto frame = Create<IncomingFrame>();
    frame->signal = signal;
    frame->inBand = GetInBand(*signal->emission);
    // With a plan of bands, the receiver's filter stops the others, whoever their frames are for.
    const bool filtered = m_optics.HasBands() && frame->inBand == 0;
    const auto isOwn = [&](const ImddFrame& stream) {
        return stream.receiver == m_optics.GetAddress();
    };
    frame->addressed =
        addressed &&
        (!filtered || std::any_of(signal->streams.begin(), signal->streams.end(), isOwn));
    ReadLamps(frame->addressed);
    SensingLink& known = FindLink(*frame);
    frame->start = Simulator::Now() + known.delay;
    frame->end = frame->start + signal->duration;

    if (known.lampsRevision != m_lampsRevision)
    {
        known.lampsRevision = m_lampsRevision;
        known.snrBound = known.link->GetBandSnrBound(m_lamps);
        known.snr.reset();
    }
    const double bound = signal->relativePower * known.snrBound;
    const double threshold =
        m_threshold.FromDb(std::min(m_settings.preambleThresholdDb, m_settings.ccaThresholdDb));
    const double share = addressed && !filtered ? 1 : frame->inBand;
    if (share * bound >= threshold)
    {
        if (!known.snr)
        {
            known.snr = known.link->GetBandSnr(m_lamps);
        }
        frame->bandSnr = signal->relativePower * *known.snr;
        frame->audible = share * *frame->bandSnr >= threshold;
    }
    if (bound * (signal->drive ? signal->drive->peak : 1) >= NEGLIGIBLE_SNR)
    {
        m_frames.push_back(frame);
    }
    NS_LOG_DEBUG(m_optics.GetAddress()
                 << " gets " << frame->link->GetOpticalPowerW() << " W of light from "
                 << signal->streams[0].sender << ", for an SNR of at most " << ToDb(bound)
                 << " dB: " << (frame->audible ? "audible" : "not audible")
                 << (frame->staleLink ? ", by an earlier link" : ""));
    return frame;
}

double
InterferenceTracker::GetInBand(const Emission& emission) const
{
    return std::max(GetOverlap(emission.band, m_optics.GetHeardFrequencies()),
                    m_peerBand && !m_optics.HasBands() ? GetOverlap(emission.band, *m_peerBand)
                                                       : 0);
}

// Frames that are under way have lost their preambles, and go on as interference.
void
InterferenceTracker::NotifyRetuned()
{
    m_sensingLinks.clear();
    m_lamps.clear();
    for (const auto& frame : m_frames)
    {
        frame->audible = false;
        frame->staleLink = true;
        Refresh(*frame);
    }
    if (!m_frames.empty())
    {
        ReadLamps(true);
    }
}

void
InterferenceTracker::TuneTo(const Band& band)
{
    m_peerBand = band;
}

void
InterferenceTracker::ForgetEndedBefore(Time time)
{
    const auto ended = [&](const auto& frame) { return frame->end < time; };
    m_frames.erase(std::remove_if(m_frames.begin(), m_frames.end(), ended), m_frames.end());
}

void
InterferenceTracker::Clear()
{
    m_frames.clear();
}

const std::vector<Ptr<IncomingFrame>>&
InterferenceTracker::GetFrames() const
{
    return m_frames;
}

const Photocurrents&
InterferenceTracker::GetLampCurrents() const
{
    return m_lamps;
}

void
InterferenceTracker::ReadLamps(bool exact)
{
    const Time now = Simulator::Now();
    if (exact || m_lamps.size() != m_optics.CountDetectors() ||
        now - m_lampsRead >= m_settings.sensingHold)
    {
        Photocurrents lamps = m_optics.GetHeardLampCurrents();
        m_lampsRevision += lamps == m_lamps ? 0 : 1;
        m_lamps = std::move(lamps);
        m_lampsRead = now;
    }
}

// The reflections between two walkers are the dearest thing in a simulation, and mostly serve only
// to tell that the medium is busy. A line of sight can vanish at once, so it is not relied on.
InterferenceTracker::SensingLink&
InterferenceTracker::FindLink(IncomingFrame& frame)
{
    const auto& emission = frame.signal->emission;
    m_sensingLinks.resize(std::max(m_sensingLinks.size(), emission->sender + 1));
    SensingLink& last = m_sensingLinks[emission->sender];
    const Time now = Simulator::Now();
    frame.staleLink = !frame.addressed && now < last.until && last.emission == emission.get();
    if (frame.staleLink)
    {
        frame.link = last.link;
        return last;
    }
    frame.link = m_optics.GetHeardLink(emission);
    if (last.link == frame.link)
    {
        last.until = now;
        return last;
    }
    const bool moving = last.link != nullptr;
    last = {frame.link, now, emission.get(), frame.link->GetDelay()};
    if (!moving || frame.addressed)
    {
        return last;
    }
    const auto& paths = frame.link->GetPaths();
    const bool inSight = std::any_of(paths.begin(), paths.end(), [](const OpticalLink& path) {
        return path.los.gain > 0;
    });
    const double snr = inSight ? frame.link->WithoutLineOfSight().GetBandSnr(m_lamps)
                               : frame.link->GetBandSnr(m_lamps);
    const double marginDb = ToDb(frame.signal->relativePower * snr) -
                            std::max(m_settings.preambleThresholdDb, m_settings.ccaThresholdDb);
    const double share = std::clamp(marginDb / HOLD_MARGIN_DB, 0.0, 1.0);
    last.until += TimeStep(static_cast<uint64_t>(share * m_settings.sensingHold.GetDouble()));
    return last;
}

void
InterferenceTracker::Refresh(IncomingFrame& frame) const
{
    if (frame.staleLink)
    {
        frame.staleLink = false;
        frame.link = m_optics.GetHeardLink(frame.signal->emission);
        frame.bandSnr.reset();
    }
}

double
InterferenceTracker::GetBandSnr(IncomingFrame& frame) const
{
    if (!frame.bandSnr)
    {
        frame.bandSnr = frame.signal->relativePower * frame.link->GetBandSnr(m_lamps);
    }
    return *frame.bandSnr;
}

double
InterferenceTracker::GetBandSinr(IncomingFrame& frame, bool exact) const
{
    const Time now = Simulator::Now();
    double interference = 0;
    for (const auto& other : m_frames)
    {
        if (!other->IsJointWith(frame) && other->start < now && other->end > now)
        {
            if (exact)
            {
                Refresh(frame);
                Refresh(*other);
            }
            interference += GetBandOverlap(frame, *other) * GetBandSnr(*other);
        }
    }
    return GetBandSnr(frame) / (1 + interference);
}

double
InterferenceTracker::GetToneSnr(const ToneSignal& tone)
{
    if (m_optics.HasBands() && GetInBand(*tone.emission) == 0)
    {
        return 0; // each sub-band has tones of its own
    }
    ReadLamps(false);
    return m_optics.GetHeardLink(tone.emission)
        ->GetToneSnr(m_lamps, tone.depth, m_settings.detectionTime.GetSeconds());
}

void
InterferenceTracker::RefreshInterferers(const IncomingFrame& frame) const
{
    const Time headerStart = frame.start + frame.signal->headerStart;
    for (const auto& other : m_frames)
    {
        if (PeekPointer(other) != &frame && other->end > headerStart)
        {
            Refresh(*other);
        }
    }
}

bool
InterferenceTracker::HasCollided(const IncomingFrame& frame) const
{
    // Frames in neighbouring slots may touch by their times of flight.
    return std::any_of(m_frames.begin(), m_frames.end(), [&](const auto& other) {
        const Time overlap = std::min(other->end, frame.end) - std::max(other->start, frame.start);
        return !other->IsJointWith(frame) && other->audible && overlap > m_settings.detectionTime &&
               GetBandOverlap(frame, *other) > 0;
    });
}

} // namespace ns3::imdd
