// SPDX-License-Identifier: GPL-2.0-only

// CSMA/CA at its default settings beside the event model, and one TCP download beside UDP. The
// tests check the figures, and the manual's tables list them.

#ifndef OPTICAL_TEST_CSMA_DEFAULTS_H
#define OPTICAL_TEST_CSMA_DEFAULTS_H

#include "csma-model.h"
#include "theory.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"

namespace ns3::test
{

enum class Layout
{
    OPEN,     //!< all hear each other, and arrive equally strong
    NEAR_FAR, //!< the same, but every second station arrives 20 dB weaker
    HIDDEN    //!< stations hear only the access point
};

struct ModelComparison
{
    Comparison throughputBps;
    Comparison unanswered; //!< the share of frames
    Comparison evenShare;  //!< of the packets, that stations 0, 2, 4 ... deliver
};

/** \return the model's times, from the sizes that the manual gives and the PHY's rates */
inline csma_model::Setup
DescribeTiming(Ptr<ImddPhy> phy)
{
    const ImddMode mode = phy->GetFastestMode();
    const uint32_t bytes = 26 + PACKET_BYTES;
    const int64_t symbolNs = 5440;
    csma_model::Setup setup;
    setup.headerEnd = phy->GetDuration(1, mode).GetNanoSeconds() - symbolNs;
    setup.packet = std::llround(8e9 * bytes / mode.dataRateBps);
    setup.ack = phy->GetDuration(19, phy->GetBaseMode()).GetNanoSeconds();
    const int64_t mostNs = 1000000 - 2 * setup.sifs - setup.ack - setup.roundTrip;
    for (uint32_t n = 1; phy->GetDuration(n * bytes, mode).GetNanoSeconds() <= mostNs; ++n)
    {
        setup.frames.push_back(phy->GetDuration(n * bytes, mode).GetNanoSeconds());
    }
    return setup;
}

/**
 * Saturated stations. No attribute of the MAC or of reception is changed. The model knows one
 * rate, which the default rate control must find by itself where all links are alike and open.
 */
inline ModelComparison
CompareCsmaDefaults(Layout layout, unsigned n, double seconds)
{
    // 16-QAM at rate 1/2 needs about 9 dB, and 256-QAM at rate 5/6 about 24 dB.
    const bool nearFar = layout == Layout::NEAR_FAR;
    const Settings fixed{{"ImddPhy::RateControl", "Fixed"},
                         {"ImddPhy::Mode", nearFar ? "4" : "10"}};
    Network network("Csma", 1, n, layout == Layout::OPEN ? Settings() : fixed);
    layout == Layout::HIDDEN ? network.LightCell() : network.LightAll();
    for (unsigned i = 1; nearFar && i < n; i += 2)
    {
        network.SetOneWay(network.stations[i], network.aps[0], BRIGHT / 10);
    }
    RunFor(0.2);
    for (const auto& station : network.stations)
    {
        Saturate(station, network.aps[0]);
    }
    const double settleS = 0.2;
    RunFor(settleS);
    double frames = 0;
    double acks = 0;
    for (const auto& station : network.stations)
    {
        Listen<const ImddFrame&>(station->GetPhy(), "TxBegin", [&](const auto&) { ++frames; });
    }
    Listen<const ImddFrame&>(network.aps[0]->GetPhy(), "TxBegin", [&](const ImddFrame& frame) {
        acks += frame.receiver.IsGroup() ? 0 : 1;
    });
    const auto packets = Gains(network.stations, &OpticalMacCounters::delivered, seconds);

    const Ptr<ImddPhy> phy = network.stations[0]->GetPhy();
    if (layout == Layout::OPEN)
    {
        const auto link = phy->GetLinkQuality(network.aps[0]->GetPhy()->GetAddress());
        phy->SetAttribute("RateControl", StringValue("Fixed"));
        phy->SetAttribute("Mode", StringValue(std::to_string(link->mode.index)));
    }
    csma_model::Setup setup = DescribeTiming(phy);
    setup.hidden = layout == Layout::HIDDEN;
    setup.packetThresholdDb = nearFar ? 9 : 24;
    for (unsigned i = 0; i < n; ++i)
    {
        setup.powers.push_back(nearFar && i % 2 == 1 ? 0.01 : 1);
    }
    csma_model::Model model(setup);
    const double modelS = 10 * seconds;
    model.Run(settleS);
    model.Run(modelS);

    const auto evenShare = [](const std::vector<double>& counts) {
        double even = 0;
        for (size_t i = 0; i < counts.size(); i += 2)
        {
            even += counts[i];
        }
        return even / Total(counts);
    };
    const double bits = 8 * PACKET_BYTES;
    return {{Total(packets) * bits / seconds, Total(model.packets) * bits / modelS},
            {1 - acks / frames, model.failures / model.frames},
            {evenShare(packets), evenShare(model.packets)}};
}

/**
 * \param payloadBytes of a UDP datagram, or 0 for ns-3's BulkSend over TCP
 * \return the bits a second that one station's application gets from the wired gateway
 */
inline double
MeasureDownloadBps(uint32_t payloadBytes, const Settings& settings, double seconds)
{
    Network network("Csma", 1, 1, settings);
    network.LightCell();
    const NetDeviceContainer ends(NetDeviceContainer(network.AddBackbone()),
                                  NetDeviceContainer(network.stations[0]));
    const Ptr<Node> gateway = ends.Get(0)->GetNode();
    const Ptr<Node> station = ends.Get(1)->GetNode();
    InternetStackHelper().Install(NodeContainer(gateway, station));
    const InetSocketAddress to(
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(ends).GetAddress(1),
        9);
    const std::string protocol = payloadBytes ? "ns3::UdpSocketFactory" : "ns3::TcpSocketFactory";
    const auto sink =
        DynamicCast<PacketSink>(PacketSinkHelper(protocol, to).Install(station).Get(0));
    if (payloadBytes)
    {
        OnOffHelper source(protocol, to);
        source.SetConstantRate(DataRate("400Mbps"), payloadBytes);
        source.Install(gateway).Start(Seconds(0.1));
    }
    else
    {
        BulkSendHelper(protocol, to).Install(gateway).Start(Seconds(0.1));
    }
    RunFor(0.2);
    const uint64_t before = sink->GetTotalRx();
    RunFor(seconds);
    return 8.0 * static_cast<double>(sink->GetTotalRx() - before) / seconds;
}

} // namespace ns3::test

#endif
