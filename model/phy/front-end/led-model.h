// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_LED_MODEL_H
#define IMDD_LED_MODEL_H

#include "transfer-curve.h"

#include <optional>

namespace ns3::imdd
{

/**
 * What an ImddTransmitter's attributes say of its LED. The drive is the current on a scale where
 * the lowest one is 0 and the undimmed bias is 1. The light at that bias is 1 too.
 */
struct LedModel
{
    /** \param otherwise the highest drive, if the LED has no range of its own */
    TransferCurve GetCurve(double otherwise) const
    {
        return curve ? *curve : TransferCurve{{{0, 0}, {otherwise, otherwise}}};
    }

    double dimming = 1;                 //!< the drive at the bias
    std::optional<double> top;          //!< the end of the drive's range
    std::optional<TransferCurve> curve; //!< there whenever the top is
    std::optional<double> signal;       //!< the rms of DCO-OFDM's drive
    bool hasBias = false;               //!< whether an emitter's power is the light at the bias
    std::optional<double> lightW;       //!< of all LEDs of an emitter, at the undimmed bias
};

} // namespace ns3::imdd

#endif
