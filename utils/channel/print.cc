// SPDX-License-Identifier: GPL-2.0-only

#include "../common/json-output.h"
#include "../common/program.h"
#include "results.h"

#include <sstream>

namespace ns3::optical
{
namespace
{

void
AddDelayKeys(Json& json, const ChannelResults& results, const Summary& summary)
{
    if (results.HasDelays())
    {
        json["mean_delay_s"] = summary.delays ? Cell(summary.delays->meanS) : Cell();
        json["rms_delay_spread_s"] = summary.delays ? Cell(summary.delays->rmsSpreadS) : Cell();
        json["bandwidth_3db_hz"] = Cell(summary.bandwidthHz);
    }
}

Json
LinkToJson(const ChannelResults& results, size_t tx, size_t rx)
{
    const LinkSolution& solved = results.solution.links[tx][rx];
    const Summary& link = results.links[tx][rx];
    Json json{{"transmitter", results.scene.transmitters[tx].name},
              {"receiver", results.scene.receivers[rx].name},
              {"optical_gain", link.total}};
    AddDelayKeys(json, results, link);
    if (results.options.eachBounce)
    {
        json["bounce_gains"] = link.bounces;
    }
    if (results.options.estimateError)
    {
        json["estimated_error"] = Cell(link.error);
    }
    json["los"] = {{"gain", solved.los.gain}, {"delay_s", solved.los.delayS}};
    std::vector<double> re;
    std::vector<double> im;
    for (const auto& value : solved.diffuse)
    {
        re.push_back(value.real());
        im.push_back(value.imag());
    }
    json["diffuse"]["re"] = re;
    json["diffuse"]["im"] = im;
    return json;
}

Json
ReceiverToJson(const ChannelResults& results, size_t rx)
{
    const Summary& receiver = results.receivers[rx];
    Json json{{"name", results.scene.receivers[rx].name},
              {"received_power_w", receiver.total},
              {"los_power_w", receiver.los}};
    AddDelayKeys(json, results, receiver);
    if (results.options.eachBounce)
    {
        json["bounce_powers_w"] = receiver.bounces;
    }
    if (results.options.illuminance)
    {
        json["illuminance_lx"] = Cell(receiver.illuminance);
    }
    return json;
}

void
PrintAsJson(const ChannelResults& results)
{
    Json head{{"patches", results.solution.patches}};
    if (results.HasDelays())
    {
        head["time_step_s"] = results.options.timeStepS;
    }
    head["frequencies_hz"] = results.solution.frequenciesHz;
    const size_t receivers = results.receivers.size();
    const auto link = [&](size_t i) { return LinkToJson(results, i / receivers, i % receivers); };
    const auto receiver = [&](size_t rx) { return ReceiverToJson(results, rx); };
    PrintJson(
        head,
        {{"links", results.links.size() * receivers, link}, {"receivers", receivers, receiver}});
}

/** \return a row for each frequency of one link */
Table
ResponseTable(const ChannelResults& results, size_t tx, size_t rx)
{
    Table table{{{"transmitter"},
                 {"receiver"},
                 {"frequency_hz", "frequency (MHz)", 1e-6, "%.6g"},
                 {"los_gain"},
                 {"los_delay_s"},
                 {"diffuse_re", "diffuse, re", 1, "%.3e"},
                 {"diffuse_im", "diffuse, im", 1, "%.3e"},
                 {"total_re", "total, re", 1, "%.3e"},
                 {"total_im", "total, im", 1, "%.3e"},
                 {"electrical_gain_db", "|H|² (electrical dB)", 1, "%.2f"}},
                {}};
    const LinkSolution& link = results.solution.links[tx][rx];
    const Response total = TotalResponse(link, results.solution.frequenciesHz);
    for (size_t i = 0; i < total.size(); ++i)
    {
        table.rows.push_back({results.scene.transmitters[tx].name,
                              results.scene.receivers[rx].name,
                              results.solution.frequenciesHz[i],
                              link.los.gain,
                              link.los.delayS,
                              link.diffuse[i].real(),
                              link.diffuse[i].imag(),
                              total[i].real(),
                              total[i].imag(),
                              10 * std::log10(std::norm(total[i]))});
    }
    return table;
}

/** Link by link, since all rows at once could fill the memory. */
void
PrintResponses(const ChannelResults& results)
{
    for (size_t tx = 0; tx < results.links.size(); ++tx)
    {
        for (size_t rx = 0; rx < results.receivers.size(); ++rx)
        {
            const Table table = ResponseTable(results, tx, rx);
            if (results.options.format == Format::CSV)
            {
                const std::string csv = table.ToCsv();
                Print(std::string_view(csv).substr(tx + rx == 0 ? 0 : csv.find('\n') + 1));
            }
            else
            {
                Print("\nH(f) from " + table.Show(0, 0) + " to " + table.Show(0, 1) + '\n' +
                      table.ToText());
            }
        }
    }
}

void
PrintForPeople(const ChannelResults& results)
{
    std::ostringstream head;
    const size_t frequencies = results.solution.frequenciesHz.size();
    head << Printable(results.options.sceneFile) << ": " << results.solution.patches << " patches, "
         << frequencies << (frequencies == 1 ? " frequency" : " frequencies");
    if (results.HasDelays())
    {
        head << ", delays computed with a time step of " << results.options.timeStepS * 1e9
             << " ns";
    }
    Print(head.str() + "\n\nReceivers, from all transmitters together\n" +
          ReceiverTable(results).ToText() + "\nLinks, per watt sent\n" +
          LinkTable(results).ToText());
    if (!results.HasDelays())
    {
        PrintResponses(results);
    }
}

} // namespace

void
PrintResults(const ChannelResults& results)
{
    const ChannelOptions& options = results.options;
    if (options.format == Format::JSON)
    {
        PrintAsJson(results);
    }
    else if (options.format == Format::TABLE)
    {
        PrintForPeople(results);
    }
    else if (options.rows == CsvRows::FREQUENCIES)
    {
        PrintResponses(results);
    }
    else
    {
        Print((options.rows == CsvRows::LINKS ? LinkTable : ReceiverTable)(results).ToCsv());
    }
}

} // namespace ns3::optical
