// SPDX-License-Identifier: GPL-2.0-only

#include "aggregator.h"

#include "mac-header.h"

#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalAggregator");

namespace
{

/** A limit such as Time::Max() is cut to this, so that a frame's size in bytes stays in range. */
constexpr double MAX_EXCHANGE_S = 1;

} // namespace

OpticalAggregator::OpticalAggregator(const OpticalDeviceContext& device,
                                     const OpticalMacSettings& settings,
                                     const OpticalMacUpcalls& upcalls,
                                     const OpticalFrameSender& sender)
    : m_device(device),
      m_settings(settings),
      m_upcalls(upcalls),
      m_sender(sender)
{
}

OpticalPeer*
OpticalAggregator::FindWaiting(Mac48Address receiver)
{
    OpticalPeer* peer = m_device.queue->Find(receiver);
    if (!peer || !peer->tx->GetOldest() || peer->pausedUntil ||
        (!m_device.isAccessPoint && m_device.GetAccessPoint() != receiver))
    {
        return nullptr;
    }
    m_device.queue->Expire(*peer);
    return peer->tx->CanSend() ? peer : nullptr;
}

std::optional<Mac48Address>
OpticalAggregator::FindNextInTurn()
{
    auto& peers = m_device.queue->GetPeers();
    auto next = peers.upper_bound(m_lastServed);
    std::optional<Mac48Address> found;
    OpticalPriority urgency = OpticalPriority::BACKGROUND;
    for (size_t i = 0; i < peers.size(); ++i, ++next)
    {
        next = next == peers.end() ? peers.begin() : next;
        const OpticalArqFlow& flow = *next->second.tx;
        if (!flow.GetEntries().empty() && (!found || flow.GetPriority() > urgency) &&
            FindWaiting(next->first))
        {
            found = next->first;
            urgency = flow.GetPriority();
        }
    }
    return found;
}

ImddMode
OpticalAggregator::GetMode(Mac48Address receiver, const OpticalPeer& peer) const
{
    return m_device.phy->GetMode(receiver, peer.rateFallbacks);
}

OpticalBacklog
OpticalAggregator::GetBacklog(Mac48Address receiver, const OpticalPeer& peer, size_t skip) const
{
    const auto& entries = peer.tx->GetEntries();
    if (entries.size() <= skip)
    {
        return {};
    }
    size_t packets = entries.size() - skip;
    const uint32_t firstBytes = entries[skip].msdu.packet->GetSize();
    uint64_t bytes = peer.tx->GetBytes();
    for (size_t i = 0; i < skip; ++i)
    {
        bytes -= entries[i].msdu.packet->GetSize();
    }
    if (m_settings.IsProbing(m_device.isAccessPoint, peer))
    {
        packets = 1;
        bytes = firstBytes;
    }

    const ImddMode mode = GetMode(receiver, peer);
    const auto exchange = [&](uint64_t frameBytes) {
        const auto size = std::min<uint64_t>(frameBytes + m_sender.GetReportBytes(), INT32_MAX);
        return m_device.phy->GetDuration(size, mode) + m_sender.GetAckTime() + m_settings.sifs;
    };
    const int64_t moreFrames = (packets - 1) / m_settings.maxAggregation;
    return {exchange(bytes + packets * OpticalMacHeader::DATA_BYTES) + moreFrames * exchange(1),
            exchange(firstBytes + OpticalMacHeader::DATA_BYTES),
            mode.dataRateBps,
            peer.tx->GetClasses(skip, OpticalMacHeader::DATA_BYTES),
            std::max(firstBytes, static_cast<uint32_t>(bytes / packets)) +
                OpticalMacHeader::DATA_BYTES};
}

bool
OpticalAggregator::IsAllowed(const OpticalPeer& peer, size_t index) const
{
    const auto& entries = peer.tx->GetEntries();
    return index == 0 ||
           (index < m_settings.maxAggregation &&
            entries[index].sequence - entries.front().sequence < OpticalArqFlow::WINDOW &&
            !m_settings.IsProbing(m_device.isAccessPoint, peer));
}

OpticalAggregate
OpticalAggregator::Select(Mac48Address receiver, const OpticalPeer& peer, Time limit) const
{
    OpticalAggregate aggregate{GetMode(receiver, peer), 0, m_sender.GetReportBytes()};
    // After a failure there may be interference that the schedule does not know of.
    aggregate.granted = m_grantedMode && (peer.rateFallbacks == 0 ||
                                          m_grantedMode->dataRateBps < aggregate.mode.dataRateBps);
    aggregate.mode = aggregate.granted ? *m_grantedMode : aggregate.mode;
    const Time airtime =
        Min(limit, Seconds(MAX_EXCHANGE_S)) - m_sender.GetAckTime() - m_settings.sifs;
    const uint32_t capacity = m_device.phy->GetCapacity(airtime, aggregate.mode);
    for (const auto& entry : peer.tx->GetEntries())
    {
        const uint32_t bytes = OpticalMacHeader::DATA_BYTES + entry.msdu.packet->GetSize();
        if (aggregate.packets > 0 &&
            (aggregate.bytes + bytes > capacity || !IsAllowed(peer, aggregate.packets)))
        {
            break;
        }
        ++aggregate.packets;
        aggregate.bytes += bytes;
    }
    return aggregate;
}

OpticalStreamLoad
OpticalAggregator::Spread(const std::vector<ImddStream>& streams,
                          Mac48Address receiver,
                          const OpticalPeer& peer,
                          Time airtime) const
{
    struct Room
    {
        size_t stream;
        uint32_t capacity;
        uint32_t used;
    };

    std::vector<Room> rooms;
    for (size_t i = 0; i < streams.size(); ++i)
    {
        if (streams[i].receiver == receiver)
        {
            rooms.push_back(
                {i,
                 m_device.phy->GetCapacity(Min(airtime, Seconds(MAX_EXCHANGE_S)), streams[i].mode),
                 rooms.empty() ? m_sender.GetReportBytes() : 0});
        }
    }

    OpticalStreamLoad load;
    for (const auto& entry : peer.tx->GetEntries())
    {
        const uint32_t bytes = OpticalMacHeader::DATA_BYTES + entry.msdu.packet->GetSize();
        const auto getEndS = [&](const Room& room) {
            return 8.0 * (room.used + bytes) / streams[room.stream].mode.dataRateBps;
        };
        Room* best = nullptr;
        for (Room& room : rooms)
        {
            if (room.used + bytes <= room.capacity && (!best || getEndS(room) < getEndS(*best)))
            {
                best = &room;
            }
        }
        if (!best || !IsAllowed(peer, load.streams.size()))
        {
            load.capped = best != nullptr;
            break;
        }
        best->used += bytes;
        load.bytes += bytes;
        load.streams.push_back(best->stream);
    }
    for (const Room& room : rooms)
    {
        load.duration =
            Max(load.duration, m_device.phy->GetDuration(room.used, streams[room.stream].mode));
    }
    return load;
}

std::vector<Ptr<const Packet>>
OpticalAggregator::MakeMpdus(Mac48Address receiver, OpticalPeer& peer, size_t packets)
{
    m_lastServed = receiver;
    auto& entries = peer.tx->GetEntries();
    NS_LOG_DEBUG(m_device.name << ": aggregates " << packets << " of " << entries.size()
                               << " packets for " << receiver << ", from number "
                               << entries.front().sequence);
    std::vector<Ptr<const Packet>> mpdus;
    mpdus.reserve(packets + 1); // a backlog report may follow
    OpticalMacHeader header;
    header.oldest = entries.front().sequence;
    for (size_t i = 0; i < packets; ++i)
    {
        auto& entry = entries[i];
        header.sequence = entry.sequence;
        header.source = entry.msdu.source;
        header.destination = entry.msdu.destination;
        header.protocol = entry.msdu.protocol;
        const Ptr<Packet> mpdu = entry.msdu.packet->Copy();
        mpdu->AddHeader(header);
        mpdus.emplace_back(mpdu);

        const bool repeated = std::exchange(entry.sent, true);
        m_device.queue->CountTransmission(repeated);
        if (!repeated)
        {
            m_upcalls.sniff(entry.msdu, false);
        }
    }
    return mpdus;
}

} // namespace ns3
