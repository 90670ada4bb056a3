// SPDX-License-Identifier: GPL-2.0-only

#include "../fail.h"
#include "../files/scene-reader.h"
#include "../files/text.h"
#include "../geometry/box-tree.h"
#include "../geometry/scene-triangles.h"
#include "../luminaires/beam.h"
#include "../models/mesh-validation.h"
#include "photometry.h"

#include <algorithm>
#include <map>

namespace ns3::optical
{
namespace
{

// The lengths keep rays in single precision meaningful, and the counts bound time and memory.
constexpr double MIN_ROOM_SIDE_M = 0.01;
constexpr double MAX_ROOM_SIDE_M = 1000;
constexpr double MIN_THICKNESS_M = 1e-4;
constexpr double MAX_EXTENT_M = 30;
constexpr size_t MAX_OBSTACLES = 10000;
constexpr size_t MAX_TRANSMITTERS = 20000;
constexpr size_t MAX_RECEIVERS = 50000;
constexpr size_t MAX_NAME_BYTES = 256;

void
CheckRange(const char* key, double value, double low, double high, const char* hint = "")
{
    if (!(value >= low && value <= high))
    {
        Fail(key, " is ", value, ", but must be from ", low, " to ", high, hint);
    }
}

void
CheckSpectrum(const char* key, const Spectrum& spectrum, double high, const char* hint = "")
{
    CheckRange(key, spectrum.GetMax(), 0, high, hint);
    for (const auto& row : spectrum.GetTable())
    {
        CheckRange(key, row.second, 0, high, hint);
    }
}

void
CheckRoom(const Room& room)
{
    for (int axis = 0; axis < 3; ++axis)
    {
        CheckRange("a side of room.size",
                   room.size[axis],
                   MIN_ROOM_SIDE_M,
                   MAX_ROOM_SIDE_M,
                   " (in metres)");
    }
    for (size_t wall = 0; wall < room.walls.size(); ++wall)
    {
        try
        {
            ValidateMaterial(room.walls[wall]);
        }
        catch (const Error& error)
        {
            Fail("room.reflectivity, at ", WALL_KEYS[wall], ": ", error.what());
        }
        if (wall % 2 == 1 && room.walls[wall].specular == 1 && room.walls[wall - 1].specular == 1)
        {
            Fail("room.reflectivity: light would never fade between the perfect mirrors ",
                 WALL_KEYS[wall - 1],
                 " and ",
                 WALL_KEYS[wall],
                 "; give one of them a specular reflectivity below 1");
        }
    }
}

void
CheckObstacle(const Obstacle& obstacle, const Scene& scene)
{
    const Vec3& room = scene.room.size;
    CheckRange("yaw_deg", obstacle.yawDeg, -3600, 3600);
    const Vec3 half = 0.5 * (obstacle.max - obstacle.min);
    const double c = std::abs(std::cos(Radians(obstacle.yawDeg)));
    const double s = std::abs(std::sin(Radians(obstacle.yawDeg)));
    const Vec3 reach{c * half.x + s * half.y, s * half.x + c * half.y, half.z};
    for (int axis = 0; axis < 3; ++axis)
    {
        CheckRange("min", obstacle.min[axis], -2 * MAX_ROOM_SIDE_M, 2 * MAX_ROOM_SIDE_M);
        CheckRange("max", obstacle.max[axis], -2 * MAX_ROOM_SIDE_M, 2 * MAX_ROOM_SIDE_M);
        if (2 * half[axis] < MIN_THICKNESS_M * (1 - 1e-6))
        {
            Fail("max ",
                 obstacle.max,
                 " must exceed min ",
                 obstacle.min,
                 " by at least 0.1 mm in ",
                 "xyz"[axis]);
        }
    }
    for (int axis = 0; axis < 3 && HasRoomBox(scene); ++axis)
    {
        const double centre = obstacle.min[axis] + half[axis];
        if (centre + reach[axis] < -1e-9 || centre - reach[axis] > room[axis] + 1e-9)
        {
            Fail("it lies wholly outside the room of size ", room, "; min and max are in metres");
        }
    }
    ValidateMaterial(obstacle.material);
}

void
CheckPose(const Vec3& position, const Vec3& direction, const Scene& scene, const BoxTree& tree)
{
    if (!std::isfinite(position.x + position.y + position.z) ||
        (HasRoomBox(scene) && !IsWithinWalls(position, scene.room.size)))
    {
        Fail("position ",
             position,
             " is outside the room, which reaches from [0, 0, 0] to ",
             scene.room.size);
    }
    if (const auto index = FindEnclosingBox(position, tree, scene.room.size))
    {
        Fail("position ",
             position,
             " is inside obstacles[",
             *index,
             "] ",
             Quote(scene.obstacles[*index].name),
             "; move one of them");
    }
    if (!std::isnormal(std::hypot(direction.x, direction.y, direction.z)))
    {
        Fail("direction ", direction, " must be finite and not zero; [0, 0, 1] faces up");
    }
}

template <typename T, typename Check>
void
CheckEach(const char* key, const std::vector<T>& list, size_t limit, Check check)
{
    if (list.size() > limit)
    {
        Fail(key, ": ", list.size(), " are more than the limit of ", limit);
    }
    std::map<std::string_view, size_t> names;
    for (size_t i = 0; i < list.size(); ++i)
    {
        const std::string& name = list[i].name;
        try
        {
            const auto [first, isNew] = names.emplace(name, i);
            if (!isNew && !name.empty())
            {
                Fail("duplicate name, also used by ", key, '[', first->second, "]; rename one");
            }
            if (name.size() > MAX_NAME_BYTES)
            {
                Fail("the name is longer than the limit of ", MAX_NAME_BYTES, " bytes");
            }
            check(list[i]);
        }
        catch (const Error& error)
        {
            Fail(key, '[', i, "] ", Quote(name), ": ", error.what());
        }
    }
}

/** \return the share of the emitter's power between two wavelengths */
double
ShareWithin(const Emitter& emitter, double lowNm, double highNm)
{
    const auto& rows = GetEmissionRows(emitter);
    double within = 0;
    double all = 0;
    for (size_t i = 1; i < rows.size(); ++i)
    {
        const double density = rows[i - 1].second + rows[i].second;
        all += density * (rows[i].first - rows[i - 1].first);
        within +=
            density *
            std::max(0.0, std::min(rows[i].first, highNm) - std::max(rows[i - 1].first, lowNm));
    }
    return within / all;
}

} // namespace

std::optional<std::string>
FindUncoveredLight(const Scene& scene)
{
    double lowNm = 0;
    double highNm = INFINITY;
    const auto narrow = [&](const Material& material) {
        if (const auto& rows = material.diffuse.GetTable(); !rows.empty())
        {
            lowNm = std::max(lowNm, rows.front().first);
            highNm = std::min(highNm, rows.back().first);
        }
    };
    std::for_each(scene.room.walls.begin(), scene.room.walls.end(), narrow);
    for (const Obstacle& obstacle : scene.obstacles)
    {
        narrow(obstacle.material);
    }
    for (const Mesh& mesh : scene.meshes)
    {
        std::for_each(mesh.materials.begin(), mesh.materials.end(), narrow);
    }
    for (const Emitter& emitter : scene.transmitters)
    {
        if (ShareWithin(emitter, lowNm, highNm) < 0.8)
        {
            return "much of the spectrum of transmitter " + Quote(emitter.name) +
                   " (400 to 700 nm unless given) lies beyond the table of a reflectivity, whose "
                   "nearest row then holds";
        }
    }
    return std::nullopt;
}

void
ValidateOptics(const Emitter& emitter)
{
    CheckRange("power_w", emitter.powerW, 0, 1e6);
    CheckRange("lambert_order", emitter.lambertOrder, 0, 1e6);
    double previous = -1;
    double brightest = 0;
    for (const auto& [angle, intensity] : emitter.pattern)
    {
        CheckRange("an angle of the pattern", angle, 0, 180);
        CheckRange("an intensity of the pattern", intensity, 0, 1e100);
        if (angle <= previous)
        {
            Fail("the pattern's angles must rise, but ", angle, " follows ", previous);
        }
        previous = angle;
        brightest = std::max(brightest, intensity);
    }
    if (!emitter.pattern.empty() && (brightest < 1e-100 || previous < 0.01))
    {
        Fail("the pattern sends no light; it needs an intensity and an angle above 0");
    }
    for (const double sideM : {emitter.extent.alongC0M, emitter.extent.alongC90M})
    {
        CheckRange("a side of the extent", sideM, 0, MAX_EXTENT_M, " (in metres)");
    }
    CheckSpectrum("a value of the spectrum", emitter.spectrum, 1e100);
    if (emitter.spectrum.GetMax() < 1e-100 || emitter.spectrum.GetTable().size() == 1)
    {
        Fail("the spectrum holds no power; it needs two wavelengths, and a value above 0");
    }
    CheckRange("efficacy_lm_per_w", emitter.efficacyLmPerW.value_or(0), 0, 683.002);
}

void
ValidateOptics(const Detector& detector)
{
    CheckRange("area_m2", detector.areaM2, 1e-14, 1, " (1 square centimetre is 1e-4)");
    CheckRange("fov_deg",
               detector.fovDeg,
               0.01,
               90,
               " (it is a half-angle from the axis, so halve a full field of view)");
    CheckRange("concentrator_index", detector.concentratorIndex.value_or(1), 1, 10);
    CheckRange("filter_gain", detector.filterGain, 0, 1000);
    CheckSpectrum("filter", detector.filter, 1);
    CheckSpectrum("responsivity_a_per_w", detector.responsivity.value_or(0), 1000);
}

void
ValidateMaterial(const Material& material)
{
    const double diffuse = material.diffuse.GetMax();
    if (!(diffuse >= 0 && diffuse < 1))
    {
        Fail("the reflectivity is ",
             diffuse,
             ", but must be at least 0 and less than 1",
             diffuse > 1 ? " (a fraction, not percent)" : "");
    }
    CheckSpectrum("the reflectivity", material.diffuse, 1);
    CheckRange("specular", material.specular, 0, 1);
    CheckRange("glossy", material.glossy, 0, 1);
    CheckRange("phong_exponent", material.phongExponent, 0, 1e4);
    const double scattered = diffuse + material.glossy;
    if (scattered > 0 && scattered + material.specular >= 1 - 1e-12)
    {
        Fail("the diffuse, specular and glossy reflectivity add up to ",
             scattered + material.specular,
             ", but must stay under 1");
    }
    CheckRange("transmitted", material.transmitted, 0, 1);
    if (const double all = scattered + material.specular + material.transmitted; all > 1 + 1e-12)
    {
        Fail("the reflected and transmitted fractions add up to ", all, ", but must be at most 1");
    }
}

void
Validate(const Scene& scene)
{
    if (HasRoomBox(scene))
    {
        CheckRoom(scene.room);
    }
    CheckEach("obstacles", scene.obstacles, MAX_OBSTACLES, [&](const Obstacle& obstacle) {
        CheckObstacle(obstacle, scene);
    });
    ValidateMeshes(scene);
    const BoxTree tree(scene);
    CheckEach("transmitters", scene.transmitters, MAX_TRANSMITTERS, [&](const Emitter& emitter) {
        CheckPose(emitter.position, emitter.direction, scene, tree);
        if (emitter.c0 && IsAlong(*emitter.c0, emitter.direction))
        {
            Fail("c0 ",
                 *emitter.c0,
                 " must be finite, and must not be parallel to the direction ",
                 emitter.direction);
        }
        ValidateOptics(emitter);
    });
    CheckEach("receivers", scene.receivers, MAX_RECEIVERS, [&](const Detector& detector) {
        CheckPose(detector.position, detector.direction, scene, tree);
        ValidateOptics(detector);
    });
}

} // namespace ns3::optical
