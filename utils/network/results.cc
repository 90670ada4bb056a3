// SPDX-License-Identifier: GPL-2.0-only

#include "results.h"

#include "../common/program.h"

#include "ns3/optical-impulse-response.h"
#include "ns3/optical-indoor-propagation-loss-model.h"

namespace ns3::optical
{
namespace
{

constexpr int SAMPLES = 200;
constexpr double DRAIN_S = 0.05;      //!< for packets that are under way when the traffic ends
constexpr double TIME_STEP_S = 2e-9;  //!< of the delay spread, as in optical-indoor-channel
constexpr double MIN_SAMPLE_S = 0.01; //!< shorter ones would count single packets
constexpr std::array<const char*, 2> DIRECTIONS{"downlink", "uplink"};

std::vector<Column>
MakeColumns()
{
    std::vector<Column> columns{{"name", "station"},
                                {"access_point", "access point"},
                                {"gain"},
                                {"gain_db", "gain (dB)", 1, "%.1f"},
                                {"received_power_w", "light (µW)", 1e6, "%.3g"},
                                {"rms_delay_spread_s", "spread (ns)", 1e9, "%.1f"},
                                {"effective_snr_db", "SNR (dB)", 1, "%.1f"},
                                {"rate_bps", "rate (Mb/s)", 1e-6, "%.1f"},
                                {"handovers", "handovers", 1, "%.0f"},
                                {"x_m"},
                                {"y_m"},
                                {"z_m"}};
    for (const std::string direction : DIRECTIONS)
    {
        const std::string word = direction.substr(0, direction.find("link"));
        columns.insert(columns.end(),
                       {{direction + "_sent"},
                        {direction + "_received"},
                        {direction + "_throughput_bps", word + " (Mb/s)", 1e-6, "%.2f"},
                        {direction + "_loss", "loss (%)", 100, "%.1f"},
                        {direction + "_mean_delay_s", "delay (ms)", 1e3, "%.2f"}});
    }
    return columns;
}

/** \return the access point that serves, or the strongest if none does, and its link */
std::pair<size_t, OpticalLink>
FindDownlink(const Network& network, size_t station)
{
    const auto links = CreateObject<OpticalIndoorPropagationLossModel>();
    links->SetLinkTable(network.GetCells().GetLinkTable());
    const std::optional<size_t> serving = network.GetCells().GetAccessPoint(station);
    std::pair<size_t, OpticalLink> best(serving.value_or(0), {});
    for (uint32_t i = 0; i < network.GetAccessPointNodes().GetN(); ++i)
    {
        const OpticalLink link =
            links->GetLink(network.GetAccessPointNodes().Get(i)->GetObject<MobilityModel>(),
                           network.GetStationNodes().Get(station)->GetObject<MobilityModel>());
        if (serving.value_or(i) == i && link.GetGain() > best.second.GetGain())
        {
            best = {i, link};
        }
    }
    return best;
}

std::optional<double>
GetServedSnrDb(const Cells& cells, size_t station)
{
    const std::optional<size_t> serving = cells.GetAccessPoint(station);
    const auto quality = serving ? cells.GetQuality(*serving, station) : std::nullopt;
    return quality ? std::optional(quality->sinrDb) : std::nullopt;
}

/** \return the cells of a station's row that describe this instant */
std::vector<Cell>
DescribeStation(const Network& network,
                size_t station,
                const StationHistory& history,
                const OpticalFrequencies& frequencies)
{
    const std::optional<size_t> serving = network.GetCells().GetAccessPoint(station);
    const auto [accessPoint, link] = FindDownlink(network, station);
    const double gain = link.GetGain();
    const auto delays =
        GetDelayStatistics(ToImpulseResponse(link.GetResponse(frequencies), TIME_STEP_S));
    const ImddLinkQuality quality =
        network.GetCells().GetQuality(accessPoint, station).value_or(ImddLinkQuality());
    const Vec3 position = network.GetStationPosition(station);
    return {history.name,
            serving ? Cell(network.GetScene().transmitters[*serving].name) : Cell(),
            gain,
            gain > 0 ? Cell(10 * std::log10(gain)) : Cell(),
            quality.opticalPowerW,
            delays ? Cell(delays->rmsSpreadS) : Cell(),
            GetServedSnrDb(network.GetCells(), station),
            serving ? quality.dataRateBps : 0,
            history.handovers.size(),
            position.x,
            position.y,
            position.z};
}

/** Average each rate over the time of ten offered packets; a slow flow would look like a comb. */
template <typename Sample>
void
SmoothRate(std::vector<Sample>& samples, double Sample::*rate, double packetsASample)
{
    const auto window = static_cast<size_t>(std::ceil(10 / std::max(packetsASample, 0.01)));
    for (size_t end = samples.size(); end > 0; --end)
    {
        const size_t count = std::min(window, end);
        double sum = 0;
        for (size_t i = end - count; i < end; ++i)
        {
            sum += samples[i].*rate;
        }
        samples[end - 1].*rate = sum / static_cast<double>(count);
    }
}

/** \param bits of each station's two flows at the previous sample */
void
TakeSample(const Network& network,
           double stepS,
           std::vector<std::pair<double, double>>& bits,
           NetworkReport& results)
{
    for (size_t i = 0; i < results.stations.size(); ++i)
    {
        const std::pair now(network.GetDownlink(i).GetBitsInTime(),
                            network.GetUplink(i).GetBitsInTime());
        results.stations[i].samples.push_back({network.GetTimeS(),
                                               network.GetStationPosition(i),
                                               network.GetCells().GetAccessPoint(i),
                                               GetServedSnrDb(network.GetCells(), i),
                                               (now.first - bits[i].first) / stepS,
                                               (now.second - bits[i].second) / stepS});
        bits[i] = now;
    }
    for (size_t i = 0; i < results.blockerWalks.size(); ++i)
    {
        results.blockerWalks[i].push_back(network.GetBlockerPosition(i));
    }
}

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

void
PrintJson(const Table& table)
{
    JsonWriter json;
    json.BeginObject();
    json.BeginList("stations");
    for (const std::vector<Cell>& row : table.rows)
    {
        // The columns of a direction stand together at the end, and become an object.
        json.BeginObject();
        std::string open;
        for (size_t i = 0; i < row.size(); ++i)
        {
            const std::string& key = table.columns[i].key;
            if (GetDirection(table.columns[i]) != open)
            {
                if (!open.empty())
                {
                    json.End();
                }
                json.BeginObject(open = GetDirection(table.columns[i]));
            }
            json.Add(open.empty() ? key : key.substr(open.size() + 1), row[i]);
        }
        json.End();
        json.End();
    }
    json.End();
    json.End();
}

std::string
Count(size_t number, const std::string& thing)
{
    return std::to_string(number) + " " + thing + (number == 1 ? "" : "s");
}

} // namespace

NetworkReport
RunNetwork(Network& network, const NetworkOptions& options)
{
    NetworkReport results;
    results.scene = network.GetScene();
    results.blockerWalks.resize(options.blockers);
    for (const Detector& station : results.scene.receivers)
    {
        results.stations.emplace_back().name = station.name;
    }

    network.Join();
    network.GetCells().onHandover = [&](size_t station, size_t from, size_t to) {
        results.stations[station].handovers.push_back(
            {network.GetTimeS(), network.GetStationPosition(station), from, to});
    };
    network.StartTraffic();
    std::vector<std::pair<double, double>> bits(results.stations.size());
    const int samples = std::clamp(static_cast<int>(options.durationS / MIN_SAMPLE_S), 1, SAMPLES);
    for (int i = 1; i <= samples; ++i)
    {
        network.Advance(options.durationS * i / samples);
        if (!options.reportFile.empty())
        {
            TakeSample(network, options.durationS / samples, bits, results);
        }
        ShowProgress("simulating", static_cast<double>(i) / samples);
    }
    network.GetCells().onHandover = nullptr;
    for (auto& station : results.stations)
    {
        using Sample = decltype(station.samples)::value_type;
        const double packetsPerBps = options.durationS / samples / (8.0 * options.packetBytes);
        SmoothRate(station.samples, &Sample::downlinkBps, options.downlinkBps * packetsPerBps);
        SmoothRate(station.samples, &Sample::uplinkBps, options.uplinkBps * packetsPerBps);
    }

    results.summary.columns = MakeColumns();
    const OpticalFrequencies frequencies(ImpulseFrequencies(results.scene, TIME_STEP_S));
    for (size_t i = 0; i < results.stations.size(); ++i)
    {
        results.summary.rows.push_back(
            DescribeStation(network, i, results.stations[i], frequencies));
    }
    network.Advance(options.durationS + DRAIN_S);
    for (size_t i = 0; i < results.stations.size(); ++i)
    {
        std::vector<Cell>& row = results.summary.rows[i];
        for (const Flow* flow : {&network.GetDownlink(i), &network.GetUplink(i)})
        {
            row.insert(row.end(),
                       {flow->GetSent(),
                        flow->GetReceived(),
                        flow->GetBitsInTime() / options.durationS,
                        flow->GetLoss(),
                        flow->GetMeanDelayS()});
        }
        results.stations[i].downlinkDelays = network.GetDownlink(i).GetDelays();
        results.stations[i].uplinkDelays = network.GetUplink(i).GetDelays();
    }
    return results;
}

void
PrintNetworkResults(const NetworkReport& results, const NetworkOptions& options)
{
    if (options.format == Format::JSON)
    {
        PrintJson(results.summary);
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
            "interference; rate: what the PHY can carry at that SNR.\n\n"
         << ShowPart(results.summary, true)
         << "\nThe UDP delivered each way over the run, with its loss and its mean delay.\n";
    Print(text.str());
}

} // namespace ns3::optical
