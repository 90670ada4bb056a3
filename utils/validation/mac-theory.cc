// SPDX-License-Identifier: GPL-2.0-only

// Writes the manual's tables of the MACs beside their theory. Usage: validate-mac-theory FOLDER

#include "../../test/mac/csma-defaults.h"

#include <fstream>
#include <iomanip>
#include <iostream>

using namespace ns3::test;

namespace
{

/** Write the columns theory, simulated and difference. */
void
WriteComparison(std::ostream& out, const Comparison& c, double unit, int digits)
{
    out << std::fixed << std::setprecision(digits) << ',' << c.theory / unit << ','
        << c.simulated / unit << std::setprecision(1) << std::showpos << ','
        << 100 * (c.simulated / c.theory - 1) << std::noshowpos;
}

} // namespace

int
main(int argc, char* argv[])
{
    const std::string folder = argc > 1 ? argv[1] : "doc/figures";

    std::ofstream aloha(folder + "/mac-aloha.csv");
    aloha << "ALOHA,G,S in theory,S simulated,difference (%)\n";
    for (const bool slotted : {false, true})
    {
        for (const double load : {0.25, 0.5, 1.0})
        {
            const double g = slotted ? 2 * load : load;
            aloha << (slotted ? "slotted," : "pure,") << std::fixed << std::setprecision(2) << g;
            WriteComparison(aloha, CompareAloha(slotted, g, 20000), 1, 4);
            aloha << '\n';
        }
    }

    std::ofstream csma(folder + "/mac-csma.csv");
    csma << "access,stations,chain (Mb/s),simulated (Mb/s),difference (%),p of the chain,"
            "p simulated\n";
    for (const bool rtsCts : {false, true})
    {
        for (const unsigned stations : {2, 5, 10, 20})
        {
            const CsmaComparison result = CompareCsma(stations, rtsCts, 4);
            csma << (rtsCts ? "RTS/CTS," : "basic,") << stations;
            WriteComparison(csma, result.throughputBps, 1e6, 1);
            csma << std::setprecision(3) << ',' << result.collisionProbability.theory << ','
                 << result.collisionProbability.simulated << '\n';
        }
    }

    std::ofstream defaults(folder + "/mac-csma-defaults.csv");
    defaults << "layout,stations,model (Mb/s),simulated (Mb/s),difference (%),p of the model,"
                "p simulated,near share of the model,near share simulated\n";
    for (const auto& [layout, name] : {std::pair(Layout::OPEN, "open"),
                                       std::pair(Layout::NEAR_FAR, "near and far"),
                                       std::pair(Layout::HIDDEN, "hidden")})
    {
        for (const unsigned stations : {2, 6, 20})
        {
            const ModelComparison result = CompareCsmaDefaults(layout, stations, 4);
            defaults << name << ',' << stations;
            WriteComparison(defaults, result.throughputBps, 1e6, 1);
            defaults << std::setprecision(3) << ',' << result.unanswered.theory << ','
                     << result.unanswered.simulated << ',';
            if (layout == Layout::NEAR_FAR)
            {
                defaults << result.evenShare.theory << ',' << result.evenShare.simulated << '\n';
            }
            else
            {
                defaults << ",\n";
            }
        }
    }

    std::ofstream tcp(folder + "/mac-tcp.csv");
    tcp << "segment (bytes),buffers,TCP (Mb/s),of UDP with 1472 bytes (%),"
           "of UDP with the segment's size (%)\n";
    const double udpBps = MeasureDownloadBps(1472, {}, 0.5);
    for (const uint32_t bytes : {536, 1448})
    {
        const double likeBps = MeasureDownloadBps(bytes, {}, 0.5);
        for (const auto& [buffer, name] :
             {std::pair("131072", "128 KiB"), std::pair("262144", "256 KiB")})
        {
            const double bps =
                MeasureDownloadBps(0,
                                   {{"TcpSocket::SegmentSize", std::to_string(bytes)},
                                    {"TcpSocket::SndBufSize", buffer},
                                    {"TcpSocket::RcvBufSize", buffer}},
                                   1);
            tcp << bytes << ',' << name << std::fixed << std::setprecision(1) << ',' << bps / 1e6
                << ',' << 100 * bps / udpBps << ',' << 100 * bps / likeBps << '\n';
        }
    }

    std::ofstream tdma(folder + "/mac-tdma.csv");
    tdma << "direction,stations,arithmetic (Mb/s),simulated (Mb/s),difference (%),Jain's index\n";
    for (const bool uplink : {false, true})
    {
        for (const unsigned stations : {1, 4, 14})
        {
            const TdmaComparison result = CompareTdma(stations, uplink, 1);
            tdma << (uplink ? "uplink," : "downlink,") << stations;
            WriteComparison(tdma, result.throughputBps, 1e6, 1);
            tdma << std::setprecision(4) << ',' << result.jainIndex << '\n';
        }
    }

    if (!aloha.flush() || !csma.flush() || !defaults.flush() || !tcp.flush() || !tdma.flush())
    {
        std::cerr << "cannot write the tables into " << folder << '\n';
        return 2;
    }
}
