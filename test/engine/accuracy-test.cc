// SPDX-License-Identifier: GPL-2.0-only

// The default mode against path tracing and against physics.

#include "../../model/engine/room-field.h"
#include "../support/random-rooms.h"
#include "engine-fixture.h"

#include "ns3/optical-impulse-response.h"

#include <random>

using namespace ns3::optical;
using namespace ns3::optical::test;
using boost::test_tools::tolerance;

namespace
{

/** \return a room with yawed, overlapping furniture, a lamp and two receivers clear of it */
Scene
RandomRoom(unsigned seed)
{
    std::mt19937 random(seed);
    const auto draw = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(random()) / 0x1p32;
    };
    const Vec3 size{draw(3, 6), draw(3, 6), draw(2.4, 3.2)};
    Scene scene = EmptyRoom(size, 0);
    for (Material& wall : scene.room.walls)
    {
        wall = draw(0.2, 0.85);
    }
    for (int i = 0; i < 4; ++i)
    {
        const Vec3 corner{draw(-0.3, size.x - 0.5),
                          draw(-0.3, size.y - 0.5),
                          i % 2 == 0 ? 0 : draw(0.1, 0.6)};
        AddBox(scene,
               corner,
               corner + Vec3{draw(0.4, 1.5), draw(0.01, 1), draw(0.05, 0.8)},
               draw(0.1, 0.8),
               draw(0, 180));
    }
    AddLamp(scene,
            {draw(1, size.x - 1), draw(1, size.y - 1), size.z - 0.1},
            {draw(-0.3, 0.3), 0, -1},
            draw(0, 6));
    for (int i = 0; i < 2; ++i)
    {
        AddDiode(scene,
                 {draw(0.6, size.x - 0.6), draw(0.6, size.y - 0.6), 1.7},
                 {draw(-1, 1), draw(-1, 1), draw(-1, 1)},
                 draw(50, 90));
    }
    return scene;
}

} // namespace

BOOST_AUTO_TEST_SUITE(accuracy)

BOOST_AUTO_TEST_CASE(reference_rooms)
{
    for (const std::string name :
         {"schulze-a", "barry-a", "barry-b", "barry-c", "barry-d", "seminar", "office"})
    {
        BOOST_TEST_INFO(name);
        BOOST_TEST(ReferenceLinks("converged/" + name).Judge(Bundled(name), Uncached()) <
                   (name == "office" ? 0.01 : 0.005));
    }
}

BOOST_AUTO_TEST_CASE(hard_rooms)
{
    for (const auto& [name, limit] : std::map<std::string, double>{{"corridor", 0.005},
                                                                   {"white-room", 0.005},
                                                                   {"curtains", 0.01},
                                                                   {"l-shape", 0.01},
                                                                   {"doorway", 0.01},
                                                                   {"narrow-beams", 0.01},
                                                                   {"windows", 0.01},
                                                                   {"vault", 0.01},
                                                                   {"flat", 0.01}})
    {
        const Scene scene =
            ReadScene(OPTICAL_SOURCE_DIR "/test/reference/traced/" + name + ".json");
        BOOST_TEST_INFO(name);
        BOOST_TEST(ReferenceLinks("traced/" + name).Judge(scene, Uncached()) < limit);
    }
}

BOOST_AUTO_TEST_CASE(halls_and_aisles)
{
    // An empty hall and one with racks, both 30 m long, and a small room with racks. Few photons
    // reach a far aisle, so the path tracer's own noise is allowed for.
    for (const unsigned seed : {0, 1, 5})
    {
        const Scene scene = DrawRoom(seed);
        const ReferenceLinks reference("random/" + std::to_string(seed));
        const auto links = SolveChannel(scene, reference.frequenciesHz, Uncached()).links;
        for (size_t t = 0; t < links.size(); ++t)
        {
            for (size_t r = 0; r < links[t].size(); ++r)
            {
                const std::pair link(scene.transmitters[t].name, scene.receivers[r].name);
                BOOST_TEST_INFO("seed " << seed << ", " << link.first << " to " << link.second);
                BOOST_TEST(LinkError(links[t][r].diffuse, reference.links.at(link)) <
                           (scene.obstacles.empty() ? 0.005 : 0.01) + 2 * reference.noise.at(link));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(the_shortcuts_of_gmres_cost_little)
{
    // The series takes none: it adds every order, with the whole matrix and in single precision.
    const Scene scene = Bundled("office");
    const std::vector<double> frequenciesHz = EvenFrequencies(32, 200e6);
    SolverSettings series = Uncached();
    series.method = Method::SERIES;
    const auto right = SolveChannel(scene, frequenciesHz, series).links;
    const auto given = SolveChannel(scene, frequenciesHz, Uncached()).links;
    for (size_t link = 0; link < 16; ++link)
    {
        BOOST_TEST(LinkError(given[link / 4][link % 4].diffuse, right[link / 4][link % 4].diffuse) <
                   7e-4);
    }
}

BOOST_AUTO_TEST_CASE(the_path_tracer_is_right_itself)
{
    const Scene scene = Bundled("office");
    const ReferenceLinks reference("converged/office");
    for (const bool bothWays : {false, true})
    {
        const auto traced = pathtracer::Trace(scene,
                                              reference.frequenciesHz,
                                              bothWays ? 50000 : 200000,
                                              1,
                                              bothWays);
        BOOST_TEST(reference.Judge(scene, [&](size_t t, size_t r) {
            return traced[t][r].response;
        }) < 0.03);
    }
}

BOOST_AUTO_TEST_CASE(random_rooms)
{
    for (unsigned seed = 1; seed <= 4; ++seed)
    {
        BOOST_TEST_CONTEXT("seed " << seed)
        {
            CheckAgainstPathTracer(RandomRoom(seed), 1500000, 0.01);
        }
    }
}

BOOST_AUTO_TEST_CASE(interpolation_holds_in_a_white_room)
{
    for (const double reflectivity : {0.95, 0.1})
    {
        Scene scene = EmptyRoom({7, 3, 2.5}, reflectivity);
        AddLamp(scene, {0.2, 0.3, 2.3}, {1, 0.35, -0.3}, 20); // the longest first reflection
        AddDiode(scene, {0.3, 0.3, 2}, {1, 0.3, -0.2}, 40);
        std::vector<double> between{0};
        for (double f = 1e5; f < 200e6; f *= 1.29)
        {
            between.push_back(f);
        }
        SolverSettings settings = Uncached();
        settings.resolution = 2;
        const FrequencyGrid grid = ChooseGrid(scene, 200e6, Accuracy::DEFAULT);
        const Response interpolated =
            Resampler(grid, between)(FirstLink(scene, grid.frequenciesHz, settings));
        BOOST_TEST(LinkError(interpolated, FirstLink(scene, between, settings)) < 1e-3);
        CheckRefused([&] { Resampler(grid, {1e9}); }, "outside the band");
    }
}

BOOST_AUTO_TEST_CASE(a_white_booth_in_a_dark_room_keeps_its_tail)
{
    Scene booth = EmptyRoom({2, 3, 2.5}, 0.95);
    AddLamp(booth, {1, 1, 2.2});
    AddDiode(booth, {1.5, 2, 0.8});
    Scene hall = booth;
    hall.room = EmptyRoom({9, 3, 2.5}, 0.05).room;
    for (int axis = 0; axis < 3; ++axis)
    {
        for (const double at : {0.0, booth.room.size[axis]})
        {
            Vec3 min;
            Vec3 max = booth.room.size;
            min[axis] = at == 0 ? -0.1 : at;
            max[axis] = min[axis] + 0.1;
            AddBox(hall, min, max, 0.95);
        }
    }
    const auto frequenciesHz = EvenFrequencies(201, 20e6);
    const SolverSettings settings = Uncached(Accuracy::FAST);
    BOOST_TEST(LinkError(FirstLink(hall, frequenciesHz, settings),
                         FirstLink(booth, frequenciesHz, settings)) < 0.01);
}

BOOST_AUTO_TEST_CASE(the_error_estimate_sees_the_true_error)
{
    // Point coupling at 4 a metre makes 16% too much diffuse light in room A.
    const Scene scene = Bundled("schulze-a");
    const SolverSettings settings = PointCoupling(4);
    const auto solution = SolveChannel(scene, {0}, settings);
    const double truth = ReferenceLinks("converged/schulze-a").links.begin()->second[0].real();
    BOOST_TEST(EstimateError(scene, solution, settings)[0][0] ==
                   solution.links[0][0].diffuse[0].real() / truth - 1,
               tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(a_closed_room_keeps_its_light)
{
    // Diodes tile all six walls; their mean irradiance is P / (A (1 - rho)).
    for (const double reflectivity : {0.3, 0.8, 0.95})
    {
        Scene scene = EmptyRoom({2, 2, 2}, reflectivity);
        AddLamp(scene, {1.1, 0.9, 1.2}, {0.2, 0.1, -1});
        for (int i = 0; i < 6 * 256; ++i)
        {
            const int axis = i / 512;
            Vec3 position;
            Vec3 normal;
            position[axis] = i / 256 % 2 * 2;
            position[(axis + 1) % 3] = (i % 16 + 0.5) / 8;
            position[(axis + 2) % 3] = (static_cast<int>(i % 256 / 16) + 0.5) / 8;
            normal[axis] = 1 - position[axis];
            AddDiode(scene, position, normal);
        }
        SolverSettings coarse = Uncached(Accuracy::FAST);
        coarse.resolution = 1;
        const auto solution = SolveChannel(scene, {0}, coarse);
        double irradiance = 0;
        for (size_t r = 0; r < scene.receivers.size(); ++r)
        {
            irradiance += ReceivedResponse(scene, solution, r)[0].real() / 1e-4 / (6 * 256);
        }
        BOOST_TEST(irradiance == 1 / (24 * (1 - reflectivity)), tolerance(0.003));
    }
}

BOOST_AUTO_TEST_CASE(swapping_the_ends_changes_nothing)
{
    Scene forward = RandomRoom(7);
    forward.receivers.resize(1);
    forward.transmitters[0].lambertOrder = 1;
    forward.receivers[0].fovDeg = 90;
    Scene backward = forward;
    std::swap(backward.transmitters[0].position, backward.receivers[0].position);
    std::swap(backward.transmitters[0].direction, backward.receivers[0].direction);
    const SolverSettings settings = Uncached(Accuracy::FAST);
    BOOST_TEST(LinkError(FirstLink(forward, SOME_FREQUENCIES, settings),
                         FirstLink(backward, SOME_FREQUENCIES, settings)) < 1e-4);
}

BOOST_AUTO_TEST_CASE(responses_are_low_pass_and_causal)
{
    for (unsigned seed = 11; seed < 14; ++seed)
    {
        Scene scene = RandomRoom(seed);
        if (seed == 13)
        {
            scene.room.walls.fill(0.95); // a tail that must not wrap round
        }
        const auto solution =
            SolveChannel(scene, ImpulseFrequencies(scene, 2e-9), Uncached(Accuracy::FAST));
        for (const LinkSolution& link : solution.links[0])
        {
            const Response total = TotalResponse(link, solution.frequenciesHz);
            const double dc = total[0].real();
            BOOST_TEST(std::all_of(total.begin(), total.end(), [&](auto value) {
                return std::abs(value) <= dc * (1 + 1e-6);
            }));
            const ImpulseResponse h = ToImpulseResponse(link.diffuse, 2e-9);
            double early = 0; // the window spreads a path over three steps each way
            for (size_t i = 0; h.startS + static_cast<double>(i + 3) * h.stepS < link.los.delayS;
                 ++i)
            {
                early += std::abs(h.gains[i]);
            }
            BOOST_TEST(early < 2e-3 * link.diffuse[0].real());
        }
    }
}

BOOST_AUTO_TEST_CASE(a_black_obstacle_raises_no_gain)
{
    for (unsigned seed = 21; seed < 24; ++seed)
    {
        Scene scene = RandomRoom(seed);
        const auto before = SolveChannel(scene, {0}, Uncached(Accuracy::FAST)).links[0];
        AddBox(scene, {1, 1, 0.9}, {2.2, 1.6, 1.5}, 0, 40.0 * seed);
        const auto after = SolveChannel(scene, {0}, Uncached(Accuracy::FAST)).links[0];
        for (size_t r = 0; r < before.size(); ++r)
        {
            BOOST_TEST(after[r].los.gain <= before[r].los.gain);
            BOOST_TEST(after[r].diffuse[0].real() <= before[r].diffuse[0].real());
        }
    }
}

BOOST_AUTO_TEST_CASE(a_sealed_partition_passes_nothing)
{
    Scene bare = EmptyRoom({5, 4, 3}, 0.9);
    AddLamp(bare, {0.8, 2, 3});
    AddDiode(bare, {4.2, 2, 0.5}, {-1, 0, 1});
    std::vector<Scene> scenes(3, bare);
    AddBox(scenes[0], {2.47, 0, 0}, {2.4701, 4, 3}, 0.9);
    AddBox(scenes[1], {2.5, -2, -1}, {2.501, 6, 4}, 0.9, 23);
    AddBox(scenes[2], {2.43, 0, 0}, {2.5, 0.1 + 1.2, 3}, 0.9); // pieces that abut
    AddBox(scenes[2], {2.43, 1.3, 0}, {2.5, 4, 1.1}, 0.9);
    AddBox(scenes[2], {2.43, 1.3, 1.1}, {2.5, 4, 3}, 0.9);
    AddBox(scenes[2], {2, 1, 0.7}, {3, 2, 0.75}, 0.9, 10); // and a shelf through them
    for (const Scene& scene : scenes)
    {
        const LinkSolution link = SolveChannel(scene, {0}, Uncached(Accuracy::FAST)).links[0][0];
        BOOST_TEST(link.los.gain == 0);
        BOOST_TEST(std::abs(link.diffuse[0]) == 0);

        const auto field = RoomField::Solve(scene, Uncached(Accuracy::FAST), 1e6);
        BOOST_TEST(std::abs(field->GetDiffuse(*field->Look(scene.transmitters[0], {}),
                                              *field->Look(scene.receivers[0], {}),
                                              {})[0]) == 0);
    }
}

BOOST_AUTO_TEST_CASE(a_full_height_obstacle_is_a_wall)
{
    Scene small = EmptyRoom({3, 4, 3}, 0.7);
    small.room.walls[X_MAX] = 0.3;
    AddLamp(small, {1, 2, 3});
    AddDiode(small, {2.5, 1, 0.8}, {1, 0, 1});
    Scene filled = small;
    filled.room = EmptyRoom({5, 4, 3}, 0.7).room;
    AddBox(filled, {3, 0, 0}, {4, 4, 3}, 0.9);
    AddBox(filled, {3, 0, 0}, {5, 4, 3}, 0.3); // the later of two faces in one plane prevails
    BOOST_TEST(LinkError(FirstLink(filled, SOME_FREQUENCIES, Uncached()),
                         FirstLink(small, SOME_FREQUENCIES, Uncached())) < 0.003);
}

BOOST_AUTO_TEST_CASE(awkward_places_give_finite_numbers)
{
    Scene scene = EmptyRoom({3, 3, 3}, 0.7);
    for (const auto& [position, direction] :
         std::vector<std::pair<Vec3, Vec3>>{{{0, 0, 0}, {1, 1, 1}},
                                            {{3, 3, 3}, {1, 1, 1}},
                                            {{0, 1.5, 1.5}, {-1, 0, 0}},
                                            {{0, 1.5, 1.5}, {0, 1, 0}},
                                            {{1, 1, 1}, {0, 0, 1}}})
    {
        AddLamp(scene, position, direction);
        AddDiode(scene, position, direction);
    }
    for (const SolverSettings& settings : {Uncached(Accuracy::FAST), PointCoupling(3)})
    {
        for (const auto& links : SolveChannel(scene, {0, 1e8}, settings).links)
        {
            for (const LinkSolution& link : links)
            {
                BOOST_TEST((link.los.gain >= 0 && link.los.gain <= 1));
                BOOST_TEST((link.diffuse[0].real() >= 0 && std::abs(link.diffuse[1]) < 1 + 1e-6));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_device_a_hair_inside_a_face_is_on_that_face)
{
    Scene scene = EmptyRoom({3, 3, 3}, 0.7);
    AddBox(scene, {2.62, 0.4, 0}, {2.68, 2.2, 1.6}, 0.6);
    AddLamp(scene, {1, 1, 3 * (1 + 5e-8)}); // as single precision may round it
    for (const double depthM : {-1e-4, 0.0, 1e-5, 1.919e-5, 1.999e-5})
    {
        AddDiode(scene, {2.62 + depthM, 0.47, 1.35});
    }
    const auto links = SolveChannel(scene, {0}, Uncached(Accuracy::FAST)).links[0];
    for (const LinkSolution& link : links)
    {
        BOOST_TEST(link.diffuse[0].real() / links[0].diffuse[0].real() == 1, tolerance(0.02));
    }
}

BOOST_AUTO_TEST_SUITE_END()
