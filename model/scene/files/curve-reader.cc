// SPDX-License-Identifier: GPL-2.0-only

#include "curve-reader.h"

#include "../room/photometry.h"
#include "curves.h"

#include <algorithm>
#include <filesystem>

namespace ns3::optical
{
namespace
{

/** Each device and surface holds a copy of its tables, so a small scene could fill the memory. */
constexpr size_t MAX_SCENE_ROWS = 20000000;

} // namespace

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

double
ReadHalfPowerAngle(const JsonPlace& place)
{
    if (place.GetNumber() < 0.1 || place.GetNumber() >= 90)
    {
        place.Refuse(place.GetNumber(),
                     " is out of range; it is a half-angle from the axis, from 0.1 to "
                     "under 90 degrees, so halve a data sheet's full angle");
    }
    return LambertOrder(place.GetNumber());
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

std::string
FindBeside(const std::string& scenePath, std::string name)
{
    std::replace(name.begin(), name.end(), '\\', '/');
    return std::filesystem::path(scenePath).parent_path() / name;
}

CurveReader::CurveReader(const TableSource& tables)
    : m_tables(tables)
{
}

Spectrum::Table
CurveReader::ReadPattern(const JsonPlace& place)
{
    const NumberTable& table = ReadTable(place);
    return At(place, [&] { return ToPattern(table); });
}

Spectrum
CurveReader::ReadEmission(const JsonPlace& place)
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

Spectrum
CurveReader::ReadCurve(const JsonPlace& place, Quantity quantity)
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

SpectrumUnits
CurveReader::ReadUnits(const JsonPlace& place)
{
    return {ReadOptionalText(place, "wavelength_unit"), ReadOptionalText(place, "value_unit")};
}

Spectrum
CurveReader::ReadTabulated(const JsonPlace& place, Quantity quantity, const SpectrumUnits& units)
{
    const NumberTable& table = ReadTable(place);
    return At(place, [&] { return ToSpectrum(table, quantity, units); });
}

const NumberTable&
CurveReader::ReadTable(const JsonPlace& place)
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

} // namespace ns3::optical
