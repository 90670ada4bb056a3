// SPDX-License-Identifier: GPL-2.0-only

// Both helpers under the orders of calls and the lifetimes that ns-3's scripts have.

#include "../support/scratch-folder.h"
#include "scripts.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/ns2-mobility-helper.h"
#include "ns3/optical-radio-helper.h"
#include "ns3/optical-reuse-helper.h"
#include "ns3/optical-wifi-helper.h"
#include "ns3/point-to-point-helper.h"

#include <boost/mpl/list.hpp>
#include <fstream>

using namespace ns3;
using namespace ns3::test;

namespace
{

using Helpers = boost::mpl::list<OpticalIndoorHelper, OpticalWifiHelper>;

/** \return the line of sight of MakeBlackRoom(), (m + 1) A cos^(m + 1) / (2 pi d^2), at desk height
 */
double
GainAside(double asideM)
{
    const double distanceM = std::hypot(2, asideM);
    return 6 * 2e-4 * std::pow(2 / distanceM, 6) / (2 * optical::PI * distanceM * distanceM);
}

/** \return the gain from the first access point to the device that was installed second */
double
GetDownlinkGain(const OpticalRoomHelper& lifi)
{
    return lifi.GetLinkTable()->GetLink(0, 1).GetGain();
}

/** \return when the last of ten packets arrives, in seconds; 0 if any is lost */
double
Deliver(Ptr<NetDevice> from, Ptr<NetDevice> to)
{
    using Arrivals = std::vector<double>;
    const auto arrivals = std::make_shared<Arrivals>();
    const auto note = [](std::shared_ptr<Arrivals> times, // NOLINT: ns-3 binds it by value
                         Ptr<NetDevice>,
                         Ptr<const Packet>,
                         uint16_t,
                         const Address&) {
        times->push_back(Simulator::Now().GetSeconds());
        return true;
    };
    to->SetReceiveCallback(MakeBoundCallback(+note, arrivals));
    RunFor(0.4);
    for (int i = 0; i < 10; ++i)
    {
        SendOne(from, to->GetAddress());
    }
    RunFor(0.05);
    return arrivals->size() == 10 ? arrivals->back() : 0;
}

void
AssignStreams(OpticalIndoorHelper& /* lifi */, const NetDeviceContainer& devices)
{
    OpticalIndoorHelper::AssignStreams(devices, 1);
}

void
AssignStreams(OpticalWifiHelper& lifi, const NetDeviceContainer& devices)
{
    lifi.GetWifiHelper().AssignStreams(devices, 1);
}

/** A whole run of one cell. \return as Deliver() */
template <typename Helper>
double
RunCell(Helper& lifi)
{
    const Ptr<NetDevice> ap = lifi.InstallAccessPoints(MakeNodes(1)).Get(0);
    const auto station = lifi.InstallStations(MakeNodes(1)).Get(0);
    AssignStreams(lifi, Pair(ap, station));
    const double endS = Deliver(ap, station);
    Simulator::Destroy();
    return endS;
}

} // namespace

// ns-3 lets a process set its resolution once, and only before any run, so another test starts
// this one in a new process.
BOOST_FIXTURE_TEST_CASE(with_a_resolution, ChannelFixture, *boost::unit_test::disabled())
{
    const auto& arguments = boost::unit_test::framework::master_test_suite();
    BOOST_REQUIRE(arguments.argc == 4);
    const auto unit = static_cast<Time::Unit>(std::stoi(arguments.argv[1]));
    const std::string mac = arguments.argv[2];
    const bool late = std::string(arguments.argv[3]) == "late";
    const auto run = [&](auto& lifi) {
        late ? void() : Time::SetResolution(unit);
        lifi.SetScene(MakeBlackRoom());
        const Ptr<NetDevice> ap = lifi.InstallAccessPoints(MakeNodes(1)).Get(0);
        const auto station = lifi.InstallStations(MakeNodes(1)).Get(0);
        late ? Time::SetResolution(unit) : void();
        std::cerr << (Deliver(ap, station) > 0 ? "delivered" : "lost") << std::endl;
    };
    if (mac == "Wifi")
    {
        OpticalWifiHelper lifi;
        run(lifi);
        return;
    }
    OpticalIndoorHelper lifi;
    lifi.SetMac("ns3::Optical" + mac + "Mac");
    run(lifi);
}

BOOST_FIXTURE_TEST_SUITE(order, ChannelFixture)

BOOST_AUTO_TEST_CASE_TEMPLATE(an_ns2_trace_moves_the_optics_in_either_order, Helper, Helpers)
{
    const optical::ScratchFolder scratch;
    const std::string path = scratch.folder + "/trace";
    std::ofstream(path) << "$node_(0) set X_ 2.1\n$node_(0) set Y_ 2\n$node_(0) set Z_ 1\n"
                           "$ns_ at 0.1 \"$node_(0) setdest 3 2 9\"\n";
    for (const bool before : {true, false})
    {
        const NodeContainer user = MakeNodes(1);
        const auto move = [&] { Ns2MobilityHelper(path).Install(user.Begin(), user.End()); };
        Helper lifi;
        lifi.SetScene(MakeBlackRoom());
        const Ptr<NetDevice> ap = lifi.InstallAccessPoints(MakeNodes(1)).Get(0);
        before ? move() : void();
        const auto station = lifi.InstallStations(user).Get(0);
        before ? void() : move();
        BOOST_CHECK_CLOSE(GetDownlinkGain(lifi), GainAside(0.1), 1e-4);
        BOOST_TEST(Deliver(ap, station) > 0);
        BOOST_CHECK_CLOSE(GetDownlinkGain(lifi), GainAside(1), 1e-4);
        BOOST_CHECK_CLOSE(user.Get(0)->GetObject<MobilityModel>()->GetPosition().x, 3, 1e-4);
        Simulator::Destroy();
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_mobility_helper_may_come_after_the_devices, Helper, Helpers)
{
    // Either the scene has no place for the station, or the helper holds that place back.
    for (const bool deferred : {false, true})
    {
        optical::Scene scene = MakeBlackRoom();
        Helper lifi;
        lifi.SetScene(scene);
        if (deferred)
        {
            lifi.DeferPlacement();
        }
        const Ptr<NetDevice> ap = lifi.InstallAccessPoints(MakeNodes(1)).Get(0);
        const NodeContainer users = MakeNodes(deferred ? 1 : 2);
        const Ptr<NetDevice> station = lifi.InstallStations(users).Get(users.GetN() - 1);
        MobilityHelper mobility;
        mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
        mobility.Install(station->GetNode());
        const auto walk = DynamicCast<ConstantVelocityMobilityModel>(
            station->GetNode()->GetObject<MobilityModel>());
        BOOST_REQUIRE(walk);
        walk->SetPosition({2, 2, 1});
        walk->SetVelocity({1, 0, 0});
        BOOST_TEST(Deliver(ap, station) > 0);
        BOOST_CHECK_CLOSE(lifi.GetLinkTable()->GetLink(0, users.GetN()).GetGain(),
                          GainAside(0.45),
                          1e-4);
        BOOST_CHECK_CLOSE(ap->GetNode()->GetObject<MobilityModel>()->GetPosition().z, 3, 1e-9);
        Simulator::Destroy();
    }
}

BOOST_AUTO_TEST_CASE(a_radio_may_come_before_the_nodes_have_places)
{
    for (const bool moving : {false, true})
    {
        OpticalIndoorHelper lifi;
        lifi.SetScene(MakeBlackRoom());
        lifi.DeferPlacement();
        lifi.InstallAccessPoints(MakeNodes(1));
        const NetDeviceContainer stations = lifi.InstallStations(MakeNodes(1));
        const auto node = CreateObject<Node>();
        const auto radio = OpticalRadioHelper().Install(node, stations);
        if (moving)
        {
            MobilityHelper mobility;
            mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
            mobility.Install(node);
            const auto walk = node->GetObject<ConstantVelocityMobilityModel>();
            BOOST_REQUIRE(walk);
            walk->SetVelocity({5, 0, 0});
        }
        RunFor(0.2);
        BOOST_TEST(radio->IsRadioUp(stations.Get(0)));
        // Without a model of its own, it is at the one lamp.
        BOOST_CHECK_CLOSE(node->GetObject<MobilityModel>()->GetPosition().x, moving ? 1 : 2, 1e-6);
        Simulator::Destroy();
    }
}

BOOST_AUTO_TEST_CASE(a_reuse_plan_names_lamps_that_have_moved_since)
{
    const auto run = [](double x) {
        return GetComplaints([x] {
            OpticalIndoorHelper lifi;
            lifi.SetScene(MakeBlackRoom());
            lifi.DeferPlacement();
            const NodeContainer nodes = MakeNodes(1);
            OpticalReuseHelper reuse;
            reuse.SetSubBands(2);
            reuse.Install(lifi.InstallAccessPoints(nodes), {});
            nodes.Get(0)->AggregateObject(PlaceAt<ConstantVelocityMobilityModel>({x, 2, 3}));
            RunFor(1e-6);
            std::cerr << "<running>";
        });
    };
    BOOST_TEST(run(2) == "<running>");
    BOOST_TEST(run(3).find("place the nodes first") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(an_orientation_model_turns_tilted_optics_whenever_it_comes)
{
    // Rounding leaves the cross product of such a direction with itself just beside 0 under FMA.
    optical::Scene scene = MakeBlackRoom();
    scene.receivers[0].direction = {-0.3, 0.1, 0.7};
    for (const double timeS : {0.0, 0.1})
    {
        OpticalIndoorHelper lifi;
        lifi.SetScene(scene);
        lifi.InstallAccessPoints(MakeNodes(1));
        const Ptr<Node> node = lifi.InstallStations(MakeNodes(1)).Get(0)->GetNode();
        timeS > 0 ? RunFor(timeS) : void();
        const double cosine = 0.7 / Length(scene.receivers[0].direction);
        BOOST_CHECK_CLOSE(GetDownlinkGain(lifi), GainAside(0) * cosine, 1e-4);
        node->AggregateObject(CreateObject<OpticalFixedOrientationModel>());
        BOOST_CHECK_CLOSE(GetDownlinkGain(lifi), GainAside(0), 1e-4);
        Simulator::Destroy();
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(one_helper_gives_each_run_what_a_fresh_one_does, Helper, Helpers)
{
    Helper fresh;
    fresh.SetScene(MakeBlackRoom(), {5, 0, 0});
    const double expectedS = RunCell(fresh);
    BOOST_TEST(expectedS > 0);
    Helper lifi;
    for (const bool setsScene : {true, false, true})
    {
        setsScene ? lifi.SetScene(MakeBlackRoom(), {5, 0, 0}) : void();
        BOOST_CHECK_CLOSE(RunCell(lifi), expectedS, 1e-9);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(defaults_count_until_the_devices_are_installed, Helper, Helpers)
{
    Helper lifi;
    lifi.SetScene(MakePlainRoom());
    for (const int bounces : {0, 1})
    {
        Config::SetDefault("ns3::OpticalSolvedLinkSource::Bounces", IntegerValue(bounces));
        lifi.InstallAccessPoint(CreateObject<Node>(), {"lamp", {2, 2, 3}});
        lifi.InstallStation(CreateObject<Node>(), {"down", {2, 2, 1}, {0, 0, -1}});
        BOOST_TEST((GetDownlinkGain(lifi) > 0) == (bounces > 0));
        Simulator::Destroy();
    }
    Config::Reset();
}

BOOST_AUTO_TEST_CASE_TEMPLATE(copies_share_a_room_and_need_not_last, Helper, Helpers)
{
    NetDeviceContainer stations;
    Ptr<NetDevice> ap;
    {
        optical::Scene scene = MakeBlackRoom();
        scene.receivers.push_back({"second", {2.5, 2, 1}, {0, 0, 1}, 2e-4});
        Helper lifi;
        lifi.SetScene(scene);
        Helper copy = lifi;
        Helper elsewhere = lifi;
        elsewhere.SetScene(MakeBlackRoom(), {50, 0, 0});
        stations.Add(copy.InstallStations(MakeNodes(1)));
        stations.Add(lifi.InstallStations(MakeNodes(1)));
        ap = lifi.InstallAccessPoints(MakeNodes(1)).Get(0);
    }
    const Ptr<Node> second = stations.Get(1)->GetNode();
    BOOST_CHECK_CLOSE(second->GetObject<MobilityModel>()->GetPosition().x, 2.5, 1e-9);
    BOOST_TEST(Deliver(ap, stations.Get(0)) > 0);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(nodes_may_be_added_during_a_run, Helper, Helpers)
{
    optical::Scene scene = MakeBlackRoom();
    scene.receivers.clear();
    Helper lifi;
    lifi.SetScene(scene);
    const Ptr<NetDevice> ap = lifi.InstallAccessPoints(MakeNodes(1)).Get(0);
    RunFor(0.2);
    const auto station = lifi.InstallStations(MakeNodes(1)).Get(0);
    station->GetNode()->AggregateObject(PlaceAt({2.2, 2, 1}));
    BOOST_TEST(Deliver(station, ap) > 0);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_flat_script_with_global_routing_works, Helper, Helpers)
{
    // The stack comes first, the stations before the access point, and all nodes are at z = 0.
    optical::Scene scene = MakeBlackRoom();
    const NodeContainer nodes = MakeNodes(3);
    InternetStackHelper().Install(nodes);
    Helper lifi;
    lifi.SetScene(scene, {-2, -2, -1});
    lifi.DeferPlacement();
    lifi.SetAccessPointOffset({0, 0, 2});
    const auto station = lifi.InstallStations(nodes.Get(0));
    const auto lan = lifi.InstallAccessPoints(nodes.Get(1));
    const auto user = AddIpv4({station, lan});
    AddIpv4(PointToPointHelper().Install(nodes.Get(1), nodes.Get(2)), "10.2.0.0");
    MobilityHelper().Install(nodes);
    nodes.Get(0)->GetObject<MobilityModel>()->SetPosition({-0.5, 0, 0});
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    const auto far = AddSink(nodes.Get(2), UDP, InetSocketAddress(9));
    const auto near = AddSink(nodes.Get(0), UDP, InetSocketAddress(9));
    SendUdp(nodes.Get(0), InetSocketAddress("10.2.0.2", 9), "80kbps", 1, 0.3);
    SendUdp(nodes.Get(2), InetSocketAddress(user.GetAddress(0), 9), "80kbps", 1, 0.3);
    RunFor(0.8);
    BOOST_CHECK_CLOSE(lifi.GetLinkTable()->GetLink(1, 0).GetGain(), GainAside(0.5), 1e-4);
    BOOST_TEST(far->GetTotalRx() == DATAGRAM);
    BOOST_TEST(near->GetTotalRx() == DATAGRAM);
}

BOOST_AUTO_TEST_CASE(a_device_may_be_touched_after_its_run)
{
    OpticalIndoorHelper lifi;
    lifi.SetScene(MakeBlackRoom());
    const auto ap = lifi.InstallAccessPoint(CreateObject<Node>(), lifi.GetScene().transmitters[0]);
    const auto station = lifi.InstallStation(CreateObject<Node>(), lifi.GetScene().receivers[0]);
    const auto table = lifi.GetLinkTable();
    BOOST_TEST(Deliver(ap, station) > 0);
    Simulator::Destroy();
    BOOST_TEST(ap->GetCounters().delivered == 10U);
    BOOST_TEST(!SendOne(station, ap->GetAddress()));
    BOOST_TEST(!station->GetDownlinkQuality());
    BOOST_TEST(station->AssignStreams(1) == 0);
    BOOST_CHECK_CLOSE(table->GetLink(0, 1).GetGain(), GainAside(0), 1e-4);
    BOOST_TEST(lifi.GetLinkTable()->GetNEmitters() == 0U);
}

BOOST_AUTO_TEST_CASE(an_order_that_cannot_work_is_named_before_the_run_goes_on)
{
    using Slip = std::function<void(OpticalIndoorHelper&, Ptr<Node>)>;
    const auto run = [](const Slip& slip) {
        return GetComplaints([&] {
            OpticalIndoorHelper lifi;
            lifi.SetScene(MakeBlackRoom());
            lifi.InstallAccessPoints(MakeNodes(1));
            slip(lifi, lifi.InstallStations(MakeNodes(1)).Get(0)->GetNode());
            RunFor(1e-6);
            std::cerr << "<running>";
        });
    };
    BOOST_TEST(run([](auto&, auto) {}) == "<running>");
    const std::map<std::string, Slip> slips{
        {"DeferPlacement()", [](auto&, auto node) { MobilityHelper().Install(node); }},
        {"\"FullDuplex\" on the helper has no effect",
         [](auto& lifi, auto) { lifi.SetPhyAttribute("FullDuplex", StringValue("true")); }},
        {"SetStationEmitter() has no", [](auto& lifi, auto) { lifi.SetStationEmitter({}); }},
        {"SetAccessPointDetector() has no",
         [](auto& lifi, auto) { lifi.SetAccessPointDetector({}); }},
        {"TdmaMac\") has no", [](auto& lifi, auto) { lifi.SetMac("ns3::OpticalTdmaMac"); }},
        {"SetScene() has no", [](auto& lifi, auto) { lifi.SetScene(MakeBlackRoom()); }},
        {"more than one mobility model",
         [](auto& lifi, auto) {
             const auto node = CreateObject<Node>();
             node->AggregateObject(PlaceAt({1, 1, 1}));
             lifi.InstallStations(node);
             node->AggregateObject(PlaceAt<ConstantVelocityMobilityModel>({1, 1, 1}));
         }},
        {"no station is below",
         [](auto&, auto node) {
             node->AggregateObject(PlaceAt<ConstantVelocityMobilityModel>({1, 1, 3}));
         }},
        {"set them for each run", [](auto& lifi, auto) {
             lifi.GetLinkTable()->AddBlocker(PlaceAt({1, 1, 0}));
             Simulator::Destroy();
             lifi.InstallAccessPoints(MakeNodes(1));
         }}};
    for (const auto& [words, slip] : slips)
    {
        const std::string text = run(slip);
        BOOST_TEST((text.rfind("warning: ", 0) == 0 && text.find(words) < text.find("<running>")),
                   words << ": " << text);
    }
}

BOOST_AUTO_TEST_CASE(a_fine_time_resolution_works_and_a_coarse_one_is_named)
{
    const char* program = boost::unit_test::framework::master_test_suite().argv[0];
    for (const auto& [unit, words] : std::map<Time::Unit, std::string>{{Time::S, "Time::S is"},
                                                                       {Time::US, "Time::US is"},
                                                                       {Time::FS, "delivered"}})
    {
        for (const char* mac : {"Csma", "Tdma", "Aloha", "Wifi"})
        {
            for (const char* when : {"early", "late"})
            {
                const std::string number = std::to_string(unit);
                const std::string text = GetComplaints([&] {
                    dup2(STDERR_FILENO, STDOUT_FILENO);
                    execlp(program,
                           program,
                           "--run_test=with_a_resolution",
                           "--",
                           number.c_str(),
                           mac,
                           when,
                           nullptr);
                });
                BOOST_TEST(text.find(words) != text.npos, mac << ", " << when << ": " << text);
            }
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
