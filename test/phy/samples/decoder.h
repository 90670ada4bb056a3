// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_PHY_DECODER_H
#define TEST_PHY_DECODER_H

#include "sample-level.h"

#include <itpp/comm/punct_convcode.h>

namespace samplelevel
{

/**
 * The decoders of IEEE 802.11's codes. The codes are linear and the sender scrambles their bits, so
 * every packet can be taken for that of all zeros, and no encoder is needed.
 */
class Decoder
{
  public:
    explicit Decoder(const Waveform& waveform);

    int CountCodedBits() const;

    /** \param ratios the logarithm of each descrambled bit's odds of being 0 */
    bool Succeeds(const std::vector<float>& ratios);

  private:
    /** 81 edges of the LDPC code's graph. */
    struct Circulant
    {
        int column;
        int shift;
    };

    bool DecodeWord(const float* ratios) const;

    Waveform::Code m_code;
    int m_codedBits = PACKET_BITS;
    itpp::Punctured_Convolutional_Code m_viterbi;
    std::vector<std::vector<Circulant>> m_rows;
};

} // namespace samplelevel

#endif
