// SPDX-License-Identifier: GPL-2.0-only

// What becomes of each packet when the light changes.

#include "ledger.h"

#include <array>
#include <boost/test/unit_test.hpp>
#include <utility>

using namespace ns3;
using namespace ns3::test;

namespace
{

struct Variant
{
    std::string mac;
    Settings settings;
};

const std::vector<Variant> VARIANTS{
    {"Csma", {}},
    {"Csma", {{"OpticalCsmaMac::RtsCts", "true"}, {"OpticalMac::MaxRetries", "2"}}},
    {"Csma", {{"OpticalCsmaMac::BusyTone", "true"}, {"ImddPhy::FullDuplex", "true"}}},
    {"Csma", {{"OpticalCsmaMac::FreezeBackoff", "false"}, {"ImddPhy::RateControl", "Feedback"}}},
    {"Aloha", {{"OpticalIndoorNetDevice::ForwardOnHandover", "false"}}},
    {"Aloha", {{"OpticalAlohaMac::Slotted", "true"}, {"OpticalMac::MaxRetries", "0"}}},
    {"Csma",
     {{"OpticalAssociation::Controller", "ns3::OpticalLoadBalancingController"},
      {"OpticalAssociation::RefusalTime", "100ms"}}},
    {"Tdma", {{"OpticalMacQueue::MaxDelay", "20ms"}}},
    {"Tdma",
     {{"OpticalAssociation::Controller", "ns3::OpticalLoadBalancingController[HoldTime=0s]"},
      {"OpticalTdmaMac::Scheduler", "ns3::OpticalDeadlineScheduler[BestEffortDeadline=20ms]"}}},
    {"Tdma",
     {{"OpticalTdmaMac::Coordinated", "false"},
      {"OpticalTdmaMac::Scheduler", "ns3::OpticalProportionalFairScheduler"},
      {"OpticalMacQueue::MaxSize", "30000B"}}}};

/** Three stations among three cells, whose links come and go at random, each way by itself. */
void
Shake(Network& network, Ledger& ledger, Ptr<NetDevice> lan)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(1);
    const auto pick = [random](const auto& from) { return from[random->GetInteger(0, 2)]; };
    Repeat([] { return MilliSeconds(25); },
           [=, &network] {
               const auto ap = pick(network.aps);
               const auto station = pick(network.stations);
               const double gain = pick(std::array{0.0, BRIGHT / 8, BRIGHT});
               network.SetOneWay(ap, station, gain);
               network.SetOneWay(station, ap, random->GetValue() < 0.15 ? 0 : gain);
           });
    Repeat([] { return MicroSeconds(700); },
           [=, &network, &ledger] {
               ledger.Send(lan, pick(network.stations), 3, random->GetInteger(40, PACKET_BYTES));
               ledger.Send(pick(network.stations), lan, 1, random->GetInteger(40, PACKET_BYTES));
           });
}

} // namespace

BOOST_AUTO_TEST_SUITE(delivery)

BOOST_AUTO_TEST_CASE(each_packet_is_delivered_once_or_dropped_or_queued)
{
    for (const auto& [mac, settings] : VARIANTS)
    {
        BOOST_TEST_INFO_SCOPE(mac << (settings.empty() ? "" : ", " + settings[0].first));
        Network network(mac, 3, 3, settings);
        const auto lan = network.AddBackbone();
        network.LightCell();
        RunFor(0.2);
        // Only from here on, since the switch floods the packets of a station that has never
        // joined.
        Config::SetFailSafe("/NodeList/*/DeviceList/*/$ns3::OpticalIndoorNetDevice/Association/"
                            "Controller/$ns3::OpticalLoadBalancingController/MaxStations",
                            StringValue("1"));
        Ledger ledger(network);
        Shake(network, ledger, lan);

        for (int look = 0; look < 4; ++look)
        {
            RunFor(0.7 + 50e-6); // no packet is on the backbone then
            std::vector<Device> all = network.aps;
            all.insert(all.end(), network.stations.begin(), network.stations.end());
            BOOST_TEST(ledger.Count(0) + ledger.Count(1) == ledger.fates.size());
            BOOST_TEST(ledger.Count(0) == Sum(all, &OpticalMacCounters::queued));
            BOOST_TEST(ledger.received.size() == Sum(all, &OpticalMacCounters::delivered));
            BOOST_TEST(ledger.received.size() == Sum(all, &OpticalMacCounters::received));
            for (const auto& device : all)
            {
                const OpticalMacCounters c = device->GetCounters();
                BOOST_TEST(c.offered + c.takenOver ==
                           c.delivered + c.dropped + c.queued + c.handedOn);
            }
        }
        uint32_t handovers = 0;
        for (const auto& station : network.stations)
        {
            handovers += station->GetAssociation()->GetHandovers();
        }
        BOOST_TEST(handovers >= 3U);
        BOOST_TEST(ledger.received.size() > ledger.fates.size() / 5);
        BOOST_TEST(!ledger.drops.empty());
    }
}

BOOST_AUTO_TEST_CASE(a_lossy_link_delivers_all_in_order)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        Network network(mac, 1, 1, {{"ImddPhy::RateControl", "Fixed"}, {"ImddPhy::Mode", "6"}});
        network.LightCell();
        RunFor(0.2);
        const auto station = network.stations[0];
        for (double gain = BRIGHT; station->GetDownlinkQuality()->packetErrorRate < 0.15;)
        {
            network.SetGain(network.aps[0], station, gain *= 0.998);
        }
        Ledger ledger(network);
        ledger.Send(network.aps[0], station, 250);
        RunFor(0.3);
        BOOST_TEST(ledger.received.size() == 250U);
        BOOST_TEST(std::is_sorted(ledger.received.begin(), ledger.received.end()));
        // Selective repeat sends 1 / (1 - p) times as many; repeating whole frames takes far more.
        const double sent = network.aps[0]->GetCounters().transmissions;
        BOOST_CHECK_CLOSE_FRACTION(sent,
                                   250 / (1 - station->GetDownlinkQuality()->packetErrorRate),
                                   0.1);
    }
}

BOOST_AUTO_TEST_CASE(a_phy_that_slows_down_during_the_run_costs_no_retries)
{
    for (const char* mac : {"Csma", "Tdma"})
    {
        Network network(mac, 1, 1);
        network.LightCell();
        RunFor(0.2);
        for (const auto& device : {network.aps[0], network.stations[0]})
        {
            device->GetPhy()->SetAttribute("Waveform", StringValue("ns3::ImddOok[SymbolRate=5e6]"));
        }
        RunFor(0.05);
        Ledger ledger(network);
        ledger.Send(network.aps[0], network.stations[0], 20);
        RunFor(0.3);
        BOOST_TEST(ledger.received.size() == 20U);
        BOOST_TEST(network.aps[0]->GetCounters().retransmissions == 0U);
    }
}

BOOST_AUTO_TEST_CASE(a_packet_whose_acks_are_lost_arrives_once_and_is_no_drop)
{
    Network network("Csma", 1, 1, {{"OpticalMac::MaxRetries", "3"}});
    network.LightCell();
    RunFor(0.2);
    network.SetOneWay(network.stations[0], network.aps[0], 0);
    Ledger ledger(network);
    ledger.Send(network.aps[0], network.stations[0], 1);
    RunFor(0.1);
    BOOST_TEST(ledger.received.size() == 1U);
    BOOST_TEST(ledger.drops.empty());
    BOOST_TEST(network.aps[0]->GetCounters().transmissions == 4U);
    BOOST_TEST(network.stations[0]->GetCounters().duplicates == 3U);
}

BOOST_AUTO_TEST_CASE(each_drop_has_its_reason)
{
    Network network("Csma",
                    2,
                    2,
                    {{"OpticalMac::MaxRetries", "3"},
                     {"OpticalMacQueue::MaxSize", "10p"},
                     {"OpticalMacQueue::MaxDelay", "50ms"}});
    const auto ap = network.aps[0];
    const auto lit = network.stations[0];
    const auto dark = network.stations[1];
    network.SetGain(ap, lit, BRIGHT);
    RunFor(0.2);
    Ledger ledger(network);
    ledger.Send(ap, lit, 12);
    ledger.Send(ap, lit, 1, 1501);
    ledger.Send(ap, dark, 3);
    ledger.Send(lit, network.aps[1], 4);
    ledger.Send(dark, ap, 5);
    RunFor(0.1);
    network.SetGain(ap, lit, 0);
    ledger.Send(lit, ap, 1);
    network.SetGain(ap, dark, BRIGHT);
    RunFor(0.2);
    const std::map<Reason, size_t> expected{{Reason::QUEUE_FULL, 2},
                                            {Reason::TOO_LONG, 1},
                                            {Reason::NOT_IN_CELL, 3},
                                            {Reason::NO_BRIDGE, 4},
                                            {Reason::EXPIRED, 5},
                                            {Reason::RETRY_LIMIT, 1}};
    for (const auto& [reason, count] : expected)
    {
        BOOST_TEST(ledger.drops[reason] == count, reason << ": " << ledger.drops[reason]);
    }
}

BOOST_AUTO_TEST_CASE(the_standards_backoff_gives_up_on_a_busy_medium)
{
    Network network("Csma", 1, 2, {{"OpticalCsmaMac::FreezeBackoff", "false"}});
    network.LightAll();
    RunFor(0.2);
    // Five back-offs of at most 16 to 256 units of 2 us end within this frame of 1.1 ms.
    const auto phy = network.stations[0]->GetPhy();
    phy->Send({Create<Packet>(PACKET_BYTES)},
              Mac48Address("02:00:00:00:ff:ff"),
              phy->GetBaseMode());
    RunFor(10e-6);
    Ledger ledger(network);
    ledger.Send(network.stations[1], network.aps[0], 1);
    RunFor(0.1);
    BOOST_TEST(ledger.drops[Reason::CHANNEL_ACCESS] == 1U);
    BOOST_TEST(network.stations[1]->GetCounters().transmissions == 0U);
}

BOOST_AUTO_TEST_CASE(a_group_packet_reaches_each_other_station_once)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        for (const std::string asUnicast : {"true", "false"})
        {
            Network network(mac, 2, 3, {{"OpticalIndoorNetDevice::GroupAsUnicast", asUnicast}});
            const auto lan = network.AddBackbone();
            network.SetGain(network.aps[0], network.stations[0], BRIGHT);
            network.SetGain(network.aps[0], network.stations[1], BRIGHT);
            network.SetGain(network.aps[1], network.stations[2], BRIGHT);
            SendOne(lan, lan->GetBroadcast()); // before anyone has joined
            RunFor(0.2);
            SendOne(network.stations[0], lan->GetMulticast(Ipv4Address("239.1.2.3")));
            RunFor(0.1);
            BOOST_TEST(network.stations[0]->GetCounters().received == 1U);
            BOOST_TEST(network.stations[1]->GetCounters().received == 2U);
            BOOST_TEST(network.stations[2]->GetCounters().received == 2U);
            BOOST_TEST(network.aps[0]->GetCounters().offered == (asUnicast == "true" ? 3U : 2U));
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_CASE(each_attribute_changes_the_outcome)
{
    const auto run = [](const std::string& mac, const Settings& settings) {
        Network network(mac, 3, 3, settings);
        const auto lan = network.AddBackbone();
        network.LightCell();
        RunFor(0.1);
        Ledger ledger(network);
        Shake(network, ledger, lan);
        double sumOfTimes = 0;
        for (const auto& device : {network.aps[0], network.stations[0], network.stations[1]})
        {
            Listen<Ptr<const Packet>>(device, "MacRx", [&](auto) {
                sumOfTimes += Simulator::Now().GetSeconds();
            });
        }
        RunFor(0.8);
        return sumOfTimes;
    };
    // Each setting is tried on top of the variant's.
    const std::vector<std::pair<Variant, Settings>> cases{
        {{"Csma", {}},
         {{"OpticalMac::Sifs", "5us"},
          {"OpticalMac::MaxAggregation", "2"},
          {"OpticalMac::BeaconInterval", "15ms"},
          {"OpticalMac::PauseAfter", "2"},
          {"OpticalAssociation::ScanTime", "120ms"},
          {"OpticalAssociation::LinkTimeout", "50ms"},
          {"OpticalCsmaMac::BackoffUnit", "4us"},
          {"OpticalCsmaMac::Lifs", "80us"},
          {"OpticalCsmaMac::MinBackoffExponent", "3"},
          {"OpticalCsmaMac::MaxBackoffExponent", "5"},
          {"OpticalCsmaMac::MaxExchangeDuration", "200us"}}},
        {{"Csma", {{"OpticalCsmaMac::FreezeBackoff", "false"}}},
         {{"OpticalCsmaMac::MaxBackoffs", "0"}}},
        {{"Aloha", {}},
         {{"OpticalAlohaMac::SlotDuration", "200us"},
          {"OpticalAlohaMac::MaxBackoff", "100us"},
          {"OpticalMacQueue::ReorderTimeout", "0s"}}},
        {{"Tdma", {{"OpticalTdmaMac::SuperframeDuration", "1ms"}}},
         {{"OpticalTdmaMac::SuperframeDuration", "2ms"},
          {"OpticalTdmaMac::RandomAccessSlots", "8"},
          {"OpticalTdmaMac::ReuseThreshold", "60"},
          {"OpticalTdmaMac::AnticipateAnswers", "false"},
          {"OpticalSinrCoordinator::MinSinr", "40"},
          {"OpticalSinrCoordinator::Window", "1"},
          {"OpticalSinrCoordinator::MeasurementInterval", "20ms"},
          {"OpticalRoundRobinScheduler::MinGrant", "0s"}}},
        {{"Tdma", {{"OpticalTdmaMac::Scheduler", "ns3::OpticalProportionalFairScheduler"}}},
         {{"OpticalProportionalFairScheduler::Window", "1"}}}};
    for (const auto& [variant, changes] : cases)
    {
        const double usual = run(variant.mac, variant.settings);
        BOOST_TEST(run(variant.mac, variant.settings) == usual);
        for (const auto& change : changes)
        {
            Settings settings = variant.settings;
            settings.push_back(change);
            BOOST_TEST(run(variant.mac, settings) != usual, change.first);
        }
    }
}
