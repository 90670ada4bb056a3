// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_FILTERED_LIGHT_H
#define IMDD_FILTERED_LIGHT_H

#include "clipping.h"

#include "ns3/imdd-front-end.h"

#include <vector>

namespace ns3::imdd
{

/**
 * A Gaussian signal behind the LED's response, where it meets a detector's ceiling. The response
 * shrinks the signal, but not the range of the light. So peaks that the LED has clipped grow again,
 * and they are those of a slower signal: fewer, longer and stronger.
 */
class FilteredLight
{
  public:
    /**
     * \param transmitter gives the response; it counts as flat if this is null
     * \param shares of the drive, as in Clipping::Spread()
     */
    FilteredLight(const Clipping& light,
                  const ImddTransmitter* transmitter,
                  const std::vector<double>& shares,
                  double stepHz);

    /** \return false if the ceiling may just as well join the LED's curve */
    bool IsSlowed() const;

    /** \return the most light, on the scale at which the signal has its size before the response */
    double GetPeak() const;

    /**
     * \param ceiling on that scale
     * \param spread the LED's distortion, which shrinks with the signal; the detector's is added
     * \param shares the drive's; they move towards the arriving ones by the detector's share in the
     * harm, and so give the shape of the bursts
     * \return Bussgang's gain of the LED and the detector together
     */
    double Saturate(double ceiling, std::vector<double>& spread, std::vector<double>& shares) const;

  private:
    Clipping m_light; //!< over the arriving signal, with the gain and the mean of the LED's curve
    std::vector<double> m_shares;
    std::vector<double> m_gains; //!< of the power at each step, over their mean
    bool m_slowed = false;
};

} // namespace ns3::imdd

#endif
