// SPDX-License-Identifier: GPL-2.0-only

#include "backlog-reporter.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalBacklogReporter");

OpticalBacklogReporter::OpticalBacklogReporter(const OpticalDeviceContext& device,
                                               const OpticalAggregator& aggregator)
    : m_device(device),
      m_aggregator(aggregator)
{
}

void
OpticalBacklogReporter::Append(OpticalControl& control, size_t skip)
{
    const auto accessPoint = m_device.association->GetAccessPoint();
    const OpticalBacklog backlog =
        accessPoint
            ? m_aggregator.GetBacklog(*accessPoint, *m_device.queue->Find(*accessPoint), skip)
            : OpticalBacklog();
    NS_LOG_DEBUG(m_device.name << ": reports a backlog of " << backlog.airtime.As(Time::US));
    m_reportTime = backlog.airtime.IsZero() ? std::nullopt : std::optional(Simulator::Now());
    for (const double value : {backlog.airtime.GetNanoSeconds() / 1e3,
                               backlog.minimum.GetNanoSeconds() / 1e3,
                               backlog.dataRateBps / 1e3})
    {
        control.values.push_back(std::min<double>(std::ceil(value), UINT32_MAX));
    }
}

std::optional<OpticalBacklog>
OpticalBacklogReporter::Read(const OpticalControl& control, size_t first)
{
    if (control.values.size() <= first)
    {
        return std::nullopt;
    }
    return OpticalBacklog{MicroSeconds(control.values[first]),
                          MicroSeconds(control.values[first + 1]),
                          1e3 * control.values[first + 2]};
}

} // namespace ns3
