// SPDX-License-Identifier: GPL-2.0-only

#include "placement.h"

#include "../../scene/fail.h"
#include "../../scene/files/text.h"
#include "../../scene/luminaires/beam.h"
#include "../../scene/warning.h"
#include "../numerics/spiral.h"
#include "luminous-face.h"

#include <algorithm>
#include <map>

namespace ns3::optical
{
namespace
{

/** From somewhere in a room, half of all rays run so far, and they span such a height. */
constexpr double MIN_ROOM_MEDIAN_M = 0.8;
constexpr double MIN_ROOM_HEIGHT_M = 1.7;
/** In a small model, these shares of its least side stand for them. */
constexpr double MIN_ROOM_MEDIAN_SHARE = 0.27;
constexpr double MIN_ROOM_HEIGHT_SHARE = 0.6;
/** The search for a way out of a hollow takes so many steps, of so many rays. */
constexpr int HOLLOW_STEPS = 256;
constexpr size_t HOLLOW_RAYS = 2 * LANES;
/** More receivers than this are a map, some of whose points always lie in furniture. */
constexpr size_t MAX_CHECKED_RECEIVERS = 256;
/** The two halves of a transceiver are nearer than this. */
constexpr double TRANSCEIVER_M = 0.05;
/** A device under the open sky sees at least the first share of it, and one indoors the second at
 * most. */
constexpr double MIN_OUTDOOR_ESCAPE = 0.3;
constexpr double MAX_INDOOR_ESCAPE = 0.05;

/** What is round a point. */
struct Outlook
{
    std::vector<Vec3> ends; //!< of the rays that stay, beyond any glass; the nearest first
    double escapedShare = 0;
    double medianM = 0; //!< with the rays that escape as 0
    Bounds bounds = Bounds::Empty();
};

/** \param turn from 0 to 1; it gives other directions, which are as evenly spread */
Outlook
LookAround(const Surfaces& surfaces, const Stance& from, size_t count, double turn = 0.1)
{
    Outlook outlook;
    RayPacket rays = surfaces.StartAt(from);
    for (size_t first = 0; first < count; first += LANES)
    {
        for (size_t lane = 0; lane < LANES; ++lane)
        {
            const auto ray = static_cast<double>(first + lane);
            const double z = 1 - 2 * (ray + turn) / static_cast<double>(count);
            const double angle = 2 * PI * (GOLDEN_TURN * ray + 7 * turn);
            const double across = std::sqrt(1 - z * z);
            SetVector(rays.direction,
                      lane,
                      {across * std::cos(angle), across * std::sin(angle), z});
        }
        std::array<std::optional<Vec3>, LANES> ends;
        surfaces.Follow(rays, [&](const RayHits& at) {
            for (size_t lane = 0; lane < LANES; ++lane)
            {
                const bool escapes = at.rays.face.v[lane] < 0;
                outlook.escapedShare +=
                    escapes ? at.throughput.v[lane] / static_cast<double>(count) : 0;
                if (at.throughput.v[lane] > 0 && at.mirrors == 0)
                {
                    ends[lane] =
                        escapes ? std::nullopt : std::optional(GetVector(at.rays.origin, lane));
                }
            }
        });
        for (const auto& end : ends)
        {
            if (end)
            {
                outlook.ends.push_back(*end);
                outlook.bounds.Include(*end);
            }
        }
    }
    std::sort(outlook.ends.begin(), outlook.ends.end(), [&](const Vec3& a, const Vec3& b) {
        return Dot(a - from.position, a - from.position) <
               Dot(b - from.position, b - from.position);
    });
    if (outlook.ends.size() >= count / 2)
    {
        outlook.medianM = Length(outlook.ends[outlook.ends.size() - count / 2] - from.position);
    }
    return outlook;
}

/**
 * Faces have two sides, so a model has no inside. A device counts as sealed in if a walk from it
 * finds no place with as much space as a room has, no way outside, and no other device.
 * \return the bounds of the hollow that it is sealed in
 */
std::optional<Bounds>
FindHollow(const Surfaces& surfaces, const Stance& device, const std::vector<Stance>& others)
{
    const Vec3 size = surfaces.GetBounds().GetSize();
    const double leastM = std::min({size.x, size.y, size.z});
    Bounds hollow = Bounds::Empty();
    std::vector<Stance> path{{surfaces.Lift(device).value_or(device.position), device.direction}};
    for (int step = 1; step <= HOLLOW_STEPS; ++step)
    {
        const Vec3 at = path.back().position;
        const double turn = std::fmod(step * GOLDEN_TURN, 1.0);
        const Outlook outlook = LookAround(surfaces, path.back(), HOLLOW_RAYS, turn);
        if (outlook.ends.size() < HOLLOW_RAYS ||
            (outlook.medianM >= std::min(MIN_ROOM_MEDIAN_M, MIN_ROOM_MEDIAN_SHARE * leastM) &&
             outlook.bounds.GetSize().z >=
                 std::min(MIN_ROOM_HEIGHT_M, MIN_ROOM_HEIGHT_SHARE * leastM)))
        {
            return std::nullopt;
        }
        hollow.Include(outlook.bounds.low).Include(outlook.bounds.high);
        // The longest ray is the likeliest way out. Every other step tries a shorter one.
        const Vec3 way =
            outlook.ends[HOLLOW_RAYS - 1 - (step % 2 == 1 ? 0 : step / 2 % LANES)] - at;
        path.push_back({at + (0.2 + 0.6 * turn) * way, device.direction});
    }
    for (const Stance& other : others)
    {
        if (hollow.Widen(TRANSCEIVER_M).Contains(other.position) &&
            Length(other.position - device.position) > TRANSCEIVER_M &&
            std::any_of(path.begin(), path.end(), [&](const Stance& place) {
                return surfaces.GetDirectShare(place, other) > 0;
            }))
        {
            return std::nullopt;
        }
    }
    return hollow;
}

/** The transmitters or the receivers of a scene. */
struct DeviceGroup
{
    template <typename Device>
    DeviceGroup(const char* listKey, const std::vector<Device>& devices)
        : key(listKey)
    {
        for (const Device& device : devices)
        {
            names.push_back(&device.name);
            stances.push_back({device.position, GetFacing(device)});
        }
    }

    const char* key;
    std::vector<const std::string*> names;
    std::vector<Stance> stances;
};

/** \return whether the device is under the open sky, and hidden from another that is indoors */
bool
IsShutOut(const Surfaces& surfaces, const Stance& device, const std::vector<Stance>& others)
{
    const auto getEscape = [&](const Stance& from) {
        return LookAround(surfaces, from, HOLLOW_RAYS).escapedShare;
    };
    return !others.empty() && getEscape(device) > MIN_OUTDOOR_ESCAPE &&
           getEscape(others[0]) < MAX_INDOOR_ESCAPE &&
           std::none_of(others.begin(), others.end(), [&](const Stance& other) {
               return surfaces.GetDirectShare(device, other) > 0;
           });
}

/** Add a doubt for each of the first few lamps whose extent is shrunk. */
void
DoubtExtents(const Scene& scene, std::vector<Doubt>& doubts)
{
    constexpr size_t MOST_DOUBTS = 5;
    std::shared_ptr<const Surfaces> surfaces;
    for (const Emitter& lamp : scene.transmitters)
    {
        if (!HasExtent(lamp) || doubts.size() >= MOST_DOUBTS)
        {
            continue;
        }
        surfaces = surfaces ? surfaces : MakeSurfaces(scene);
        if (const auto doubt = DoubtExtent(*surfaces, lamp))
        {
            doubts.push_back(*doubt);
        }
    }
}

/** Add a doubt for a mesh whose largest face of some glass lies on an opaque one. */
void
DoubtBlindGlass(const Scene& scene, const Surfaces& surfaces, std::vector<Doubt>& doubts)
{
    for (size_t m = 0; m < scene.meshes.size(); ++m)
    {
        const Mesh& mesh = scene.meshes[m];
        std::map<uint32_t, Stance>
            largest; // of each glass: the centre, and the normal times twice the area
        for (const auto& [corners, material] : mesh.shape->triangles)
        {
            if (mesh.materials[material].transmitted > 0)
            {
                const auto& at = mesh.shape->vertices;
                const Vec3 across =
                    Cross(at[corners[1]] - at[corners[0]], at[corners[2]] - at[corners[0]]);
                if (Length(across) > Length(largest[material].direction))
                {
                    largest[material] = {(1.0 / 3) *
                                             (at[corners[0]] + at[corners[1]] + at[corners[2]]),
                                         across};
                }
            }
        }
        for (const auto& [material, face] : largest)
        {
            const Vec3 step =
                (surfaces.GetEpsilonM() / std::max(Length(face.direction), 1e-30)) * face.direction;
            if (mesh.materials[material].transmitted >= MIN_MIRROR_THROUGHPUT && Length(step) > 0 &&
                surfaces.GetTransmission(face.position - step, face.position + step) <= 0)
            {
                doubts.push_back({Say("meshes[",
                                      m,
                                      "] ",
                                      Quote(mesh.name),
                                      ": the glass at ",
                                      face.position,
                                      " lies on an opaque face, so no light passes; a window needs "
                                      "a hole in its wall"),
                                  false});
                break;
            }
        }
    }
}

/** \return the doubts of a scene that has meshes */
std::vector<Doubt>
DoubtModels(const Scene& scene)
{
    std::vector<Doubt> doubts = DoubtUnitsAndAxes(scene);
    if (std::any_of(doubts.begin(), doubts.end(), [](const Doubt& d) { return d.isCertain; }))
    {
        return doubts;
    }
    // A wrong unit or axis may misplace every device, and is the cause to mend.
    const bool isModelSound = doubts.empty();
    const size_t maxDoubts = doubts.size() + (isModelSound ? 5 : 1);
    const auto surfaces = MakeSurfaces(scene);
    const DeviceGroup groups[] = {{"transmitters", scene.transmitters},
                                  {"receivers", scene.receivers}};
    for (size_t g = 0; g < (scene.receivers.size() > MAX_CHECKED_RECEIVERS ? 1U : 2U); ++g)
    {
        const auto& [key, names, stances] = groups[g];
        for (size_t i = 0; i < stances.size() && doubts.size() < maxDoubts; ++i)
        {
            if (auto doubt = DoubtPlace(*surfaces,
                                        stances[i],
                                        groups[1 - g].stances,
                                        g == 0 && isModelSound))
            {
                // By its name, since a program may solve a selection under other numbers.
                const std::string who =
                    names[i]->empty() ? '[' + std::to_string(i) + ']' : ", " + Quote(*names[i]);
                doubts.push_back({key + who + ": " + doubt->text, doubt->isCertain});
            }
        }
    }
    DoubtBlindGlass(scene, *surfaces, doubts);
    return doubts;
}

} // namespace

std::optional<Doubt>
DoubtPlace(const Surfaces& surfaces,
           const Stance& device,
           const std::vector<Stance>& others,
           bool sealedIsCertain)
{
    std::ostringstream text;
    text << "position " << device.position;
    const auto round = [](const Vec3& p) {
        return Vec3{std::round(p.x * 100) / 100 + 0.0,
                    std::round(p.y * 100) / 100 + 0.0,
                    std::round(p.z * 100) / 100 + 0.0};
    };
    if (!surfaces.IsInRoom(device.position) || IsShutOut(surfaces, device, others))
    {
        text << " is outside the room, beyond a wall, the floor or the roof; the whole model "
                "reaches from "
             << round(surfaces.GetBounds().low) << " to " << round(surfaces.GetBounds().high)
             << "; move the device in, or check the mesh's \"unit\", \"up\" and \"offset\"";
        return Doubt{text.str(), false};
    }
    if (const auto hollow = FindHollow(surfaces, device, others))
    {
        text << " is sealed inside furniture or a wall, in a hollow from " << round(hollow->low)
             << " to " << round(hollow->high)
             << "; move it out, or give the cover a material with a \"transmitted\" share";
        return Doubt{text.str(), sealedIsCertain};
    }
    return std::nullopt;
}

std::optional<Doubt>
DoubtExtent(const Surfaces& surfaces, const Emitter& lamp)
{
    constexpr double LEAST_SILENT_FIT = 0.98;
    const double fit = LuminousFace(lamp, surfaces).fit;
    if (fit >= LEAST_SILENT_FIT)
    {
        return std::nullopt;
    }
    return Doubt{Say("the extent of the transmitter ",
                     Quote(lamp.name),
                     " at ",
                     lamp.position,
                     " extends into a wall or furniture, and is shrunk to ",
                     std::round(100 * fit),
                     "% of its size; move or turn the lamp, or give it a smaller \"extent\""),
                 false};
}

std::vector<Doubt>
ListDoubts(const Scene& scene)
{
    std::vector<Doubt> doubts = scene.meshes.empty() ? std::vector<Doubt>() : DoubtModels(scene);
    if (doubts.empty())
    {
        DoubtExtents(scene, doubts);
    }
    return doubts;
}

void
CheckScene(const Scene& scene, bool refuses)
{
    Validate(scene);
    const std::vector<Doubt> doubts = ListDoubts(scene);
    for (const Doubt& doubt : doubts)
    {
        if (refuses && doubt.isCertain)
        {
            Fail(doubt.text);
        }
    }
    for (const Doubt& doubt : doubts)
    {
        WarnOnce(doubt.text);
    }
}

void
CheckSceneOfFile(const Scene& scene, const std::string& file)
{
    try
    {
        CheckScene(scene);
    }
    catch (const Error& error)
    {
        Fail(file, ": ", error.what());
    }
}

Openness
MeasureOpenness(const Surfaces& surfaces)
{
    constexpr int SIDE = 5;
    const Bounds bounds = surfaces.GetBounds();
    const Vec3 size = bounds.GetSize();
    Stance best{0.5 * (bounds.low + bounds.high), {0, 0, 1}};
    double bestM = 0;
    for (int i = 0; i < SIDE * SIDE; ++i)
    {
        const int row = i / SIDE;
        const Stance place{bounds.low + Vec3{size.x * (i % SIDE + 0.5) / SIDE,
                                             size.y * (row + 0.5) / SIDE,
                                             size.z / 2},
                           {0, 0, 1}};
        const double medianM = LookAround(surfaces, place, 16 * LANES).medianM;
        if (medianM > bestM)
        {
            best = place;
            bestM = medianM;
        }
    }
    return {best.position, std::min(1.0, LookAround(surfaces, best, 1024 * LANES).escapedShare)};
}

} // namespace ns3::optical
