// SPDX-License-Identifier: GPL-2.0-only

#include "path-tracer.h"

#include "two-way.h"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <random>
#include <thread>

namespace pathtracer
{
namespace
{

using ns3::optical::Detector;
using ns3::optical::Emitter;
using ns3::optical::Material;
using ns3::optical::PI;
using ns3::optical::Radians;
using ns3::optical::Scene;

/** Independent runs, whose scatter gives the standard error. */
constexpr size_t BATCHES = 32;
/** Path lengths are counted in bins of this width: 0.02 rad at 200 MHz. */
constexpr double BIN_M = 0.005;

/** \return a spectrum as a distribution of wavelengths */
std::piecewise_linear_distribution<double>
Distribute(const ns3::optical::Spectrum::Table& rows)
{
    const auto value = [&](double x) {
        const auto next = std::find_if(rows.begin(), rows.end() - 1, [&](const auto& row) {
            return row.first >= x;
        });
        const auto before = next == rows.begin() ? next : next - 1;
        const double share =
            next == before ? 0 : (x - before->first) / (next->first - before->first);
        return before->second + share * (next->second - before->second);
    };
    return {2000, rows.front().first, rows.back().first, value};
}

/** What the receivers make of one transmitter's light, apart from the geometry. */
struct Optics
{
    Optics(const Emitter& emitter, const Scene& scene, const World& world)
        : lamp(emitter, world)
    {
        const auto& table = emitter.spectrum.GetTable();
        const ns3::optical::Spectrum::Table rows =
            table.empty() ? decltype(rows){{400, 1}, {700, 1}} : table;
        wavelengthNm = Distribute(rows);
        const std::vector<double> nm = wavelengthNm.intervals();
        const std::vector<double> density = wavelengthNm.densities();
        for (const Detector& detector : scene.receivers)
        {
            // The responsivity weights the wavelengths, and has the mean 1 over the filtered light.
            double passed = 0;
            double current = 0;
            for (size_t i = 0; i < nm.size(); ++i)
            {
                passed += density[i] * detector.filter.At(nm[i]);
                current += density[i] * detector.filter.At(nm[i]) *
                           detector.responsivity.value_or(1.0).At(nm[i]);
            }
            const double sine = std::sin(Radians(detector.fovDeg));
            const double concentration =
                detector.concentratorIndex ? std::pow(*detector.concentratorIndex / sine, 2) : 1;
            areaM2.push_back(detector.areaM2 * detector.filterGain * concentration * passed /
                             std::max(current, 1e-300));
            rim.push_back(std::cos(Radians(detector.fovDeg)));
            sightings.push_back(world.Mirror(detector));
        }
    }

    Lamp lamp;
    std::piecewise_linear_distribution<double> wavelengthNm;
    std::vector<double> areaM2;
    std::vector<double> rim;
    std::vector<std::vector<World::Sighting>> sightings;
};

/** One run of photons from one transmitter. */
class Batch
{
  public:
    Batch(const Scene& scene, const World& world, const Optics& optics, std::seed_seq& seed)
        : gainByLength(scene.receivers.size()),
          m_scene(scene),
          m_world(world),
          m_optics(optics),
          m_random(seed),
          m_areaM2(scene.receivers.size())
    {
    }

    void Run(size_t photons)
    {
        auto wavelengthNm = m_optics.wavelengthNm;
        const Lamp& lamp = m_optics.lamp;
        for (size_t photon = 0; photon < photons; ++photon)
        {
            const double nm = wavelengthNm(m_random);
            for (size_t r = 0; r < m_areaM2.size(); ++r)
            {
                const Detector& d = m_scene.receivers[r];
                m_areaM2[r] = m_optics.areaM2[r] * d.filter.At(nm) *
                              (d.responsivity ? d.responsivity->At(nm) : 1) /
                              static_cast<double>(photons);
            }
            // What mirrors alone carry is reflected light too; the line of sight is not.
            const Vec3 start = lamp.DrawPoint(m_random);
            Score(start, 0, 1, [&](const Vec3& way) { return lamp.GetIntensity(way); });
            Fly(start, lamp.DrawDirection(m_random), nm);
        }
    }

    void RunBothWays(size_t photons)
    {
        const auto add = [this](size_t r, double lengthM, double gain) { Add(r, lengthM, gain); };
        TraceBothWays(m_scene, m_world, m_optics.lamp, photons, m_random, add);
    }

    std::vector<std::vector<double>> gainByLength; //!< [receiver][bin]

  private:
    void Add(size_t receiver, double lengthM, double gain)
    {
        const auto bin = static_cast<size_t>(lengthM / BIN_M);
        gainByLength[receiver].resize(std::max(gainByLength[receiver].size(), bin + 1));
        gainByLength[receiver][bin] += gain;
    }

    /** Join a point that sends `intensity(direction)` to each receiver's images, from the `first`
     * on. */
    template <typename Intensity>
    void Score(const Vec3& point, double travelledM, size_t first, Intensity intensity)
    {
        for (size_t r = 0; r < m_areaM2.size(); ++r)
        {
            for (size_t i = first; i < m_optics.sightings[r].size(); ++i)
            {
                const World::Sighting& seen = m_optics.sightings[r][i];
                const double distance = Length(seen.position - point);
                const Vec3 way = (1 / distance) * (seen.position - point);
                const double cosine = -Dot(way, seen.axis);
                const double sent = cosine > m_optics.rim[r] ? intensity(way) : 0;
                const double share =
                    sent > 0 ? m_world.GetShare(point, seen, m_optics.sightings[r][0]) : 0;
                if (share > 0)
                {
                    Add(r,
                        travelledM + distance,
                        sent * share * m_areaM2[r] * cosine / (distance * distance));
                }
            }
        }
    }

    void Fly(Vec3 point, Vec3 direction, double nm)
    {
        for (double travelledM = 0;;)
        {
            const World::Hit hit = m_world.Cast(point, direction);
            if (hit.material == nullptr)
            {
                return;
            }
            const Material& material = *hit.material;
            const double diffuse = material.diffuse.At(nm);
            const double m = material.phongExponent;
            const Vec3 mirrored = Bounce(direction, hit.normal);
            // A step back along the ray cannot cross another face, as one along the normal could.
            const Vec3 behind = point + (hit.distanceM + hit.clearM) * direction;
            point = point + std::max(hit.distanceM - hit.clearM, hit.distanceM / 2) * direction;
            travelledM += hit.distanceM;
            Score(point, travelledM, 0, [&](const Vec3& way) {
                const double out = Dot(way, hit.normal);
                const double lobe =
                    material.glossy > 0 ? std::pow(std::max(0.0, Dot(way, mirrored)), m) : 0;
                return out > 0 ? (diffuse * out + material.glossy * (m + 1) / 2 * lobe) / PI : 0;
            });

            const double fate = Uniform(m_random);
            const double turns = Uniform(m_random);
            if (fate > 1 - material.transmitted)
            {
                point = behind;
                continue;
            }
            if (fate < diffuse)
            {
                direction = Around(hit.normal, std::sqrt(Uniform(m_random)), turns);
            }
            else if (fate < diffuse + material.glossy)
            {
                direction = Around(mirrored, std::pow(Uniform(m_random), 1 / (m + 1)), turns);
            }
            else
            {
                direction = mirrored;
            }
            if (fate >= diffuse + material.glossy + material.specular ||
                Dot(direction, hit.normal) <= 0)
            {
                return;
            }
        }
    }

    const Scene& m_scene;
    const World& m_world;
    const Optics& m_optics;
    std::mt19937_64 m_random;
    std::vector<double> m_areaM2; //!< of each receiver at the photon's wavelength, per photon
};

Estimate
Combine(const std::vector<const std::vector<double>*>& batches,
        const std::vector<double>& frequenciesHz)
{
    std::vector<double> mean;
    double sum = 0;
    double squares = 0;
    for (const auto* bins : batches)
    {
        mean.resize(std::max(mean.size(), bins->size()));
        for (size_t i = 0; i < bins->size(); ++i)
        {
            mean[i] += (*bins)[i] / BATCHES;
        }
        const double gain = std::accumulate(bins->begin(), bins->end(), 0.0);
        sum += gain;
        squares += gain * gain;
    }
    Estimate estimate{
        {},
        std::sqrt(std::max(0.0, squares - sum * sum / BATCHES) / BATCHES / (BATCHES - 1))};
    for (const double f : frequenciesHz)
    {
        const double radiansABin = -2 * PI * f * BIN_M / ns3::optical::SPEED_OF_LIGHT;
        const std::complex<double> turn = std::polar(1.0, radiansABin);
        std::complex<double> value;
        for (auto bin = mean.rbegin(); bin != mean.rend(); ++bin)
        {
            value = value * turn + *bin;
        }
        estimate.response.push_back(value * std::polar(1.0, radiansABin / 2));
    }
    return estimate;
}

} // namespace

std::vector<std::vector<Estimate>>
Trace(const Scene& scene,
      const std::vector<double>& frequenciesHz,
      size_t photonsPerTransmitter,
      unsigned seed,
      bool bothWays)
{
    const World world(scene);
    std::vector<std::vector<Estimate>> estimates;
    for (const Emitter& emitter : scene.transmitters)
    {
        const Optics optics(emitter, scene, world);
        std::vector<std::vector<std::vector<double>>> results(BATCHES);
        std::atomic<size_t> next{0};
        std::vector<std::thread> threads(std::max(1U, std::thread::hardware_concurrency()));
        for (auto& thread : threads)
        {
            thread = std::thread([&] {
                for (size_t index = next++; index < BATCHES; index = next++)
                {
                    std::seed_seq seeds{static_cast<size_t>(seed), estimates.size(), index};
                    Batch batch(scene, world, optics, seeds);
                    const size_t photons = photonsPerTransmitter / BATCHES;
                    bothWays ? batch.RunBothWays(photons) : batch.Run(photons);
                    results[index] = std::move(batch.gainByLength);
                }
            });
        }
        for (auto& thread : threads)
        {
            thread.join();
        }
        auto& ofEmitter = estimates.emplace_back();
        for (size_t r = 0; r < scene.receivers.size(); ++r)
        {
            std::vector<const std::vector<double>*> batches;
            batches.reserve(BATCHES);
            for (const auto& result : results)
            {
                batches.push_back(&result[r]);
            }
            ofEmitter.push_back(Combine(batches, frequenciesHz));
        }
    }
    return estimates;
}

} // namespace pathtracer
