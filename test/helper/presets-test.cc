// SPDX-License-Identifier: GPL-2.0-only

// The presets against their sources, on frames that the MAC sends.

#include "hardware-bench.h"

#include <algorithm>

using namespace ns3;
using namespace ns3::test;
using boost::test_tools::tolerance;

namespace
{

constexpr double SUBCARRIER_HZ = 195312.5;

double
InDb(double ratio)
{
    return 10 * std::log10(ratio);
}

/** Komine and Nakagawa's room, with each array of 60 x 60 LEDs as 6 x 6 points. */
optical::Scene
MakeKominesRoom()
{
    optical::Scene scene = optical::test::EmptyRoom({5, 5, 3}, 0);
    const double order = -std::log(2) / std::log(std::cos(optical::Radians(70)));
    std::vector<double> places;
    for (const double centre : {1.25, 3.75})
    {
        for (int i = 0; i < 6; ++i)
        {
            places.push_back(centre + 0.1 * (i - 2.5));
        }
    }
    for (const double x : places)
    {
        for (const double y : places)
        {
            optical::Emitter leds{"", {x, y, 2.5}, {0, 0, -1}, 100 * 0.02, order};
            scene.transmitters.push_back(leds);
        }
    }
    return scene;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(presets, DefaultsFixture)

BOOST_AUTO_TEST_CASE(komine_gives_the_papers_received_powers)
{
    const optical::Scene scene = MakeKominesRoom();
    OpticalIndoorHelper lifi;
    lifi.SetHardware("komine");
    lifi.ChangeHardware("uplink.emitter.power_w", "100"); // one photodiode serves the whole room
    lifi.SetScene(scene);
    lifi.GetLinkTable()->GetSource()->SetAttribute("Bounces", IntegerValue(0));
    const Device ap = lifi.Install(CreateObject<Node>(),
                                   OpticalRole::ACCESS_POINT,
                                   scene.transmitters,
                                   {{"ap", {2.5, 2.5, 2.5}, {0, 0, -1}}});
    const Device station =
        lifi.InstallStation(CreateObject<Node>(),
                            {"desk", {2.5, 2.5, 0.85}, {0, 0, 1}, 1e-4, 60, 1.5});
    double dbm = 0;
    Listen<const ImddFrame&, const ImddRxInfo&>(
        station->GetPhy(),
        "RxEnd",
        [&](const ImddFrame&, const ImddRxInfo& info) { dbm = InDb(info.opticalPowerW * 1e3); });

    RunFor(0.3);
    BOOST_REQUIRE(station->IsLinkUp());

    // An eighth of the grid of 0.1 m stands for the whole, by the room's symmetry.
    double low = 100;
    double high = -100;
    double mean = 0;
    for (int i = 0; i <= 25; ++i)
    {
        for (int j = 0; j <= i; ++j)
        {
            station->GetNode()->GetObject<MobilityModel>()->SetPosition({0.1 * i, 0.1 * j, 0.85});
            dbm = -100;
            for (int tries = 0; dbm == -100 && tries < 200; ++tries)
            {
                SendOne(ap, ap->GetBroadcast(), 10);
                RunFor(0.001);
            }
            low = std::min(low, dbm);
            high = std::max(high, dbm);
            mean += dbm * (i < 25 ? 2 : 1) * (j < 25 ? 2 : 1) * (i == j ? 1 : 2) / (51 * 51);
        }
    }
    BOOST_TEST_MESSAGE("Komine's room: " << low << ", " << high << " and " << mean << " dBm");
    BOOST_TEST(std::abs(low + 2.8) < 0.15);
    BOOST_TEST(std::abs(high - 4.0) < 0.15);
    BOOST_TEST(std::abs(mean - 2.0) < 0.15);
}

BOOST_AUTO_TEST_CASE(komine_gives_the_papers_noise)
{
    OpticalIndoorHelper lifi;
    lifi.SetScene(
        MakeBenchScene(R"({"preset": "komine", "waveform": {"bias": 10, "headroom": 10}})"));
    lifi.ChangeHardware("receiver.channel_estimation", "perfect"); // as the paper assumes
    const Bench bench(lifi);
    std::vector<std::pair<double, double>> sinrs;
    Listen<const ImddFrame&, const std::vector<double>&, const std::vector<double>&>(
        bench.station->GetPhy(),
        "SinrSpectrum",
        [&](const ImddFrame&, const auto& hz, const auto& sinr) {
            for (size_t k = 0; k < hz.size(); ++k)
            {
                if (sinr[k] > 0)
                {
                    sinrs.emplace_back(hz[k], sinr[k]);
                }
            }
        });
    bench.ap->GetPhy()->SetAttribute("PowerScale", DoubleValue(4));
    RunFor(0.15);
    BOOST_REQUIRE(sinrs.size() > 40);

    // The density is a + b f^2, which the paper's pulses weight to a I2 B + b I3 B^3.
    const double currentA = 0.53 * 1e-4 * 2.25 / (optical::PI * 4);
    const double signalA2PerHz = std::pow(currentA / 10, 2) / ((256 - 11) * SUBCARRIER_HZ);
    const auto [lowHz, lowSinr] = sinrs[5];
    const auto [highHz, highSinr] = sinrs[40];
    const double b =
        signalA2PerHz * (1 / highSinr - 1 / lowSinr) / (highHz * highHz - lowHz * lowHz);
    const double a = signalA2PerHz / lowSinr - b * lowHz * lowHz;
    const double noiseA2 = a * 0.562 * 1e8 + b * 0.0868 * 1e24;
    BOOST_TEST_MESSAGE("Komine's noise: " << noiseA2 << " A^2");
    BOOST_TEST(noiseA2 == 9.18e-14 + 4.15e-14, tolerance(0.01));
}

BOOST_AUTO_TEST_CASE(attocell_gives_the_snr_of_a_hand_calculation)
{
    OpticalIndoorHelper lifi;
    lifi.SetScene(MakeBenchScene("\"attocell\""));
    const Bench bench(lifi);
    std::map<Device, double> snrsDb;
    for (const Device& device : {bench.ap, bench.station})
    {
        Listen<const ImddFrame&, const ImddRxInfo&>(
            device->GetPhy(),
            "RxEnd",
            [&, device](const ImddFrame&, const ImddRxInfo& info) { snrsDb[device] = info.snrDb; });
    }
    RunFor(0.2);
    BOOST_TEST(bench.station->IsLinkUp());

    // (R P H / 3)^2 / (N0 B), where B lacks the 11 lowest subcarriers. Clipping costs under 0.1 dB.
    const auto byHand = [](double powerW) {
        const double currentA = 0.53 * powerW * 1e-4 * 2.25 / (optical::PI * 4);
        return InDb(std::pow(currentA / 3, 2) / (1e-21 * (20e6 - 11 * SUBCARRIER_HZ)));
    };
    BOOST_TEST_MESSAGE("attocell: " << snrsDb[bench.station] << " dB down against " << byHand(0.25)
                                    << ", and " << snrsDb[bench.ap] << " dB up against "
                                    << byHand(0.3 * 0.9));
    BOOST_TEST(std::abs(snrsDb[bench.station] - byHand(0.25)) < 0.15);
    BOOST_TEST(std::abs(snrsDb[bench.ap] - byHand(0.3 * 0.9)) < 0.15);
}

BOOST_AUTO_TEST_CASE(real_presets_answer_with_little_and_invisible_light)
{
    for (const char* preset : {"komine", "attocell", "apd", "tgbb"})
    {
        OpticalIndoorHelper lifi;
        optical::Scene scene = MakeBenchScene();
        scene.receivers[0].areaM2 = 7e-6;
        scene.transmitters[0].powerW = 15;
        lifi.SetScene(scene);
        lifi.SetHardware(preset);
        const Bench bench(lifi);
        RunFor(0.2);
        BOOST_TEST(bench.station->IsLinkUp(), preset);
        const optical::Emitter& phone = lifi.GetLinkTable()->GetEmitter(1);
        BOOST_TEST(phone.powerW <= 0.5);
        BOOST_TEST(phone.spectrum.GetTable().front().first >= 780);
        BOOST_TEST(lifi.GetHardware().changes.empty());
    }
}

BOOST_AUTO_TEST_SUITE_END()
