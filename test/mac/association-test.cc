// SPDX-License-Identifier: GPL-2.0-only

// How a station joins, hands over and recovers when the light changes.

#include "ledger.h"

#include <boost/test/unit_test.hpp>
#include <utility>

using namespace ns3;
using namespace ns3::test;

namespace
{

/** Writes down what a station's association traces. */
struct Diary
{
    explicit Diary(const Network& network)
    {
        const auto name = [&network](Mac48Address address) {
            return address == network.aps[0]->GetAddress() ? "0" : "1";
        };
        const auto association = network.stations[0]->GetAssociation();
        for (const std::string source : {"Joined", "JoinFailed", "LinkLost"})
        {
            Listen<Mac48Address>(association, source, [this, source, name](auto ap) {
                text += source + " " + name(ap) + ";";
            });
        }
        for (const std::string source : {"Handover", "HandoverFailed"})
        {
            Listen<Mac48Address, Mac48Address>(association,
                                               source,
                                               [this, source, name](auto from, auto to) {
                                                   text +=
                                                       source + " " + name(from) + name(to) + ";";
                                               });
        }
    }

    std::string Take()
    {
        return std::exchange(text, "");
    }

    std::string text;
};

/** A station that has joined the first of two access points. */
struct Roamer : Network
{
    explicit Roamer(const std::string& mac, const Settings& settings = {})
        : Network(mac, 2, 1, settings)
    {
        Light(0, WEAK);
        RunFor(0.2);
    }

    void Light(size_t ap, double gain)
    {
        SetGain(aps[ap], stations[0], gain);
    }

    static constexpr double WEAK = BRIGHT / 5;
};

} // namespace

BOOST_AUTO_TEST_SUITE(association)

BOOST_AUTO_TEST_CASE(a_station_joins_the_best_access_point_and_a_dark_one_none)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        Network network(mac, 3, 2);
        network.SetGain(network.aps[0], network.stations[0], 0.4 * BRIGHT);
        network.SetGain(network.aps[1], network.stations[0], 0.5 * BRIGHT);
        network.SetGain(network.aps[2], network.stations[0], 0.45 * BRIGHT);
        RunFor(0.1);
        BOOST_TEST(network.stations[0]->GetAccessPoint() == network.aps[1]);
        BOOST_TEST(!network.stations[1]->GetAccessPoint());
        BOOST_TEST(!network.stations[1]->IsLinkUp());
        BOOST_TEST(!network.stations[1]->GetDownlinkQuality());
    }
}

BOOST_AUTO_TEST_CASE(a_handover_needs_the_hysteresis_for_the_time_to_trigger)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        Roamer network(mac);
        Diary diary(network);
        network.Light(1, 1.3 * Roamer::WEAK); // 2.3 dB
        RunFor(0.5);
        for (int flash = 0; flash < 3; ++flash)
        {
            network.Light(1, 1.6 * Roamer::WEAK); // 4.1 dB
            RunFor(0.07);
            network.Light(1, Roamer::WEAK);
            RunFor(0.07);
        }
        BOOST_TEST(diary.Take() == "");
        network.Light(1, 1.6 * Roamer::WEAK);
        RunFor(0.14);
        BOOST_TEST(diary.Take() == "Joined 1;Handover 01;");
        BOOST_TEST(network.stations[0]->GetAssociation()->GetHandovers() == 1U);
    }
}

BOOST_AUTO_TEST_CASE(a_lost_link_is_reported_and_its_packets_follow_the_station)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        Roamer network(mac);
        const auto station = network.stations[0];
        Diary diary(network);
        const auto note = [](Diary* d, OpticalIndoorNetDevice* s) {
            d->text += s->IsLinkUp() ? "up;" : "down;";
        };
        station->AddLinkChangeCallback(MakeBoundCallback(+note, &diary, PeekPointer(station)));
        network.Light(0, 0);
        Ledger ledger(network);
        ledger.Send(network.aps[0], station, 20);
        RunFor(0.16);
        BOOST_TEST(diary.Take() == "LinkLost 0;down;");
        network.Light(1, BRIGHT);
        RunFor(0.1);
        BOOST_TEST(diary.Take() == "up;Joined 1;Handover 01;");
        BOOST_TEST(ledger.received.size() == 20U);
        BOOST_TEST(network.aps[1]->GetCounters().takenOver == 20U);
    }
}

BOOST_AUTO_TEST_CASE(a_station_blocked_in_mid_handover_says_so_and_recovers)
{
    // Either the request does not arrive, or it does and the answer does not.
    for (const bool requestArrives : {false, true})
    {
        for (const char* mac : {"Csma", "Tdma", "Aloha"})
        {
            Roamer network(mac, {{"OpticalAssociation::JoinTimeout", "400ms"}});
            const auto station = network.stations[0];
            Diary diary(network);
            network.Light(1, BRIGHT);
            Listen<const ImddFrame&>(station->GetPhy(), "TxBegin", [&](const ImddFrame& frame) {
                if (frame.receiver == network.aps[1]->GetAddress())
                {
                    network.SetOneWay(network.aps[1], station, 0);
                    network.SetOneWay(station, network.aps[1], requestArrives ? BRIGHT : 0);
                }
            });
            RunFor(0.45); // the handover begins after 80 to 130 ms
            BOOST_TEST(diary.Take() == "");
            RunFor(0.25);
            BOOST_TEST(diary.Take() == "JoinFailed 1;HandoverFailed 01;LinkLost 0;Joined 0;");
            Ledger ledger(network);
            ledger.Send(network.aps[0], station, 1);
            ledger.Send(station, network.aps[0], 1);
            RunFor(0.05);
            BOOST_TEST(ledger.received.size() == 2U);
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
