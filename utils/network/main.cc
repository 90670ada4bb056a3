// SPDX-License-Identifier: GPL-2.0-only

// optical-indoor-network: traffic between a wired gateway and the stations of a room.

#include "../../model/scene/fail.h"
#include "../../model/scene/files/scene-reader.h"
#include "../common/program.h"
#include "../common/shared-flags.h"
#include "bundled-scene.h"
#include "imports.h"
#include "pcap-files.h"
#include "results.h"
#include "settings.h"

#include "ns3/optical-solved-link-source.h"

namespace ns3::optical
{
namespace
{

constexpr size_t MAX_NODES = 2000;

/** \param name is set to what the scene is called in the output */
ParsedScene
ChooseScene(const NetworkOptions& options, const Imports& imports, std::string& name)
{
    if (!options.sceneFile.empty())
    {
        name = options.sceneFile;
        return LoadScene(name);
    }
    if (!options.imports.empty())
    {
        name = options.imports.front();
        return {imports.MakeScene(), "", {}};
    }
    name = "office.json (bundled)";
    return ParseScene(BUNDLED_SCENE, name, ReadNumberTable);
}

void
CheckDevices(const Scene& scene, const NetworkOptions& options, const std::string& name)
{
    if (scene.transmitters.empty())
    {
        Fail(name, ": there is no access point; add one to \"transmitters\"");
    }
    if (scene.receivers.empty() && !options.stations)
    {
        Fail(name, ": there is no station; add one to \"receivers\", or give --stations=N");
    }
    if (scene.transmitters.size() + options.stations.value_or(scene.receivers.size()) > MAX_NODES)
    {
        Fail(name, ": a network may have up to ", MAX_NODES, " access points and stations");
    }
}

/** The network is gone afterwards, and has closed its pcap files. */
NetworkReport
BuildAndRun(const Scene& scene,
            const NetworkOptions& options,
            const Imports& imports,
            const std::optional<PcapFiles>& pcap,
            Settings& settings)
{
    Network network(scene,
                    options,
                    options.phy == WIFI_PHY ? MakeWifiCells(options) : MakeImddCells(options));
    const Ptr<OpticalLinkTable> table = network.GetCells().GetLinkTable();
    if (options.imports.empty())
    {
        const auto solver = DynamicCast<OpticalSolvedLinkSource>(table->GetSource());
        SolverSettings settings = solver->GetSettings();
        settings.progress = ShowProgress;
        solver->SetSettings(settings);
    }
    else
    {
        table->SetSource(imports.MakeSource(network.GetScene()));
    }
    if (pcap)
    {
        network.GetCells().EnablePcap(pcap->GetScratchPrefix());
    }

    NetworkReport results = RunNetwork(network, options);
    settings.WarnOfUnused(options);
    return results;
}

void
Simulate(const NetworkOptions& options, Settings& settings)
{
    const Imports imports(options.imports);
    std::string name;
    const ParsedScene parsed = ChooseScene(options, imports, name);
    CheckDevices(parsed.scene, options, name);
    if (!options.reportFile.empty())
    {
        CheckOutput(options.reportFile, options.sceneFile);
        CheckReport(options.reportFile);
    }
    std::optional<PcapFiles> pcap;
    if (!options.pcapPrefix.empty())
    {
        pcap.emplace(options.pcapPrefix);
    }

    NetworkReport results = BuildAndRun(parsed.scene, options, imports, pcap, settings);
    if (pcap)
    {
        pcap->Finish();
    }
    results.run = {options.command, name, parsed.text, DescribeSettings(options)};
    PrintNetworkResults(results, options);
    if (!options.reportFile.empty())
    {
        WriteNetworkReport(options.reportFile, results);
    }
}

} // namespace
} // namespace ns3::optical

int
main(int argc, char** argv)
{
    using namespace ns3::optical;
    return RunProgram("optical-indoor-network", [&] {
        Settings settings;
        if (const auto options = ParseNetworkOptions(argc, argv, settings))
        {
            Simulate(*options, settings);
        }
    });
}
