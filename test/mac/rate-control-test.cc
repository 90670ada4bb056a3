// SPDX-License-Identifier: GPL-2.0-only

// The default rate control under the MACs, and the interface for others.

#include "../channel/channel-fixture.h"
#include "theory.h"

#include "ns3/enum.h"
#include "ns3/imdd-rate-control.h"
#include "ns3/pointer.h"

#include <boost/test/unit_test.hpp>

using namespace ns3;
using namespace ns3::test;

namespace
{

/** Sends in one mode of the list, and keeps all that it is told. */
class RecordingRateControl : public ImddRateControl
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("RecordingRateControl")
                                .SetParent<ImddRateControl>()
                                .AddConstructor<RecordingRateControl>();
        return tid;
    }

    ImddMode ChooseMode(Mac48Address, unsigned) override
    {
        return index < GetModes().size() ? GetModes()[index] : ImddMode{index, 1e9, nullptr};
    }

    void NotifyOutcome(Mac48Address, const ImddTxOutcome& outcome) override
    {
        outcomes.push_back(outcome);
    }

    void NotifyReport(Mac48Address, const ImddSinrReport& report) override
    {
        if (report.hasOutcome)
        {
            reports.push_back(report);
        }
    }

    unsigned index = 6;
    std::vector<ImddTxOutcome> outcomes;
    std::vector<ImddSinrReport> reports;
};

Ptr<RecordingRateControl>
Record(Device device)
{
    const auto policy = CreateObject<RecordingRateControl>();
    device->GetPhy()->SetAttribute("RatePolicy", PointerValue(policy));
    return policy;
}

ImddLinkQuality
GetQuality(Device from, Device to, const std::vector<Mac48Address>& interferers = {})
{
    return from->GetPhy()->GetLinkQuality(to->GetPhy()->GetAddress(), interferers).value();
}

double
GetChosenBps(Device from, Device to)
{
    return from->GetPhy()->GetMode(to->GetPhy()->GetAddress()).dataRateBps;
}

/** \return the packets that so many stations, which hear each other, get through */
double
SendUp(const std::string& mac, size_t stations, const std::string& control, Settings settings = {})
{
    settings.push_back({"ImddPhy::RateControl", control});
    Network network(mac, 1, stations, settings);
    network.LightAll();
    RunFor(0.2);
    for (const auto& station : network.stations)
    {
        Saturate(station, network.aps[0]);
    }
    return Gains(network.aps, &OpticalMacCounters::received, stations > 1 ? 0.3 : 0.05)[0];
}

/** \return whether a sender is back at its clean rate 60 ms after 250 ms of interference */
bool
RecoversFromInterference(Settings settings)
{
    // In full duplex, two access points cannot sense each other.
    settings.push_back({"ImddPhy::FullDuplex", "true"});
    Network network("Csma", 2, 2, settings);
    const auto& aps = network.aps;
    const auto& stations = network.stations;
    for (size_t i = 0; i < 2; ++i)
    {
        network.SetGain(aps[i], stations[i], BRIGHT);
        network.SetOneWay(aps[i], stations[1 - i], BRIGHT / 4);
    }
    RunFor(0.2);
    const double cleanBps = GetQuality(aps[0], stations[0]).dataRateBps;
    const double sharedBps =
        GetQuality(aps[0], stations[0], {aps[1]->GetPhy()->GetAddress()}).dataRateBps;
    BOOST_TEST_REQUIRE(sharedBps < cleanBps / 2);
    Saturate(aps[0], stations[0]);
    Saturate(aps[1], stations[1]);
    RunFor(0.05);
    // ACKs, gaps and headers take about a fifth of the time.
    for (const double packets : Gains(stations, &OpticalMacCounters::received, 0.2))
    {
        BOOST_TEST(8 * PACKET_BYTES * packets / 0.2 > 0.75 * sharedBps);
    }
    network.SetOneWay(aps[1], stations[0], 0);
    RunFor(0.06);
    return GetChosenBps(aps[0], stations[0]) == cleanBps;
}

} // namespace

BOOST_AUTO_TEST_SUITE(rate_control)

BOOST_AUTO_TEST_CASE(on_a_lone_link_the_default_equals_ideal_from_the_first_packet)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        for (const Settings& waveform : {Settings(),
                                         Settings{{"ImddOfdm::BitLoading", "true"}},
                                         Settings{{"ImddPhy::Waveform", "ns3::ImddPam"}}})
        {
            BOOST_TEST_INFO_SCOPE(mac);
            BOOST_CHECK_CLOSE_FRACTION(SendUp(mac, 1, "Auto", waveform),
                                       SendUp(mac, 1, "Ideal", waveform),
                                       0.01);
        }
        Network network(mac, 1, 1);
        network.LightCell();
        RunFor(0.2);
        const Device ap = network.aps[0];
        const Device station = network.stations[0];
        BOOST_TEST(GetChosenBps(ap, station) == GetQuality(ap, station).dataRateBps);
        BOOST_TEST(GetChosenBps(station, ap) == GetQuality(station, ap).dataRateBps);
    }
}

BOOST_AUTO_TEST_CASE(collisions_are_not_taken_for_a_bad_link)
{
    const double adaptive = SendUp("Csma", 8, "Auto");
    BOOST_TEST(adaptive > 0.97 * SendUp("Csma", 8, "Ideal"));
    BOOST_TEST(adaptive > 1.2 * SendUp("Csma", 8, "Feedback"));
}

BOOST_AUTO_TEST_CASE(interference_is_remembered_while_it_lasts)
{
    const Settings::value_type longMemory{"ImddAdaptiveRateControl::Memory", "10000"};
    BOOST_TEST(RecoversFromInterference({}));
    BOOST_TEST(!RecoversFromInterference({longMemory}));
    BOOST_TEST(
        RecoversFromInterference({longMemory, {"ImddAdaptiveRateControl::Lifetime", "15ms"}}));
}

BOOST_AUTO_TEST_CASE(the_default_learns_of_a_fade_only_by_sending_and_loses_nothing)
{
    Network network("Csma", 1, 1);
    network.LightCell();
    RunFor(0.2);
    const Device ap = network.aps[0];
    const Device station = network.stations[0];
    const double brightBps = GetChosenBps(ap, station);
    for (const double gain : {BRIGHT / 100, BRIGHT})
    {
        const double beforeBps = GetChosenBps(ap, station);
        network.SetOneWay(ap, station, gain);
        RunFor(0.05); // the station measures beacons, but sends nothing that could tell
        BOOST_TEST(GetChosenBps(ap, station) == beforeBps);
        SendOne(ap, station->GetAddress());
        BOOST_TEST(Gains({station}, &OpticalMacCounters::received, 0.01)[0] == 1);
        BOOST_TEST(GetChosenBps(ap, station) == GetQuality(ap, station).dataRateBps);
        BOOST_TEST((GetChosenBps(ap, station) < brightBps / 2) == (gain < BRIGHT));
    }
}

BOOST_AUTO_TEST_CASE(a_policy_is_told_each_outcome_and_each_sinr_that_an_ack_brings)
{
    Network network("Csma", 1, 1);
    const Device ap = network.aps[0];
    const Device station = network.stations[0];
    const auto policy = Record(station);
    network.LightCell();
    RunFor(0.2);
    const double snrDb = GetQuality(station, ap).sinrDb;
    for (int i = 0; i < 5; ++i)
    {
        SendOne(station, ap->GetAddress());
    }
    network.SetOneWay(ap, station, 0);
    RunFor(0.002);
    BOOST_TEST_REQUIRE(policy->outcomes.size() >= 2);
    BOOST_TEST(policy->reports.empty());
    network.SetOneWay(ap, station, BRIGHT);
    RunFor(0.01);

    BOOST_TEST_REQUIRE(policy->reports.size() == policy->outcomes.size());
    for (size_t i = 0; i < policy->outcomes.size(); ++i)
    {
        const ImddTxOutcome& outcome = policy->outcomes[i];
        const ImddSinrReport& report = policy->reports[i];
        BOOST_TEST((outcome.mode.index == 6 && outcome.sent == 5 && report.mpdus.size() == 5));
        BOOST_TEST(outcome.confirmed == (i + 1 == policy->outcomes.size() ? 5 : 0));
        BOOST_TEST(report.start == outcome.start);
        BOOST_CHECK_CLOSE(report.sinr.GetDb(), snrDb, 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(the_confirmed_packets_are_those_delivered_when_frames_are_lost_in_part)
{
    Network network("Csma", 1, 2);
    const auto policy = Record(network.stations[0]);
    network.LightCell();
    RunFor(0.2);
    for (int i = 0; i < 200; ++i)
    {
        SendOne(network.stations[0], network.aps[0]->GetAddress());
        SendOne(network.stations[1], network.aps[0]->GetAddress());
    }
    RunFor(0.3);
    unsigned confirmed = 0;
    unsigned partial = 0;
    for (const ImddTxOutcome& outcome : policy->outcomes)
    {
        confirmed += outcome.confirmed;
        partial += outcome.confirmed > 0 && outcome.confirmed < outcome.sent;
    }
    BOOST_TEST(confirmed == 200);
    BOOST_TEST(partial > 0);
}

BOOST_AUTO_TEST_CASE(the_enum_still_chooses_and_mistakes_are_named)
{
    const auto run = [](const std::function<void(Network&)>& prepare) {
        Network network("Csma", 1, 1);
        network.LightCell();
        prepare(network);
        RunFor(0.2);
        return GetChosenBps(network.stations[0], network.aps[0]);
    };
    const double fixedBps = run([](Network& network) {
        network.stations[0]->GetPhy()->SetAttribute("RateControl", EnumValue(ImddPhy::FIXED));
    });
    BOOST_CHECK_CLOSE(fixedBps, 245 / 4.0 / 5.44e-6, 1e-6); // 245 subcarriers, a quarter bit each
    CheckRefusal("RecordingRateControl::ChooseMode() gave mode 99",
                 [&] { run([](Network& network) { Record(network.stations[0])->index = 99; }); });
    CheckRefusal("same object", [&] {
        run([](Network& network) {
            network.aps[0]->GetPhy()->SetAttribute("RatePolicy",
                                                   PointerValue(Record(network.stations[0])));
        });
    });
}

BOOST_AUTO_TEST_SUITE_END()
