// SPDX-License-Identifier: GPL-2.0-only

// A MAC of one's own: the access point asks its stations in turn whether they have something.

#include "example-traffic.h"

#include "ns3/command-line.h"
#include "ns3/optical-mac.h"

#include <cstdio>
#include <utility>

using namespace ns3;

// [declaration]
class PollingMac : public OpticalMac
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("PollingMac")
                                .SetParent<OpticalMac>()
                                .AddConstructor<PollingMac>()
                                .AddAttribute("Turn",
                                              "The longest exchange.",
                                              TimeValue(MilliSeconds(1)),
                                              MakeTimeAccessor(&PollingMac::m_turn),
                                              MakeTimeChecker());
        return tid;
    }

  private:
    static constexpr uint8_t POLL = OpticalControl::FIRST_TYPE;

    Time m_turn;
    size_t m_next = 0;     //!< which station is polled next
    bool m_polled = false; //!< whether the access point's last step was a poll
    EventId m_event;

    // [access point]
    void Start() override
    {
        NotifyReady();
    }

    void NotifyReady() override
    {
        if (IsAccessPoint() && m_event.IsExpired())
        {
            m_event = Simulator::Schedule(GetSifs(), &PollingMac::Step, this);
        }
    }

    void NotifyCarrier(bool busy) override
    {
        if (!busy)
        {
            NotifyReady();
        }
    }

    void Step()
    {
        if (!IsReady() || GetPhy()->IsMediumBusy())
        {
            return; // one of the two notifications above will follow
        }
        // Polls alternate with the downlink, which includes the beacons.
        const auto receiver = GetNextReceiver();
        if (std::exchange(m_polled, false) && receiver && Transmit(*receiver, m_turn))
        {
            return;
        }
        // The last poll of a round is for all, so that new stations can join.
        auto stations = GetStations();
        stations.push_back(Mac48Address::GetBroadcast());
        m_next = (m_next + 1) % stations.size();
        m_polled = true;
        const Time poll = SendControl(stations[m_next], {POLL, {stations[m_next]}});
        // By then an answer can be sensed.
        const Time wait = poll + 2 * GetSifs() + GetPhy()->GetDetectionTime();
        m_event = Simulator::Schedule(wait, &PollingMac::Step, this);
    }

    // [station]
    void ReceiveControl(Mac48Address sender, const OpticalControl& control) override
    {
        if (control.type != POLL || GetAccessPoint() != sender)
        {
            return;
        }
        // Those who want to join may collide, and so answer less often after each failure.
        const double chance = 1.0 / (1 + GetFailures());
        if (!control.addresses[0].IsGroup() || (IsJoining() && GetRandom()->GetValue() < chance))
        {
            m_event = Simulator::Schedule(GetSifs(), &PollingMac::Answer, this, sender);
        }
    }

    void Answer(Mac48Address accessPoint)
    {
        Transmit(accessPoint, m_turn); // does nothing if nothing waits
    }

    void DoDispose() override
    {
        m_event.Cancel();
        OpticalMac::DoDispose();
    }
};

NS_OBJECT_ENSURE_REGISTERED(PollingMac);

// [main]
int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    std::printf("8 stations that cannot hear each other send to one access point.\n\n"
                "MAC                  offered (Mb/s)  delivered (Mb/s)  mean delay (ms)\n");
    for (const char* mac : {"PollingMac", "ns3::OpticalCsmaMac", "ns3::OpticalTdmaMac"})
    {
        for (const double offeredMbps : {10, 100, 300})
        {
            OpticalIndoorHelper lifi;
            lifi.SetScene(MakeCell(8, 0));
            lifi.SetMac(mac);
            const Outcome outcome = MeasureUplink(lifi, offeredMbps);
            std::printf("%-20s %14.1f %17.1f %16.2f\n",
                        mac,
                        outcome.offeredMbps,
                        outcome.throughputMbps,
                        outcome.delayMs);
        }
    }
}
