// SPDX-License-Identifier: GPL-2.0-only

#include "../common/json-output.h"
#include "../common/program.h"
#include "results.h"

#include <sstream>

namespace ns3::optical
{
namespace
{

/** \return the direction whose traffic a column is about, or nothing */
std::string
GetDirection(const Column& column)
{
    const std::string first = column.key.substr(0, column.key.find('_'));
    return first == DIRECTIONS[0] || first == DIRECTIONS[1] ? first : "";
}

/** \return the names with the traffic, or with the rest: both are too wide for a terminal */
std::string
ShowPart(Table table, bool traffic)
{
    for (size_t i = 1; i < table.columns.size(); ++i)
    {
        if (GetDirection(table.columns[i]).empty() == traffic)
        {
            table.columns[i].heading.clear();
        }
    }
    return table.ToText();
}

/** The columns of a direction become an object of their own. */
Json
StationToJson(const Table& table, size_t row)
{
    Json station;
    for (size_t i = 0; i < table.columns.size(); ++i)
    {
        const std::string& key = table.columns[i].key;
        const std::string direction = GetDirection(table.columns[i]);
        (direction.empty() ? station[key] : station[direction][key.substr(direction.size() + 1)]) =
            table.rows[row][i];
    }
    return station;
}

std::string
Count(size_t number, const std::string& thing)
{
    return std::to_string(number) + " " + thing + (number == 1 ? "" : "s");
}

} // namespace

void
PrintNetworkResults(const NetworkReport& results, const NetworkOptions& options)
{
    if (options.format == Format::JSON)
    {
        const auto station = [&](size_t row) { return StationToJson(results.summary, row); };
        PrintJson(Json::object(), {{"stations", results.summary.rows.size(), station}});
        return;
    }
    if (options.format == Format::CSV)
    {
        Print(results.summary.ToCsv());
        return;
    }
    std::ostringstream text;
    text << Printable(results.run.sceneFile) << ": "
         << Count(results.scene.transmitters.size(), "access point") << ", "
         << Count(results.stations.size(),
                  options.mobility == "walk" ? "walking station" : "station")
         << (options.blockers > 0 ? ", " + Count(options.blockers, "blocker") : "") << "; "
         << options.phy << " with " << options.mac << "\nUDP for " << options.durationS
         << " s: " << DescribeRate(options.downlinkBps) << " down to each station, "
         << DescribeRate(options.uplinkBps) << " up\n\n"
         << ShowPart(results.summary, false)
         << "\nThe downlink at the end of the run. gain: received over sent light, in optical dB;\n"
            "light: received; spread: rms delay spread; SNR: effective and electrical, without\n"
            "interference; rate: what the PHY can carry at that SNR; up SNR: of the uplink.\n\n"
         << ShowPart(results.summary, true)
         << "\nThe UDP delivered each way over the run, with its loss and its mean delay.\n";
    Print(text.str());
}

} // namespace ns3::optical
