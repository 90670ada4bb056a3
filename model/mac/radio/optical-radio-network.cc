// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-radio-network.h"

#include "../device/room-devices.h"
#include "radio-bearer.h"
#include "radio-return-link.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/optical-mimo-mac.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalRadioNetwork");

namespace
{

/** A station whose radio has carried no data for so long sends a probe, to learn its rate. */
constexpr double RADIO_PROBE_INTERVAL_S = 1;

bool
IsSwitchedOn(const ObjectBase& object, const std::string& attribute, bool otherwise)
{
    BooleanValue value(otherwise);
    object.GetAttributeFailSafe(attribute, value);
    return value.Get();
}

void
CheckRadioSuits(const OpticalIndoorNetDevice& device, const NetDevice& radio, bool uplinkByRadio)
{
    const std::string name = "'" + device.GetName() + "'";
    NS_ABORT_MSG_IF(device.IsAccessPoint() && !IsSwitchedOn(device, "GroupAsUnicast", true),
                    "A radio beside the light needs GroupAsUnicast at "
                        << name
                        << ", since broadcast frames of light reach no station in a shadow");
    NS_ABORT_MSG_IF(device.GetMtu() + OpticalMacHeader::DATA_BYTES > radio.GetMtu(),
                    "The Mtu of " << name << " is " << device.GetMtu()
                                  << " bytes, but the radio carries packets of at most "
                                  << int{radio.GetMtu()} - int{OpticalMacHeader::DATA_BYTES});
    if (!uplinkByRadio)
    {
        return;
    }
    NS_ABORT_MSG_IF(IsSwitchedOn(*device.GetMac(), "RtsCts", false),
                    "An uplink by radio cannot go with RtsCts at "
                        << name << ", since a CTS must be light and follow within a SIFS");
    NS_ABORT_MSG_IF(DynamicCast<OpticalMimoMac>(device.GetMac()),
                    "An uplink by radio cannot go with ns3::OpticalMimoMac, whose stations answer "
                    "each sounding by light");
}

} // namespace

struct OpticalRadioNetwork::Station
{
    Station(OpticalRadioCell& cell, Ptr<OpticalIndoorNetDevice> device, Ptr<NetDevice> radio)
        : tunnel(cell, device, radio),
          downlink(tunnel, false),
          uplink(tunnel, true)
    {
    }

    Station(const Station&) = delete;
    Station& operator=(const Station&) = delete;

    ~Station()
    {
        tunnel.context->notifyRadio = [](bool) {};
        tunnel.context->returnLink = nullptr;
    }

    void Receive(bool fromStation, Ptr<const Packet> mpdu)
    {
        const Ptr<Packet> packet = mpdu->Copy();
        OpticalMacHeader header;
        packet->RemoveHeader(header);
        if (header.control.type == OpticalMacHeader::DATA)
        {
            (fromStation ? uplink : downlink).Receive(header, packet);
        }
        else if (returnLink)
        {
            returnLink->Receive(header.control);
        }
    }

    void Probe()
    {
        const Time now = Simulator::Now();
        if (!tunnel.IsUp())
        {
            tunnel.rateBps = 0;
            nextProbe.reset();
        }
        // The first probe also lets Wi-Fi set up its block ACKs before a crowd begins to send.
        else if (!nextProbe ||
                 (now >= *nextProbe && (tunnel.rateBps <= 0 ||
                                        now - tunnel.rateTime >= Seconds(RADIO_PROBE_INTERVAL_S))))
        {
            tunnel.station.Schedule(tunnel.GetTurn(), [this] {
                tunnel.Send(true, OpticalControl{OpticalRadioTunnel::PROBE});
            });
            nextProbe = now + tunnel.cell.radioTimeout;
        }
    }

    /** \param lit whether to look at the light, which takes time */
    OpticalRadioStation Describe(bool lit) const
    {
        const auto& device = tunnel.station.device;
        OpticalRadioStation state;
        state.device = device;
        state.accessPoint = device->GetAccessPoint();
        state.path = path;
        state.switched = switched;
        const auto down = lit ? device->GetDownlinkQuality() : std::nullopt;
        const auto up = down && !returnLink ? device->GetUplinkQuality() : down;
        state.lightSnrDb = up ? std::min(down->sinrDb, up->sinrDb) : ImddLinkQuality().sinrDb;
        state.lightRateBps = up && up->dataRateBps > 0 ? down->dataRateBps : 0;
        state.radioRateBps = tunnel.rateBps;
        const auto add = [&](const OpticalArqFlow& flow) {
            state.carriedBytes += flow.receivedBytes;
            if (const auto* oldest = flow.GetOldest())
            {
                state.wait = Max(state.wait, Simulator::Now() - oldest->enqueued);
            }
        };
        add(tunnel.context->downlink);
        if (!returnLink)
        {
            add(tunnel.context->uplink);
        }
        return state;
    }

    void TakePath(OpticalPath chosen)
    {
        path = chosen;
        switched = Simulator::Now();
        ++switches;
        downlink.SetActive(path == OpticalPath::RADIO);
        uplink.SetActive(path == OpticalPath::RADIO || returnLink);
        if (returnLink)
        {
            returnLink->Forget();
        }
    }

    OpticalRadioTunnel tunnel;
    OpticalRadioBearer downlink;
    OpticalRadioBearer uplink;
    std::unique_ptr<OpticalRadioReturnLink> returnLink; //!< if the uplink always goes by radio
    OpticalPath path = OpticalPath::LIGHT;
    Time switched;
    uint32_t switches = 0;
    std::optional<Time> nextProbe; //!< at the earliest; none until the radio is up
};

struct OpticalRadioNetwork::Parts
{
    void ReceiveAtAccessPoint(Ptr<NetDevice>,
                              Ptr<const Packet> mpdu,
                              uint16_t,
                              const Address& from,
                              const Address&,
                              NetDevice::PacketType)
    {
        const auto found = byRadio.find(Mac48Address::ConvertFrom(from));
        if (found != byRadio.end())
        {
            Station* station = found->second;
            station->tunnel.ScheduleAtSender(false, cell.wireDelay, [station, mpdu] {
                station->Receive(true, mpdu);
            });
        }
    }

    void ReceiveAtStation(Ptr<NetDevice> radio,
                          Ptr<const Packet> mpdu,
                          uint16_t,
                          const Address&,
                          const Address&,
                          NetDevice::PacketType)
    {
        byRadio.at(Mac48Address::ConvertFrom(radio->GetAddress()))->Receive(false, mpdu);
    }

    OpticalRadioCell cell;
    std::deque<Station> stations{};
    std::map<Mac48Address, Station*> byRadio{};
};

OpticalRadioNetwork::OpticalRadioNetwork()
    : m_parts(new Parts{{m_wireDelay,
                         m_radioTimeout,
                         m_ackInterval,
                         m_ackTimeout,
                         m_txTrace,
                         m_rxTrace,
                         m_lossTrace}})
{
}

OpticalRadioNetwork::~OpticalRadioNetwork() = default;

void
OpticalRadioNetwork::DoDispose()
{
    if (!m_parts->stations.empty())
    {
        // Events under way point to the stations. After Simulator::Destroy(), none runs.
        Simulator::ScheduleNow(+[] {
            NS_FATAL_ERROR("An OpticalRadioNetwork was disposed of, alone or with its radio access "
                           "point, but the run goes on; leave that to Simulator::Destroy()");
        });
    }
    m_tick.Cancel();
    m_parts->byRadio.clear();
    m_parts->stations.clear();
    m_parts->cell.radio = nullptr;
    if (m_controller)
    {
        m_controller->Dispose();
    }
    m_controller = nullptr;
    Object::DoDispose();
}

void
OpticalRadioNetwork::SetAccessPoint(Ptr<NetDevice> radio)
{
    NS_ABORT_MSG_IF(m_parts->cell.radio, "An OpticalRadioNetwork has one access point");
    NS_ABORT_MSG_UNLESS(radio && radio->GetNode(), "A radio access point must be in a node");
    NS_ABORT_MSG_IF(radio->GetObject<OpticalRadioNetwork>(),
                    "The radio access point in node "
                        << radio->GetNode()->GetId()
                        << " has its stations already; give them all in one call");
    m_parts->cell.radio = radio;
    radio->AggregateObject(this);
    radio->GetNode()->RegisterProtocolHandler(
        MakeCallback(&Parts::ReceiveAtAccessPoint, m_parts.get()),
        OpticalRadioTunnel::PROTOCOL,
        radio);
    m_tick = Simulator::ScheduleNow(&OpticalRadioNetwork::Start, this);
}

void
OpticalRadioNetwork::AddStation(Ptr<OpticalIndoorNetDevice> station,
                                Ptr<NetDevice> radio,
                                Callback<bool> isUp)
{
    NS_ABORT_MSG_UNLESS(m_parts->cell.radio, "Call SetAccessPoint() before AddStation()");
    NS_ABORT_MSG_UNLESS(station && station->GetMac() && !station->IsAccessPoint(),
                        "A radio beside the light serves the stations of an OpticalIndoorHelper, "
                        "and neither access points nor 802.11bb devices");
    const std::string name = "'" + station->GetName() + "'";
    NS_ABORT_MSG_UNLESS(radio && radio->GetNode() == station->GetNode(),
                        "There is no radio device in the node of " << name);
    NS_ABORT_MSG_IF(station->IsInitialized() || !m_parts->byRadio.empty(),
                    "Give " << name << " its radio before the run");
    NS_ABORT_MSG_IF(OpticalRadioEnd(station).queue->HasRadio(), name << " has a radio already");
    NS_ABORT_MSG_IF(isUp.IsNull(), "AddStation() needs a callback that says if the radio is up");
    for (const Station& other : m_parts->stations)
    {
        NS_ABORT_MSG_IF(other.tunnel.radio == radio,
                        name << " needs a radio device of its own, in a node of its own");
    }

    Station* added = &m_parts->stations.emplace_back(m_parts->cell, station, radio);
    added->tunnel.index = m_parts->cell.stations++;
    added->tunnel.isUp = isUp;
    OpticalStationContext& context = *added->tunnel.context;
    context.notifyRadio = [added](bool uplink) {
        (uplink ? added->uplink : added->downlink).Feed();
    };
    if (m_uplinkByRadio)
    {
        added->returnLink = std::make_unique<OpticalRadioReturnLink>(added->tunnel);
        context.returnLink = added->returnLink.get();
    }
    radio->GetNode()->RegisterProtocolHandler(MakeCallback(&Parts::ReceiveAtStation, m_parts.get()),
                                              OpticalRadioTunnel::PROTOCOL,
                                              radio);
}

void
OpticalRadioNetwork::Start()
{
    for (Station& station : m_parts->stations)
    {
        OpticalRadioTunnel& tunnel = station.tunnel;
        for (const auto& device : GetDevicesInRoom(*tunnel.station.device))
        {
            if (device->IsAccessPoint() || device == tunnel.station.device)
            {
                CheckRadioSuits(*device, *tunnel.radio, m_uplinkByRadio);
            }
        }
        m_parts->byRadio[Mac48Address::ConvertFrom(tunnel.radio->GetAddress())] = &station;
        tunnel.Start();
        station.uplink.SetActive(m_uplinkByRadio);
        tunnel.station.queue->mac.updateLink();
    }
    m_tick = Simulator::Schedule(m_interval, &OpticalRadioNetwork::Tick, this);
}

void
OpticalRadioNetwork::Tick()
{
    m_tick = Simulator::Schedule(m_interval, &OpticalRadioNetwork::Tick, this);
    NS_ABORT_MSG_UNLESS(m_controller, "OpticalRadioNetwork::Controller must not be null");
    const TypeId type = m_controller->GetInstanceTypeId();
    std::vector<OpticalRadioStation> states;
    for (Station& station : m_parts->stations)
    {
        station.Probe();
        for (OpticalRadioBearer* bearer : {&station.downlink, &station.uplink})
        {
            bearer->CheckTimeout();
            bearer->Feed();
        }
        states.push_back(station.Describe(type != OpticalRadioController::GetTypeId()));
    }
    const std::vector<OpticalPath> paths = m_controller->Choose(states);
    NS_ABORT_MSG_IF(paths.size() != states.size(),
                    type.GetName() << "::Choose() must return one path for each of the "
                                   << states.size() << " stations, not " << paths.size());
    for (size_t i = 0; i < paths.size(); ++i)
    {
        if (paths[i] != states[i].path)
        {
            NS_LOG_INFO(states[i].device->GetName()
                        << ": switches to the " << paths[i] << "; the light has an SNR of "
                        << states[i].lightSnrDb << " dB, and the radio "
                        << states[i].radioRateBps / 1e6 << " Mb/s");
            m_parts->stations[i].TakePath(paths[i]);
            m_switchTrace(states[i].device, paths[i]);
        }
    }
}

void
OpticalRadioNetwork::NotifyRadioRate(Mac48Address radio, double rateBps)
{
    const auto found = m_parts->byRadio.find(radio);
    if (found != m_parts->byRadio.end())
    {
        found->second->tunnel.rateBps = rateBps;
        found->second->tunnel.rateTime = Simulator::Now();
    }
}

OpticalRadioNetwork::Station&
OpticalRadioNetwork::Find(Ptr<NetDevice> station) const
{
    const auto isIt = [&](const Station& known) { return known.tunnel.station.device == station; };
    const auto found = std::find_if(m_parts->stations.begin(), m_parts->stations.end(), isIt);
    NS_ABORT_MSG_IF(found == m_parts->stations.end(),
                    "An OpticalRadioNetwork knows only the optical devices of its stations, and "
                    "only until Simulator::Destroy()");
    return *found;
}

NetDeviceContainer
OpticalRadioNetwork::GetRadioDevices() const
{
    NetDeviceContainer devices;
    if (m_parts->cell.radio)
    {
        devices.Add(m_parts->cell.radio);
    }
    for (const Station& station : m_parts->stations)
    {
        devices.Add(station.tunnel.radio);
    }
    return devices;
}

OpticalPath
OpticalRadioNetwork::GetPath(Ptr<NetDevice> station) const
{
    return Find(station).path;
}

bool
OpticalRadioNetwork::IsRadioUp(Ptr<NetDevice> station) const
{
    return Find(station).tunnel.IsUp();
}

uint32_t
OpticalRadioNetwork::GetSwitches(Ptr<NetDevice> station) const
{
    return Find(station).switches;
}

OpticalRadioCounters
OpticalRadioNetwork::GetCounters(Ptr<NetDevice> station, bool uplink) const
{
    return Find(station).tunnel.counters[uplink];
}

} // namespace ns3
