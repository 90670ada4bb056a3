// SPDX-License-Identifier: GPL-2.0-only

#include "../queue/mac-queue.h"

#include "ns3/boolean.h"
#include "ns3/optical-indoor-net-device.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OpticalIndoorNetDevice);

namespace
{

constexpr uint16_t MIN_MTU = 68; //!< in bytes; the least that IPv4 allows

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

} // namespace ns3
