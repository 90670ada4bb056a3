// SPDX-License-Identifier: GPL-2.0-only

// Rooms of triangles, against boxes, closed forms and path tracing.

#include "../../model/engine/geometry/surfaces.h"
#include "../../model/engine/room-field.h"
#include "../../model/engine/storage/cache.h"
#include "../../model/scene/geometry/scene-triangles.h"
#include "../support/meshes.h"
#include "engine-fixture.h"

#include "ns3/optical-impulse-response.h"

using namespace ns3::optical;
using namespace ns3::optical::test;
using boost::test_tools::tolerance;

namespace
{

Material
Pane(double transmitted, double specular = 0, double diffuse = 0)
{
    Material material(diffuse);
    material.transmitted = transmitted;
    material.specular = specular;
    return material;
}

/** \return a small room with a desk, a lamp and two receivers, as boxes */
Scene
Study()
{
    Scene scene = EmptyRoom({4, 3, 2.5}, 0.7);
    scene.room.walls[FLOOR] = 0.3;
    AddBox(scene, {0.5, 0.4, 0.7}, {1.7, 1.2, 0.74}, 0.5, 15);
    AddLamp(scene, {1.2, 1.5, 2.5});
    AddDiode(scene, {3.2, 2, 0.9}, {-0.3, 0, 1}, 80);
    AddDiode(scene, {1, 0.8, 0.74});
    return scene;
}

/** \return the worst error of the links of one scene against those of another */
double
Differ(const Scene& given, const Scene& right, const SolverSettings& settings = Uncached())
{
    const auto a = SolveChannel(given, SOME_FREQUENCIES, settings).links;
    const auto b = SolveChannel(right, SOME_FREQUENCIES, settings).links;
    double worst = 0;
    for (size_t t = 0; t < a.size(); ++t)
    {
        for (size_t r = 0; r < a[t].size(); ++r)
        {
            BOOST_TEST(a[t][r].los.gain == b[t][r].los.gain, tolerance(1e-9));
            worst = std::max(worst, LinkError(a[t][r].diffuse, b[t][r].diffuse));
        }
    }
    return worst;
}

} // namespace

BOOST_AUTO_TEST_SUITE(triangles)

BOOST_AUTO_TEST_CASE(the_office_as_a_mesh_agrees_with_its_boxes)
{
    const Scene office = Bundled("office");
    const ReferenceLinks reference("converged/office");
    const auto boxes = SolveChannel(office, reference.frequenciesHz, Uncached()).links;
    for (const Scene& scene : {AsMeshes(office), AsMeshes(office, 30, {-900, 470, -1.5})})
    {
        const auto links = SolveChannel(scene, reference.frequenciesHz, Uncached()).links;
        BOOST_TEST(reference.Judge(scene, [&](size_t t, size_t r) {
            BOOST_TEST(links[t][r].los.gain == boxes[t][r].los.gain, tolerance(1e-9));
            BOOST_TEST(LinkError(links[t][r].diffuse, boxes[t][r].diffuse) < 0.005);
            return links[t][r].diffuse;
        }) < 0.005);
    }
}

BOOST_AUTO_TEST_CASE(a_sphere_spreads_its_light_evenly)
{
    // In a sphere each reflection lights the wall evenly, so order n gives rho^n P / A everywhere.
    Scene scene;
    AddSphere(scene, {}, 1.5, 96, 0.9);
    AddLamp(scene, {0.3, 0.2, 0.4}, {0.2, 0.1, -1}, 3);
    AddDiode(scene, {1.499, 0, 0}, {-1, 0, 0});
    const double direct = 1e-4 / (4 * PI * 1.5 * 1.5);
    const SolverSettings settings = Uncached(Accuracy::FAST);
    BOOST_TEST(FirstLink(scene, {0}, settings)[0].real() == direct * 0.9 / 0.1, tolerance(0.005));
    const auto orders = GainOfEachBounce(scene, 4, settings)[0][0];
    for (int order = 1; order <= 4; ++order)
    {
        BOOST_TEST(orders[order] == direct * std::pow(0.9, order), tolerance(0.005));
    }
}

BOOST_AUTO_TEST_CASE(light_escapes_from_an_open_model)
{
    // A lamp and a diode side by side, h over an endless plane: rho A / (3 pi h^2), and no more.
    Scene scene;
    AddQuad(scene, {-5000, -5000, 0}, {10000, 0, 0}, {0, 10000, 0}, 0.8);
    AddLamp(scene, {1, 2, 2});
    AddDiode(scene, {1, 2, 2}, {0, 0, -1});
    BOOST_TEST(FirstLink(scene, {0}, Uncached(Accuracy::FAST))[0].real() ==
                   0.8 * 1e-4 / (3 * PI * 4),
               tolerance(0.002));

    // A missing wall is a black one, also with a huge ground beyond it that is black too.
    Scene black = Study();
    black.room.walls[X_MAX] = 0;
    Scene open = AsMeshes(black);
    auto shell = std::make_shared<MeshShape>(*open.meshes[0].shape);
    shell->triangles.erase(shell->triangles.begin() + 2, shell->triangles.begin() + 4);
    open.meshes[0].shape = shell;
    AddQuad(open, {-300, -300, -0.1}, {600, 0, 0}, {0, 600, 0}, 0);
    BOOST_TEST(Differ(open, black) < 0.005);
}

BOOST_AUTO_TEST_CASE(nothing_leaks_through_a_closed_wall)
{
    Scene bare = EmptyRoom({5, 4, 3}, 0.9);
    AddLamp(bare, {0.6, 2, 3});
    AddDiode(bare, {4.4, 2, 0}, {-1, 0, 1});
    std::vector<Scene> scenes(4, bare);
    AddQuad(scenes[0], {2.47, 0, 0}, {0, 4, 0}, {0, 0, 3}, 0.9);
    AddQuad(scenes[1], {1, 0, 0}, {0.4, 4, 0}, {2.5, 0, 3}, 0.9); // sharp wedges
    AddSheet(
        scenes[2],
        [](double s, double t) {
            return Vec3{2.5 + 0.3 * std::sin(20 * s), 4 * s, 3 * t};
        },
        200,
        7,
        0.9);
    AddQuad(scenes[3], {2.5, 0, 0}, {0, 1.3, 0}, {0, 0, 3}, 0.9); // pieces that meet in a T
    AddQuad(scenes[3], {2.5, 1.3, 0}, {0, 2.7, 0}, {0, 0, 1.1}, 0.9);
    AddQuad(scenes[3], {2.5, 1.3, 1.1}, {0, 2.7, 0}, {0, 0, 1.9}, 0.9);
    AddQuad(scenes[3], {2.5, 1, 1}, {0, 2, 0}, {0, 0, 1}, Pane(0.9, 0.05)); // a picture's glass
    AddQuad(scenes[3], {2, 1, 0.7}, {1, 0, 0}, {0, 1, 0}, 0.9);             // a shelf through them
    for (const Scene& upright : scenes)
    {
        const Scene scene = AsMeshes(upright, 17);
        const LinkSolution link = SolveChannel(scene, {0}, Uncached(Accuracy::FAST)).links[0][0];
        BOOST_TEST(link.los.gain == 0);
        BOOST_TEST(std::abs(link.diffuse[0]) == 0);
        const auto field = RoomField::Solve(scene, Uncached(Accuracy::FAST), 1e6);
        BOOST_TEST(std::abs(field->GetDiffuse(*field->Look(scene.transmitters[0], {}),
                                              *field->Look(scene.receivers[0], {}),
                                              {})[0]) == 0);
    }
}

BOOST_AUTO_TEST_CASE(a_device_on_a_shared_wall_is_on_the_side_that_it_faces)
{
    Scene scene = EmptyRoom({6, 3, 3}, 0.7);
    AddQuad(scene, {3, 0, 0}, {0, 3, 0}, {0, 0, 3}, 0.7);
    AddLamp(scene, {3, 1.5, 3}, {1, 0, -0.5}, 0);
    AddDiode(scene, {5, 1.5, 1});
    AddDiode(scene, {1, 1.5, 1});
    const auto links = SolveChannel(scene, {0}, Uncached(Accuracy::FAST)).links[0];
    BOOST_TEST(links[0].los.gain == 1e-4 * std::sqrt(0.5) / (2 * PI * 8), tolerance(1e-9));
    BOOST_TEST(links[1].los.gain + std::abs(links[1].diffuse[0]) == 0);
}

BOOST_AUTO_TEST_CASE(untidy_triangles_change_nothing)
{
    Scene scene = AsMeshes(Study());
    scene.meshes.push_back(scene.meshes[0]); // every wall twice
    scene.meshes[0].materials.assign(6, 0.1);
    auto junk = std::make_shared<MeshShape>();
    junk->vertices = {{1, 1, 1}, {2, 2, 2}, {3, 3, 3}, {2, 2, 2 + 1e-9}};
    junk->triangles = {{{0, 0, 0}, 0}, {{0, 1, 1}, 0}, {{0, 1, 2}, 0}, {{0, 3, 2}, 0}};
    scene.meshes.push_back({"junk", junk, {0.5}});
    AddSphere(scene, {2, 1.5, 4}, 1, 40, 0.9); // outside the room
    BOOST_TEST(Differ(scene, Study()) < 0.005);

    Scene nothing;
    nothing.meshes.push_back({"junk", junk, {0.5}});
    CheckRefused([&] { Geometry{nothing}; }, "has an area");
}

BOOST_AUTO_TEST_CASE(a_rug_lies_on_its_floor_in_either_order)
{
    // A black rug of 40 x 40 m takes all but (2 / 20)^4 of the light that the floor would send
    // back.
    for (const bool isRugFirst : {false, true})
    {
        auto shape = std::make_shared<MeshShape>();
        for (uint32_t part = 0; part < 2; ++part)
        {
            const double halfM = (part == 0) == isRugFirst ? 20 : 50;
            shape->vertices.insert(
                shape->vertices.end(),
                {{-halfM, -halfM, 0}, {halfM, -halfM, 0}, {halfM, halfM, 0}, {-halfM, halfM, 0}});
            shape->triangles.push_back({{4 * part, 4 * part + 1, 4 * part + 2}, part});
            shape->triangles.push_back({{4 * part, 4 * part + 2, 4 * part + 3}, part});
        }
        Scene scene;
        scene.meshes.push_back({"floor", shape, {isRugFirst ? 0 : 0.8, isRugFirst ? 0.8 : 0}});
        AddLamp(scene, {0, 0, 2});
        AddDiode(scene, {0, 0, 2}, {0, 0, -1});
        BOOST_TEST(FirstLink(scene, {0}, Uncached(Accuracy::FAST))[0].real() <
                   1e-4 * 0.8 * 1e-4 / (3 * PI * 4));
    }
}

BOOST_AUTO_TEST_CASE(glass_passes_its_share_at_each_face)
{
    Scene clear = Study();
    AddQuad(clear, {2.2, 0, 0}, {0, 3, 0}, {0, 0, 2.5}, Pane(1));
    BOOST_TEST(Differ(clear, Study()) < 0.005);

    Scene tinted = Study();
    AddBox(tinted, {2.2, 0, 0}, {2.21, 3, 2.5}, Pane(0.7));
    const auto los = [](const Scene& scene) {
        return Geometry(scene).GetLineOfSight(scene.transmitters[0], scene.receivers[0]).gain;
    };
    BOOST_TEST(los(tinted) == 0.7 * 0.7 * los(Study()), tolerance(1e-9));

    Scene scene = Study();
    AddQuad(scene, {2.2, 0, 0}, {0.3, 3, 0}, {0, 0, 2.5}, Pane(0.75, 0.12, 0.08));
    CheckAgainstPathTracer(scene, 500000, 0.01);
}

BOOST_AUTO_TEST_CASE(flat_mirrors_make_images)
{
    // Mirror walls that face and meet each other, as the boxes have them.
    Scene walls = Study();
    walls.room.walls[X_MIN] = Pane(0, 0.8, 0.1);
    walls.room.walls[X_MAX] = Pane(0, 0.3, 0.3);
    walls.room.walls[Y_MAX] = Pane(0, 0.5, 0.2);
    BOOST_TEST(Differ(AsMeshes(walls, 30), walls) < 0.01);

    // In a black room a small mirror gives its image's line of sight, and only where it is seen.
    Scene black = EmptyRoom({4, 4, 3}, 0);
    AddQuad(black, {1.8, 1.8, 1}, {0.4, 0, 0}, {0, 0.4, 0}, Pane(0, 0.9));
    AddLamp(black, {1, 2, 2});
    AddDiode(black, {3, 2, 2}, {0, 0, -1});
    AddDiode(black, {3, 3, 2}, {0, 0, -1});
    const auto links = SolveChannel(black, {0}, Uncached(Accuracy::FAST)).links[0];
    BOOST_TEST(links[0].diffuse[0].real() == 0.9 * 1e-4 * 0.5 / (PI * 8), tolerance(1e-4));
    BOOST_TEST(std::abs(links[1].diffuse[0]) == 0);

    // A person between the mirror and the diode cuts that path.
    const auto field = RoomField::Solve(black, Uncached(Accuracy::FAST), 1e6);
    const auto among = [&](const Body& body) {
        return field->GetDiffuse(*field->GetTransmitter(0), *field->GetReceiver(0), {{body}})[0];
    };
    BOOST_TEST(std::abs(among({2.5, 2, 0.1, 1.75, 0})) == 0);
    BOOST_TEST(among({2.5, 3, 0.1, 1.75, 0}).real() == links[0].diffuse[0].real(), tolerance(1e-4));

    AddSphere(black, {1, 1, 1}, 0.3, 30, Pane(0, 0.8));
    CheckRefused([&] { SolveChannel(black, {0}); }, "small or curved faces");
}

BOOST_AUTO_TEST_CASE(the_inside_of_a_mirrored_wardrobe_makes_no_images)
{
    Scene scene = Study();
    AddBox(scene, {2.2, 2.4, 0}, {3, 2.9, 2}, Pane(0, 0.9, 0.05), 10);
    BOOST_TEST(MakeSurfaces(scene)->GetImages().size() == 1 + 6U);
}

BOOST_AUTO_TEST_CASE(colours_multiply_along_a_path)
{
    Scene scene = Study();
    scene.room.walls.fill(Material{});
    for (Material& wall : scene.room.walls)
    {
        wall.diffuse = Spectrum({{400, 0.2}, {700, 0.85}});
    }
    scene.room.walls[FLOOR].diffuse = Spectrum({{400, 0.7}, {700, 0.1}});
    scene.receivers.resize(1);
    CheckAgainstPathTracer(AsMeshes(scene, 10), 500000, 0.01, Uncached(Accuracy::FAST));
}

BOOST_AUTO_TEST_CASE(links_are_reciprocal_and_the_same_on_any_threads)
{
    Scene forward = AsMeshes(Study(), 30);
    AddSphere(forward, {1, 2.3, 1}, 0.4, 24, 0.6);
    forward.receivers.resize(1);
    forward.receivers[0].fovDeg = 90;
    Scene backward = forward;
    std::swap(backward.transmitters[0].position, backward.receivers[0].position);
    std::swap(backward.transmitters[0].direction, backward.receivers[0].direction);
    SolverSettings settings = Uncached(Accuracy::FAST);
    settings.threads = 3;
    const Response link = FirstLink(forward, SOME_FREQUENCIES, settings);
    BOOST_TEST(LinkError(FirstLink(backward, SOME_FREQUENCIES, settings), link) < 0.005);
    settings.threads = 1;
    BOOST_TEST((FirstLink(forward, SOME_FREQUENCIES, settings) == link));
}

BOOST_AUTO_TEST_CASE(a_model_that_gets_no_light_leaves_the_times_of_the_obstacles)
{
    // A lamp over a slab, which hides the only mesh.
    Scene scene;
    scene.meshes.push_back({"below", MakeBoxShape({2, 2, -0.5}, {3, 3, -0.4}, 0, false), {0.5}});
    AddBox(scene, {0, 0, -0.1}, {5, 5, 0}, 0.5);
    AddLamp(scene, {2.5, 2.5, 2});
    AddDiode(scene, {2.5, 2.5, 1}, {0, 0, -1});
    // The response must hold the longest path, by way of a corner of the slab.
    const double longestM = Length({2.5, 2.5, 2}) + Length({2.5, 2.5, 1});
    const double spanS = 1 / ImpulseFrequencies(scene, 2e-9).at(1);
    BOOST_TEST(spanS > longestM / SPEED_OF_LIGHT);
    BOOST_TEST(spanS < 1e-6);

    SolverSettings sphere = Uncached();
    sphere.coupling = Coupling::JUNGNICKEL;
    CheckRefused([&] { SolveChannel(scene, {0}, sphere); }, "only on obstacles");
    sphere.bounces = 0;
    BOOST_TEST(std::abs(FirstLink(scene, {0}, sphere)[0]) == 0);
}

BOOST_AUTO_TEST_CASE(the_sphere_model_refuses_a_room_without_loss)
{
    Scene scene;
    scene.meshes.push_back({"mirrors", MakeBoxShape({}, {4, 4, 3}, 0, false), {Pane(0, 1)}});
    AddLamp(scene, {2, 2, 2});
    AddDiode(scene, {3, 2, 1});
    SolverSettings sphere = Uncached();
    sphere.coupling = Coupling::JUNGNICKEL;
    CheckRefused([&] { SolveChannel(scene, {0}, sphere); }, "never fades");
}

BOOST_AUTO_TEST_CASE(a_changed_model_is_solved_anew)
{
    const Scene scene = AsMeshes(Study());
    Scene moved = scene;
    auto shape = std::make_shared<MeshShape>(*scene.meshes[1].shape);
    shape->vertices[0].z -= 1e-3;
    moved.meshes[1].shape = shape;
    Scene glazed = scene;
    glazed.meshes[1].materials[0].transmitted = 0.1;
    BOOST_TEST((MakeRoomKey(scene) == MakeRoomKey(AsMeshes(Study()))));
    BOOST_TEST((MakeRoomKey(scene) != MakeRoomKey(moved)));
    BOOST_TEST((MakeRoomKey(scene) != MakeRoomKey(glazed)));
    CheckRefused([&] { SolveChannel(scene, {0}, PointCoupling(2)); }, "meshes");
}

BOOST_AUTO_TEST_SUITE_END()
