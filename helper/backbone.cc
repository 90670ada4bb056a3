// SPDX-License-Identifier: GPL-2.0-only

// OpticalIndoorHelper's wired side.

#include "ns3/bridge-helper.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device.h"

#include <algorithm>

namespace ns3
{

namespace
{

Ptr<NetDevice>
PlugIn(Ptr<Node> node, Ptr<SimpleChannel> cable, DataRate rate)
{
    const auto port = CreateObject<SimpleNetDevice>();
    port->SetAddress(Mac48Address::Allocate());
    port->SetChannel(cable);
    port->SetAttribute("DataRate", DataRateValue(rate));
    // Room for a burst from every station at once, so that losses happen on the optical side.
    port->SetQueue(
        CreateObjectWithAttributes<DropTailQueue<Packet>>("MaxSize",
                                                          QueueSizeValue(QueueSize("10000p"))));
    node->AddDevice(port);
    return port;
}

} // namespace

Ptr<NetDevice>
OpticalIndoorHelper::InstallBackbone(Ptr<Node> gateway,
                                     const NetDeviceContainer& accessPoints,
                                     DataRate rate,
                                     Time delay)
{
    NS_ABORT_MSG_IF(accessPoints.GetN() == 0, "a backbone needs at least one access point");
    NS_ABORT_MSG_IF(delay.IsStrictlyNegative(), "a backbone's delay must not be negative");
    NetDeviceContainer ports;
    uint16_t mtu = UINT16_MAX;
    for (auto accessPoint = accessPoints.Begin(); accessPoint != accessPoints.End(); ++accessPoint)
    {
        mtu = std::min(mtu, (*accessPoint)->GetMtu());
        (*accessPoint)->SetAttributeFailSafe("ForwardingTime", TimeValue(Seconds(1)));
        const Ptr<Node> node = (*accessPoint)->GetNode();
        if (node == gateway)
        {
            ports.Add(*accessPoint);
            continue;
        }
        const auto cable = CreateObjectWithAttributes<SimpleChannel>("Delay", TimeValue(delay));
        ports.Add(PlugIn(gateway, cable, rate));
        Bridge(*accessPoint, PlugIn(node, cable, rate));
    }
    const Ptr<NetDevice> lan = BridgeHelper().Install(gateway, ports).Get(0);
    lan->SetMtu(mtu);
    return lan;
}

NetDeviceContainer
OpticalIndoorHelper::Bridge(const NetDeviceContainer& accessPoints, const NetDeviceContainer& wired)
{
    NetDeviceContainer bridges;
    for (auto i = accessPoints.Begin(); i != accessPoints.End(); ++i)
    {
        const Ptr<Node> node = (*i)->GetNode();
        const auto optical = DynamicCast<OpticalIndoorNetDevice>(*i);
        NS_ABORT_MSG_UNLESS(optical ? optical->IsAccessPoint() : (*i)->SupportsSendFrom(),
                            "the device of node " << node->GetId() << " is no access point");
        const auto isHere = [&](Ptr<NetDevice> device) { return device->GetNode() == node; };
        const auto port = std::find_if(wired.Begin(), wired.End(), isHere);
        NS_ABORT_MSG_IF(port == wired.End(),
                        "none of the wired devices is in node " << node->GetId()
                                                                << ", with its access point");
        bridges.Add(BridgeHelper().Install(node, NetDeviceContainer(*i, *port)));
    }
    return bridges;
}

} // namespace ns3
