// SPDX-License-Identifier: GPL-2.0-only

// Association policies, and controllers that assign, move and refuse.

#include "ledger.h"

#include "ns3/optical-association-controller.h"
#include "ns3/pointer.h"

#include <boost/test/unit_test.hpp>

using namespace ns3;
using namespace ns3::test;

namespace
{

const std::string BALANCER = "ns3::OpticalLoadBalancingController";

/** Does what a test says. */
class ScriptedController : public OpticalAssociationController
{
  public:
    using OpticalAssociationController::Move;

    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ScriptedController").SetParent<OpticalAssociationController>();
        return tid;
    }

    /** \return one that the devices of the next Network share */
    static Ptr<ScriptedController> Install()
    {
        const auto controller = CreateObject<ScriptedController>();
        Config::SetDefault("ns3::OpticalAssociation::Controller", PointerValue(controller));
        return controller;
    }

    Device Assign(Device, Device wanted) override
    {
        ++requests;
        return open ? (only ? only : wanted) : nullptr;
    }

    bool open = true;
    Device only;
    unsigned requests = 0;
};

class WeakestSignalPolicy : public OpticalAssociationPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("WeakestSignalPolicy")
                                .SetParent<OpticalAssociationPolicy>()
                                .AddConstructor<WeakestSignalPolicy>();
        return tid;
    }

    std::optional<Mac48Address> Choose(const OpticalAssociation& station) override
    {
        std::map<double, Mac48Address> bySnr;
        for (const OpticalCandidate& candidate : station.GetCandidates())
        {
            bySnr[candidate.snrDb] = candidate.accessPoint;
        }
        return bySnr.empty() ? std::nullopt : std::optional(bySnr.begin()->second);
    }
};

/** All stations get the first access point 4.4 dB more strongly than the second. */
void
LightUnevenly(Network& network)
{
    for (const auto& station : network.stations)
    {
        network.SetGain(network.aps[0], station, 0.5 * BRIGHT);
        network.SetGain(network.aps[1], station, 0.3 * BRIGHT);
    }
}

size_t
CountCell(const Network& network, const Device& accessPoint)
{
    return std::count_if(network.stations.begin(), network.stations.end(), [&](const Device& s) {
        return s->GetAccessPoint() == accessPoint;
    });
}

uint32_t
CountHandovers(const Network& network)
{
    uint32_t handovers = 0;
    for (const auto& station : network.stations)
    {
        handovers += station->GetAssociation()->GetHandovers();
    }
    return handovers;
}

} // namespace

BOOST_AUTO_TEST_SUITE(controller)

BOOST_AUTO_TEST_CASE(a_stations_policy_can_be_replaced)
{
    const std::string name = WeakestSignalPolicy::GetTypeId().GetName();
    Network network("Csma", 2, 1, {{"OpticalAssociation::Policy", name}});
    LightUnevenly(network);
    RunFor(0.5);
    BOOST_TEST(CountCell(network, network.aps[1]) == 1U);
    BOOST_TEST(CountHandovers(network) == 0U);
}

BOOST_AUTO_TEST_CASE(a_controller_assigns_and_moves_and_the_packets_follow)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        BOOST_TEST_INFO_SCOPE(mac);
        const auto controller = ScriptedController::Install();
        Network network(mac, 3, 1);
        const auto station = network.stations[0];
        const auto lan = network.AddBackbone();
        controller->only = network.aps[1];
        LightUnevenly(network);
        RunFor(0.5);
        BOOST_TEST(station->GetAccessPoint() == network.aps[1]);
        BOOST_TEST(CountHandovers(network) == 0U);

        Ledger ledger(network);
        ledger.Send(lan, station, 200);
        ledger.Send(station, lan, 50);
        RunFor(0.002);
        controller->only = nullptr;
        BOOST_TEST(!controller->Move(station, network.aps[2])); // it is dark
        BOOST_TEST(controller->Move(station, network.aps[0]));
        RunFor(0.2);
        BOOST_TEST(station->GetAccessPoint() == network.aps[0]);
        BOOST_TEST(ledger.received.size() == 250U);
        BOOST_TEST(ledger.Count(1) == 250U);
    }
}

BOOST_AUTO_TEST_CASE(a_refused_station_waits_and_gets_nothing_until_it_is_let_in)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        BOOST_TEST_INFO_SCOPE(mac);
        const auto controller = ScriptedController::Install();
        Network network(mac, 1, 1, {{"OpticalMacQueue::MaxDelay", "5s"}});
        const auto station = network.stations[0];
        unsigned refusals = 0;
        Listen<Mac48Address>(station->GetAssociation(), "Refused", [&](auto) { ++refusals; });
        network.LightCell();
        RunFor(0.1);
        network.SetGain(network.aps[0], station, 0);
        RunFor(0.2);
        controller->open = false;
        network.LightCell();
        RunFor(0.2);
        Ledger ledger(network);
        ledger.Send(network.aps[0], station, 10);
        ledger.Send(station, network.aps[0], 10);
        RunFor(1.5);
        BOOST_TEST(refusals == 2U); // once in each "RefusalTime"
        BOOST_TEST(!station->IsLinkUp());
        BOOST_TEST(ledger.Count(0) == 20U);
        controller->open = true;
        RunFor(0.7);
        BOOST_TEST(ledger.received.size() == 20U);
    }
}

BOOST_AUTO_TEST_CASE(a_refused_handover_keeps_the_link)
{
    const auto controller = ScriptedController::Install();
    Network network("Tdma", 2, 1);
    network.SetGain(network.aps[1], network.stations[0], 0.3 * BRIGHT);
    RunFor(0.1);
    controller->open = false;
    LightUnevenly(network);
    RunFor(0.5);
    BOOST_TEST(CountCell(network, network.aps[1]) == 1U);
    BOOST_TEST(controller->requests > 2U);
    BOOST_TEST(controller->requests <= 1 + 500 / 80U); // once in each "TimeToTrigger"
}

BOOST_AUTO_TEST_CASE(the_balancer_spreads_a_crowd_and_comes_to_rest)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        BOOST_TEST_INFO_SCOPE(mac);
        Network network(mac, 2, 10, {{"OpticalAssociation::Controller", BALANCER}});
        LightUnevenly(network);
        for (const auto& station : network.stations)
        {
            network.SetGain(network.aps[1], station, 0);
        }
        RunFor(0.3);
        BOOST_TEST(CountCell(network, network.aps[0]) == 10U);
        LightUnevenly(network);
        RunFor(3.5);
        // The rates differ by a seventh, so a fifth move would gain less than "MinGain".
        BOOST_TEST(CountCell(network, network.aps[1]) == 4U);
        BOOST_TEST(CountHandovers(network) == 4U);
    }
}

BOOST_AUTO_TEST_CASE(full_cells_send_stations_on_and_then_refuse_them)
{
    for (const char* mac : {"Csma", "Tdma", "Aloha"})
    {
        BOOST_TEST_INFO_SCOPE(mac);
        Network network(mac,
                        2,
                        8,
                        {{"OpticalAssociation::Controller", BALANCER + "[MaxStations=3]"}});
        LightUnevenly(network);
        RunFor(0.4);
        BOOST_TEST(CountCell(network, network.aps[0]) == 3U);
        BOOST_TEST(CountCell(network, network.aps[1]) == 3U);
        // A station that goes dark frees its place.
        const auto isServed = [](const Device& station) { return station->IsLinkUp(); };
        const auto gone = *std::find_if(network.stations.begin(), network.stations.end(), isServed);
        network.SetGain(network.aps[0], gone, 0);
        network.SetGain(network.aps[1], gone, 0);
        RunFor(1.2);
        BOOST_TEST(!gone->IsLinkUp());
        BOOST_TEST(CountCell(network, nullptr) == 2U);
    }
}

BOOST_AUTO_TEST_SUITE_END()
