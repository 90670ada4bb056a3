// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_SPECTRUM_H
#define OPTICAL_SPECTRUM_H

#include <utility>
#include <vector>

namespace ns3::optical
{

/** A quantity against wavelength: one number, or a table that is linear between its rows. */
class Spectrum
{
  public:
    /** Rows of a wavelength in nm and a value. */
    using Table = std::vector<std::pair<double, double>>;

    /** The same value at every wavelength; implicit, so that a number serves as a spectrum. */
    Spectrum(double value = 0)
        : m_value(value)
    {
    }

    /** Rows may come in any order; those of one wavelength are averaged. */
    explicit Spectrum(Table table);

    /** \return the value; beyond the table, that of its nearest row */
    double At(double wavelengthNm) const;

    /** \return the largest value */
    double GetMax() const;

    /** \return the rows by rising wavelength; none if this is one number */
    const Table& GetTable() const
    {
        return m_table;
    }

  private:
    double m_value = 0;
    Table m_table;
};

} // namespace ns3::optical

#endif
