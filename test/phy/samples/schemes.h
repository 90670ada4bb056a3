// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_PHY_SCHEMES_H
#define TEST_PHY_SCHEMES_H

#include "sample-level.h"

#include <algorithm>
#include <array>
#include <sstream>
#include <string>

namespace ns3::lab
{

using samplelevel::Waveform;

/** A waveform on some hardware, told once to the samples and once to the PHY. */
struct Scheme
{
    /** \return the error rate, of bits or of packets, at which the two are compared */
    double GetTarget() const
    {
        return countsPackets ? 0.1 : 1e-3;
    }

    double GetToleranceDb() const
    {
        return countsPackets ? 1 : 0.5;
    }

    std::string name;
    samplelevel::Link link; //!< without its responses
    bool countsPackets = false;
    double ledHz = 0;       //!< the cutoff of a first-order response; 0 if it is flat
    double receiverHz = 0;  //!< likewise
    bool avalanche = false; //!< whether the noise is the default receiver's, whatever the SNR

    std::string type;
    unsigned mode = 0;
    // More attributes of each part, each after a bar.
    std::string waveform;
    std::string transmitter;
    std::string receiver;
};

template <typename... Parts>
std::string
Join(const Parts&... parts)
{
    std::ostringstream text;
    (text << ... << parts);
    return text.str();
}

/** OFDM of 1 W in one of the PHY's modes, clipped at so many standard deviations. */
inline Scheme
Ofdm(Waveform::Kind kind, Waveform::Code code, unsigned mode, double limit = 0)
{
    constexpr std::array BITS{1, 1, 2, 2, 4, 4, 6, 6, 6, 8, 8, 10, 10};
    constexpr std::array TWELFTHS{6, 6, 6, 9, 6, 9, 8, 9, 10, 9, 10, 9, 10};
    const bool dco = kind == Waveform::DCO_OFDM;
    const bool coded = code != Waveform::UNCODED;
    const int bits = coded ? BITS.at(mode) : std::max(1, 2 * static_cast<int>(mode) - 2);
    Scheme scheme;
    scheme.link.waveform = {kind, bits, code, coded ? TWELFTHS.at(mode) : 12};
    scheme.link.waveform.twice = mode == 0;
    const double top = limit > 0 ? limit : (dco ? 3 : 4);
    scheme.link.light = [=](double x) { return std::max(0.0, std::min(x, top) + (dco ? top : 0)); };
    scheme.link.meanPowerW = 1;
    scheme.link.clipsHard = top < 2.5;
    scheme.countsPackets = coded;
    scheme.type = dco ? "ns3::ImddDcoOfdm" : "ns3::ImddAcoOfdm";
    scheme.mode = mode;
    scheme.waveform = Join("|Code=", std::array{"None", "Convolutional", "Ldpc"}.at(code));
    if (limit > 0)
    {
        scheme.waveform += Join("|Headroom=", limit, dco ? Join("|Bias=", limit) : "");
    }
    scheme.name =
        Join(dco ? "DCO-OFDM " : "ACO-OFDM ",
             bits == 1 ? "BPSK" : Join(1 << bits, "-QAM"),
             std::array{"", " convolutional", " LDPC"}.at(code),
             coded ? std::array{" 1/2", "", " 2/3", " 3/4", " 5/6"}.at(TWELFTHS[mode] - 6) : "",
             mode == 0 ? " twice" : "");
    return scheme;
}

/** OOK or PAM of 1 W at 50 MBd. */
inline Scheme
Pulses(Waveform::Kind kind, int bits)
{
    const size_t equaliser = kind - Waveform::UNEQUALISED;
    Scheme scheme;
    scheme.link.waveform = {kind, bits};
    scheme.link.light = [](double x) { return 1 + x; };
    scheme.type = bits == 1 ? "ns3::ImddOok" : "ns3::ImddPam";
    scheme.mode = bits - 1;
    scheme.waveform = Join("|SymbolRate=50e6|Equaliser=",
                           std::array{"None", "Linear", "DecisionFeedback"}.at(equaliser));
    scheme.name = Join(bits == 1 ? "OOK" : Join(1 << bits, "-PAM"),
                       std::array{" unequalised", " linear", " DFE"}.at(equaliser));
    return scheme;
}

/** \return it with an LED and a receiver of the first order */
inline Scheme
Filtered(Scheme scheme, double ledHz = 20e6)
{
    scheme.ledHz = ledHz;
    scheme.receiverHz = 150e6;
    return scheme;
}

inline Scheme
WithSubcarriers(Scheme scheme, int all, int unused, double spacingHz = samplelevel::BAND_HZ / 256)
{
    scheme.link.waveform.subcarriers = all;
    scheme.link.waveform.unused = unused;
    scheme.link.waveform.spacingHz = spacingHz;
    scheme.waveform += Join("|Bandwidth=", all * spacingHz, "|UnusedSubcarriers=", unused) +
                       "|SubcarrierSpacing=" + std::to_string(spacingHz);
    scheme.name += Join("; subcarriers ", unused, " to ", all - 1);
    return scheme;
}

/** \return it with a receiver that learns the channel from so many symbols */
inline Scheme
Trained(Scheme scheme, int symbols)
{
    scheme.link.training = symbols;
    scheme.receiver += "|ChannelEstimation=LeastSquares";
    if (const auto kind = scheme.link.waveform.kind; kind >= Waveform::LINEAR)
    {
        scheme.waveform += Join("|EqualiserTaps=", kind == Waveform::LINEAR ? 100 : 112);
    }
    scheme.name += Join("; trained on ", symbols);
    return scheme;
}

inline Scheme
Saturated(Scheme scheme, double currentA)
{
    scheme.link.saturationA = currentA;
    scheme.receiver += Join("|SaturationCurrent=", currentA);
    scheme.name += Join("; saturated at ", currentA * 1e6, " µA");
    return scheme;
}

/**
 * \param curve the light over the current in A, on any scale
 * \return it on an LED that gives 1 W at 0.4 A and works from 0.1 to 0.9 A. DCO-OFDM has 0.08 A
 * rms.
 */
inline Scheme
OnLed(Scheme scheme, const std::function<double(double)>& curve, double dimming = 1)
{
    const Waveform::Kind kind = scheme.link.waveform.kind;
    const double aboveA = 0.3 * dimming;
    const double biasA = kind == Waveform::ACO_OFDM ? 0.1 : 0.1 + aboveA;
    const double swingA = kind == Waveform::DCO_OFDM   ? 0.08
                          : kind == Waveform::ACO_OFDM ? 2.506628 * aboveA
                                                       : aboveA;
    scheme.link.light = [=, atBias = curve(0.4)](double x) {
        return curve(std::max(0.1, biasA + swingA * x)) / atBias;
    };
    scheme.link.meanPowerW = 0;
    scheme.transmitter += Join("|MinCurrent=0.1|BiasCurrent=0.4|MaxCurrent=0.9|Dimming=", dimming) +
                          (kind == Waveform::DCO_OFDM ? "|SignalCurrent=0.08" : "");
    scheme.name += dimming < 1 ? Join("; dimmed to ", dimming) : "";
    return scheme;
}

inline Scheme
Dimmed(const Scheme& scheme, double dimming)
{
    return OnLed(
        scheme,
        [](double currentA) { return std::min(currentA, 0.9) - 0.1; },
        dimming);
}

inline Scheme
OnRapp(Scheme scheme, double dimming = 1)
{
    scheme.transmitter += "|Curve=Rapp";
    scheme.name += "; Rapp's curve";
    const auto curve = [](double currentA) {
        const double x = (currentA - 0.1) / 0.8;
        return x / std::sqrt(std::sqrt(1 + x * x * x * x));
    };
    return OnLed(scheme, curve, dimming);
}

/** \return it on the LED of drooping-led.csv, whose rows lie on this parabola */
inline Scheme
OnTable(Scheme scheme)
{
    scheme.transmitter += "|CurveFile=" OPTICAL_SOURCE_DIR "/test/phy/samples/drooping-led.csv";
    scheme.name += "; a table's curve";
    return OnLed(scheme, [](double currentA) {
        const double heldA = std::min(currentA, 0.9);
        return heldA * (1 - 0.4 * heldA);
    });
}

} // namespace ns3::lab

#endif
