// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/phy/waveform/clipping.h"
#include "../channel/channel-fixture.h"
#include "../support/scratch-folder.h"
#include "lab.h"

#include <numeric>

using namespace ns3;
using namespace ns3::lab;
using boost::test_tools::tolerance;

namespace
{

template <typename Part>
Ptr<Part>
MakePart(const Settings& settings)
{
    const auto part = CreateObject<Part>();
    Lab::Set(part, settings);
    return part;
}

double
GainDb(Ptr<ImddFrontEnd> frontEnd, double hz)
{
    return 20 * std::log10(std::abs(frontEnd->GetResponse(hz)));
}

/** \return a density's power behind the filter that turns square pulses into raised cosines */
double
FilterAsPersonick(const std::function<double(double)>& density, double bitRate)
{
    const int steps = 2000;
    double power = 0;
    for (int i = 0; i < steps; ++i)
    {
        const double angle = optical::PI * (i + 0.5) / steps;
        const double gain = (1 + std::cos(angle)) / 2 / (std::sin(angle) / angle);
        power += density(bitRate * angle / optical::PI) * gain * gain * bitRate / steps;
    }
    return power;
}

} // namespace

BOOST_AUTO_TEST_SUITE(front_ends)

BOOST_AUTO_TEST_CASE(noise_is_komine_and_nakagawas)
{
    const auto daylight =
        MakePart<ImddReceiver>({{"AvalancheGain", "1"}, {"AmbientCurrent", "5100e-6"}});
    const auto dark = MakePart<ImddReceiver>({{"AvalancheGain", "1"}, {"AmbientCurrent", "0"}});
    const auto background = [&](double) { return daylight->GetShotNoiseA2PerHz(0, 1e-4); };
    const auto thermal = [&](double hz) { return daylight->GetThermalNoiseA2PerHz(hz, 1e-4); };
    BOOST_TEST(FilterAsPersonick(background, 100e6) == 9.18e-14, tolerance(0.01));
    BOOST_TEST(FilterAsPersonick(thermal, 100e6) == 4.15e-14, tolerance(0.01));
    // 2 q R P B, for 1 mW.
    BOOST_TEST(dark->GetShotNoiseA2PerHz(0.53e-3, 1e-4) * 100e6 == 1.698e-14, tolerance(0.01));
}

BOOST_AUTO_TEST_CASE(line_of_sight_power_is_komine_and_nakagawas)
{
    optical::Scene scene;
    scene.room.size = {5, 5, 3};
    Lab lab(scene);
    Lab::Set(lab.channel->GetLinkTable()->GetSource(), {{"Bounces", "0"}});
    std::vector<optical::Emitter> leds; // each stands for 10 x 10 of the 20 mW
    for (int i = 0; i < 12 * 12; ++i)
    {
        const auto along = [](int n) { return (n < 6 ? 1.25 : 3.75) + 0.1 * (n % 6 - 2.5); };
        optical::Emitter& led = leds.emplace_back(Lab::Named<optical::Emitter>("led"));
        led.position = {along(i % 12), along(i / 12), 2.5};
        led.powerW = 2;
        led.lambertOrder = -std::log(2) / std::log(std::cos(optical::Radians(70)));
    }
    const auto lamp = lab.Add(OpticalRole::ACCESS_POINT, leds, {});
    auto detector = Lab::Named<optical::Detector>("desk");
    detector.fovDeg = 60;
    detector.concentratorIndex = 1.5;
    const auto desk = lab.Add(OpticalRole::STATION, {}, {detector});

    std::vector<double> dbm;
    for (int i = 0; i < 51 * 51; ++i)
    {
        lab.channel->GetLinkTable()->GetDetectorPlacement(0).mobility->SetPosition(
            {(i % 51) / 10.0, std::floor(i / 51.0) / 10, 0.85});
        dbm.push_back(10 * std::log10(Quality(lamp, desk).opticalPowerW * 1e3));
    }
    BOOST_CHECK_SMALL(*std::min_element(dbm.begin(), dbm.end()) + 2.8, 0.2);
    BOOST_CHECK_SMALL(*std::max_element(dbm.begin(), dbm.end()) - 4.0, 0.2);
    BOOST_CHECK_SMALL(std::accumulate(dbm.begin(), dbm.end(), 0.0) / dbm.size() - 2.0, 0.2);
}

BOOST_AUTO_TEST_CASE(clipping_gives_the_known_distortion)
{
    for (const auto& [limit, expectedDb] : {std::pair{1, 9.70}, {2, 19.83}, {3, 33.96}})
    {
        const imdd::Clipping clipping(-limit, limit);
        const double ratio = clipping.gain * clipping.gain / clipping.distortion;
        BOOST_CHECK_SMALL(10 * std::log10(ratio) - expectedDb, 0.01);

        // A cubic term would leave 2/3 of the distortion in band, and higher ones less.
        std::vector<double> shares(100, 1 / 99.5);
        shares[0] /= 2;
        const auto spread = clipping.Spread(shares);
        const double inBand = std::accumulate(spread.begin(), spread.end(), -spread[0] / 2);
        BOOST_TEST(inBand < 0.667 * clipping.distortion);
        BOOST_TEST(inBand > 0.3 * clipping.distortion);
    }
}

BOOST_AUTO_TEST_CASE(filters_have_their_cutoffs_and_slopes)
{
    const auto led = MakePart<ImddTransmitter>({{"Cutoff", "20e6"}});
    BOOST_CHECK_SMALL(GainDb(led, 20e6) + 3.01, 0.01);
    BOOST_CHECK_SMALL(std::arg(led->GetResponse(20e6)) + optical::PI / 4, 1e-9);

    const auto tx = MakePart<ImddTransmitter>({{"Response", "Tgbb"}});
    const auto rx = MakePart<ImddReceiver>({{"Response", "Tgbb"}});
    BOOST_CHECK_SMALL(GainDb(tx, 260e3) + 3.01, 0.01);
    BOOST_CHECK_SMALL(GainDb(tx, 234e6) + 3.01, 0.01);
    BOOST_CHECK_SMALL(GainDb(tx, 26e3) + 40, 0.01);
    BOOST_CHECK_SMALL(GainDb(tx, 50e6), 0.01);
    BOOST_CHECK_SMALL(GainDb(rx, 48e3) + 3.01, 0.01);
    BOOST_CHECK_SMALL(GainDb(rx, 258e6) + 3.01, 0.01);
    BOOST_CHECK_SMALL(GainDb(rx, 4.8e3) + 80, 0.01);
    // -10 log10(1 + (tan(0.3 pi) / tan(0.234 pi))^16)
    BOOST_CHECK_SMALL(GainDb(tx, 300e6) + 29.2, 0.05);
    BOOST_TEST(std::abs(tx->GetResponse(600e6)) == 0);
}

BOOST_AUTO_TEST_CASE(a_table_gives_the_same_response_in_any_units)
{
    const optical::ScratchFolder folder;
    for (const char* text : {"frequency_hz,gain_db,phase_deg\n0,0,0\n2e7,-6.0206,-90\n",
                             "Phase (rad);Amplitude;f (MHz)\n-1,570796;0,5;20\n0;1;0\n",
                             "f [kHz],magnitude (%),phase\n0,100,360\n20000,50,270\n"})
    {
        const auto led = MakePart<ImddTransmitter>({{"ResponseFile", folder.Save("a.csv", text)}});
        BOOST_CHECK_SMALL(std::abs(led->GetResponse(10e6) - std::polar(0.75, -optical::PI / 4)),
                          1e-5);
        BOOST_TEST(std::abs(led->GetResponse(40e6)) == 0.25, tolerance(1e-5));
    }
}

BOOST_AUTO_TEST_CASE(an_unclear_table_is_refused)
{
    const optical::ScratchFolder folder;
    for (const auto& [text, words] : {std::pair{"0,0\n20,-3\n", "unit of the frequencies"},
                                      {"0,20\n2e7,17\n", "in dB"},
                                      {"0,0,0\n2e7,-3,-45\n", "which column"},
                                      {"hz,db\n0,0\n", "two rows"},
                                      {"hz,db\n5,0\n5,-1\n", "line 3: this frequency"},
                                      {"hz,db\n-5,0\n5,-1\n", "line 2: the frequency"},
                                      {"hz,db\n0,0\n5,1e9\n", "line 3: the gain"}})
    {
        const std::string path = folder.Save("a.csv", text);
        CheckRefusal(words, [&] { MakePart<ImddReceiver>({{"ResponseFile", path}}); });
    }
    CheckRefusal("none.csv", [] { MakePart<ImddReceiver>({{"ResponseFile", "none.csv"}}); });
}

BOOST_AUTO_TEST_SUITE_END()
