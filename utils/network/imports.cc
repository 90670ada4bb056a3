// SPDX-License-Identifier: GPL-2.0-only

#include "imports.h"

#include "../../model/scene/fail.h"
#include "../../model/scene/files/text.h"

#include "ns3/optical-given-link-source.h"

#include <algorithm>
#include <set>

namespace ns3::optical
{
namespace
{

template <typename Device>
bool
HasName(const std::vector<Device>& devices, const std::string& name)
{
    return std::any_of(devices.begin(), devices.end(), [&](auto& one) { return one.name == name; });
}

/** Add a device unless its name is known, in a row along the diagonal of the room. */
template <typename Device>
void
AddByName(const Scene& scene, std::vector<Device>& devices, const std::string& name, double z)
{
    if (!HasName(scene.transmitters, name) && !HasName(scene.receivers, name))
    {
        const double share = 1 / (2 + 0.2 * static_cast<double>(devices.size()));
        Device& device = devices.emplace_back();
        device.name = name;
        device.position = {share * scene.room.size.x, share * scene.room.size.y, z};
    }
}

} // namespace

Imports::Imports(const std::vector<std::string>& files)
{
    std::set<std::pair<std::string, std::string>> seen;
    for (const std::string& file : files)
    {
        for (NamedImpulseResponse& link : ReadImpulseResponses(file))
        {
            if (!seen.emplace(link.emitter, link.detector).second)
            {
                Fail(file,
                     ": an earlier --import gives the same link; name each in the header of its "
                     "column, as \"gain: EMITTER -> DETECTOR\"");
            }
            m_imports.push_back({file, std::move(link)});
        }
    }
}

Scene
Imports::MakeScene() const
{
    // The room plays no part, but that its echoes are long enough for any delay spread.
    Scene scene;
    scene.room.size = {10, 10, 3};
    scene.room.walls.fill(0.9);
    for (const auto& [file, link] : m_imports)
    {
        if (!link.emitter.empty() || m_imports.size() == 1)
        {
            const bool named = !link.emitter.empty();
            AddByName(scene, scene.transmitters, named ? link.emitter : "ap", scene.room.size.z);
            AddByName(scene, scene.receivers, named ? link.detector : "station", 1);
        }
    }
    return scene;
}

Ptr<OpticalLinkSource>
Imports::MakeSource(const Scene& scene) const
{
    const auto source = CreateObject<OpticalGivenLinkSource>();
    for (const auto& [file, link] : m_imports)
    {
        for (size_t i = 0; link.emitter.empty() && i < scene.transmitters.size(); ++i)
        {
            for (const Detector& station : scene.receivers)
            {
                source->SetImpulseResponse(scene.transmitters[i].name, station.name, link.response);
            }
        }
    }
    for (const auto& [file, link] : m_imports)
    {
        if (link.emitter.empty())
        {
            continue;
        }
        for (const std::string& name : {link.emitter, link.detector})
        {
            if (!HasName(scene.transmitters, name) && !HasName(scene.receivers, name))
            {
                Fail(file,
                     ": there is no access point or station ",
                     Quote(name),
                     "; use the scene's names, or leave out --scene and --stations");
            }
        }
        source->SetImpulseResponse(link.emitter, link.detector, link.response);
    }
    return source;
}

} // namespace ns3::optical
