// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_PHY_SAMPLE_LEVEL_H
#define TEST_PHY_SAMPLE_LEVEL_H

#include <complex>
#include <functional>
#include <vector>

// A link simulated sample by sample with IT++: bits, IFFT or pulses, the LED's curve, convolution
// with h(t), saturation, noise and detection. It includes nothing of the module.

namespace samplelevel
{

/** The symbol rate of PAM, and the band of 256 subcarriers. */
constexpr double BAND_HZ = 50e6;

/** 1458 bytes. With LDPC a packet has the nearest number of whole words. */
constexpr int PACKET_BITS = 11664;

struct Waveform
{
    enum Kind
    {
        DCO_OFDM,
        ACO_OFDM,
        UNEQUALISED,
        LINEAR,
        DECISION_FEEDBACK
    };

    /** The codes of IEEE 802.11, for OFDM. */
    enum Code
    {
        UNCODED,
        CONVOLUTIONAL,
        LDPC
    };

    Kind kind = DCO_OFDM;
    int bits = 1; //!< in a symbol, or on a subcarrier
    Code code = UNCODED;
    int twelfths = 12;     //!< the code rate: 6, 8, 9 or 10
    int prefix = 2;        //!< in 32nds of an OFDM symbol
    int subcarriers = 256; //!< a power of 2
    int unused = 11;       //!< the lowest ones
    double spacingHz = BAND_HZ / 256;
    bool twice = false;         //!< each bit is sent again, half a band higher
    std::vector<int> loading{}; //!< the bits on every subcarrier, in place of the one number
};

/** \return a gain of amplitudes at each of the frequencies */
using Response = std::function<std::vector<std::complex<double>>(const std::vector<double>&)>;

struct Link
{
    Waveform waveform;
    /** The optical power in W, from OFDM of variance 1 or from pulses between -1 and 1. */
    std::function<double(double)> light;
    double meanPowerW = 0;  //!< if above 0, OFDM's light is scaled to this mean
    bool clipsHard = false; //!< then OFDM gets finer samples, or its distortion would fold back
    Response channel;       //!< from the light to the photocurrent, in A/W
    double otherCurrentA = 0;
    double saturationA = 0; //!< 0 for none
    Response receiver;      //!< acts on the photocurrent and its noise
    /** The noise's shape over the frequency in Hz; only with OFDM, and 1 if it is empty. */
    std::function<double(double)> noiseShape;
    int training = 0; //!< the symbols from which a packet's channel is learnt; 0 if it is known
};

struct Errors
{
    double bitErrorRate = 0; //!< only without a code
    int lostPackets = 0;     //!< only with OFDM
};

/** \return the errors in so many packets, at each one-sided density of the noise */
std::vector<Errors> Simulate(const Link& link,
                             int packets,
                             const std::vector<double>& noiseA2PerHz);

} // namespace samplelevel

#endif
