// SPDX-License-Identifier: GPL-2.0-only

// A scene lists half of each transceiver. The other half, and the devices beyond its lists, come
// from the hardware, or else are copies of listed ones.

#ifndef OPTICAL_HARDWARE_OPTICS_H
#define OPTICAL_HARDWARE_OPTICS_H

#include "hardware-setting.h"

namespace ns3::optical
{

/** \return the stations' emitter and the access points' detector, before any setting acts */
LinkOptics CopyUplinkOptics(const Scene& scene);

/** \return a vector of a device's frame in the room's axes, if the device faces in this direction
 */
Vec3 TurnWithDevice(const Vec3& axis, const Vec3& direction);

// Each of these returns a warning that names the key to set, if a copy depends on which device it
// is taken from, and the scene's hardware does not decide.

/** For the access points' detector. */
std::optional<std::string> DoubtUplinkDetector(const Scene& scene);

/** For the stations' emitter. */
std::optional<std::string> DoubtUplinkEmitter(const Scene& scene);

/** For stations beyond the scene's receivers. There is no doubt if most are like the first. */
std::optional<std::string> DoubtFurtherStations(const Scene& scene);

/** The same for access points beyond its transmitters. */
std::optional<std::string> DoubtFurtherAccessPoints(const Scene& scene);

} // namespace ns3::optical

#endif
