// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_LUMINAIRE_FORMATS_H
#define OPTICAL_LUMINAIRE_FORMATS_H

#include "measurement.h"

#include <string_view>

namespace ns3::optical
{

/** ReadLuminaire() for a file's bytes. */
Luminaire ParseLuminaire(std::string_view bytes, const std::string& file);

// These take decoded text, and return nothing if it is not of their format. Their Errors leave the
// file's name to the caller.

std::optional<Luminaire> ParseIes(std::string_view text);
std::optional<Luminaire> ParseEulumdat(std::string_view text);

/** Warn if the intensities add up to another flux than a field of the file states. */
void CompareFlux(Luminaire& luminaire, double statedFlux, const char* field);

/** \return a factor of the header, or 1 with a warning if the file has left it at 0 */
double TakeFactor(double factor, const char* name, Luminaire& luminaire);

} // namespace ns3::optical

#endif
