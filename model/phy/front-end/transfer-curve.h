// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_TRANSFER_CURVE_H
#define IMDD_TRANSFER_CURVE_H

#include <vector>

namespace ns3::imdd
{

/** A memoryless nonlinearity: straight between its points, and level beyond the outer ones. */
struct TransferCurve
{
    struct Point
    {
        double input;
        double output;
    };

    double At(double input) const;

    /** \return the curve of x, where the input is bias + scale x */
    TransferCurve Around(double bias, double scale) const;

    /** \return the curve with its output cut off at the ceiling */
    TransferCurve Below(double ceiling) const;

    /** \return the curve with its input held between these two */
    TransferCurve Between(double low, double high) const;

    /** \return (At(x) - At(-x)) / 2 */
    TransferCurve GetOddPart() const;

    double GetPeak() const;

    std::vector<Point> points; //!< at least one, by strictly rising input
};

} // namespace ns3::imdd

#endif
