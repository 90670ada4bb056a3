// SPDX-License-Identifier: GPL-2.0-only

// The values that several parts of a scene file have: vectors, beams, spectra and tables.

#ifndef OPTICAL_CURVE_READER_H
#define OPTICAL_CURVE_READER_H

#include "json-place.h"
#include "scene-reader.h"

#include "ns3/optical-materials.h"

#include <map>

namespace ns3::optical
{

/** \return what the action returns; its Error is repeated with the place in front */
template <typename Action>
auto
At(const JsonPlace& place, Action action)
{
    try
    {
        return action();
    }
    catch (const Error& error)
    {
        place.Refuse(error.what());
    }
}

Vec3 ReadVector(const JsonPlace& place);

/** \return the Lambert order of a half-power angle in degrees */
double ReadHalfPowerAngle(const JsonPlace& place);

std::string ReadOptionalText(const JsonPlace& object, std::string_view key);
bool IsFileName(const JsonPlace& place);

/** \return the path of a file that a scene names */
std::string FindBeside(const std::string& scenePath, std::string name);

/** Reads the tables of one scene, each file once. */
class CurveReader
{
  public:
    explicit CurveReader(const TableSource& tables);

    /** A built-in name, a peak with a width, or a table. */
    Spectrum ReadEmission(const JsonPlace& place);

    /** A number, a table, or {"spectrum": table} with units. */
    Spectrum ReadCurve(const JsonPlace& place, Quantity quantity);

    /** \return rows of an angle and an intensity */
    Spectrum::Table ReadPattern(const JsonPlace& place);

    Spectrum ReadTabulated(const JsonPlace& place, Quantity quantity, const SpectrumUnits& units);
    static SpectrumUnits ReadUnits(const JsonPlace& place);

    /** \return the table of a file, or of a list of pairs; valid until the next call */
    const NumberTable& ReadTable(const JsonPlace& place);

  private:
    const TableSource& m_tables;
    std::map<std::string, NumberTable> m_files;
    NumberTable m_inline;
    size_t m_rows = 0;
};

} // namespace ns3::optical

#endif
