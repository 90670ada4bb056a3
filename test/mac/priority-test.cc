// SPDX-License-Identifier: GPL-2.0-only

// Priority classes, what schedulers see of them, and deadlines.

#include "ledger.h"

#include "ns3/ipv4-header.h"
#include "ns3/ipv6-header.h"
#include "ns3/optical-tdma-scheduler.h"

#include <boost/test/unit_test.hpp>

using namespace ns3;
using namespace ns3::test;

namespace
{

// DS fields whose three highest bits are 1, 0, 5 and 6.
constexpr uint8_t DS_BACKGROUND = 0x20;
constexpr uint8_t DS_BEST_EFFORT = 0x00;
constexpr uint8_t DS_VIDEO = 0xb8;
constexpr uint8_t DS_VOICE = 0xc0;

/** \return the uid of an IP packet of so many bytes */
uint64_t
SendIp(Ptr<NetDevice> from, Ptr<NetDevice> to, uint8_t ds, uint32_t bytes, bool ipv6 = false)
{
    const auto packet = Create<Packet>(bytes - (ipv6 ? 40 : 20));
    Ipv4Header four;
    four.SetTos(ds);
    Ipv6Header six;
    six.SetTrafficClass(ds);
    packet->AddHeader(ipv6 ? static_cast<const Header&>(six) : four);
    const uint64_t uid = packet->GetUid();
    from->Send(packet, to->GetAddress(), ipv6 ? 0x86dd : 0x0800);
    return uid;
}

/** Serves no one, and keeps what it is shown. */
class WatchingScheduler : public OpticalTdmaScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("WatchingScheduler")
                                .SetParent<OpticalTdmaScheduler>()
                                .AddConstructor<WatchingScheduler>();
        return tid;
    }

    std::vector<Time> Allocate(const std::vector<OpticalTdmaDemand>& demands, Time) override
    {
        seen = demands;
        return std::vector<Time>(demands.size());
    }

    static inline std::vector<OpticalTdmaDemand> seen;
};

/** \return the share of voice packets that arrive in time, among 30 saturated flows */
double
MeetDeadlines(const std::string& scheduler, size_t cells, bool uplink, Time deadline)
{
    Network network("Tdma", cells, 30, {{"OpticalTdmaMac::Scheduler", "ns3::Optical" + scheduler}});
    const auto cell = [&](size_t i) { return network.aps[i % cells]; };
    for (size_t i = 0; i < 30; ++i)
    {
        for (const auto& ap : network.aps)
        {
            network.SetGain(ap, network.stations[i], ap == cell(i) ? BRIGHT : 0.8 * BRIGHT);
        }
    }
    RunFor(0.2);
    for (size_t i = 0; i < 30; ++i)
    {
        uplink ? Saturate(network.stations[i], cell(i)) : Saturate(cell(i), network.stations[i]);
    }
    RunFor(0.2);
    std::map<uint64_t, Time> due;
    double inTime = 0;
    for (const auto& device : uplink ? network.aps : network.stations)
    {
        Listen<Ptr<const Packet>>(device, "MacRx", [&](Ptr<const Packet> packet) {
            const auto found = due.find(packet->GetUid());
            inTime += found != due.end() && Simulator::Now() <= found->second;
        });
    }
    for (size_t i = 0; i < 40; ++i)
    {
        const auto station = network.stations[i % 4];
        const auto ap = cell(i % 4);
        due[uplink ? SendIp(station, ap, DS_VOICE, 200) : SendIp(ap, station, DS_VOICE, 200)] =
            Simulator::Now() + deadline;
        RunFor(5.3e-3);
    }
    RunFor(deadline.GetSeconds());
    return inTime / due.size();
}

} // namespace

BOOST_AUTO_TEST_SUITE(priority)

BOOST_AUTO_TEST_CASE(classes_leave_by_urgency_and_each_in_its_order)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        for (const bool uplink : {false, true})
        {
            for (const bool classes : {true, false})
            {
                BOOST_TEST_INFO_SCOPE(mac << (uplink ? " up" : " down") << ", " << classes);
                Network network(mac,
                                1,
                                1,
                                {{"OpticalMacQueue::PriorityClasses", classes ? "true" : "false"}});
                const Ptr<NetDevice> lan = network.AddBackbone();
                const Ptr<NetDevice> station = network.stations[0];
                network.LightCell();
                RunFor(0.1);
                std::vector<uint64_t> received;
                Listen<Ptr<const Packet>>(
                    uplink ? network.aps[0] : network.stations[0],
                    "MacRx",
                    [&](auto packet) { received.push_back(packet->GetUid()); });
                // These keep the MAC busy while the others come over the bridge.
                const auto send = [&](uint8_t ds, uint32_t bytes, bool ipv6) {
                    return SendIp(uplink ? station : lan, uplink ? lan : station, ds, bytes, ipv6);
                };
                std::vector<uint64_t> expected;
                for (size_t i = 0; i < 100; ++i)
                {
                    expected.push_back(send(DS_VOICE, PACKET_BYTES, false));
                }
                constexpr std::array RISING{DS_BACKGROUND, DS_BEST_EFFORT, DS_VIDEO, DS_VOICE};
                std::array<std::vector<uint64_t>, 4> sent;
                for (size_t i = 0; i < 40; ++i)
                {
                    sent.at(classes ? 3 - i % 4 : 0)
                        .push_back(send(RISING.at(i % 4), 300, i % 3 == 0));
                }
                for (const auto& uids : sent)
                {
                    expected.insert(expected.end(), uids.begin(), uids.end());
                }
                RunFor(0.1);
                BOOST_CHECK(received == expected);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_full_class_refuses_no_other_and_a_starved_one_expires)
{
    Network network("Csma", 1, 2, {{"OpticalMacQueue::MaxDelay", "30ms"}});
    const auto ap = network.aps[0];
    network.LightCell();
    RunFor(0.1);
    std::map<uint64_t, Reason> drops;
    Listen<Ptr<const Packet>, Reason>(ap, "MacTxDrop", [&](auto packet, Reason reason) {
        drops[packet->GetUid()] = reason;
    });
    const auto flood = [&] {
        for (size_t i = 0; i < 260; ++i)
        {
            SendIp(ap, network.stations[0], DS_VIDEO, PACKET_BYTES);
        }
    };
    flood();
    Repeat([] { return MilliSeconds(2); }, flood);
    const uint64_t starved = SendIp(ap, network.stations[0], DS_BEST_EFFORT, 100);
    const uint64_t voice = SendIp(ap, network.stations[0], DS_VOICE, 100);
    SendIp(ap, network.stations[1], DS_BEST_EFFORT, 100);
    RunFor(0.025);
    BOOST_TEST(drops.count(starved) + drops.count(voice) == 0U);
    BOOST_TEST(network.stations[1]->GetCounters().received == 0U);
    RunFor(0.025);
    BOOST_CHECK(drops.count(starved) == 1 && drops[starved] == Reason::EXPIRED);
    const OpticalMacCounters c = ap->GetCounters();
    BOOST_TEST(c.offered == c.delivered + c.dropped + c.queued);
    BOOST_TEST(c.delivered == network.stations[0]->GetCounters().received);
    BOOST_TEST(c.retransmissions < c.transmissions / 10);
}

BOOST_AUTO_TEST_CASE(a_scheduler_sees_the_bytes_and_the_oldest_packet_of_each_class)
{
    const std::string name = WatchingScheduler::GetTypeId().GetName();
    Network network("Tdma", 1, 1, {{"OpticalTdmaMac::Scheduler", name}});
    network.LightCell();
    RunFor(0.1);
    const Time start = Simulator::Now();
    for (const uint8_t ds : {DS_BEST_EFFORT, DS_BEST_EFFORT, DS_VOICE})
    {
        SendIp(network.aps[0], network.stations[0], ds, 1000);
        SendIp(network.stations[0], network.aps[0], ds, 1000);
        RunFor(0.01);
    }
    BOOST_REQUIRE(WatchingScheduler::seen.size() == 2);
    for (const auto& [station, uplink, backlog] : WatchingScheduler::seen)
    {
        // A report rounds up by at most 1/32, and takes some time to arrive.
        const double share = uplink / 32.0;
        const Time error = uplink ? MilliSeconds(1) : Time(0);
        BOOST_CHECK(backlog.GetPriority() == OpticalPriority::VOICE);
        BOOST_TEST(backlog.GetBytes() >= 3 * 1026U);
        BOOST_TEST(backlog.GetBytes() <= 3 * 1026 * (1 + share));
        BOOST_TEST(backlog.Get(OpticalPriority::VOICE).bytes <= 1026 * (1 + share));
        BOOST_TEST(Abs(backlog.GetOldest() - start) <= error);
        BOOST_TEST(Abs(backlog.Get(OpticalPriority::VOICE).oldest - start - Seconds(0.02)) <=
                   error);
    }
}

BOOST_AUTO_TEST_CASE(the_deadline_scheduler_is_in_time_where_round_robin_is_not)
{
    // A packet waits for the next superframe of 4 ms and goes in it; in the uplink its report takes
    // up to two more. Round robin comes back to a flow after 30 grants of at least 0.5 ms.
    for (const size_t cells : {1, 2})
    {
        BOOST_TEST(MeetDeadlines("DeadlineScheduler", cells, false, MilliSeconds(8)) == 1);
        BOOST_TEST(MeetDeadlines("RoundRobinScheduler", cells, false, MilliSeconds(8)) < 0.6);
    }
    BOOST_TEST(MeetDeadlines("DeadlineScheduler", 1, true, MilliSeconds(16)) >= 0.95);
}

BOOST_AUTO_TEST_SUITE_END()
