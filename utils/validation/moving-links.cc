// SPDX-License-Identifier: GPL-2.0-only

// Writes the manual's tables of moving links: validate-moving-links SCENE FOLDER

#include "../../model/scene/fail.h"
#include "../../model/scene/files/atomic-file.h"
#include "../common/output.h"
#include "../common/program.h"
#include "walk-accuracy.h"

#include <map>

using namespace ns3;

namespace
{

/** Add four boxes whose union is an octagonal prism with the body's mean width. */
void
AddAsObstacle(const optical::Body& body, optical::Scene& scene)
{
    const double halfSideM = optical::PI * body.radiusM / 8;
    const double apothemM = halfSideM / std::tan(optical::PI / 8);
    for (const double yawDeg : {0, 45, 90, 135})
    {
        scene.obstacles.push_back({"body-" + std::to_string(scene.obstacles.size()),
                                   {body.x - apothemM, body.y - halfSideM, 0},
                                   {body.x + apothemM, body.y + halfSideM, body.heightM},
                                   body.reflectivity,
                                   yawDeg});
    }
}

optical::Response
GetReflections(const OpticalLink& link, const OpticalFrequencies& frequencies)
{
    return link.diffuse->GetResponse(frequencies);
}

/** Two users with their own bodies, and some bystanders, at random places. */
Ptr<OpticalLinkTable>
MakeCrowd(const optical::Scene& scene, int bystanders, int64_t stream, bool withBodies)
{
    const Ptr<OpticalLinkTable> table = MakeAccessPoints(scene);
    std::vector<Vector> taken;
    for (int i = 0; i < 2 + bystanders; ++i)
    {
        const auto walk = CreateObject<OpticalRoomWalkMobilityModel>();
        const auto hand = CreateObject<OpticalHandheldOrientationModel>();
        walk->AggregateObject(hand);
        walk->SetScene(scene);
        stream += walk->AssignStreams(stream);
        stream += hand->AssignStreams(stream);
        do
        {
            walk->SetPosition(walk->DrawPosition(1.1));
        } while (std::any_of(taken.begin(), taken.end(), [&](const Vector& other) {
            return CalculateDistance(other, walk->GetPosition()) < 0.6;
        }));
        taken.push_back(walk->GetPosition());
        if (i < 2)
        {
            AddTransceiver(*table, {}, {walk});
        }
        if (withBodies)
        {
            i < 2 ? table->AddUser(walk) : table->AddBlocker(walk);
        }
    }
    return table;
}

/** Compare the reflections among bodies with a solve in which those are obstacles. */
void
AddBodyRows(const optical::Scene& scene, int bystanders, optical::Table& rows)
{
    const OpticalFrequencies frequencies({0, 10e6, 40e6, 100e6, 200e6});
    const size_t first = scene.transmitters.size();
    std::map<std::string, std::pair<LinkErrors, LinkErrors>> errors; // modelled, and ignored
    for (int64_t trial = 0; trial < 10; ++trial)
    {
        const auto table = MakeCrowd(scene, bystanders, 100 * trial, true);
        const auto empty = MakeCrowd(scene, bystanders, 100 * trial, false);
        optical::Scene full{scene.room, scene.obstacles, {}, {}};
        for (const optical::Body& body : table->GetBodies())
        {
            AddAsObstacle(body, full);
        }
        for (size_t i = 0; i < first + 2; ++i)
        {
            CopyTransceiver(*table, i, full);
        }
        const optical::ChannelSolution solution = SolveChannel(full, frequencies.GetHz());
        const auto compare = [&](size_t from, size_t to, const std::string& kind) {
            const optical::Response& reference = solution.links[from][to].diffuse;
            errors[kind].first.Add(GetReflections(table->GetLink(from, to), frequencies),
                                   reference);
            errors[kind].second.Add(GetReflections(empty->GetLink(from, to), frequencies),
                                    reference);
        };
        for (const size_t station : {first, first + 1})
        {
            for (size_t ap = 0; ap < first; ++ap)
            {
                compare(ap, station, "downlink");
                compare(station, ap, "uplink");
            }
            compare(station, 2 * first + 1 - station, "station to station");
        }
        Simulator::Destroy();
    }
    for (const auto& [kind, both] : errors)
    {
        const auto& [modelled, ignored] = both;
        rows.rows.push_back({2 + bystanders,
                             kind,
                             modelled.links,
                             modelled.sumDb / static_cast<double>(modelled.links),
                             modelled.largestDb,
                             ignored.sumDb / static_cast<double>(ignored.links),
                             ignored.largestDb});
    }
}

/** Write a table with the digits that people see. */
void
WriteTable(const optical::Table& table, const std::string& path)
{
    std::string text;
    std::vector<optical::Cell> cells;
    for (const optical::Column& column : table.columns)
    {
        cells.emplace_back(column.heading);
    }
    AppendCsvRow(text, cells);
    for (size_t row = 0; row < table.rows.size(); ++row)
    {
        for (size_t column = 0; column < cells.size(); ++column)
        {
            cells[column] = table.Show(row, column);
        }
        AppendCsvRow(text, cells);
    }
    optical::WriteFileAtomically(path, text);
    optical::Print(table.ToText() + "\n");
}

void
Validate(const optical::Scene& scene, const std::string& folder)
{
    const WalkErrors errors = MeasureWalkErrors(scene, 30);
    Simulator::Destroy();
    optical::Table walk{{{"", "link"},
                         {"", "samples"},
                         {"", "mean (dB)", 1, "%.3f"},
                         {"", "largest (dB)", 1, "%.3f"},
                         {"", "largest up to 200 MHz (% of H(0))", 100, "%.1f"},
                         {"", "the same, reflections alone (%)", 100, "%.1f"}},
                        {}};
    for (const auto& [kind, of] : {std::pair("downlink", errors.downlink),
                                   std::pair("uplink", errors.uplink),
                                   std::pair("station to station", errors.stationToStation)})
    {
        walk.rows.push_back({kind,
                             of.whole.links,
                             of.whole.sumDb / static_cast<double>(of.whole.links),
                             of.whole.largestDb,
                             of.whole.largestShare,
                             of.diffuse.largestShare});
    }
    WriteTable(walk, folder + "/walk-accuracy.csv");

    optical::Table bodies{{{"", "people"},
                           {"", "link"},
                           {"", "samples"},
                           {"", "mean (dB)", 1, "%.2f"},
                           {"", "largest (dB)", 1, "%.2f"},
                           {"", "mean, bodies ignored (dB)", 1, "%.2f"},
                           {"", "largest, bodies ignored (dB)", 1, "%.2f"}},
                          {}};
    AddBodyRows(scene, 0, bodies);
    AddBodyRows(scene, 5, bodies);
    WriteTable(bodies, folder + "/body-accuracy.csv");
}

} // namespace

int
main(int argc, char** argv)
{
    return optical::RunProgram("validate-moving-links", [&] {
        if (argc != 3)
        {
            optical::Fail("give a scene file and the folder for the tables");
        }
        Validate(optical::ReadScene(argv[1]), std::string(argv[2]));
    });
}
