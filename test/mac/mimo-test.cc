// SPDX-License-Identifier: GPL-2.0-only

// Distributed MIMO from end to end, mostly on flat links whose SINRs have closed forms.

#include "../channel/channel-fixture.h"
#include "ledger.h"
#include "mimo-cell.h"

#include "ns3/optical-mimo-mac.h"
#include "ns3/optical-room-walk-mobility-model.h"
#include "ns3/optical-solved-link-source.h"

#include <boost/test/unit_test.hpp>
#include <functional>

namespace ns3::test
{
namespace
{

/** Beacons, soundings, headers and ACKs take less than a fifth of the time. */
constexpr double LEAST_EFFICIENCY = 0.8;

double
InDb(double ratio)
{
    return 10 * std::log10(ratio);
}

/** Serves everyone at once, however alike their channels are. */
class RecklessMimoScheduler : public OpticalMimoScheduler
{
    OpticalMimoGroup Choose(const OpticalMimoRequest& request) override
    {
        return {std::vector<size_t>(request.candidates.size(), 1), {0, 1}};
    }
};

} // namespace

BOOST_AUTO_TEST_SUITE(mimo_mac)

// On H = [1 b; b 1] zero forcing leaves (1 - b^2)^2 / (1 + b^2) of one lamp's SNR.
BOOST_AUTO_TEST_CASE(ZeroForcingServesTwoUsersAtOnce)
{
    const double sinr = GetSnrOfOneLamp() * 0.75 * 0.75 / 1.25;
    MimoCell cell({{1, 0.5}, {0.5, 1}},
                  {{"OpticalMimoMac::Precoder", "ns3::OpticalZeroForcingPrecoder"},
                   {"OpticalMimoMac::TrainingSymbols", "16"}});
    cell.Load();
    for (const double rate : cell.GetRates(cell.stations))
    {
        BOOST_TEST(rate < GetStreamBound(sinr));
        BOOST_TEST(rate > 0.5 * GetStreamBound(sinr));
    }
    BOOST_TEST(cell.streams.size() == 2U);
    BOOST_TEST(std::abs(cell.sinrDb - InDb(sinr)) < 0.5);
}

// A least-squares error of 1 / (2 symbols x 4 subcarriers) in each gain lets the other
// stream through at 1 / 8 of the noise, on average over the subcarriers.
BOOST_AUTO_TEST_CASE(ACoarseEstimateCostsSinr)
{
    const auto measure = [](const char* symbols, const char* bits) {
        MimoCell cell(
            {{1, 0.4}, {0.4, 1}},
            {{"OpticalMimoMac::TrainingSymbols", symbols}, {"OpticalMimoMac::FeedbackBits", bits}});
        cell.aps[0]->GetMac()->SetAttribute("MimoScheduler",
                                            PointerValue(CreateObject<RecklessMimoScheduler>()));
        cell.links->SetGain("l0", "s1", 0.4 * BRIGHT, 10e-9);
        cell.links->SetGain("l1", "s0", 0.4 * BRIGHT, 10e-9);
        cell.Load();
        return cell.sinrDb;
    };
    const double exactDb = measure("64", "12");
    BOOST_TEST(std::abs(exactDb - measure("1", "12") - InDb(1 + 1.0 / 8)) < 0.2);
    BOOST_TEST(exactDb - measure("64", "2") > 1);
}

// The second lamp is 20 ns late, so that without weights the two would cancel at 25 MHz.
BOOST_AUTO_TEST_CASE(TheClusterFollowsItsUserAndAddsInPhase)
{
    const double snr = GetSnrOfOneLamp();
    MimoCell cell({{0.5, 0.5, 0}});
    cell.links->SetGain("l1", "s0", 0.5 * BRIGHT, 20e-9);
    cell.Load();
    RunFor(0.02); // from its second feedback on, it leaves out the lamp that is only noise
    const auto drives = [&](size_t lamp) { return std::abs(cell.streams.at(0).weights[30][lamp]); };
    BOOST_TEST(std::abs(cell.sinrDb - InDb(snr)) < 0.5);
    BOOST_TEST((drives(0) > 0.99 && drives(1) > 0.99 && drives(2) == 0));
    BOOST_TEST(*OpticalIndoorHelper::GetBestLamp(cell.aps[0], cell.stations[0]) != "l2");

    cell.SetRow("s0", {0, 0.5, 1});
    RunFor(0.06);
    BOOST_TEST(std::abs(cell.sinrDb - InDb(snr * 1.5 * 1.5)) < 0.5);
    BOOST_TEST((drives(0) == 0 && drives(1) > 0.99 && drives(2) > 0.99));
    BOOST_TEST(*OpticalIndoorHelper::GetBestLamp(cell.aps[0], cell.stations[0]) == "l2");
}

// The singular values are 1.3 and 0.7, and each eigenmode takes half of each lamp's power.
BOOST_AUTO_TEST_CASE(TwoDetectorsTakeTwoStreams)
{
    const double snr = GetSnrOfOneLamp();
    MimoCell cell({});
    cell.stations.push_back(
        cell.lifi.Install(CreateObject<Node>(), OpticalRole::STATION, {{"a"}}, {{"a"}, {"b"}}));
    cell.SetRow("a", {1, 0.3});
    cell.SetRow("b", {0.3, 1});
    cell.Load();
    const double rate = cell.GetTotalRate();
    BOOST_TEST(cell.streams.size() == 2U);
    BOOST_TEST(rate > LEAST_EFFICIENCY *
                          (cell.GetFlatRate(1.3 * 1.3 * snr) + cell.GetFlatRate(0.7 * 0.7 * snr)));
    BOOST_TEST(rate > cell.GetFlatRate(2 * 1.3 * 1.3 * snr)); // what one stream could carry
    BOOST_TEST(rate < GetStreamBound(1.3 * 1.3 * snr) + GetStreamBound(0.7 * 0.7 * snr));
}

// MMSE combining on H = [1 b; b 1] gives s (1 + b^2) - (2 b s)^2 / (1 + s (1 + b^2)).
BOOST_AUTO_TEST_CASE(TwoStationsSendAtOnce)
{
    const double snr = GetSnrOfOneLamp();
    const double sinr = 1.25 * snr - snr * snr / (1 + 1.25 * snr);
    MimoCell cell({{1, 0.5}, {0.5, 1}});
    cell.Load(true);
    const double rate = cell.GetRates(cell.aps)[0];
    BOOST_TEST(cell.streams.size() == 2U);
    BOOST_TEST(std::abs(cell.sinrDb - InDb(sinr)) < 0.5);
    BOOST_TEST(rate > LEAST_EFFICIENCY * 2 * cell.GetFlatRate(sinr));
    BOOST_TEST(rate > 1.3 * cell.GetFlatRate(1.25 * snr)); // what taking turns could carry
    BOOST_TEST(rate < 2 * GetStreamBound(sinr));
}

BOOST_AUTO_TEST_CASE(TwoUsersAtOnePlaceTakeTurns)
{
    const double bound = GetStreamBound(1.5 * 1.5 * GetSnrOfOneLamp());
    MimoCell cell({{1, 0.5}, {1, 0.5}});
    cell.Load();
    for (const double rate : cell.GetRates(cell.stations, 0.1))
    {
        BOOST_TEST((rate > 0.5 * bound / 2 && rate < bound / 2));
    }

    // Forced to share each frame, they get little, but every number stays finite.
    const Ptr<OpticalMac> mac = cell.aps[0]->GetMac();
    mac->SetAttribute("MimoScheduler", PointerValue(CreateObject<RecklessMimoScheduler>()));
    mac->SetAttribute("Precoder", StringValue("ns3::OpticalZeroForcingPrecoder"));
    RunFor(0.01);
    BOOST_TEST(cell.GetTotalRate() < bound / 2);
    BOOST_TEST(cell.streams.size() == 2U);
}

BOOST_AUTO_TEST_CASE(SoundingTakesAirtime)
{
    const auto measure = [](const char* interval, double& share) {
        MimoCell cell({{1, 0.3}, {0.3, 1}},
                      {{"OpticalMimoMac::SoundingInterval", interval},
                       {"OpticalMimoMac::TrainingSymbols", "50"}});
        cell.Load();
        Listen<const std::vector<Mac48Address>&, Time>(
            cell.aps[0]->GetMac(),
            "Sounding",
            [&](const std::vector<Mac48Address>&, Time time) { share += time.GetSeconds() / 0.1; });
        return cell.GetTotalRate(0.1);
    };
    double never = 0;
    double often = 0;
    const double ratio = measure("7ms", often) / measure("1s", never);
    BOOST_TEST(never == 0);
    BOOST_TEST(often > 100 * 5.44e-6 / 11e-3); // the training alone, at most a superframe late
    BOOST_TEST(std::abs(ratio - (1 - often)) < 0.04);
}

// The cross gains drift from 0.2 to 0.4. Weights for 0.2 then leave an SIR of (0.92 / 0.2)^2.
BOOST_AUTO_TEST_CASE(StaleWeightsLeakAndTheRateBacksOff)
{
    const double snr = GetSnrOfOneLamp();
    const double staleSinr = 0.92 * 0.92 / (0.2 * 0.2 + 1.04 / snr);
    const auto measure = [&](const char* interval, bool stale) {
        MimoCell cell({{1, 0.2}, {0.2, 1}}, {{"OpticalMimoMac::SoundingInterval", interval}});
        cell.aps[0]->GetMac()->SetAttribute("MimoScheduler",
                                            PointerValue(CreateObject<RecklessMimoScheduler>()));
        cell.Load();
        const auto weights = cell.streams.at(0).weights;
        for (int step = 1; step <= 20; ++step)
        {
            cell.SetRow("s0", {1, 0.2 + 0.01 * step});
            cell.SetRow("s1", {0.2 + 0.01 * step, 1});
            RunFor(0.002);
        }
        RunFor(0.015);
        const OpticalMacCounters before = cell.aps[0]->GetCounters();
        const double rate = cell.GetTotalRate();
        const OpticalMacCounters after = cell.aps[0]->GetCounters();
        BOOST_TEST(after.retransmissions - before.retransmissions <
                   0.1 * (after.transmissions - before.transmissions));
        BOOST_TEST((cell.streams.at(0).weights == weights) == stale);
        BOOST_TEST((std::abs(cell.sinrDb - InDb(staleSinr)) < 0.5) == stale);
        BOOST_TEST(rate > LEAST_EFFICIENCY * 2 * cell.GetFlatRate(staleSinr));
        return rate;
    };
    const double stale = measure("10s", true);
    BOOST_TEST(stale < 2 * GetStreamBound(staleSinr));

    BOOST_TEST(measure("10ms", false) > 1.3 * stale);
}

// Each user hears one lamp of the other coordinator. Whether they send at once follows from what
// that costs, and not from the SINR itself: the dim cells do so at 15 dB.
BOOST_AUTO_TEST_CASE(TwoCoordinatorsSendAtOnceOrTakeTurns)
{
    struct Case
    {
        double own;
        double cross;
        bool atOnce;
    };

    const double oneLamp = GetSnrOfOneLamp();
    const double dim = std::sqrt(50 / oneLamp);
    for (const auto& [own, cross, atOnce] :
         {Case{2, 0.1, true}, Case{2, 1.5, false}, Case{dim, dim / 10, true}})
    {
        const double snr = own * own * oneLamp;
        MimoCell cell({{0, 0}, {0, 0}, {0, 0}, {0, 0}});
        cell.aps.push_back(cell.lifi.InstallCoordinator(CreateObject<Node>(), {{"l2"}, {"l3"}}));
        cell.SetRow("s0", {own, 0, cross, 0});
        cell.SetRow("s1", {0, own, 0, cross});
        cell.SetRow("s2", {cross, 0, own, 0});
        cell.SetRow("s3", {0, cross, 0, own});
        cell.Load();
        const double expected = atOnce ? cell.GetFlatRate(snr / (1 + cross * cross * oneLamp))
                                       : cell.GetFlatRate(snr) / 2;
        for (const double rate : cell.GetRates(cell.stations, 0.1))
        {
            BOOST_TEST(rate > 0.7 * expected);
            BOOST_TEST(rate < GetStreamBound(snr) / (atOnce ? 1 : 2));
        }
        BOOST_TEST(Sum(cell.aps, &OpticalMacCounters::retransmissions) <
                   0.05 * Sum(cell.aps, &OpticalMacCounters::transmissions));
    }
}

BOOST_AUTO_TEST_CASE(EveryPacketIsAccountedForAmongWalkers)
{
    optical::Scene scene = optical::test::EmptyRoom({6, 3, 3}, 0);
    scene.transmitters = {{"l0", {1, 1.5, 3}},
                          {"l1", {2.3, 1.5, 3}},
                          {"l2", {3.7, 1.5, 3}},
                          {"l3", {5, 1.5, 3}}};
    scene.receivers.clear();
    Network network(
        "Mimo",
        0,
        0,
        {{"OpticalRoomWalkMobilityModel::Speed", "ns3::ConstantRandomVariable[Constant=6]"},
         {"OpticalRoomWalkMobilityModel::Pause", "ns3::ConstantRandomVariable[Constant=0]"}});
    OpticalIndoorHelper& lifi = network.lifi;
    lifi.GetLinkTable()->SetSource(CreateObject<OpticalSolvedLinkSource>());
    lifi.SetScene(scene);
    NodeContainer nodes;
    nodes.Create(2);
    const NetDeviceContainer coordinators = lifi.InstallAccessPoints(nodes);
    for (uint32_t i = 0; i < coordinators.GetN(); ++i)
    {
        network.aps.push_back(DynamicCast<OpticalIndoorNetDevice>(coordinators.Get(i)));
        BOOST_TEST(network.aps[i]->GetName() == "l" + std::to_string(2 * i));
        BOOST_TEST(network.aps[i]->GetPhy()->GetDetectors().size() == 2U);
    }
    for (int i = 0; i < 9; ++i)
    {
        const auto walk = CreateObject<OpticalRoomWalkMobilityModel>();
        walk->SetScene(scene);
        walk->AssignStreams(10 * i);
        walk->SetPosition(walk->DrawPosition(1));
        if (i >= 5)
        {
            lifi.GetLinkTable()->AddBlocker(walk);
            continue;
        }
        const auto node = CreateObject<Node>();
        node->AggregateObject(walk);
        network.stations.push_back(lifi.InstallStation(node, {"s" + std::to_string(i)}));
    }
    lifi.AssignStreams({coordinators, Network::Contain(network.stations)}, 1000);

    Ledger ledger(network);
    size_t blockages = 0;
    std::array<size_t, 2> sharedFrames{};
    Listen<size_t, size_t, bool>(lifi.GetLinkTable(), "Blockage", [&](size_t, size_t, bool) {
        ++blockages;
    });
    for (const Device& ap : network.aps)
    {
        Listen<bool, const std::vector<ImddStream>&>(
            ap->GetMac(),
            "Streams",
            [&](bool uplink, const auto& streams) { sharedFrames[uplink] += streams.size() > 1; });
    }
    RunFor(0.1);
    for (int step = 0; step < 100; ++step)
    {
        for (const Device& station : network.stations)
        {
            if (const Device ap = station->GetAccessPoint())
            {
                ledger.Send(ap, station, 15);
                ledger.Send(station, ap, 15);
            }
        }
        RunFor(0.005);
    }
    RunFor(0.7);

    unsigned handovers = 0;
    for (const Device& station : network.stations)
    {
        handovers += station->GetAssociation()->GetHandovers();
    }
    BOOST_TEST(handovers > 0U);
    BOOST_TEST(blockages > 0U);
    BOOST_TEST((sharedFrames[0] > 0 && sharedFrames[1] > 0));
    // A packet for the coordinator that its station has left is received by the other, and dropped.
    BOOST_TEST(ledger.Count(2) == ledger.drops[Reason::NO_BRIDGE]);
    BOOST_TEST(ledger.Count(1) + ledger.Count(2) == ledger.fates.size());
    BOOST_TEST(ledger.received.size() > ledger.fates.size() / 2);
}

BOOST_AUTO_TEST_CASE(ImpossibleSettingsAreRefused)
{
    const auto start = [](const Settings& settings) {
        return [=] { MimoCell({{1, 0.5}}, settings).Load(); };
    };
    CheckRefusal("more streams than lamps", start({{"OpticalMimoMac::MaxStreams", "3"}}));
    CheckRefusal("sends ns3::ImddOok", start({{"ImddPhy::Waveform", "ns3::ImddOok"}}));
    CheckRefusal("sends ns3::ImddPam", start({{"ImddPhy::Waveform", "ns3::ImddPam"}}));
    const std::string warning = GetComplaints(start({{"OpticalMimoMac::TrainingSymbols", "999"}}));
    BOOST_TEST(warning.find("cannot fit a sounding") != std::string::npos);

    const auto install = [](const std::function<void(OpticalIndoorHelper&)>& calls) {
        return [=] {
            optical::Scene scene = MakePlainRoom();
            scene.transmitters = {{"l0", {1, 1, 3}}, {"l1", {3, 3, 3}}};
            OpticalIndoorHelper lifi;
            lifi.SetScene(scene);
            lifi.SetMac("ns3::OpticalMimoMac");
            calls(lifi);
        };
    };
    CheckRefusal("call InstallCoordinator(node)", install([](auto& lifi) {
                     lifi.InstallAccessPoints({CreateObject<Node>(), CreateObject<Node>()});
                 }));
    CheckRefusal("only 2 transmitters",
                 install([](auto& lifi) { lifi.InstallCoordinator(CreateObject<Node>(), 3); }));
    CheckRefusal("at least one lamp",
                 install([](auto& lifi) { lifi.InstallCoordinator(CreateObject<Node>(), 0); }));
    CheckRefusal("belong to access points already", install([](auto& lifi) {
                     lifi.InstallCoordinator(CreateObject<Node>());
                     lifi.InstallCoordinator(CreateObject<Node>());
                 }));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ns3::test
