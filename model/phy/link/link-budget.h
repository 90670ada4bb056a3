// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_LINK_BUDGET_H
#define IMDD_LINK_BUDGET_H

#include "front-end-pair.h"
#include "spectrum-cache.h"

#include <array>

namespace ns3::imdd
{

class StreamDrive;

/** Where a receiver's response is 0, it passes neither signal nor noise. This makes the SINR 0. */
constexpr double LEAST_NOISE = 1e-200;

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
        double power;                         //!< of its mode, over that of its drive
        double share;                         //!< of the time
        unsigned mode = 0;                    //!< the index
        const StreamDrive* streams = nullptr; //!< what it sends, unless that is an ordinary frame
    };

    /** OFDM behind the Fourier transform: [(frequency * detectors + detector) * ports + port]. */
    struct Demodulated
    {
        optical::Response gains;    //!< from the drive to the current, in A/W
        std::vector<double> echoes; //!< the squared gain of what falls beyond the prefix
    };

    /** What a detector that saturates does to this link. */
    struct Overload
    {
        double gain;
        std::vector<double> addedA2PerHz; //!< distortion; empty if there is none
    };

    /** \param paths [detector * sources + source] */
    LinkBudget(std::shared_ptr<const FrontEndPair> frontEnds, std::vector<OpticalLink> paths);

    const Emission& GetEmission() const
    {
        return *m_frontEnds->emission;
    }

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

    /** \return a number that no other link has, nor this one at another instant */
    uint64_t GetId() const
    {
        return m_id;
    }

    size_t CountDetectors() const
    {
        return m_branches.size();
    }

    /** \return the mean photocurrent that a frame adds to that of the lamps */
    double GetAddedCurrentA(size_t detector) const
    {
        return GetEmission().isLamp ? 0 : m_branches[detector].currentA;
    }

    double GetShotNoiseA2PerHz(size_t detector, double otherCurrentA) const;

    /** \return shot and thermal noise at the k-th frequency, behind the receiver's response */
    double GetNoiseA2PerHz(size_t detector, size_t k, double shotA2PerHz) const;

    Overload GetOverload(size_t detector, double otherCurrentA) const;

    /**
     * \param ports 1 for the sum of the emitters, or else their number
     * \return the responses, ordered as in Demodulated
     */
    const optical::Response& GetPortGains(size_t ports) const;
    const Demodulated& GetDemodulated(size_t ports) const;

    /**
     * \param gains as ImddChannelState::WithGains() takes them
     * \return an OFDM link between the same front ends that has these gains, and no echoes
     */
    std::shared_ptr<const LinkBudget> WithGains(size_t detectors,
                                                const optical::Response& gains) const;

    /** \return the signal with the losses of this link's receiver */
    std::shared_ptr<const SinrSpectrum> MakeSpectrum(ImddSignal signal) const;

    SpectrumCache& GetStreamCache() const
    {
        return m_streamCache;
    }

  private:
    /** Each part is empty until it is needed. */
    struct Ports
    {
        optical::Response gains;
        Demodulated demodulated;
    };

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

    /** \return the density of a frame with streams, behind a combiner with these weights */
    double GetStreamDensity(const StreamDrive& streams,
                            const std::vector<double>& weights,
                            size_t k) const;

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
    uint64_t m_id;
    mutable std::array<Ports, 2> m_ports; //!< of the emitters' sum, and of each
    mutable SpectrumCache m_streamCache;
};

} // namespace ns3::imdd

#endif
