// SPDX-License-Identifier: GPL-2.0-only

// The room and its devices. The backbone and the trace files have source files of their own.

#include "ns3/optical-indoor-helper.h"

#include "../model/channel/or-abort.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/optical-csma-mac.h"

#include <algorithm>

namespace ns3
{

namespace
{

Vector
AsVector(const optical::Vec3& v)
{
    return {v.x, v.y, v.z};
}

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

/** \return the scene's optics of this index, or optics like them for a node that has a place */
template <typename Optics>
Optics
TakeOptics(const std::vector<Optics>& listed,
           size_t index,
           Ptr<Node> node,
           const std::string& prefix,
           const std::string& kind)
{
    if (index < listed.size())
    {
        return listed[index];
    }
    NS_ABORT_MSG_UNLESS(node->GetObject<MobilityModel>(),
                        "node " << node->GetId() << " has no mobility model, and the scene has no "
                                << kind << " left to place it at (it lists " << listed.size()
                                << "); install a mobility model on the node first");
    Optics optics = Beside(listed.empty() ? Optics() : listed.front(), Optics());
    optics.name = prefix + std::to_string(index);
    return optics;
}

} // namespace

OpticalIndoorHelper::OpticalIndoorHelper()
    : m_channel(CreateObject<OpticalIndoorChannel>())
{
    m_mac.SetTypeId(OpticalCsmaMac::GetTypeId());
    m_phy.SetTypeId(ImddPhy::GetTypeId());
}

void
OpticalIndoorHelper::SetScene(const optical::Scene& scene, const Vector& origin)
{
    if (m_channel->GetLinkTable()->GetNEmitters() + m_channel->GetLinkTable()->GetNDetectors() > 0)
    {
        m_channel = CreateObject<OpticalIndoorChannel>();
    }
    m_channel->GetLinkTable()->SetScene(scene);
    m_channel->GetLinkTable()->SetAttribute("Origin", VectorValue(origin));
    m_scene = scene;
    m_transmittersTaken = 0;
    m_receiversTaken = 0;
}

void
OpticalIndoorHelper::SetScene(const std::string& path, const Vector& origin)
{
    SetScene(OrAbort([&] { return optical::ReadScene(path); }), origin);
}

const optical::Scene&
OpticalIndoorHelper::GetScene() const
{
    return m_scene;
}

Ptr<OpticalIndoorChannel>
OpticalIndoorHelper::GetChannel() const
{
    return m_channel;
}

ObjectFactory
OpticalIndoorHelper::MakeMacFactory(const std::string& type)
{
    TypeId tid;
    NS_ABORT_MSG_UNLESS(TypeId::LookupByNameFailSafe(type, &tid) &&
                            tid.IsChildOf(OpticalMac::GetTypeId()) && tid.HasConstructor(),
                        "'" << type
                            << "' is no MAC: take ns3::OpticalCsmaMac, ns3::OpticalTdmaMac, "
                               "ns3::OpticalAlohaMac, or a registered subclass of ns3::OpticalMac");
    return ObjectFactory(type);
}

void
OpticalIndoorHelper::SetPhyAttribute(const std::string& name, const AttributeValue& value)
{
    m_phy.Set(name, value);
}

void
OpticalIndoorHelper::SetStationEmitter(const optical::Emitter& emitter)
{
    m_stationEmitter = emitter;
}

void
OpticalIndoorHelper::SetAccessPointDetector(const optical::Detector& detector)
{
    m_accessPointDetector = detector;
}

NetDeviceContainer
OpticalIndoorHelper::InstallAccessPoints(const NodeContainer& nodes)
{
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        devices.Add(InstallAccessPoint(
            *node,
            TakeOptics(m_scene.transmitters, m_transmittersTaken++, *node, "ap-", "transmitter")));
    }
    return devices;
}

NetDeviceContainer
OpticalIndoorHelper::InstallStations(const NodeContainer& nodes)
{
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        devices.Add(InstallStation(
            *node,
            TakeOptics(m_scene.receivers, m_receiversTaken++, *node, "station-", "receiver")));
    }
    return devices;
}

Ptr<OpticalIndoorNetDevice>
OpticalIndoorHelper::InstallAccessPoint(Ptr<Node> node, const optical::Emitter& emitter)
{
    optical::Detector wide = m_scene.receivers.empty() ? optical::Detector() : m_scene.receivers[0];
    wide.fovDeg = 90;
    wide.concentratorIndex.reset();
    const auto detector = Beside(m_accessPointDetector.value_or(wide), emitter);
    return Install(node, OpticalRole::ACCESS_POINT, {emitter}, {detector});
}

Ptr<OpticalIndoorNetDevice>
OpticalIndoorHelper::InstallStation(Ptr<Node> node, const optical::Detector& detector)
{
    const auto& lamps = m_scene.transmitters;
    const auto isWeaker = [](const auto& a, const auto& b) { return a.powerW < b.powerW; };
    optical::Emitter wide = lamps.empty() ? optical::Emitter()
                                          : *std::max_element(lamps.begin(), lamps.end(), isWeaker);
    wide.lambertOrder = 1;
    wide.pattern.clear();
    const auto emitter = Beside(m_stationEmitter.value_or(wide), detector);
    return Install(node, OpticalRole::STATION, {emitter}, {detector});
}

Ptr<OpticalIndoorNetDevice>
OpticalIndoorHelper::Install(Ptr<Node> node,
                             OpticalRole role,
                             const std::vector<optical::Emitter>& emitters,
                             const std::vector<optical::Detector>& detectors)
{
    NS_ABORT_MSG_IF(emitters.empty() || detectors.empty(),
                    "an optical device needs at least one emitter and one detector");
    const bool accessPoint = role == OpticalRole::ACCESS_POINT;
    const optical::Emitter& first = emitters.front();
    auto mobility = node->GetObject<MobilityModel>();
    if (!mobility)
    {
        if (m_channel->GetLinkTable()->GetScene())
        {
            OrAbort([&] { optical::Validate({m_scene.room, m_scene.obstacles, {first}, {}}); });
        }
        mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(m_channel->GetLinkTable()->GetOrigin() + AsVector(first.position));
        node->AggregateObject(mobility);
    }

    // Under an orientation model, optics that all face one way face along the device's normal.
    const auto facesAsFirst = [&](const auto& optics) {
        return Length(Cross(optics.direction, first.direction)) == 0 &&
               Dot(optics.direction, first.direction) > 0;
    };
    const bool parallel = std::all_of(emitters.begin(), emitters.end(), facesAsFirst) &&
                          std::all_of(detectors.begin(), detectors.end(), facesAsFirst);
    const auto place = [&](const auto& optics) {
        OpticalPlacement placement{mobility};
        placement.offset = AsVector(optics.position - first.position);
        placement.axis = parallel ? placement.axis : AsVector(optics.direction);
        placement.fixed = accessPoint;
        return placement;
    };

    const auto phy = m_phy.Create<ImddPhy>();
    phy->SetChannel(m_channel, accessPoint ? ImddPhy::ACCESS_POINT : ImddPhy::STATION);
    for (const auto& emitter : emitters)
    {
        phy->AddEmitter(emitter, place(emitter));
    }
    for (const auto& detector : detectors)
    {
        phy->AddDetector(detector, place(detector));
    }

    const auto device = CreateObject<OpticalIndoorNetDevice>();
    device->Configure(role, first.name, m_channel, phy, m_mac.Create<OpticalMac>());
    node->AddDevice(device);
    phy->SetDevice(device);
    return device;
}

int64_t
OpticalIndoorHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream)
{
    int64_t used = 0;
    for (auto i = devices.Begin(); i != devices.End(); ++i)
    {
        if (const auto device = DynamicCast<OpticalIndoorNetDevice>(*i))
        {
            used += device->AssignStreams(stream + used);
        }
    }
    return used;
}

} // namespace ns3
