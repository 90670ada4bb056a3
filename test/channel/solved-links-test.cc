// SPDX-License-Identifier: GPL-2.0-only

#include "../support/scratch-folder.h"
#include "channel-fixture.h"

#include "ns3/boolean.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/optical-indoor-propagation-loss-model.h"
#include "ns3/optical-solved-link-source.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/waypoint-mobility-model.h"

#include <filesystem>
#include <sys/wait.h>
#include <unistd.h>

using namespace ns3;
using boost::test_tools::per_element;
using boost::test_tools::tolerance;

namespace
{

double
ToDb(double ratio)
{
    return 10 * std::log10(ratio);
}

/** An access point, and two stations of which the first moves and turns among people. */
struct Cell
{
    explicit Cell(Ptr<MobilityModel> mobility)
    {
        table->AddEmitter({}, FixAt({2, 2, 3}));
        table->AddDetector({}, {mobility, orientation});
        table->AddEmitter({}, {mobility, orientation});
        optical::Detector down;
        down.direction = {0, 0, -1};
        table->AddDetector(down, FixAt({2, 2, 3}));
        table->AddDetector({}, {PlaceAt({3, 1, 1})});
        const auto person = PlaceAt<ConstantVelocityMobilityModel>({1, 3, 0});
        person->SetVelocity({0.7, -0.4, 0});
        table->AddBlocker(person);
    }

    /** Append H(f) of the downlink, the uplink and the link between the stations. */
    void Record()
    {
        for (const auto& [emitter, detector] : {std::pair(0, 0), std::pair(1, 1), std::pair(1, 2)})
        {
            for (const auto value : table->GetLink(emitter, detector).GetResponse(frequencies))
            {
                record.insert(record.end(), {value.real(), value.imag()});
            }
        }
    }

    Ptr<OpticalLinkTable> table = MakeTable(MakePlainRoom());
    Ptr<OpticalFixedOrientationModel> orientation = CreateObject<OpticalFixedOrientationModel>();
    OpticalFrequencies frequencies{{0, 30e6, 170e6}};
    std::vector<double> record;
};

Ptr<MobilityModel>
MakeStroll()
{
    const auto mobility = PlaceAt<ConstantVelocityMobilityModel>({0.5, 1.5, 1});
    mobility->SetVelocity({1, 0.5, 0});
    return mobility;
}

/** Send a frame every 7 ms for a while, record every tenth, and call `between` in between. */
void
RunCells(
    const std::vector<Cell*>& cells,
    const std::function<void()>& between = [] {})
{
    for (int i = 1; i <= 60; ++i)
    {
        RunUntil(0.007 * i - 0.003);
        between();
        RunUntil(0.007 * i);
        between();
        for (Cell* cell : cells)
        {
            cell->orientation->SetDirection({0.005 * i, 0, 1});
            cell->table->Refresh();
            if (i % 10 == 0)
            {
                cell->Record();
            }
        }
    }
}

void
Count(int* count, size_t /* index */)
{
    ++*count;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(solved_links, ChannelFixture)

BOOST_AUTO_TEST_CASE(reflections_change_without_steps_although_refreshes_are_rare)
{
    const auto table = MakeTable(MakePlainRoom());
    table->GetSource()->SetAttribute("RefreshDistance", DoubleValue(0.5));
    int refreshes = 0;
    table->GetSource()->TraceConnectWithoutContext("DetectorRefresh",
                                                   MakeBoundCallback(&Count, &refreshes));
    table->AddEmitter({}, FixAt({2, 2, 3}));
    optical::Detector sideways;
    sideways.direction = {-1, 0, 0};
    table->AddDetector(sideways, {MakeStroll()});

    std::vector<double> gainsDb;
    for (int i = 1; i <= 2000; ++i)
    {
        RunUntil(1e-3 * i);
        table->Refresh();
        gainsDb.push_back(ToDb(table->GetLink(0, 0).diffuse->GetGain()));
    }
    double largestStepDb = 0;
    for (size_t i = 1; i < gainsDb.size(); ++i)
    {
        largestStepDb = std::max(largestStepDb, std::abs(gainsDb[i] - gainsDb[i - 1]));
    }
    const auto [low, high] = std::minmax_element(gainsDb.begin(), gainsDb.end());
    BOOST_TEST(refreshes == 5); // the first, and one for each half metre of 2.24 m
    BOOST_TEST(*high - *low > 0.1);
    BOOST_TEST(largestStepDb < (*high - *low) / 200);
}

BOOST_AUTO_TEST_CASE(turning_without_moving_changes_the_reflections)
{
    Cell cell(PlaceAt({0.5, 2, 1}));
    RunUntil(0.1);
    cell.table->Refresh();
    const double upwards = cell.table->GetLink(0, 0).diffuse->GetGain();
    cell.orientation->SetDirection({0, 0, -1});
    cell.table->Refresh();
    // The lamp lights the floor directly, and the ceiling only at second hand.
    BOOST_TEST(cell.table->GetLink(0, 0).diffuse->GetGain() > 1.1 * upwards);
    BOOST_TEST(cell.table->GetLink(0, 0).los.gain == 0);
}

BOOST_AUTO_TEST_CASE(a_body_on_top_of_a_device_leaves_it_some_reflections)
{
    Cell cell(PlaceAt({2, 2, 1}));
    const double alone = cell.table->GetLink(0, 0).GetGain();
    cell.table->AddBlocker(PlaceAt({2.05, 2, 0}));
    for (const OpticalLink& link : {cell.table->GetLink(0, 0), cell.table->GetLink(1, 1)})
    {
        BOOST_TEST(link.blocked);
        BOOST_TEST((link.GetGain() > 0.05 * alone && link.GetGain() < 0.5 * alone));
    }
}

BOOST_AUTO_TEST_CASE(the_class_of_the_mobility_model_changes_nothing)
{
    const auto waypoints = CreateObject<WaypointMobilityModel>();
    waypoints->AddWaypoint({Seconds(0), {0.5, 1.5, 1}});
    waypoints->AddWaypoint({Seconds(2), {2.5, 2.5, 1}});
    const auto byHand = PlaceAt({0.5, 1.5, 1});
    Cell a(MakeStroll());
    Cell b(waypoints);
    Cell c(byHand);
    RunCells({&a, &b, &c}, [&] {
        const double timeS = Simulator::Now().GetSeconds();
        byHand->SetPosition({0.5 + timeS, 1.5 + timeS / 2, 1});
    });
    BOOST_TEST(a.record == b.record, per_element());
    BOOST_TEST(a.record == c.record, per_element());
}

BOOST_AUTO_TEST_CASE(an_observer_changes_nothing)
{
    Cell alone(MakeStroll());
    Cell watched(MakeStroll());
    const auto watch = [&] {
        watched.Record();
        watched.record.resize(alone.record.size());
    };
    watch();
    RunCells({&alone, &watched}, watch);
    BOOST_TEST(alone.record == watched.record, per_element());
}

BOOST_AUTO_TEST_CASE(threads_and_the_cache_change_nothing)
{
    const char* variable = std::getenv("XDG_CACHE_HOME");
    const std::string before = variable != nullptr ? variable : "";
    const optical::ScratchFolder scratch;
    const std::string& folder = scratch.folder;
    setenv("XDG_CACHE_HOME", folder.c_str(), 1);

    Cell off(MakeStroll());
    Cell cold(MakeStroll());
    Cell warm(MakeStroll());
    off.table->GetSource()->SetAttribute("UseCache", BooleanValue(false));
    off.table->GetSource()->SetAttribute("Threads", UintegerValue(1));
    cold.table->GetSource()->SetAttribute("Threads", UintegerValue(3));
    off.table->GetLink(0, 0);
    BOOST_TEST(std::filesystem::is_empty(folder));
    RunCells({&off, &cold, &warm});
    BOOST_TEST(!std::filesystem::is_empty(folder));
    BOOST_TEST(off.record == cold.record, per_element());
    BOOST_TEST(off.record == warm.record, per_element());

    setenv("XDG_CACHE_HOME", before.c_str(), 1);
}

BOOST_AUTO_TEST_CASE(work_ahead_changes_nothing_even_across_a_fork)
{
    Cell alone(MakeStroll());
    Cell helped(MakeStroll());
    alone.table->GetSource()->SetAttribute("Threads", UintegerValue(1));
    helped.table->GetSource()->SetAttribute("Threads", UintegerValue(2));
    int calls = 0;
    pid_t child = -1;
    RunCells({&alone, &helped}, [&] {
        child = ++calls == 41 ? fork() : child;
        alone.Record();
        helped.Record();
    });
    if (child == 0)
    {
        _exit(alone.record == helped.record ? 0 : 1);
    }
    BOOST_TEST(alone.record == helped.record, per_element());
    int status = -1;
    BOOST_TEST(waitpid(child, &status, 0) == child);
    BOOST_TEST(status == 0);
}

BOOST_AUTO_TEST_CASE(the_attributes_reach_the_solver)
{
    optical::Scene scene = MakePlainRoom();
    scene.transmitters = {{"ap", {2, 2, 3}, {0, 0, -1}, 1, 1, {}, 1.0, {}}};
    scene.receivers = {{"desk", {1, 1, 1}, {0, 0, 1}, 1e-4, 90, {}, 1, 1.0, {}}};
    const auto check = [&](const std::vector<std::pair<std::string, std::string>>& attributes,
                           const optical::SolverSettings& settings) {
        const auto table = MakeTable(scene);
        for (const auto& [name, value] : attributes)
        {
            table->GetSource()->SetAttribute(name, StringValue(value));
        }
        table->AddEmitter({}, FixAt({2, 2, 3}));
        table->AddDetector({}, {PlaceAt({1, 1, 1})});
        BOOST_TEST(table->GetLink(0, 0).diffuse->GetGain() ==
                       SolveChannel(scene, {0}, settings).links[0][0].diffuse[0].real(),
                   tolerance(0.01));
    };
    optical::SolverSettings settings;
    settings.bounces = 2;
    check({{"Bounces", "2"}}, settings);
    settings = {};
    settings.coupling = optical::Coupling::JUNGNICKEL;
    check({{"Coupling", "jungnickel"}}, settings);
    settings.coupling = optical::Coupling::POINT;
    settings.resolution = 3;
    check({{"Coupling", "point"}, {"Resolution", "3"}}, settings);

    const auto source =
        CreateObjectWithAttributes<OpticalSolvedLinkSource>("Accuracy", StringValue("fine"));
    BOOST_TEST((source->GetSettings().accuracy == optical::Accuracy::FINE));
    BOOST_TEST(!source->SetAttributeFailSafe("RefreshAngle", DoubleValue(-1)));
}

BOOST_AUTO_TEST_CASE(an_access_point_may_move)
{
    const auto table = MakeTable(MakePlainRoom());
    const OpticalPlacement lamp = FixAt({2, 2, 3});
    table->AddEmitter({}, lamp);
    table->AddEmitter({}, FixAt({0.5, 2, 3}));
    table->AddDetector({}, {PlaceAt({1, 1, 1})});
    RunUntil(1);
    table->Refresh();
    lamp.mobility->SetPosition({0.5, 2, 3});
    BOOST_TEST(table->GetLink(0, 0).diffuse->GetGain() == table->GetLink(1, 0).diffuse->GetGain(),
               tolerance(0.03));
}

BOOST_AUTO_TEST_CASE(the_loss_model_alone_gives_the_true_power_of_room_a)
{
    const optical::Scene scene = Bundled("schulze-a");
    const auto loss = CreateObjectWithAttributes<OpticalIndoorPropagationLossModel>(
        "Scene",
        StringValue(OPTICAL_SOURCE_DIR "/examples/scenes/schulze-a.json"));
    const auto lamp = PlaceAt(scene.transmitters[0].position);
    const auto desk = PlaceAt(scene.receivers[0].position);
    const double expectedDb = ToDb(4.68e-6); // by path tracing
    BOOST_TEST(std::abs(loss->CalcRxPower(30, lamp, desk) - 30 - expectedDb) < 0.03);
    // The other halves face as the scene's do, and so the link is nearly reciprocal.
    BOOST_TEST(std::abs(loss->CalcRxPower(0, desk, lamp) - expectedDb) < 0.1);
    const auto nearLamp = PlaceAt(scene.transmitters[0].position - optical::Vec3{0.01, 0, 0});
    BOOST_TEST(std::abs(loss->CalcRxPower(0, nearLamp, desk) - expectedDb) < 0.1);
    loss->SetAttribute("Scale", StringValue("Electrical"));
    BOOST_TEST(std::abs(loss->CalcRxPower(0, lamp, desk) - 2 * expectedDb) < 0.06);
}

BOOST_AUTO_TEST_CASE(the_loss_model_agrees_with_the_channel)
{
    const auto mobility = MakeStroll();
    Cell cell(mobility);
    const auto loss = CreateObject<OpticalIndoorPropagationLossModel>();
    loss->SetLinkTable(cell.table);
    RunCells({&cell}, [&] {
        BOOST_TEST(loss->CalcRxPower(0, cell.table->GetEmitterPlacement(0).mobility, mobility) ==
                   ToDb(cell.table->GetLink(0, 0).GetGain()));
    });
}

BOOST_AUTO_TEST_CASE(the_loss_model_takes_its_optics_from_its_attributes)
{
    const auto gainDb = [](const std::string& name, const std::string& value) {
        const auto loss = CreateObject<OpticalIndoorPropagationLossModel>();
        loss->SetLinkTable(MakeTable(MakePlainRoom(), 0));
        loss->SetAttribute(name, StringValue(value));
        return loss->CalcRxPower(0, PlaceAt({1, 2, 3}), PlaceAt({3, 2, 1}));
    };
    const double plainDb = ToDb(1e-4 * 0.5 / (optical::PI * 8));
    BOOST_TEST(gainDb("DetectorArea", "2e-4") == plainDb + ToDb(2), tolerance(1e-9));
    BOOST_TEST(gainDb("HalfPowerAngle", "45") == plainDb + ToDb(1.5 / std::sqrt(2)),
               tolerance(1e-9));
    BOOST_TEST(gainDb("TxDirection", "1:0:-1") == plainDb + ToDb(2) / 2, tolerance(1e-9));
    BOOST_TEST(gainDb("RxDirection", "0:0:-1") == -1000);
    BOOST_TEST(gainDb("FieldOfView", "40") == -1000);
    CheckRefusal("needs a room", [] {
        CreateObject<OpticalIndoorPropagationLossModel>()->CalcRxPower(0, nullptr, nullptr);
    });
}

BOOST_AUTO_TEST_SUITE_END()
