// SPDX-License-Identifier: GPL-2.0-only

#include "network.h"

#include "../../model/engine/floor/floor.h"
#include "../../model/mac/device/room-devices.h"
#include "../../model/scene/hardware/hardware-optics.h"
#include "../../model/scene/warning.h"
#include "accounts/traces.h"

#include "ns3/arp-cache.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/optical-handheld-orientation-model.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/optical-room-walk-mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace ns3::optical
{
namespace
{

// Each purpose has random streams of its own, so that another MAC or PHY meets the same walks.
constexpr int64_t PLACE_STREAMS = 0;
constexpr int64_t PHASE_STREAM = 10;
constexpr int64_t TRAFFIC_STREAMS = 10000;
constexpr int64_t USER_STREAMS = 100000;
constexpr int64_t BLOCKER_STREAMS = 200000;
constexpr int64_t DEVICE_STREAMS = 300000;
constexpr int64_t RADIO_STREAMS = 400000;

constexpr double HAND_HEIGHT_M = 1;
constexpr double JOIN_POLL_S = 0.01;
constexpr double JOIN_PATIENCE_S = 0.5; //!< without anyone joining
constexpr size_t MOST_NAMED = 3;        //!< of the stations that have not joined
constexpr uint16_t FIRST_PORT = 10000;

Vec3
ToVec3(const Vector& v)
{
    return {v.x, v.y, v.z};
}

double
GetHandHeightM(const Scene& scene)
{
    return scene.meshes.empty() ? std::min(HAND_HEIGHT_M, scene.room.size.z / 2)
                                : HAND_HEIGHT_M * Floor::Of(TriangleModel::Of(scene))->scale;
}

Ptr<OpticalRoomWalkMobilityModel>
MakeWalk(const Scene& scene, int64_t& stream)
{
    const auto walk = CreateObject<OpticalRoomWalkMobilityModel>();
    // In a model, the lamps tell which rooms are in use.
    walk->SetScene({scene.room, scene.obstacles, scene.transmitters, {}, {}, scene.meshes});
    stream += walk->AssignStreams(stream);
    return walk;
}

void
Place(Ptr<Node> node, Ptr<MobilityModel> mobility, const Vec3& position)
{
    mobility->SetPosition({position.x, position.y, position.z});
    node->AggregateObject(mobility);
}

void
AddPermanentEntry(ArpCache* cache, Ipv4Address address, Address hardwareAddress)
{
    ArpCache::Entry* known = cache->Lookup(address);
    ArpCache::Entry* entry = known != nullptr ? known : cache->Add(address);
    entry->SetMacAddress(hardwareAddress);
    entry->MarkPermanent();
}

/** ARP drops packets while it waits for an answer, and the results would blame the MAC for them. */
void
Introduce(const Ipv4InterfaceContainer& lan, uint32_t host, uint32_t peer)
{
    const auto [ip, interface] = lan.Get(host);
    const auto [peerIp, peerInterface] = lan.Get(peer);
    const Callback<void> introduce = MakeBoundCallback(
        &AddPermanentEntry,
        PeekPointer(ip->GetObject<Ipv4L3Protocol>()->GetInterface(interface)->GetArpCache()),
        lan.GetAddress(peer),
        peerIp->GetNetDevice(peerInterface)->GetAddress());
    introduce();
    // ns-3 empties the cache, permanent entries too, whenever the link goes up or down.
    ip->GetNetDevice(interface)->AddLinkChangeCallback(introduce);
}

/** \return the SNRs between a station and the access point whose downlink is the best */
std::string
DescribeBestLink(const Cells& cells, const Scene& scene, size_t station)
{
    const double darkDb = ImddLinkQuality().sinrDb;
    const auto getSnrDb = [&](Ptr<NetDevice> from, Ptr<NetDevice> to) {
        return cells.GetQuality(from, to, {}).value_or(ImddLinkQuality()).sinrDb;
    };
    const Ptr<NetDevice> device = cells.stations.Get(station);
    size_t best = 0;
    double downDb = darkDb;
    for (size_t i = 0; i < cells.accessPoints.GetN(); ++i)
    {
        if (const double snrDb = getSnrDb(cells.accessPoints.Get(i), device); snrDb > downDb)
        {
            best = i;
            downDb = snrDb;
        }
    }
    std::ostringstream text;
    text << std::fixed << std::setprecision(1) << "'" << scene.receivers[station].name << "' ";
    if (downDb <= darkDb)
    {
        return text.str() + "gets no signal from any";
    }
    text << "has a downlink SNR of " << downDb << " dB from '" << scene.transmitters[best].name
         << "' and ";
    const double upDb = getSnrDb(device, cells.accessPoints.Get(best));
    if (upDb <= darkDb)
    {
        return text.str() + "a dark uplink";
    }
    text << "an uplink SNR of " << upDb << " dB";
    return text.str();
}

/**
 * \return how long the first search of all bands takes, or 0 without a reuse plan. Narrow bands
 * make TDMA's superframe long, which a MAC knows only once it has started.
 */
double
GetBandSearchS(const NetDeviceContainer& stations)
{
    double longestS = 0;
    for (auto each = stations.Begin(); each != stations.End(); ++each)
    {
        if (const auto station = DynamicCast<OpticalIndoorNetDevice>(*each))
        {
            longestS = std::max(longestS, GetBandSearchTime(*station).GetSeconds());
        }
    }
    return longestS;
}

} // namespace

Network::Network(Scene scene, const NetworkOptions& options, std::unique_ptr<Cells> cells)
    : m_scene(std::move(scene)),
      m_options(options),
      m_cells(std::move(cells))
{
    if (options.stations)
    {
        DrawStations();
    }
    PlaceNodes();
    m_cells->Install(m_scene, m_accessPoints, m_stations, DEVICE_STREAMS);
    AddPeople();
    Connect();
    if (!options.radio.empty())
    {
        m_radio = std::make_unique<Radio>(options.radio, *m_cells, *m_ledger, RADIO_STREAMS);
    }
}

Network::~Network()
{
    Simulator::Destroy();
}

void
Network::DrawStations()
{
    if (const auto doubt = DoubtFurtherStations(m_scene))
    {
        WarnOnce(*doubt);
    }
    Detector optics = m_scene.receivers.empty() ? Detector() : m_scene.receivers.front();
    optics.direction = {0, 0, 1};
    m_scene.receivers.clear();
    int64_t stream = PLACE_STREAMS;
    const auto floor = MakeWalk(m_scene, stream);
    for (unsigned i = 0; i < *m_options.stations; ++i)
    {
        optics.name = "station-" + std::to_string(i);
        optics.position = ToVec3(floor->DrawPosition(GetHandHeightM(m_scene)));
        m_scene.receivers.push_back(optics);
    }
    floor->Dispose();
}

void
Network::PlaceNodes()
{
    m_accessPoints.Create(m_cells->CountAccessPoints(m_scene.transmitters.size()));
    for (uint32_t i = 0; i < m_accessPoints.GetN(); ++i)
    {
        Place(m_accessPoints.Get(i),
              CreateObject<ConstantPositionMobilityModel>(),
              m_scene.transmitters[i].position);
    }
    m_stations.Create(m_scene.receivers.size());
    int64_t stream = USER_STREAMS;
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        const Vec3& position = m_scene.receivers[i].position;
        if (m_options.mobility == "static")
        {
            Place(m_stations.Get(i), CreateObject<ConstantPositionMobilityModel>(), position);
            continue;
        }
        Place(m_stations.Get(i), MakeWalk(m_scene, stream), position);
        const auto hand = CreateObject<OpticalHandheldOrientationModel>();
        stream += hand->AssignStreams(stream);
        m_stations.Get(i)->AggregateObject(hand);
    }
}

void
Network::AddPeople()
{
    const Ptr<OpticalLinkTable> table = m_cells->GetLinkTable();
    if (m_options.mobility == "walk" && !m_options.noBodies)
    {
        for (uint32_t i = 0; i < m_stations.GetN(); ++i)
        {
            table->AddUser(m_stations.Get(i)->GetObject<MobilityModel>());
        }
    }
    int64_t stream = BLOCKER_STREAMS;
    for (unsigned i = 0; i < m_options.blockers; ++i)
    {
        const auto walk = MakeWalk(m_scene, stream);
        walk->SetPosition(walk->DrawPosition(GetHandHeightM(m_scene)));
        table->AddBlocker(walk);
        m_blockers.emplace_back(walk);
    }
}

void
Network::Connect()
{
    const auto gateway = CreateObject<Node>();
    NetDeviceContainer devices(
        OpticalIndoorHelper::InstallBackbone(gateway, m_cells->accessPoints));
    devices.Add(m_cells->stations);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(NodeContainer(gateway, m_stations));
    const Ipv4InterfaceContainer lan = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);

    m_ledger = std::make_unique<Ledger>(m_stations.GetN());
    m_air = std::make_unique<Air>(*m_cells, *m_ledger);
    m_cells->Trace(*m_ledger, *m_air);
    TraceCables(NodeContainer(gateway, m_accessPoints), *m_ledger);
    for (uint32_t i = 0; i < m_stations.GetN(); ++i)
    {
        Introduce(lan, 0, i + 1);
        Introduce(lan, i + 1, 0);
        ChooseBuffer(lan.Get(i + 1).first, lan.Get(i + 1).second);
        AddFlows(lan, i);
    }
}

// A bridge hands its packets straight to an access point's MAC, and by default a station does the
// same. Without a queue disc, the node's own layer would still drop what a full MAC might refuse.
void
Network::ChooseBuffer(Ptr<Ipv4> ip, uint32_t interface)
{
    if (!m_options.queueDisc)
    {
        ip->GetObject<Ipv4L3Protocol>()->GetInterface(interface)->SetTrafficControl(
            CreateObject<TrafficControlLayer>());
        return;
    }
    const auto layer = ip->GetObject<TrafficControlLayer>();
    TraceQueueDisc(*layer->GetRootQueueDiscOnDevice(ip->GetNetDevice(interface)), *m_ledger);
}

void
Network::AddFlows(const Ipv4InterfaceContainer& lan, uint32_t station)
{
    for (const bool uplink : {false, true})
    {
        const uint32_t from = uplink ? station + 1 : 0;
        const uint32_t to = uplink ? 0 : station + 1;
        const size_t way = GetWay(station, uplink);
        const Flow::Settings settings{
            lan.Get(from).first->GetObject<Node>(),
            lan.Get(to).first->GetObject<Node>(),
            {lan.GetAddress(to), static_cast<uint16_t>(FIRST_PORT + station)},
            way,
            uplink ? m_options.uplinkBps : m_options.downlinkBps,
            m_options.packetBytes,
            Seconds(m_options.durationS),
            TRAFFIC_STREAMS + static_cast<int64_t>(way)};
        m_flows.push_back(m_options.traffic == "tcp"
                              ? MakeTcpFlow(settings, *m_ledger)
                              : MakeUdpFlow(m_options.traffic, settings, *m_ledger));
    }
}

void
Network::Join()
{
    TypeId::AttributeInformation scan;
    TypeId::LookupByName("ns3::OpticalAssociation").LookupAttributeByName("ScanTime", &scan);
    size_t most = 0;
    double lastJoinS = m_options.reuse.value_or(1) *
                       DynamicCast<const TimeValue>(scan.initialValue)->Get().GetSeconds();
    const size_t links = m_stations.GetN() * (m_radio ? size_t{2} : 1);
    while (most < links &&
           GetTimeS() < std::max(lastJoinS, GetBandSearchS(m_cells->stations)) + JOIN_PATIENCE_S)
    {
        Advance(GetTimeS() + JOIN_POLL_S);
        size_t joined = 0;
        for (size_t i = 0; i < m_stations.GetN(); ++i)
        {
            joined += m_cells->GetAccessPoint(i) ? 1 : 0;
            joined += m_radio && m_radio->IsUp(i) ? 1 : 0;
        }
        if (joined > most)
        {
            most = joined;
            lastJoinS = GetTimeS();
        }
    }
    WarnOfUnjoined();
    // For the news of the last one to reach the switch.
    Advance(GetTimeS() + JOIN_POLL_S);
}

void
Network::WarnOfUnjoined() const
{
    size_t count = 0;
    std::string causes;
    for (size_t i = 0; i < m_stations.GetN(); ++i)
    {
        if (!m_cells->GetAccessPoint(i) && ++count <= MOST_NAMED)
        {
            causes += "; " + DescribeBestLink(*m_cells, m_scene, i);
        }
    }
    if (count > 0)
    {
        WarnOnce(count,
                 " of ",
                 m_stations.GetN(),
                 " stations have found no access point when the traffic starts",
                 causes,
                 (count > MOST_NAMED ? "; and others" : ""));
    }
}

void
Network::StartTraffic(Timeline* timeline)
{
    m_trafficStart = Simulator::Now();
    m_air->Start(Seconds(m_options.durationS), timeline);
    m_energy.Start(*m_cells, Seconds(m_options.durationS));
    if (m_radio)
    {
        m_radio->Start(Seconds(m_options.durationS));
    }
    const auto phase = CreateObject<UniformRandomVariable>();
    phase->SetStream(PHASE_STREAM);
    for (const auto& flow : m_flows)
    {
        flow->Start(phase->GetValue(0, 1));
    }
}

void
Network::Advance(double untilS)
{
    Simulator::Stop(m_trafficStart + Seconds(untilS) - Simulator::Now());
    Simulator::Run();
}

double
Network::GetTimeS() const
{
    return (Simulator::Now() - m_trafficStart).GetSeconds();
}

Vec3
Network::GetStationPosition(size_t station) const
{
    return ToVec3(m_stations.Get(station)->GetObject<MobilityModel>()->GetPosition());
}

Vec3
Network::GetBlockerPosition(size_t blocker) const
{
    return ToVec3(m_blockers[blocker]->GetPosition());
}

} // namespace ns3::optical
