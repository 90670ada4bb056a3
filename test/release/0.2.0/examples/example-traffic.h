// SPDX-License-Identifier: GPL-2.0-only

// What the examples on MACs share: a cell, and Poisson traffic straight into the devices.

#ifndef OPTICAL_EXAMPLE_TRAFFIC_H
#define OPTICAL_EXAMPLE_TRAFFIC_H

#include "ns3/optical-indoor-helper.h"
#include "ns3/random-variable-stream.h"
#include "ns3/seq-ts-header.h"
#include "ns3/simulator.h"

#include <cmath>
#include <list>

namespace ns3
{

/** \return a room with an access point in the middle of the ceiling, and a ring of desks round it
 */
inline optical::Scene
MakeCell(unsigned stations, double reflectivity)
{
    optical::Scene scene;
    scene.room.size = {4, 4, 3};
    scene.room.walls.fill(reflectivity);
    scene.transmitters = {{"ap", {2, 2, 3}}};
    for (unsigned i = 0; i < stations; ++i)
    {
        const double angle = 2 * optical::PI * i / stations;
        scene.receivers.push_back(
            {"desk-" + std::to_string(i), {2 + std::cos(angle), 2 + std::sin(angle), 0.8}});
    }
    return scene;
}

inline NodeContainer
MakeNodes(size_t count)
{
    NodeContainer nodes;
    nodes.Create(count);
    return nodes;
}

/** Packets of 1500 bytes from one device to another, without IP, from 0.2 s on. */
class PoissonFlow
{
  public:
    static constexpr double START_S = 0.2;

    /** \param id tells flows apart, and picks the random stream */
    PoissonFlow(Ptr<NetDevice> from, Ptr<NetDevice> to, double rateBps, uint16_t id)
        : m_from(from),
          m_to(to->GetAddress()),
          m_protocol(0x9000 + id),
          m_meanGapS(8 * BYTES / rateBps)
    {
        m_gap->SetStream(id);
        to->GetNode()->RegisterProtocolHandler(MakeCallback(&PoissonFlow::Receive, this),
                                               m_protocol,
                                               to);
        Simulator::Schedule(Seconds(START_S) + DrawGap(), &PoissonFlow::Send, this);
    }

    double sentBits = 0;
    double bits = 0;   //!< received
    double delayS = 0; //!< of each of those bits, added up

  private:
    static constexpr uint32_t BYTES = 1500;

    Time DrawGap()
    {
        return Seconds(m_gap->GetValue(m_meanGapS, 0));
    }

    void Send()
    {
        const SeqTsHeader stamp;
        const auto packet = Create<Packet>(BYTES - stamp.GetSerializedSize());
        packet->AddHeader(stamp);
        sentBits += 8 * BYTES;
        m_from->Send(packet, m_to, m_protocol);
        Simulator::Schedule(DrawGap(), &PoissonFlow::Send, this);
    }

    void Receive(Ptr<NetDevice>,
                 Ptr<const Packet> packet,
                 uint16_t,
                 const Address&,
                 const Address&,
                 NetDevice::PacketType)
    {
        SeqTsHeader stamp;
        packet->PeekHeader(stamp);
        bits += 8 * BYTES;
        delayS += 8 * BYTES * (Simulator::Now() - stamp.GetTs()).GetSeconds();
    }

    Ptr<NetDevice> m_from;
    Address m_to;
    uint16_t m_protocol;
    double m_meanGapS;
    Ptr<ExponentialRandomVariable> m_gap = CreateObject<ExponentialRandomVariable>();
};

struct Outcome
{
    double offeredMbps = 0;
    double throughputMbps = 0;
    double delayMs = 0;
    double fairness = 0; //!< Jain's index of the flows' throughputs
};

/** Run the simulation for so long after the flows start. */
inline Outcome
Measure(const std::list<PoissonFlow>& flows, double durationS)
{
    Simulator::Stop(Seconds(PoissonFlow::START_S + durationS));
    Simulator::Run();
    Outcome outcome;
    double bits = 0;
    double squares = 0;
    double delayS = 0;
    for (const auto& flow : flows)
    {
        outcome.offeredMbps += flow.sentBits / durationS / 1e6;
        bits += flow.bits;
        squares += flow.bits * flow.bits;
        delayS += flow.delayS;
    }
    if (bits > 0)
    {
        outcome.throughputMbps = bits / durationS / 1e6;
        outcome.delayMs = 1e3 * delayS / bits;
        outcome.fairness = bits * bits / (flows.size() * squares);
    }
    return outcome;
}

/** Install the helper's cell, and let its stations together send so much to the access point. */
inline Outcome
MeasureUplink(OpticalIndoorHelper& lifi, double offeredMbps)
{
    NS_ABORT_MSG_UNLESS(offeredMbps > 0, "the offered load must be above 0");
    const auto ap = lifi.InstallAccessPoints(MakeNodes(1));
    const auto stations = lifi.InstallStations(MakeNodes(lifi.GetScene().receivers.size()));
    lifi.AssignStreams({ap, stations}, 1000);
    std::list<PoissonFlow> flows;
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        flows.emplace_back(stations.Get(i), ap.Get(0), 1e6 * offeredMbps / stations.GetN(), i);
    }
    const Outcome outcome = Measure(flows, 0.5);
    Simulator::Destroy();
    return outcome;
}

} // namespace ns3

#endif
