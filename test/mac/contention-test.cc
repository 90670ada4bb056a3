// SPDX-License-Identifier: GPL-2.0-only

// CSMA/CA and ALOHA at their defaults, and as the base of a user's MAC.

#include "csma-defaults.h"

#include "ns3/optical-aloha-mac.h"
#include "ns3/optical-csma-mac.h"

#include <boost/test/unit_test.hpp>

using namespace ns3;
using namespace ns3::test;

namespace
{

/** Always waits for as many units as its window allows. */
class PatientCsmaMac : public OpticalCsmaMac
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OpticalPatientCsmaMac")
                                .SetParent<OpticalCsmaMac>()
                                .AddConstructor<PatientCsmaMac>();
        return tid;
    }

    unsigned acknowledged = 0;

  protected:
    uint32_t DrawBackoff(unsigned exponent) override
    {
        return (1U << exponent) - 1;
    }

    void NotifyExchangeEnd(Mac48Address receiver, bool success) override
    {
        acknowledged += success;
        OpticalCsmaMac::NotifyExchangeEnd(receiver, success);
    }
};

/** Rests for 10 ms after each exchange. */
class RestingAlohaMac : public OpticalAlohaMac
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OpticalRestingAlohaMac")
                                .SetParent<OpticalAlohaMac>()
                                .AddConstructor<RestingAlohaMac>();
        return tid;
    }

    unsigned wakeUps = 0;

  protected:
    Time DrawBackoff(Time) override
    {
        return MilliSeconds(10);
    }

    void NotifyReady() override
    {
        ++wakeUps;
        OpticalAlohaMac::NotifyReady();
    }
};

/** \return the start and the end of each frame that the first station sends in so long */
std::vector<std::pair<Time, Time>>
RecordFrames(Network& network, double seconds)
{
    std::vector<std::pair<Time, Time>> frames;
    Listen<const ImddFrame&>(network.stations[0]->GetPhy(), "TxBegin", [&](const ImddFrame& frame) {
        frames.emplace_back(Simulator::Now(), Simulator::Now() + frame.duration);
    });
    RunFor(seconds);
    return frames;
}

/** \return the mean time from a station's queue to the access point, at 1,000 packets a second */
double
MeasureAlohaDelayS(const Settings& settings)
{
    Network network("Aloha", 1, 10, settings);
    network.LightCell();
    RunFor(0.3);
    const auto gap = CreateObject<ExponentialRandomVariable>();
    gap->SetStream(1);
    std::map<uint64_t, Time> sent;
    for (const auto& station : network.stations)
    {
        Listen<Ptr<const Packet>>(station, "MacTx", [&](Ptr<const Packet> packet) {
            sent[packet->GetUid()] = Simulator::Now();
        });
        Repeat([=] { return Seconds(gap->GetValue(0.01, 0)); },
               [&, station] { SendOne(station, network.aps[0]->GetAddress()); });
    }
    std::vector<double> delaysS;
    Listen<Ptr<const Packet>>(network.aps[0], "MacRx", [&](Ptr<const Packet> packet) {
        delaysS.push_back((Simulator::Now() - sent.at(packet->GetUid())).GetSeconds());
    });
    RunFor(1);
    BOOST_TEST(delaysS.size() > 0.9 * sent.size());
    return Total(delaysS) / delaysS.size();
}

} // namespace

BOOST_AUTO_TEST_SUITE(contention)

BOOST_AUTO_TEST_CASE(csma_at_its_defaults_follows_the_event_model)
{
    for (const auto& [layout, stations] : {std::pair(Layout::OPEN, 3),
                                           std::pair(Layout::OPEN, 12),
                                           std::pair(Layout::NEAR_FAR, 6),
                                           std::pair(Layout::HIDDEN, 3),
                                           std::pair(Layout::HIDDEN, 12)})
    {
        BOOST_TEST_INFO_SCOPE("layout " << static_cast<int>(layout) << ", " << stations);
        // About 1,000 frames give a share with a standard error of 0.015.
        const ModelComparison c = CompareCsmaDefaults(layout, stations, 1);
        BOOST_CHECK_CLOSE_FRACTION(c.throughputBps.simulated, c.throughputBps.theory, 0.06);
        BOOST_CHECK_SMALL(c.unanswered.simulated - c.unanswered.theory, 0.05);
        if (layout == Layout::NEAR_FAR)
        {
            BOOST_CHECK_SMALL(c.evenShare.simulated - c.evenShare.theory, 0.08);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_tcp_download_gets_most_of_what_udp_does)
{
    const double rateBps = [] {
        Network network("Csma", 1, 1);
        network.LightCell();
        RunFor(0.1);
        return network.stations[0]->GetDownlinkQuality()->dataRateBps;
    }();
    const double udpBps = MeasureDownloadBps(1472, {}, 0.1);
    BOOST_TEST(udpBps > 0.8 * rateBps);
    BOOST_TEST(MeasureDownloadBps(0, {{"TcpSocket::SegmentSize", "1448"}}, 0.2) > 0.8 * udpBps);
    // ns-3's own segments have 536 bytes and 78 of headers, and every second one gets a TCP ACK.
    // A frame has 928 us for packets, and costs 127 us more in header, ACK, LIFS and back-off. Two
    // contenders lose about a tenth of their frames to collisions.
    const double segments = std::min(64.0, std::floor(928e-6 * rateBps / (8 * 614)));
    const double cycleS = segments * 8 * (614 + 78 / 2.0) / rateBps + 2 * 127e-6;
    BOOST_TEST(MeasureDownloadBps(0, {}, 0.1) > 0.9 * segments * 8 * 536 / cycleS);
}

BOOST_AUTO_TEST_CASE(in_full_duplex_the_cell_tone_stands_in_for_sensing_within_a_cell_only)
{
    // Two cells see each other's lamps, but their uplinks do not meet.
    const auto send = [](size_t cells, const Settings& settings) {
        Settings all = settings;
        all.push_back({"ImddPhy::FullDuplex", "true"});
        Network network("Csma", cells, 4 * cells, all);
        for (size_t i = 0; i < network.stations.size(); ++i)
        {
            network.SetOneWay(network.aps[(i + 1) % cells], network.stations[i], BRIGHT / 10);
            network.SetOneWay(network.stations[i], network.aps[(i + 1) % cells], 0);
            network.SetGain(network.aps[i % cells], network.stations[i], BRIGHT);
        }
        RunFor(0.2);
        for (size_t i = 0; i < network.stations.size(); ++i)
        {
            Saturate(network.stations[i], network.aps[i % cells]);
        }
        const auto packets = Gains(network.stations, &OpticalMacCounters::delivered, 0.25);
        const double repeated = 1.0 * Sum(network.stations, &OpticalMacCounters::retransmissions) /
                                Sum(network.stations, &OpticalMacCounters::transmissions);
        return std::tuple(Total(packets), JainIndex(packets), repeated);
    };
    // Bianchi's chain gives four stations that sense each other 23% of collisions.
    const auto [one, fairness, repeated] = send(1, {});
    BOOST_TEST(repeated < 0.3);
    BOOST_TEST(fairness > 0.9);
    BOOST_TEST(one > 1.1 * std::get<0>(send(1, {{"OpticalCsmaMac::CellTone", "false"}})));
    BOOST_TEST(std::get<0>(send(2, {})) > 1.8 * one);
}

BOOST_AUTO_TEST_CASE(a_default_slot_fits_one_packet_so_slots_add_little_delay)
{
    const Settings slotted{{"OpticalAlohaMac::Slotted", "true"}};
    {
        Network network("Aloha", 1, 1, slotted);
        network.LightCell();
        RunFor(0.2);
        const Airtime air = UplinkAirtime(network);
        const ImddMode fastest = air.phy->GetFastestMode();
        const Time slot = air.phy->GetDuration(26 + PACKET_BYTES, fastest) +
                          air.phy->GetDuration(19, air.phy->GetBaseMode()) + MicroSeconds(2 * 3);
        Saturate(network.stations[0], network.aps[0]);
        const auto frames = RecordFrames(network, 0.02);
        BOOST_TEST(frames.size() > 10);
        for (const auto& frame : frames)
        {
            BOOST_TEST(frame.first.GetNanoSeconds() % slot.GetNanoSeconds() == 0);
        }
    }
    // A packet waits half a slot, about 50 us, and collides half as often as without slots.
    const double slottedS = MeasureAlohaDelayS(slotted);
    BOOST_TEST(slottedS < MeasureAlohaDelayS({}) + 100e-6);
    BOOST_TEST(MeasureAlohaDelayS({slotted[0], {"OpticalAlohaMac::SlotDuration", "500us"}}) >
               5 * slottedS);
}

BOOST_AUTO_TEST_CASE(csma_can_be_subclassed)
{
    PatientCsmaMac::GetTypeId();
    Network network("PatientCsma", 1, 1, {{"OpticalCsmaMac::MinBackoffExponent", "5"}});
    network.LightCell();
    RunFor(0.2);
    Saturate(network.stations[0], network.aps[0]);
    const auto frames = RecordFrames(network, 0.01);
    const double ackS = Airtime::SIFS + UplinkAirtime(network).Control(0, 3);
    const double lifsS = ackS + Airtime::ROUND_TRIP + 2e-6;
    std::vector<double> gapsS;
    for (size_t i = 1; i < frames.size(); ++i)
    {
        gapsS.push_back((frames[i].first - frames[i - 1].second).GetSeconds());
    }
    BOOST_TEST_REQUIRE(gapsS.size() > 4);
    std::sort(gapsS.begin(), gapsS.end()); // a beacon may lengthen one
    BOOST_CHECK_SMALL(gapsS[gapsS.size() / 2] - (ackS + lifsS + 31 * 2e-6), 1e-7);
    const auto mac = DynamicCast<PatientCsmaMac>(network.stations[0]->GetMac());
    BOOST_TEST(mac->acknowledged >= gapsS.size());
}

BOOST_AUTO_TEST_CASE(aloha_can_be_subclassed)
{
    RestingAlohaMac::GetTypeId();
    Network network("RestingAloha", 1, 1);
    network.LightCell();
    RunFor(0.2);
    Saturate(network.stations[0], network.aps[0]);
    // The first frame goes after 2 ms, and then one in 10.5 ms.
    BOOST_TEST(RecordFrames(network, 0.1).size() == 10);
    BOOST_TEST(DynamicCast<RestingAlohaMac>(network.stations[0]->GetMac())->wakeUps >= 10);
}

BOOST_AUTO_TEST_SUITE_END()
