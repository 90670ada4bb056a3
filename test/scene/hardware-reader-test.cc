// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/scene/files/scene-reader.h"
#include "../../model/scene/hardware/hardware-optics.h"
#include "../support/scratch-folder.h"

using namespace ns3::optical;

namespace
{

/** \return the hardware of a scene that has it on its second line */
Hardware
ParseHardware(const std::string& json)
{
    const std::string scene = R"({"room": {"size": [5, 4, 3], "reflectivity": 0.8},
"hardware": )" + json + "}";
    return ParseScene(scene,
                      "rooms/room.json",
                      [](auto& name) { return ParseNumberTable("0,1\n1e6,0.5\n", name); })
        .scene.hardware;
}

std::string
ListSettings(const HardwareSettings& settings)
{
    std::string list;
    for (const auto& setting : settings)
    {
        list += setting->GetKey() + '=' + setting->value + ' ';
    }
    return list;
}

} // namespace

BOOST_AUTO_TEST_SUITE(hardware_keys)

BOOST_AUTO_TEST_CASE(hardware_is_a_name_or_a_preset_with_changes)
{
    BOOST_TEST(ParseHardware("null").preset == "ideal");
    BOOST_TEST(ParseHardware("\"Komine\"").preset == "komine");
    const Hardware hardware = ParseHardware(R"({"preset": "apd",
        "uplink": {"emitter": {"PowerW": "0,25"}, "receiver": {"temperature": 300}},
        "led": {"response_file": "parts\\led.csv", "cutoff": null}, "phy": {"idle_light": false}})");
    BOOST_TEST(hardware.preset == "apd");
    BOOST_TEST(ListSettings(hardware.changes) ==
               "led.response_file=rooms/parts/led.csv phy.idle_light=false "
               "uplink.emitter.power_w=0.25 uplink.receiver.temperature=300 ");
}

BOOST_AUTO_TEST_CASE(a_call_beats_the_scene_and_one_direction_beats_both)
{
    Hardware hardware =
        ParseHardware(R"({"uplink": {"led": {"cutoff": 2}}, "led": {"cutoff": 1}})");
    hardware.Change("uplink.led.cutoff", "4");
    hardware.Change("led.cutoff", "3");
    BOOST_TEST(ListSettings(RankSettings(hardware)) ==
               "led.cutoff=1 uplink.led.cutoff=2 led.cutoff=3 uplink.led.cutoff=4 ");
}

BOOST_AUTO_TEST_CASE(mistakes_get_their_place_and_their_cure)
{
    const std::vector<std::pair<std::string, std::string>> cases{
        {R"("komin")", R"(line 2: hardware: unknown hardware "komin"; did you mean "komine"?)"},
        {"3", "hardware: expected an object"},
        {R"({"uplnk": {}})", R"(did you mean "uplink"?)"},
        {R"({"emitter": {}})", R"(put "emitter" under "uplink")"},
        {R"({"downlink": {"emitter": {}}})", "the scene's \"transmitters\""},
        {R"({"uplink": {"emitter": {"power": 1}}})", R"(did you mean "power_w"?)"},
        {R"({"uplink": {"emitter": {"power_w": -1}}})",
         "line 2: hardware.uplink.emitter.power_w: power_w is -1, but must be from 0"},
        {R"({"uplink": {"emitter": {"wavelength_nm": 0.85}}})", "0.85 is out of range"},
        {R"({"uplink": {"emitter": {"lambert_order": 1, "half_power_angle_deg": 9}}})", "only one"},
        {R"({"uplink": {"detector": {"fov_deg": 120}}})", "fov_deg is 120"},
        {R"({"uplink": {"detector": {"ring": 2.5}}})", "ring: 2.5 is out of range"},
        {R"({"downlink": {"detector": {"directions": [[0, 0, 0]]}}})",
         "directions[0]: a direction"},
        {R"({"led": {"cutoff": 1, "Cutoff": 2}})", "duplicate key"}};
    for (const auto& one : cases)
    {
        CheckRefused([&] { ParseHardware(one.first); }, one.second);
    }
    CheckRefused([] { Hardware().Change("uplink.detector.area_m2", "7"); },
                 "hardware.uplink.detector.area_m2: area_m2 is 7");
    CheckRefused([] { Hardware().Change("uplink.emitter.power_w", "1,2"); }, "expected one value");
    CheckRefused([] { Hardware().Change("preset", "apd"); }, "SetHardware()");
}

BOOST_AUTO_TEST_SUITE_END()
