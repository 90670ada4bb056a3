// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_COARSE_EXCHANGE_H
#define OPTICAL_COARSE_EXCHANGE_H

#include "../../numerics/aligned-vector.h"

#include <cstddef>
#include <optional>
#include <vector>

namespace ns3::optical
{

/**
 * Equation (29) at 0 Hz between a few hundred elements, from a few rays of each. The counts of both
 * directions are pooled, and each element's area is fitted to them, so that the exchange is
 * reciprocal and conserves light however noisy it is.
 */
class CoarseExchange
{
  public:
    struct Element
    {
        double areaM2 = 0;
        double reflectivity = 0;
        double rays = 0;    //!< that it has sent
        double rayless = 0; //!< of those, how many started in a solid or in a body
    };

    /**
     * \param landings [from][to]: the sum of the throughputs of the rays
     * \param bounces the most reflections on a path
     */
    CoarseExchange(const std::vector<Element>& elements,
                   AlignedVector<float> landings,
                   std::optional<unsigned> bounces);

    /**
     * \param incident the share of a source's light that falls straight on each element
     * \return the radiosity in 1/m^2 of the light that has been reflected twice or more
     */
    std::vector<float> Spread(const std::vector<float>& incident) const;

  private:
    AlignedVector<float> m_scale;  //!< S = sqrt(reflectivity / area)
    AlignedVector<float> m_matrix; //!< S H S, or without a limit the Cholesky factor of I - S H S
    std::optional<unsigned> m_bounces;
};

} // namespace ns3::optical

#endif
