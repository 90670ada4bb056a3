// SPDX-License-Identifier: GPL-2.0-only

#include "transfer-curve.h"

#include <algorithm>
#include <set>

namespace ns3::imdd
{

namespace
{

/** Points closer than this are one. Between them the slope would be all rounding. */
constexpr double SAME_INPUT = 1e-9;

void
AppendPoint(TransferCurve& curve, double input, double output)
{
    if (curve.points.empty() || input > curve.points.back().input + SAME_INPUT)
    {
        curve.points.push_back({input, output});
    }
}

} // namespace

double
TransferCurve::At(double input) const
{
    const auto above = std::partition_point(points.begin(), points.end(), [&](const Point& point) {
        return point.input < input;
    });
    if (above == points.begin() || above == points.end())
    {
        return (above == points.begin() ? points.front() : points.back()).output;
    }
    const Point& below = *(above - 1);
    return below.output +
           (input - below.input) * (above->output - below.output) / (above->input - below.input);
}

TransferCurve
TransferCurve::Around(double bias, double scale) const
{
    TransferCurve curve;
    for (const auto& [input, output] : points)
    {
        AppendPoint(curve, (input - bias) / scale, output);
    }
    return curve;
}

TransferCurve
TransferCurve::Below(double ceiling) const
{
    TransferCurve curve;
    for (size_t i = 0; i < points.size(); ++i)
    {
        const Point& from = points[i > 0 ? i - 1 : 0];
        const Point& to = points[i];
        if ((from.output < ceiling) != (to.output < ceiling))
        {
            const double share = (ceiling - from.output) / (to.output - from.output);
            AppendPoint(curve, from.input + share * (to.input - from.input), ceiling);
        }
        AppendPoint(curve, to.input, std::min(to.output, ceiling));
    }
    return curve;
}

TransferCurve
TransferCurve::Between(double low, double high) const
{
    TransferCurve curve{{{low, At(low)}}};
    for (const auto& [input, output] : points)
    {
        if (input < high)
        {
            AppendPoint(curve, input, output);
        }
    }
    AppendPoint(curve, high, At(high));
    return curve;
}

TransferCurve
TransferCurve::GetOddPart() const
{
    std::set<double> inputs;
    for (const Point& point : points)
    {
        inputs.insert({point.input, -point.input});
    }
    TransferCurve curve;
    for (const double input : inputs)
    {
        AppendPoint(curve, input, (At(input) - At(-input)) / 2);
    }
    return curve;
}

double
TransferCurve::GetPeak() const
{
    const auto lower = [](const Point& a, const Point& b) { return a.output < b.output; };
    return std::max_element(points.begin(), points.end(), lower)->output;
}

} // namespace ns3::imdd
