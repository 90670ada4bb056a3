// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-room-helper.h"

#include "../model/channel/or-abort.h"

#include "ns3/constant-position-mobility-model.h"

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
    NS_ABORT_MSG_UNLESS(
        node->GetObject<MobilityModel>(),
        "node " << node->GetId() << " has no mobility model, and the scene has no " << kind
                << " left to place it at (it lists " << listed.size()
                << "); call SetScene(), or install a mobility model on the node first");
    Optics optics = Beside(listed.empty() ? Optics() : listed.front(), Optics());
    optics.name = prefix + std::to_string(index);
    return optics;
}

optical::Detector
DefaultAccessPointDetector(const optical::Scene& scene)
{
    optical::Detector wide = scene.receivers.empty() ? optical::Detector() : scene.receivers[0];
    wide.fovDeg = 90;
    wide.concentratorIndex.reset();
    return wide;
}

optical::Emitter
DefaultStationEmitter(const optical::Scene& scene)
{
    const auto& lamps = scene.transmitters;
    const auto isWeaker = [](const auto& a, const auto& b) { return a.powerW < b.powerW; };
    optical::Emitter wide = lamps.empty() ? optical::Emitter()
                                          : *std::max_element(lamps.begin(), lamps.end(), isWeaker);
    wide.lambertOrder = 1;
    wide.pattern.clear();
    return wide;
}

/** The node stands for the first emitter's position, and is put there unless it can move. */
void
MountOptics(Ptr<ImddPhy> phy,
            Ptr<Node> node,
            const std::vector<optical::Emitter>& emitters,
            const std::vector<optical::Detector>& detectors)
{
    NS_ABORT_MSG_IF(emitters.empty() || detectors.empty(),
                    "an optical device needs at least one emitter and one detector");
    const auto table = phy->GetChannel()->GetLinkTable();
    const optical::Emitter& first = emitters.front();
    auto mobility = node->GetObject<MobilityModel>();
    if (!mobility)
    {
        if (const optical::Scene* scene = table->GetScene())
        {
            OrAbort([&] { optical::Validate({scene->room, scene->obstacles, {first}, {}}); });
        }
        mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(table->GetOrigin() + AsVector(first.position));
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
        placement.fixed = phy->GetRole() == OpticalRole::ACCESS_POINT;
        return placement;
    };

    for (const auto& emitter : emitters)
    {
        phy->AddEmitter(emitter, place(emitter));
    }
    for (const auto& detector : detectors)
    {
        phy->AddDetector(detector, place(detector));
    }
}

} // namespace

OpticalRoomHelper::OpticalRoomHelper()
    : m_channel(CreateObject<OpticalIndoorChannel>())
{
    m_phy.SetTypeId(ImddPhy::GetTypeId());
}

void
OpticalRoomHelper::SetScene(const optical::Scene& scene, const Vector& origin)
{
    if (GetLinkTable()->GetNEmitters() + GetLinkTable()->GetNDetectors() > 0)
    {
        m_channel = CreateObject<OpticalIndoorChannel>();
    }
    GetLinkTable()->SetScene(scene);
    GetLinkTable()->SetAttribute("Origin", VectorValue(origin));
    m_scene = scene;
    m_transmittersTaken = 0;
    m_receiversTaken = 0;
}

void
OpticalRoomHelper::SetScene(const std::string& path, const Vector& origin)
{
    SetScene(OrAbort([&] { return optical::ReadScene(path); }), origin);
}

const optical::Scene&
OpticalRoomHelper::GetScene() const
{
    return m_scene;
}

Ptr<OpticalLinkTable>
OpticalRoomHelper::GetLinkTable() const
{
    return m_channel->GetLinkTable();
}

Ptr<OpticalIndoorChannel>
OpticalRoomHelper::GetChannel() const
{
    return m_channel;
}

void
OpticalRoomHelper::SetPhyAttribute(const std::string& name, const AttributeValue& value)
{
    m_phy.Set(name, value);
}

void
OpticalRoomHelper::SetStationEmitter(const optical::Emitter& emitter)
{
    m_stationEmitter = emitter;
}

void
OpticalRoomHelper::SetAccessPointDetector(const optical::Detector& detector)
{
    m_accessPointDetector = detector;
}

NetDeviceContainer
OpticalRoomHelper::InstallAccessPoints(const NodeContainer& nodes)
{
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto emitter =
            TakeOptics(m_scene.transmitters, m_transmittersTaken++, *node, "ap-", "transmitter");
        devices.Add(InstallAccessPoint(*node, emitter));
    }
    return devices;
}

NetDeviceContainer
OpticalRoomHelper::InstallStations(const NodeContainer& nodes)
{
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto detector =
            TakeOptics(m_scene.receivers, m_receiversTaken++, *node, "station-", "receiver");
        devices.Add(InstallStation(*node, detector));
    }
    return devices;
}

Ptr<NetDevice>
OpticalRoomHelper::InstallAccessPoint(Ptr<Node> node, const optical::Emitter& emitter)
{
    const auto detector = m_accessPointDetector.value_or(DefaultAccessPointDetector(m_scene));
    return Install(node, OpticalRole::ACCESS_POINT, {emitter}, {Beside(detector, emitter)});
}

Ptr<NetDevice>
OpticalRoomHelper::InstallStation(Ptr<Node> node, const optical::Detector& detector)
{
    const auto emitter = m_stationEmitter.value_or(DefaultStationEmitter(m_scene));
    return Install(node, OpticalRole::STATION, {Beside(emitter, detector)}, {detector});
}

Ptr<NetDevice>
OpticalRoomHelper::Install(Ptr<Node> node,
                           OpticalRole role,
                           const std::vector<optical::Emitter>& emitters,
                           const std::vector<optical::Detector>& detectors)
{
    const auto phy = m_phy.Create<ImddPhy>();
    phy->SetChannel(m_channel, role);
    MountOptics(phy, node, emitters, detectors);
    return AddDevice(node, emitters.front().name, phy);
}

} // namespace ns3
