// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_LINK_H
#define IMDD_LINK_H

#include "emission.h"

#include "ns3/imdd-phy.h"

namespace ns3::imdd
{

/** The mean photocurrent in each detector of a receiver, in A. */
using Currents = std::vector<double>;

/** A receiver at the frequencies of a waveform. */
struct ReceiverBand
{
    Ptr<const ImddReceiver> receiver;
    ImddPhy::Combining combining;
    std::vector<double> areasM2;
    optical::Response response;
    std::vector<std::vector<double>> thermalA2PerHz; //!< [detector][frequency]
};

/** What stays the same between one transmitter and one receiver while they move. */
struct Pairing
{
    Pairing(std::shared_ptr<const Emission> emission,
            std::shared_ptr<const ReceiverBand> band,
            std::vector<double> responsivities);

    std::shared_ptr<const Emission> emission;
    std::shared_ptr<const ReceiverBand> band;
    std::vector<double> responsivities; //!< [detector * sources + source]
    double flatPower = 0;          //!< the data's power over the mean current's, on a flat channel
    double shotBandwidthHz = 0;    //!< in-band shot noise over its density
    std::vector<double> thermalA2; //!< in band, for each detector
};

/** The light from one transmitter in one receiver at one instant. Spectra are made on demand. */
class Link
{
  public:
    /** Another transmitter that sends meanwhile. */
    struct Interferer
    {
        const Link* link;
        double power; //!< of its mode, over that of its drive
        double share; //!< of the time
    };

    /** \param paths [detector * sources + source] */
    Link(std::shared_ptr<const Pairing> pairing, std::vector<OpticalLink> paths);

    const Emission& GetEmission() const;
    const std::vector<OpticalLink>& GetPaths() const;
    double GetOpticalPowerW() const;

    Link WithoutLineOfSight() const;

    /** \return the time of flight from the nearest emitter */
    Time GetDelay() const;

    /** \return the data's power over the noise in its band, in the best detector */
    double GetBandSnr(const Currents& lamps) const;

    /** \return what that cannot exceed, from H(0) alone */
    double GetBandSnrBound(const Currents& lamps) const;

    /** \return the SNR of a slow tone with this depth of modulation, observed for so long */
    double GetToneSnr(const Currents& lamps, double depth, double durationS) const;

    std::shared_ptr<const Assessment> Assess(const Currents& lamps,
                                             const std::vector<Interferer>& interferers = {}) const;

  private:
    struct Branch
    {
        double currentA = 0;
        optical::Response response; //!< from the drive to the current; empty until it is needed
        double dataA2 = 0;
    };

    const std::vector<Branch>& GetBranches() const;
    double GetShotNoiseA2PerHz(size_t detector, double otherCurrentA) const;
    double GetBandNoiseA2(size_t detector, double shotA2PerHz) const;
    optical::Response Combine(const std::vector<double>& weights) const;
    std::vector<double> ChooseWeights(const std::vector<double>& shotA2PerHz,
                                      const std::vector<Interferer>& interferers) const;

    /** Add this link's density to another's noise, at that one's frequencies. */
    void Disturb(const std::vector<double>& weights, double scale, ImddSignal& victim) const;

    std::shared_ptr<const Pairing> m_pairing;
    std::vector<OpticalLink> m_paths;
    double m_opticalPowerW = 0;
    Time m_delay;
    mutable std::vector<Branch> m_branches;
    mutable Currents m_lamps;                          //!< under which m_alone holds
    mutable std::shared_ptr<const Assessment> m_alone; //!< without interferers
};

} // namespace ns3::imdd

#endif
