// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MATERIALS_H
#define OPTICAL_MATERIALS_H

#include "ns3/optical-scene.h"

namespace ns3::optical
{

/** \return a built-in material, such as "plaster" \throws Error that suggests a known name */
Material NamedMaterial(const std::string& name);

/** \return a built-in emitter spectrum, such as "white-led" \throws Error likewise */
Spectrum NamedSpectrum(const std::string& name);

/** \return the Gaussian spectrum of a one-colour LED, from its peak and full width at half maximum
 */
Spectrum LedSpectrum(double peakNm, double fwhmNm);

/** What the values of a spectrum are. */
enum class Quantity
{
    SHARE,        //!< a reflectance or a transmission
    POWER,        //!< an emitter's power density, on any scale
    RESPONSIVITY, //!< in A/W
};

/** The units of a spectrum's table. One left empty is taken from the header or the numbers. */
struct SpectrumUnits
{
    std::string wavelength; //!< "nm" or "um"
    std::string value;      //!< of a share: "fraction" or "percent"
};

/**
 * Read a CSV file of wavelengths and values.
 * \throws Error if it is malformed, or if a unit is not stated and cannot be told for certain
 */
Spectrum ReadSpectrum(const std::string& path, Quantity quantity, const SpectrumUnits& units = {});

} // namespace ns3::optical

#endif
