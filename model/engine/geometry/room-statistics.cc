// SPDX-License-Identifier: GPL-2.0-only

#include "room-statistics.h"

#include <algorithm>

namespace ns3::optical
{

double
GetTotalAreaM2(const Surfaces& surfaces)
{
    double areaM2 = 0;
    for (const Surface& surface : surfaces.GetAll())
    {
        areaM2 += surface.areaM2;
    }
    return areaM2;
}

double
GetMeanFreeTimeS(const Surfaces& surfaces)
{
    return surfaces.GetMeanFreePathM() / SPEED_OF_LIGHT;
}

double
GetDecayTimeS(const Surfaces& surfaces)
{
    // These keep the logarithm finite and not zero, in a black room and in a lossless one.
    constexpr double MIN_REFLECTIVITY = 1e-3;
    constexpr double MIN_LOSS = 1e-9;
    double shellM2 = 0;
    double reflectingM2 = 0;
    double brightest = 0;
    for (const Surface& surface : surfaces.GetAll())
    {
        const Material& material = surface.material;
        const double scattered = material.diffuse.GetMax() + material.glossy;
        if (surface.areaM2 > 0)
        {
            brightest = std::max(brightest, scattered / std::max(1 - material.specular, MIN_LOSS));
        }
        if (surface.encloses)
        {
            shellM2 += surface.areaM2;
            reflectingM2 += surface.areaM2 * (scattered + material.specular);
        }
    }
    // The shell of a model has no area if the light lands only on obstacles.
    const double ofShell = shellM2 > 0 ? reflectingM2 / shellM2 : 0;
    // Furniture can wall off a booth that has nothing but the brightest surface.
    const double reflectivity = std::max(ofShell, surfaces.IsEmptyBox() ? 0 : brightest);
    return -GetMeanFreeTimeS(surfaces) /
           std::log(std::clamp(reflectivity, MIN_REFLECTIVITY, 1 - MIN_LOSS));
}

} // namespace ns3::optical
