// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_SUBCARRIERS_H
#define IMDD_SUBCARRIERS_H

#include "coding.h"

#include <cstdint>
#include <vector>

namespace ns3::imdd
{

/** The SINRs of an OFDM symbol's subcarriers, in groups, and what a code makes of them. */
class Subcarriers
{
  public:
    /** Bits on a subcarrier of each group. */
    using Loading = std::vector<uint8_t>;

    /** \param counts how many subcarriers each SINR stands for; both must outlive this object */
    Subcarriers(const std::vector<double>& sinr, const std::vector<double>& counts);

    /** \return the SNR of a flat channel with the same Shannon capacity */
    double GetCapacitySnr() const;

    /**
     * \param mcs on whose curve the answer is read
     * \param loading null if every subcarrier has its constellation
     * \return the SNR of a flat channel with the same information for each coded bit
     */
    double GetEffectiveSnrDb(const Mcs& mcs, const Loading* loading = nullptr) const;

    /** \return the share of wrong bits before the decoder */
    double GetBitErrorRate(unsigned bits, const Loading* loading = nullptr) const;

    /** \return the linear SNR of a flat channel on which 2^bits points have that share */
    double GetUncodedSnr(unsigned bits, const Loading* loading = nullptr) const;

    /** \return the most bits that keep the loss within the limit, all under the MCS's code */
    Loading Load(const Mcs& mcs, unsigned maxBits, double maxLossPerBit) const;

    /** \return the bits in a symbol */
    double CountBits(const Loading& loading) const;

  private:
    /** \return the sum of cost(bits, sinr) over the loaded subcarriers, for each bit on them */
    template <typename Cost>
    double MeanPerBit(unsigned bits, const Loading* loading, Cost cost) const;

    const std::vector<double>& m_sinr;
    const std::vector<double>& m_counts;
};

} // namespace ns3::imdd

#endif
