// SPDX-License-Identifier: GPL-2.0-only

// The room and its devices. The backbone and the trace files have source files of their own.

#include "ns3/optical-indoor-helper.h"

#include "../model/channel/or-abort.h"
#include "device-optics.h"

#include "ns3/optical-csma-mac.h"

namespace ns3
{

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
    return InstallOnEach(nodes, [&](Ptr<Node> node) {
        return InstallAccessPoint(node, TakeTransmitter(m_scene, m_transmittersTaken++, node));
    });
}

NetDeviceContainer
OpticalIndoorHelper::InstallStations(const NodeContainer& nodes)
{
    return InstallOnEach(nodes, [&](Ptr<Node> node) {
        return InstallStation(node, TakeReceiver(m_scene, m_receiversTaken++, node));
    });
}

Ptr<OpticalIndoorNetDevice>
OpticalIndoorHelper::InstallAccessPoint(Ptr<Node> node, const optical::Emitter& emitter)
{
    const auto detector =
        Beside(m_accessPointDetector.value_or(DefaultAccessPointDetector(m_scene)), emitter);
    return Install(node, OpticalRole::ACCESS_POINT, {emitter}, {detector});
}

Ptr<OpticalIndoorNetDevice>
OpticalIndoorHelper::InstallStation(Ptr<Node> node, const optical::Detector& detector)
{
    const auto emitter =
        Beside(m_stationEmitter.value_or(DefaultStationEmitter(m_scene)), detector);
    return Install(node, OpticalRole::STATION, {emitter}, {detector});
}

Ptr<OpticalIndoorNetDevice>
OpticalIndoorHelper::Install(Ptr<Node> node,
                             OpticalRole role,
                             const std::vector<optical::Emitter>& emitters,
                             const std::vector<optical::Detector>& detectors)
{
    const bool accessPoint = role == OpticalRole::ACCESS_POINT;
    const auto phy = m_phy.Create<ImddPhy>();
    phy->SetChannel(m_channel, accessPoint ? ImddPhy::ACCESS_POINT : ImddPhy::STATION);
    MountOptics(phy, node, accessPoint, emitters, detectors);

    const auto device = CreateObject<OpticalIndoorNetDevice>();
    device->Configure(role, emitters.front().name, m_channel, phy, m_mac.Create<OpticalMac>());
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
