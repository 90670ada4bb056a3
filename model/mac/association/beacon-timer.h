// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_BEACON_TIMER_H
#define OPTICAL_BEACON_TIMER_H

#include "../base/device-context.h"
#include "../base/mac-settings.h"

#include "ns3/event-id.h"
#include "ns3/random-variable-stream.h"

namespace ns3
{

/** Tells an access point when a beacon is due. Its paused stations are tried again at those times.
 */
class OpticalBeaconTimer
{
  public:
    /** \param wake is called in each beacon interval, since something new may wait */
    OpticalBeaconTimer(const OpticalDeviceContext& device,
                       const OpticalMacSettings& settings,
                       Ptr<UniformRandomVariable> random,
                       std::function<void()> wake);

    /** Begin at a random phase. */
    void Start();

    void Stop()
    {
        m_event.Cancel();
    }

    bool IsDue() const
    {
        return m_due;
    }

    void NotifySent()
    {
        m_due = false;
    }

  private:
    void BeginInterval();

    const OpticalDeviceContext& m_device;
    const OpticalMacSettings m_settings;
    Ptr<UniformRandomVariable> m_random;
    std::function<void()> m_wake;
    bool m_due = false;
    EventId m_event;
};

} // namespace ns3

#endif
