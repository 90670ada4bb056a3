// SPDX-License-Identifier: GPL-2.0-only

#include "filtered-light.h"

#include <algorithm>
#include <cmath>

namespace ns3::imdd
{

namespace
{

/** A frequency that the LED does not pass stays in the band, with this share of the mean gain. */
constexpr double LEAST_LED_GAIN = 1e-12;

/** A response that takes less than this share of the signal's power is flat, but for rounding. */
constexpr double FLAT_LED_LOSS = 1e-9;

} // namespace

FilteredLight::FilteredLight(const Clipping& light,
                             const ImddTransmitter* transmitter,
                             const std::vector<double>& shares,
                             double stepHz)
    : m_light(light),
      m_shares(shares),
      m_gains(shares.size())
{
    double mean = 0;
    for (size_t k = 0; k < shares.size() && transmitter; ++k)
    {
        m_gains[k] = std::norm(transmitter->GetResponse(k * stepHz));
        mean += shares[k] * m_gains[k];
    }
    if (!(mean > 0 && mean < (1 - FLAT_LED_LOSS) * m_gains.front()))
    {
        return;
    }
    // The ends of the LED's range lie more standard deviations away from the smaller signal.
    Clipping wide(light.curve.Around(0, std::sqrt(mean / m_gains.front())));
    if (!(wide.gain > 0))
    {
        return;
    }
    for (auto& point : wide.curve.points)
    {
        point.output = light.mean + (point.output - wide.mean) * light.gain / wide.gain;
    }
    m_light = Clipping(wide.curve);
    for (size_t k = 0; k < shares.size(); ++k)
    {
        m_gains[k] = std::max(LEAST_LED_GAIN, m_gains[k] / mean);
        m_shares[k] *= m_gains[k];
    }
    m_slowed = true;
}

bool
FilteredLight::IsSlowed() const
{
    return m_slowed;
}

double
FilteredLight::GetPeak() const
{
    return m_light.curve.GetPeak();
}

double
FilteredLight::Saturate(double ceiling,
                        std::vector<double>& spread,
                        std::vector<double>& shares) const
{
    const Clipping cut(m_light.curve.Below(ceiling));
    const std::vector<double> before = m_light.Spread(m_shares);
    const std::vector<double> after = cut.Spread(m_shares);
    const double left = m_light.gain > 0 ? std::pow(cut.gain / m_light.gain, 2) : 0;
    double ledHarm = 0;
    double detectorHarm = 0;
    for (size_t k = 0; k < shares.size(); ++k)
    {
        const double added = after[k] - left * before[k];
        if (shares[k] > 0)
        {
            ledHarm += left * spread[k];
            detectorHarm += std::max(0.0, added) / m_gains[k];
        }
        spread[k] = std::max(0.0, left * spread[k] + added);
    }
    for (size_t k = 0; k < shares.size() && detectorHarm > 0; ++k)
    {
        shares[k] += (m_shares[k] - shares[k]) * detectorHarm / (ledHarm + detectorHarm);
    }
    return cut.gain;
}

} // namespace ns3::imdd
