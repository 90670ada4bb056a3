// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_EQUALISER_H
#define IMDD_EQUALISER_H

#include "ns3/imdd-waveform.h"

namespace ns3::imdd
{

enum EqualiserKind : int
{
    NONE,             //!< integrate and dump, at the best instant
    LINEAR,           //!< least mean square error, fractionally spaced, of any length
    DECISION_FEEDBACK //!< likewise
};

/**
 * The receivers of PAM with rectangular pulses. The signal's frequencies must reach twice the
 * symbol rate, in a whole number of steps for each symbol rate.
 */
class Equaliser
{
  public:
    /**
     * \param signal must outlive this
     * \param power the electrical power of the mode over that of the drive
     */
    Equaliser(EqualiserKind kind, const ImddSignal& signal, double power);

    /** \return the unbiased SINR at the decision, intersymbol interference included */
    double GetSinr() const;

    /** \return as ImddWaveform::GetLossPerBit(), with 2^bits levels */
    double GetLossPerBit(unsigned bits) const;

    /** \return the bit error rate, with the errors that a wrong decision feeds back */
    double GetBitErrorRate(unsigned bits) const;

  private:
    using Filter = std::vector<std::complex<double>>;

    /** What the receiver's filter makes of the wanted signal and the noise, at the best instant. */
    struct Decision
    {
        double cursor = 0;       //!< the wanted symbol's rms; 0 in the dark
        std::vector<double> isi; //!< the sender's other symbols, over that
        double noise = 0;        //!< the variance with all interference, over its square
    };

    void Fold();
    Filter GetFilter() const;
    double GetVariance(const Filter& filter, const std::vector<double>& densityA2PerHz) const;
    Decision Sample(const Filter& filter) const;

    /** \return the bit error rate while earlier decisions are right, at each offset of the clocks
     */
    std::vector<double> GetFirstErrorRates(unsigned bits) const;

    double GetGaussianErrorRate(unsigned bits) const;
    std::vector<std::complex<double>> GetCepstrum() const;
    std::vector<double> GetFeedbackTaps() const;

    EqualiserKind m_kind;
    const ImddSignal& m_signal;
    double m_power;
    size_t m_symbols; //!< that the impulse response spans
    double m_sinr = 0;
    Decision m_unequalised;
    std::vector<double> m_folded; //!< equalised: the SINR, aliased into one symbol rate
};

} // namespace ns3::imdd

#endif
