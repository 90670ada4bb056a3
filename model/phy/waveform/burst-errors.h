// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_BURST_ERRORS_H
#define IMDD_BURST_ERRORS_H

#include "bursts.h"
#include "coding.h"

#include <functional>
#include <limits>

namespace ns3::imdd
{

/** Between which losses of a bit the exact one matters. The work ends once it must lie outside. */
struct LossRange
{
    double harmless = 0; //!< may be given in place of a lower loss
    double fatal = std::numeric_limits<double>::infinity(); //!< a higher loss may become infinity
};

/** The errors of one mode on one link, averaged over the classes of symbols that clipping makes. */
class BurstErrors
{
  public:
    /**
     * \param bursts not empty; it and the MCS must outlive this object
     * \param getSnr gives the linear SNR of a flat channel with the link's errors, if the
     * distortion were steady at a multiple of its mean
     */
    BurstErrors(const Bursts& bursts, const Mcs& mcs, std::function<double(double)> getSnr);

    /** \param symbolBits in an OFDM symbol, before decoding */
    double GetLossPerBit(double symbolBits, LossRange range);

    double GetBitErrorRate();

  private:
    struct Node
    {
        double level;
        double noise; //!< 1 / SNR
    };

    /** \return 1 / SNR with a steady distortion; nodes are added as they are needed */
    double GetNoise(double level);

    /** \return the SNR at which Gaussian noise does the harm of such a symbol's */
    double GetSnr(const BurstLevel& level);

    const Bursts& m_bursts;
    const Mcs& m_mcs;
    std::function<double(double)> m_getSnr;
    double m_squareMargin; //!< of the constellation, at an SNR of 1
    std::vector<Node> m_nodes;
};

} // namespace ns3::imdd

#endif
