// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_EQUALISER_H
#define IMDD_EQUALISER_H

#include "ns3/imdd-waveform.h"

namespace ns3::imdd
{

/**
 * The receivers of PAM with rectangular pulses. The signal's frequencies must reach twice the
 * symbol rate, in a whole number of steps for each symbol rate.
 */
class Equaliser
{
  public:
    enum Kind
    {
        NONE,             //!< integrate and dump, at the best instant
        LINEAR,           //!< least mean square error, fractionally spaced, of any length
        DECISION_FEEDBACK //!< likewise
    };

    /** \param power the electrical power of the mode over that of the drive */
    Equaliser(Kind kind, const ImddSignal& signal, double power);

    /** \return the unbiased SINR at the decision, intersymbol interference included */
    double GetSinr() const;

    /** \return the bit error rate with 2^bits levels, while earlier decisions are right */
    double GetFirstErrorRate(unsigned bits) const;

    /** \return the same with the errors that a wrong decision feeds back */
    double GetBitErrorRate(unsigned bits) const;

  private:
    void Sample(const ImddSignal& signal, double power);
    void Fold(const ImddSignal& signal, double power);
    std::vector<double> GetFeedbackTaps() const;

    Kind m_kind;
    double m_sinr = 0;
    std::vector<double> m_isi;    //!< unequalised: other symbols over the wanted, strongest first
    double m_noise = 0;           //!< unequalised: variance over the wanted symbols' mean square
    std::vector<double> m_folded; //!< equalised: the SINR, aliased into one symbol rate
};

} // namespace ns3::imdd

#endif
