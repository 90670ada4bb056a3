// SPDX-License-Identifier: GPL-2.0-only

#include "beacon-timer.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalBeaconTimer");

namespace
{

/**
 * Each interval is up to this share shorter or longer, so that the beacons of access points that
 * cannot hear each other do not always meet. More would part them sooner, but lengthen a scan.
 */
constexpr double BEACON_JITTER = 0.1;

} // namespace

OpticalBeaconTimer::OpticalBeaconTimer(const OpticalDeviceContext& device,
                                       const OpticalMacSettings& settings,
                                       Ptr<UniformRandomVariable> random,
                                       std::function<void()> wake)
    : m_device(device),
      m_settings(settings),
      m_random(random),
      m_wake(std::move(wake))
{
}

void
OpticalBeaconTimer::Start()
{
    const Time phase = Seconds(m_random->GetValue(0, m_settings.beaconInterval.GetSeconds()));
    m_event = Simulator::Schedule(phase, &OpticalBeaconTimer::BeginInterval, this);
}

void
OpticalBeaconTimer::BeginInterval()
{
    m_device.queue->EndElapsedPauses();
    const double factor = m_random->GetValue(1 - BEACON_JITTER, 1 + BEACON_JITTER);
    const Time next = Seconds(m_settings.beaconInterval.GetSeconds() * factor);
    m_event = Simulator::Schedule(next, &OpticalBeaconTimer::BeginInterval, this);
    if (m_settings.beacons)
    {
        NS_LOG_DEBUG(m_device.name << ": a beacon is due"
                                   << (m_due ? ", and the last one has not been sent" : ""));
    }
    m_due = m_settings.beacons;
    m_wake();
}

} // namespace ns3
