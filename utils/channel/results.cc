// SPDX-License-Identifier: GPL-2.0-only

#include "results.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

void
AddDelays(Summary& summary, const Response& response, const ChannelResults& results)
{
    summary.delays = GetDelayStatistics(ToImpulseResponse(response, results.options.timeStepS));
    summary.bandwidthHz = Bandwidth3DbHz(response, results.solution.frequenciesHz);
}

void
Summarise(ChannelResults& results, size_t zeroIndex)
{
    const Scene& scene = results.scene;
    const ChannelSolution& solution = results.solution;
    results.links.assign(scene.transmitters.size(), std::vector<Summary>(scene.receivers.size()));
    results.receivers.resize(scene.receivers.size());
    for (size_t rx = 0; rx < scene.receivers.size(); ++rx)
    {
        Summary& receiver = results.receivers[rx];
        for (size_t tx = 0; tx < scene.transmitters.size(); ++tx)
        {
            const LinkSolution& solved = solution.links[tx][rx];
            Summary& link = results.links[tx][rx];
            link.los = solved.los.gain;
            link.total = solved.los.gain + solved.diffuse[zeroIndex].real();
            receiver.los += scene.transmitters[tx].powerW * link.los;
            receiver.total += scene.transmitters[tx].powerW * link.total;
            if (results.HasDelays())
            {
                AddDelays(link, TotalResponse(solved, solution.frequenciesHz), results);
            }
        }
        if (results.HasDelays())
        {
            AddDelays(receiver, ReceivedResponse(scene, solution, rx), results);
        }
    }
}

/** The figures that cost a solve of their own. */
void
AddExtras(ChannelResults& results)
{
    const auto& [scene, options, solution, links, receivers] = results;
    const auto bounces = options.eachBounce
                             ? GainOfEachBounce(scene, *options.eachBounce, options.solver)
                             : std::vector<std::vector<std::vector<double>>>();
    const auto errors = options.estimateError ? EstimateError(scene, solution, options.solver)
                                              : std::vector<std::vector<double>>();
    const auto lux =
        options.illuminance ? IlluminanceLux(scene, options.solver) : std::vector<double>();
    for (size_t rx = 0; rx < receivers.size(); ++rx)
    {
        Summary& receiver = results.receivers[rx];
        for (size_t tx = 0; tx < errors.size(); ++tx)
        {
            results.links[tx][rx].error = errors[tx][rx];
        }
        for (size_t tx = 0; tx < bounces.size(); ++tx)
        {
            const std::vector<double>& gains = results.links[tx][rx].bounces = bounces[tx][rx];
            receiver.bounces.resize(gains.size());
            for (size_t order = 0; order < gains.size(); ++order)
            {
                receiver.bounces[order] += scene.transmitters[tx].powerW * gains[order];
            }
        }
        if (options.illuminance)
        {
            receiver.illuminance = lux[rx];
        }
    }
}

/** Add the columns that links and receivers have in common. \param bounce the form of those */
void
AddSharedColumns(Table& table, const ChannelResults& results, const Column& bounce)
{
    if (results.HasDelays())
    {
        table.columns.insert(table.columns.end(),
                             {{"mean_delay_s", "mean delay (ns)", 1e9, "%.2f"},
                              {"rms_delay_spread_s", "delay spread (ns)", 1e9, "%.2f"},
                              {"bandwidth_3db_hz", "3 dB at (MHz)", 1e-6, "%.1f"},
                              {"time_step_s"}});
    }
    for (size_t order = 0; order < results.receivers[0].bounces.size(); ++order)
    {
        const std::string name = std::to_string(order);
        table.columns.push_back({"bounce_" + name + bounce.key,
                                 "order " + name + bounce.heading,
                                 bounce.scale,
                                 bounce.format});
    }
}

void
AddSharedCells(std::vector<Cell>& row, const ChannelResults& results, const Summary& summary)
{
    if (results.HasDelays())
    {
        row.push_back(summary.delays ? Cell(summary.delays->meanS) : Cell());
        row.push_back(summary.delays ? Cell(summary.delays->rmsSpreadS) : Cell());
        row.emplace_back(summary.bandwidthHz);
        row.emplace_back(results.options.timeStepS);
    }
    row.insert(row.end(), summary.bounces.begin(), summary.bounces.end());
}

} // namespace

ChannelResults
ComputeResults(const Scene& scene, const ChannelOptions& options)
{
    ChannelResults results{scene, options, {}, {}, {}};
    std::vector<double> frequencies =
        results.HasDelays() ? ImpulseFrequencies(scene, options.timeStepS) : options.frequenciesHz;
    // The received power needs H(0), whether or not it is to be printed.
    const bool hasZero = std::count(frequencies.begin(), frequencies.end(), 0.0) > 0;
    frequencies.insert(frequencies.begin(), hasZero ? 0 : 1, 0.0);
    results.solution = SolveChannel(scene, frequencies, options.solver);
    Summarise(results,
              std::find(frequencies.begin(), frequencies.end(), 0.0) - frequencies.begin());
    AddExtras(results);
    if (!hasZero)
    {
        results.solution.frequenciesHz = options.frequenciesHz;
        for (auto& row : results.solution.links)
        {
            for (LinkSolution& link : row)
            {
                link.diffuse.erase(link.diffuse.begin());
            }
        }
    }
    return results;
}

Table
LinkTable(const ChannelResults& results)
{
    Table table{{{"transmitter", "transmitter"},
                 {"receiver", "receiver"},
                 {"optical_gain", "optical gain", 1, "%.3e"},
                 {"los_gain", "direct", 1, "%.3e"},
                 {"los_delay_s"}},
                {}};
    AddSharedColumns(table, results, {"_gain", "", 1, "%.3e"});
    if (results.options.estimateError)
    {
        table.columns.push_back({"estimated_error", "error (%)", 100, "%.2g"});
    }
    for (size_t tx = 0; tx < results.links.size(); ++tx)
    {
        for (size_t rx = 0; rx < results.receivers.size(); ++rx)
        {
            const Summary& link = results.links[tx][rx];
            std::vector<Cell> row{results.scene.transmitters[tx].name,
                                  results.scene.receivers[rx].name,
                                  link.total,
                                  link.los,
                                  results.solution.links[tx][rx].los.delayS};
            AddSharedCells(row, results, link);
            row.resize(table.columns.size(), link.error);
            table.rows.push_back(std::move(row));
        }
    }
    return table;
}

Table
ReceiverTable(const ChannelResults& results)
{
    Table table{{{"receiver", "receiver"},
                 {"x_m"},
                 {"y_m"},
                 {"z_m"},
                 {"received_power_w", "optical power (µW)", 1e6},
                 {"los_power_w", "direct (µW)", 1e6}},
                {}};
    AddSharedColumns(table, results, {"_power_w", " (µW)", 1e6});
    if (results.options.illuminance)
    {
        table.columns.push_back({"illuminance_lx", "illuminance (lx)", 1, "%.1f"});
    }
    for (size_t rx = 0; rx < results.receivers.size(); ++rx)
    {
        const Detector& detector = results.scene.receivers[rx];
        const Summary& receiver = results.receivers[rx];
        const Vec3& at = detector.position;
        std::vector<Cell> row{detector.name, at.x, at.y, at.z, receiver.total, receiver.los};
        AddSharedCells(row, results, receiver);
        row.resize(table.columns.size(), receiver.illuminance);
        table.rows.push_back(std::move(row));
    }
    return table;
}

} // namespace ns3::optical
