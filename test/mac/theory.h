// SPDX-License-Identifier: GPL-2.0-only

// Each MAC under the assumptions of its textbook analysis, beside that analysis. The tests check
// the figures, and the manual's tables list them.

#ifndef OPTICAL_TEST_THEORY_H
#define OPTICAL_TEST_THEORY_H

#include "network.h"

#include <cmath>
#include <numeric>

namespace ns3::test
{

struct Comparison
{
    double simulated = 0;
    double theory = 0;
};

inline double
Total(const std::vector<double>& values)
{
    return std::accumulate(values.begin(), values.end(), 0.0);
}

inline double
JainIndex(const std::vector<double>& x)
{
    return Total(x) * Total(x) /
           (x.size() * std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
}

/** Durations in seconds, from the sizes that the manual gives and the PHY's rates. */
struct Airtime
{
    static constexpr double SIFS = 3e-6;
    static constexpr double ROUND_TRIP = 1e-6;

    Ptr<ImddPhy> phy;
    Mac48Address peer;

    double Data(uint32_t packets, uint32_t moreBytes = 0) const
    {
        const uint32_t bytes = packets * (26 + PACKET_BYTES) + moreBytes;
        return phy->GetDuration(bytes, phy->GetMode(peer)).GetSeconds();
    }

    double Control(uint32_t addresses, uint32_t values) const
    {
        return phy->GetDuration(7 + 6 * addresses + 4 * values, phy->GetBaseMode()).GetSeconds();
    }
};

inline Airtime
UplinkAirtime(const Network& network)
{
    return {network.stations[0]->GetPhy(), network.aps[0]->GetPhy()->GetAddress()};
}

/**
 * Poisson arrivals at 150 stations, no retries, no capture, and ACKs on the other wavelength.
 * \param load G, in frames a frame time, or a slot
 * \return the throughput S in the same unit
 */
inline Comparison
CompareAloha(bool slotted, double load, double successes)
{
    const double slotS = 700e-6;
    Network network("Aloha",
                    1,
                    150,
                    {{"OpticalAlohaMac::Slotted", slotted ? "true" : "false"},
                     {"OpticalAlohaMac::SlotDuration", "700us"},
                     {"OpticalMac::MaxRetries", "0"},
                     {"OpticalMac::BeaconInterval", "200ms"},
                     {"OpticalAssociation::JoinTimeout", "1000s"},
                     {"OpticalAssociation::LinkTimeout", "1000s"},
                     {"OpticalMac::MaxAggregation", "1"},
                     {"ImddPhy::FullDuplex", "true"},
                     {"ImddPhy::Capture", "false"},
                     {"ImddPhy::RateControl", "Fixed"},
                     {"ImddPhy::Mode", "1"}});
    network.LightCell();
    RunFor(1.5);
    // The ACKs change nothing here, and cost most of the run's time at so many receivers.
    for (const auto& station : network.stations)
    {
        network.SetOneWay(network.aps[0], station, 0);
    }

    const double unitS = slotted ? slotS : UplinkAirtime(network).Data(1);
    const auto gap = CreateObject<ExponentialRandomVariable>();
    const auto pick = CreateObject<UniformRandomVariable>();
    gap->SetStream(1);
    pick->SetStream(2);
    Repeat([=] { return Seconds(gap->GetValue(unitS / load, 0)); },
           [&] {
               SendOne(network.stations[pick->GetInteger(0, network.stations.size() - 1)],
                       network.aps[0]->GetAddress());
           });
    const double theory = load * std::exp(slotted ? -load : -2 * load);
    const double units = successes / theory;
    return {Gains(network.aps, &OpticalMacCounters::received, units * unitS)[0] / units, theory};
}

struct CsmaComparison
{
    Comparison throughputBps;
    Comparison collisionProbability;
};

/**
 * Saturated stations that all hear each other, beside Bianchi's Markov chain with a retry limit:
 * a station sends in a slot with the probability tau = sum p^i / sum p^i (W_i + 1) / 2, and
 * collides with p = 1 - (1 - tau)^(n - 1).
 */
inline CsmaComparison
CompareCsma(unsigned n, bool rtsCts, double seconds)
{
    Network network("Csma",
                    1,
                    n,
                    {{"OpticalCsmaMac::RtsCts", rtsCts ? "true" : "false"},
                     {"OpticalCsmaMac::MinBackoffExponent", "4"},
                     {"OpticalCsmaMac::MaxBackoffExponent", "9"},
                     {"OpticalMac::MaxRetries", "7"},
                     {"OpticalMac::MaxAggregation", "1"},
                     {"OpticalMacQueue::MaxSize", "32p"},
                     {"ImddPhy::Capture", "false"},
                     {"ImddPhy::RateControl", "Fixed"},
                     {"ImddPhy::Mode", "6"}});
    network.LightAll();
    RunFor(0.2);
    for (const auto& station : network.stations)
    {
        Saturate(station, network.aps[0]);
    }
    RunFor(0.05);
    double frames = 0;
    for (const auto& station : network.stations)
    {
        Listen<const ImddFrame&>(station->GetPhy(), "TxBegin", [&](const auto&) { ++frames; });
    }
    const double received = Gains(network.aps, &OpticalMacCounters::received, seconds)[0];
    const double attempts = rtsCts ? frames - received : frames;

    double p = 0;
    double tau = 0;
    for (int iteration = 0; iteration < 200; ++iteration)
    {
        double tries = 0;
        double slots = 0;
        for (int i = 0; i <= 7; ++i)
        {
            tries += std::pow(p, i);
            slots += std::pow(p, i) * ((1 << std::min(4 + i, 9)) + 1) / 2;
        }
        tau = tries / slots;
        p += 0.2 * (1 - std::pow(1 - tau, n - 1) - p);
    }
    const Airtime air = UplinkAirtime(network);
    const double unitS = 2e-6;
    const double ackS = Airtime::SIFS + air.Control(0, 3);
    const double lifsS = ackS + Airtime::ROUND_TRIP + unitS;
    const double handshakeS = air.Control(0, 1) + air.Control(1, 1) + 2 * Airtime::SIFS;
    const double successS = (rtsCts ? handshakeS : 0) + air.Data(1) + ackS + lifsS;
    const double collisionS = (rtsCts ? air.Control(0, 1) : air.Data(1)) + lifsS;
    const double idle = std::pow(1 - tau, n);
    const double success = n * tau * std::pow(1 - tau, n - 1);
    const double meanSlotS = idle * unitS + success * successS + (1 - idle - success) * collisionS;
    const double bits = 8 * PACKET_BYTES;
    return {{received * bits / seconds, success * bits / meanSlotS}, {1 - received / attempts, p}};
}

struct TdmaComparison
{
    Comparison throughputBps;
    double jainIndex = 0;
};

/** Saturated equal links in one direction, beside the count of packets that fit a superframe. */
inline TdmaComparison
CompareTdma(unsigned n, bool uplink, double seconds)
{
    Network network("Tdma", 1, n, {{"ImddPhy::RateControl", "Fixed"}, {"ImddPhy::Mode", "6"}});
    network.LightCell();
    RunFor(0.2);
    for (const auto& station : network.stations)
    {
        uplink ? Saturate(station, network.aps[0]) : Saturate(network.aps[0], station);
    }
    RunFor(0.3);
    const auto counter = uplink ? &OpticalMacCounters::delivered : &OpticalMacCounters::received;
    const std::vector<double> packets = Gains(network.stations, counter, seconds);

    const Airtime air = UplinkAirtime(network);
    const double superframeS = 4e-3;
    const double answerS = 2 * Airtime::SIFS + Airtime::ROUND_TRIP + air.Control(0, 7);
    const double slotsS = 2 * (air.Control(0, 4) + answerS);
    const double freeS = superframeS - Airtime::SIFS - slotsS;
    const unsigned grants = std::min<unsigned>(n, (freeS - air.Control(0, 2)) / 500e-6);
    const double beaconS = uplink ? air.Control(grants, 2 * grants + 2) : air.Control(0, 2);
    const double grantS = (freeS - beaconS) / grants;
    unsigned fit = 0;
    while (air.Data(fit + 1, uplink ? 23 : 0) + answerS <= grantS)
    {
        ++fit;
    }
    const double bits = 8 * PACKET_BYTES;
    return {{Total(packets) * bits / seconds, grants * fit * bits / superframeS},
            JainIndex(packets)};
}

} // namespace ns3::test

#endif
