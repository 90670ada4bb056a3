// SPDX-License-Identifier: GPL-2.0-only

#include "hardware-reader.h"

#include "text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace ns3::optical
{
namespace
{

/** Each detector of an access point costs a solve of the room. */
constexpr unsigned MAX_DETECTORS_OF_A_KEY = 32;

/** No part has so many attributes; looking each one up takes time in proportion to their number. */
constexpr size_t MAX_KEYS_OF_A_PART = 200;

/** The width of the line that stands for one wavelength. */
constexpr double LINE_WIDTH_NM = 1;

using OpticsChange = std::function<void(LinkOptics&)>;

/** \return the shortest text that spells the number, with whole numbers under a million in full */
std::string
Spell(double number)
{
    std::array<char, 32> text{};
    const bool whole = std::abs(number) < 1e6 && number == std::floor(number);
    char* const end = text.data() + text.size();
    return {text.data(),
            whole ? std::to_chars(text.data(), end, static_cast<int>(number)).ptr
                  : std::to_chars(text.data(), end, number).ptr};
}

OpticsChange
ReadEmitterChange(const std::string& key, const JsonPlace& place, CurveReader& curves)
{
    if (key == "power_w")
    {
        return [watts = place.GetNumber()](LinkOptics& optics) { optics.emitter.powerW = watts; };
    }
    if (key == "pattern")
    {
        return [rows = curves.ReadPattern(place)](auto& optics) { optics.emitter.pattern = rows; };
    }
    if (key == "lambert_order" || key == "half_power_angle_deg")
    {
        const double order = key == "lambert_order" ? place.GetNumber() : ReadHalfPowerAngle(place);
        return [order](LinkOptics& optics) {
            optics.emitter.lambertOrder = order;
            optics.emitter.pattern.clear();
        };
    }
    const double nm = key == "wavelength_nm" ? place.GetNumber() : 0;
    if (key == "wavelength_nm" && (nm < 100 || nm > 20000))
    {
        place.Refuse(nm, " is out of range; it must be from 100 to 20000 nanometres");
    }
    const Spectrum spectrum = nm > 0 ? LedSpectrum(nm, LINE_WIDTH_NM) : curves.ReadEmission(place);
    return [spectrum](LinkOptics& optics) {
        optics.emitter.spectrum = spectrum;
        optics.emitter.efficacyLmPerW.reset();
    };
}

OpticsChange
ReadDirections(const JsonPlace& place)
{
    std::vector<Vec3> directions;
    for (const JsonPlace& item : place.GetItems())
    {
        const Vec3 v = directions.emplace_back(ReadVector(item));
        if (!std::isnormal(Dot(v, v)))
        {
            item.Refuse("a direction must be finite and not zero; [0, 0, 1] is the device's axis");
        }
    }
    if (directions.size() > MAX_DETECTORS_OF_A_KEY)
    {
        place.Refuse(directions.size(), " are more than the limit of ", MAX_DETECTORS_OF_A_KEY);
    }
    return [directions](LinkOptics& optics) { optics.directions = directions; };
}

OpticsChange
ReadDetectorChange(const std::string& key, const JsonPlace& place, CurveReader& curves)
{
    if (key == "directions")
    {
        return ReadDirections(place);
    }
    if (key == "filter")
    {
        const Spectrum filter = curves.ReadCurve(place, Quantity::SHARE);
        return [filter](LinkOptics& optics) { optics.detector.filter = filter; };
    }
    if (key == "responsivity_a_per_w")
    {
        const Spectrum curve = curves.ReadCurve(place, Quantity::RESPONSIVITY);
        return [curve](LinkOptics& optics) { optics.detector.responsivity = curve; };
    }
    if (key == "concentrator_index" && place.GetKind() == JsonValue::STRING &&
        Lower(place.GetText()) == "none")
    {
        return [](LinkOptics& optics) { optics.detector.concentratorIndex.reset(); };
    }
    const double number = place.GetNumber();
    if (key == "concentrator_index")
    {
        return [number](LinkOptics& optics) { optics.detector.concentratorIndex = number; };
    }
    if (key == "ring")
    {
        if (number < 0 || number > MAX_DETECTORS_OF_A_KEY || number != std::floor(number))
        {
            place.Refuse(number,
                         " is out of range; it counts from 0 to ",
                         MAX_DETECTORS_OF_A_KEY,
                         " detectors");
        }
        return [number](LinkOptics& optics) { optics.ring = static_cast<unsigned>(number); };
    }
    if (key == "ring_tilt_deg")
    {
        if (number < 0 || number > 180)
        {
            place.Refuse(number, " is out of range; it must be from 0 to 180 degrees");
        }
        return [number](LinkOptics& optics) { optics.ringTiltDeg = number; };
    }
    const auto member = key == "area_m2"   ? &Detector::areaM2
                        : key == "fov_deg" ? &Detector::fovDeg
                                           : &Detector::filterGain;
    return [member, number](LinkOptics& optics) { optics.detector.*member = number; };
}

/** Walks down the groups of keys, and notes a setting for each value. */
class HardwareReader
{
  public:
    HardwareReader(CurveReader& curves, HardwareSetting::Origin origin)
        : m_curves(curves),
          m_origin(origin)
    {
    }

    HardwareSettings Read(const JsonPlace& root)
    {
        for (const char* optics : {"emitter", "detector"})
        {
            if (root.Has(optics))
            {
                root[optics].Refuse("optics belong to one direction; put \"",
                                    optics,
                                    "\" under \"uplink\"",
                                    optics[0] == 'd' ? " (access points) or \"downlink\" (stations)"
                                                     : "");
            }
        }
        root.ExpectKeys({"preset", "led", "receiver", "waveform", "phy", "downlink", "uplink"});
        ReadParts(root, Direction::BOTH);
        if (root.Has("downlink"))
        {
            if (root["downlink"].Has("emitter"))
            {
                root["downlink"]["emitter"].Refuse(
                    "the downlink's emitters are the scene's \"transmitters\"; change them there");
            }
            root["downlink"].ExpectKeys({"led", "detector", "receiver"});
            ReadParts(root["downlink"], Direction::DOWNLINK);
        }
        if (root.Has("uplink"))
        {
            root["uplink"].ExpectKeys({"emitter", "led", "detector", "receiver"});
            ReadParts(root["uplink"], Direction::UPLINK);
        }
        return m_settings;
    }

  private:
    void ReadParts(const JsonPlace& place, Direction direction)
    {
        for (size_t index = 0; index < HARDWARE_PART_KEYS.size(); ++index)
        {
            if (!place.Has(HARDWARE_PART_KEYS[index]))
            {
                continue;
            }
            const JsonPlace part = place[HARDWARE_PART_KEYS[index]];
            const HardwareSetting kind{m_origin,
                                       direction,
                                       static_cast<HardwareSetting::Part>(index)};
            if (kind.part == HardwareSetting::EMITTER)
            {
                ReadEmitter(part, kind);
            }
            else if (kind.part == HardwareSetting::DETECTOR)
            {
                ReadOptics(part,
                           kind,
                           {"area_m2",
                            "fov_deg",
                            "concentrator_index",
                            "filter_gain",
                            "filter",
                            "responsivity_a_per_w",
                            "directions",
                            "ring",
                            "ring_tilt_deg"});
            }
            else
            {
                ReadAttributes(part, kind);
            }
        }
    }

    void ReadEmitter(const JsonPlace& place, const HardwareSetting& kind)
    {
        ReadOptics(place,
                   kind,
                   {"power_w",
                    "lambert_order",
                    "half_power_angle_deg",
                    "pattern",
                    "spectrum",
                    "wavelength_nm"});
        if (place.Has("lambert_order") + place.Has("half_power_angle_deg") + place.Has("pattern") >
            1)
        {
            place.Refuse("give only one of lambert_order, half_power_angle_deg and pattern");
        }
        if (place.Has("spectrum") && place.Has("wavelength_nm"))
        {
            place.Refuse("give only one of spectrum and wavelength_nm");
        }
    }

    void ReadOptics(const JsonPlace& place,
                    HardwareSetting setting,
                    const std::vector<std::string_view>& keys)
    {
        place.ExpectKeys(keys);
        const auto read =
            setting.part == HardwareSetting::EMITTER ? ReadEmitterChange : ReadDetectorChange;
        for (const std::string_view key : keys)
        {
            if (!place.Has(key))
            {
                continue;
            }
            const JsonPlace value = place[key];
            setting.name = key;
            setting.apply = read(setting.name, value, m_curves);
            LinkOptics trial;
            setting.apply(trial);
            At(value, [&] {
                ValidateOptics(trial.emitter);
                ValidateOptics(trial.detector);
            });
            setting.value = value.IsNumber()                       ? Spell(value.GetNumber())
                            : value.GetKind() == JsonValue::STRING ? value.GetText()
                                                                   : "(a table)";
            Add(setting, value);
        }
    }

    void ReadAttributes(const JsonPlace& place, HardwareSetting setting)
    {
        const std::vector<std::string> keys = place.GetKeys();
        if (keys.size() > MAX_KEYS_OF_A_PART)
        {
            place.Refuse(keys.size(), " keys are more than the limit of ", MAX_KEYS_OF_A_PART);
        }
        for (const std::string& key : keys)
        {
            if (std::any_of(key.begin(), key.end(), [](unsigned char c) { return c < ' '; }))
            {
                place.Refuse("unknown key ", Quote(key));
            }
            if (place.Has(key))
            {
                setting.name = key;
                setting.value = ReadAttribute(Fold(key), place[key]);
                Add(setting, place[key]);
            }
        }
    }

    /** \return the text from which ns-3 reads the value */
    std::string ReadAttribute(const std::string& foldedKey, const JsonPlace& place)
    {
        if (foldedKey.size() > 4 && foldedKey.substr(foldedKey.size() - 4) == "file")
        {
            // Reading it now gives a complaint about the file its place in the scene.
            const std::string name = place.GetText();
            m_curves.ReadTable(place);
            return m_origin == HardwareSetting::SCENE ? FindBeside(place.GetFile(), name) : name;
        }
        if (place.GetKind() == JsonValue::BOOLEAN)
        {
            return place.IsTrue() ? "true" : "false";
        }
        return place.IsNumber() ? Spell(place.GetNumber()) : place.GetText();
    }

    void Add(HardwareSetting setting, const JsonPlace& value)
    {
        setting.place = value.Locate();
        m_settings.push_back(std::make_shared<const HardwareSetting>(std::move(setting)));
    }

    CurveReader& m_curves;
    HardwareSetting::Origin m_origin;
    HardwareSettings m_settings;
};

/** A value that stands in no file has no lines. */
void
ForgetLines(JsonValue& value)
{
    value.line = 0;
    std::for_each(value.items.begin(), value.items.end(), ForgetLines);
}

} // namespace

HardwareSettings
ReadHardwareSettings(const JsonPlace& place, CurveReader& curves, HardwareSetting::Origin origin)
{
    return HardwareReader(curves, origin).Read(place);
}

Hardware
ReadHardware(const JsonPlace& place, CurveReader& curves)
{
    Hardware hardware;
    const bool named = place.GetKind() == JsonValue::STRING;
    if (!named)
    {
        hardware.changes = ReadHardwareSettings(place, curves, HardwareSetting::SCENE);
    }
    if (named || place.Has("preset"))
    {
        const JsonPlace preset = named ? place : place["preset"];
        const std::string name = preset.GetText();
        hardware.preset = At(preset, [&] { return FindPreset(name).name; });
    }
    return hardware;
}

void
Hardware::Change(const std::string& key, const std::string& value)
{
    const std::string place =
        "hardware." + (Quote(key).size() == key.size() + 2 ? key : Quote(key));
    JsonValue json;
    json.kind = JsonValue::STRING;
    json.text = Trim(value);
    // Outside a file a comma parts a list, so it is no decimal mark.
    if (json.text.empty() || (ParseNumber(value) && value.find(',') != std::string::npos))
    {
        Fail(place, ": expected one value, but found ", Quote(value));
    }
    if (json.text[0] == '[' || json.text[0] == '{' || json.text[0] == '"')
    {
        json = ParseJson(value, place);
    }
    const std::vector<std::string> path = SplitAt(key, '.');
    if (path.size() > 3)
    {
        Fail(place, ": expected a key such as uplink.emitter.power_w or receiver.noise_density");
    }
    for (auto step = path.rbegin(); step != path.rend(); ++step)
    {
        JsonValue outer;
        outer.kind = JsonValue::OBJECT;
        json.key = *step;
        outer.items.push_back(std::move(json));
        json = std::move(outer);
    }
    ForgetLines(json);
    const TableSource tables = ReadNumberTable;
    CurveReader curves(tables);
    const auto read = ReadHardwareSettings(JsonPlace(json, place), curves, HardwareSetting::CALL);
    if (read.empty())
    {
        Fail(place, ": this changes nothing; a preset is chosen by --hardware or SetHardware()");
    }
    changes.insert(changes.end(), read.begin(), read.end());
}

} // namespace ns3::optical
