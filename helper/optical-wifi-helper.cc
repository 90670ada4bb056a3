// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-wifi-helper.h"

#include "../model/phy/wifi/wifi-loss-model.h"

#include "ns3/double.h"
#include "ns3/he-configuration.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

namespace
{

/** How far below the noise in 20 MHz a signal is still looked at, in dB. */
constexpr double WIFI_SENSITIVITY_DB = 7;

Ptr<const MobilityModel>
MobilityOf(Ptr<NetDevice> device)
{
    return device->GetNode()->GetObject<MobilityModel>();
}

/** \return null unless the channel is one of light */
Ptr<OpticalWifiLossModel>
LossModelOf(Ptr<Channel> channel)
{
    const auto spectrum = DynamicCast<SpectrumChannel>(channel);
    return spectrum ? DynamicCast<OpticalWifiLossModel>(spectrum->GetSpectrumPropagationLossModel())
                    : nullptr;
}

} // namespace

OpticalWifiHelper::OpticalWifiHelper()
{

    m_wifi.SetStandard(OPTICAL_WIFI_STANDARD);
    m_wifi.SetRemoteStationManager("ns3::IdealWifiManager");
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
                                        DoubleValue(0));
}

void
OpticalWifiHelper::SetChannelNumber(unsigned number)
{
    NS_ABORT_MSG_UNLESS(number >= 36 && number <= 64 && number % 2 == 0,
                        "802.11bb has the even channel numbers from 36 to 64, not " << number);
    // The channels halve 5170 to 5330 MHz again and again, 5 MHz to a number.
    unsigned widthMhz = 20;
    for (unsigned offset = (number - 34) / 2; offset % 2 == 0; offset /= 2)
    {
        widthMhz *= 2;
    }
    OPTICAL_WIFI_SET_CHANNEL(m_wifiPhy, number, widthMhz);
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
    if (m_light != frontEnd->GetChannel())
    {
        m_light = frontEnd->GetChannel();
        m_spectrum = CreateObject<MultiModelSpectrumChannel>();
        m_spectrum->AddSpectrumPropagationLossModel(CreateObject<OpticalWifiLossModel>());
        m_spectrum->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    }
    LossModelOf(m_spectrum)->AddDevice(node->GetObject<MobilityModel>(), frontEnd);

    const bool accessPoint = frontEnd->GetRole() == OpticalRole::ACCESS_POINT;
    WifiMacHelper mac;
    mac.SetType(accessPoint ? "ns3::ApWifiMac" : "ns3::StaWifiMac",
                "Ssid",
                SsidValue(Ssid("lifi")));
    SpectrumWifiPhyHelper phy = m_wifiPhy; // later versions keep every channel that they are given
    phy.SetChannel(m_spectrum);
    const auto device = DynamicCast<WifiNetDevice>(m_wifi.Install(phy, mac, node).Get(0));
    if (const auto he = device->GetHeConfiguration())
    {
        he->SetAttribute("GuardInterval", TimeValue(NanoSeconds(800)));
    }
    // If a block ACK agreement comes after ns-3's 1 ms, the peer's reorder buffer waits for ever.
    PointerValue bestEffort;
    device->GetMac()->GetAttribute("BE_Txop", bestEffort);
    bestEffort.Get<Object>()->SetAttribute("AddBaResponseTimeout", TimeValue(MilliSeconds(200)));
    if (!accessPoint)
    {
        // Stations that cannot hear each other would ask to join in lockstep, and always collide.
        for (const char* name : {"WaitBeaconTimeout", "AssocRequestTimeout"})
        {
            TimeValue timeout;
            device->GetMac()->GetAttribute(name, timeout);
            device->GetMac()->SetAttribute(
                name,
                TimeValue(timeout.Get() + MilliSeconds(2 * (node->GetId() % 128))));
        }
    }
    return device;
}

std::optional<ImddLinkQuality>
OpticalWifiHelper::GetLinkQuality(Ptr<NetDevice> from,
                                  Ptr<NetDevice> to,
                                  const NetDeviceContainer& interferers)
{
    const auto sender = DynamicCast<WifiNetDevice>(from);
    const auto loss = sender ? LossModelOf(sender->GetChannel()) : nullptr;
    NS_ABORT_MSG_UNLESS(loss && to && to->GetChannel() == sender->GetChannel(),
                        "GetLinkQuality() takes two devices of an OpticalWifiHelper, in one room");
    std::vector<Ptr<const MobilityModel>> others;
    for (auto device = interferers.Begin(); device != interferers.End(); ++device)
    {
        others.push_back(MobilityOf(*device));
    }
    return loss->GetLinkQuality(MobilityOf(from),
                                MobilityOf(to),
                                1e6 * sender->GetPhy()->GetFrequency(),
                                1e6 * sender->GetPhy()->GetChannelWidth(),
                                others);
}

} // namespace ns3
