// SPDX-License-Identifier: GPL-2.0-only

// The choice of a width and an MCS, which the rate control and the reports share.

#ifndef OPTICAL_WIFI_RATES_H
#define OPTICAL_WIFI_RATES_H

#include "wifi-transceiver.h"

#include <functional>

namespace ns3::imdd
{

/** \return how a device sends a mode, with one spatial stream */
WifiTxVector MakeWifiVector(const WifiRemoteStationManager& manager, WifiMode mode, double widthHz);

/** \return those of the newest standard among the modes that have one stream, by rising rate */
std::vector<WifiMode> GetWifiLadder(std::vector<WifiMode> modes, double widthHz);

/**
 * \param success gives the share of 1500-byte packets that arrive
 * \return the place on the ladder of the mode that delivers the most
 */
size_t ChooseWifiMode(const WifiRemoteStationManager& manager,
                      const std::vector<WifiMode>& ladder,
                      double widthHz,
                      const std::function<double(const WifiTxVector&)>& success);

/**
 * \param modes that both ends support
 * \param widthHz the most that may be used; less is, where no mode works at that width
 * \param risesDb by how much interference lowers the SNR, in equally likely cases
 * \param caution from 0 to 1, how far down the ladder to go from the best mode
 * \return the way to send that delivers the most over the link as it is now
 */
WifiTxVector ChooseWifiRate(WifiTransceiver& from,
                            WifiTransceiver& to,
                            const std::vector<WifiMode>& modes,
                            double widthHz,
                            const std::vector<double>& risesDb,
                            double caution = 0);

/**
 * \param interferers who sends at the same time, each on its own channel
 * \return the link now in the mode that the sender uses, or nothing in the dark
 */
std::optional<ImddLinkQuality> GetWifiQuality(WifiTransceiver& from,
                                              WifiTransceiver& to,
                                              const std::vector<WifiTransceiver*>& interferers);

} // namespace ns3::imdd

#endif
