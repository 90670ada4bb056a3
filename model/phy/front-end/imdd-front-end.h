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
struct LedModel;
struct LedTable;
class ResponseTable;
} // namespace imdd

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
    /** \return the factor for a table whose highest amplitude is this; by default 1 */
    virtual double GetTableScale(const std::string& path, double peak) const;

    void SetResponseFile(std::string path);
    std::string GetResponseFile() const;

    Butterworth m_highPass;
    Butterworth m_lowPass;
    Shape m_shape = FLAT;
    double m_cutoffHz = 0;
    std::string m_responseFile;
    double m_tableScale = 1;
    std::shared_ptr<const imdd::ResponseTable> m_table; //!< null without a file
};

/**
 * An LED and its driver. The signal passes the pre-emphasis, the curve from current to light, and
 * then the response. An emitter's power is that of the undimmed LED.
 */
class ImddTransmitter : public ImddFrontEnd
{
  public:
    /** How the light follows the current between MinCurrent and MaxCurrent. */
    enum Curve
    {
        LINEAR,
        RAPP //!< x / (1 + x^(2 p))^(1 / (2 p)), where x is the share of the range
    };

    static TypeId GetTypeId();

    ImddTransmitter();

    /** \return (1 + j f / Cutoff) / (1 + j f / PreEmphasis), which acts before the clipping */
    std::complex<double> GetPreEmphasis(double frequencyHz) const;

    /** \return the light at the dimmed bias, over that at the undimmed one */
    double GetRelativeLight() const;

    /**
     * \param opticalPowerW of an emitter, before it is dimmed
     * \return the sum of its LEDs' dimmed bias currents, in A; 0 if the attributes do not tell
     */
    double GetMeanCurrentA(double opticalPowerW) const;

    /** For the module's own waveforms. It stops if the attributes contradict each other. */
    imdd::LedModel GetLedModel() const;

  private:
    double GetTableScale(const std::string& path, double peak) const override;
    void SetCurveFile(std::string path);
    std::string GetCurveFile() const;
    void CheckCurrents() const;
    double GetMinCurrentA() const;
    double GetMaxCurrentA() const;

    double m_preEmphasisHz = 0;
    double m_biasA = 0;
    double m_minA = 0;
    double m_maxA = 0;
    double m_signalA = 0;
    double m_wattsPerAmpere = 0;
    unsigned m_leds = 1;
    Curve m_curve = LINEAR;
    double m_smoothness = 2;
    double m_dimming = 1;
    std::string m_curveFile;
    std::shared_ptr<const imdd::LedTable> m_curveTable; //!< null without a file
};

/**
 * A photodiode and its FET transimpedance amplifier, after Komine and Nakagawa (2004).
 * Photocurrents and their one-sided densities are those before the avalanche gain M. All noise is
 * referred to the input, so the response filters it together with the signal.
 */
class ImddReceiver : public ImddFrontEnd
{
  public:
    /** How the receiver comes to know a frame's channel. */
    enum ChannelEstimation
    {
        PERFECT,
        LEAST_SQUARES //!< from the preamble's symbols
    };

    static TypeId GetTypeId();

    ImddReceiver();

    ChannelEstimation GetChannelEstimation() const;

    /** \return in dB, by which the decoder sees less SINR than there is */
    double GetImplementationLossDb() const;

    /** \return the highest photocurrent of a detector, in A; 0 if there is no limit */
    double GetSaturationCurrentA() const;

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
    ChannelEstimation m_estimation;
    double m_implementationLossDb;
    double m_saturationA;
};

} // namespace ns3

#endif
