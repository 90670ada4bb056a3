// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_RADIO_HELPER_H
#define OPTICAL_RADIO_HELPER_H

#include "ns3/object-factory.h"
#include "ns3/optical-radio-network.h"

#include <memory>

namespace ns3
{

class WifiHelper;
class YansWifiChannel;
class YansWifiPhyHelper;

/**
 * \ingroup optical-indoor-helper
 * Adds radio Wi-Fi beside the light. The rest of a script stays as it is: only the optical devices
 * get IP addresses.
 * \code
 * OpticalRadioHelper radio;
 * radio.SetMode("fallback");
 * Ptr<OpticalRadioNetwork> network = radio.Install(CreateObject<Node>(), stations);
 * \endcode
 *
 * By default the radio is IEEE 802.11ax with one stream on 20 MHz at 5 GHz, with ns-3's
 * IdealWifiManager and its log-distance loss.
 */
class OpticalRadioHelper
{
  public:
    /** Begin with the mode "fallback" and the default radio. */
    OpticalRadioHelper();

    /** Defined where ns-3's Wi-Fi helpers are known. */
    ~OpticalRadioHelper();

    /**
     * Choose what the radio is for. This sets the attributes "Controller" and "UplinkByRadio".
     * \param mode "fallback": a station uses the radio while it is in a shadow; "balance": also
     *             while its cell is overloaded; "uplink": stations emit no light, and the downlink
     *             stays on the light
     */
    void SetMode(const std::string& mode);

    /**
     * Set an attribute of ns3::OpticalRadioNetwork. It prevails over the mode.
     * \param name such as "Controller"
     * \param value such as StringValue("ns3::OpticalRadioBalanceController[MinGain=0.2]")
     */
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /** \param widthHz of the radio channel: 20e6 (the default), 40e6, 80e6 or 160e6 Hz */
    void SetBandwidth(double widthHz);

    /** \param channel in place of a new one with ns-3's default loss for each Install() */
    void SetChannel(Ptr<YansWifiChannel> channel);

    /** \return ns-3's helper, for another standard or rate control */
    WifiHelper& GetWifiHelper();

    /** \return ns-3's helper, for the PHY's attributes and for pcap */
    YansWifiPhyHelper& GetPhyHelper();

    /**
     * Install Wi-Fi devices, and let them serve the stations.
     * \param accessPoint the node of the radio's access point, which needs no cable and no IP
     *                    stack; if it has no mobility model when the run starts, it is put amid
     *                    the optical access points
     * \param stations optical devices from an OpticalIndoorHelper, whose access points are
     *                 installed
     * \return the network, with the trace sources and the counters
     */
    Ptr<OpticalRadioNetwork> Install(Ptr<Node> accessPoint, const NetDeviceContainer& stations);

    /**
     * Let Wi-Fi devices of your own serve the stations.
     * \param accessPoint the WifiNetDevice that all stations reach
     * \param stations optical devices from an OpticalIndoorHelper
     * \param radios a WifiNetDevice in the node of each station, in any order
     * \return the network, with the trace sources and the counters
     */
    Ptr<OpticalRadioNetwork> Attach(Ptr<NetDevice> accessPoint,
                                    const NetDeviceContainer& stations,
                                    const NetDeviceContainer& radios) const;

    /**
     * Give fixed random streams to a network's Wi-Fi devices and their channel.
     * \param network from Install() or Attach()
     * \param stream the first to use
     * \return the number of streams used
     */
    static int64_t AssignStreams(Ptr<OpticalRadioNetwork> network, int64_t stream);

  private:
    struct Wifi;

    std::unique_ptr<Wifi> m_wifi;
    ObjectFactory m_mode;
    std::vector<std::pair<std::string, Ptr<AttributeValue>>> m_attributes;
};

} // namespace ns3

#endif
