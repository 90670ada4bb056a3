// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_SHARED_FLAGS_H
#define OPTICAL_SHARED_FLAGS_H

// The flags that both programs have.

#include "flags.h"

#include "ns3/optical-solver.h"

namespace ns3::optical
{

// Each lists its words in the order of the enum.
constexpr const char* COUPLING_FORM = "coupling=conserving|point|jungnickel";
constexpr const char* ACCURACY_FORM = "accuracy=fast|default|fine";

constexpr const char* PHY_FORM = "phy=dco-ofdm|aco-ofdm|ook|pam|802.11bb";
/** The one value of --phy that is no waveform of ImddPhy. */
constexpr const char* WIFI_PHY = "802.11bb";

/** Add --coupling, --accuracy, --resolution, --bounces, --threads and --no-cache. */
void AddSolverFlags(Flags& flags, SolverSettings& solver);

/** Add --hardware and --hardware.KEY. \param hardware gets them, to be laid over the scene's */
void AddHardwareFlags(Flags& flags, Hardware& hardware);

/**
 * \return the value of --ns3::ImddPhy::Waveform if that is among ns-3's flags, or else `phy`
 * \throws Error if --phy was given too
 */
std::string ChoosePhy(const Flags& flags,
                      const std::vector<std::string>& ns3Flags,
                      const std::string& phy);

/** \return the attribute Waveform for what ChoosePhy() has returned, unless that is WIFI_PHY */
std::string GetWaveform(const std::string& phy);

} // namespace ns3::optical

#endif
