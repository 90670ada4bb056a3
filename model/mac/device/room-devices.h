// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ROOM_DEVICES_H
#define OPTICAL_ROOM_DEVICES_H

#include "ns3/optical-indoor-net-device.h"

#include <vector>

namespace ns3
{

/** \return the devices on the same channel as this one, itself included */
std::vector<Ptr<OpticalIndoorNetDevice>> GetDevicesInRoom(const OpticalIndoorNetDevice& device);

/** \return how long a station listens on each band in a scan: "BandDwellTime", or its default */
Time GetBandDwellTime(const OpticalIndoorNetDevice& station);

/** \return how long a station searches its bands before it first asks to join; 0 with one band */
Time GetBandSearchTime(const OpticalIndoorNetDevice& station);

/** Print a warning if no access point of its room can work with a station. */
void WarnIfUnableToJoin(const OpticalIndoorNetDevice& station);

/** Fire the channel's trace for NetAnim, for each packet of a frame and each device it is for. */
void AnimateFrame(OpticalIndoorNetDevice* sender, const ImddFrame& frame);

} // namespace ns3

#endif
