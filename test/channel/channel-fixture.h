// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_CHANNEL_FIXTURE_H
#define OPTICAL_CHANNEL_FIXTURE_H

#include "../support/rooms.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/integer.h"
#include "ns3/optical-link-table.h"
#include "ns3/simulator.h"

#include <boost/test/unit_test.hpp>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3
{

/** Leaves a fresh simulator for the next test. */
struct ChannelFixture
{
    ~ChannelFixture()
    {
        Simulator::Destroy();
    }
};

using optical::test::Bundled;

/** \return an empty room of 4 x 4 x 3 m */
inline optical::Scene
MakePlainRoom(double reflectivity = 0.7)
{
    return optical::test::EmptyRoom({4, 4, 3}, reflectivity);
}

inline Ptr<OpticalLinkTable>
MakeTable(const optical::Scene& scene, int bounces = -1)
{
    const auto table = CreateObject<OpticalLinkTable>();
    table->SetScene(scene);
    table->GetSource()->SetAttribute("Bounces", IntegerValue(bounces));
    return table;
}

template <typename Model = ConstantPositionMobilityModel>
Ptr<Model>
PlaceAt(const optical::Vec3& position)
{
    const auto mobility = CreateObject<Model>();
    mobility->SetPosition({position.x, position.y, position.z});
    return mobility;
}

inline OpticalPlacement
FixAt(const optical::Vec3& position)
{
    OpticalPlacement placement{PlaceAt(position)};
    placement.fixed = true;
    return placement;
}

/** Run the simulation on until a time. */
inline void
RunUntil(double timeS)
{
    Simulator::Stop(Seconds(timeS) - Simulator::Now());
    Simulator::Run();
}

/** \return what the work, in a process of its own, writes to standard error; "fatal" if it dies */
inline std::string
GetComplaints(const std::function<void()>& work)
{
    std::array<int, 2> ends{};
    BOOST_REQUIRE(pipe(ends.data()) == 0);
    std::fflush(nullptr);
    const pid_t child = fork();
    if (child == 0)
    {
        dup2(ends[1], STDERR_FILENO);
        std::set_terminate([] { _exit(1); });
        work();
        _exit(0);
    }
    close(ends[1]);
    std::string text;
    for (char c = 0; read(ends[0], &c, 1) == 1;)
    {
        text += c;
    }
    close(ends[0]);
    int status = 0;
    waitpid(child, &status, 0);
    return status == 0 ? text : "fatal: " + text;
}

inline void
CheckRefusal(const std::string& words, const std::function<void()>& work)
{
    const std::string text = GetComplaints(work);
    BOOST_TEST((text.rfind("fatal", 0) == 0 && text.find(words) != std::string::npos),
               "expected '" << words << "' in '" << text << "'");
}

} // namespace ns3

#endif
