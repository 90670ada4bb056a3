// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_CODING_H
#define IMDD_CODING_H

#include "modulation.h"

#include <utility>
#include <vector>

namespace ns3::imdd
{

enum Code : int
{
    LDPC,
    CONVOLUTIONAL,
    UNCODED
};

/** A constellation and a code rate, with the packet errors that ns-3's Wi-Fi tables give them. */
class Mcs
{
  public:
    Mcs() = default;

    /** \param table the error rate of packets with so many bytes, by rising SNR in dB */
    Mcs(unsigned bitsOnSubcarrier,
        double rate,
        Measure information,
        const std::vector<std::pair<double, double>>& table,
        double bytes);

    /** \return those of IEEE 802.11ax that have a table; without a code, BPSK to 4096-QAM */
    static const std::vector<Mcs>& GetAll(Code code);

    /** \return -ln(success) for each bit on a flat channel; only with a code */
    double GetLossPerBit(double snrDb) const;

    /** The inverse of GetLossPerBit(). */
    double GetSnrDb(double lossPerBit) const;

    unsigned bits = 0; //!< on a subcarrier, before decoding
    double codeRate = 1;
    Measure measure = Measure::MUTUAL_INFORMATION;

  private:
    std::vector<double> m_snrDb;    //!< rising
    std::vector<double> m_strength; //!< -ln(loss), rising, and nearly linear in dB
};

} // namespace ns3::imdd

#endif
