// SPDX-License-Identifier: GPL-2.0-only

#include "describe-luminaires.h"

#include "../../model/scene/files/text.h"
#include "../../model/scene/luminaires/beam.h"
#include "../common/program.h"

#include <filesystem>
#include <sstream>

namespace ns3::optical
{
namespace
{

Json
DescribeLamp(const Emitter& lamp, const std::string& path, const Luminaire& file)
{
    const IntensityTable& table = *file.intensities;
    const std::vector<double>& values = table.GetValues();
    const size_t peak = std::max_element(values.begin(), values.end()) - values.begin();
    const double peakPerW = table.GetPeak() / table.GetFlux();
    const double efficacy = EfficacyLmPerW(lamp);
    const auto ifKnown = [](double value, bool isKnown) { return isKnown ? Json(value) : Json(); };
    // Without a scene, a file in watts has no spectrum, and so no lumens.
    const bool hasLumens = !file.radiometric || !lamp.name.empty();
    const Vec3 c0 = EmitterFrame(lamp).c0;
    return {{"name", lamp.name.empty() ? Json() : Json(lamp.name)},
            {"file", path},
            {"format", file.format},
            {"flux_lm", ifKnown(lamp.powerW * efficacy, hasLumens)},
            {"power_w", lamp.powerW},
            {"efficacy_lm_per_w", ifKnown(efficacy, hasLumens)},
            {"electrical_power_w", ifKnown(file.electricalPowerW, file.electricalPowerW > 0)},
            {"peak_cd", ifKnown(lamp.powerW * efficacy * peakPerW, hasLumens)},
            {"peak_w_per_sr", lamp.powerW * peakPerW},
            {"peak_c_deg", table.GetCDeg()[peak / table.GetGammaDeg().size()]},
            {"peak_gamma_deg", table.GetGammaDeg()[peak % table.GetGammaDeg().size()]},
            {"downward_share", table.GetDownwardShare()},
            {"c0", {c0.x + 0.0, c0.y + 0.0, c0.z + 0.0}},
            {"extent_m", {lamp.extent.alongC0M, lamp.extent.alongC90M}},
            {"shape", !HasExtent(lamp) ? "point" : (lamp.extent.round ? "round" : "rectangle")},
            {"warnings", file.warnings}};
}

void
ShowLamp(const Json& lamp, std::ostream& text)
{
    const auto words = [&](const char* key) { return Printable(lamp[key].get<std::string>()); };
    const auto number = [&](const char* key) { return lamp[key].get<double>(); };
    const bool hasLumens = !lamp["flux_lm"].is_null();
    text << (lamp["name"].is_null() ? "" : "transmitter " + words("name") + ", ") << words("file")
         << ": " << words("format") << "\noptical power: " << number("power_w") << " W\n";
    if (hasLumens)
    {
        text << "flux: " << number("flux_lm") << " lm, at " << number("efficacy_lm_per_w")
             << " lm per optical watt"
             << (lamp["name"].is_null() ? " (the default spectrum)\n" : "\n");
    }
    if (!lamp["electrical_power_w"].is_null())
    {
        text << "electrical power in the file: " << number("electrical_power_w") << " W\n";
    }
    text << "peak: " << number(hasLumens ? "peak_cd" : "peak_w_per_sr")
         << (hasLumens ? " cd" : " W/sr") << " at C " << number("peak_c_deg") << ", gamma "
         << number("peak_gamma_deg")
         << "\ndownward: " << std::round(1000 * number("downward_share")) / 10
         << "%\nextent: " << words("shape");
    if (lamp["shape"] != "point")
    {
        text << ", " << lamp["extent_m"][0].get<double>() << " m along C0 and "
             << lamp["extent_m"][1].get<double>() << " m along C90";
    }
    text << "\n\n";
}

} // namespace

bool
IsLuminaireFile(const std::string& path)
{
    const std::string ending = Lower(std::filesystem::path(path).extension().string());
    return ending == ".ies" || ending == ".ldt";
}

void
DescribeLuminaireFile(const std::string& path, Format format)
{
    const Luminaire file = ReadLuminaire(path);
    Emitter lamp;
    file.ApplyTo(lamp);
    const Json described = DescribeLamp(lamp, path, file);
    if (format == Format::JSON)
    {
        return PrintJson({{"version", 1}}, {{"luminaires", 1, [&](size_t) { return described; }}});
    }
    std::string text = ShowLuminaires(Json::array({described}));
    for (const std::string& warning : file.warnings)
    {
        text += "Warning: " + Printable(warning) + '\n';
    }
    Print(text);
}

Json
ListLuminaires(const ParsedScene& parsed)
{
    Json list = Json::array();
    for (const Emitter& lamp : parsed.scene.transmitters)
    {
        for (const auto& [path, file] : parsed.luminaires)
        {
            if (file.intensities == lamp.photometry)
            {
                list.push_back(DescribeLamp(lamp, path, file));
            }
        }
    }
    return list;
}

std::string
ShowLuminaires(const Json& luminaires)
{
    std::ostringstream text;
    text.precision(5);
    for (const Json& lamp : luminaires)
    {
        ShowLamp(lamp, text);
    }
    return text.str();
}

} // namespace ns3::optical
