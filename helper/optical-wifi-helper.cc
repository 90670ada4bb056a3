// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-wifi-helper.h"

#include "../model/channel/motion/node-mobility.h"
#include "../model/phy/wifi/wifi-compat.h"
#include "../model/phy/wifi/wifi-loss-model.h"
#include "../model/phy/wifi/wifi-rates.h"
#include "../model/phy/wifi/wifi-roaming.h"
#include "../model/phy/wifi/wifi-timers.h"
#include "../model/scene/warning.h"

#include "ns3/channel-list.h"
#include "ns3/double.h"
#include "ns3/he-configuration.h"
#include "ns3/ht-configuration.h"
#include "ns3/ideal-wifi-manager.h"
#include "ns3/imdd-ofdm.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/ofdm-phy.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3
{

namespace
{

/** How far below the noise in 20 MHz a signal is still looked at, in dB. */
constexpr double WIFI_SENSITIVITY_DB = 7;

constexpr std::array<unsigned, 4> WIFI_WIDTHS_MHZ{20, 40, 80, 160};

/** Tells which error model the user has chosen, which a PHY does not. */
class ErrorModelReader : public SpectrumWifiPhyHelper
{
  public:
    explicit ErrorModelReader(const SpectrumWifiPhyHelper& helper)
        : SpectrumWifiPhyHelper(helper)
    {
    }

    Ptr<ErrorRateModel> MakeErrorModel() const
    {
        return imdd::OfFirstLink(m_errorRateModel).Create<ErrorRateModel>();
    }
};

/**
 * ns-3 has no setting for the basic rates, at which frames are answered: they are the mandatory
 * ones that the PHY lists. This part of a PHY lists only the slowest of those, but receives all.
 */
class SlowAnswerPhy : public OfdmPhy
{
  public:
    SlowAnswerPhy()
    {
        m_modeList.remove(GetOfdmRate12Mbps());
        m_modeList.remove(GetOfdmRate24Mbps());
    }

    bool IsModeSupported(WifiMode mode) const override
    {
        return mode == GetOfdmRate12Mbps() || mode == GetOfdmRate24Mbps() ||
               OfdmPhy::IsModeSupported(mode);
    }

    static void Install(Ptr<WifiPhy> phy)
    {
        struct Parts : WifiPhy
        {
            using WifiPhy::m_phyEntities;
        };

        const auto part = imdd::MakePhyEntity<SlowAnswerPhy>();
        part->SetOwner(phy);
        std::invoke(&Parts::m_phyEntities, *phy).at(WIFI_MOD_CLASS_OFDM) = part;
    }
};

/**
 * The Wi-Fi channel of one room. ns-3's own may learn of its devices only when the run starts,
 * which is too late for global routing.
 */
class RoomSpectrum : public MultiModelSpectrumChannel
{
  public:
    /** \return the one that serves a room, whichever copy of a helper has made it */
    static Ptr<RoomSpectrum> Of(Ptr<OpticalIndoorChannel> light)
    {
        for (auto channel = ChannelList::Begin(); channel != ChannelList::End(); ++channel)
        {
            if (const auto known = DynamicCast<RoomSpectrum>(*channel);
                known && known->m_light == light)
            {
                return known;
            }
        }
        const auto spectrum = CreateObject<RoomSpectrum>();
        spectrum->m_light = light;
        CreateObject<OpticalWifiLossModel>()->Serve(spectrum);
        spectrum->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        return spectrum;
    }

    void AddDevice(Ptr<NetDevice> device)
    {
        m_devices.push_back(device);
    }

    std::size_t GetNDevices() const override
    {
        return m_devices.size();
    }

    Ptr<NetDevice> GetDevice(std::size_t i) const override
    {
        return m_devices.at(i);
    }

  private:
    void DoDispose() override
    {
        m_light = nullptr;
        m_devices.clear();
        MultiModelSpectrumChannel::DoDispose();
    }

    Ptr<OpticalIndoorChannel> m_light;
    std::vector<Ptr<NetDevice>> m_devices;
};

void
WarnOfFlatRateControl(const WifiNetDevice& device)
{
    if (device.GetRemoteStationManager()->GetInstanceTypeId() == IdealWifiManager::GetTypeId() &&
        device.GetPhy()->GetChannelWidth() > 20)
    {
        optical::WarnOnce("ns3::IdealWifiManager takes a wide channel to be flat, and can "
                          "deliver nothing over light; use ns3::OpticalAdaptiveWifiManager");
    }
}

} // namespace

OpticalWifiHelper::OpticalWifiHelper()
{
    m_wifi.SetStandard(OPTICAL_WIFI_STANDARD);
    m_wifi.SetRemoteStationManager("ns3::OpticalAdaptiveWifiManager");
    SetChannelNumber(36);

    // Wi-Fi's thresholds are made for radio, 12 dB and more above its noise.
    const double noiseDbm = OpticalWifiLossModel::GetNoiseDbm(20e6);
    const DoubleValue lowestDbm(noiseDbm - WIFI_SENSITIVITY_DB);
    m_wifiPhy.Set("RxNoiseFigure", DoubleValue(OpticalWifiLossModel::NOISE_FIGURE_DB));
    m_wifiPhy.Set("RxSensitivity", lowestDbm);
    m_wifiPhy.Set("CcaEdThreshold", DoubleValue(noiseDbm));
    TypeId::AttributeInformation information;
    if (WifiPhy::GetTypeId().LookupAttributeByName("CcaSensitivity", &information))
    {
        m_wifiPhy.Set("CcaSensitivity", lowestDbm);
    }
    m_wifiPhy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel",
                                        "MinimumRssi",
                                        lowestDbm,
                                        "Threshold",
                                        DoubleValue(imdd::WIFI_PREAMBLE_SNR_DB));
}

void
OpticalWifiHelper::SetChannelNumber(unsigned number)
{
    for (const unsigned widthMhz : WIFI_WIDTHS_MHZ)
    {
        for (unsigned index = 0; index < imdd::WIFI_BAND_MHZ / widthMhz; ++index)
        {
            if (number == imdd::GetWifiChannelNumber(widthMhz, index))
            {
                OPTICAL_WIFI_SET_CHANNEL(m_wifiPhy, number, widthMhz);
                NoteSetting("SetChannelNumber() or SetBandwidth()");
                return;
            }
        }
    }
    NS_ABORT_MSG("802.11bb has the even channel numbers from 36 to 64, not " << number);
}

void
OpticalWifiHelper::SetBandwidth(double widthHz)
{
    const auto width = std::find(WIFI_WIDTHS_MHZ.begin(), WIFI_WIDTHS_MHZ.end(), widthHz / 1e6);
    NS_ABORT_MSG_IF(width == WIFI_WIDTHS_MHZ.end(),
                    "802.11bb has bandwidths of 20e6, 40e6, 80e6 and 160e6 Hz, not " << widthHz);
    SetChannelNumber(imdd::GetWifiChannelNumber(*width, 0));
}

void
OpticalWifiHelper::SetFastAcknowledgements(bool fast)
{
    m_fastAcknowledgements = fast;
    NoteSetting("SetFastAcknowledgements()");
}

void
OpticalWifiHelper::SetFrontEndAttribute(const std::string& name, const AttributeValue& value)
{
    NS_ABORT_MSG_UNLESS(OpticalWifiLossModel::Heeds("ns3::ImddPhy::" + name),
                        "802.11bb has no use for ImddPhy::" << name
                                                            << "; set Wi-Fi's own attributes");
    const auto text = dynamic_cast<const StringValue*>(&value);
    NS_ABORT_MSG_IF(name == "Waveform" && text && text->Get().rfind("ns3::ImddDcoOfdm", 0) != 0,
                    "802.11bb's Waveform is ns3::ImddDcoOfdm, not " << text->Get());
    SetPhyAttribute(name, value);
}

bool
OpticalWifiHelper::IsHeeded(const std::string& attribute) const
{
    return OpticalWifiLossModel::Heeds(attribute);
}

WifiHelper&
OpticalWifiHelper::GetWifiHelper()
{
    return m_wifi;
}

SpectrumWifiPhyHelper&
OpticalWifiHelper::GetPhyHelper()
{
    return m_wifiPhy;
}

Ptr<NetDevice>
OpticalWifiHelper::AddDevice(Ptr<Node> node, const std::string& /* name */, Ptr<ImddPhy> frontEnd)
{
    const auto spectrum = RoomSpectrum::Of(frontEnd->GetChannel());
    const bool accessPoint = frontEnd->GetRole() == OpticalRole::ACCESS_POINT;
    // Wi-Fi's channel sets the band. A default meant for other PHYs must not widen the room's
    // solve.
    if (TypeId::AttributeInformation band;
        ImddOfdm::GetTypeId().LookupAttributeByName("Bandwidth", &band))
    {
        PointerValue waveform;
        frontEnd->GetAttribute("Waveform", waveform);
        waveform.GetObject()->SetAttributeFailSafe("Bandwidth", *band.originalInitialValue);
    }
    WifiMacHelper mac;
    mac.SetType(accessPoint ? "ns3::ApWifiMac" : "ns3::StaWifiMac",
                "Ssid",
                SsidValue(Ssid("lifi")));
    SpectrumWifiPhyHelper phy = m_wifiPhy; // later versions keep every channel that they are given
    phy.SetChannel(spectrum);
    const auto device = DynamicCast<WifiNetDevice>(m_wifi.Install(phy, mac, node).Get(0));
    device->GetPhy()->SetMobility(OpticalNodeMobility::Follow(node));
    spectrum->AddDevice(device);
    if (const auto he = device->GetHeConfiguration())
    {
        he->SetAttribute("GuardInterval", TimeValue(NanoSeconds(800)));
    }
    if (!m_fastAcknowledgements && device->GetHtConfiguration())
    {
        SlowAnswerPhy::Install(device->GetPhy());
    }
    imdd::SetWifiTimers(*device->GetMac(), node->GetId());
    imdd::MendBlockAckSetup(*device);
    WarnOfFlatRateControl(*device);

    OpticalWifiLossModel& room = *OpticalWifiLossModel::Of(spectrum);
    auto& transceiver = room.AddDevice(device, frontEnd, ErrorModelReader(phy).MakeErrorModel());
    if (accessPoint)
    {
        OpticalWifiRoaming::WatchAccessPoint(room, transceiver);
    }
    else
    {
        CreateObject<OpticalWifiRoaming>()->Attach(room, transceiver);
    }
    return device;
}

std::optional<ImddLinkQuality>
OpticalWifiHelper::GetLinkQuality(Ptr<NetDevice> from,
                                  Ptr<NetDevice> to,
                                  const NetDeviceContainer& interferers)
{
    const auto room = from ? OpticalWifiLossModel::Of(from->GetChannel()) : nullptr;
    const auto find = [&](Ptr<NetDevice> device) {
        const bool here = room && device && device->GetChannel() == from->GetChannel();
        const auto found =
            here ? room->Find(Mac48Address::ConvertFrom(device->GetAddress())) : nullptr;
        NS_ABORT_MSG_UNLESS(found,
                            "GetLinkQuality() takes devices of an OpticalWifiHelper, in one room");
        return found;
    };
    std::vector<imdd::WifiTransceiver*> others;
    for (auto device = interferers.Begin(); device != interferers.End(); ++device)
    {
        if (*device != from && *device != to)
        {
            others.push_back(find(*device));
        }
    }
    return imdd::GetWifiQuality(*find(from), *find(to), others);
}

} // namespace ns3
