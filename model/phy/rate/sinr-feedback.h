// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_SINR_FEEDBACK_H
#define IMDD_SINR_FEEDBACK_H

#include "ns3/imdd-rate-control.h"

#include <deque>
#include <map>

namespace ns3::imdd
{

/** What a sender's peers have measured on its frames, until it reaches the sender. */
class SinrFeedback
{
  public:
    /** \param delay of a side channel; without one, the report waits for NotifyHeard() */
    void Add(Mac48Address peer, std::optional<Time> delay, ImddSinrReport report);

    /** A frame has come from the peer, and brings all that it had measured when that began. */
    void NotifyHeard(Mac48Address peer, Time start);

    /** Note in the report on the frame that was sent at this time that it has had an outcome. */
    void MarkOutcome(Mac48Address peer, Time start);

    /** \return the oldest report, if it has arrived; it is removed */
    std::optional<ImddSinrReport> Take(Mac48Address peer);

  private:
    struct Entry
    {
        ImddSinrReport report;
        Time measured;
        std::optional<Time> arrival;

        bool HasArrived() const;
    };

    std::map<Mac48Address, std::deque<Entry>> m_entries;
};

} // namespace ns3::imdd

#endif
