// SPDX-License-Identifier: GPL-2.0-only

#include "crowd.h"

#include "../../numerics/sampling.h"
#include "../transport.h"

#include <Eigen/Core>
#include <algorithm>

namespace ns3::optical
{
namespace
{

/** Packets of rays from each cluster and from each part of a body. Their noise is about 0.05 dB. */
constexpr size_t PACKETS_A_CLUSTER = 8;
constexpr size_t PACKETS_A_PART = 4;
/** The solve grows with the cube of the elements, so the bodies of a larger crowd get fewer parts.
 */
constexpr size_t MOST_PEOPLE_IN_TIERS = 32;
constexpr size_t MOST_PEOPLE_WITH_SIDES = 64;
constexpr size_t BODY_SIDES = 4;
/**
 * The light between two bodies is far from even if their axes are less than so many widths apart.
 * The closest of such bodies get twice the sides, and two tiers.
 */
constexpr double CLOSE_BODY_WIDTHS = 2;
constexpr size_t MOST_FINE_BODIES = 12;
constexpr size_t FINEST_SIDES = 2 * BODY_SIDES;
constexpr size_t FINEST_PARTS = 2 * FINEST_SIDES + 1;
/** The upper tier reaches so far down from the top: the part that a device in the hand faces. */
constexpr double UPPER_TIER_M = 0.7;
/** Rays start so far off a body, which would otherwise stop them through rounding. */
constexpr double PART_LIFT_M = 2e-3;

/** Follow a packet through the room, and keep its legs. */
void
AddLegs(const RayPacket& rays, const CoarseRoom& room, RayLegs& legs)
{
    room.surfaces.Follow(rays, [&](const RayHits& at) {
        legs.push_back(MakeLeg(rays, at, room.mesh.Locate(at.rays)));
    });
}

/**
 * Call land(leg, lane, hits) for each ray that ends on a patch or on a body. In the first case its
 * hits.body is negative.
 * \return how many rays start in a solid or in a body, and so end nowhere
 */
template <typename Land>
double
LandAmongBodies(const RayLeg* first,
                const RayLeg* last,
                const std::vector<Cylinder>& bodies,
                const Land& land)
{
    const Kernels& kernels = GetKernels();
    BodyHits hits;
    LanesOf<int32_t> beforeMirror{};
    int rayless = 0;
    for (const RayLeg* leg = first; leg != last; ++leg)
    {
        kernels.meetBodies(bodies.data(), bodies.size(), *leg, hits, 0, nullptr);
        beforeMirror = leg->mirrored ? beforeMirror : hits.body;
        // Only a ray's first leg starts at 0, and it has a throughput unless the ray is in a solid.
        const bool starts =
            !leg->mirrored && *std::max_element(leg->fromM.v, leg->fromM.v + LANES) <= 0;
        for (size_t lane = 0; lane < LANES; ++lane)
        {
            rayless +=
                starts && (leg->throughput.v[lane] <= 0 || hits.distanceM.v[lane] <= 0) ? 1 : 0;
            const bool ends = hits.body.v[lane] < 0 ? leg->patch.v[lane] >= 0
                                                    : hits.distanceM.v[lane] > leg->fromM.v[lane];
            if (ends && !(leg->mirrored && beforeMirror.v[lane] >= 0))
            {
                land(*leg, lane, hits);
            }
        }
    }
    return rayless;
}

/** \return on which of a body's finest parts a ray has landed */
size_t
FindFinestPart(const RayLeg& leg, size_t lane, const BodyHits& hits, const Cylinder& body)
{
    if (hits.normal[2].v[lane] > 0)
    {
        return FINEST_PARTS - 1;
    }
    // The sides are the octants, counted from +x towards +y.
    const float x = hits.normal[0].v[lane];
    const float y = hits.normal[1].v[lane];
    const size_t quadrant = y < 0 ? (x < 0 ? 2 : 3) : (x < 0 ? 1 : 0);
    const bool laterHalf = (std::abs(y) > std::abs(x)) == (quadrant % 2 == 0);
    const float z = leg.origin[2].v[lane] + hits.distanceM.v[lane] * leg.direction[2].v[lane];
    return 2 * quadrant + (laterHalf ? 1 : 0) + (z < body.height - UPPER_TIER_M ? FINEST_SIDES : 0);
}

} // namespace

CoarseRoom::CoarseRoom(const PatchClusters& ofPatches,
                       const PatchMesh& patches,
                       const Surfaces& room,
                       const SolvePlan& solvePlan)
    : clusters(ofPatches),
      mesh(patches),
      surfaces(room),
      plan(solvePlan),
      elements(clusters.GetCount())
{
    const auto getMean = [](const std::vector<std::vector<double>>& ofBands, size_t i) {
        double sum = 0;
        for (const auto& band : ofBands)
        {
            sum += band[i];
        }
        return sum / static_cast<double>(ofBands.size());
    };
    std::vector<std::vector<size_t>> members(elements.size());
    for (size_t patch = 0; patch < mesh.GetPatches().size(); ++patch)
    {
        const size_t cluster = clusters.clusterOfPatch[patch];
        members[cluster].push_back(patch);
        patchWeight.push_back(
            static_cast<float>(getMean(clusters.patchReflectivity, patch) /
                               std::max(getMean(clusters.reflectivity, cluster), 1e-30)));
    }
    AlignedVector<float> landings(elements.size() * elements.size());
    for (size_t cluster = 0; cluster < elements.size(); ++cluster)
    {
        // The packets go to the patches in proportion to their areas.
        firstLeg.push_back(legs.size());
        double due = 0.5;
        for (const size_t patch : members[cluster])
        {
            due += PACKETS_A_CLUSTER * mesh.GetPatches()[patch].areaM2 / clusters.areaM2[cluster];
            if (const auto packets = static_cast<size_t>(due); packets > 0)
            {
                mesh.Cast(patch, packets * LANES, [&](const RayPacket& rays) {
                    AddLegs(rays, *this, legs);
                });
                due -= static_cast<double>(packets);
            }
        }
        const RayLeg* first = legs.data() + firstLeg.back();
        const RayLeg* last = legs.data() + legs.size();
        const auto land = [&](const RayLeg& leg, size_t lane, const BodyHits&) {
            landings[cluster * elements.size() + clusters.clusterOfPatch[leg.patch.v[lane]]] +=
                leg.throughput.v[lane];
        };
        elements[cluster] = {clusters.areaM2[cluster],
                             getMean(clusters.reflectivity, cluster),
                             PACKETS_A_CLUSTER * LANES,
                             LandAmongBodies(first, last, {}, land)};
    }
    firstLeg.push_back(legs.size());
    exchange.emplace(elements, std::move(landings), plan.settings.bounces);
}

size_t
Crowd::Parts::FindElement(size_t finest) const
{
    if (finest == FINEST_PARTS - 1)
    {
        return first + Count() - 1;
    }
    return first + finest % FINEST_SIDES * sides / FINEST_SIDES +
           (finest >= FINEST_SIDES ? (tiers - 1) * sides : 0);
}

std::vector<Crowd::Parts>
Crowd::ChooseParts(const std::vector<Body>& bodies)
{
    const size_t count = bodies.size();
    std::vector<Parts> parts(count,
                             {count <= MOST_PEOPLE_WITH_SIDES ? BODY_SIDES : 1,
                              count <= MOST_PEOPLE_IN_TIERS ? size_t{2} : size_t{1}});
    std::vector<std::pair<double, size_t>> close; // the distance in widths, and the body
    for (size_t i = 0; count <= MOST_PEOPLE_WITH_SIDES && i < count; ++i)
    {
        double least = CLOSE_BODY_WIDTHS;
        for (const Body& other : bodies)
        {
            const double widths = std::hypot(other.x - bodies[i].x, other.y - bodies[i].y) /
                                  (other.radiusM + bodies[i].radiusM);
            least = &other == &bodies[i] ? least : std::min(least, widths);
        }
        if (least < CLOSE_BODY_WIDTHS)
        {
            close.emplace_back(least, i);
        }
    }
    std::sort(close.begin(), close.end());
    for (size_t i = 0; i < std::min(close.size(), MOST_FINE_BODIES); ++i)
    {
        parts[close[i].second] = {FINEST_SIDES, 2};
    }
    return parts;
}

Crowd::Crowd(const CoarseRoom& room, const std::vector<Body>& bodies)
    : m_room(room),
      m_parts(ChooseParts(bodies)),
      m_elements(room.elements.size())
{
    for (Parts& parts : m_parts)
    {
        parts.first = m_elements;
        m_elements += parts.Count();
    }
    std::vector<CoarseExchange::Element> elements = room.elements;
    RayLegs partLegs;
    partLegs.reserve(PACKETS_A_PART * (m_elements - elements.size()));
    std::vector<size_t> firstPartLeg;
    for (size_t i = 0; i < bodies.size(); ++i)
    {
        AddParts(bodies[i], m_parts[i], elements, partLegs, firstPartLeg);
    }
    firstPartLeg.push_back(partLegs.size());

    const std::vector<Cylinder> cylinders = ToCylinders(bodies);
    const size_t clusters = room.elements.size();
    AlignedVector<float> landings(m_elements * m_elements);
    for (size_t from = 0; from < m_elements; ++from)
    {
        const RayLeg* legs = from < clusters ? room.legs.data() : partLegs.data();
        const size_t* range =
            from < clusters ? &room.firstLeg[from] : &firstPartLeg[from - clusters];
        const auto land = [&](const RayLeg& leg, size_t lane, const BodyHits& hits) {
            const int body = hits.body.v[lane];
            const size_t to =
                body < 0
                    ? room.clusters.clusterOfPatch[leg.patch.v[lane]]
                    : m_parts[body].FindElement(FindFinestPart(leg, lane, hits, cylinders[body]));
            landings[from * m_elements + to] += leg.throughput.v[lane];
        };
        elements[from].rayless = LandAmongBodies(legs + range[0], legs + range[1], cylinders, land);
    }
    m_exchange.emplace(elements, std::move(landings), room.plan.settings.bounces);
}

void
Crowd::AddParts(const Body& body,
                const Parts& parts,
                std::vector<CoarseExchange::Element>& elements,
                RayLegs& legs,
                std::vector<size_t>& firstLeg) const
{
    const double floorM =
        std::min(m_room.surfaces.GetFloorM({body.x, body.y, body.heightM - UPPER_TIER_M}),
                 body.heightM);
    const double waistM = parts.tiers == 1 ? floorM : std::max(floorM, body.heightM - UPPER_TIER_M);
    const double sideRad = 2 * PI / static_cast<double>(parts.sides);
    const double radiusM = body.radiusM + PART_LIFT_M;
    for (size_t part = 0; part < parts.Count(); ++part)
    {
        const bool isTop = part + 1 == parts.Count();
        const double lowM = part < parts.sides ? waistM : floorM;
        const double highM = part < parts.sides ? body.heightM : waistM;
        const double areaM2 =
            isTop ? PI * body.radiusM * body.radiusM : sideRad * body.radiusM * (highM - lowM);
        elements.push_back({areaM2, body.reflectivity, PACKETS_A_PART * LANES});
        firstLeg.push_back(legs.size());
        for (size_t packet = 0; packet < PACKETS_A_PART; ++packet)
        {
            RayPacket rays{};
            for (size_t lane = 0; lane < LANES; ++lane)
            {
                const auto [round, up, slope, turn] = SpreadInFour(
                    static_cast<double>((part * PACKETS_A_PART + packet) * LANES + lane + 1));
                const double angle =
                    isTop ? 2 * PI * round
                          : sideRad * (static_cast<double>(part % parts.sides) + round);
                const Vec3 out{std::cos(angle), std::sin(angle), 0};
                const Vec3 axis{body.x,
                                body.y,
                                isTop ? body.heightM + PART_LIFT_M : lowM + up * (highM - lowM)};
                SetVector(rays.origin,
                          lane,
                          axis + (isTop ? body.radiusM * std::sqrt(up) : radiusM) * out);
                SetVector(rays.direction,
                          lane,
                          MapOntoLambert(isTop ? Vec3{0, 0, 1} : out, slope, turn));
            }
            AddLegs(rays, m_room, legs);
        }
    }
}

Crowd::Light
Crowd::Land(const View& view,
            const std::vector<Body>& bodies,
            const std::vector<uint32_t>& indices) const
{
    const auto& device = dynamic_cast<const DeviceView&>(view);
    const std::vector<uint32_t>& clusterOfPatch = m_room.clusters.clusterOfPatch;
    const size_t clusters = m_room.elements.size();
    Light light{std::vector<float>(clusters + FINEST_PARTS * bodies.size()),
                std::vector<float>(clusters),
                indices};
    for (const Tap& tap : device.taps)
    {
        light.without[clusterOfPatch[tap.patch]] += tap.gain * m_room.patchWeight[tap.patch];
    }
    const std::vector<Cylinder> cylinders = ToCylinders(bodies);
    const float perRay = 1 / static_cast<float>(device.rays);
    const auto land = [&](const RayLeg& leg, size_t lane, const BodyHits& hits) {
        const float share = perRay * leg.throughput.v[lane];
        if (const int body = hits.body.v[lane]; body >= 0)
        {
            light.among[clusters + FINEST_PARTS * body +
                        FindFinestPart(leg, lane, hits, cylinders[body])] += share;
            return;
        }
        const int patch = leg.patch.v[lane];
        light.among[clusterOfPatch[patch]] += share * m_room.patchWeight[patch];
    };
    LandAmongBodies(device.legs.data(), device.legs.data() + device.legs.size(), cylinders, land);
    return light;
}

Crowd::Light
Crowd::Spread(const Light& landed) const
{
    const size_t clusters = m_room.elements.size();
    std::vector<float> incident(m_elements);
    std::copy_n(landed.among.begin(), clusters, incident.begin());
    for (size_t i = 0; i < FINEST_PARTS * landed.people.size(); ++i)
    {
        incident[m_parts.at(landed.people[i / FINEST_PARTS]).FindElement(i % FINEST_PARTS)] +=
            landed.among[clusters + i];
    }
    const std::vector<float> radiosity = m_exchange->Spread(incident);
    Light light{radiosity, m_room.exchange->Spread(landed.without)};
    light.among.resize(clusters + FINEST_PARTS * m_parts.size());
    for (size_t i = 0; i < FINEST_PARTS * m_parts.size(); ++i)
    {
        light.among[clusters + i] =
            radiosity[m_parts[i / FINEST_PARTS].FindElement(i % FINEST_PARTS)];
    }
    return light;
}

double
Crowd::GetLaterShare(const Light& spread, const Light& landed)
{
    const auto join = [](const float& a, const float& b, size_t count) {
        using Values = Eigen::Map<const Eigen::VectorXf>;
        const auto size = static_cast<Eigen::Index>(count);
        return Values(&a, size).dot(Values(&b, size));
    };
    const size_t clusters = spread.without.size();
    float among = join(spread.among[0], landed.among[0], clusters);
    for (size_t i = 0; i < landed.people.size(); ++i)
    {
        among += join(spread.among.at(clusters + FINEST_PARTS * landed.people[i]),
                      landed.among[clusters + FINEST_PARTS * i],
                      FINEST_PARTS);
    }
    const double without = join(spread.without[0], landed.without[0], clusters);
    return without > 0 ? among / without : 1;
}

} // namespace ns3::optical
