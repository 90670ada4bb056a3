// SPDX-License-Identifier: GPL-2.0-only

// The traces of ns-3's Wi-Fi.

#include "traces.h"

#include "ns3/ampdu-subframe-header.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/txop.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

namespace ns3::optical
{
namespace
{

/** An MPDU, whose class has another name in some versions of ns-3. */
using WifiItem = std::decay_t<decltype(**std::declval<const WifiPsdu&>().begin())>;

template <typename Action>
void
ForEachPacket(const WifiItem& mpdu, Action action)
{
    if (!mpdu.GetHeader().IsQosData() || !mpdu.GetHeader().IsQosAmsdu())
    {
        action(mpdu.GetPacket());
        return;
    }
    for (const auto& msdu : const_cast<WifiItem&>(mpdu)) // older versions have no const begin()
    {
        action(msdu.first);
    }
}

bool
IsFull(const WifiMacQueue& queue, uint32_t more)
{
    return queue.QueueBase::GetNPackets() + more >= queue.GetMaxSize().GetValue();
}

// ns-3.37 fires no trace when a full queue refuses a packet.
void
OfferToWifi(Ledger* ledger, WifiMacQueue* queue, Ptr<const Packet> packet)
{
    ledger->Release(*packet, GetQueueDiscPlace());
    if (IsFull(*queue, 0))
    {
        ledger->Suspect(*packet, Loss::QUEUE_FULL);
    }
}

/** A device that may drop packets because their station has left it, or has been given up. */
struct WifiHolder
{
    Ledger* ledger;
    const Cells* cells;
    size_t device; //!< among Cells::GetDevices()

    /** ns-3's callbacks compare their bound arguments. */
    bool operator==(const WifiHolder& other) const
    {
        return device == other.device;
    }

    bool operator!=(const WifiHolder& other) const
    {
        return device != other.device;
    }

    /** It is a handover only if another access point serves the station. */
    Loss FindReason(const Packet& packet) const
    {
        const auto way = ledger->FindWay(packet);
        const auto serving = way ? cells->GetAccessPoint(*way / 2) : std::nullopt;
        return serving.value_or(device) != device ? Loss::HANDOVER : Loss::NO_LINK;
    }
};

// The same trace tells of a packet that roaming has taken from a queue, and cannot forward.
void
RefuseWithoutLink(WifiHolder holder, Ptr<const Packet> packet)
{
    if (holder.ledger->HasLeftQueue(*packet))
    {
        holder.ledger->Drop(*packet, nullptr, holder.FindReason(*packet));
    }
    else
    {
        holder.ledger->Suspect(*packet, Loss::NO_LINK);
    }
}

void
EnterWifiQueue(Ledger* ledger, WifiMacQueue* queue, Ptr<const WifiItem> mpdu)
{
    ForEachPacket(*mpdu, [&](auto packet) { ledger->Enqueue(*packet, queue); });
}

void
LeaveWifiQueue(Ledger* ledger, WifiMacQueue* queue, Ptr<const WifiItem> mpdu)
{
    ForEachPacket(*mpdu, [&](auto packet) { ledger->Release(*packet, queue); });
}

// Without a word from the MAC, it has made room for another, or its station has left.
void
RemoveFromWifiQueue(WifiHolder holder, WifiMacQueue* queue, Ptr<const WifiItem> mpdu)
{
    const bool full = IsFull(*queue, 1);
    ForEachPacket(*mpdu, [&](auto packet) {
        holder.ledger->Suspect(*packet, full ? Loss::QUEUE_FULL : holder.FindReason(*packet));
    });
}

void
AcknowledgeWifi(Ledger* ledger, Ptr<const WifiItem> mpdu)
{
    ForEachPacket(*mpdu, [&](auto packet) { ledger->Acknowledge(*packet); });
}

void
DropFromWifi(Ledger* ledger, WifiMacQueue* queue, WifiMacDropReason why, Ptr<const WifiItem> mpdu)
{
    const Loss reason = why == WIFI_MAC_DROP_FAILED_ENQUEUE        ? Loss::QUEUE_FULL
                        : why == WIFI_MAC_DROP_REACHED_RETRY_LIMIT ? Loss::RETRY_LIMIT
                                                                   : Loss::EXPIRED;
    ForEachPacket(*mpdu, [&](auto packet) { ledger->Drop(*packet, queue, reason); });
}

/** A station that has left its access point still acknowledges its frames. */
void
DiscardAtStation(Ledger* ledger, size_t station, Ptr<const Packet> packet)
{
    if (ledger->FindWay(*packet) == GetWay(station, false))
    {
        ledger->Drop(*packet, nullptr, Loss::RECEIVER);
    }
}

/** Only the sniffer tells which MPDUs arrive. It copies each, so it is on only while some come. */
class WifiListener : public SimpleRefCount<WifiListener>
{
  public:
    WifiListener(const WifiNetDevice& device, Air& air)
        : m_phy(PeekPointer(device.GetPhy())),
          m_address(Mac48Address::ConvertFrom(device.GetAddress())),
          m_air(air)
    {
    }

    void Expect(const Time& duration)
    {
        if (m_expected++ == 0)
        {
            m_phy->TraceConnectWithoutContext(TRACE, MakeCallback(&WifiListener::Sniff, this));
        }
        Simulator::Schedule(duration + MicroSeconds(2), &WifiListener::Stop, this);
    }

  private:
    static constexpr const char* TRACE = "MonitorSnifferRx";

    void Stop()
    {
        if (--m_expected == 0)
        {
            m_phy->TraceDisconnectWithoutContext(TRACE, MakeCallback(&WifiListener::Sniff, this));
        }
    }

    // NOLINTBEGIN(performance-unnecessary-value-param): the trace source's own signature
    void Sniff(Ptr<const Packet> packet,
               uint16_t /* frequencyMhz */,
               WifiTxVector /* vector */,
               MpduInfo info,
               SignalNoiseDbm /* powers */,
               uint16_t /* station */)
    // NOLINTEND(performance-unnecessary-value-param)
    {
        const Ptr<Packet> mpdu = packet->Copy();
        if (info.type != NORMAL_MPDU)
        {
            mpdu->RemoveAtStart(AmpduSubframeHeader().GetSerializedSize());
        }
        WifiMacHeader header;
        mpdu->PeekHeader(header);
        if (header.IsData() && header.GetAddr1() == m_address)
        {
            m_air.NotifyDecoded(header.GetAddr2(), 1, std::nullopt);
        }
    }

    WifiPhy* m_phy;
    Mac48Address m_address;
    Air& m_air;
    unsigned m_expected = 0;
};

struct WifiAir : SimpleRefCount<WifiAir>
{
    Air* air = nullptr;
    std::vector<Ptr<WifiListener>> listeners;
};

// NOLINTBEGIN(performance-unnecessary-value-param): the trace source's own signature
void
BeginWifiFrame(Ptr<WifiAir> wifi,
               size_t sender,
               WifiPhyBand band,
               WifiConstPsduMap psdus,
               WifiTxVector vector,
               double /* powerW */)
// NOLINTEND(performance-unnecessary-value-param)
{
    const Time duration = WifiPhy::CalculateTxDuration(psdus, vector, band);
    const auto& [station, psdu] = *psdus.begin();
    std::vector<Ptr<const Packet>> packets;
    for (const auto& mpdu : *psdu)
    {
        ForEachPacket(*mpdu, [&](auto packet) { packets.push_back(packet); });
    }
    const auto rateBps = static_cast<double>(vector.GetMode(station).GetDataRate(vector, station));
    const auto receiver = wifi->air->NotifyFrame(sender,
                                                 psdu->GetAddr1(),
                                                 duration,
                                                 rateBps,
                                                 psdu->GetNMpdus(),
                                                 packets);
    if (receiver)
    {
        wifi->listeners[*receiver]->Expect(duration);
    }
}

} // namespace

void
TraceWifiQueues(const Cells& cells, Ledger& ledger)
{
    const NetDeviceContainer devices = cells.GetDevices();
    for (size_t i = 0; i < devices.GetN(); ++i)
    {
        WifiMac& mac = *StaticCast<WifiNetDevice>(devices.Get(i))->GetMac();
        PointerValue bestEffort;
        mac.GetAttribute("BE_Txop", bestEffort);
        WifiMacQueue* queue = PeekPointer(bestEffort.Get<Txop>()->GetWifiMacQueue());
        const WifiHolder holder{&ledger, &cells, i};
        Listen(mac, "MacTx", &OfferToWifi, &ledger, queue);
        Listen(mac, "MacTxDrop", &RefuseWithoutLink, holder);
        Listen(*queue, "Enqueue", &EnterWifiQueue, &ledger, queue);
        Listen(*queue, "Dequeue", &LeaveWifiQueue, &ledger, queue);
        Listen(*queue, "DropAfterDequeue", &RemoveFromWifiQueue, holder, queue);
        Listen(mac, "AckedMpdu", &AcknowledgeWifi, &ledger);
        Listen(mac, "DroppedMpdu", &DropFromWifi, &ledger, queue);
        if (i >= cells.accessPoints.GetN())
        {
            Listen(mac, "MacRxDrop", &DiscardAtStation, &ledger, i - cells.accessPoints.GetN());
        }
    }
}

void
TraceWifiFrames(const Cells& cells, Air& air)
{
    const auto wifi = Create<WifiAir>();
    wifi->air = &air;
    const NetDeviceContainer devices = cells.GetDevices();
    for (size_t i = 0; i < devices.GetN(); ++i)
    {
        const auto device = StaticCast<WifiNetDevice>(devices.Get(i));
        wifi->listeners.push_back(Create<WifiListener>(*device, air));
        WifiPhy& phy = *device->GetPhy();
        Listen(phy, "PhyTxPsduBegin", &BeginWifiFrame, wifi, i, phy.GetPhyBand());
    }
}

} // namespace ns3::optical
