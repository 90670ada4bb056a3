// SPDX-License-Identifier: GPL-2.0-only

#include "gloss-walks.h"

#include "../numerics/sampling.h"

#include <map>
#include <random>
#include <utility>

namespace ns3::optical
{
namespace
{

/** Any first batches are spread evenly, so a link may use just those. */
constexpr size_t WALKS_A_BATCH = 1024;
/** Up to so many devices get a walk for each of their rays; more share those, to bound the memory.
 */
constexpr size_t DEVICES_WITH_ALL_WALKS = 4;
/** A bright room's walks are long, so fewer are made if they land more often than this. */
constexpr size_t MOST_LANDINGS_A_WALK = 6;
/** A link uses so many walks for each ray of its other end, which keeps its cost in proportion. */
constexpr size_t WALKS_A_RAY = 8;
/** It uses more in proportion as the end's rays on gloss are denser than this, in 1/m^2. */
constexpr double USUAL_GLOSS_DENSITY = 0.15;
/** Light that goes on after so many scatterings is too little, and too even, to be worth following.
 */
constexpr unsigned MAX_WALK_ORDER = 100;

/** At most this share of the steps follows the lobe, so that the others can stand for the patches.
 */
constexpr double MAX_LOBE_SHARE = 0.5;
/** A walk with a weight below this goes on by chance, with this weight. */
constexpr double ROULETTE_WEIGHT = 0.3;
/** Few walks would meet the other end in a sharper lobe, so the last one is widened to this. */
constexpr double MAX_JOINED_EXPONENT = 300;
/** A Phong lobe is divided by a cosine, which this keeps from 0 at grazing angles. */
constexpr double MIN_WALK_COSINE = 0.01;
/** The difference counts by half where its noise is this share of the light that the walks found.
 */
constexpr double DOUBTFUL_NOISE = 0.3;

/** The ways in and out of one scattering. */
struct Scattering
{
    Vec3 GetMirrored() const
    {
        return incoming - 2 * Dot(incoming, normal) * normal;
    }

    /** \return pi times the density of a Phong lobe in the direction `onward` */
    double GetLobe(double exponent) const
    {
        const auto offMirror = static_cast<float>(Dot(GetMirrored(), onward));
        return offMirror > 0
                   ? (exponent + 1) / 2 * std::pow(offMirror, static_cast<float>(exponent))
                   : 0;
    }

    /** \return the cosine at which the light leaves, which runs against a detector's walk */
    double GetCosineOut(bool fromEmitter) const
    {
        return std::max(fromEmitter ? Dot(onward, normal) : -Dot(incoming, normal),
                        MIN_WALK_COSINE);
    }

    Vec3 normal;
    Vec3 incoming;
    Vec3 onward;
};

/**
 * The variance of the walks that are joined to a device grows with this. It is large close to a
 * glossy wall, where the device sees a spot so small that few walks land on it.
 * \return the mean over the device's rays of their density on glossy faces, in 1/m^2
 */
double
MeasureDensityOnGloss(const DeviceView& view, const std::vector<Material>& materials)
{
    double sum = 0;
    for (const SpotPacket& spots : view.spots)
    {
        for (size_t lane = 0; lane < LANES; ++lane)
        {
            if (spots.throughput.v[lane] > 0 && materials[spots.material.v[lane]].glossy > 0)
            {
                sum += spots.density.v[lane] * spots.throughput.v[lane];
            }
        }
    }
    return sum / static_cast<double>(view.rays);
}

} // namespace

/** A walk's next leg. Its weights lie in an array of their own. */
struct GlossWalks::Walk
{
    Vec3 origin;
    Vec3 direction;
    float lengthM;
    bool metGloss;
};

/** Takes the walks of one batch on, by one scattering at a time. */
class GlossWalks::Walker
{
  public:
    Walker(const GlossWalks& owner, const PatchMesh& mesh, const DeviceView& view, size_t batch)
        : m_owner(owner),
          m_mesh(mesh),
          m_width(2 * owner.m_bands.CountBands()),
          m_random(static_cast<unsigned>(batch + 1)),
          m_weights(WALKS_A_BATCH * m_width, 1)
    {
        const RayPacket start =
            owner.m_surfaces.StartAt({view.GetPosition(), view.lobe->GetFacing()});
        for (size_t first = 0; first < WALKS_A_BATCH; first += LANES)
        {
            SpiralPacket points{};
            for (size_t lane = 0; lane < LANES; ++lane)
            {
                const auto [share, turn] =
                    SpreadInTwo(static_cast<double>(batch * WALKS_A_BATCH + first + lane + 1));
                points.share.v[lane] = static_cast<float>(share);
                points.cosine.v[lane] = std::cos(static_cast<float>(2 * PI * turn));
                points.sine.v[lane] = std::sin(static_cast<float>(2 * PI * turn));
                points.radius.v[lane] = static_cast<float>(std::sqrt(share));
                points.height.v[lane] = static_cast<float>(std::sqrt(1 - share));
                points.slot.v[lane] = static_cast<uint8_t>(Draw() * SpiralPacket::SLOTS);
            }
            RayPacket rays = start;
            Lanes density;
            view.lobe->Aim(points, rays, density);
            for (size_t lane = 0; lane < LANES; ++lane)
            {
                m_walks.push_back(
                    {GetVector(rays.origin, lane), GetVector(rays.direction, lane), 0, false});
            }
        }
    }

    /** Let every walk land and scatter. \return whether any goes on */
    bool Step(Landings& landings)
    {
        const std::vector<Walk> walks = std::exchange(m_walks, {});
        const std::vector<float> weights = std::exchange(m_weights, {});
        size_t first = 0;
        const std::function<void(const RayHits&)> land = [&](const RayHits& at) {
            SpotPacket spots;
            m_mesh.PlaceSpots(at.rays, m_mesh.Locate(at.rays), spots);
            for (size_t lane = 0; lane < std::min(LANES, walks.size() - first); ++lane)
            {
                if (spots.material.v[lane] >= 0 && at.throughput.v[lane] > 0)
                {
                    Land(walks[first + lane],
                         &weights[(first + lane) * m_width],
                         at,
                         spots,
                         lane,
                         landings);
                }
            }
        };
        for (; first < walks.size(); first += LANES)
        {
            RayPacket rays{};
            for (size_t lane = 0; lane < LANES; ++lane)
            {
                const Walk& walk = walks[std::min(first + lane, walks.size() - 1)];
                SetVector(rays.origin, lane, walk.origin);
                SetVector(rays.direction, lane, walk.direction);
            }
            m_owner.m_surfaces.Follow(rays, land);
        }
        return !m_walks.empty();
    }

  private:
    double Draw()
    {
        return (static_cast<double>(m_random()) + 0.5) * 0x1p-32;
    }

    /** Note a landing, and scatter. Behind mirrors and glass a walk lands again, and so branches.
     */
    void Land(const Walk& walk,
              const float* weights,
              const RayHits& at,
              const SpotPacket& spots,
              size_t lane,
              Landings& landings)
    {
        const MaterialBands& bands = m_owner.m_bands;
        const int index = bands.GetMaterialIndex(spots.material.v[lane]);
        const Material& material = bands.GetMaterials()[index];
        const float throughput = at.throughput.v[lane];
        Walk next{GetVector(spots.position, lane),
                  {},
                  walk.lengthM + at.lengthM.v[lane],
                  walk.metGloss || material.glossy > 0};
        Scattering way{GetVector(spots.normal, lane), GetVector(at.rays.direction, lane), {}};
        if (landings.order >= 2 && next.metGloss)
        {
            const size_t place = landings.count++ % LANES;
            SpotPacket& kept = place == 0 ? landings.spots.emplace_back() : landings.spots.back();
            SetVector(kept.position, place, next.origin);
            SetVector(kept.normal, place, way.normal);
            SetVector(kept.incoming, place, way.incoming);
            kept.lengthM.v[place] = next.lengthM;
            kept.density.v[place] = 1;
            kept.throughput.v[place] = throughput;
            kept.material.v[place] = index;
            landings.weights.insert(landings.weights.end(), weights, weights + m_width);
        }

        const double lobeShare =
            material.glossy > 0
                ? std::min(MAX_LOBE_SHARE,
                           material.glossy / (material.glossy + material.diffuse.GetMax()))
                : 0;
        const double slope = Draw();
        const double turn = Draw();
        // A Phong lobe is a Lambertian one with other slopes.
        way.onward = Draw() < lobeShare
                         ? MapOntoLambert(way.GetMirrored(),
                                          1 - std::pow(slope, 2 / (material.phongExponent + 1)),
                                          turn)
                         : MapOntoLambert(way.normal, slope, turn);
        const double cosine = Dot(way.onward, way.normal);
        if (cosine <= 0)
        {
            return;
        }
        const double lobe = lobeShare > 0 ? way.GetLobe(material.phongExponent) : 0;
        const double step = throughput * cosine / ((1 - lobeShare) * cosine + lobeShare * lobe);
        const double gloss = material.glossy * (lobe / way.GetCosineOut(m_owner.m_fromEmitter) - 1);
        const size_t start = m_weights.size();
        for (size_t i = 0; i < m_width; ++i)
        {
            const double reflectivity =
                bands.GetReflectivity(i / 2, index) + (i % 2 == 0 ? gloss : 0);
            m_weights.push_back(
                static_cast<float>(weights[i] * step * std::max(0.0, reflectivity)));
        }
        const auto own = m_weights.begin() + static_cast<ptrdiff_t>(start);
        const double chance =
            std::min(1.0, *std::max_element(own, m_weights.end()) / ROULETTE_WEIGHT);
        if (Draw() >= chance)
        {
            m_weights.resize(start);
            return;
        }
        std::for_each(own, m_weights.end(), [&](float& weight) {
            weight /= static_cast<float>(chance);
        });
        next.direction = way.onward;
        m_walks.push_back(next);
    }

    const GlossWalks& m_owner;
    const PatchMesh& m_mesh;
    size_t m_width; //!< the weights of one walk
    std::mt19937 m_random;
    std::vector<Walk> m_walks;
    std::vector<float> m_weights;
};

bool
GlossWalks::AreNeeded(const MaterialBands& bands, const SolvePlan& plan)
{
    const auto& materials = bands.GetMaterials();
    return plan.Reaches(2) && std::any_of(materials.begin(),
                                          materials.end(),
                                          [](const Material& m) { return m.glossy > 0; });
}

GlossWalks::GlossWalks(const DeviceView& view,
                       size_t devices,
                       const PatchMesh& mesh,
                       const Surfaces& surfaces,
                       const MaterialBands& bands,
                       const SolvePlan& plan)
    : m_surfaces(surfaces),
      m_bands(bands),
      m_plan(plan),
      m_fromEmitter(view.emitter.has_value())
{
    const size_t walks = plan.budget.mostViewRays * DEVICES_WITH_ALL_WALKS /
                         std::max(devices, DEVICES_WITH_ALL_WALKS);
    for (size_t kept = 0; m_batches * WALKS_A_BATCH < walks && kept < MOST_LANDINGS_A_WALK * walks;
         ++m_batches)
    {
        Walker walker(*this, mesh, view, m_batches);
        bool goesOn = true;
        for (unsigned order = 1; goesOn && order <= MAX_WALK_ORDER; ++order)
        {
            Landings landings{m_batches, order};
            goesOn = walker.Step(landings);
            kept += landings.count;
            if (landings.count > 0)
            {
                landings.spots.shrink_to_fit();
                m_landings.push_back(std::move(landings));
            }
        }
    }
}

std::array<double, 2>
GlossWalks::Reflect(const Landings& landings,
                    size_t index,
                    const Connection& far,
                    const MaterialBands::Weights& weights) const
{
    const SpotPacket& spots = landings.spots[index / LANES];
    const size_t lane = index % LANES;
    const auto at = static_cast<size_t>(spots.material.v[lane]);
    const Material& material = m_bands.GetMaterials()[at];
    double gloss = 0;
    if (material.glossy > 0)
    {
        const Vec3 path = Vec3{far.position[0], far.position[1], far.position[2]} -
                          GetVector(spots.position, lane);
        const Scattering way{GetVector(spots.normal, lane),
                             GetVector(spots.incoming, lane),
                             (1 / Length(path)) * path};
        gloss =
            material.glossy * (way.GetLobe(std::min(material.phongExponent, MAX_JOINED_EXPONENT)) /
                                   way.GetCosineOut(m_fromEmitter) -
                               1);
    }
    std::array<double, 2> gains{};
    const float* both = &landings.weights[2 * index * weights.bands.size()];
    for (size_t band = 0; band < weights.bands.size(); ++band)
    {
        const double reflectivity = m_bands.GetReflectivity(band, at);
        gains[0] += weights.bands[band] * both[2 * band] * std::max(0.0, reflectivity + gloss);
        gains[1] += weights.bands[band] * both[2 * band + 1] * reflectivity;
    }
    return gains;
}

void
GlossWalks::Add(const DeviceView& other,
                const MaterialBands::Weights& weights,
                double scale,
                double binM,
                Blocks& out) const
{
    size_t batches = std::min(m_batches, 1 + other.rays * WALKS_A_RAY / WALKS_A_BATCH);
    // A moving device cannot spare the time for more.
    if (batches < m_batches && other.rays > m_plan.budget.freeViewRays)
    {
        const double more =
            MeasureDensityOnGloss(other, m_bands.GetMaterials()) / USUAL_GLOSS_DENSITY;
        batches = static_cast<size_t>(std::min(static_cast<double>(batches) * std::max(more, 1.0),
                                               static_cast<double>(m_batches)));
    }
    // A histogram holds gains of one sign. Orders are kept apart only if the plan stops at one.
    std::map<std::pair<unsigned, int>, PathHistogram> histograms;
    double light = 0;
    double variance = 0;
    for (size_t i = 0; i < m_landings.size() && m_landings[i].batch < batches; ++i)
    {
        const Landings& landings = m_landings[i];
        for (const int sign : {1, -1})
        {
            const auto reflect = [&](size_t packet, const Connection& far, Lanes& gain) {
                for (size_t lane = 0; lane < LANES; ++lane)
                {
                    if (gain.v[lane] > 0)
                    {
                        const auto [truly, byPatches] =
                            Reflect(landings, packet * LANES + lane, far, weights);
                        light += gain.v[lane] * (truly + byPatches) / 4;
                        gain.v[lane] *=
                            static_cast<float>(std::max(0.0, sign * (truly - byPatches)));
                        variance += std::pow(gain.v[lane], 2);
                    }
                }
            };
            const unsigned order = m_plan.GetBounces(0) ? landings.order : 0;
            JoinSpots({landings.spots, batches * WALKS_A_BATCH, 0, reflect},
                      other,
                      {},
                      m_surfaces,
                      histograms.try_emplace({order, sign}, binM).first->second);
        }
    }
    // Where few walks reach a dark link, their noise would be worse than the patches' error.
    const double trust = light > 0 ? 1 / (1 + variance / std::pow(DOUBTFUL_NOISE * light, 2)) : 0;
    for (const auto& [key, histogram] : histograms)
    {
        const auto [order, sign] = key;
        const std::vector<Tap> taps = histogram.GetTaps(scale * trust * sign);
        Blocks sum(out.size());
        GetKernels().gather(taps.data(),
                            taps.size(),
                            nullptr,
                            m_plan.cyclesPerM.data(),
                            sum.size(),
                            1,
                            sum.data());
        for (size_t i = 0; i < sum.size() * LANES; ++i)
        {
            if (order <= m_plan.GetBounces(i).value_or(order))
            {
                SetLane(out.data(), i, GetLane(out.data(), i) + GetLane(sum.data(), i));
            }
        }
    }
}

} // namespace ns3::optical
