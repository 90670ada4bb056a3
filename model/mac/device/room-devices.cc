// SPDX-License-Identifier: GPL-2.0-only

#include "room-devices.h"

#include "../../channel/attribute-value.h"
#include "../../scene/warning.h"
#include "../exchange/mac-header.h"

#include "ns3/channel.h"
#include "ns3/optical-tdma-mac.h"

namespace ns3
{

namespace
{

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
    if (one.GetPhy()->GetNBands() != other.GetPhy()->GetNBands())
    {
        return "only one end has the bands of a reuse plan; give OpticalReuseHelper::Install() "
               "all devices of the room";
    }
    return "";
}

} // namespace

std::vector<Ptr<OpticalIndoorNetDevice>>
GetDevicesInRoom(const OpticalIndoorNetDevice& device)
{
    std::vector<Ptr<OpticalIndoorNetDevice>> devices;
    const Ptr<Channel> channel = device.GetChannel();
    for (size_t i = 0; i < channel->GetNDevices(); ++i)
    {
        if (const auto other = DynamicCast<OpticalIndoorNetDevice>(channel->GetDevice(i)))
        {
            devices.push_back(other);
        }
    }
    return devices;
}

Time
GetBandDwellTime(const OpticalIndoorNetDevice& station)
{
    using optical::GetAttributeValue;
    const Time given =
        GetAttributeValue<TimeValue>(*station.GetAssociation(), "BandDwellTime").Get();
    if (!given.IsZero())
    {
        return given;
    }
    // Beacons come late by their jitter, by contention, or because a superframe is stretched.
    const auto tdma = DynamicCast<OpticalTdmaMac>(station.GetMac());
    return tdma ? 2 * tdma->GetSuperframeDuration()
                : 3 * GetAttributeValue<TimeValue>(*station.GetMac(), "BeaconInterval").Get() / 2;
}

Time
GetBandSearchTime(const OpticalIndoorNetDevice& station)
{
    const int64_t bands = station.GetPhy()->GetNBands();
    const auto scan = optical::GetAttributeValue<TimeValue>(*station.GetAssociation(), "ScanTime");
    return bands > 1 ? bands * Max(scan.Get(), GetBandDwellTime(station)) : Time(0);
}

void
WarnIfUnableToJoin(const OpticalIndoorNetDevice& station)
{
    std::string cause = "its room has none; install both with one helper, after one SetScene()";
    for (const auto& other : GetDevicesInRoom(station))
    {
        if (!other->IsAccessPoint())
        {
            continue;
        }
        cause = FindMismatch(station, *other);
        if (cause.empty())
        {
            return;
        }
    }
    optical::WarnOnce("the station '", station.GetName(), "' can join no access point: ", cause);
}

void
AnimateFrame(OpticalIndoorNetDevice* sender, const ImddFrame& frame)
{
    const auto& trace = sender->GetPhy()->GetChannel()->GetPacketTrace();
    if (trace.IsEmpty())
    {
        return;
    }
    for (const auto& receiver : GetDevicesInRoom(*sender))
    {
        if (frame.receiver.IsGroup() ? PeekPointer(receiver->GetAccessPoint()) != sender
                                     : receiver->GetPhy()->GetAddress() != frame.receiver)
        {
            continue;
        }
        for (const auto& mpdu : frame.mpdus)
        {
            const Ptr<Packet> packet = mpdu->Copy();
            OpticalMacHeader header;
            packet->RemoveHeader(header);
            if (header.control.type == OpticalMacHeader::DATA)
            {
                // Light crosses a room in nanoseconds, which no animation shows.
                trace(packet, sender, receiver, frame.duration, frame.duration);
            }
        }
    }
}

} // namespace ns3
