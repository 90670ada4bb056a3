// SPDX-License-Identifier: GPL-2.0-only

#include "channel-fixture.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/optical-given-link-source.h"
#include "ns3/optical-indoor-channel.h"

using namespace ns3;
using boost::test_tools::tolerance;
using optical::PI;

namespace
{

/** Equation (4) for order 1 and 1 cm^2. */
double
LambertGain(double distanceM, double cosEmitter, double cosDetector)
{
    return 1e-4 * cosEmitter * cosDetector / (PI * distanceM * distanceM);
}

/** A lamp in the middle of the ceiling, and a detector 2 m below it; no reflections. */
struct LampFixture : ChannelFixture
{
    LampFixture()
    {
        optical::Scene scene = MakePlainRoom();
        scene.obstacles = {{"cupboard", {3, 3, 0}, {4, 4, 2}, 0.5}};
        table = MakeTable(scene, 0);
        table->AddEmitter({}, FixAt({2, 2, 3}));
        table->AddDetector({}, {station});
    }

    double GetGain() const
    {
        return table->GetLink(0, 0).GetGain();
    }

    Ptr<OpticalLinkTable> table;
    Ptr<ConstantVelocityMobilityModel> station = PlaceAt<ConstantVelocityMobilityModel>({2, 2, 1});
};

struct TraceLog
{
    void Gain(size_t /* emitter */, size_t /* detector */, double gain)
    {
        gains.push_back(gain);
    }

    void Blockage(size_t /* emitter */, size_t /* detector */, bool blocked)
    {
        blockages.emplace_back(Simulator::Now().GetSeconds(), blocked);
    }

    std::vector<double> gains;
    std::vector<std::pair<double, bool>> blockages;
};

struct CountingReceiver : OpticalReceiver
{
    Ptr<NetDevice> GetDevice() const override
    {
        return nullptr;
    }

    unsigned GetRxWavelength() const override
    {
        return wavelength;
    }

    void NotifySignal(Ptr<const OpticalSignal> /* signal */) override
    {
        ++signals;
    }

    unsigned wavelength = 0;
    int signals = 0;
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(link_table, LampFixture)

BOOST_AUTO_TEST_CASE(the_line_of_sight_is_exact_at_every_instant)
{
    station->SetVelocity({-1, 0, 0});
    for (const double timeS : {1e-3, 2e-3, 0.5, 1.5})
    {
        RunUntil(timeS);
        table->Refresh();
        const double distanceM = std::hypot(2, timeS);
        BOOST_TEST(GetGain() == LambertGain(distanceM, 2 / distanceM, 2 / distanceM),
                   tolerance(1e-8));
        const auto response = table->GetLink(0, 0).GetResponse(OpticalFrequencies({0, 1e7, 2e7}));
        BOOST_TEST(std::arg(response[2]) == -2 * PI * 2e7 * distanceM / 299792458, tolerance(1e-8));
    }
}

BOOST_AUTO_TEST_CASE(a_jump_or_a_turn_acts_within_the_same_instant)
{
    const auto orientation = CreateObject<OpticalFixedOrientationModel>();
    station->AggregateObject(orientation);
    RunUntil(1);
    const uint64_t revision = table->GetLink(0, 0).revision;
    RunUntil(2);
    BOOST_TEST(table->GetLink(0, 0).revision == revision);

    orientation->SetDirection({std::sqrt(3), 0, 1});
    BOOST_TEST(GetGain() == LambertGain(2, 1, 0.5), tolerance(1e-8));
    BOOST_TEST(table->GetLink(0, 0).revision != revision);
    station->SetPosition({2, 2, 2});
    BOOST_TEST(GetGain() == LambertGain(1, 1, 0.5), tolerance(1e-8));
    orientation->SetDirection({0, 0, -1});
    BOOST_TEST(GetGain() == 0);
}

BOOST_AUTO_TEST_CASE(offsets_and_axes_turn_with_the_device)
{
    const auto orientation = CreateObject<OpticalFixedOrientationModel>();
    orientation->SetDirection({0, -1, 0}); // upright, before a user who looks along y
    const size_t top = table->AddDetector({}, {station, orientation, {0.1, 0, 0}, {2, 0, 0}});
    BOOST_TEST(Length(table->GetDetector(top).position - optical::Vec3{2, 2, 1.1}) < 1e-9);
    BOOST_TEST(table->GetLink(0, top).GetGain() == LambertGain(1.9, 1, 1), tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(a_passer_by_blocks_for_exactly_the_width_of_the_body)
{
    const auto person = PlaceAt<ConstantVelocityMobilityModel>({2, 1, 0});
    person->SetVelocity({0, 1, 0});
    table->AddBlocker(person);
    TraceLog log;
    table->TraceConnectWithoutContext("Gain", MakeCallback(&TraceLog::Gain, &log));
    table->TraceConnectWithoutContext("Blockage", MakeCallback(&TraceLog::Blockage, &log));
    for (int i = 0; i < 2000; ++i)
    {
        RunUntil(1e-3 * (i + 0.5));
        GetGain();
    }
    BOOST_REQUIRE(log.blockages.size() == 2U);
    BOOST_TEST(log.blockages[0].first == 0.8505, tolerance(1e-6));
    BOOST_TEST(log.blockages[0].second);
    BOOST_TEST(log.blockages[1].first == 1.1505, tolerance(1e-6));
    const double clear = LambertGain(2, 1, 1);
    BOOST_TEST(log.gains == std::vector<double>({clear, 0, clear}),
               tolerance(1e-8) << boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(users_shadow_the_lamp_behind_them)
{
    const auto orientation = CreateObject<OpticalFixedOrientationModel>();
    station->AggregateObject(orientation);
    station->SetPosition({0.5, 2, 1});
    table->AddUser(station);
    orientation->SetDirection({-0.3, 0, 1});
    BOOST_TEST(GetGain() > 0);
    orientation->SetDirection({0.3, 0, 1});
    BOOST_TEST(table->GetBodies().at(0).x == 0.85, tolerance(1e-9));
    BOOST_TEST(table->GetLink(0, 0).blocked);
}

BOOST_AUTO_TEST_CASE(a_room_may_stand_anywhere)
{
    const auto other = MakeTable(MakePlainRoom(), 0);
    other->SetAttribute("Origin", VectorValue({100.1, -7.3, 3.3}));
    other->AddEmitter({}, FixAt({102.1, -5.3, 6.3}));
    other->AddDetector({}, {PlaceAt({102.1, -5.3, 4.3})});
    BOOST_TEST(other->GetLink(0, 0).GetGain() == GetGain());
}

BOOST_AUTO_TEST_CASE(a_device_that_strays_goes_dark_with_one_warning)
{
    const std::string text = GetComplaints([&] {
        table->AddEmitter({}, {station});
        for (const Vector& place : {Vector(3.5, 3.5, 1), Vector(2, 2, 1), Vector(5, 2, 1)})
        {
            station->SetPosition(place);
            table->GetEmitter(1);
            std::cerr << (GetGain() > 0 ? "lit\n" : "dark\n");
        }
    });
    BOOST_TEST(text.rfind("warning") == 0U);
    BOOST_TEST(text.find("inside the obstacle 'cupboard'") != std::string::npos);
    BOOST_TEST(text.substr(text.find('\n')) == "\ndark\nlit\ndark\n");
}

BOOST_AUTO_TEST_CASE(bad_input_is_refused_by_name)
{
    CheckRefusal("no mobility model", [&] { table->AddEmitter({}, {}); });
    CheckRefusal("direction", [&] {
        optical::Detector detector;
        detector.direction = {};
        table->AddDetector(detector, {station});
    });
    CheckRefusal("Direction",
                 [] { CreateObject<OpticalFixedOrientationModel>()->SetDirection({}); });
    CheckRefusal("radiusM", [&] { table->AddBlocker(station, {0, 0, -1}); });
    CheckRefusal("finite", [&] {
        station->SetPosition({NAN, 0, 0});
        GetGain();
    });
    CheckRefusal("no scene", [&] {
        const auto bare = CreateObject<OpticalLinkTable>();
        bare->GetLink(bare->AddEmitter({}, {station}), bare->AddDetector({}, {station}));
    });
    CheckRefusal("from 0 to 1",
                 [] { CreateObject<OpticalGivenLinkSource>()->SetGain("a", "b", 2); });
}

BOOST_AUTO_TEST_CASE(given_responses_go_by_name)
{
    const auto given = CreateObject<OpticalGivenLinkSource>();
    table->SetSource(given);
    optical::Emitter emitter;
    optical::Detector detector;
    emitter.name = "ap";
    detector.name = "desk";
    const size_t from = table->AddEmitter(emitter, {station});
    const size_t to = table->AddDetector(detector, {station});
    BOOST_TEST(table->GetLink(from, to).GetGain() == 0);
    given->SetGain("*", "*", 1e-7);
    BOOST_TEST(table->GetLink(from, to).GetGain() == 1e-7);
    given->SetGain("*", "ap", 3e-7);
    BOOST_TEST(table->GetLink(from, to).GetGain() == 3e-7);
    given->SetGain("desk", "*", 4e-7);
    BOOST_TEST(table->GetLink(from, to).GetGain() == 4e-7);
    given->SetGain("desk", "ap", 2e-7);

    BOOST_TEST(table->GetLink(from, to).GetGain() == 2e-7);

    // Two equal paths 10 ns apart cancel at 50 MHz.
    given->SetImpulseResponse("ap", "desk", {-5e-9, 5e-9, {0, 0, 1e-6, 0, 1e-6}});
    const OpticalLink link = table->GetLink(from, to);
    const optical::Response response = link.GetResponse(OpticalFrequencies({0, 50e6, 100e6}));
    BOOST_TEST(link.los.delayS == 5e-9, tolerance(1e-9));
    BOOST_TEST(std::abs(response[1]) < 1e-15);
    BOOST_TEST(response[2].real() == -2e-6, tolerance(1e-9));
    BOOST_TEST(GetGain() == 1e-7);
}

BOOST_AUTO_TEST_CASE(the_channel_delivers_to_the_others_of_a_wavelength)
{
    const auto channel = CreateObject<OpticalIndoorChannel>();
    channel->SetLinkTable(table);
    std::array<CountingReceiver, 4> receivers;
    receivers[2].wavelength = 1;
    for (CountingReceiver& receiver : receivers)
    {
        channel->Attach(&receiver);
    }
    channel->Detach(&receivers[3]);
    channel->Send(Create<OpticalSignal>(), &receivers[0]);
    for (size_t i = 0; i < receivers.size(); ++i)
    {
        BOOST_TEST(receivers[i].signals == (i == 1 ? 1 : 0));
    }

    channel->SetLamp({0, 0, 1});
    channel->SetLamp({0, 0, 2});
    BOOST_REQUIRE(channel->GetLamps().size() == 1U);
    BOOST_TEST(channel->GetLamps()[0].opticalPowerW == 2);
    channel->SetLamp({0, 0, 0});
    BOOST_TEST(channel->GetLamps().empty());
}

BOOST_AUTO_TEST_SUITE_END()
