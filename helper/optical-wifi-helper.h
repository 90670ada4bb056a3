// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_WIFI_HELPER_H
#define OPTICAL_WIFI_HELPER_H

#include "ns3/optical-wifi-loss-model.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"

namespace ns3
{

/**
 * Builds a network after IEEE 802.11bb: ns-3's own 802.11ax, with its MAC, rate control and
 * aggregation, over the light of a room.
 * \code
 * OpticalWifiHelper lifi;
 * lifi.SetScene("office.json");
 * NetDeviceContainer aps = lifi.InstallAccessPoints(apNodes);
 * NetDeviceContainer stations = lifi.InstallStations(stationNodes);
 * \endcode
 *
 * Nodes get their places and optics as from OpticalIndoorHelper. The devices are WifiNetDevices.
 */
class OpticalWifiHelper
{
  public:
    OpticalWifiHelper();

    /**
     * Choose the room for the devices that are installed from now on.
     * \param origin where the room's corner is in the mobility models' coordinates
     */
    void SetScene(const optical::Scene& scene, const Vector& origin = Vector());
    void SetScene(const std::string& path, const Vector& origin = Vector());

    const optical::Scene& GetScene() const;

    /** \return the room's table, which takes blockers, or responses in place of a scene */
    Ptr<OpticalLinkTable> GetLinkTable() const;

    Ptr<OpticalWifiLossModel> GetLossModel() const;

    /**
     * \param number from 36 to 64, which also says the width: 36 (the default), 40, 44 and so on
     * have 20 MHz; 38, 46, 54 and 62 have 40; 42 and 58 have 80; and 50 has 160
     */
    void SetChannelNumber(unsigned number);

    /** Set an attribute of the ImddPhy that holds each device's optics, such as "Receiver". */
    void SetFrontEndAttribute(const std::string& name, const AttributeValue& value);

    /** \return ns-3's helper, for another rate control than the ideal one, or AssignStreams() */
    WifiHelper& GetWifiHelper();

    /** \return ns-3's helper, for pcap; the channel, the noise and the thresholds are set here */
    SpectrumWifiPhyHelper& GetPhyHelper();

    /** Give each node the scene's next transmitter, and a detector of the same name and pose. */
    NetDeviceContainer InstallAccessPoints(const NodeContainer& nodes);

    /** Give each node the scene's next receiver, and an emitter of the same name and pose. */
    NetDeviceContainer InstallStations(const NodeContainer& nodes);

    /** Install one access point with these optics, whatever the scene's transmitters are. */
    Ptr<NetDevice> InstallAccessPoint(Ptr<Node> node, const optical::Emitter& emitter);

    /** Install one station with these optics, whatever the scene's receivers are. */
    Ptr<NetDevice> InstallStation(Ptr<Node> node, const optical::Detector& detector);

    /** Install a device with any emitters and detectors. The node stands for the first emitter. */
    Ptr<NetDevice> Install(Ptr<Node> node,
                           ImddPhy::Role role,
                           const std::vector<optical::Emitter>& emitters,
                           const std::vector<optical::Detector>& detectors);

    /** \return the link between two devices of this room now; nothing in the dark */
    std::optional<ImddLinkQuality> GetLinkQuality(Ptr<NetDevice> from,
                                                  Ptr<NetDevice> to,
                                                  const NetDeviceContainer& interferers = {}) const;

  private:
    void BeginRoom();

    optical::Scene m_scene;
    Ptr<OpticalIndoorChannel> m_light;
    Ptr<OpticalWifiLossModel> m_loss;
    Ptr<SpectrumChannel> m_spectrum;
    ObjectFactory m_frontEnd;
    WifiHelper m_wifi;
    SpectrumWifiPhyHelper m_phy;
    size_t m_transmittersTaken = 0; //!< by InstallAccessPoints(), in this room
    size_t m_receiversTaken = 0;
};

} // namespace ns3

#endif
