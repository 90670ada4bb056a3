// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-indoor-net-device.h"

#include "../../phy/time-resolution.h"
#include "forwarder.h"
#include "room-devices.h"

#include "ns3/channel.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalIndoorNetDevice");

OpticalIndoorNetDevice::OpticalIndoorNetDevice()
    : m_context(std::make_unique<OpticalDeviceContext>()),
      m_queue(CreateObject<OpticalMacQueue>()),
      m_association(CreateObject<OpticalAssociation>())
{
    m_context->address = Mac48Address::Allocate();
    m_context->queue = PeekPointer(m_queue);
    m_context->association = PeekPointer(m_association);
    m_association->m_device = this;
    m_handover = std::make_unique<OpticalHandover>(
        *m_context,
        OpticalHandover::Settings{m_forwardOnHandover, m_forwardingTime},
        [this](Mac48Address address) {
            const auto device = FindDevice(address);
            return device ? device->m_handover.get() : nullptr;
        },
        [this](const OpticalMsdu& msdu) { return m_forwarder->Enqueue(msdu); });
    m_forwarder = std::make_unique<OpticalForwarder>(
        this,
        *m_context,
        *m_handover,
        OpticalForwarder::Settings{m_mtu, m_groupAsUnicast},
        OpticalForwarder::Traces{m_txTrace, m_rxTrace, m_snifferTrace, m_promiscSnifferTrace},
        OpticalForwarder::MacCalls{[this] { m_mac->Wake(); },
                                   [this] { return GetFirstJoinTime(); }});
}

OpticalIndoorNetDevice::~OpticalIndoorNetDevice() = default;

void
OpticalIndoorNetDevice::Configure(const std::string& name, Ptr<ImddPhy> phy, Ptr<OpticalMac> mac)
{
    NS_ABORT_MSG_IF(m_mac, "The optical device '" << m_context->name << "' is configured already");
    NS_ABORT_MSG_UNLESS(mac && phy && phy->GetChannel(),
                        "The optical device '" << name
                                               << "' needs a MAC, and a PHY that is on a channel");
    m_context->isAccessPoint = phy->GetRole() == OpticalRole::ACCESS_POINT;
    m_context->phy = PeekPointer(phy);
    m_linkUp = IsAccessPoint();
    m_context->name = name;
    m_channel = phy->GetChannel();
    m_phy = phy;
    m_phy->SetAddress(m_context->address);
    m_phy->TraceConnectWithoutContext("TxBegin", MakeBoundCallback(&AnimateFrame, this));
    m_mac = mac;

    const auto flowControl = CreateObject<NetDeviceQueueInterface>();
    AggregateObject(flowControl);
    const auto receive = [this](const auto& msdu, auto from) { m_forwarder->Receive(msdu, from); };
    m_queue->Configure(name,
                       phy->GetRole(),
                       flowControl->GetTxQueue(0),
                       receive,
                       [this](auto packet, auto reason) { m_dropTrace(packet, reason); });
    m_mac->Attach(this,
                  *m_context,
                  {receive,
                   [this](const auto& msdu, bool overheard) {
                       overheard ? m_forwarder->Overhear(msdu) : m_forwarder->Sniff(msdu);
                   },
                   [this](auto station) { return Admit(station); },
                   [this] { UpdateLink(); }});
}

void
OpticalIndoorNetDevice::DoInitialize()
{
    NS_ABORT_MSG_IF(!m_mac, "An optical device has no MAC: install it with OpticalIndoorHelper");
    imdd::CheckTimeResolution();
    if (!IsAccessPoint())
    {
        WarnIfUnableToJoin(*this);
    }
    NS_LOG_INFO(m_context->name << ": is " << (IsAccessPoint() ? "an access point" : "a station")
                                << " with the address " << m_context->address);
    std::vector<Ptr<OpticalAssociation>> associations;
    for (const auto& device : GetDevicesInRoom(*this))
    {
        associations.push_back(device->m_association);
    }
    OpticalAssociation::ShareController(associations);
    m_phy->Initialize();
    m_mac->Initialize();
    if (!IsAccessPoint() && m_phy->GetNBands() > 1)
    {
        StartScanner();
    }
    NetDevice::DoInitialize();
}

void
OpticalIndoorNetDevice::StartScanner()
{
    m_association->StartScanner(GetBandDwellTime(*this), [this](bool away) {
        if (const auto accessPoint = GetAccessPoint())
        {
            accessPoint->m_handover->Hold(m_context->address, away);
            accessPoint->m_mac->Wake();
        }
    });
}

Time
OpticalIndoorNetDevice::GetFirstJoinTime() const
{
    return int64_t{m_phy->GetNBands()} * m_mac->GetFirstJoinTime();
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
    m_forwarder->SetReceiveCallback({});
    m_forwarder->SetPromiscReceiveCallback({});
    m_linkChanges = {};
    NetDevice::DoDispose();
}

const std::string&
OpticalIndoorNetDevice::GetName() const
{
    return m_context->name;
}

bool
OpticalIndoorNetDevice::IsAccessPoint() const
{
    return m_context->isAccessPoint;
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
        if (device && device->m_context->address == address)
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
    return accessPoint ? accessPoint->m_phy->GetLinkQuality(m_context->address) : std::nullopt;
}

std::optional<ImddLinkQuality>
OpticalIndoorNetDevice::GetUplinkQuality() const
{
    const auto accessPoint = GetAccessPoint();
    return accessPoint ? m_phy->GetLinkQuality(accessPoint->m_context->address) : std::nullopt;
}

OpticalMacCounters
OpticalIndoorNetDevice::GetCounters() const
{
    return m_queue->GetCounters();
}

int64_t
OpticalIndoorNetDevice::AssignStreams(int64_t stream)
{
    if (!m_mac)
    {
        return 0;
    }
    const int64_t used = m_phy->AssignStreams(stream);
    return used + m_mac->AssignStreams(stream + used);
}

bool
OpticalIndoorNetDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    return SendFrom(packet, m_context->address, destination, protocol);
}

bool
OpticalIndoorNetDevice::SendFrom(Ptr<Packet> packet,
                                 const Address& source,
                                 const Address& destination,
                                 uint16_t protocol)
{
    return m_mac && m_forwarder->SendFrom(packet, source, destination, protocol);
}

std::optional<Mac48Address>
OpticalIndoorNetDevice::Admit(Mac48Address station)
{
    const auto device = FindDevice(station);
    const auto cell = device ? device->m_association->Admit(m_context->address) : std::nullopt;
    if (cell == m_context->address)
    {
        m_forwarder->Admit(station);
    }
    else
    {
        m_handover->Refuse(station);
    }
    return cell;
}

void
OpticalIndoorNetDevice::UpdateLink()
{
    if (m_linkUp != (m_association->GetAccessPoint() || m_queue->HasRadio()))
    {
        m_linkUp = !m_linkUp;
        NS_LOG_INFO(m_context->name << ": the link is " << (m_linkUp ? "up" : "down"));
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
    NS_ABORT_MSG_IF(IsInitialized(),
                    "Set the address of '" << m_context->name << "' before the run");
    m_context->address = Mac48Address::ConvertFrom(address);
    if (m_phy)
    {
        m_phy->SetAddress(m_context->address);
    }
}

Address
OpticalIndoorNetDevice::GetAddress() const
{
    return m_context->address;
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
    m_forwarder->SetReceiveCallback(callback);
}

void
OpticalIndoorNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_forwarder->SetPromiscReceiveCallback(callback);
    // A bridge sets its callback before it has this device among its ports.
    Simulator::ScheduleNow(&OpticalIndoorNetDevice::UpdateListening,
                           Ptr<OpticalIndoorNetDevice>(this));
}

void
OpticalIndoorNetDevice::UpdateListening()
{
    if (m_phy)
    {
        m_forwarder->UpdateListening();
    }
}

bool
OpticalIndoorNetDevice::SupportsSendFrom() const
{
    return true;
}

} // namespace ns3
