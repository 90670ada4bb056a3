// SPDX-License-Identifier: GPL-2.0-only

#include "mac-header.h"

#include "ns3/address-utils.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OpticalMacHeader);

TypeId
OpticalMacHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OpticalMacHeader")
                            .SetParent<Header>()
                            .SetGroupName("OpticalIndoor")
                            .AddConstructor<OpticalMacHeader>();
    return tid;
}

TypeId
OpticalMacHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
OpticalMacHeader::GetSerializedSize() const
{
    return control.type == DATA
               ? DATA_BYTES
               : OpticalControl::GetSize(control.addresses.size(), control.values.size());
}

void
OpticalMacHeader::Serialize(Buffer::Iterator i) const
{
    i.WriteU8(control.type);
    if (control.type == DATA)
    {
        i.WriteU32(sequence);
        i.WriteU8(sequence - oldest);
        WriteTo(i, source);
        WriteTo(i, destination);
        i.WriteU16(protocol);
        i.WriteU16(0); // delimiter
    }
    else
    {
        i.WriteU8(control.addresses.size());
        i.WriteU8(control.values.size());
        for (const auto& address : control.addresses)
        {
            WriteTo(i, address);
        }
        for (const auto value : control.values)
        {
            i.WriteU32(value);
        }
    }
    i.WriteU32(0); // checksum
}

uint32_t
OpticalMacHeader::Deserialize(Buffer::Iterator i)
{
    control.type = i.ReadU8();
    if (control.type == DATA)
    {
        sequence = i.ReadU32();
        oldest = sequence - i.ReadU8();
        ReadFrom(i, source);
        ReadFrom(i, destination);
        protocol = i.ReadU16();
    }
    else
    {
        control.addresses.resize(i.ReadU8());
        control.values.resize(i.ReadU8());
        for (auto& address : control.addresses)
        {
            ReadFrom(i, address);
        }
        for (auto& value : control.values)
        {
            value = i.ReadU32();
        }
    }
    return GetSerializedSize();
}

void
OpticalMacHeader::Print(std::ostream& out) const
{
    if (control.type == DATA)
    {
        out << "data " << sequence << ' ' << source << " > " << destination;
    }
    else
    {
        out << "control " << unsigned{control.type};
    }
}

} // namespace ns3
