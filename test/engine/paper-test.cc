// SPDX-License-Identifier: GPL-2.0-only

// The method as Schulze (2016) gives it, against his tables and a dense double-precision solve.

#include "engine-fixture.h"

#include "ns3/optical-impulse-response.h"

#include <numeric>

using namespace ns3::optical;
using namespace ns3::optical::test;
using boost::test_tools::tolerance;

BOOST_AUTO_TEST_SUITE(paper)

BOOST_AUTO_TEST_CASE(point_coupling_matches_the_dense_reference)
{
    for (const auto& [name, resolution] : std::map<std::string, double>{{"schulze-a", 8},
                                                                        {"barry-a", 8},
                                                                        {"barry-b", 5},
                                                                        {"barry-c", 5},
                                                                        {"barry-d", 5},
                                                                        {"seminar", 3}})
    {
        BOOST_TEST_INFO(name);
        BOOST_TEST(ReferenceLinks("point/" + name).Judge(Bundled(name), PointCoupling(resolution)) <
                   1e-3);
    }
}

BOOST_AUTO_TEST_CASE(table_one_room_a)
{
    const Scene scene = Bundled("schulze-a");
    const auto solution = SolveChannel(scene, ImpulseFrequencies(scene, 0.2e-9), PointCoupling(8));
    const Response received = ReceivedResponse(scene, solution, 0);
    const auto delays = GetDelayStatistics(ToImpulseResponse(received, 0.2e-9)).value();
    const auto orders = GainOfEachBounce(scene, 3, PointCoupling(8))[0][0];
    BOOST_TEST(solution.patches == 7040U);
    BOOST_TEST(std::abs(received[0].real() - 4.91e-6) < 0.005e-6);
    BOOST_TEST(std::abs(std::accumulate(orders.begin(), orders.end(), 0.0) - 2.84e-6) < 0.005e-6);
    BOOST_TEST(std::abs(delays.meanS - 14.3e-9) < 0.05e-9);
    BOOST_TEST(std::abs(delays.rmsSpreadS - 7.5e-9) < 0.05e-9);
}

BOOST_AUTO_TEST_CASE(table_two_seminar_room)
{
    const double table[5][3] = {{0.60, 34.0, 19.8},
                                {0.49, 50.0, 19.6},
                                {0.45, 59.4, 9.4},
                                {0.52, 56.0, 3.4},
                                {0.77, 49.2, 2.3}};
    const Scene scene = Bundled("seminar");
    const auto solution = SolveChannel(scene, ImpulseFrequencies(scene, 2e-9), PointCoupling(3));
    for (size_t r = 0; r < 5; ++r)
    {
        const Response received = ReceivedResponse(scene, solution, r);
        const auto delays = GetDelayStatistics(ToImpulseResponse(received, 2e-9)).value();
        BOOST_TEST(std::abs(received[0].real() * 1e6 - table[r][0]) < 0.01);
        BOOST_TEST(std::abs(delays.meanS * 1e9 - table[r][1]) < 0.1);
        BOOST_TEST(std::abs(delays.rmsSpreadS * 1e9 - table[r][2]) < 0.1);
    }
}

BOOST_AUTO_TEST_CASE(each_bounce_has_its_power)
{
    // A dense solve of Barry's room A; his own figures are 1.23, 0.505, 0.430 and 0.269.
    const double expected[] = {1.2318e-6, 0.5058e-6, 0.4325e-6, 0.2633e-6};
    const Scene scene = Bundled("barry-a");
    const auto orders = GainOfEachBounce(scene, 3, PointCoupling(8))[0][0];
    BOOST_TEST(orders == std::vector(std::begin(expected), std::end(expected)),
               tolerance(3e-4) << boost::test_tools::per_element());

    for (SolverSettings settings : {PointCoupling(3), Uncached(Accuracy::FAST)})
    {
        const auto all = GainOfEachBounce(scene, 40, settings)[0][0];
        BOOST_TEST(std::accumulate(all.begin() + 1, all.end(), 0.0) ==
                       FirstLink(scene, {0}, settings)[0].real(),
                   tolerance(1e-4));
        for (const unsigned bounces : {1, 2})
        {
            settings.bounces = bounces;
            BOOST_TEST(std::accumulate(all.begin() + 1, all.begin() + 1 + bounces, 0.0) ==
                           FirstLink(scene, {0}, settings)[0].real(),
                       tolerance(1e-5));
        }
        settings.bounces = 0;
        BOOST_TEST(std::abs(FirstLink(scene, {0}, settings)[0]) == 0);
    }
}

BOOST_AUTO_TEST_CASE(the_three_solvers_agree)
{
    // Odd and even counts, and six different walls, so that no symmetry can hide a fault.
    Scene scene = EmptyRoom({3.4, 2.6, 2}, 0);
    scene.room.walls = {0.8, 0.3, 0.6, 0.0, 0.4, 0.7};
    AddLamp(scene, {1, 0.7, 1.9}, {0.3, 0.1, -1}, 2);
    AddDiode(scene, {2.9, 2, 0.4}, {-0.2, 0.1, 1}, 80);
    SolverSettings conserving = Uncached(Accuracy::FAST);
    conserving.resolution = 2;
    for (SolverSettings settings : {PointCoupling(2.5), PointCoupling(0.4), conserving})
    {
        const std::vector<double> frequenciesHz{0, 8e6, 130e6};
        settings.method = Method::DIRECT;
        const Response direct = FirstLink(scene, frequenciesHz, settings);
        for (const Method method : {Method::KRYLOV, Method::SERIES})
        {
            settings.method = method;
            BOOST_TEST(LinkError(FirstLink(scene, frequenciesHz, settings), direct) < 1e-4);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_divergent_series_is_an_error)
{
    Scene scene = Bundled("schulze-a");
    scene.room.walls.fill(0.99);
    for (const Method method : {Method::KRYLOV, Method::SERIES, Method::DIRECT})
    {
        SolverSettings settings = PointCoupling(2);
        settings.method = method;
        CheckRefused([&] { SolveChannel(scene, {5e7}, settings); }, "does not converge");
    }
    scene.room.walls.fill(0.99999);
    SolverSettings slow = Uncached(Accuracy::FAST);
    slow.resolution = 0.5;
    slow.method = Method::SERIES;
    CheckRefused([&] { SolveChannel(scene, {0}, slow); }, "has not converged");
}

BOOST_AUTO_TEST_CASE(impossible_requests_name_their_cause)
{
    const Scene scene = Bundled("schulze-a");
    SolverSettings huge = Uncached();
    huge.resolution = 1e4;
    CheckRefused([&] { SolveChannel(scene, {0}, huge); }, "lower the resolution");
    CheckRefused([&] { SolveChannel(scene, {0}, PointCoupling(1e300)); }, "memory");
    CheckRefused([&] { SolveChannel(scene, {0}, PointCoupling(0)); }, "resolution");
    CheckRefused([&] { SolveChannel(scene, {-1}, Uncached()); }, "frequency");
    CheckRefused([&] { SolveChannel(Bundled("office"), {0}, PointCoupling(3)); }, "obstacles");
    CheckRefused([&] { ImpulseFrequencies(scene, 0); }, "time step");
}

BOOST_AUTO_TEST_CASE(line_of_sight_is_equation_four)
{
    Scene scene = EmptyRoom({5, 5, 4}, 0);
    const Emitter lamp = AddLamp(scene, {1, 1, 4}, {0, 0, -7}, 3);
    Detector diode = AddDiode(scene, {4, 1, 0}, {0, 0, 2}, 40);
    const Geometry geometry(scene);
    const double gain = 4 / (2 * PI) * std::pow(0.8, 3) * 1e-4 * 0.8 / 25; // a 3-4-5 triangle
    BOOST_TEST(geometry.GetLineOfSight(lamp, diode).gain == gain, tolerance(1e-12));
    BOOST_TEST(geometry.GetLineOfSight(lamp, diode).delayS == 5 / SPEED_OF_LIGHT, tolerance(1e-12));
    BOOST_TEST(geometry.GetLineOfSight(lamp, diode, {{3.5, 1.1, 0.15, 1.75, 0.5}}).gain == 0);
    BOOST_TEST(geometry.GetLineOfSight(lamp, diode, {{2, 1, 0.15, 1.75, 0.5}}).gain >
               0); // overhead
    diode.concentratorIndex = 1.5;
    diode.filterGain = 0.5;
    BOOST_TEST(geometry.GetLineOfSight(lamp, diode).gain ==
                   gain * 0.5 * std::pow(1.5 / std::sin(Radians(40)), 2),
               tolerance(1e-12));
    diode.fovDeg = 36; // the lamp is at 36.87 degrees
    BOOST_TEST(geometry.GetLineOfSight(lamp, diode).gain == 0);
}

BOOST_AUTO_TEST_CASE(jungnickel_is_a_first_order_low_pass)
{
    const Scene scene = Bundled("schulze-a");
    SolverSettings settings = Uncached();
    settings.coupling = Coupling::JUNGNICKEL;
    const double eta = 1e-4 / 110 * 0.8 / 0.2;
    const double tau = -4 * 75 / (110 * SPEED_OF_LIGHT * std::log(0.8));
    const auto frequenciesHz = ImpulseFrequencies(scene, 1e-9);
    const Response response = FirstLink(scene, frequenciesHz, settings);
    BOOST_TEST(response[0].real() == eta, tolerance(1e-6));
    BOOST_TEST(Bandwidth3DbHz(response, frequenciesHz).value() == 1 / (2 * PI * tau),
               tolerance(1e-5));

    // An exponential, whose square has the mean and the spread tau / 2.
    const ImpulseResponse h = ToImpulseResponse(response, 1e-9);
    BOOST_TEST(std::accumulate(h.gains.begin(), h.gains.end(), 0.0) == eta, tolerance(1e-6));
    BOOST_TEST(GetDelayStatistics(h).value().meanS == tau / 2, tolerance(0.03));
    BOOST_TEST(GetDelayStatistics(h).value().rmsSpreadS == tau / 2, tolerance(0.01));

    settings.bounces = 3;
    BOOST_TEST(FirstLink(scene, {0}, settings)[0].real() == eta * (1 - 0.512), tolerance(1e-6));
}

BOOST_AUTO_TEST_CASE(darkness_has_no_delay_and_no_bandwidth)
{
    BOOST_TEST(!GetDelayStatistics(ToImpulseResponse(Response(33), 2e-9)));
    BOOST_TEST(!Bandwidth3DbHz(Response(3), {0, 1, 2}));
    BOOST_TEST(!Bandwidth3DbHz(Response(3, 1.0), {0, 1, 2}));
}

BOOST_AUTO_TEST_SUITE_END()
