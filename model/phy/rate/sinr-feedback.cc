// SPDX-License-Identifier: GPL-2.0-only

#include "sinr-feedback.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::imdd
{

NS_LOG_COMPONENT_DEFINE("ImddSinrFeedback");

namespace
{

/** A peer keeps its measurements of so many frames for its next answer. */
constexpr size_t MAX_HELD_REPORTS = 8;

} // namespace

bool
SinrFeedback::Entry::HasArrived() const
{
    return arrival && *arrival <= Simulator::Now();
}

void
SinrFeedback::Add(Mac48Address peer, std::optional<Time> delay, ImddSinrReport report)
{
    NS_LOG_DEBUG(peer << " has measured an SINR of " << report.sinr.GetDb() << " dB");
    const Time now = Simulator::Now();
    auto& entries = m_entries[peer];
    // What is under way on a side channel is never lost.
    while (entries.size() >= MAX_HELD_REPORTS && (!delay || entries[1].HasArrived()))
    {
        // Beacons and ACKs must not push out reports on lost packets, or those that have arrived.
        const auto plain = std::find_if(entries.begin(), entries.end(), [](const Entry& entry) {
            return !entry.report.hasOutcome && !entry.arrival;
        });
        entries.erase(plain == entries.end() ? entries.begin() : plain);
    }
    entries.push_back({std::move(report), now, delay ? std::optional(now + *delay) : std::nullopt});
}

void
SinrFeedback::NotifyHeard(Mac48Address peer, Time start)
{
    for (Entry& entry : m_entries[peer])
    {
        if (!entry.arrival && entry.measured <= start)
        {
            entry.arrival = Simulator::Now();
        }
    }
}

void
SinrFeedback::MarkOutcome(Mac48Address peer, Time start)
{
    for (Entry& entry : m_entries[peer])
    {
        entry.report.hasOutcome |= entry.report.start == start;
    }
}

std::optional<ImddSinrReport>
SinrFeedback::Take(Mac48Address peer)
{
    auto& entries = m_entries[peer];
    if (entries.empty() || !entries.front().HasArrived())
    {
        return std::nullopt;
    }
    ImddSinrReport report = std::move(entries.front().report);
    entries.pop_front();
    return report;
}

} // namespace ns3::imdd
