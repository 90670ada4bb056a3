// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_WIFI_LOSS_MODEL_H
#define OPTICAL_WIFI_LOSS_MODEL_H

#include "../../channel/compat.h"

#include "ns3/imdd-phy.h"
#include "ns3/spectrum-propagation-loss-model.h"

#include <map>

namespace ns3
{

namespace imdd
{
struct Emission;
class LinkBudget;
} // namespace imdd

/**
 * Carries unmodified ns-3 Wi-Fi over light, after IEEE 802.11bb: the radio signal is shifted down
 * to an intermediate frequency and put on the bias of an LED.
 *
 * Wi-Fi's error model sees only a signal's total power, against a fixed noise k T B F. So this
 * model works out the mutual-information effective SNR over the optical subcarriers, and scales
 * the spectrum until Wi-Fi sees that SNR. Wi-Fi's transmit power therefore has no effect. Use no
 * other loss model beside this one.
 */
class OpticalWifiLossModel : public SpectrumPropagationLossModel
{
  public:
    /** That of the Wi-Fi PHYs, which is ns-3's default. It cancels out. */
    static constexpr double NOISE_FIGURE_DB = 7;

    static TypeId GetTypeId();
    /** \return whether an attribute, such as "ns3::ImddPhy::Mode", can act on Wi-Fi over light */
    static bool Heeds(const std::string& attribute);

    /**
     * \param mobility that of a Wi-Fi PHY
     * \param frontEnd holds its emitters, detectors and analogue parts, and sends nothing itself
     */
    void AddDevice(Ptr<const MobilityModel> mobility, Ptr<ImddPhy> frontEnd);

    /** \return the noise power that Wi-Fi assumes in a band, in dBm */
    static double GetNoiseDbm(double widthHz);

    /**
     * \param centreHz of the radio channel
     * \param interferers who sends at the same time
     * \return the link now, or nothing in the dark; its mode is the 802.11ax MCS that loses at most
     * 10% of 1500-byte packets, with one stream and the 0.8 us guard interval
     */
    std::optional<ImddLinkQuality> GetLinkQuality(
        Ptr<const MobilityModel> from,
        Ptr<const MobilityModel> to,
        double centreHz,
        double widthHz,
        const std::vector<Ptr<const MobilityModel>>& interferers = {}) const;

    OPTICAL_SPECTRUM_LOSS_STREAMS

  private:
    /** The centre and the width of a radio signal, in Hz. */
    using Band = std::pair<double, double>;

    struct Device
    {
        Ptr<ImddPhy> frontEnd;
        imdd::DeviceOptics* optics = nullptr;      //!< the front end's
        std::shared_ptr<const imdd::Emission> own; //!< the front end's, which tells of changes
        std::map<Band, std::shared_ptr<const imdd::Emission>> emissions;
        /** By Emission::sender: the last signal received, and its effective SNR in dB. */
        std::map<size_t, std::pair<std::shared_ptr<const void>, double>> snrsDb;
    };

    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const OpticalSpectrumSignal> signal,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override;
    void DoDispose() override;

    Device& GetDevice(Ptr<const MobilityModel> mobility) const;
    std::shared_ptr<const imdd::Emission> GetEmission(Device& device, const Band& band) const;

    /** \return null if no light gets in */
    std::shared_ptr<const imdd::LinkBudget> GetLink(Device& from,
                                                    Device& to,
                                                    const Band& band) const;

    double m_shiftHz = 0;

    mutable std::map<Ptr<const MobilityModel>, Device> m_devices;
    mutable size_t m_emissions = 0; //!< made so far
};

} // namespace ns3

#endif
