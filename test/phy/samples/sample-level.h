// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_PHY_SAMPLE_LEVEL_H
#define TEST_PHY_SAMPLE_LEVEL_H

#include <complex>
#include <functional>
#include <memory>
#include <vector>

// A link simulated sample by sample with IT++: bits, IFFT or pulses, bias and clipping, convolution
// with h(t), noise and detection. It includes nothing of the module.

namespace samplelevel
{

/** The OFDM band, and the symbol rate of PAM. */
constexpr double BAND_HZ = 50e6;

/** 1458 bytes, which are 12 LDPC words. */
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
        CONVOLUTIONAL_1_2,
        CONVOLUTIONAL_3_4,
        LDPC_1_2
    };

    Kind kind = DCO_OFDM;
    int bits = 1; //!< in a symbol, or on a subcarrier
    Code code = UNCODED;
    int prefix = 2;      //!< in 32nds of an OFDM symbol
    double clipping = 3; //!< in standard deviations
};

/** \return H(f) / H(0) at each of the frequencies */
using Channel = std::function<std::vector<std::complex<double>>(const std::vector<double>&)>;

/** The SNR is the square of the mean photocurrent, over the white noise in BAND_HZ. */
class Link
{
  public:
    /**
     * \param bits how many are sent; with a code, in whole packets
     * \param snrDb for which an unequalised receiver picks its instant
     */
    static std::unique_ptr<Link> Make(const Waveform& waveform,
                                      const Channel& channel,
                                      int bits,
                                      double snrDb);

    virtual ~Link() = default;

    /** \return the share of wrong bits or, with a code, of wrong packets */
    virtual double GetErrorRate(double snrDb) = 0;
};

} // namespace samplelevel

#endif
