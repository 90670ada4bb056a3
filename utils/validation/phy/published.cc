// SPDX-License-Identifier: GPL-2.0-only

#include "../../../test/phy/samples/comparison.h"
#include "tables.h"

#include <cstdio>
#include <iostream>
#include <iterator>

using namespace ns3::lab;

// The published link is 802.11a around 11.5 MHz, with a bias of 3 standard deviations and no upper
// limit. Its SNR is the mean square of the photocurrent over the noise in 500 MHz.
void
PrintPublished()
{
    constexpr double SPACING_HZ = 312500;
    constexpr int FIRST = 11;
    constexpr int CARRIERS = 52; // with the pilots, which take their share of the power
    const std::vector<double> taps{std::istream_iterator<double>(std::cin), {}};
    const auto response = [&](double hz) {
        std::complex<double> sum;
        for (size_t n = 0; n < taps.size(); ++n)
        {
            sum += taps[n] * std::polar(1.0, -2 * ns3::optical::PI * hz * n * 1e-9);
        }
        return sum;
    };
    double meanSquareA2 = std::norm(response(0));
    for (int n = FIRST; n < FIRST + CARRIERS; ++n)
    {
        meanSquareA2 += std::norm(response(n * SPACING_HZ)) / (9 * CARRIERS);
    }
    Lab lab;
    lab.links->SetResponse("tx", "rx", response);
    const auto tx = lab.Add("tx",
                            {{"Waveform",
                              Join("ns3::ImddDcoOfdm[Code=Convolutional|Headroom=1000|",
                                   "CyclicPrefix=8|SubcarrierGroup=1|SubcarrierSpacing=",
                                   SPACING_HZ,
                                   "|UnusedSubcarriers=",
                                   FIRST,
                                   "|Bandwidth=",
                                   (FIRST + CARRIERS) * SPACING_HZ,
                                   ']')},
                             {"Transmitter", "ns3::ImddTransmitter[Response=Tgbb]"},
                             {"PreambleDuration", "8us"}, // the two long training symbols
                             {"RateControl", "Fixed"},
                             {"Mode", "1"}});
    const auto rx = lab.Add("rx");
    for (const char* estimation : {"Perfect", "LeastSquares"})
    {
        const auto errorRate = [&](double snrDb) {
            Lab::Set(rx,
                     {{"Receiver",
                       Join("ns3::ImddReceiver[Response=Tgbb|Responsivity=1|ChannelEstimation=",
                            estimation,
                            "|NoiseDensity=",
                            meanSquareA2 / 500e6 * std::pow(10, -snrDb / 10),
                            ']')}});
            return 1 - std::pow(1 - Quality(tx, rx).packetErrorRate, 1000.0 / 1500);
        };
        std::printf("%.2f\n", Comparison::FindCrossing(errorRate, 0.1, -20, 60).value());
    }
}
