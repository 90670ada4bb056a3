// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_HARDWARE_READER_H
#define OPTICAL_HARDWARE_READER_H

#include "../hardware/hardware-setting.h"
#include "curve-reader.h"

namespace ns3::optical
{

/** Read a scene's "hardware": a preset's name, or an object with a preset and changes. */
Hardware ReadHardware(const JsonPlace& place, CurveReader& curves);

/** \return the settings of such an object, whatever preset it names */
HardwareSettings ReadHardwareSettings(const JsonPlace& place,
                                      CurveReader& curves,
                                      HardwareSetting::Origin origin);

} // namespace ns3::optical

#endif
