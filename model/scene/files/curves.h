// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_CURVES_H
#define OPTICAL_CURVES_H

#include "number-table.h"

#include "ns3/optical-materials.h"

namespace ns3::optical
{

/** \return the table in nm and, for a share, in fractions \throws Error as ReadSpectrum() does */
Spectrum ToSpectrum(const NumberTable& table, Quantity quantity, const SpectrumUnits& units);

/** \return an Emitter::pattern. A cut from -90 to 90 degrees gives the mean of its two halves. */
std::vector<std::pair<double, double>> ToPattern(const NumberTable& table);

} // namespace ns3::optical

#endif
