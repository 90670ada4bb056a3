// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/imdd-rate-control.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <functional>
#include <map>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddAdaptiveRateControl");

namespace
{

/** SINRs are counted in steps of this, each as the lowest of its step. Modes are 1 to 4 dB apart.
 */
constexpr double SINR_STEP_DB = 0.5;

/** Interference that costs less than this is none. */
constexpr double NEGLIGIBLE_INTERFERENCE_DB = 0.01;

/** Once the SNR has moved so far, about one mode, old SINRs describe another link. */
constexpr double LINK_CHANGE_DB = 3;

/** A step that holds less than this share of one frame is forgotten. */
constexpr double MIN_STEP_WEIGHT = 0.01;

/** A run of unanswered frames is put down to collisions while these explain it with this chance. */
constexpr double PLAUSIBLE_RUN = 0.1;

/** However common collisions are, a longer run lowers the rate, lest the MAC gives up the peer. */
constexpr unsigned MAX_EXCUSED_FAILURES = 3;

} // namespace

/**
 * Keeps the distribution of the SINRs that a peer has measured on recent packets. If a share P(s)
 * of them had the SINR s or more, and the rate R(s) suits s, it sends for the s that maximises
 * R(s) P(s). A collision that no useful rate survives lowers every P(s) by the same factor, and
 * so leaves the choice alone; interference that a lower rate would survive moves it.
 *
 * It uses the public interface alone, and of that only what comes in the peer's own frames.
 */
class ImddAdaptiveRateControl : public ImddRateControl
{
  public:
    static TypeId GetTypeId();

    ImddMode ChooseMode(Mac48Address peer, unsigned failures) override;
    void NotifyOutcome(Mac48Address peer, const ImddTxOutcome& outcome) override;
    void NotifyReport(Mac48Address peer, const ImddSinrReport& report) override;

    void Reset() override
    {
        m_links.clear();
    }

  private:
    /** The packets whose SINRs fell into one step. */
    struct Step
    {
        ImddSinr lowest;
        double weight = 0;       //!< in frames
        double lowestWeight = 1; //!< what is left of that frame in which the lowest was seen
    };

    struct PeerHistory
    {
        std::optional<ImddSinr> snr; //!< the latest
        double firstSnrDb = 0;       //!< when the history began
        double cleanWeight = 0;      //!< of the packets that met no interference
        std::map<int, Step, std::greater<>> steps;
        Time lastFrame;
        std::optional<ImddSinr> best; //!< for which to send; empty after a report

        double unanswered = 0; //!< the share of frames, as of the last ACK
        unsigned run = 0;      //!< unanswered frames since then
    };

    /** Let the history count for less, before a frame that was sent at this time is added. */
    void Age(PeerHistory& link, Time start) const;

    ImddSinr FindBest(const PeerHistory& link) const;

    unsigned m_memory;
    Time m_lifetime;
    std::map<Mac48Address, PeerHistory> m_links;
};

NS_OBJECT_ENSURE_REGISTERED(ImddAdaptiveRateControl);

TypeId
ImddAdaptiveRateControl::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::ImddAdaptiveRateControl")
            .SetParent<ImddRateControl>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<ImddAdaptiveRateControl>()
            .AddAttribute("Memory",
                          "How many recent frames decide the mode. A frame's weight falls to about "
                          "1 / e after this many further frames.",
                          UintegerValue(32),
                          MakeUintegerAccessor(&ImddAdaptiveRateControl::m_memory),
                          MakeUintegerChecker<unsigned>(1, 100000))
            .AddAttribute("Lifetime",
                          "How long a measurement is remembered. A frame's weight falls to 1 / e "
                          "in this time, even if few frames follow.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&ImddAdaptiveRateControl::m_lifetime),
                          MakeTimeChecker(MicroSeconds(1), Seconds(1e6)));
    return tid;
}

ImddMode
ImddAdaptiveRateControl::ChooseMode(Mac48Address peer, unsigned failures)
{
    PeerHistory& link = m_links[peer];
    if (!link.snr)
    {
        NS_LOG_INFO(GetAddress() << ": " << peer << " has reported no SINR yet");
        return GetModes().front();
    }
    if (!link.best)
    {
        link.best = FindBest(link);
    }
    // Without an ACK there is no report, so only a lower rate can show that the link has changed.
    unsigned excused = 0;
    while (excused < std::min(failures, MAX_EXCUSED_FAILURES) &&
           std::pow(link.unanswered, excused + 1) >= PLAUSIBLE_RUN)
    {
        ++excused;
    }
    const double marginDb = (failures - excused) * GetRetryMarginDb();
    NS_LOG_INFO(GetAddress() << " fits the mode for " << peer << " to an SINR of "
                             << link.best->GetDb() << " dB, less a margin of " << marginDb
                             << " dB; the SNR is " << link.snr->GetDb() << " dB, and " << excused
                             << " of " << failures << " failures are put down to collisions");
    return link.best->ChooseMode(GetTargetErrorRate(), marginDb);
}

void
ImddAdaptiveRateControl::NotifyOutcome(Mac48Address peer, const ImddTxOutcome& outcome)
{
    PeerHistory& link = m_links[peer];
    if (outcome.confirmed == 0)
    {
        ++link.run;
        return;
    }
    // A run must not excuse itself, so it counts only when it is over.
    const double keep = 1 - 1.0 / m_memory;
    link.unanswered = keep * (1 - (1 - link.unanswered) * std::pow(keep, link.run));
    link.run = 0;
}

void
ImddAdaptiveRateControl::NotifyReport(Mac48Address peer, const ImddSinrReport& report)
{
    PeerHistory& link = m_links[peer];
    const double snrDb = report.snr.GetDb();
    if (!link.snr || std::abs(snrDb - link.firstSnrDb) > LINK_CHANGE_DB)
    {
        NS_LOG_DEBUG(GetAddress() << " begins a history for " << peer << " at " << snrDb << " dB");
        link.firstSnrDb = snrDb;
        link.steps.clear();
        link.cleanWeight = 1; // so that one early collision does not decide
        link.lastFrame = report.start;
    }
    link.snr = report.snr;
    link.best.reset();
    if (!report.hasOutcome)
    {
        return; // ACKs and beacons go at other times than packets, and meet other interferers
    }

    Age(link, report.start);
    const double weight = 1.0 / report.mpdus.size();
    for (const ImddSinr& sinr : report.mpdus)
    {
        if (sinr.GetDb() > snrDb - NEGLIGIBLE_INTERFERENCE_DB)
        {
            link.cleanWeight += weight;
            continue;
        }
        const auto index = static_cast<int>(std::floor(sinr.GetDb() / SINR_STEP_DB));
        Step& step = link.steps.try_emplace(index, Step{sinr}).first->second;
        step.weight += weight;
        if (sinr.GetDb() < step.lowest.GetDb() || step.lowestWeight < std::exp(-1))
        {
            step.lowest = sinr;
            step.lowestWeight = 1;
        }
    }
}

void
ImddAdaptiveRateControl::Age(PeerHistory& link, Time start) const
{
    const double keep = (1 - 1.0 / m_memory) *
                        std::exp(-(start - link.lastFrame).GetSeconds() / m_lifetime.GetSeconds());
    link.lastFrame = start;
    link.cleanWeight *= keep;
    for (auto i = link.steps.begin(); i != link.steps.end();)
    {
        i->second.weight *= keep;
        i->second.lowestWeight *= keep;
        i = i->second.weight < MIN_STEP_WEIGHT ? link.steps.erase(i) : std::next(i);
    }
}

ImddSinr
ImddAdaptiveRateControl::FindBest(const PeerHistory& link) const
{
    if (link.steps.empty())
    {
        return *link.snr;
    }
    double total = link.cleanWeight;
    for (const auto& [index, step] : link.steps)
    {
        total += step.weight;
    }
    const ImddSinr* best = &*link.snr;
    double bestBps = 0;
    double survivors = link.cleanWeight;
    const auto consider = [&](const ImddSinr& sinr) {
        const ImddMode mode = sinr.ChooseMode(GetTargetErrorRate());
        // The error rate matters where even the base mode fails.
        const double share = survivors / total * (1 - sinr.GetErrorRate(mode));
        const double valueBps = mode.dataRateBps * share;
        if (valueBps > bestBps)
        {
            best = &sinr;
            bestBps = valueBps;
        }
        return mode.dataRateBps > bestBps; // else no lower SINR can win
    };
    bool open = total > 0 && consider(*link.snr);
    for (auto i = link.steps.begin(); open && i != link.steps.end(); ++i)
    {
        survivors += i->second.weight;
        open =
            consider(i->second.lowest.GetDb() < link.snr->GetDb() ? i->second.lowest : *link.snr);
    }
    return *best;
}

} // namespace ns3
