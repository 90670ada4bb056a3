// SPDX-License-Identifier: GPL-2.0-only

// The device as ns-3 sees it. What it does with packets is in device-forwarding.cc.

#include "ns3/optical-indoor-net-device.h"

#include "mac-queue.h"

#include "ns3/boolean.h"
#include "ns3/channel.h"
#include "ns3/node.h"
#include "ns3/optical-tdma-mac.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <iostream>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OpticalIndoorNetDevice);

namespace
{

constexpr uint16_t MIN_MTU = 68; //!< IPv4's

/** \return what keeps two ends from working together; empty if nothing does */
std::string
FindMismatch(const OpticalIndoorNetDevice& one, const OpticalIndoorNetDevice& other)
{
    const auto usesTdma = [](const OpticalIndoorNetDevice& device) {
        return static_cast<bool>(DynamicCast<OpticalTdmaMac>(device.GetMac()));
    };
    if (usesTdma(one) != usesTdma(other))
    {
        return "only one end uses TDMA; call SetMac() before installing either";
    }
    if (one.GetPhy()->IsFullDuplex() != other.GetPhy()->IsFullDuplex())
    {
        return "only one end has FullDuplex";
    }
    return "";
}

void
WarnIfUnableToJoin(const OpticalIndoorNetDevice& station)
{
    std::string cause = "its room has none; install both with one helper, after one SetScene()";
    const Ptr<Channel> channel = station.GetChannel();
    for (size_t i = 0; i < channel->GetNDevices(); ++i)
    {
        const auto other = DynamicCast<OpticalIndoorNetDevice>(channel->GetDevice(i));
        if (!other || !other->IsAccessPoint())
        {
            continue;
        }
        cause = FindMismatch(station, *other);
        if (cause.empty())
        {
            return;
        }
    }
    std::cerr << "warning: the station '" << station.GetName()
              << "' can join no access point: " << cause << '\n';
}

} // namespace

TypeId
OpticalIndoorNetDevice::GetTypeId()
{
    using Device = OpticalIndoorNetDevice;
    static TypeId tid =
        TypeId("ns3::OpticalIndoorNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<Device>()
            .AddAttribute("Mtu",
                          "The longest packet, in bytes.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&Device::m_mtu),
                          MakeUintegerChecker<uint16_t>(MIN_MTU))
            .AddAttribute("GroupAsUnicast",
                          "Whether an access point sends a broadcast or multicast packet to each "
                          "station with ACKs, or once to all at the base rate.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Device::m_groupAsUnicast),
                          MakeBooleanChecker())
            .AddAttribute("ForwardOnHandover",
                          "Whether an access point gives the packets of a station that leaves to "
                          "its new access point, or drops them.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Device::m_forwardOnHandover),
                          MakeBooleanChecker())
            .AddAttribute("ForwardingTime",
                          "For how long it also forwards those that were still on their way. Only "
                          "for a switched backbone: on a shared one they would arrive twice.",
                          TimeValue(Time(0)),
                          MakeTimeAccessor(&Device::m_forwardingTime),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("Phy",
                          "The transceiver.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Device::m_phy),
                          MakePointerChecker<ImddPhy>())
            .AddAttribute("Mac",
                          "The MAC.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Device::m_mac),
                          MakePointerChecker<OpticalMac>())
            .AddAttribute("TxQueue",
                          "The queues.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Device::m_queue),
                          MakePointerChecker<OpticalMacQueue>())
            .AddAttribute("Association",
                          "What chooses a station's access point; an access point's is idle.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Device::m_association),
                          MakePointerChecker<OpticalAssociation>())
            .AddTraceSource("MacTx",
                            "A packet has come from above.",
                            MakeTraceSourceAccessor(&Device::m_txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacRx",
                            "A packet has been received, to be passed up or relayed.",
                            MakeTraceSourceAccessor(&Device::m_rxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacTxDrop",
                            "A packet has been given up, and why.",
                            MakeTraceSourceAccessor(&Device::m_dropTrace),
                            "ns3::OpticalIndoorNetDevice::DropTracedCallback")
            .AddTraceSource("Sniffer",
                            "A packet as an Ethernet frame, when it is first sent or is received.",
                            MakeTraceSourceAccessor(&Device::m_snifferTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("PromiscSniffer",
                            "The same, and those for others that a promiscuous PHY has decoded.",
                            MakeTraceSourceAccessor(&Device::m_promiscSnifferTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

OpticalIndoorNetDevice::OpticalIndoorNetDevice()
    : m_address(Mac48Address::Allocate()),
      m_queue(CreateObject<OpticalMacQueue>()),
      m_association(CreateObject<OpticalAssociation>())
{
}

OpticalIndoorNetDevice::~OpticalIndoorNetDevice() = default;

void
OpticalIndoorNetDevice::Configure(const std::string& name, Ptr<ImddPhy> phy, Ptr<OpticalMac> mac)
{
    NS_ABORT_MSG_IF(m_mac, "The optical device '" << m_name << "' is configured already");
    NS_ABORT_MSG_UNLESS(mac && phy && phy->GetChannel(),
                        "The optical device '" << name
                                               << "' needs a MAC, and a PHY that is on a channel");
    m_role = phy->GetRole();
    m_linkUp = IsAccessPoint();
    m_name = name;
    m_channel = phy->GetChannel();
    m_phy = phy;
    m_phy->SetAddress(m_address);
    m_mac = mac;

    const auto flowControl = CreateObject<NetDeviceQueueInterface>();
    AggregateObject(flowControl);
    m_queue->Configure(m_role,
                       flowControl->GetTxQueue(0),
                       MakeCallback(&OpticalIndoorNetDevice::Receive, this),
                       MakeCallback(&OpticalIndoorNetDevice::NotifyDrop, this));
    m_mac->Attach(this);
}

void
OpticalIndoorNetDevice::DoInitialize()
{
    NS_ABORT_MSG_IF(!m_mac, "An optical device has no MAC: install it with OpticalIndoorHelper");
    if (!IsAccessPoint())
    {
        WarnIfUnableToJoin(*this);
    }
    m_phy->Initialize();

    m_mac->Initialize();
    NetDevice::DoInitialize();
}

void
OpticalIndoorNetDevice::DoDispose()
{
    if (m_mac)
    {
        m_mac->Dispose();
        m_phy->Dispose();
    }
    m_queue->Dispose();
    m_association->Dispose();
    m_mac = nullptr;
    m_phy = nullptr;
    m_node = nullptr;
    m_channel = nullptr;
    m_receive.Nullify();
    m_promiscReceive.Nullify();
    m_linkChanges = {};
    NetDevice::DoDispose();
}

const std::string&
OpticalIndoorNetDevice::GetName() const
{
    return m_name;
}

bool
OpticalIndoorNetDevice::IsAccessPoint() const
{
    return m_role == OpticalRole::ACCESS_POINT;
}

Ptr<ImddPhy>
OpticalIndoorNetDevice::GetPhy() const
{
    return m_phy;
}

Ptr<OpticalMac>
OpticalIndoorNetDevice::GetMac() const
{
    return m_mac;
}

Ptr<OpticalAssociation>
OpticalIndoorNetDevice::GetAssociation() const
{
    return IsAccessPoint() ? nullptr : m_association;
}

Ptr<OpticalIndoorNetDevice>
OpticalIndoorNetDevice::FindDevice(Mac48Address address) const
{
    for (size_t i = 0; m_channel && i < m_channel->GetNDevices(); ++i)
    {
        const auto device = DynamicCast<OpticalIndoorNetDevice>(m_channel->GetDevice(i));
        if (device && device->m_address == address)
        {
            return device;
        }
    }
    return nullptr;
}

Ptr<OpticalIndoorNetDevice>
OpticalIndoorNetDevice::GetAccessPoint() const
{
    const auto address = m_association->GetAccessPoint();
    return address ? FindDevice(*address) : nullptr;
}

std::optional<ImddLinkQuality>
OpticalIndoorNetDevice::GetDownlinkQuality() const
{
    const auto accessPoint = GetAccessPoint();
    return accessPoint ? accessPoint->m_phy->GetLinkQuality(m_address) : std::nullopt;
}

std::optional<ImddLinkQuality>
OpticalIndoorNetDevice::GetUplinkQuality() const
{
    const auto accessPoint = GetAccessPoint();
    return accessPoint ? m_phy->GetLinkQuality(accessPoint->m_address) : std::nullopt;
}

OpticalMacCounters
OpticalIndoorNetDevice::GetCounters() const
{
    return m_queue->GetCounters();
}

int64_t
OpticalIndoorNetDevice::AssignStreams(int64_t stream)
{
    const int64_t used = m_phy->AssignStreams(stream);
    return used + m_mac->AssignStreams(stream + used);
}

void
OpticalIndoorNetDevice::UpdateLink()
{
    if (m_linkUp != m_association->GetAccessPoint().has_value())
    {
        m_linkUp = !m_linkUp;
        m_linkChanges();
    }
}

bool
OpticalIndoorNetDevice::IsLinkUp() const
{
    return m_linkUp;
}

void
OpticalIndoorNetDevice::AddLinkChangeCallback(Callback<void> callback)
{
    m_linkChanges.ConnectWithoutContext(callback);
}

void
OpticalIndoorNetDevice::SetIfIndex(uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
OpticalIndoorNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

Ptr<Channel>
OpticalIndoorNetDevice::GetChannel() const
{
    return m_channel;
}

void
OpticalIndoorNetDevice::SetAddress(Address address)
{
    NS_ABORT_MSG_IF(IsInitialized(), "Set the address of '" << m_name << "' before the run");
    m_address = Mac48Address::ConvertFrom(address);
    if (m_phy)
    {
        m_phy->SetAddress(m_address);
    }
}

Address
OpticalIndoorNetDevice::GetAddress() const
{
    return m_address;
}

bool
OpticalIndoorNetDevice::SetMtu(uint16_t mtu)
{
    if (mtu >= MIN_MTU)
    {
        m_mtu = mtu;
    }
    return m_mtu == mtu;
}

uint16_t
OpticalIndoorNetDevice::GetMtu() const
{
    return m_mtu;
}

bool
OpticalIndoorNetDevice::IsBroadcast() const
{
    return true;
}

Address
OpticalIndoorNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
OpticalIndoorNetDevice::IsMulticast() const
{
    return true;
}

Address
OpticalIndoorNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
OpticalIndoorNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
OpticalIndoorNetDevice::IsBridge() const
{
    return false;
}

bool
OpticalIndoorNetDevice::IsPointToPoint() const
{
    return false;
}

Ptr<Node>
OpticalIndoorNetDevice::GetNode() const
{
    return m_node;
}

void
OpticalIndoorNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
OpticalIndoorNetDevice::NeedsArp() const
{
    return true;
}

void
OpticalIndoorNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
OpticalIndoorNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscReceive = callback;
}

bool
OpticalIndoorNetDevice::SupportsSendFrom() const
{
    return true;
}

} // namespace ns3
