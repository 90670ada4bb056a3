// SPDX-License-Identifier: GPL-2.0-only

// OpticalMac's life, and what it offers a subclass to decide by. Frames are in mac-exchange.cc.

#include "ns3/optical-mac.h"

#include "mac-header.h"
#include "mac-queue.h"

#include "ns3/optical-indoor-net-device.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OpticalMac);

TypeId
OpticalMac::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalMac")
            .SetParent<Object>()
            .SetGroupName("OpticalIndoor")
            .AddAttribute("Sifs",
                          "The gap between a frame and its answer.",
                          TimeValue(MicroSeconds(3)),
                          MakeTimeAccessor(&OpticalMac::m_sifs),
                          MakeTimeChecker(NanoSeconds(100), Seconds(1)))
            .AddAttribute("MaxRetries",
                          "How often a packet is sent again before it is dropped.",
                          UintegerValue(31),
                          MakeUintegerAccessor(&OpticalMac::m_maxRetries),
                          MakeUintegerChecker<unsigned>(0, 1000))
            .AddAttribute("MaxAggregation",
                          "The most packets in one frame.",
                          UintegerValue(OpticalArqFlow::WINDOW),
                          MakeUintegerAccessor(&OpticalMac::m_maxAggregation),
                          MakeUintegerChecker<unsigned>(1, OpticalArqFlow::WINDOW))
            .AddAttribute("BeaconInterval",
                          "The mean time between an access point's beacons. Keep it well under "
                          "the ScanTime and the LinkTimeout of ns3::OpticalAssociation.",
                          TimeValue(MilliSeconds(20)),
                          MakeTimeAccessor(&OpticalMac::m_beaconInterval),
                          MakeTimeChecker(MicroSeconds(100), Seconds(1000)))
            .AddAttribute("PauseAfter",
                          "After so many failures in a row, an access point tries a station only "
                          "every few beacon intervals, until it hears from it.",
                          UintegerValue(10),
                          MakeUintegerAccessor(&OpticalMac::m_pauseAfter),
                          MakeUintegerChecker<unsigned>(1, 1000));
    return tid;
}

OpticalMac::OpticalMac()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

OpticalMac::~OpticalMac() = default;

int64_t
OpticalMac::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
OpticalMac::Attach(OpticalIndoorNetDevice* device)
{
    m_device = device;
    m_queue = PeekPointer(device->m_queue);
    m_association = PeekPointer(device->m_association);
    m_association->m_changed = MakeCallback(&OpticalMac::NotifyAssociation, this);
    m_phy = device->GetPhy();
}

void
OpticalMac::DoInitialize()
{
    m_phy->SetReceiveCallback(MakeCallback(&OpticalMac::Receive, this));
    m_phy->SetSendDoneCallback(MakeCallback(&OpticalMac::NotifySendDone, this));
    m_phy->SetCarrierSenseCallback(MakeCallback(&OpticalMac::NotifyCarrier, this));
    m_started = true;
    UpdateAckTime();
    Start();
    NS_ABORT_MSG_IF(m_beacons && m_beaconInterval >= m_association->m_linkTimeout,
                    "ns3::OpticalMac::BeaconInterval must be shorter than "
                    "ns3::OpticalAssociation::LinkTimeout, or stations keep losing their link");
    if (IsAccessPoint())
    {
        const Time phase = Seconds(m_random->GetValue(0, m_beaconInterval.GetSeconds()));
        m_tick = Simulator::Schedule(phase, &OpticalMac::Tick, this);
    }
    Object::DoInitialize();
}

void
OpticalMac::DoDispose()
{
    m_started = false;
    m_tick.Cancel();
    m_ackTimeout.Cancel();
    m_ackSend.Cancel();
    m_phy = nullptr;
    Object::DoDispose();
}

void
OpticalMac::Start()
{
}

void
OpticalMac::NotifyReady()
{
}

void
OpticalMac::NotifyExchangeEnd(Mac48Address, bool)
{
}

void
OpticalMac::NotifyCarrier(bool)
{
}

void
OpticalMac::ReceiveControl(Mac48Address, const OpticalControl&)
{
}

void
OpticalMac::ReceiveReport(Mac48Address, const OpticalBacklog&)
{
}

void
OpticalMac::Wake()
{
    if (IsReady())
    {
        NotifyReady();
    }
}

void
OpticalMac::Tick()
{
    for (auto& [address, peer] : m_queue->GetPeers())
    {
        if (peer.pausedUntil && *peer.pausedUntil <= Simulator::Now())
        {
            m_queue->Pause(peer, std::nullopt);
        }
    }
    // The jitter keeps the beacons of access points that cannot hear each other from meeting
    // always.
    const Time next = Seconds(m_beaconInterval.GetSeconds() * m_random->GetValue(0.9, 1.1));
    m_tick = Simulator::Schedule(next, &OpticalMac::Tick, this);
    m_beaconDue = m_beacons;
    Wake();
}

void
OpticalMac::NotifyAssociation()
{
    m_queue->Find(GetAddress())->losses = 0;
    m_failures = 0;
    m_reportTime.reset();
    m_device->UpdateLink();
    Wake();
}

Time
OpticalMac::GetOpeningTime() const
{
    return m_association->m_scanTime + 2 * m_beaconInterval;
}

bool
OpticalMac::IsReady() const
{
    return m_started && !m_exchange && m_acksOwed.empty() && !m_sending;
}

OpticalPeer*
OpticalMac::FindWaiting(Mac48Address receiver)
{
    OpticalPeer* peer = m_queue->Find(receiver);
    if (!peer || peer->pausedUntil || (!IsAccessPoint() && GetAccessPoint() != receiver))
    {
        return nullptr;
    }
    m_queue->Expire(*peer);
    return peer->out->GetEntries().empty() ? nullptr : peer;
}

std::optional<Mac48Address>
OpticalMac::GetNextReceiver()
{
    if (!IsAccessPoint())
    {
        const auto accessPoint = GetAccessPoint();
        return accessPoint && (IsJoining() || FindWaiting(*accessPoint)) ? accessPoint
                                                                         : std::nullopt;
    }
    if (m_beaconDue)
    {
        return Mac48Address::GetBroadcast();
    }
    auto& peers = m_queue->GetPeers();
    auto next = peers.upper_bound(m_lastServed);
    for (size_t i = 0; i < peers.size(); ++i, ++next)
    {
        next = next == peers.end() ? peers.begin() : next;
        if (!next->second.out->GetEntries().empty() && FindWaiting(next->first))
        {
            return next->first;
        }
    }
    return std::nullopt;
}

OpticalBacklog
OpticalMac::GetBacklog(Mac48Address receiver)
{
    if (IsJoining() && GetAccessPoint() == receiver)
    {
        return {GetRequestTime(), GetRequestTime(), m_phy->GetBaseMode().dataRateBps};
    }
    const OpticalPeer* peer = FindWaiting(receiver);
    return peer ? Measure(receiver, *peer, 0) : OpticalBacklog();
}

OpticalBacklog
OpticalMac::Measure(Mac48Address receiver, const OpticalPeer& peer, size_t skip)
{
    const auto& entries = peer.out->GetEntries();
    if (entries.size() <= skip)
    {
        return {};
    }
    size_t packets = entries.size() - skip;
    const uint32_t firstBytes = entries[skip].msdu.packet->GetSize();
    uint64_t bytes = peer.out->GetBytes();
    for (size_t i = 0; i < skip; ++i)
    {
        bytes -= entries[i].msdu.packet->GetSize();
    }
    if (IsProbing(peer))
    {
        packets = 1;
        bytes = firstBytes;
    }

    const ImddMode mode = m_phy->GetMode(receiver, peer.losses);
    const auto exchange = [&](uint64_t frameBytes) {
        const auto size = std::min<uint64_t>(frameBytes + GetReportBytes(), INT32_MAX);
        return m_phy->GetDuration(size, mode) + m_ackTime + m_sifs;
    };
    const int64_t moreFrames = (packets - 1) / m_maxAggregation;
    return {exchange(bytes + packets * OpticalMacHeader::DATA_BYTES) + moreFrames * exchange(1),
            exchange(firstBytes + OpticalMacHeader::DATA_BYTES),
            mode.dataRateBps};
}

bool
OpticalMac::IsProbing(const OpticalPeer& peer) const
{
    return IsAccessPoint() && peer.failures >= m_pauseAfter;
}

uint32_t
OpticalMac::GetReportBytes() const
{
    return m_reports && !IsAccessPoint()
               ? OpticalControl::GetSize(0, OpticalMacHeader::REPORT_VALUES)
               : 0;
}

unsigned
OpticalMac::GetFailures() const
{
    return m_failures;
}

void
OpticalMac::EnableReports()
{
    m_reports = true;
    UpdateAckTime();
}

std::optional<Time>
OpticalMac::GetReportTime() const
{
    return m_reportTime;
}

void
OpticalMac::DisableBeacons()
{
    m_beacons = false;
}

void
OpticalMac::UpdateAckTime()
{
    const size_t values =
        OpticalMacHeader::ACK_VALUES + (m_reports ? OpticalMacHeader::REPORT_VALUES : 0);
    const Time roundTrip = MicroSeconds(1); // of 150 m
    m_ackTime = m_sifs + roundTrip +
                m_phy->GetDuration(OpticalControl::GetSize(0, values), m_phy->GetBaseMode());
}

bool
OpticalMac::IsAccessPoint() const
{
    return m_device->IsAccessPoint();
}

std::optional<Mac48Address>
OpticalMac::GetAccessPoint() const
{
    return IsJoining() ? m_association->GetTarget() : m_association->GetAccessPoint();
}

bool
OpticalMac::IsJoining() const
{
    return m_association->GetTarget().has_value();
}

std::vector<Mac48Address>
OpticalMac::GetStations() const
{
    std::vector<Mac48Address> stations;
    for (const auto& [address, peer] : m_queue->GetPeers())
    {
        if (!address.IsGroup())
        {
            stations.push_back(address);
        }
    }
    return stations;
}

Mac48Address
OpticalMac::GetAddress() const
{
    return m_device->m_address;
}

Ptr<OpticalIndoorNetDevice>
OpticalMac::GetDevice() const
{
    return m_device;
}

Ptr<ImddPhy>
OpticalMac::GetPhy() const
{
    return m_phy;
}

Ptr<UniformRandomVariable>
OpticalMac::GetRandom() const
{
    return m_random;
}

Time
OpticalMac::GetSifs() const
{
    return m_sifs;
}

Time
OpticalMac::GetBeaconInterval() const
{
    return m_beaconInterval;
}

Time
OpticalMac::GetAckTime() const
{
    return m_ackTime;
}

Time
OpticalMac::GetRequestTime() const
{
    const uint32_t bytes = OpticalControl::GetSize(0, OpticalMacHeader::REPORT_VALUES);
    return m_phy->GetDuration(bytes, m_phy->GetBaseMode()) + m_ackTime + m_sifs;
}

Time
OpticalMac::GetSendEnd() const
{
    return m_sendEnd;
}

} // namespace ns3
