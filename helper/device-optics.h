// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_DEVICE_OPTICS_H
#define OPTICAL_DEVICE_OPTICS_H

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/optical-link-table.h"

// How the helpers turn a scene's transmitters and receivers into transceivers on nodes.

namespace ns3
{

class ImddPhy;

/** \return the optics, with the name and the pose of the transceiver's other half */
template <typename Optics, typename Other>
Optics
Beside(Optics optics, const Other& other)
{
    optics.name = other.name;
    optics.position = other.position;
    optics.direction = other.direction;
    return optics;
}

/** \return the devices that `install` makes, one for each node */
template <typename Install>
NetDeviceContainer
InstallOnEach(const NodeContainer& nodes, Install install)
{
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        devices.Add(install(*node));
    }
    return devices;
}

/** \return the scene's transmitter of this index, or one like them for a node that has a place */
optical::Emitter TakeTransmitter(const optical::Scene& scene, size_t index, Ptr<Node> node);

/** \return the scene's receiver of this index, or one like them for a node that has a place */
optical::Detector TakeReceiver(const optical::Scene& scene, size_t index, Ptr<Node> node);

/** \return the scene's first receiver, opened to 90 degrees and without a concentrator */
optical::Detector DefaultAccessPointDetector(const optical::Scene& scene);

/** \return the scene's strongest transmitter, made Lambertian of order 1 */
optical::Emitter DefaultStationEmitter(const optical::Scene& scene);

/**
 * Give a PHY that is on a channel its optics. The node stands for the first emitter's position,
 * and is put there unless it has a mobility model.
 */
void MountOptics(Ptr<ImddPhy> phy,
                 Ptr<Node> node,
                 bool accessPoint,
                 const std::vector<optical::Emitter>& emitters,
                 const std::vector<optical::Detector>& detectors);

} // namespace ns3

#endif
