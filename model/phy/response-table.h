// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_RESPONSE_TABLE_H
#define IMDD_RESPONSE_TABLE_H

#include <string>
#include <vector>

namespace ns3::imdd
{

struct ResponseRow
{
    double frequencyHz;
    double amplitude;
    double phaseRad; //!< unwrapped
};

/**
 * Read a front end's response: columns of frequency, gain and, optionally, phase. The header gives
 * the units; where it does not, they must be plain from the numbers.
 * \return at least two rows, by rising frequency
 * \throws optical::Error that names the file, the place and the cure
 */
std::vector<ResponseRow> ReadResponseTable(const std::string& path);

} // namespace ns3::imdd

#endif
