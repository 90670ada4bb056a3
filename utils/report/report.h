// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_REPORT_H
#define OPTICAL_REPORT_H

#include "../common/output.h"

#include "ns3/optical-scene.h"

namespace ns3::optical
{

/** What a page records so that its run can be repeated. It adds the versions itself. */
struct RunRecord
{
    std::string command;   //!< Flags::GetCommand()
    std::string sceneFile; //!< as the user named it
    std::string sceneText; //!< from LoadScene()
    /** Names and values, those left at their defaults too, with ns-3's seed and run. */
    std::vector<std::pair<std::string, std::string>> settings;
};

/** To call before long work. \throws Error if gnuplot is missing or the path cannot be written */
void CheckReport(const std::string& path);

} // namespace ns3::optical

#endif
