// SPDX-License-Identifier: GPL-2.0-only

#include "scene-reader.h"

#include "../fail.h"
#include "../room/photometry.h"
#include "curves.h"
#include "json-place.h"
#include "text.h"

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <map>

namespace ns3::optical
{
namespace
{

/** Each device and surface holds a copy of its tables, so a small scene could fill the memory. */
constexpr size_t MAX_SCENE_ROWS = 20000000;

using Keys = std::vector<std::string_view>;

/** \return what the action returns; its Error is repeated with the place in front */
template <typename Action>
auto
At(const JsonPlace& place, Action action)
{
    try
    {
        return action();
    }
    catch (const Error& error)
    {
        place.Refuse(error.what());
    }
}

Vec3
ReadVector(const JsonPlace& place)
{
    const auto items =
        place.GetKind() == JsonValue::LIST ? place.GetItems() : std::vector<JsonPlace>();
    if (items.size() != 3)
    {
        place.Refuse("expected three numbers [x, y, z], with decimal points");
    }
    return {items[0].GetNumber(), items[1].GetNumber(), items[2].GetNumber()};
}

template <typename T>
void
ReadOptional(const JsonPlace& object, std::string_view key, T& value)
{
    if (object.Has(key))
    {
        value = object[key].GetNumber();
    }
}

std::string
ReadOptionalText(const JsonPlace& object, std::string_view key)
{
    return object.Has(key) ? object[key].GetText() : "";
}

bool
IsFileName(const JsonPlace& place)
{
    return place.GetKind() == JsonValue::STRING && !place.IsNumber() &&
           place.GetText().find_first_of("./\\") != std::string::npos;
}

/** Turns the JSON of one file into a scene. Validate() checks the ranges. */
class SceneReader
{
  public:
    explicit SceneReader(const TableSource& tables)
        : m_tables(tables)
    {
    }

    Scene Read(const JsonPlace& root)
    {
        if (root.Has("version") && root["version"].GetNumber() != 1)
        {
            root["version"].Refuse("this program reads version 1, not ", root["version"].GetText());
        }
        root.ExpectKeys({"room", "obstacles", "transmitters", "receivers", "version"});
        Scene scene;
        scene.room = ReadRoom(root["room"]);
        scene.obstacles = ReadList(root, "obstacles", "obstacle", &SceneReader::ReadObstacle);
        scene.transmitters = ReadList(root, "transmitters", "tx", &SceneReader::ReadEmitter);
        scene.receivers = ReadList(root, "receivers", "rx", &SceneReader::ReadDetector);
        return scene;
    }

  private:
    template <typename T>
    std::vector<T> ReadList(const JsonPlace& root,
                            const char* key,
                            const char* stem,
                            T (SceneReader::*read)(const JsonPlace&))
    {
        std::vector<T> list;
        for (const auto& place : root.Has(key) ? root[key].GetItems() : std::vector<JsonPlace>())
        {
            T item = (this->*read)(place);
            item.name = ReadOptionalText(place, "name");
            item.name = item.name.empty() ? stem + std::to_string(list.size()) : item.name;
            list.push_back(std::move(item));
        }
        return list;
    }

    Room ReadRoom(const JsonPlace& place)
    {
        place.ExpectKeys({"size", "reflectivity"});
        Room room;
        room.size = ReadVector(place["size"]);
        const JsonPlace walls = place["reflectivity"];
        const Keys wallKeys(WALL_KEYS.begin(), WALL_KEYS.end());
        if (std::any_of(wallKeys.begin(), wallKeys.end(), [&](auto key) { return walls.Has(key); }))
        {
            walls.ExpectKeys(wallKeys);
            for (size_t wall = 0; wall < WALL_KEYS.size(); ++wall)
            {
                room.walls[wall] = ReadMaterial(walls[WALL_KEYS[wall]]);
            }
        }
        else
        {
            room.walls.fill(ReadMaterial(walls));
        }
        return room;
    }

    Obstacle ReadObstacle(const JsonPlace& place)
    {
        place.ExpectKeys({"name", "min", "max", "reflectivity", "yaw_deg"});
        Obstacle obstacle;
        obstacle.min = ReadVector(place["min"]);
        obstacle.max = ReadVector(place["max"]);
        obstacle.material = ReadMaterial(place["reflectivity"]);
        ReadOptional(place, "yaw_deg", obstacle.yawDeg);
        return obstacle;
    }

    Emitter ReadEmitter(const JsonPlace& place)
    {
        place.ExpectKeys({"name",
                          "position",
                          "direction",
                          "power_w",
                          "lambert_order",
                          "half_power_angle_deg",
                          "pattern",
                          "spectrum",
                          "efficacy_lm_per_w"});
        Emitter emitter;
        emitter.position = ReadVector(place["position"]);
        emitter.direction = ReadVector(place["direction"]);
        emitter.powerW = place["power_w"].GetNumber();
        if (place.Has("lambert_order") + place.Has("half_power_angle_deg") + place.Has("pattern") !=
            1)
        {
            place.Refuse("give exactly one of lambert_order, half_power_angle_deg and pattern");
        }
        ReadOptional(place, "lambert_order", emitter.lambertOrder);
        if (place.Has("half_power_angle_deg"))
        {
            const JsonPlace angle = place["half_power_angle_deg"];
            if (angle.GetNumber() < 0.1 || angle.GetNumber() >= 90)
            {
                angle.Refuse(angle.GetNumber(),
                             " is out of range; it is a half-angle from the axis, from 0.1 to "
                             "under 90 degrees, so halve a data sheet's full angle");
            }
            emitter.lambertOrder = LambertOrder(angle.GetNumber());
        }
        if (place.Has("pattern"))
        {
            const NumberTable& table = ReadTable(place["pattern"]);
            emitter.pattern = At(place["pattern"], [&] { return ToPattern(table); });
        }
        if (place.Has("spectrum"))
        {
            emitter.spectrum = ReadEmission(place["spectrum"]);
        }
        ReadOptional(place, "efficacy_lm_per_w", emitter.efficacyLmPerW);
        return emitter;
    }

    Detector ReadDetector(const JsonPlace& place)
    {
        place.ExpectKeys({"name",
                          "position",
                          "direction",
                          "area_m2",
                          "fov_deg",
                          "concentrator_index",
                          "filter_gain",
                          "filter",
                          "responsivity_a_per_w"});
        Detector detector;
        detector.position = ReadVector(place["position"]);
        detector.direction = ReadVector(place["direction"]);
        detector.areaM2 = place["area_m2"].GetNumber();
        detector.fovDeg = place["fov_deg"].GetNumber();
        ReadOptional(place, "concentrator_index", detector.concentratorIndex);
        ReadOptional(place, "filter_gain", detector.filterGain);
        if (place.Has("filter"))
        {
            detector.filter = ReadCurve(place["filter"], Quantity::SHARE);
        }
        if (place.Has("responsivity_a_per_w"))
        {
            detector.responsivity =
                ReadCurve(place["responsivity_a_per_w"], Quantity::RESPONSIVITY);
        }
        return detector;
    }

    Material ReadMaterial(const JsonPlace& place)
    {
        Material material;
        if (place.GetKind() != JsonValue::OBJECT)
        {
            if (place.GetKind() == JsonValue::STRING && !place.IsNumber() && !IsFileName(place))
            {
                return At(place, [&] { return NamedMaterial(place.GetText()); });
            }
            material.diffuse = ReadCurve(place, Quantity::SHARE);
            return material;
        }
        place.ExpectKeys({"diffuse",
                          "specular",
                          "glossy",
                          "phong_exponent",
                          "spectrum",
                          "wavelength_unit",
                          "value_unit"});
        if (place.Has("spectrum") && place.Has("diffuse"))
        {
            place.Refuse("both diffuse and spectrum give the diffuse share; keep one");
        }
        if (place.Has("spectrum") || place.Has("wavelength_unit") || place.Has("value_unit"))
        {
            material.diffuse = ReadTabulated(place["spectrum"], Quantity::SHARE, ReadUnits(place));
        }
        else if (place.Has("diffuse") || !(place.Has("specular") || place.Has("glossy")))
        {
            material = ReadMaterial(place["diffuse"]);
        }
        ReadOptional(place, "specular", material.specular);
        if (place.Has("glossy") || place.Has("phong_exponent"))
        {
            material.glossy = place["glossy"].GetNumber();
            material.phongExponent = place["phong_exponent"].GetNumber();
        }
        return material;
    }

    Spectrum ReadEmission(const JsonPlace& place)
    {
        if (place.IsNumber())
        {
            place.Refuse("for one colour write {\"peak_nm\": 850, \"fwhm_nm\": 35}");
        }
        if (place.GetKind() == JsonValue::STRING && !IsFileName(place))
        {
            return At(place, [&] { return NamedSpectrum(place.GetText()); });
        }
        if (place.Has("peak_nm") || place.Has("fwhm_nm"))
        {
            place.ExpectKeys({"peak_nm", "fwhm_nm"});
            const double peak = place["peak_nm"].GetNumber();
            const double width = place["fwhm_nm"].GetNumber();
            return At(place, [&] { return LedSpectrum(peak, width); });
        }
        return ReadCurve(place, Quantity::POWER);
    }

    /** A number, a table, or {"spectrum": table} with units. */
    Spectrum ReadCurve(const JsonPlace& place, Quantity quantity)
    {
        if (place.GetKind() == JsonValue::OBJECT)
        {
            place.ExpectKeys({"spectrum", "wavelength_unit", "value_unit"});
            return ReadTabulated(place["spectrum"], quantity, ReadUnits(place));
        }
        if (place.GetKind() == JsonValue::LIST || IsFileName(place))
        {
            return ReadTabulated(place, quantity, {});
        }
        return place.GetNumber();
    }

    static SpectrumUnits ReadUnits(const JsonPlace& place)
    {
        return {ReadOptionalText(place, "wavelength_unit"), ReadOptionalText(place, "value_unit")};
    }

    Spectrum ReadTabulated(const JsonPlace& place, Quantity quantity, const SpectrumUnits& units)
    {
        const NumberTable& table = ReadTable(place);
        return At(place, [&] { return ToSpectrum(table, quantity, units); });
    }

    /** \return the table of a file, or of a list of pairs; valid until the next call */
    const NumberTable& ReadTable(const JsonPlace& place)
    {
        const NumberTable* table = &m_inline;
        if (place.GetKind() == JsonValue::LIST)
        {
            m_inline = {"the table", {}, {"", ""}, {{}, {}}, {}};
            for (const JsonPlace& row : place.GetItems())
            {
                if (row.GetKind() != JsonValue::LIST || row.GetItems().size() != 2)
                {
                    row.Refuse("expected a table of pairs, such as [[400, 0.5], [700, 0.8]]");
                }
                m_inline.columns[0].push_back(row.GetItems()[0].GetNumber());
                m_inline.columns[1].push_back(row.GetItems()[1].GetNumber());
                m_inline.lines.push_back(row.GetLine());
            }
        }
        else
        {
            const std::string path = place.GetText();
            if (m_files.count(path) == 0)
            {
                m_files[path] = At(place, [&] { return m_tables(path); });
            }
            table = &m_files[path];
        }
        m_rows += table->lines.size();
        if (m_rows > MAX_SCENE_ROWS)
        {
            place.Refuse("counted at each use, the scene's tables have more than the limit of ",
                         MAX_SCENE_ROWS,
                         " rows; thin them out");
        }
        return *table;
    }

    const TableSource& m_tables;
    std::map<std::string, NumberTable> m_files;
    NumberTable m_inline;
    size_t m_rows = 0;
};

} // namespace

ParsedScene
ParseScene(std::string_view bytes, const std::string& file, const TableSource& tables)
{
    Text text = DecodeText(bytes, file);
    const JsonValue root = ParseJson(text.utf8, file);
    ParsedScene parsed{SceneReader(tables).Read(JsonPlace(root, file)), std::move(text.utf8), {}};
    try
    {
        Validate(parsed.scene);
    }
    catch (const Error& error)
    {
        Fail(file, ": ", error.what());
    }
    if (text.codePageGuessed)
    {
        parsed.warnings.emplace_back("it is not Unicode and was read as Windows-1252; if names "
                                     "look wrong, save it as UTF-8");
    }
    if (const auto warning = FindUncoveredLight(parsed.scene))
    {
        parsed.warnings.push_back(*warning);
    }
    return parsed;
}

ParsedScene
LoadScene(const std::string& path)
{
    const auto besideScene = [&](std::string name) {
        std::replace(name.begin(), name.end(), '\\', '/');
        return ReadNumberTable(std::filesystem::path(path).parent_path() / name);
    };
    ParsedScene parsed = ParseScene(ReadBytes(path), path, besideScene);
    for (const std::string& warning : parsed.warnings)
    {
        std::clog << "warning: " << path << ": " << warning << '\n';
    }
    return parsed;
}

Scene
ReadScene(const std::string& path)
{
    return LoadScene(path).scene;
}

} // namespace ns3::optical
