// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ACCURACY_LIMITS_H
#define OPTICAL_ACCURACY_LIMITS_H

#include <cmath>

namespace ns3::optical::test
{

/**
 * \return the error, as a share of H(0), that raises the electrical power |H(0)|^2 by so many dB.
 * The optical power rises by half as many.
 */
inline double
ElectricalDbToShare(double db)
{
    return std::pow(10, db / 20) - 1;
}

/** The aim for a link with one fixed end: 2.33%. */
inline const double ACCESS_POINT_LINK_LIMIT = ElectricalDbToShare(0.2);
/** The aim for a link between two free ends: 5.93%. */
inline const double STATION_LINK_LIMIT = ElectricalDbToShare(0.5);

} // namespace ns3::optical::test

#endif
