// SPDX-License-Identifier: GPL-2.0-only

#include "arp-retry.h"

#include "../model/channel/bridges.h"
#include "users-default.h"

#include "ns3/arp-cache.h"
#include "ns3/channel.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/simulator.h"

#include <set>

namespace ns3::optical
{

namespace
{

void
ClearDeadTimeout(Ptr<NetDevice> device)
{
    const auto ip = device->GetNode()->GetObject<Ipv4L3Protocol>();
    const int32_t interface = ip ? ip->GetInterfaceForDevice(device) : -1;
    const Ptr<ArpCache> cache =
        interface >= 0 ? ip->GetInterface(interface)->GetArpCache() : nullptr;
    TypeId::AttributeInformation timeout;
    if (cache && ArpCache::GetTypeId().LookupAttributeByName("DeadTimeout", &timeout) &&
        !HasUsersDefault(ArpCache::GetTypeId(), "DeadTimeout") &&
        cache->GetDeadTimeout() == DynamicCast<const TimeValue>(timeout.initialValue)->Get())
    {
        cache->SetDeadTimeout(Time(0));
    }
}

void
ClearDeadTimeoutsOnLan(Ptr<NetDevice> first)
{
    std::set<Ptr<Channel>> channels{first->GetChannel()};
    std::set<Ptr<BridgeNetDevice>> bridges;
    for (std::vector<Ptr<NetDevice>> waiting{first}; !waiting.empty();)
    {
        const Ptr<NetDevice> device = waiting.back();
        waiting.pop_back();
        ClearDeadTimeout(device);
        const Ptr<BridgeNetDevice> bridge = FindBridge(*device);
        if (!bridge || !bridges.insert(bridge).second)
        {
            continue;
        }
        waiting.emplace_back(bridge);
        for (uint32_t port = 0; port < bridge->GetNBridgePorts(); ++port)
        {
            const Ptr<Channel> channel = bridge->GetBridgePort(port)->GetChannel();
            const size_t count =
                channel && channels.insert(channel).second ? channel->GetNDevices() : 0;
            for (size_t i = 0; i < count; ++i)
            {
                waiting.push_back(channel->GetDevice(i));
            }
        }
    }
}

} // namespace

void
KeepArpAsking(Ptr<NetDevice> device)
{
    Simulator::ScheduleNow(&ClearDeadTimeoutsOnLan, device);
}

} // namespace ns3::optical
