// SPDX-License-Identifier: GPL-2.0-only

#include "clipping.h"

#include "../../engine/numerics/fft.h"
#include "modulation.h"

#include "ns3/optical-vec3.h"

#include <algorithm>

namespace ns3::imdd
{

namespace
{

/** Terms of the distortion's series. More cost time; the power of the rest is counted as white. */
constexpr size_t HERMITE_ORDERS = 200;

/** The distortion is wider than the signal. What lies beyond so many bands folds back. */
constexpr size_t CLIPPING_OVERSAMPLING = 8;

/** The series ends where rho^n is below this; the rest is less than this share of the distortion.
 */
constexpr double NEGLIGIBLE_CORRELATION = 1e-9;

double
NormalDensity(double x)
{
    return std::exp(-x * x / 2) / std::sqrt(2 * optical::PI);
}

/** \return phi(x) He_n(x) / sqrt(n!) for each order n */
std::vector<double>
HermiteFunctions(double x)
{
    std::vector<double> values{NormalDensity(x), x * NormalDensity(x)};
    for (size_t n = 1; values.size() < HERMITE_ORDERS; ++n)
    {
        values.push_back((x * values[n] - std::sqrt(n) * values[n - 1]) / std::sqrt(n + 1));
    }
    return values;
}

} // namespace

Clipping::Clipping(double a, double b)
    : low(a),
      high(b),
      gain(Q(a) - Q(b))
{
    const double m1 = NormalDensity(a) - NormalDensity(b) + a * Q(-a) + b * Q(b);
    const double m2 =
        gain + a * NormalDensity(a) - b * NormalDensity(b) + a * a * Q(-a) + b * b * Q(b);
    mean = m1 - a;
    distortion = std::max(0.0, m2 - m1 * m1 - gain * gain);
}

// By Mehler's formula the distortion's autocorrelation is the sum of c_n rho^n from n = 2, where
// rho is the signal's and c_n the square of the clipper's n-th Hermite coefficient.
std::vector<double>
Clipping::Spread(const std::vector<double>& shares) const
{
    std::vector<double> terms = HermiteFunctions(low);
    const std::vector<double> upper = HermiteFunctions(high);
    for (size_t n = 0; n < terms.size(); ++n)
    {
        terms[n] = std::pow(terms[n] - upper[n], 2) / ((n + 1.0) * (n + 2.0));
    }

    const size_t size = 2 * CLIPPING_OVERSAMPLING * shares.size();
    std::vector<std::complex<double>> spectrum(shares.begin(), shares.end());
    spectrum[0] *= 2; // the other bins count twice by their mirror images
    std::vector<double> correlation = optical::ToSamples(spectrum, size);
    for (double& value : correlation)
    {
        const double rho = value / 2;
        value = 0;
        double power = rho * rho;
        for (size_t n = 0; n < terms.size() && std::abs(power) > NEGLIGIBLE_CORRELATION; ++n)
        {
            value += terms[n] * power;
            power *= rho;
        }
    }
    correlation[0] = distortion; // the orders left out are as good as white

    spectrum = optical::ToSpectrum(correlation);
    std::vector<double> spread(shares.size());
    for (size_t k = 0; k < spread.size(); ++k)
    {
        spread[k] = std::max(0.0, 2 * spectrum[k].real() / size);
    }
    return spread;
}

} // namespace ns3::imdd
