// SPDX-License-Identifier: GPL-2.0-only

#include "device-optics.h"

#include "../model/channel/or-abort.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/imdd-phy.h"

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

optical::Emitter
TakeTransmitter(const optical::Scene& scene, size_t index, Ptr<Node> node)
{
    return TakeOptics(scene.transmitters, index, node, "ap-", "transmitter");
}

optical::Detector
TakeReceiver(const optical::Scene& scene, size_t index, Ptr<Node> node)
{
    return TakeOptics(scene.receivers, index, node, "station-", "receiver");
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

void
MountOptics(Ptr<ImddPhy> phy,
            Ptr<Node> node,
            bool accessPoint,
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
        placement.fixed = accessPoint;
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

} // namespace ns3
