// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_EMISSION_H
#define IMDD_EMISSION_H

#include "ns3/imdd-waveform.h"
#include "ns3/optical-link.h"

namespace ns3::imdd
{

/** The payload to which error rates refer. */
constexpr double REFERENCE_BITS = 8 * 1500;

/** Fill in the packet error rate and the data rate, once the mode is chosen. */
void SetLoss(ImddLinkQuality& quality, double lossPerBit);

/** What a transmitter puts out, as of one revision of its attributes. */
struct Emission
{
    struct Source
    {
        size_t emitter; //!< in the link table
        double powerW;
        optical::Response response; //!< the LED's, with its power and its cable's delay
    };

    /** \param isLamp whether its mean light is among the channel's lamps */
    Emission(size_t sender,
             bool isLamp,
             Ptr<const ImddWaveform> waveform,
             const ImddTransmitter& transmitter);

    void AddSource(size_t emitter, double powerW, double delayS);

    /** \return false once the waveform's attributes have changed, and with them its frequencies */
    bool IsCurrent() const;

    size_t sender; //!< a small number under which receivers keep their links
    bool isLamp;
    Ptr<const ImddWaveform> waveform;
    uint64_t waveformRevision;
    std::vector<ImddMode> modes;
    double symbolS;
    std::shared_ptr<const ImddDrive> drive;
    OpticalFrequencies frequencies;
    optical::Response ledResponse;
    std::vector<double> dataW2; //!< the data's power at each frequency of the drive
    std::vector<Source> sources;
};

/** A signal at a receiver, and the answers that its waveform has given about it. */
class Assessment
{
  public:
    /** \param signal without its SINRs */
    Assessment(std::shared_ptr<const Emission> emission, ImddSignal signal);

    const Emission& GetEmission() const;
    const ImddSignal& GetSignal() const;
    double GetSinrDb() const;
    double GetLossPerBit(const ImddMode& mode) const;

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
    ImddSignal m_signal;
    mutable std::optional<double> m_sinrDb;
    mutable std::vector<std::pair<ImddMode, double>> m_losses;
    mutable std::vector<Choice> m_choices;
};

} // namespace ns3::imdd

#endif
