// SPDX-License-Identifier: GPL-2.0-only

// OpticalIndoorHelper's pcap and ASCII traces.

#include "ns3/optical-indoor-helper.h"
#include "ns3/pointer.h"

namespace ns3
{

void
OpticalIndoorHelper::EnablePcapInternal(std::string prefix,
                                        Ptr<NetDevice> device,
                                        bool promiscuous,
                                        bool explicitFilename)
{
    const auto optical = DynamicCast<OpticalIndoorNetDevice>(device);
    if (!optical)
    {
        return;
    }
    PcapHelper pcap;
    const std::string name = explicitFilename ? prefix : pcap.GetFilenameFromDevice(prefix, device);
    pcap.HookDefaultSink(optical,
                         promiscuous ? "PromiscSniffer" : "Sniffer",
                         pcap.CreateFile(name, std::ios::out, PcapHelper::DLT_EN10MB));
    if (promiscuous)
    {
        optical->GetPhy()->SetPromiscuous(true);
    }
}

void
OpticalIndoorHelper::EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                                         std::string prefix,
                                         Ptr<NetDevice> device,
                                         bool explicitFilename)
{
    if (!DynamicCast<OpticalIndoorNetDevice>(device))
    {
        return;
    }
    Packet::EnablePrinting();
    AsciiTraceHelper ascii;
    if (!stream)
    {
        stream = ascii.CreateFileStream(
            explicitFilename ? prefix : ascii.GetFilenameFromDevice(prefix, device));
    }

    PointerValue pointer;
    device->GetAttribute("TxQueue", pointer);
    const Ptr<Object> queue = pointer.GetObject();
    const std::string path = "/NodeList/" + std::to_string(device->GetNode()->GetId()) +
                             "/DeviceList/" + std::to_string(device->GetIfIndex()) +
                             "/$ns3::OpticalIndoorNetDevice/";
    ascii.HookDefaultReceiveSinkWithContext(device, path + "MacRx", "MacRx", stream);
    ascii.HookDefaultEnqueueSinkWithContext(queue, path + "TxQueue/Enqueue", "Enqueue", stream);
    ascii.HookDefaultDequeueSinkWithContext(queue, path + "TxQueue/Dequeue", "Dequeue", stream);
    ascii.HookDefaultDropSinkWithContext(queue, path + "TxQueue/Drop", "Drop", stream);
}

} // namespace ns3
