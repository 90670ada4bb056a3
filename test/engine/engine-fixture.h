// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ENGINE_FIXTURE_H
#define OPTICAL_ENGINE_FIXTURE_H

#include "../../utils/path-tracer/path-tracer.h"
#include "../support/reference-links.h"
#include "../support/rooms.h"
#include "../support/scratch-folder.h"

#include <boost/test/unit_test.hpp>

namespace ns3::optical::test
{

inline Emitter&
AddLamp(Scene& scene, const Vec3& position, const Vec3& direction = {0, 0, -1}, double order = 1)
{
    Emitter& lamp = scene.transmitters.emplace_back();
    lamp.name = "t" + std::to_string(scene.transmitters.size());
    lamp.position = position;
    lamp.direction = direction;
    lamp.lambertOrder = order;
    return lamp;
}

inline Detector&
AddDiode(Scene& scene, const Vec3& position, const Vec3& direction = {0, 0, 1}, double fovDeg = 90)
{
    Detector& diode = scene.receivers.emplace_back();
    diode.name = "r" + std::to_string(scene.receivers.size());
    diode.position = position;
    diode.direction = direction;
    diode.fovDeg = fovDeg;
    return diode;
}

inline void
AddBox(Scene& scene, const Vec3& min, const Vec3& max, const Material& material, double yawDeg = 0)
{
    scene.obstacles.push_back(
        {"o" + std::to_string(scene.obstacles.size()), min, max, material, yawDeg});
}

/** \return settings that never meet what another test has left in the cache */
inline SolverSettings
Uncached(Accuracy accuracy = Accuracy::DEFAULT)
{
    SolverSettings settings;
    settings.accuracy = accuracy;
    settings.useCache = false;
    return settings;
}

inline SolverSettings
PointCoupling(double resolution)
{
    SolverSettings settings = Uncached();
    settings.coupling = Coupling::POINT;
    settings.resolution = resolution;
    return settings;
}

inline Response
FirstLink(const Scene& scene,
          const std::vector<double>& frequenciesHz,
          const SolverSettings& settings)
{
    return SolveChannel(scene, frequenciesHz, settings).links[0][0].diffuse;
}

inline const std::vector<double> SOME_FREQUENCIES{0, 2e6, 7e6, 20e6, 45e6, 90e6, 140e6, 200e6};

/** Every link is within `limit` of the path tracer, whose own noise counts against the solver. */
inline void
CheckAgainstPathTracer(const Scene& scene,
                       size_t photons,
                       double limit,
                       const SolverSettings& settings = Uncached())
{
    const auto solved = SolveChannel(scene, SOME_FREQUENCIES, settings).links;
    const auto traced = pathtracer::Trace(scene, SOME_FREQUENCIES, photons);
    for (size_t t = 0; t < traced.size(); ++t)
    {
        for (size_t r = 0; r < traced[t].size(); ++r)
        {
            const double noise = traced[t][r].standardError / traced[t][r].response[0].real();
            const double error = LinkError(solved[t][r].diffuse, traced[t][r].response);
            BOOST_TEST_MESSAGE("link " << t << " to " << r << ": error " << error << ", noise "
                                       << noise);
            BOOST_TEST(noise < limit);
            BOOST_TEST(error < limit);
        }
    }
}

} // namespace ns3::optical::test

#endif
