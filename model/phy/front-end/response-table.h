// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_RESPONSE_TABLE_H
#define OPTICAL_RESPONSE_TABLE_H

#include "../../scene/files/number-table.h"

#include <complex>

namespace ns3::imdd
{

/** A front end's measured response. */
class ResponseTable
{
  public:
    /**
     * \param table columns of frequency, gain and, optionally, phase. The header gives the units;
     * where it does not, they must be plain from the numbers.
     * \throws optical::Error that names the file, the place and the cure
     */
    explicit ResponseTable(const optical::NumberTable& table);

    /** \return the gain of amplitudes; magnitude and phase are linear between the rows */
    std::complex<double> At(double frequencyHz) const;

    /** \return the highest amplitude at any frequency */
    double GetPeak() const;

  private:
    struct Row
    {
        double frequencyHz;
        double amplitude;
        double phaseRad; //!< unwrapped
    };

    std::vector<Row> m_rows; //!< at least two, by rising frequency
};

} // namespace ns3::imdd

#endif
