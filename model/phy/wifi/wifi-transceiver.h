// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_WIFI_TRANSCEIVER_H
#define OPTICAL_WIFI_TRANSCEIVER_H

#include "wifi-link.h"

#include "ns3/imdd-phy.h"
#include "ns3/wifi-net-device.h"

namespace ns3::imdd
{

class LinkBudget;

/** The width of the narrowest channel, which is also that of beacons and control frames. */
constexpr double WIFI_CHANNEL_HZ = 20e6;

/** 802.11bb's channels fill this band. Each width cuts it into equal parts. */
constexpr unsigned WIFI_BAND_MHZ = 160;
/** A channel's number counts steps of this size up to its centre. */
constexpr unsigned WIFI_MHZ_A_NUMBER = 5;

/** \param index of the channel among those of its width, from 0 at the band's lower edge */
constexpr unsigned
GetWifiChannelNumber(unsigned widthMhz, unsigned index)
{
    constexpr unsigned LOWER_EDGE_NUMBER = 34;
    return LOWER_EDGE_NUMBER + (2 * index + 1) * widthMhz / 2 / WIFI_MHZ_A_NUMBER;
}

/** A range of radio frequencies. */
struct WifiBand
{
    double lowHz = 0;
    double highHz = 0;

    double GetWidthHz() const
    {
        return highHz - lowHz;
    }

    /** \return the part that lies in the other; its width is not positive if there is none */
    WifiBand Within(const WifiBand& other) const
    {
        return {std::max(lowHz, other.lowHz), std::min(highHz, other.highHz)};
    }
};

/** A WifiNetDevice with its optics: what it puts on its LEDs, and what reaches its detectors. */
class WifiTransceiver
{
  public:
    /** What the transceivers of a room share. */
    struct Room
    {
        double shiftHz = 0;   //!< the radio frequency less the intermediate one
        size_t emissions = 0; //!< made so far
    };

    /** \param errors the model that the user has chosen, for a flat channel */
    WifiTransceiver(Room& room,
                    Ptr<WifiNetDevice> device,
                    Ptr<ImddPhy> frontEnd,
                    DeviceOptics& optics,
                    Ptr<ErrorRateModel> errors);

    /** \return whether Wi-Fi has its own value for an attribute of ImddOfdm, such as "Code" */
    static bool Overrides(const std::string& attribute);

    WifiNetDevice& GetDevice() const;
    Ptr<ImddPhy> GetFrontEnd() const;
    Mac48Address GetAddress() const;
    ErrorRateModel& GetFlatErrorModel() const;

    /** \return the whole channel */
    WifiBand GetBand() const;

    /** \return the primary part of the channel, which a frame of this width takes */
    WifiBand GetBand(double widthHz) const;

    /** \return the light of a sender that fills a band now; null if none gets in */
    std::shared_ptr<const LinkBudget> GetBudget(WifiTransceiver& sender, const WifiBand& band);

    /**
     * \return that signal, or the part of it that lies in this device's channel if some does; null
     * in the dark
     */
    std::shared_ptr<const WifiLink> GetLink(WifiTransceiver& sender, const WifiBand& band);

    /** \return the SNR of a sender's beacons and control frames; -300 dB in the dark */
    double GetControlSnrDb(WifiTransceiver& sender);

    /** \return their power over the noise alone, which distortion does not limit */
    double GetSignalDb(WifiTransceiver& sender);

    /** Note a signal that covers the primary channel, and which the PHY may therefore lock to. */
    void NotifyArrival(std::shared_ptr<const WifiLink> link, Time end);

    /** \return the strongest such signal now, which is the only one that can be decoded, or null */
    const WifiLink* GetStrongestArrival() const;

    /**
     * In a plan of channels, how far the mixer between Wi-Fi and the optics moves this device's
     * channel. Devices with different offsets do not hear each other. ns-3's PHY stays where it is,
     * since its stations lose the state of their block ACK agreements in a change of channel.
     */
    double offsetHz = 0;

    /** How the last data frame to each peer was sent. */
    std::map<Mac48Address, WifiTxVector> lastData;

  private:
    struct IncomingSignal
    {
        std::shared_ptr<const WifiLink> link;
        Time end;
    };

    std::shared_ptr<const Emission> GetEmission(const WifiBand& band);
    bool HasLdpc() const;

    Room& m_room;
    Ptr<WifiNetDevice> m_device;
    Ptr<ImddPhy> m_frontEnd;
    DeviceOptics& m_optics;
    WifiCurves m_curves;
    std::shared_ptr<const Emission> m_own; //!< the front end's, which tells of changes
    std::map<std::pair<double, double>, std::shared_ptr<const Emission>> m_emissions; //!< by band
    /** The last link by Emission::sender, and by the edges of the part that is listened to. */
    std::map<std::tuple<size_t, double, double>, std::shared_ptr<const WifiLink>> m_links;
    std::vector<IncomingSignal> m_arrivals;
};

} // namespace ns3::imdd

#endif
