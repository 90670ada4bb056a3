// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-radio-helper.h"

#include "../model/mac/device/room-devices.h"
#include "../model/phy/wifi/wifi-compat.h"
#include "../model/phy/wifi/wifi-timers.h"
#include "users-default.h"

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/he-configuration.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-helper.h"
#include "ns3/wifi-psdu.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

void
// NOLINTNEXTLINE(performance-unnecessary-value-param): the trace source's own signature
NoteRadioRate(OpticalRadioNetwork* network, WifiConstPsduMap psdus, WifiTxVector vector, double)
{
    for (const auto& [id, psdu] : psdus)
    {
        if (psdu->GetHeader(0).HasData())
        {
            const auto rateBps = static_cast<double>(vector.GetMode(id).GetDataRate(vector, id));
            network->NotifyRadioRate(psdu->GetAddr1(), rateBps);
            network->NotifyRadioRate(psdu->GetAddr2(), rateBps);
        }
    }
}

/** An ad hoc station has nothing to join. */
bool
IsRadioAssociated(NetDevice* radio)
{
    const auto mac = DynamicCast<StaWifiMac>(static_cast<WifiNetDevice*>(radio)->GetMac());
    return !mac || mac->IsAssociated();
}

/** Make the settings in which ns-3's defaults are not those of today's devices. */
void
TuneRadio(const WifiNetDevice& device, uint32_t index)
{
    const auto prefer = [](Ptr<Object> part, const char* name, const AttributeValue& value) {
        TypeId::AttributeInformation attribute;
        if (part && part->GetInstanceTypeId().LookupAttributeByName(name, &attribute) &&
            !optical::HasUsersDefault(part->GetInstanceTypeId(), name))
        {
            part->SetAttribute(name, value);
        }
    };
    prefer(device.GetHeConfiguration(), "GuardInterval", TimeValue(NanoSeconds(800)));
    // Five packets in an MPDU also take far less time to simulate than five MPDUs.
    prefer(device.GetMac(), "BE_MaxAmsduSize", UintegerValue(7935));
    // The stations join in turn, and the first of them before the optical scan is over.
    prefer(device.GetMac(), "ProbeRequestTimeout", TimeValue(MilliSeconds(20 + index)));
    prefer(device.GetMac(), "AssocRequestTimeout", TimeValue(MilliSeconds(20 + index)));
    // The voice class has single short messages, from every station. Its usual window of at most
    // 8 slots parts no crowd, and a TXOP would only add a frame that ends it.
    PointerValue voice;
    device.GetMac()->GetAttribute("VO_Txop", voice);
    if (const auto txop = voice.Get<Txop>())
    {
        txop->SetMaxCw(255);
        txop->SetTxopLimit(Time(0));
    }
    imdd::SetWifiTimers(*device.GetMac(), device.GetNode()->GetId());
}

/**
 * With the uplink by radio, every station has an ACK to send after each long frame. With the usual
 * EDCA parameters these collide with each other and with the packets, and they take the idle slots
 * in which a widened back-off would count down, so that it lasts for tenths of a second.
 */
void
SeparateAcksFromPackets(const WifiNetDevice& device, uint32_t stations)
{
    PointerValue voice;
    PointerValue bestEffort;
    device.GetMac()->GetAttribute("VO_Txop", voice);
    device.GetMac()->GetAttribute("BE_Txop", bestEffort);
    if (!voice.Get<Txop>() || !bestEffort.Get<Txop>())
    {
        return;
    }
    // The windows grow no further than the crowd needs, which is 16 slots for each station.
    uint32_t widest = 127;
    while (widest < 1023 && widest + 1 < 16 * stations)
    {
        widest = 2 * widest + 1;
    }
    voice.Get<Txop>()->SetMinCw(7);
    voice.Get<Txop>()->SetMaxCw(std::min(widest / 2, 255U));
    bestEffort.Get<Txop>()->SetAifsn(15); // the largest; an ACK's first window ends before it
    bestEffort.Get<Txop>()->SetMinCw(63);
    bestEffort.Get<Txop>()->SetMaxCw(widest);
}

Ptr<OpticalIndoorNetDevice>
AsOpticalStation(Ptr<NetDevice> device)
{
    const auto station = DynamicCast<OpticalIndoorNetDevice>(device);
    NS_ABORT_MSG_UNLESS(station && !station->IsAccessPoint(),
                        "OpticalRadioHelper takes the stations of an OpticalIndoorHelper, and "
                        "neither access points nor 802.11bb devices");
    return station;
}

/** It waits for the run, since ns-3 could not replace this model by one that the script adds. */
void
PlaceAmidAccessPoints(Ptr<Node> node, Ptr<OpticalIndoorNetDevice> station)
{
    if (node->GetObject<MobilityModel>())
    {
        return;
    }
    Vector sum;
    double count = 0;
    for (const auto& device : GetDevicesInRoom(*station))
    {
        const auto mobility = device->GetNode()->GetObject<MobilityModel>();
        if (device->IsAccessPoint() && mobility)
        {
            sum = sum + mobility->GetPosition();
            ++count;
        }
    }
    NS_ABORT_MSG_IF(count < 1,
                    "The radio's access point has no position: give its node a mobility model, or "
                    "install the optical access points first");
    const auto place = CreateObject<ConstantPositionMobilityModel>();
    place->SetPosition({sum.x / count, sum.y / count, sum.z / count});
    node->AggregateObject(place);
}

/** In later versions of ns-3, a PHY looks for its node's model only before the node is placed. */
void
FindPlaceOfRadio(Ptr<WifiNetDevice> radio)
{
    if (!radio->GetPhy()->GetMobility())
    {
        radio->GetPhy()->SetMobility(radio->GetNode()->GetObject<MobilityModel>());
    }
}

} // namespace

struct OpticalRadioHelper::Wifi
{
    WifiHelper helper;
    YansWifiPhyHelper phy;
    Ptr<YansWifiChannel> channel;
};

OpticalRadioHelper::OpticalRadioHelper()
    : m_wifi(std::make_unique<Wifi>())
{
    m_mode.SetTypeId(OpticalRadioNetwork::GetTypeId());
    m_wifi->helper.SetStandard(OPTICAL_WIFI_STANDARD);
    m_wifi->helper.SetRemoteStationManager("ns3::IdealWifiManager");
    SetBandwidth(20e6);
}

OpticalRadioHelper::~OpticalRadioHelper() = default;

void
OpticalRadioHelper::SetMode(const std::string& mode)
{
    const std::map<std::string, TypeId> controllers{
        {"fallback", OpticalRadioFallbackController::GetTypeId()},
        {"balance", OpticalRadioBalanceController::GetTypeId()},
        {"uplink", OpticalRadioController::GetTypeId()}};
    NS_ABORT_MSG_IF(controllers.count(mode) == 0,
                    "A radio's mode is fallback, balance or uplink, not '" << mode << "'");
    m_mode = ObjectFactory();
    m_mode.SetTypeId(OpticalRadioNetwork::GetTypeId());
    if (mode == "uplink")
    {
        m_mode.Set("UplinkByRadio", BooleanValue(true));
    }
    if (!optical::HasUsersDefault(OpticalRadioNetwork::GetTypeId(), "Controller"))
    {
        m_mode.Set("Controller", StringValue(controllers.at(mode).GetName()));
    }
}

void
OpticalRadioHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    ObjectFactory(m_mode).Set(name, value); // so that a mistake shows here
    m_attributes.emplace_back(name, value.Copy());
}

void
OpticalRadioHelper::SetBandwidth(double widthHz)
{
    const std::map<double, unsigned> lowest{{20e6, 36}, {40e6, 38}, {80e6, 42}, {160e6, 50}};
    NS_ABORT_MSG_IF(std::isnan(widthHz) || lowest.count(widthHz) == 0,
                    "The radio has bandwidths of 20e6, 40e6, 80e6 and 160e6 Hz, not " << widthHz);
    OPTICAL_WIFI_SET_CHANNEL(m_wifi->phy, lowest.at(widthHz), static_cast<unsigned>(widthHz / 1e6));
}

void
OpticalRadioHelper::SetChannel(Ptr<YansWifiChannel> channel)
{
    m_wifi->channel = channel;
}

WifiHelper&
OpticalRadioHelper::GetWifiHelper()
{
    return m_wifi->helper;
}

YansWifiPhyHelper&
OpticalRadioHelper::GetPhyHelper()
{
    return m_wifi->phy;
}

Ptr<OpticalRadioNetwork>
OpticalRadioHelper::Install(Ptr<Node> accessPoint, const NetDeviceContainer& stations)
{
    NS_ABORT_MSG_UNLESS(accessPoint, "The radio's access point needs a node");
    NS_ABORT_MSG_IF(stations.GetN() == 0, "A radio beside the light needs at least one station");
    NodeContainer nodes;
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        nodes.Add(AsOpticalStation(*station)->GetNode());
    }
    Simulator::ScheduleNow(&PlaceAmidAccessPoints, accessPoint, AsOpticalStation(stations.Get(0)));

    YansWifiPhyHelper phy = m_wifi->phy;
    phy.SetChannel(m_wifi->channel ? m_wifi->channel : YansWifiChannelHelper::Default().Create());
    // Several networks may share a channel, so each has a name of its own.
    const SsidValue ssid(Ssid("radio-" + std::to_string(accessPoint->GetId()) + "-" +
                              std::to_string(accessPoint->GetNDevices())));
    WifiMacHelper mac;
    mac.SetType("ns3::ApWifiMac", "Ssid", ssid);
    NetDeviceContainer radios = m_wifi->helper.Install(phy, mac, accessPoint);
    mac = WifiMacHelper();
    mac.SetType("ns3::StaWifiMac", "Ssid", ssid, "ActiveProbing", BooleanValue(true));
    const NetDeviceContainer radioStations = m_wifi->helper.Install(phy, mac, nodes);
    radios.Add(radioStations);
    const auto network = Attach(radios.Get(0), stations, radioStations);
    BooleanValue uplinkByRadio;
    network->GetAttribute("UplinkByRadio", uplinkByRadio);
    for (uint32_t i = 0; i < radios.GetN(); ++i)
    {
        const auto radio = DynamicCast<WifiNetDevice>(radios.Get(i));
        TuneRadio(*radio, i);
        if (uplinkByRadio.Get())
        {
            SeparateAcksFromPackets(*radio, stations.GetN());
        }
    }
    return network;
}

Ptr<OpticalRadioNetwork>
OpticalRadioHelper::Attach(Ptr<NetDevice> accessPoint,
                           const NetDeviceContainer& stations,
                           const NetDeviceContainer& radios) const
{
    ObjectFactory factory = m_mode;
    for (const auto& [name, value] : m_attributes)
    {
        factory.Set(name, *value);
    }
    const auto network = factory.Create<OpticalRadioNetwork>();
    network->SetAccessPoint(accessPoint);
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        const auto isHere = [&](Ptr<NetDevice> radio) {
            return radio != accessPoint && radio->GetNode() == (*station)->GetNode();
        };
        const auto radio = std::find_if(radios.Begin(), radios.End(), isHere);
        const Ptr<NetDevice> own = radio == radios.End() ? nullptr : *radio;
        network->AddStation(AsOpticalStation(*station),
                            own,
                            MakeBoundCallback(&IsRadioAssociated, PeekPointer(own)));
    }
    const NetDeviceContainer devices = network->GetRadioDevices();
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const auto wifi = DynamicCast<WifiNetDevice>(*device);
        NS_ABORT_MSG_UNLESS(wifi,
                            "The radio in node " << (*device)->GetNode()->GetId()
                                                 << " is no WifiNetDevice");
        Simulator::ScheduleNow(&FindPlaceOfRadio, wifi);
        imdd::MendBlockAckSetup(*wifi);
        wifi->GetPhy()->TraceConnectWithoutContext(
            "PhyTxPsduBegin",
            MakeBoundCallback(&NoteRadioRate, PeekPointer(network)));
    }
    return network;
}

int64_t
OpticalRadioHelper::AssignStreams(Ptr<OpticalRadioNetwork> network, int64_t stream)
{
    const NetDeviceContainer devices = network->GetRadioDevices();
    int64_t used = WifiHelper().AssignStreams(devices, stream);
    if (const auto channel = DynamicCast<YansWifiChannel>(devices.Get(0)->GetChannel()))
    {
        used += channel->AssignStreams(stream + used);
    }
    return used;
}

} // namespace ns3
