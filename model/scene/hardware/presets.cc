// SPDX-License-Identifier: GPL-2.0-only

// The presets, written as a scene's "hardware" is. doc/hardware.rst has the sources. A figure that
// is marked "assumed" comes from none of them.

#include "../files/hardware-reader.h"
#include "../files/text.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

/**
 * What all real presets share, and all of it assumed. Receivers estimate their channel. Stations
 * have one infrared power LED. Access points have a hemispherical lens and a long-pass filter,
 * which keeps the lamps' white light out.
 */
constexpr const char* REAL_PARTS = R"({
  "receiver": {"channel_estimation": "LeastSquares"},
  "uplink": {
    "emitter": {"power_w": 0.3, "lambert_order": 1, "spectrum": "ir-850"},
    "detector": {"area_m2": 1e-4, "fov_deg": 90, "concentrator_index": 1.5,
                 "filter": [[770, 0.001], [790, 0.9]]}
  }
})";

/** Komine and Nakagawa (2004): a PIN photodiode and a FET amplifier, in daylight. */
constexpr const char* KOMINE = R"({
  "led": {"response": "Flat"},      // assumed: the paper's figures give the LED no bandwidth
  "receiver": {"response": "Flat",  // assumed likewise
               "responsivity": 0.53, "avalanche_gain": 1, "ambient_current": 5100e-6,
               "temperature": 295, "capacitance": 112e-12, "amplifier_bandwidth": 100e6,
               "open_loop_gain": 10, "channel_noise_factor": 1.5, "transconductance": 30e-3},
  "uplink": {"receiver": {"ambient_current": 2550e-6}}  // assumed: the filter passes half
})";

/** The table that papers on optical attocell networks share. */
constexpr const char* ATTOCELL = R"({
  "led": {"response": "Flat"},      // assumed
  "receiver": {"response": "Flat",  // assumed
               "responsivity": 0.53, "avalanche_gain": 1, "noise_density": 1e-21},
  "waveform": {"bandwidth": 20e6, "bias": 3,
               "symbol_rate": 20e6}  // assumed: OOK and PAM then have their first null there
})";

/**
 * Hamamatsu's S2384: 40 pF on 7 mm^2, and 0.5 A/W before its gain. That this holds from 800 to
 * 900 nm, and falls with the wavelength below and to nothing at silicon's edge, is assumed.
 */
constexpr const char* APD = R"({
  "led": {"response": "FirstOrder", "cutoff": 20e6},  // the plain LED of IEEE 802.11 TGbb
  "receiver": {"response": "FirstOrder", "cutoff": 120e6, "avalanche_gain": 60,
               "excess_noise_index": 0.3, "capacitance": 571e-12},
  "downlink": {
    "detector": {"area_m2": 7e-6,
                 "responsivity_a_per_w": [[400, 0.25], [800, 0.5], [900, 0.5], [1100, 0]]},
    "receiver": {"ambient_illuminance": 500,  // assumed: light that is not in the scene
                 "ambient_current": 0}
  },
  "uplink": {
    "detector": {"area_m2": 7e-6,
                 "responsivity_a_per_w": [[400, 0.25], [800, 0.5], [900, 0.5], [1100, 0]]},
    "receiver": {"ambient_current": 1.1e-6}  // assumed: no sunlight, so the filter passes 1%
  }
})";

/** IEEE 802.11 TGbb. That its floor of -70 dBm is in 50 ohms and 500 MHz is assumed. */
constexpr const char* TGBB = R"({
  "led": {"response": "Tgbb"},
  "receiver": {"response": "Tgbb", "avalanche_gain": 1, "noise_density": 4e-21,
               "responsivity": 0.53},  // assumed
  "waveform": {"bias": 3}
})";

HardwarePreset
MakePreset(const std::string& name, const std::string& note, const char* text)
{
    HardwarePreset preset{name, note, {}};
    const TableSource none;
    CurveReader curves(none);
    const std::string file = "the preset " + name;
    for (const char* part : {REAL_PARTS, text})
    {
        const JsonValue json = ParseJson(part, file);
        const auto read = ReadHardwareSettings({json, file}, curves, HardwareSetting::PRESET);
        preset.settings.insert(preset.settings.end(), read.begin(), read.end());
    }
    return preset;
}

} // namespace

const HardwarePreset&
FindPreset(const std::string& name)
{
    static const std::vector<HardwarePreset> presets{
        {"ideal", "not a real product: a large, fast avalanche photodiode in a dark room", {}},
        MakePreset("komine",
                   "a PIN photodiode in daylight, after Komine and Nakagawa (2004)",
                   KOMINE),
        MakePreset("attocell",
                   "white noise and a band of 20 MHz, based on papers on attocells",
                   ATTOCELL),
        MakePreset("apd", "an avalanche photodiode of 7 mm2, based on Hamamatsu's S2384", APD),
        MakePreset("tgbb",
                   "the front ends and the noise floor of the IEEE 802.11 TGbb model",
                   TGBB)};
    std::vector<std::string_view> known;
    for (const HardwarePreset& preset : presets)
    {
        if (Fold(preset.name) == Fold(name))
        {
            return preset;
        }
        known.push_back(preset.name);
    }
    Fail("unknown hardware ", Quote(name), "; ", Suggest(name, known));
}

Hardware
Overlay(Hardware base, const Hardware& over)
{
    base.preset = over.preset.empty() ? base.preset : over.preset;
    base.changes.insert(base.changes.end(), over.changes.begin(), over.changes.end());
    return base;
}

HardwareSettings
RankSettings(const Hardware& hardware)
{
    HardwareSettings settings = FindPreset(hardware.preset).settings;
    settings.insert(settings.end(), hardware.changes.begin(), hardware.changes.end());
    std::stable_sort(settings.begin(), settings.end(), [](const auto& a, const auto& b) {
        return std::pair(a->origin, a->direction) < std::pair(b->origin, b->direction);
    });
    return settings;
}

bool
HardwareSetting::Is(Part ofPart, std::string_view key) const
{
    return part == ofPart && Fold(name) == Fold(key);
}

std::string
HardwareSetting::GetKey() const
{
    constexpr std::array DIRECTIONS{"", "downlink.", "uplink."};
    return DIRECTIONS.at(static_cast<size_t>(direction)) +
           std::string(HARDWARE_PART_KEYS.at(part)) + '.' + name;
}

} // namespace ns3::optical
