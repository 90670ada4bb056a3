// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_BACKLOG_REPORTER_H
#define OPTICAL_BACKLOG_REPORTER_H

#include "aggregator.h"

namespace ns3
{

/**
 * Writes a station's backlog into its messages, for an access point that schedules the uplink.
 *
 * A report is 128 bits of floating-point numbers, each with an exponent of 5 bits and rounded up.
 * The airtime and the minimum in microseconds and the rate in kb/s have 16 bits each, and err by
 * under 0.05%. The bytes and the oldest packet's age in microseconds have 10 bits each for each
 * class, and err by at most 1/32.
 */
class OpticalBacklogReporter
{
  public:
    OpticalBacklogReporter(const OpticalDeviceContext& device, const OpticalAggregator& aggregator);

    /** \param skip how many of the oldest packets to leave out, since they are in the same frame */
    void Append(OpticalControl& control, size_t skip = 0);

    /** \return the report that begins at the message's value `first`, if it has one */
    static std::optional<OpticalBacklog> Read(const OpticalControl& control, size_t first);

    /** \return when it last reported that something waits; nothing if it said otherwise */
    std::optional<Time> GetReportTime() const
    {
        return m_reportTime;
    }

    /** The access point may not have the last report. */
    void Invalidate()
    {
        m_reportTime.reset();
    }

  private:
    const OpticalDeviceContext& m_device;
    const OpticalAggregator& m_aggregator;
    std::optional<Time> m_reportTime;
};

} // namespace ns3

#endif
