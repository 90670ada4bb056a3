// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_INDOOR_HELPER_H
#define OPTICAL_INDOOR_HELPER_H

#include "ns3/data-rate.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/optical-indoor-channel.h"
#include "ns3/optical-indoor-net-device.h"
#include "ns3/optical-scene.h"
#include "ns3/trace-helper.h"

#include <optional>

namespace ns3
{

/**
 * Builds the LiFi network of a room:
 * \code
 * OpticalIndoorHelper lifi;
 * lifi.SetScene("office.json");
 * lifi.SetMac("ns3::OpticalTdmaMac");
 * NetDeviceContainer aps = lifi.InstallAccessPoints(apNodes);
 * NetDeviceContainer stations = lifi.InstallStations(stationNodes);
 * \endcode
 *
 * A node keeps its mobility model if it has one, and otherwise is put where the scene says. An
 * OpticalOrientationModel aggregated to the node overrides the direction of its optics.
 */
class OpticalIndoorHelper : public PcapHelperForDevice, public AsciiTraceHelperForDevice
{
  public:
    OpticalIndoorHelper();

    /**
     * Choose the room for the devices that are installed from now on. Once a room has devices,
     * another call begins another room, with a channel of its own.
     * \param origin where the room's corner is in the mobility models' coordinates
     */
    void SetScene(const optical::Scene& scene, const Vector& origin = Vector());
    void SetScene(const std::string& path, const Vector& origin = Vector());

    const optical::Scene& GetScene() const;

    /** \return the room's channel; its link table takes blockers, or responses for a scene */
    Ptr<OpticalIndoorChannel> GetChannel() const;

    /**
     * \param type ns3::OpticalCsmaMac (the default), ns3::OpticalTdmaMac, ns3::OpticalAlohaMac or
     *             a subclass of OpticalMac of your own
     * \param attributes pairs of a name and a value
     */
    template <typename... Attributes>
    void SetMac(const std::string& type, Attributes&&... attributes)
    {
        m_mac = MakeMacFactory(type);
        m_mac.Set(std::forward<Attributes>(attributes)...);
    }

    /** Set an attribute of each ImddPhy, such as "Waveform". */
    void SetPhyAttribute(const std::string& name, const AttributeValue& value);

    /**
     * The light source of stations, but for its name and pose. By default it is Lambertian of order
     * 1, with the spectrum and the power of the scene's strongest transmitter.
     */
    void SetStationEmitter(const optical::Emitter& emitter);

    /**
     * The photodiode of access points, but for its name and pose. By default it is the scene's
     * first receiver, without a concentrator and with a field of view of 90 degrees.
     */
    void SetAccessPointDetector(const optical::Detector& detector);

    /**
     * Give each node the scene's next transmitter, and a detector of the same name and pose. Nodes
     * beyond those need a mobility model; they get the first transmitter's optics, facing down,
     * and the name "ap-N".
     */
    NetDeviceContainer InstallAccessPoints(const NodeContainer& nodes);

    /** The same with the scene's receivers; those beyond them face up and are named "station-N". */
    NetDeviceContainer InstallStations(const NodeContainer& nodes);

    /** Install one access point with these optics, whatever the scene's transmitters are. */
    Ptr<OpticalIndoorNetDevice> InstallAccessPoint(Ptr<Node> node, const optical::Emitter& emitter);

    /** Install one station with these optics, whatever the scene's receivers are. */
    Ptr<OpticalIndoorNetDevice> InstallStation(Ptr<Node> node, const optical::Detector& detector);

    /**
     * Install a device with several emitters, which send the same signal, or several detectors.
     * The node stands for the first emitter's position; the others keep their offsets from it.
     */
    Ptr<OpticalIndoorNetDevice> Install(Ptr<Node> node,
                                        OpticalRole role,
                                        const std::vector<optical::Emitter>& emitters,
                                        const std::vector<optical::Detector>& detectors);

    /**
     * Wire access points, of any rooms and also of Wi-Fi, to a switch in the gateway node, and
     * bridge each to its cable. The gateway and all stations are then one LAN; the access points
     * need no IP stack. \return the gateway's device on that LAN, to be given an address with the
     * stations
     */
    static Ptr<NetDevice> InstallBackbone(Ptr<Node> gateway,
                                          const NetDeviceContainer& accessPoints,
                                          DataRate rate = DataRate("10Gbps"),
                                          Time delay = MicroSeconds(1));

    /**
     * Bridge each access point to the device among `wired` that is in the same node, for a backbone
     * of your own, such as a CSMA LAN.
     * \return the bridges
     */
    static NetDeviceContainer Bridge(const NetDeviceContainer& accessPoints,
                                     const NetDeviceContainer& wired);

    /** \return the number of random streams that the devices' PHYs and MACs use */
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);

  private:
    static ObjectFactory MakeMacFactory(const std::string& type);

    void EnablePcapInternal(std::string prefix,
                            Ptr<NetDevice> device,
                            bool promiscuous,
                            bool explicitFilename) override;
    void EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                             std::string prefix,
                             Ptr<NetDevice> device,
                             bool explicitFilename) override;

    optical::Scene m_scene;
    Ptr<OpticalIndoorChannel> m_channel;
    ObjectFactory m_mac;
    ObjectFactory m_phy;
    std::optional<optical::Emitter> m_stationEmitter;
    std::optional<optical::Detector> m_accessPointDetector;
    size_t m_transmittersTaken = 0; //!< by InstallAccessPoints(), in this room
    size_t m_receiversTaken = 0;
};

} // namespace ns3

#endif
