// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_RESPONSE_COLUMNS_H
#define OPTICAL_RESPONSE_COLUMNS_H

#include "../../scene/files/number-table.h"

#include "ns3/optical-response-file.h"

namespace ns3::optical
{

// The words of the file format.
constexpr std::string_view FILE_TITLE = "optical-indoor impulse responses, version ";
constexpr std::string_view LINK_PREFIX = "gain:";
constexpr std::string_view LINK_ARROW = " -> ";

/**
 * \return the links in a table of times and gains, as ReadImpulseResponses() describes it
 * \throws Error that names the file and the cure
 */
std::vector<NamedImpulseResponse> ToNamedResponses(NumberTable table);

} // namespace ns3::optical

#endif
