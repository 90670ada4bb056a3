// SPDX-License-Identifier: GPL-2.0-only

#include "results.h"

#include "../common/program.h"
#include "../common/shared-flags.h"

#include "ns3/optical-impulse-response.h"
#include "ns3/optical-indoor-propagation-loss-model.h"

#include <algorithm>
#include <iostream>

namespace ns3::optical
{
namespace
{

constexpr int SAMPLES = 200;
constexpr double DRAIN_S = 0.05;      //!< for packets that are under way when the traffic ends
constexpr double TIME_STEP_S = 2e-9;  //!< of the delay spread, as in optical-indoor-channel
constexpr double MIN_SAMPLE_S = 0.01; //!< shorter ones would count single packets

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
                                {"effective_uplink_snr_db", "up SNR (dB)", 1, "%.1f"},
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

/** \return the SNR between a station and the access point that serves it */
std::optional<double>
GetServedSnrDb(const Cells& cells, size_t station, bool uplink = false)
{
    const std::optional<size_t> serving = cells.GetAccessPoint(station);
    if (!serving)
    {
        return std::nullopt;
    }
    const Ptr<NetDevice> above = cells.accessPoints.Get(*serving);
    const Ptr<NetDevice> below = cells.stations.Get(station);
    const auto quality = uplink ? cells.GetQuality(below, above) : cells.GetQuality(above, below);
    return quality ? std::optional(quality->sinrDb) : std::nullopt;
}

/** Else a downlink with a fine SNR would deliver nothing, and give no hint why. */
void
WarnOfLostWifiAcks(const Cells& cells)
{
    constexpr double ACK_SNR_DB = 10; // for the 24 Mb/s at which Wi-Fi answers fast frames
    size_t stalled = 0;
    for (size_t i = 0; i < cells.stations.GetN(); ++i)
    {
        stalled +=
            GetServedSnrDb(cells, i) > ACK_SNR_DB && GetServedSnrDb(cells, i, true) < ACK_SNR_DB;
    }
    if (stalled > 0)
    {
        std::cerr << "warning: the uplink of " << stalled << " of " << cells.stations.GetN()
                  << " stations is under the " << ACK_SNR_DB
                  << " dB that Wi-Fi's ACKs need, which can stall a cell's downlink; raise "
                     "--ns3::ImddPhy::PowerScale\n";
    }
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
    const Cells& cells = network.GetCells();
    const ImddLinkQuality quality =
        cells.GetQuality(cells.accessPoints.Get(accessPoint), cells.stations.Get(station))
            .value_or(ImddLinkQuality());
    const Vec3 position = network.GetStationPosition(station);
    return {history.name,
            serving ? Cell(network.GetScene().transmitters[*serving].name) : Cell(),
            gain,
            gain > 0 ? Cell(10 * std::log10(gain)) : Cell(),
            quality.opticalPowerW,
            delays ? Cell(delays->rmsSpreadS) : Cell(),
            GetServedSnrDb(cells, station),
            serving ? quality.dataRateBps : 0,
            GetServedSnrDb(cells, station, true),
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
    if (options.phy == WIFI_PHY)
    {
        WarnOfLostWifiAcks(network.GetCells());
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

} // namespace ns3::optical
