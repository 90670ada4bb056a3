// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TEST_HARDWARE_BENCH_H
#define OPTICAL_TEST_HARDWARE_BENCH_H

#include "../../model/scene/files/scene-reader.h"
#include "../channel/channel-fixture.h"
#include "../mac/network.h"

#include "ns3/double.h"
#include "ns3/pointer.h"

namespace ns3::test
{

/** Leaves a fresh simulator and fresh defaults for the next test. */
struct DefaultsFixture : public ChannelFixture
{
    ~DefaultsFixture()
    {
        Config::Reset();
    }
};

/** \return a black room with a lamp of 0.25 W, 2 m above a receiver of 1 cm^2 with a lens */
inline optical::Scene
MakeBenchScene(const std::string& hardware = "null")
{
    const std::string text = R"({"room": {"size": [4, 4, 3], "reflectivity": 0},
"transmitters": {"name": "lamp", "position": [2, 2, 3], "direction": [0, 0, -1], "power_w": 0.25, "lambert_order": 1},
"receivers": {"name": "desk", "position": [2, 2, 1], "direction": [0, 0, 1], "area_m2": 1e-4, "fov_deg": 90, "concentrator_index": 1.5},
"hardware": )" + hardware + "}";
    return optical::ParseScene(text, "bench.json", optical::ReadNumberTable).scene;
}

/** The scene's first access point and station, without reflections. */
struct Bench
{
    explicit Bench(OpticalIndoorHelper& lifi, Ptr<Node> stationNode = CreateObject<Node>())
    {
        lifi.GetLinkTable()->GetSource()->SetAttribute("Bounces", IntegerValue(0));
        ap = DynamicCast<OpticalIndoorNetDevice>(
            lifi.InstallAccessPoints(CreateObject<Node>()).Get(0));
        station = DynamicCast<OpticalIndoorNetDevice>(lifi.InstallStations(stationNode).Get(0));
        OpticalIndoorHelper::AssignStreams(Network::Contain({ap, station}), 1);
    }

    static ImddLinkQuality Link(Device from, Device to)
    {
        return from->GetPhy()
            ->GetLinkQuality(to->GetPhy()->GetAddress())
            .value_or(ImddLinkQuality());
    }

    /** \return an attribute of a part of a device's PHY */
    static double Read(Device device, const std::string& part, const std::string& name)
    {
        PointerValue object;
        DoubleValue value;
        device->GetPhy()->GetAttribute(part, object);
        object.Get<Object>()->GetAttribute(name, value);
        return value.Get();
    }

    Device ap;
    Device station;
};

} // namespace ns3::test

#endif
