// SPDX-License-Identifier: GPL-2.0-only

// Who sends when: the MACs against theory, hidden stations, and the scheduling of cells.

#include "theory.h"

#include "ns3/optical-tdma-scheduler.h"

#include <boost/test/unit_test.hpp>
#include <iostream>
#include <sstream>

using namespace ns3;
using namespace ns3::test;

namespace
{

void
CheckClose(const Comparison& comparison, double share)
{
    BOOST_TEST_MESSAGE(comparison.simulated << " beside " << comparison.theory);
    BOOST_CHECK_CLOSE_FRACTION(comparison.simulated, comparison.theory, share);
}

/** \return the packets that 6 saturated stations get through, and the share that they repeat */
std::pair<double, double>
SendFromAll(bool hidden, Settings settings)
{
    // IEEE 802.11's limits. The defaults' far longer back-off is itself a partial cure.
    settings.push_back({"OpticalMac::MaxRetries", "7"});
    settings.push_back({"OpticalCsmaMac::MaxBackoffExponent", "10"});
    Network network("Csma", 1, 6, settings);
    hidden ? network.LightCell() : network.LightAll();
    RunFor(0.2);
    for (const auto& station : network.stations)
    {
        Saturate(station, network.aps[0]);
    }
    const double received = Gains(network.aps, &OpticalMacCounters::received, 0.4)[0];
    return {received,
            1.0 * Sum(network.stations, &OpticalMacCounters::retransmissions) /
                Sum(network.stations, &OpticalMacCounters::transmissions)};
}

/** \return the packets that each of two saturated TDMA cells delivers */
std::vector<double>
ServeTwoCells(double crossGain, const Settings& settings = {})
{
    Network network("Tdma", 2, 2, settings);
    for (size_t i = 0; i < 2; ++i)
    {
        network.SetGain(network.aps[i], network.stations[i], BRIGHT);
        network.SetGain(network.aps[i], network.stations[1 - i], crossGain);
    }
    RunFor(0.3);
    Saturate(network.aps[0], network.stations[0]);
    Saturate(network.aps[1], network.stations[1]);
    return Gains(network.stations, &OpticalMacCounters::received, 0.3);
}

/** Gives all the time to the last demand. */
class LastOnlyScheduler : public OpticalTdmaScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("LastOnlyScheduler")
                                .SetParent<OpticalTdmaScheduler>()
                                .AddConstructor<LastOnlyScheduler>();
        return tid;
    }

    std::vector<Time> Allocate(const std::vector<OpticalTdmaDemand>& demands, Time time) override
    {
        std::vector<Time> grants(demands.size());
        grants.back() = time;
        return grants;
    }
};

/** Gives every demand all the time. */
class LavishScheduler : public OpticalTdmaScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("LavishScheduler")
                                .SetParent<OpticalTdmaScheduler>()
                                .AddConstructor<LavishScheduler>();
        return tid;
    }

    std::vector<Time> Allocate(const std::vector<OpticalTdmaDemand>& demands, Time time) override
    {
        return std::vector(demands.size(), time);
    }
};

/** \return what a scheduler is warned of, when two flows ask for more than there is */
std::string
CollectSchedulerWarnings(const std::string& type, Time minimum, Time available)
{
    std::vector<OpticalTdmaDemand> demands(2);
    for (OpticalTdmaDemand& demand : demands)
    {
        demand.station = Mac48Address("00:00:00:00:00:01");
        demand.backlog.minimum = minimum;
        demand.backlog.airtime = Seconds(1);
    }
    demands[1].uplink = true;
    const auto scheduler = ObjectFactory(type).Create<OpticalTdmaScheduler>();
    std::ostringstream text;
    std::streambuf* original = std::cerr.rdbuf(text.rdbuf());
    scheduler->AllocateFor(nullptr, demands, available);
    std::cerr.rdbuf(original);
    return text.str();
}

/** \return the packets that two stations get, whose links are good and poor by turns */
std::vector<double>
ServeFadingLinks(const std::string& scheduler)
{
    Network network("Tdma", 1, 2, {{"OpticalTdmaMac::Scheduler", scheduler}});
    network.LightCell();
    RunFor(0.2);
    const auto rate = [&] { return network.stations[0]->GetDownlinkQuality()->dataRateBps; };
    double poor = BRIGHT;
    for (const double best = rate(); rate() > best / 3;)
    {
        network.SetGain(network.aps[0], network.stations[0], poor *= 0.9);
    }
    size_t good = 0;
    Repeat([] { return MilliSeconds(40); },
           [&] {
               good = 1 - good;
               network.SetGain(network.aps[0], network.stations[good], BRIGHT);
               network.SetGain(network.aps[0], network.stations[1 - good], poor);
           });
    Saturate(network.aps[0], network.stations[0]);
    Saturate(network.aps[0], network.stations[1]);
    return Gains(network.stations, &OpticalMacCounters::received, 0.84);
}

} // namespace

BOOST_AUTO_TEST_SUITE(theory)

BOOST_AUTO_TEST_CASE(pure_aloha_carries_g_exp_minus_2g)
{
    for (const double load : {0.2, 0.5, 1.0})
    {
        CheckClose(CompareAloha(false, load, 10000), 0.03);
    }
}

BOOST_AUTO_TEST_CASE(slotted_aloha_carries_g_exp_minus_g)
{
    for (const double load : {0.5, 1.0, 2.0})
    {
        CheckClose(CompareAloha(true, load, 10000), 0.03);
    }
}

BOOST_AUTO_TEST_CASE(saturated_csma_follows_the_markov_chain)
{
    for (const bool rtsCts : {false, true})
    {
        for (const unsigned stations : {2, 5, 10, 20})
        {
            const CsmaComparison comparison = CompareCsma(stations, rtsCts, 1);
            CheckClose(comparison.throughputBps, 0.05);
            const Comparison& p = comparison.collisionProbability;
            BOOST_CHECK_SMALL(p.simulated - p.theory, 0.03);
        }
    }
}

BOOST_AUTO_TEST_CASE(tdma_follows_its_frame_arithmetic)
{
    for (const bool uplink : {false, true})
    {
        for (const unsigned stations : {1, 4, 14})
        {
            const TdmaComparison comparison = CompareTdma(stations, uplink, 0.4);
            CheckClose(comparison.throughputBps, 0.02);
            BOOST_TEST(comparison.jainIndex > 0.99);
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(medium_access)

BOOST_AUTO_TEST_CASE(rts_and_the_busy_tone_stand_in_for_carrier_sensing)
{
    const double open = SendFromAll(false, {}).first;
    const auto [hidden, hiddenRepeated] = SendFromAll(true, {});
    BOOST_TEST(hidden < 0.8 * open);
    for (const char* cure : {"OpticalCsmaMac::RtsCts", "OpticalCsmaMac::BusyTone"})
    {
        const auto [cured, curedRepeated] = SendFromAll(true, {{cure, "true"}});
        BOOST_TEST(cured > 0.8 * open, cure << ": " << cured << " of " << open);
        BOOST_TEST(curedRepeated < hiddenRepeated);
    }
}

BOOST_AUTO_TEST_CASE(full_duplex_carries_both_directions_at_once)
{
    const auto exchange = [](const char* fullDuplex) {
        Network network("Csma", 1, 1, {{"ImddPhy::FullDuplex", fullDuplex}});
        network.LightCell();
        RunFor(0.2);
        Saturate(network.aps[0], network.stations[0]);
        Saturate(network.stations[0], network.aps[0]);
        const auto gains =
            Gains({network.aps[0], network.stations[0]}, &OpticalMacCounters::received, 0.2);
        BOOST_TEST(JainIndex(gains) > 0.9);
        return Total(gains);
    };
    BOOST_TEST(exchange("true") > 1.5 * exchange("false"));
}

BOOST_AUTO_TEST_CASE(cells_take_turns_only_if_they_disturb_each_other)
{
    const auto apart = ServeTwoCells(0);
    const auto overlapping = ServeTwoCells(BRIGHT / 2);
    const auto interfering = ServeTwoCells(BRIGHT / 2, {{"OpticalTdmaMac::Coordinated", "false"}});
    // Half the time each, less a second beacon and its random-access slots.
    BOOST_TEST(Total(overlapping) > 0.45 * Total(apart));
    BOOST_TEST(Total(overlapping) < 0.51 * Total(apart));
    BOOST_TEST(JainIndex(overlapping) > 0.99);
    BOOST_TEST(Total(interfering) < 0.7 * Total(overlapping));
}

BOOST_AUTO_TEST_CASE(proportional_fairness_rides_the_peaks)
{
    const auto roundRobin = ServeFadingLinks("ns3::OpticalRoundRobinScheduler");
    const auto fair = ServeFadingLinks("ns3::OpticalProportionalFairScheduler");
    BOOST_TEST(Total(fair) > 1.2 * Total(roundRobin));
    BOOST_TEST(JainIndex(fair) > 0.99);
}

BOOST_AUTO_TEST_CASE(a_scheduler_can_be_replaced)
{
    const auto packets = ServeFadingLinks(LastOnlyScheduler::GetTypeId().GetName());
    BOOST_TEST(packets[0] == 0);
    BOOST_TEST(packets[1] > 1000);
}

BOOST_AUTO_TEST_CASE(a_scheduler_that_grants_too_much_is_warned_once)
{
    const Time available = MilliSeconds(2);
    for (const char* type : {"ns3::OpticalRoundRobinScheduler",
                             "ns3::OpticalProportionalFairScheduler",
                             "ns3::OpticalDeadlineScheduler"})
    {
        for (const int64_t minimumUs : {100, 1500, 5000}) // the last fits no superframe
        {
            BOOST_TEST(CollectSchedulerWarnings(type, MicroSeconds(minimumUs), available) == "");
        }
    }
    const std::string lavish = LavishScheduler::GetTypeId().GetName();
    const std::string warning = CollectSchedulerWarnings(lavish, MicroSeconds(100), available);
    BOOST_TEST(warning.find("LavishScheduler grants more time") != std::string::npos);
    BOOST_TEST(CollectSchedulerWarnings(lavish, MicroSeconds(100), available) == "");
}

BOOST_AUTO_TEST_CASE(a_blocked_station_does_not_hold_up_its_cell)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        Network network(mac, 1, 2);
        network.LightCell();
        RunFor(0.2);
        Saturate(network.aps[0], network.stations[0]);
        const double alone = Gains(network.stations, &OpticalMacCounters::received, 0.2)[0];
        network.SetGain(network.aps[0], network.stations[1], 0);
        Saturate(network.aps[0], network.stations[1]);
        RunFor(0.6);
        const double beside = Gains(network.stations, &OpticalMacCounters::received, 0.4)[0] / 2;
        BOOST_TEST(beside > 0.85 * alone, mac << ": " << beside << " of " << alone);
    }
}

BOOST_AUTO_TEST_CASE(a_crowd_of_hidden_stations_joins_and_is_served)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        Network network(mac, 1, 125);
        network.LightCell();
        RunFor(0.6);
        for (const auto& station : network.stations)
        {
            BOOST_TEST(station->IsLinkUp(), mac << ": " << station->GetName());
            SendOne(station, network.aps[0]->GetAddress());
            SendOne(network.aps[0], station->GetAddress());
        }
        RunFor(0.5);
        BOOST_TEST(network.aps[0]->GetCounters().received == 125, mac);
        BOOST_TEST(Sum(network.stations, &OpticalMacCounters::received) == 125, mac);
    }
}

BOOST_AUTO_TEST_SUITE_END()
