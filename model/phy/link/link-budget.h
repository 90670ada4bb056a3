// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_LINK_BUDGET_H
#define IMDD_LINK_BUDGET_H

#include "front-end-pair.h"
#include "sinr-spectrum.h"

namespace ns3::imdd
{

/** The mean photocurrent in each detector of a receiver, in A. */
using Photocurrents = std::vector<double>;

/** The light from one transmitter in one receiver at one instant. Spectra are made on demand. */
class LinkBudget
{
  public:
    /** Another transmitter that sends meanwhile. */
    struct Interferer
    {
        const LinkBudget* link;
        double power;      //!< of its mode, over that of its drive
        double share;      //!< of the time
        unsigned mode = 0; //!< the index
    };

    /** \param paths [detector * sources + source] */
    LinkBudget(std::shared_ptr<const FrontEndPair> frontEnds, std::vector<OpticalLink> paths);

    const Emission& GetEmission() const;
    const std::vector<OpticalLink>& GetPaths() const;
    double GetOpticalPowerW() const;

    LinkBudget WithoutLineOfSight() const;

    /** \return the time of flight from the nearest emitter */
    Time GetDelay() const;

    /** \return the data's electrical power, in the detector that gets the most */
    double GetBandPowerA2() const;

    /** \return the data's power over the noise in its band, in the best detector */
    double GetBandSnr(const Photocurrents& lamps) const;

    /** \return what that cannot exceed, from H(0) alone */
    double GetBandSnrBound(const Photocurrents& lamps) const;

    /** \return the SNR of a slow tone with this depth of modulation, observed for so long */
    double GetToneSnr(const Photocurrents& lamps, double depth, double durationS) const;

    std::shared_ptr<const SinrSpectrum> GetSinrSpectrum(
        const Photocurrents& lamps,
        const std::vector<Interferer>& interferers = {}) const;

  private:
    struct Branch
    {
        double currentA = 0;
        optical::Response response; //!< from the drive to the current; empty until it is needed
        double dataA2 = 0;
    };

    const std::vector<Branch>& GetBranches() const;

    /** \return the mean photocurrent from all light, given that of all but this sender's */
    double GetMeanCurrentA(size_t detector, double otherCurrentA) const;

    /** \return the gain from the drive to a detector's current, before the receiver's response */
    double GetSwingA(size_t detector) const;

    Compression GetCompression(size_t detector, double otherCurrentA) const;

    /** \return the combined signal without its noise */
    ImddSignal Compress(std::vector<double> weights,
                        const std::vector<Compression>& compressions) const;

    double GetShotNoiseA2PerHz(size_t detector, double otherCurrentA) const;
    double GetBandNoiseA2(size_t detector, double shotA2PerHz) const;
    optical::Response Combine(const std::vector<double>& weights) const;
    std::vector<double> GetCombiningWeights(const std::vector<double>& shotA2PerHz,
                                            const std::vector<Compression>& compressions,
                                            const std::vector<Interferer>& interferers) const;

    /** Add their densities to this link's noise, at its own frequencies. */
    void AddInterference(const std::vector<Interferer>& interferers,
                         const std::vector<double>& weights,
                         ImddSignal& signal) const;

    std::shared_ptr<const FrontEndPair> m_frontEnds;
    std::vector<OpticalLink> m_paths;
    double m_opticalPowerW = 0;
    Time m_delay;
    mutable std::vector<Branch> m_branches;
    mutable Photocurrents m_lamps; //!< under which m_withoutInterference holds
    mutable std::shared_ptr<const SinrSpectrum> m_withoutInterference; //!< without interferers
};

} // namespace ns3::imdd

#endif
