// SPDX-License-Identifier: GPL-2.0-only

// What beats what in the hardware, the uplink's optics, and several detectors.

#include "hardware-bench.h"

#include "ns3/optical-orientation-model.h"

using namespace ns3;
using namespace ns3::test;
using boost::test_tools::tolerance;

namespace
{

/** The line of sight from 2 m straight above, into 1 m^2: 1 / (pi d^2). */
constexpr double OVERHEAD_GAIN = 1 / (optical::PI * 4);

/** \return the warnings of installing the scene's devices, and so many further stations */
std::string
GetInstallWarnings(const optical::Scene& scene, size_t further = 0)
{
    return GetComplaints([&] {
        OpticalIndoorHelper lifi;
        lifi.SetScene(scene);
        const Bench bench(lifi);
        for (size_t i = 1; i < scene.receivers.size() + further; ++i)
        {
            const auto node = CreateObject<Node>();
            node->AggregateObject(PlaceAt({1, 1, 1}));
            lifi.InstallStations(node);
        }
    });
}

bool
Mentions(const std::string& text, const std::string& words)
{
    return text.find(words) != std::string::npos;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(hardware, DefaultsFixture)

BOOST_AUTO_TEST_CASE(each_source_of_a_value_beats_those_below_it)
{
    for (int strongest = 0; strongest < 5; ++strongest)
    {
        OpticalIndoorHelper lifi;
        // The stronger ones come first, since the order of the calls must not matter.
        if (strongest >= 4)
        {
            lifi.SetPhyAttribute("Receiver", StringValue("ns3::ImddReceiver[Temperature=299]"));
        }
        if (strongest >= 3)
        {
            lifi.ChangeHardware("receiver.temperature", "298");
        }
        if (strongest >= 2)
        {
            Config::SetDefault("ns3::ImddReceiver::Temperature", DoubleValue(297));
        }
        lifi.SetHardware("komine");
        lifi.SetScene(MakeBenchScene(strongest >= 1
                                         ? R"({"preset": "tgbb", "receiver": {"temperature": 296}})"
                                         : "\"tgbb\""));
        const Bench bench(lifi);
        BOOST_TEST(Bench::Read(bench.station, "Receiver", "Temperature") == 295 + strongest);
        BOOST_TEST(Bench::Read(bench.station, "Receiver", "AvalancheGain") == 1);
        BOOST_TEST(lifi.GetHardware().name == "komine");
        BOOST_TEST(
            lifi.GetHardware().ListChanges() ==
            (strongest == 0 ? "" : "receiver.temperature=" + std::to_string(295 + strongest)));
    }
}

BOOST_AUTO_TEST_CASE(a_default_beats_a_preset_also_if_it_equals_the_original)
{
    Config::SetDefault("ns3::ImddReceiver::AvalancheGain", DoubleValue(50));
    Config::SetDefault("ns3::ImddOfdm::Bandwidth", DoubleValue(50e6));
    Config::SetDefault("ns3::ImddReceiver::NoiseDensity", DoubleValue(0));
    OpticalIndoorHelper lifi;
    lifi.SetScene(MakeBenchScene("\"attocell\""));
    const Bench bench(lifi);
    BOOST_TEST(Bench::Read(bench.ap, "Receiver", "AvalancheGain") == 50);
    BOOST_TEST(Bench::Read(bench.ap, "Receiver", "NoiseDensity") == 0);
    BOOST_TEST(Bench::Read(bench.ap, "Waveform", "Bandwidth") == 50e6);
    BOOST_TEST(lifi.GetHardware().changes.size() == 3);
}

BOOST_AUTO_TEST_CASE(a_preset_hides_no_setting_behind_another)
{
    OpticalIndoorHelper lifi;
    lifi.SetScene(MakeBenchScene(R"({"preset": "apd", "downlink": {"detector": {"area_m2": 1e-4}},
        "receiver": {"ambient_current": 1e-6, "responsivity": 0.1}})"));
    const Bench bench(lifi);
    BOOST_TEST(Bench::Read(bench.station, "Receiver", "AmbientIlluminance") == 0);
    BOOST_TEST(!lifi.GetLinkTable()->GetDetector(1).responsivity);

    // A first-order LED of 100 kHz is over 25 dB down in a band that begins at 2 MHz.
    std::vector<double> snrsDb;
    for (const char* led : {"{}", R"({"cutoff": 1e5})"})
    {
        OpticalIndoorHelper other;
        other.SetScene(MakeBenchScene(std::string(R"({"preset": "tgbb", "led": )") + led + "}"));
        const Bench link(other);
        snrsDb.push_back(Bench::Link(link.ap, link.station).sinrDb);
    }
    BOOST_TEST(snrsDb[1] < snrsDb[0] - 25);

    BOOST_TEST(Mentions(GetInstallWarnings(MakeBenchScene(
                            R"({"preset": "attocell", "receiver": {"ambient_illuminance": 500}})")),
                        "receiver.ambient_illuminance has no effect"));
    BOOST_TEST(Mentions(GetInstallWarnings(MakeBenchScene(R"({"waveform": {"symbol_rate": 1e6}})")),
                        "line 4: hardware.waveform.symbol_rate has no effect"));
    BOOST_TEST(
        Mentions(GetInstallWarnings(MakeBenchScene(
                     R"({"preset": "komine", "uplink": {"emitter": {"spectrum": "red-led"}}})")),
                 "filter stops nearly all"));
}

BOOST_AUTO_TEST_CASE(a_change_that_reaches_no_device_gets_a_warning)
{
    const std::string warnings = GetComplaints([] {
        OpticalIndoorHelper lifi;
        lifi.SetScene(MakeBenchScene());
        lifi.ChangeHardware("led.dimming", "0.9");
        lifi.InstallAccessPoints(CreateObject<Node>());
        lifi.ChangeHardware("downlink.led.cutoff", "1e7");
        lifi.ChangeHardware("uplink.led.cutoff", "1e7");
        lifi.InstallStations(CreateObject<Node>());
        lifi.SetHardware("komine");
    });
    BOOST_TEST(Mentions(warnings, "ChangeHardware(\"downlink.led.cutoff\") has no effect"));
    BOOST_TEST(Mentions(warnings, "SetHardware(\"komine\") has no effect"));
    BOOST_TEST(!Mentions(warnings, "uplink"));
    BOOST_TEST(!Mentions(warnings, "dimming"));
}

BOOST_AUTO_TEST_CASE(two_helpers_keep_their_own_hardware)
{
    OpticalIndoorHelper first;
    OpticalIndoorHelper second;
    OpticalIndoorHelper plain;
    first.SetHardware("komine");
    second.SetHardware("attocell");
    std::vector<Bench> benches;
    for (OpticalIndoorHelper* helper : {&first, &second, &plain})
    {
        helper->SetScene(MakeBenchScene());
        benches.emplace_back(*helper);
    }
    BOOST_TEST(Bench::Read(benches[0].station, "Receiver", "NoiseDensity") == 0);
    BOOST_TEST(Bench::Read(benches[1].station, "Receiver", "NoiseDensity") == 1e-21);
    BOOST_TEST(Bench::Read(benches[2].station, "Receiver", "AvalancheGain") == 50);
    BOOST_TEST(Bench::Read(benches[2].station, "Waveform", "Bandwidth") == 50e6);
    BOOST_TEST(plain.GetHardware().Describe().rfind("ideal (not a real product", 0) == 0);
    BOOST_TEST(plain.GetHardware().changes.empty());
}

BOOST_AUTO_TEST_CASE(a_named_photodiode_keeps_its_area_and_says_so,
                     *boost::unit_test::tolerance(1e-6))
{
    const optical::Scene scene = MakeBenchScene("\"apd\"");
    BOOST_TEST(Mentions(GetInstallWarnings(scene), "7 mm2, and replaces the scene's 100 mm2"));
    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    const Bench bench(lifi);
    BOOST_TEST(Bench::Link(bench.ap, bench.station).opticalPowerW ==
               0.25 * OVERHEAD_GAIN * 7e-6 * 2.25);
    BOOST_TEST(Mentions(lifi.GetHardware().note, "replaces the scene's"));
}

BOOST_AUTO_TEST_CASE(the_uplink_has_optics_and_parts_of_its_own, *boost::unit_test::tolerance(1e-6))
{
    OpticalIndoorHelper lifi;
    lifi.SetScene(MakeBenchScene(R"({"uplink": {
        "emitter": {"power_w": 0.02, "half_power_angle_deg": 45, "wavelength_nm": 900},
        "detector": {"area_m2": 2e-5, "fov_deg": 30, "concentrator_index": 2, "filter": [[800, 0], [1000, 1]]},
        "led": {"cutoff": 1e7}, "receiver": {"noise_density": 1e-22}}})"));
    const Bench bench(lifi);
    // Order 2 has 3/2 of the intensity, the concentrator gains 16, and the filter passes half.
    BOOST_TEST(Bench::Link(bench.station, bench.ap).opticalPowerW ==
               0.02 * 1.5 * OVERHEAD_GAIN * 2e-5 * 16 * 0.5);
    BOOST_TEST(Bench::Link(bench.ap, bench.station).opticalPowerW ==
               0.25 * OVERHEAD_GAIN * 1e-4 * 2.25);
    BOOST_TEST(Bench::Read(bench.station, "Transmitter", "Cutoff") == 1e7);
    BOOST_TEST(Bench::Read(bench.ap, "Transmitter", "Cutoff") == 50e6);
    BOOST_TEST(Bench::Read(bench.ap, "Receiver", "NoiseDensity") == 1e-22);
    BOOST_TEST(Bench::Read(bench.station, "Receiver", "NoiseDensity") == 0);
}

BOOST_AUTO_TEST_CASE(an_infrared_uplink_meets_the_infrared_reflectivity)
{
    // Only the pine floor reflects, once, and both ends look at it.
    std::vector<double> powersW;
    for (const char* colour : {"green-led", "ir-850"})
    {
        optical::Scene scene = MakeBenchScene();
        scene.room.walls[optical::FLOOR].diffuse = optical::Spectrum({{760, 0.54}, {780, 0.92}});
        scene.receivers[0].direction = {0, 0, -1};
        scene.hardware.Change("uplink.emitter.spectrum", colour);
        OpticalIndoorHelper lifi;
        lifi.SetScene(scene);
        const auto ap = lifi.InstallAccessPoint(CreateObject<Node>(), scene.transmitters[0]);
        const auto station = lifi.InstallStation(CreateObject<Node>(), scene.receivers[0]);
        powersW.push_back(Bench::Link(station, ap).opticalPowerW);
    }
    BOOST_TEST(powersW[1] / powersW[0] == 0.92 / 0.54, tolerance(0.01));
}

BOOST_AUTO_TEST_CASE(a_copy_that_depends_on_the_order_names_its_key)
{
    optical::Scene scene = MakeBenchScene();
    BOOST_TEST(GetInstallWarnings(scene, 1) == "");
    scene.receivers.push_back({"sensor", {3, 3, 1}, {0, 0, 1}, 1e-6, 90, 1.5});
    scene.transmitters.push_back({"spot", {1, 1, 3}, {0, 0, -1}, 5});
    const std::vector<std::pair<std::string, std::string>> cures{
        {"uplink.detector.area_m2", "1e-4"},
        {"uplink.emitter.power_w", "0.1"},
        {"downlink.detector.area_m2", "1e-4"}};
    for (const auto& [key, value] : cures)
    {
        BOOST_TEST(Mentions(GetInstallWarnings(scene, 1), "set hardware." + key));
        scene.hardware.Change(key, value);
    }
    BOOST_TEST(GetInstallWarnings(scene, 1) == "");

    // A real preset's uplink copies nothing.
    scene.hardware = {"komine"};
    BOOST_TEST(GetInstallWarnings(scene) == "");
    const double before = [&] {
        OpticalIndoorHelper lifi;
        lifi.SetScene(scene);
        const Bench bench(lifi);
        return Bench::Link(bench.station, bench.ap).sinrDb;
    }();
    std::swap(scene.receivers[0].areaM2, scene.receivers[1].areaM2);
    scene.transmitters[1].powerW = 0.1;
    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    const Bench bench(lifi);
    BOOST_TEST(Bench::Link(bench.station, bench.ap).sinrDb == before);
}

BOOST_AUTO_TEST_CASE(several_detectors_turn_with_their_device, *boost::unit_test::tolerance(1e-6))
{
    // The device is tilted by 40 degrees, so one of the ring, and no other, sees the lamp.
    const optical::Vec3 tilted{0, std::sin(optical::Radians(40)), std::cos(optical::Radians(40))};
    for (const bool byModel : {false, true})
    {
        optical::Scene scene = MakeBenchScene(R"({
            "downlink": {"detector": {"fov_deg": 20, "concentrator_index": "none", "ring": 4, "ring_tilt_deg": 40}},
            "uplink": {"detector": {"directions": [[1, 0, 1], [-1, 0, 1]]}}})");
        scene.receivers[0].direction = byModel ? optical::Vec3{1, 0, 0} : tilted;
        const auto node = CreateObject<Node>();
        if (byModel)
        {
            const auto hand = CreateObject<OpticalFixedOrientationModel>();
            hand->SetDirection({tilted.x, tilted.y, tilted.z});
            node->AggregateObject(hand);
        }
        OpticalIndoorHelper lifi;
        lifi.SetScene(scene);
        const Bench bench(lifi, node);
        BOOST_TEST(lifi.GetLinkTable()->GetNDetectors() == 2 + 5);
        BOOST_TEST(lifi.GetLinkTable()->GetDetector(3).direction.z == 1.0);
        BOOST_TEST(Bench::Link(bench.ap, bench.station).opticalPowerW ==
                   0.25 * OVERHEAD_GAIN * 1e-4);
        BOOST_TEST(Bench::Link(bench.station, bench.ap).opticalPowerW ==
                   0.25 * tilted.z * OVERHEAD_GAIN * 1e-4 * 2 * std::sqrt(0.5));
    }
}

BOOST_AUTO_TEST_CASE(a_wrong_attribute_gets_its_place_and_its_cure)
{
    const auto refuse = [](const std::string& json, const std::string& words) {
        CheckRefusal(words, [&] { OpticalIndoorHelper().SetScene(MakeBenchScene(json)); });
    };
    refuse(R"({"receiver": {"noise_densty": 1}})",
           "bench.json, line 4: hardware.receiver.noise_densty: unknown key; did you mean "
           "\"noise_density\"?");
    refuse(R"({"uplink": {"receiver": {"avalanche_gain": 0.5}}})",
           "hardware.uplink.receiver.avalanche_gain: \"0.5\" is malformed or out of range");
    refuse(R"({"led": {"response": "steep"}})", "FirstOrder");
    CheckRefusal("did you mean \"attocell\"?",
                 [] { OpticalIndoorHelper().SetHardware("atocell"); });
}

BOOST_AUTO_TEST_SUITE_END()
