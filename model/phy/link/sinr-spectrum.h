// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_SINR_SPECTRUM_H
#define IMDD_SINR_SPECTRUM_H

#include "emission.h"

#include <optional>

namespace ns3::imdd
{

/** The payload to which error rates refer. */
constexpr double REFERENCE_BITS = 8 * 1500;

/** Fill in the packet error rate and the data rate, once the mode is chosen. */
void SetLoss(ImddLinkQuality& quality, double lossPerBit);

/** A signal at a receiver, with a cache of the error rates and modes that follow from it. */
class SinrSpectrum
{
  public:
    /**
     * \param signal whose SINRs, if it has none, come from the waveform
     * \param receiver whose losses count; null for a perfect one
     */
    SinrSpectrum(std::shared_ptr<const Emission> emission,
                 ImddSignal signal,
                 const ImddReceiver* receiver = nullptr);

    const Emission& GetEmission() const;

    /** \return the signal as the decoder has it, after the receiver's losses */
    const ImddSignal& GetSignal() const;

    /** \return the signal before those losses, of which GetSinrDb() tells */
    const ImddSignal& GetReportedSignal() const;

    double GetSinrDb() const;
    double GetLossPerBit(const ImddMode& mode) const;
    double GetBitErrorRate(const ImddMode& mode) const;

    /** \return at least GetLossPerBit(); it is quicker where hardly any bits are lost */
    double BoundLossPerBit(const ImddMode& mode) const;

    /** \param marginDb by which the noise is taken to be higher */
    ImddMode ChooseMode(double maxLossPerBit, double marginDb) const;

  private:
    struct Choice
    {
        double maxLossPerBit;
        double marginDb;
        ImddMode mode;
    };

    std::shared_ptr<const Emission> m_emission;
    ImddSignal m_reported;
    std::optional<ImddSignal> m_degraded; //!< only if the receiver has losses
    mutable std::optional<double> m_sinrDb;
    mutable std::vector<std::pair<ImddMode, double>> m_lossBounds;
    mutable std::vector<std::pair<ImddMode, double>> m_losses;
    mutable std::vector<std::pair<ImddMode, double>> m_bitErrorRates;
    mutable std::vector<Choice> m_choices;
};

} // namespace ns3::imdd

#endif
