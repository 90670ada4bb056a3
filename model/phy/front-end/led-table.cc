// SPDX-License-Identifier: GPL-2.0-only

#include "led-table.h"

#include "../../scene/fail.h"

#include <algorithm>
#include <numeric>
#include <optional>

namespace ns3::imdd
{

namespace
{

/** Each row costs time whenever a drive is made, and no data sheet has nearly so many. */
constexpr size_t MAX_CURVE_ROWS = 10000;

// Values above these two are taken for a wrong unit or a wrong column.
constexpr double MAX_TABLE_CURRENT_A = 1e3;
constexpr double MAX_TABLE_LIGHT = 1e12;

using UnitWords = std::initializer_list<std::pair<std::string_view, double>>;

std::optional<double>
FindUnit(const std::string& header, UnitWords units)
{
    for (const auto& [word, scale] : units)
    {
        if (optical::Mentions(header, {word}))
        {
            return scale;
        }
    }
    return std::nullopt;
}

std::optional<double>
FindAmperes(const std::string& header)
{
    // "a.u." is an arbitrary unit, and "W/A" an efficiency.
    if (optical::Mentions(header, {"u", "w", "mw", "lm"}))
    {
        return std::nullopt;
    }
    return FindUnit(header, {{"ma", 1e-3}, {"ua", 1e-6}, {"a", 1}, {"amps", 1}, {"amperes", 1}});
}

/** \return the one column whose header fits, if there is just one */
template <typename Fits>
std::optional<size_t>
FindOnlyColumn(const optical::NumberTable& table, Fits fits)
{
    const auto& headers = table.headers;
    if (std::count_if(headers.begin(), headers.end(), fits) != 1)
    {
        return std::nullopt;
    }
    return std::find_if(headers.begin(), headers.end(), fits) - headers.begin();
}

size_t
FindLightColumn(const optical::NumberTable& table, size_t current)
{
    const auto mayBeLight = [](const std::string& header) {
        return !FindAmperes(header) &&
               !optical::Mentions(header,
                                  {"v", "mv", "voltage", "electrical", "db", "dbm", "efficiency"});
    };
    auto column = FindOnlyColumn(table, mayBeLight);
    column = column ? column : FindOnlyColumn(table, [&](const std::string& header) {
        return mayBeLight(header) &&
               optical::Mentions(header, {"light", "optical", "flux", "power", "w", "mw"});
    });
    if (!column || *column == current)
    {
        optical::Fail(table.file,
                      ": cannot tell which column is the light, on a linear scale; give a header "
                      "such as \"current_ma,light_mw\"");
    }
    return *column;
}

} // namespace

LedTable::LedTable(const optical::NumberTable& table)
{
    const auto current = FindOnlyColumn(table, [](const std::string& header) {
        return FindAmperes(header).has_value();
    });
    if (!current)
    {
        optical::Fail(table.file,
                      ": cannot tell the column of the current and its unit; give a header such "
                      "as \"current_ma,light_mw\"");
    }
    const size_t light = FindLightColumn(table, *current);
    const double amperes = FindAmperes(table.headers[*current]).value_or(1);
    // An irradiance or an intensity has watts in its unit too, but is not the whole light.
    const auto watts =
        optical::Mentions(table.headers[light], {"sr", "m", "cm", "mm", "m2", "cm2", "mm2", "nm"})
            ? std::nullopt
            : FindUnit(table.headers[light], {{"mw", 1e-3}, {"uw", 1e-6}, {"w", 1}, {"watts", 1}});
    inWatts = watts.has_value();

    const std::vector<double>& currents = table.columns[*current];
    if (currents.size() < 2 || currents.size() > MAX_CURVE_ROWS)
    {
        optical::Fail(table.file, ": a curve needs from 2 to ", MAX_CURVE_ROWS, " rows");
    }
    std::vector<size_t> order(currents.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return currents[a] < currents[b];
    });
    for (const size_t i : order)
    {
        const auto refuse = [&](const char* cause) {
            optical::Fail(table.file, ", line ", table.lines[i], ": ", cause);
        };
        const TransferCurve::Point point{amperes * currents[i],
                                         watts.value_or(1) * table.columns[light][i]};
        if (point.input < 0 || point.input > MAX_TABLE_CURRENT_A)
        {
            refuse("the current must be from 0 to 1000 A");
        }
        if (point.output < 0 || point.output > MAX_TABLE_LIGHT)
        {
            refuse("the light must be from 0 to 1e12");
        }
        if (!curve.points.empty() && point.input == curve.points.back().input)
        {
            refuse("this current is there twice; keep one row");
        }
        curve.points.push_back(point);
    }
    if (curve.points.back().output <= curve.points.front().output)
    {
        optical::Fail(table.file, ": the light must rise with the current");
    }
}

} // namespace ns3::imdd
