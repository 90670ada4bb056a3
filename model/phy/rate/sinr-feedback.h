// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_SINR_FEEDBACK_H
#define IMDD_SINR_FEEDBACK_H

#include "../link/sinr-spectrum.h"

#include "ns3/simulator.h"

#include <deque>
#include <map>

namespace ns3::imdd
{

/** What a sender's peers have measured on its frames. The reports take time, but no airtime. */
class SinrFeedback
{
  public:
    void Report(Mac48Address peer, Time delay, std::shared_ptr<const SinrSpectrum> measured)
    {
        GetLatest(peer);
        auto& reports = m_reports[peer];
        if (reports.empty() || reports.back().second != measured)
        {
            reports.emplace_back(Simulator::Now() + delay, std::move(measured));
        }
    }

    /** \return the last report that has arrived, or null; earlier ones are forgotten */
    std::shared_ptr<const SinrSpectrum> GetLatest(Mac48Address peer)
    {
        auto& reports = m_reports[peer];
        while (reports.size() > 1 && reports[1].first <= Simulator::Now())
        {
            reports.pop_front();
        }
        const bool arrived = !reports.empty() && reports.front().first <= Simulator::Now();
        return arrived ? reports.front().second : nullptr;
    }

  private:
    std::map<Mac48Address, std::deque<std::pair<Time, std::shared_ptr<const SinrSpectrum>>>>
        m_reports;
};

} // namespace ns3::imdd

#endif
