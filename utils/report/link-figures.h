// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_LINK_FIGURES_H
#define OPTICAL_LINK_FIGURES_H

#include "channel-report.h"
#include "page.h"

namespace ns3::optical
{

/** Add H(f) and h(t) of each link, or of the strongest where they are too many. */
void AddLinkFigures(Page& page, const ChannelReport& report);

} // namespace ns3::optical

#endif
