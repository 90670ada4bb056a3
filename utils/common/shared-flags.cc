// SPDX-License-Identifier: GPL-2.0-only

#include "shared-flags.h"

#include "../../model/scene/fail.h"

#include <map>

namespace ns3::optical
{

void
AddSolverFlags(Flags& flags, SolverSettings& solver)
{
    flags.AddChoice(COUPLING_FORM,
                    "Choose how light passes between surfaces: with its energy conserved, from "
                    "point to point as in Schulze's paper, or as in an integrating sphere.",
                    solver.coupling);
    flags.AddChoice(ACCURACY_FORM,
                    "Choose how fine the mesh is (default: default).",
                    solver.accuracy);
    flags.AddNumber("resolution=N",
                    "Use N patches per metre, instead of the mesh that --accuracy chooses.",
                    solver.resolution,
                    1e-3,
                    1e6);
    flags.AddCount("bounces=N",
                   "Stop after N reflections; 0 leaves only the line of sight (default: all).",
                   solver.bounces,
                   0,
                   10000);
    flags.AddCount("threads=N",
                   "Use at most N threads (default: one for each core).",
                   solver.threads,
                   0,
                   1024);
    flags.Add("no-cache",
              "Neither read nor write the cache of solved rooms in $XDG_CACHE_HOME.",
              [&solver](auto& text) { solver.useCache = !Flags::ToSwitch(text); });
}

void
AddHardwareFlags(Flags& flags, Hardware& hardware)
{
    hardware.preset.clear();
    flags.AddChoice("hardware=ideal|komine|attocell|apd|tgbb",
                    "Choose the LEDs, the receivers and the uplink's optics (default: those of the "
                    "scene, or else ideal, which is better than any real device).",
                    hardware.preset);
    flags.AddFamily(
        "hardware.KEY=VALUE",
        "Change one value of that hardware, such as --hardware.uplink.emitter.power_w=0.1.",
        [&hardware](auto& key, auto& value) { hardware.Change(key, value); });
}

std::string
ChoosePhy(const Flags& flags, const std::vector<std::string>& ns3Flags, const std::string& phy)
{
    std::string chosen = phy;
    for (const std::string& flag : ns3Flags)
    {
        if (flag.rfind("--ns3::ImddPhy::Waveform=", 0) == 0)
        {
            if (flags.WasGiven("phy"))
            {
                Fail("--phy and --ns3::ImddPhy::Waveform both choose the waveform; leave one out");
            }
            chosen = flag.substr(flag.find('=') + 1);
        }
    }
    return chosen;
}

std::string
GetWaveform(const std::string& phy)
{
    const std::map<std::string, std::string> types{{"dco-ofdm", "ns3::ImddDcoOfdm"},
                                                   {"aco-ofdm", "ns3::ImddAcoOfdm"},
                                                   {"ook", "ns3::ImddOok"},
                                                   {"pam", "ns3::ImddPam"}};
    const auto found = types.find(phy);
    return found == types.end() ? phy : found->second;
}

} // namespace ns3::optical
