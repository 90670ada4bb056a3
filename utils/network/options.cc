// SPDX-License-Identifier: GPL-2.0-only

#include "options.h"

#include "../../model/scene/fail.h"
#include "../../model/scene/text.h"
#include "../common/flags.h"
#include "../common/ns3-flags.h"

#include "ns3/config.h"
#include "ns3/data-rate.h"
#include "ns3/optical-solved-link-source.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"

#include <map>

namespace ns3::optical
{
namespace
{

constexpr double MAX_RATE_BPS = 1e10;
constexpr unsigned MAX_PEOPLE = 1000;

/** A number and one of ns-3's units; its own parser overflows, and reads "1..5" as 1. */
double
ParseRateBps(const std::string& text)
{
    const size_t unitAt = std::min(text.find_first_not_of("0123456789.eE+-"), text.size());
    const std::optional<double> number = ParseNumber(text.substr(0, unitAt));
    std::istringstream stream("1" + std::string(Trim(text.substr(unitAt))));
    DataRate unit;
    const std::string letters = stream.str();
    if (!number || (*number != 0 && letters == "1") ||
        letters.find_first_of(" ,.") != std::string::npos || !(stream >> unit))
    {
        Fail(Quote(text), " is not a rate; write it as 10Mbps, 500kbps or 0bps");
    }
    const double bps = *number * static_cast<double>(unit.GetBitRate());
    if (bps != 0 && (bps < 1 || bps > MAX_RATE_BPS))
    {
        Fail("the rate must be 0bps, or from 1bps to 10Gbps");
    }
    return bps;
}

/** The values of the solver's flags, by the attribute that each stands for. */
struct SolverFlags
{
    std::string coupling;
    std::string accuracy;
    std::optional<double> resolution;
    std::optional<unsigned> bounces;
    std::optional<unsigned> threads;
    bool noCache = false;

    void AddTo(Flags& flags)
    {
        flags.AddChoice("coupling=conserving|point|jungnickel",
                        "the true channel, the paper's mesh, or the sphere model",
                        coupling);
        flags.AddChoice("accuracy=fast|default|fine", "chooses the mesh", accuracy);
        flags.AddNumber("resolution=N", "patches a metre, in its place", resolution, 1e-3, 1e6);
        flags.AddCount("bounces=N", "0 for the line of sight alone (all)", bounces, 0, 10000);
        flags.AddCount("threads=N", "for the room's solve (all cores)", threads, 0, 1024);
        flags.AddSwitch("no-cache", "neither read nor write $XDG_CACHE_HOME", noCache);
    }

    void SetDefaults() const
    {
        const std::map<std::string, std::string> values{
            {"Coupling", coupling},
            {"Accuracy", accuracy},
            {"Resolution", resolution ? std::to_string(*resolution) : ""},
            {"Bounces", bounces ? std::to_string(*bounces) : ""},
            {"Threads", threads ? std::to_string(*threads) : ""},
            {"UseCache", noCache ? "false" : ""}};
        for (const auto& [name, value] : values)
        {
            if (!value.empty())
            {
                Config::SetDefault("ns3::OpticalSolvedLinkSource::" + name, StringValue(value));
            }
        }
    }
};

void
AddNetworkFlags(Flags& flags, NetworkOptions& options)
{
    flags.AddText("scene=FILE", "the room and its devices, in JSON (an office)", options.sceneFile);
    flags.AddNumber("duration=SECONDS",
                    "of traffic, after the stations have joined (1)",
                    options.durationS,
                    1e-6,
                    1e6);
    flags.Add("downlink=RATE",
              "UDP offered to each station; 0bps for none (10Mbps)",
              [&](auto& text) { options.downlinkBps = ParseRateBps(text); });
    flags.Add("uplink=RATE", "and from each station (1Mbps)", [&](auto& text) {
        options.uplinkBps = ParseRateBps(text);
    });
    flags.AddCount("packet-size=BYTES", "of the UDP payload (1472)", options.packetBytes, 12, 1472);
    flags.AddChoice("mac=csma|tdma|aloha", "CSMA/CA, dynamic TDMA or pure ALOHA", options.mac);
    flags.AddChoice("phy=dco-ofdm|aco-ofdm|ook|pam|802.11bb",
                    "802.11bb is ns-3's Wi-Fi, with its own MAC",
                    options.phy);
    flags.AddCount("stations=N",
                   "at random places, in place of the scene's receivers",
                   options.stations,
                   1,
                   MAX_PEOPLE);
    flags.AddChoice("mobility=static|walk", "walking users tilt their devices", options.mobility);
    flags.AddSwitch("no-bodies", "walking users cast no shadows", options.noBodies);
    flags.AddCount("blockers=N",
                   "walking people without a device",
                   options.blockers,
                   0,
                   MAX_PEOPLE);
    flags.Add("import=FILE",
              "impulse responses (CSV or .mat) in place of the solver; may be repeated",
              [&](auto& file) { options.imports.push_back(file); });
}

/** A flag that would change nothing is a misunderstanding, and so is refused. */
void
CheckCombination(const Flags& flags, const NetworkOptions& options)
{
    if (options.phy == "802.11bb" && options.mac != "csma")
    {
        Fail("--phy=802.11bb brings Wi-Fi's own CSMA/CA; leave out --mac=", options.mac);
    }
    if (options.noBodies && options.mobility != "walk")
    {
        Fail("--no-bodies needs --mobility=walk");
    }
    if (options.imports.empty())
    {
        return;
    }
    if (options.mobility == "walk" || options.blockers > 0)
    {
        Fail("the responses of --import do not change with motion; leave out --mobility=walk and "
             "--blockers");
    }
    for (const char* name : {"coupling", "accuracy", "resolution", "bounces"})
    {
        if (flags.WasGiven(name))
        {
            Fail("--import takes the place of the solver; leave out --", name);
        }
    }
}

} // namespace

std::optional<NetworkOptions>
ParseNetworkOptions(int argc, char** argv)
{
    NetworkOptions options;
    SolverFlags solver;
    Flags flags("usage: optical-indoor-network [flags]\n\n"
                "A LiFi network in a room: each of the scene's transmitters is an access point,\n"
                "and each receiver a station that exchanges UDP with a wired gateway.\n"
                "Defaults are in brackets; of a choice, it is the first (accuracy: default).\n"
                "ns-3's --RngRun=N and --ns3::Class::Attribute=value work too.");
    AddNetworkFlags(flags, options);
    solver.AddTo(flags);
    flags.AddChoice("format=table|json|csv", "of standard output", options.format);
    flags.AddText("report=FILE.html", "write a page of plots", options.reportFile);
    flags.AddText("pcap=PREFIX", "write each optical device's packets", options.pcapPrefix);
    std::vector<std::string> ns3Flags;
    if (!flags.Parse(argc, argv, &ns3Flags))
    {
        return std::nullopt;
    }
    CheckCombination(flags, options);
    for (const std::string& flag : ns3Flags)
    {
        if (flag.rfind("--ns3::ImddPhy::Waveform=", 0) == 0)
        {
            if (flags.WasGiven("phy"))
            {
                Fail("--phy and --ns3::ImddPhy::Waveform both choose the waveform; leave one out");
            }
            options.phy = flag.substr(flag.find('=') + 1);
        }
    }
    ApplyNs3Flags(ns3Flags);
    solver.SetDefaults();
    options.command = flags.GetCommand();
    return options;
}

std::string
DescribeRate(double bps)
{
    std::ostringstream text;
    text << bps / 1e6 << " Mb/s";
    return text.str();
}

std::vector<std::pair<std::string, std::string>>
DescribeSettings(const NetworkOptions& options)
{
    std::string duration;
    AppendNumber(duration, options.durationS);
    std::vector<std::pair<std::string, std::string>> settings{
        {"seed", std::to_string(RngSeedManager::GetSeed())},
        {"run", std::to_string(RngSeedManager::GetRun())},
        {"duration (s)", duration},
        {"downlink", DescribeRate(options.downlinkBps)},
        {"uplink", DescribeRate(options.uplinkBps)},
        {"packet size (bytes)", std::to_string(options.packetBytes)},
        {"MAC", options.mac},
        {"PHY", options.phy},
        {"mobility", options.mobility + (options.noBodies ? ", without bodies" : "")},
        {"blockers", std::to_string(options.blockers)}};
    for (const std::string& file : options.imports)
    {
        settings.emplace_back("imported responses", file);
    }
    if (options.imports.empty())
    {
        const TypeId source = OpticalSolvedLinkSource::GetTypeId();
        for (size_t i = 0; i < source.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = source.GetAttribute(i);
            settings.emplace_back(attribute.name,
                                  attribute.initialValue->SerializeToString(attribute.checker));
        }
    }
    return settings;
}

} // namespace ns3::optical
