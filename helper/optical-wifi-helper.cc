// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-wifi-helper.h"

#include "../model/channel/or-abort.h"
#include "device-optics.h"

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

} // namespace

OpticalWifiHelper::OpticalWifiHelper()
{
    m_frontEnd.SetTypeId(ImddPhy::GetTypeId());
    m_wifi.SetStandard(OPTICAL_WIFI_STANDARD);
    m_wifi.SetRemoteStationManager("ns3::IdealWifiManager");
    SetChannelNumber(36);
    BeginRoom();

    // Wi-Fi's thresholds are made for radio, 12 dB and more above its noise.
    const double noiseDbm = m_loss->GetNoiseDbm(20e6);
    const DoubleValue lowestDbm(noiseDbm - WIFI_SENSITIVITY_DB);
    DoubleValue noiseFigure;
    m_loss->GetAttribute("NoiseFigure", noiseFigure);
    m_phy.Set("RxNoiseFigure", noiseFigure);
    m_phy.Set("RxSensitivity", lowestDbm);
    m_phy.Set("CcaEdThreshold", DoubleValue(noiseDbm));
    TypeId::AttributeInformation information;
    if (WifiPhy::GetTypeId().LookupAttributeByName("CcaSensitivity", &information))
    {
        m_phy.Set("CcaSensitivity", lowestDbm);
    }
    m_phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel",
                                    "MinimumRssi",
                                    lowestDbm,
                                    "Threshold",
                                    DoubleValue(0));
}

void
OpticalWifiHelper::BeginRoom()
{
    m_light = CreateObject<OpticalIndoorChannel>();
    m_loss = CreateObject<OpticalWifiLossModel>();
    m_spectrum = CreateObject<MultiModelSpectrumChannel>();
    m_spectrum->AddSpectrumPropagationLossModel(m_loss);
    m_spectrum->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    m_transmittersTaken = 0;
    m_receiversTaken = 0;
}

void
OpticalWifiHelper::SetScene(const optical::Scene& scene, const Vector& origin)
{
    if (GetLinkTable()->GetNEmitters() > 0)
    {
        BeginRoom();
    }
    GetLinkTable()->SetScene(scene);
    GetLinkTable()->SetAttribute("Origin", VectorValue(origin));
    m_scene = scene;
}

void
OpticalWifiHelper::SetScene(const std::string& path, const Vector& origin)
{
    SetScene(OrAbort([&] { return optical::ReadScene(path); }), origin);
}

const optical::Scene&
OpticalWifiHelper::GetScene() const
{
    return m_scene;
}

Ptr<OpticalLinkTable>
OpticalWifiHelper::GetLinkTable() const
{
    return m_light->GetLinkTable();
}

Ptr<OpticalWifiLossModel>
OpticalWifiHelper::GetLossModel() const
{
    return m_loss;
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
    OPTICAL_WIFI_SET_CHANNEL(m_phy, number, widthMhz);
}

void
OpticalWifiHelper::SetFrontEndAttribute(const std::string& name, const AttributeValue& value)
{
    m_frontEnd.Set(name, value);
}

WifiHelper&
OpticalWifiHelper::GetWifiHelper()
{
    return m_wifi;
}

SpectrumWifiPhyHelper&
OpticalWifiHelper::GetPhyHelper()
{
    return m_phy;
}

NetDeviceContainer
OpticalWifiHelper::InstallAccessPoints(const NodeContainer& nodes)
{
    return InstallOnEach(nodes, [&](Ptr<Node> node) {
        return InstallAccessPoint(node, TakeTransmitter(m_scene, m_transmittersTaken++, node));
    });
}

NetDeviceContainer
OpticalWifiHelper::InstallStations(const NodeContainer& nodes)
{
    return InstallOnEach(nodes, [&](Ptr<Node> node) {
        return InstallStation(node, TakeReceiver(m_scene, m_receiversTaken++, node));
    });
}

Ptr<NetDevice>
OpticalWifiHelper::InstallAccessPoint(Ptr<Node> node, const optical::Emitter& emitter)
{
    const auto detector = Beside(DefaultAccessPointDetector(m_scene), emitter);
    return Install(node, ImddPhy::ACCESS_POINT, {emitter}, {detector});
}

Ptr<NetDevice>
OpticalWifiHelper::InstallStation(Ptr<Node> node, const optical::Detector& detector)
{
    const auto emitter = Beside(DefaultStationEmitter(m_scene), detector);
    return Install(node, ImddPhy::STATION, {emitter}, {detector});
}

Ptr<NetDevice>
OpticalWifiHelper::Install(Ptr<Node> node,
                           ImddPhy::Role role,
                           const std::vector<optical::Emitter>& emitters,
                           const std::vector<optical::Detector>& detectors)
{
    const bool accessPoint = role == ImddPhy::ACCESS_POINT;
    const auto frontEnd = m_frontEnd.Create<ImddPhy>();
    frontEnd->SetChannel(m_light, role);
    MountOptics(frontEnd, node, accessPoint, emitters, detectors);
    m_loss->AddDevice(node->GetObject<MobilityModel>(), frontEnd);

    WifiMacHelper mac;
    mac.SetType(accessPoint ? "ns3::ApWifiMac" : "ns3::StaWifiMac",
                "Ssid",
                SsidValue(Ssid("lifi")));
    SpectrumWifiPhyHelper phy = m_phy; // later versions keep every channel that they are given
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
                                  const NetDeviceContainer& interferers) const
{
    const auto sender = DynamicCast<WifiNetDevice>(from);
    NS_ABORT_MSG_UNLESS(sender && to, "GetLinkQuality() takes devices of an OpticalWifiHelper");
    std::vector<Ptr<const MobilityModel>> others;
    for (auto device = interferers.Begin(); device != interferers.End(); ++device)
    {
        others.push_back(MobilityOf(*device));
    }
    return m_loss->GetLinkQuality(MobilityOf(from),
                                  MobilityOf(to),
                                  1e6 * sender->GetPhy()->GetFrequency(),
                                  1e6 * sender->GetPhy()->GetChannelWidth(),
                                  others);
}

} // namespace ns3
