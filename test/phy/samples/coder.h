// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_PHY_CODER_H
#define TEST_PHY_CODER_H

#include "sample-level.h"

#include <itpp/comm/ldpc.h>
#include <itpp/comm/punct_convcode.h>

namespace samplelevel
{

/** IT++'s encoders and decoders, set up for the codes of IEEE 802.11. */
class Coder
{
  public:
    explicit Coder(Waveform::Code code)
        : m_code(code)
    {
        m_viterbi.set_generator_polynomials(itpp::ivec("91 121"), 7); // 133 and 171 in octal
        m_viterbi.set_puncture_matrix(
            itpp::bmat(code == Waveform::CONVOLUTIONAL_3_4 ? "1 1 0; 1 0 1" : "1; 1"));
        if (code == Waveform::LDPC_1_2)
        {
            // The standard's base matrix for words of 1944 bits at rate 1/2.
            const itpp::imat base(
                "57 -1 -1 -1 50 -1 11 -1 50 -1 79 -1 1 0 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1;"
                "3 -1 28 -1 0 -1 -1 -1 55 7 -1 -1 -1 0 0 -1 -1 -1 -1 -1 -1 -1 -1 -1;"
                "30 -1 -1 -1 24 37 -1 -1 56 14 -1 -1 -1 -1 0 0 -1 -1 -1 -1 -1 -1 -1 -1;"
                "62 53 -1 -1 53 -1 -1 3 35 -1 -1 -1 -1 -1 -1 0 0 -1 -1 -1 -1 -1 -1 -1;"
                "40 -1 -1 20 66 -1 -1 22 28 -1 -1 -1 -1 -1 -1 -1 0 0 -1 -1 -1 -1 -1 -1;"
                "0 -1 -1 -1 8 -1 42 -1 50 -1 -1 8 -1 -1 -1 -1 -1 0 0 -1 -1 -1 -1 -1;"
                "69 79 79 -1 -1 -1 56 -1 52 -1 -1 -1 0 -1 -1 -1 -1 -1 0 0 -1 -1 -1 -1;"
                "65 -1 -1 -1 38 57 -1 -1 72 -1 27 -1 -1 -1 -1 -1 -1 -1 -1 0 0 -1 -1 -1;"
                "64 -1 -1 -1 14 52 -1 -1 30 -1 -1 32 -1 -1 -1 -1 -1 -1 -1 -1 0 0 -1 -1;"
                "-1 45 -1 70 0 -1 -1 -1 77 9 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 0 0 -1;"
                "2 56 -1 57 35 -1 -1 -1 -1 -1 12 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 0 0;"
                "24 -1 61 -1 60 -1 -1 27 51 -1 -1 16 1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 0");
            m_parity.expand_base(base, 81);
            m_generator.construct(&m_parity);
            m_ldpc.set_code(&m_parity, &m_generator, false);
            m_ldpc.set_exit_conditions(20);
            m_ldpc.set_llrcalc(itpp::LLR_calc_unit(12, 0, 7)); // min-sum, as in hardware
        }
    }

    itpp::bvec Encode(const itpp::bvec& packet)
    {
        if (m_code != Waveform::LDPC_1_2)
        {
            return m_code == Waveform::UNCODED ? packet : m_viterbi.encode_tail(packet);
        }
        itpp::bvec coded;
        for (int first = 0; first < packet.size(); first += WORD / 2)
        {
            coded = itpp::concat(coded, m_ldpc.encode(packet.mid(first, WORD / 2)));
        }
        return coded;
    }

    /** \param ratios the logarithm of each bit's odds of being 0 */
    itpp::bvec Decode(const itpp::vec& ratios)
    {
        if (m_code != Waveform::LDPC_1_2)
        {
            return m_code == Waveform::UNCODED ? ratios < 0.0 : m_viterbi.decode_tail(ratios);
        }
        itpp::bvec packet;
        for (int first = 0; first < ratios.size(); first += WORD)
        {
            packet = itpp::concat(packet, m_ldpc.decode(ratios.mid(first, WORD)));
        }
        return packet;
    }

  private:
    static constexpr int WORD = 1944;

    Waveform::Code m_code;
    itpp::Punctured_Convolutional_Code m_viterbi;
    itpp::BLDPC_Parity m_parity;
    itpp::BLDPC_Generator m_generator;
    itpp::LDPC_Code m_ldpc;
};

} // namespace samplelevel

#endif
