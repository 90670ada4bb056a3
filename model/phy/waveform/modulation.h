// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_MODULATION_H
#define IMDD_MODULATION_H

#include <vector>

namespace ns3::imdd
{

/** 4096-QAM, the largest constellation that a mode or a bit loading may use. */
constexpr unsigned MAX_QAM_BITS = 12;

/** \return the probability that a standard normal variable exceeds x */
double Q(double x);

/** \return 10 log10(ratio), but no less than -300 */
double ToDb(double ratio);

double FromDb(double db);

/** FromDb() for a value that seldom changes, such as an attribute's. */
class LinearLevel
{
  public:
    double FromDb(double db)
    {
        if (db != m_db)
        {
            m_db = db;
            m_ratio = imdd::FromDb(db);
        }
        return m_ratio;
    }

  private:
    double m_db = 0;
    double m_ratio = 1;
};

/**
 * \param margin half the distance between levels, over the noise's standard deviation
 * \param offset added to every level, in half distances
 * \return the bit error rate of Gray-coded PAM with 2^bits levels, if offset is as likely as
 * -offset
 */
double PamBitErrorRate(unsigned bits, double margin, double offset = 0);

/** \return half the distance between points over the noise's deviation in one dimension */
double QamMargin(unsigned bits, double snr);

/** \return the bit error rate of Gray-coded square or rectangular QAM; 1 bit is BPSK */
double QamBitErrorRate(unsigned bits, double snr);

/** What a decoder's errors depend on, when the SNR differs from bit to bit. */
enum class Measure
{
    MUTUAL_INFORMATION, //!< for codes near the capacity; a bit's deficit is H(bit | y)
    CUTOFF_RATE         //!< for Viterbi's decoder; it is the Bhattacharyya parameter
};

/** The information in bit-interleaved, Gray-coded QAM with Gaussian noise. */
class QamInformation
{
  public:
    static const QamInformation& Get(Measure measure, unsigned bits);

    /** \return the sum over a symbol's bits of a deficit, which is 0 without noise and at most 1 */
    double GetDeficit(double snrDb) const;

    /** The same at a linear SNR. Where the table has ended, that needs no logarithm. */
    double GetDeficitAt(double snr) const
    {
        return snr < m_lastSnr ? GetDeficit(ToDb(snr)) : m_deficits.back();
    }

    /** \return the weighted mean of GetDeficit() */
    double GetMeanDeficit(const std::vector<double>& snrsDb,
                          const std::vector<double>& weights) const;

    /** The inverse of GetDeficit(). */
    double GetSnrDb(double deficit) const;

  private:
    QamInformation(Measure measure, unsigned bits);

    std::vector<double> m_deficits; //!< falling, at equal steps in dB
    double m_lastSnr = 0;
};

} // namespace ns3::imdd

#endif
