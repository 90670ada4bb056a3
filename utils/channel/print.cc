// SPDX-License-Identifier: GPL-2.0-only

#include "../common/program.h"
#include "results.h"

#include <sstream>

namespace ns3::optical
{
namespace
{

void
AddDelayKeys(JsonWriter& json, const ChannelResults& results, const Summary& summary)
{
    if (results.HasDelays())
    {
        json.Add("mean_delay_s", summary.delays ? Cell(summary.delays->meanS) : Cell());
        json.Add("rms_delay_spread_s", summary.delays ? Cell(summary.delays->rmsSpreadS) : Cell());
        json.Add("bandwidth_3db_hz", summary.bandwidthHz);
    }
}

void
AddLinkObject(JsonWriter& json, const ChannelResults& results, size_t tx, size_t rx)
{
    const LinkSolution& solved = results.solution.links[tx][rx];
    const Summary& link = results.links[tx][rx];
    json.BeginObject();
    json.Add("transmitter", results.scene.transmitters[tx].name);
    json.Add("receiver", results.scene.receivers[rx].name);
    json.Add("optical_gain", link.total);
    AddDelayKeys(json, results, link);
    if (results.options.eachBounce)
    {
        json.AddList("bounce_gains", link.bounces);
    }
    if (results.options.estimateError)
    {
        json.Add("estimated_error", link.error);
    }
    json.BeginObject("los");
    json.Add("gain", solved.los.gain);
    json.Add("delay_s", solved.los.delayS);
    json.End();
    json.BeginObject("diffuse");
    for (const bool real : {true, false})
    {
        json.BeginList(real ? "re" : "im");
        for (const auto& value : solved.diffuse)
        {
            json.Add({}, real ? value.real() : value.imag());
        }
        json.End();
    }
    json.End();
    json.End();
}

void
PrintJson(const ChannelResults& results)
{
    JsonWriter json;
    json.BeginObject();
    json.Add("patches", results.solution.patches);
    if (results.HasDelays())
    {
        json.Add("time_step_s", results.options.timeStepS);
    }
    json.AddList("frequencies_hz", results.solution.frequenciesHz);
    json.BeginList("links");
    for (size_t tx = 0; tx < results.links.size(); ++tx)
    {
        for (size_t rx = 0; rx < results.receivers.size(); ++rx)
        {
            AddLinkObject(json, results, tx, rx);
        }
    }
    json.End();
    json.BeginList("receivers");
    for (size_t rx = 0; rx < results.receivers.size(); ++rx)
    {
        const Summary& receiver = results.receivers[rx];
        json.BeginObject();
        json.Add("name", results.scene.receivers[rx].name);
        json.Add("received_power_w", receiver.total);
        json.Add("los_power_w", receiver.los);
        AddDelayKeys(json, results, receiver);
        if (results.options.eachBounce)
        {
            json.AddList("bounce_powers_w", receiver.bounces);
        }
        if (results.options.illuminance)
        {
            json.Add("illuminance_lx", receiver.illuminance);
        }
        json.End();
    }
    json.End();
    json.End();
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
        head << ", delays at a time step of " << results.options.timeStepS * 1e9 << " ns";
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
        PrintJson(results);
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
