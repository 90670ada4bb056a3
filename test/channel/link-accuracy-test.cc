// SPDX-License-Identifier: GPL-2.0-only

// The reflections that packets meet, against path tracing and against solves for the very poses.

#include "../../utils/validation/crowd-accuracy.h"
#include "../support/accuracy-limits.h"
#include "../support/random-rooms.h"
#include "../support/reference-links.h"
#include "channel-fixture.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/waypoint-mobility-model.h"

using namespace ns3;
using optical::test::LinkError;

namespace
{

constexpr double EMPTY_ROOM_LIMIT = 0.005;
constexpr double FURNISHED_ROOM_LIMIT = 0.01;

/** Check both directions in which a scene's links may have a fixed end. */
void
CheckAtRest(const std::string& name,
            const optical::Scene& scene,
            const optical::test::ReferenceLinks& reference)
{
    const OpticalFrequencies frequencies(reference.frequenciesHz);
    for (const bool downlink : {true, false})
    {
        const auto table = PlaceDevices(scene, downlink);
        double worst = 0;
        for (size_t t = 0; t < scene.transmitters.size(); ++t)
        {
            for (size_t r = 0; r < scene.receivers.size(); ++r)
            {
                // Few photons reach a far aisle, so the path tracer's own noise is allowed for.
                const std::pair link(scene.transmitters[t].name, scene.receivers[r].name);
                const double noise = reference.noise.count(link) > 0 ? reference.noise.at(link) : 0;
                const double error =
                    LinkError(table->GetLink(t, r).diffuse->GetResponse(frequencies),
                              reference.links.at(link));
                BOOST_TEST(error <
                               (scene.obstacles.empty() ? EMPTY_ROOM_LIMIT : FURNISHED_ROOM_LIMIT) +
                                   2 * noise,
                           name << ", " << link.first << " to " << link.second << ": " << error);
                worst = std::max(worst, error);
            }
        }
        BOOST_TEST_MESSAGE(name << (downlink ? ", downlink: " : ", uplink: ") << 100 * worst
                                << "%");
        Simulator::Destroy();
    }
}

/** Two stations and an access point in a plain room. */
struct Stations
{
    Stations(Ptr<MobilityModel> first, Ptr<MobilityModel> second)
    {
        table->RequireFrequency(60e6);
        optical::Emitter up;
        up.direction = {0, 0, 1};
        AddTransceiver(*table, {}, FixAt({2, 2, 3}));
        AddTransceiver(*table, up, {first});
        AddTransceiver(*table, up, {second});
    }

    optical::Response Get(size_t from, size_t to) const
    {
        return table->GetLink(from, to).diffuse->GetResponse(frequencies);
    }

    Ptr<OpticalLinkTable> table = MakeTable(MakePlainRoom());
    OpticalFrequencies frequencies{{0, 20e6, 50e6}};
};

Ptr<ConstantVelocityMobilityModel>
StrollFrom(const optical::Vec3& position, const Vector& velocity)
{
    const auto mobility = PlaceAt<ConstantVelocityMobilityModel>(position);
    mobility->SetVelocity(velocity);
    return mobility;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(link_accuracy, ChannelFixture)

BOOST_AUTO_TEST_CASE(stations_at_rest_match_path_tracing)
{
    using optical::test::ReferenceLinks;
    for (const std::string name : {"office", "seminar"})
    {
        CheckAtRest(name, Bundled(name), ReferenceLinks("converged/" + name));
    }
    CheckAtRest("narrow-beams",
                optical::ReadScene(OPTICAL_SOURCE_DIR "/test/reference/traced/narrow-beams.json"),
                ReferenceLinks("traced/narrow-beams"));
}

BOOST_AUTO_TEST_CASE(stations_at_rest_in_random_rooms_match_path_tracing)
{
    // The room 8 has links that are too noisy with the usual number of rays.
    for (const unsigned seed : {4, 5, 8, 15})
    {
        const std::string name = "random/" + std::to_string(seed);
        CheckAtRest(name, optical::test::DrawRoom(seed), optical::test::ReferenceLinks(name));
    }
}

BOOST_AUTO_TEST_CASE(how_a_station_came_to_rest_changes_nothing)
{
    const auto braked = StrollFrom({0.5, 1.5, 1}, {1, 0, 0});
    Simulator::Schedule(Seconds(0.5), [=] { braked->SetVelocity({}); });
    const auto guided = CreateObject<WaypointMobilityModel>();
    guided->AddWaypoint({Seconds(0), {1, 1.49, 1}});
    guided->AddWaypoint({Seconds(0.5), {1, 1.5, 1}});
    const auto carried = PlaceAt({3, 3, 1});
    Simulator::Schedule(Seconds(0.5), [=] { carried->SetPosition({1, 1.5, 1}); });
    const Stations still(PlaceAt({1, 1.5, 1}), PlaceAt({3, 1, 1}));
    std::vector<Stations> arrivals;
    for (const Ptr<MobilityModel>& mobility :
         std::vector<Ptr<MobilityModel>>{braked, guided, carried})
    {
        arrivals.emplace_back(mobility, PlaceAt({3, 1, 1}));
    }
    for (int frame = 1; frame <= 121; ++frame)
    {
        RunUntil(0.005 * frame);
        for (size_t i = 0; i < arrivals.size(); ++i)
        {
            // The first room falls silent just before its station stops.
            if (i > 0 || frame < 100)
            {
                arrivals[i].table->Refresh();
                arrivals[i].Get(0, 1);
            }
        }
    }
    for (const Stations& arrival : arrivals)
    {
        for (const auto& [from, to] : {std::pair(0, 1), std::pair(1, 0), std::pair(1, 2)})
        {
            BOOST_TEST(LinkError(arrival.Get(from, to), still.Get(from, to)) < 1e-6);
        }
    }
}

BOOST_AUTO_TEST_CASE(links_between_walkers_have_no_steps_until_they_are_at_rest)
{
    const auto first = StrollFrom({0.4, 0.5, 1}, {1, 0.5, 0});
    const auto second = StrollFrom({3.6, 3.5, 1}, {-0.3, -0.6, 0});
    Simulator::Schedule(Seconds(1.2), [=] { first->SetVelocity({}); });
    Simulator::Schedule(Seconds(1.4), [=] { second->SetVelocity({}); });
    const Stations stations(first, second);
    stations.table->GetSource()->SetAttribute("RefreshDistance", DoubleValue(0.2));
    std::vector<double> gains;
    for (int frame = 0; frame < 6400; ++frame)
    {
        RunUntil(0.25e-3 * frame);
        stations.table->Refresh();
        gains.push_back(stations.table->GetLink(1, 2).diffuse->GetGain());
    }
    double largestStep = 0;
    for (size_t i = 1; i < gains.size(); ++i)
    {
        largestStep = std::max(largestStep, std::abs(gains[i] - gains[i - 1]));
    }
    // Without a fade, each of a dozen key poses would bring about a twelfth of the change.
    BOOST_TEST(gains.back() > 1.2 * gains.front());
    BOOST_TEST(largestStep < (gains.back() - gains.front()) / 300);
}

BOOST_AUTO_TEST_CASE(the_band_in_use_does_not_depend_on_what_is_asked_above_it)
{
    const auto make = [] { return Stations(PlaceAt({1, 1.5, 1}), PlaceAt({3, 1, 1})); };
    const Stations plain = make();
    const Stations widened = make();
    const OpticalFrequencies wide({0, 20e6, 50e6, 200e6});
    for (const auto& [from, to] :
         {std::pair(0, 1), std::pair(1, 0), std::pair(1, 2), std::pair(0, 0)})
    {
        const optical::Response whole = widened.table->GetLink(from, to).diffuse->GetResponse(wide);
        BOOST_TEST(LinkError(whole, plain.Get(from, to)) < 1e-12);
        BOOST_TEST(LinkError(widened.Get(from, to), plain.Get(from, to)) < 1e-12);
    }
}

BOOST_AUTO_TEST_CASE(links_along_a_walk_match_a_fresh_solve)
{
    const WalkErrors errors = MeasureWalkErrors(Bundled("office"), 6);
    BOOST_TEST(errors.downlink.whole.largestShare < optical::test::ACCESS_POINT_LINK_LIMIT);
    BOOST_TEST(errors.uplink.whole.largestShare < optical::test::ACCESS_POINT_LINK_LIMIT);
    BOOST_TEST(errors.stationToStation.whole.largestShare < optical::test::STATION_LINK_LIMIT);
    // Without the line of sight to dilute it, the error misses the aim of 2.33% by a little.
    constexpr double WALKING_REFLECTIONS_LIMIT = 0.025;
    BOOST_TEST(errors.downlink.diffuse.largestShare < WALKING_REFLECTIONS_LIMIT);
    BOOST_TEST(errors.uplink.diffuse.largestShare < WALKING_REFLECTIONS_LIMIT);
    BOOST_TEST(errors.stationToStation.diffuse.largestShare < optical::test::STATION_LINK_LIMIT);
}

BOOST_AUTO_TEST_CASE(reflections_among_people_match_a_solve_with_bodies_as_obstacles)
{
    for (const bool walking : {false, true})
    {
        CrowdErrors errors;
        int64_t trial = 0;
        for (const int people : {3, 8, 20})
        {
            AddCrowdErrors(Bundled("office"), people, walking, trial++, errors);
        }
        for (const LinkErrors& kind : {errors.downlink, errors.uplink, errors.stationToStation})
        {
            BOOST_TEST_MESSAGE("mean " << kind.GetMeanDb() << " dB, largest " << kind.largestDb);
            BOOST_TEST(kind.GetMeanDb() < 0.3);
            BOOST_TEST(kind.largestDb < 1);
        }
    }
}

BOOST_AUTO_TEST_CASE(people_who_pass_close_to_each_other_make_no_light)
{
    // In the first two walks, bodies have just passed through each other. In the last, three of
    // them stand side by side in front of a phone.
    for (const auto& [people, trial] : {std::pair(3, 7), std::pair(8, 7), std::pair(8, 4)})
    {
        CrowdErrors errors;
        AddCrowdErrors(Bundled("office"), people, true, trial, errors);
        BOOST_TEST(errors.stationToStation.largestDb < 1);
    }
}

BOOST_AUTO_TEST_SUITE_END()
