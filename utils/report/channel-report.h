// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_CHANNEL_REPORT_H
#define OPTICAL_CHANNEL_REPORT_H

#include "report.h"

#include "ns3/optical-solver.h"

namespace ns3::optical
{

/** What the user may choose about the channel page. */
struct ChannelReportSettings
{
    std::optional<double> mapHeightM;
    std::optional<double> mapStepM;
    std::string phy = "dco-ofdm";
    Hardware hardware; //!< of the flags
    unsigned maxLinks = 48;
    std::vector<std::string> ns3Flags; //!< for the PHY of the maps
};

/** What the channel page shows. The maps and the links' curves are solved for it. */
struct ChannelReport
{
    RunRecord run;
    Scene scene;
    SolverSettings solver;
    double timeStepS = 0;
    ChannelReportSettings settings;
    Table receivers; //!< as the program prints them
    Table links;
};

/** CheckReport(), and the same early check of the settings, whose ns-3 flags it applies. */
void PrepareChannelReport(const std::string& path,
                          const Scene& scene,
                          const ChannelReportSettings& settings);

/** \throws Error if the page cannot be solved, drawn or written */
void WriteChannelReport(const std::string& path, ChannelReport report);

} // namespace ns3::optical

#endif
