// SPDX-License-Identifier: GPL-2.0-only

#include "two-way.h"

namespace pathtracer
{
namespace
{

using ns3::optical::PI;

/** A device, or a place where a walk from it has landed. */
struct Vertex
{
    Vec3 point;
    Vec3 normal;             //!< the axis of a device
    double reflectivity = 1; //!< 1 for a device
    double travelledM = 0;
    double inverseDensityM2 = 0; //!< the sum of 1 / G over the legs so far
};

/** Walk anew from the first vertex, in a direction that was drawn with this density in 1/sr. */
void
Walk(const World& world,
     Vec3 direction,
     double density,
     std::mt19937_64& random,
     std::vector<Vertex>& walk)
{
    for (walk.resize(1);;)
    {
        const Vertex last = walk.back();
        const World::Hit hit = world.Cast(last.point, direction);
        if (hit.material == nullptr)
        {
            return;
        }
        const double cosine = -Dot(direction, hit.normal);
        walk.push_back(
            {last.point + std::max(hit.distanceM - hit.clearM, hit.distanceM / 2) * direction,
             hit.normal,
             hit.material->diffuse.GetMax(),
             last.travelledM + hit.distanceM,
             last.inverseDensityM2 + hit.distanceM * hit.distanceM / (density * cosine)});
        if (Uniform(random) >= walk.back().reflectivity)
        {
            return;
        }
        const double cosineOut = std::sqrt(Uniform(random));
        direction = Around(hit.normal, cosineOut, Uniform(random));
        density = cosineOut / PI;
    }
}

} // namespace

void
TraceBothWays(const ns3::optical::Scene& scene,
              const World& world,
              const Lamp& lamp,
              size_t photons,
              std::mt19937_64& random,
              const std::function<void(size_t, double, double)>& score)
{
    std::vector<std::vector<Vertex>> sights;
    std::vector<double> rims; // the squared sine of each field of view
    for (const ns3::optical::Detector& detector : scene.receivers)
    {
        const World::Sighting seen = world.Mirror(detector).front();
        sights.push_back({{seen.position, seen.axis}});
        rims.push_back(std::pow(std::sin(ns3::optical::Radians(detector.fovDeg)), 2));
    }
    std::vector<Vertex> light{{lamp.DrawPoint(random), {}}};
    const auto join = [&](size_t r, size_t s, size_t t) {
        const Vertex& a = light[s];
        const Vertex& b = sights[r][t];
        const double lengthM = Length(b.point - a.point);
        const Vec3 way = (1 / lengthM) * (b.point - a.point);
        const double out = s == 0 ? lamp.GetIntensity(way) : Dot(way, a.normal) / PI;
        const double in = -Dot(way, b.normal);
        if (out <= 0 || in <= 0 || (t == 0 && 1 - in * in > rims[r]) ||
            world.GetShare(a.point, {b.point, b.normal, 0}, {}) == 0)
        {
            return;
        }
        const double density = out * in / (lengthM * lengthM * (t == 0 ? rims[r] : 1));
        score(r,
              a.travelledM + lengthM + b.travelledM,
              scene.receivers[r].areaM2 * rims[r] * a.reflectivity * b.reflectivity /
                  (a.inverseDensityM2 + 1 / density + b.inverseDensityM2) /
                  static_cast<double>(photons));
    };
    for (size_t photon = 0; photon < photons; ++photon)
    {
        const Vec3 sent = lamp.DrawDirection(random);
        Walk(world, sent, lamp.GetIntensity(sent), random, light);
        for (size_t r = 0; r < sights.size(); ++r)
        {
            const double cosine = std::sqrt(1 - rims[r] * Uniform(random));
            const Vec3 seen = Around(sights[r].front().normal, cosine, Uniform(random));
            Walk(world, seen, cosine / (PI * rims[r]), random, sights[r]);
            for (size_t s = 0; s < light.size(); ++s)
            {
                for (size_t t = s == 0 ? 1 : 0; t < sights[r].size(); ++t)
                {
                    join(r, s, t);
                }
            }
        }
    }
}

} // namespace pathtracer
