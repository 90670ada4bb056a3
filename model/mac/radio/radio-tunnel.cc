// SPDX-License-Identifier: GPL-2.0-only

#include "radio-tunnel.h"

#include "../../channel/attribute-value.h"
#include "../device/room-devices.h"

#include "ns3/log.h"
#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/socket.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalRadioTunnel");

namespace
{

/** The user priorities of IEEE 802.1D. */
constexpr uint8_t TUNNEL_BEST_EFFORT = 0;
constexpr uint8_t TUNNEL_VOICE = 6;

/** A turn is enough for a first message and its answer, each with its block ACK agreement. */
constexpr uint64_t TUNNEL_TURN_US = 1500;

/** So many turns are well within the association's "JoinTimeout". */
constexpr size_t TUNNEL_TURNS = 64;

double
GetNodeDistanceM(const NetDevice& one, const NetDevice& other)
{
    const auto here = one.GetNode()->GetObject<MobilityModel>();
    const auto there = other.GetNode()->GetObject<MobilityModel>();
    return here && there ? here->GetDistanceFrom(there) : 0;
}

} // namespace

OpticalRadioEnd::OpticalRadioEnd(Ptr<OpticalIndoorNetDevice> opticalDevice)
    : device(opticalDevice),
      queue(optical::GetAttributeValue<PointerValue>(*device, "TxQueue").Get<OpticalMacQueue>()),
      address(Mac48Address::ConvertFrom(device->GetAddress())),
      maxRetries(optical::GetAttributeValue<UintegerValue>(*device->GetMac(), "MaxRetries").Get()),
      pauseAfter(optical::GetAttributeValue<UintegerValue>(*device->GetMac(), "PauseAfter").Get()),
      beaconInterval(
          optical::GetAttributeValue<TimeValue>(*device->GetMac(), "BeaconInterval").Get())
{
}

void
OpticalRadioEnd::Schedule(Time delay, std::function<void()> action) const
{
    Simulator::ScheduleWithContext(
        device->GetNode()->GetId(),
        delay,
        +[](const std::function<void()>& call) { call(); },
        std::move(action));
}

void
OpticalRadioEnd::DropExhausted(OpticalPeer& peer) const
{
    while (peer.tx->GetOldest() && peer.tx->GetOldest()->failures > maxRetries)
    {
        queue->DiscardOldest(peer, OpticalDropReason::RETRY_LIMIT);
    }
}

OpticalRadioTunnel::OpticalRadioTunnel(OpticalRadioCell& radioCell,
                                       Ptr<OpticalIndoorNetDevice> opticalStation,
                                       Ptr<NetDevice> radioStation)
    : cell(radioCell),
      station(opticalStation),
      radio(radioStation),
      context(station.queue->Find(station.address)->context)
{
}

void
OpticalRadioTunnel::Start()
{
    station = OpticalRadioEnd(station.device); // a script may have changed it since
    const OpticalRadioEnd* nearest = nullptr;
    for (const auto& device : GetDevicesInRoom(*station.device))
    {
        if (!device->IsAccessPoint())
        {
            continue;
        }
        const OpticalRadioEnd end(device);
        const OpticalRadioEnd& kept = m_accessPoints.emplace(end.address, end).first->second;
        if (!nearest ||
            GetNodeDistanceM(*device, *radio) < GetNodeDistanceM(*nearest->device, *radio))
        {
            nearest = &kept;
        }
    }
    NS_ABORT_MSG_UNLESS(nearest,
                        "The radio of '" << station.device->GetName()
                                         << "' needs an optical access point in the room, through "
                                            "which its packets reach the network");
    if (!context->accessPoint)
    {
        NS_LOG_INFO(station.device->GetName()
                    << ": is anchored at " << nearest->device->GetName() << " until it joins");
        context->accessPoint = nearest->address;
        nearest->queue->AddStation(station.address, context);
        nearest->queue->Pause(GetPeer(false), Time::Max());
    }
}

Time
OpticalRadioTunnel::GetTurn() const
{
    return MicroSeconds(TUNNEL_TURN_US * (index % TUNNEL_TURNS));
}

const OpticalRadioEnd*
OpticalRadioTunnel::FindAccessPoint(Mac48Address address) const
{
    auto found = m_accessPoints.find(address);
    for (size_t i = 0; found == m_accessPoints.end(); ++i)
    {
        // It has been installed during the run.
        const auto devices = GetDevicesInRoom(*station.device);
        if (i == devices.size())
        {
            return nullptr;
        }
        if (devices[i]->GetAddress() == address)
        {
            found = m_accessPoints.emplace(address, OpticalRadioEnd(devices[i])).first;
        }
    }
    return &found->second;
}

const OpticalRadioEnd&
OpticalRadioTunnel::GetSender(bool uplink) const
{
    return uplink ? station : *FindAccessPoint(*context->accessPoint);
}

OpticalPeer&
OpticalRadioTunnel::GetPeer(bool uplink) const
{
    return *GetSender(uplink).queue->Find(station.address);
}

void
OpticalRadioTunnel::ScheduleAtSender(bool uplink, Time delay, const std::function<void()>& action)
{
    const OpticalRadioEnd* end = &GetSender(uplink);
    end->Schedule(delay, [this, uplink, end, action] {
        // There may have been a handover meanwhile.
        end == &GetSender(uplink) ? action() : ScheduleAtSender(uplink, Time(0), action);
    });
}

void
OpticalRadioTunnel::Send(bool uplink, const std::vector<Ptr<Packet>>& mpdus)
{
    counters[uplink].sent += mpdus.size();
    Transmit(uplink, mpdus, TUNNEL_BEST_EFFORT);
}

void
OpticalRadioTunnel::Send(bool uplink, const OpticalControl& control)
{
    OpticalMacHeader header;
    header.control = control;
    const auto mpdu = Create<Packet>();
    mpdu->AddHeader(header);
    ++counters[uplink].control;
    Transmit(uplink, {mpdu}, control.type == PROBE ? TUNNEL_BEST_EFFORT : TUNNEL_VOICE);
}

void
OpticalRadioTunnel::Transmit(bool uplink,
                             const std::vector<Ptr<Packet>>& mpdus,
                             uint8_t userPriority)
{
    const auto transmit = [this, uplink, mpdus, userPriority] {
        SocketPriorityTag priority;
        priority.SetPriority(userPriority);
        for (const Ptr<Packet>& mpdu : mpdus)
        {
            mpdu->ReplacePacketTag(priority);
            (uplink ? radio : cell.radio)
                ->Send(mpdu, (uplink ? cell.radio : radio)->GetAddress(), PROTOCOL);
        }
    };
    Simulator::ScheduleWithContext((uplink ? radio : cell.radio)->GetNode()->GetId(),
                                   uplink ? Time(0) : cell.wireDelay,
                                   +[](const std::function<void()>& call) { call(); },
                                   std::function<void()>(transmit));
}

} // namespace ns3
