// SPDX-License-Identifier: GPL-2.0-only

#include "reuse-devices.h"

#include "../model/phy/wifi/wifi-loss-model.h"
#include "../model/phy/wifi/wifi-roaming.h"
#include "../model/phy/wifi/wifi-transceiver.h"

#include "ns3/optical-indoor-net-device.h"

namespace ns3::optical
{

namespace
{

imdd::WifiTransceiver&
GetWifiTransceiver(Ptr<NetDevice> device)
{
    const auto room = device ? OpticalWifiLossModel::Of(device->GetChannel()) : nullptr;
    auto* found = room ? room->Find(Mac48Address::ConvertFrom(device->GetAddress())) : nullptr;
    NS_ABORT_MSG_UNLESS(found,
                        "a reuse plan takes the devices of an OpticalIndoorHelper or an "
                        "OpticalWifiHelper");
    return *found;
}

} // namespace

Ptr<ImddPhy>
GetOpticsOf(Ptr<NetDevice> device)
{
    const auto own = DynamicCast<OpticalIndoorNetDevice>(device);
    return own ? own->GetPhy() : GetWifiTransceiver(device).GetFrontEnd();
}

std::vector<std::string>
InstallWifiChannels(const NetDeviceContainer& accessPoints,
                    const NetDeviceContainer& stations,
                    const std::vector<unsigned>& plan,
                    unsigned count)
{
    const auto getPhy = [](Ptr<NetDevice> device) {
        return GetWifiTransceiver(device).GetDevice().GetPhy();
    };
    const auto widthMhz = static_cast<unsigned>(getPhy(accessPoints.Get(0))->GetChannelWidth());
    NS_ABORT_MSG_IF(count > imdd::WIFI_BAND_MHZ / widthMhz,
                    "802.11bb has 160 MHz in all, which do not hold "
                        << count << " channels of " << widthMhz
                        << " MHz; use fewer bands, or narrower channels");
    const auto getNumber = [&](unsigned band) {
        return imdd::GetWifiChannelNumber(widthMhz, band);
    };
    const unsigned given = getPhy(accessPoints.Get(0))->GetChannelNumber();
    const auto tune = [&](Ptr<NetDevice> device, unsigned band) {
        NS_ABORT_MSG_IF(getPhy(device)->GetChannelNumber() != given,
                        "a reuse plan chooses the channels of 802.11bb, so install all devices on "
                        "the same one");
        GetWifiTransceiver(device).offsetHz =
            1e6 * imdd::WIFI_MHZ_A_NUMBER * (1.0 * getNumber(band) - given);
    };
    std::vector<imdd::WifiTransceiver*> planned;
    for (size_t i = 0; i < plan.size(); ++i)
    {
        tune(accessPoints.Get(i), plan[i]);
        planned.push_back(&GetWifiTransceiver(accessPoints.Get(i)));
    }
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        tune(*station, 0);
        (*station)->GetObject<OpticalWifiRoaming>()->SteerAmong(planned);
    }
    std::vector<std::string> names;
    names.reserve(count);
    for (unsigned band = 0; band < count; ++band)
    {
        names.push_back("channel " + std::to_string(getNumber(band)));
    }
    return names;
}

} // namespace ns3::optical
