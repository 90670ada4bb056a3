// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_FRONT_END_H
#define IMDD_FRONT_END_H

#include "ns3/imdd-component.h"
#include "ns3/optical-scene.h"

#include <complex>
#include <memory>
#include <string>
#include <vector>

namespace ns3
{

namespace imdd
{
class ResponseTable;
}

/** The analogue response of an LED or a receiver. It acts on amplitudes: optical power, current. */
class ImddFrontEnd : public ImddComponent
{
  public:
    enum Shape
    {
        FLAT,
        FIRST_ORDER, //!< 1 / (1 + j f / cutoff)
        TGBB         //!< the Butterworth band-pass of the IEEE 802.11 TGbb model
    };

    static TypeId GetTypeId();

    std::complex<double> GetResponse(double frequencyHz) const;

  protected:
    struct Butterworth
    {
        unsigned order;
        double cutoffHz;
    };

    /** The two halves of this end's TGbb filter. */
    ImddFrontEnd(Butterworth highPass, Butterworth lowPass);

    /** Each end has these attributes under its own name, so that they have their own defaults. */
    static TypeId AddResponseAttributes(TypeId tid, double cutoffHz);

    double GetCutoffHz() const;

  private:
    void SetResponseFile(std::string path);
    std::string GetResponseFile() const;

    Butterworth m_highPass;
    Butterworth m_lowPass;
    Shape m_shape = FLAT;
    double m_cutoffHz = 0;
    std::string m_responseFile;
    std::shared_ptr<const imdd::ResponseTable> m_table; //!< null without a file
};

/** An LED and its driver. */
class ImddTransmitter : public ImddFrontEnd
{
  public:
    static TypeId GetTypeId();

    ImddTransmitter();

    /** \return (1 + j f / Cutoff) / (1 + j f / PreEmphasis), which acts before the clipping */
    std::complex<double> GetPreEmphasis(double frequencyHz) const;

  private:
    double m_preEmphasisHz = 0;
};

/**
 * A photodiode and its FET transimpedance amplifier, after Komine and Nakagawa (2004).
 * Photocurrents and their one-sided densities are those before the avalanche gain M. All noise is
 * referred to the input, so the response filters it together with the signal.
 */
class ImddReceiver : public ImddFrontEnd
{
  public:
    static TypeId GetTypeId();

    ImddReceiver();

    /** \return in A/W, for detectors that have none of their own */
    double GetResponsivity() const;

    /** \return the photocurrent I_ambient of light that is not in the scene, in A */
    double GetAmbientCurrentA(const optical::Detector& detector) const;

    /**
     * \param currentA the mean photocurrent I from lamps and senders
     * \param areaM2 of a bare detector, for the ambient light; 0 if currentA includes that
     * \return 2 q (I + I_ambient) M^x; 0 if there is a "NoiseDensity"
     */
    double GetShotNoiseA2PerHz(double currentA, double areaM2) const;

    /** \return (8 pi k T C B / G + 16 pi^2 k T Gamma C^2 f^2 / g_m) / M^2, or "NoiseDensity" */
    double GetThermalNoiseA2PerHz(double frequencyHz, double areaM2) const;

  private:
    double GetBareAmbientCurrentA(double areaM2) const;

    double m_responsivity;
    double m_noiseA2PerHz;
    double m_ambientAPerCm2;
    double m_ambientLux;
    double m_avalancheGain;
    double m_excessNoiseIndex;
    double m_temperatureK;
    double m_capacitanceFPerCm2;
    double m_amplifierBandwidthHz;
    double m_openLoopGain;
    double m_channelNoiseFactor;
    double m_transconductanceS;
};

} // namespace ns3

#endif
