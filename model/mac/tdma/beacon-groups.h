// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_BEACON_GROUPS_H
#define OPTICAL_BEACON_GROUPS_H

#include "link-survey.h"

namespace ns3
{

/**
 * Sort access points into groups that send their beacons together, such that each station still
 * decodes its own access point and those that it might hand over to.
 * \param accessPoints their indices in the survey
 * \return positions in `accessPoints`
 */
std::vector<std::vector<size_t>> GroupBeacons(OpticalLinkSurvey& survey,
                                              const std::vector<size_t>& accessPoints);

} // namespace ns3

#endif
