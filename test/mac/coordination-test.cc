// SPDX-License-Identifier: GPL-2.0-only

// Which TDMA cells send at the same time, and what each station gets.

#include "theory.h"

#include "ns3/double.h"
#include "ns3/optical-tdma-mac.h"
#include "ns3/pointer.h"

#include <boost/test/unit_test.hpp>

using namespace ns3;
using namespace ns3::test;

namespace
{

/** Cells in a row. An access point reaches its neighbours' stations with the given gain. */
struct Row : Network
{
    Row(const std::vector<size_t>& cellOf, double crossGain, const Settings& settings = {})
        : Network("Tdma", cellOf.back() + 1, cellOf.size(), settings),
          cells(cellOf)
    {
        for (size_t i = 0; i < stations.size(); ++i)
        {
            for (size_t ap = 0; ap < aps.size(); ++ap)
            {
                const bool near = ap + 1 == cells[i] || ap == cells[i] + 1;
                SetGain(aps[ap], stations[i], ap == cells[i] ? BRIGHT : near * crossGain);
            }
        }
    }

    /** \return the packets of each saturated station in 0.1 s */
    std::vector<double> Serve(bool uplink = false)
    {
        RunFor(0.12);
        for (size_t i = 0; i < stations.size(); ++i)
        {
            uplink ? Saturate(stations[i], aps[cells[i]]) : Saturate(aps[cells[i]], stations[i]);
        }
        RunFor(0.06);
        const auto counter =
            uplink ? &OpticalMacCounters::delivered : &OpticalMacCounters::received;
        return Gains(stations, counter, 0.1);
    }

    double GetRepeatedShare() const
    {
        const auto sum = [this](auto counter) {
            return Sum(aps, counter) + Sum(stations, counter);
        };
        return 1.0 * sum(&OpticalMacCounters::retransmissions) /
               sum(&OpticalMacCounters::transmissions);
    }

    std::string GetCoordinator() const
    {
        PointerValue coordinator;
        aps.back()->GetMac()->GetAttribute("Coordinator", coordinator);
        return coordinator.GetObject()->GetInstanceTypeId().GetName();
    }

    std::vector<size_t> cells;
};

/** Gives the whole of each superframe to the next cell. */
class OneByOneCoordinator : public OpticalTdmaCoordinator
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("OneByOneCoordinator")
                                .SetParent<OpticalTdmaCoordinator>()
                                .AddConstructor<OneByOneCoordinator>();
        return tid;
    }

    Time Coordinate(const Cells& cells) override
    {
        const auto& cell = cells[m_turn++ % cells.size()];
        return cell->RunSuperframe(cell->GetSuperframeDuration());
    }

  private:
    size_t m_turn = 0;
};

/** Gives the first of a cell's two flows three times the time of the other. */
class ThreeToOneScheduler : public OpticalTdmaScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ThreeToOneScheduler")
                                .SetParent<OpticalTdmaScheduler>()
                                .AddConstructor<ThreeToOneScheduler>();
        return tid;
    }

    std::vector<Time> Allocate(const std::vector<OpticalTdmaDemand>& demands, Time time) override
    {
        BOOST_CHECK(GetAccessPoint()->IsAccessPoint());
        const Time quarter = time / int64_t{4};
        return demands.size() == 2 ? std::vector{time - quarter, quarter}
                                   : std::vector(demands.size(), time);
    }
};

/** Never serves the uplink. */
class DownlinkOnlyMac : public OpticalTdmaMac
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OpticalDownlinkOnlyMac")
                                .SetParent<OpticalTdmaMac>()
                                .AddConstructor<DownlinkOnlyMac>();
        return tid;
    }

  protected:
    void ReceiveReport(Mac48Address station, const OpticalBacklog&) override
    {
        OpticalTdmaMac::ReceiveReport(station, {});
    }
};

} // namespace

BOOST_AUTO_TEST_SUITE(coordination)

BOOST_AUTO_TEST_CASE(cells_that_hear_each_other_send_together_at_the_rate_of_their_sinr)
{
    for (const bool uplink : {false, true})
    {
        const double alone = Total(Row({0}, 0).Serve(uplink));
        // The neighbour is 26 dB down, and still well above the noise.
        Row row({0, 1}, BRIGHT / 20);
        const double together = Total(row.Serve(uplink));
        const auto phy = [&](size_t i) { return (uplink ? row.stations : row.aps)[i]->GetPhy(); };
        const auto peer = (uplink ? row.aps : row.stations)[0]->GetPhy()->GetAddress();
        const double share = phy(0)->GetLinkQuality(peer, {phy(1)->GetAddress()})->dataRateBps /
                             phy(0)->GetLinkQuality(peer)->dataRateBps;
        BOOST_TEST(share < 1);
        BOOST_CHECK_CLOSE_FRACTION(together, 2 * share * alone, 0.06);
        BOOST_TEST(row.GetRepeatedShare() < 0.02);
    }
}

BOOST_AUTO_TEST_CASE(a_row_of_cells_that_drown_their_neighbours_reuses_every_second)
{
    const double alone = Total(Row({0}, 0).Serve());
    Row row({0, 1, 2, 3, 4, 5}, 0.8 * BRIGHT);
    const auto packets = row.Serve();
    BOOST_TEST(Total(packets) > 0.9 * 3 * alone);
    BOOST_TEST(Total(packets) < 1.01 * 3 * alone);
    BOOST_TEST(row.GetRepeatedShare() < 0.02);
}

BOOST_AUTO_TEST_CASE(time_is_shared_among_stations_and_not_cells)
{
    for (const bool uplink : {false, true})
    {
        BOOST_TEST(JainIndex(Row({0, 0, 0, 1}, 0.8 * BRIGHT).Serve(uplink)) > 0.99);
    }
}

BOOST_AUTO_TEST_CASE(no_slot_is_shared_that_the_phy_cannot_survive)
{
    // The first loses a frame at any overlap, and the second's mode needs more than the 14 dB.
    for (const Settings& settings :
         {Settings{{"ImddPhy::Capture", "false"}},
          Settings{{"ImddPhy::RateControl", "Fixed"}, {"ImddPhy::Mode", "9"}}})
    {
        const double alone = Total(Row({0}, 0, settings).Serve());
        Row row({0, 1}, BRIGHT / 5, settings);
        BOOST_CHECK_CLOSE_FRACTION(Total(row.Serve()), alone, 0.08);
        BOOST_TEST(row.GetRepeatedShare() < 0.02);
    }
}

BOOST_AUTO_TEST_CASE(setting_the_reuse_threshold_selects_its_rule_even_at_the_default)
{
    const std::string threshold = "ns3::OpticalThresholdCoordinator";
    {
        Row row({0, 1}, 0);
        RunFor(0.01);
        BOOST_TEST(row.GetCoordinator() == "ns3::OpticalSinrCoordinator");
        row.aps[0]->GetMac()->SetAttribute("ReuseThreshold", DoubleValue(-3));
        RunFor(0.01);
        BOOST_TEST(row.GetCoordinator() == threshold);
    }
    for (const Settings& settings : {Settings{{"OpticalTdmaMac::ReuseThreshold", "-3"}},
                                     Settings{{"OpticalTdmaMac::Coordinator", threshold}}})
    {
        // It makes these cells take turns, and halves the time between them.
        const auto packets = Row({0, 0, 1}, BRIGHT / 20, settings).Serve();
        BOOST_CHECK_CLOSE_FRACTION(packets[0] + packets[1], packets[2], 0.08);
    }
}

BOOST_AUTO_TEST_CASE(a_coordinator_can_be_replaced)
{
    const double alone = Total(Row({0}, 0).Serve());
    const std::string name = OneByOneCoordinator::GetTypeId().GetName();
    const auto packets = Row({0, 1}, 0, {{"OpticalTdmaMac::Coordinator", name}}).Serve();
    BOOST_CHECK_CLOSE_FRACTION(Total(packets), alone, 0.02);
}

BOOST_AUTO_TEST_CASE(a_schedulers_shares_hold_among_cells_that_take_turns)
{
    const std::string name = ThreeToOneScheduler::GetTypeId().GetName();
    Row row({0, 0, 1, 1}, 0.8 * BRIGHT, {{"OpticalTdmaMac::Scheduler", name}});
    row.Serve();
    RunFor(0.5);
    const auto packets = Gains(row.stations, &OpticalMacCounters::received, 0.3);
    BOOST_CHECK_CLOSE_FRACTION(packets[0] / packets[1], 3, 0.15);
    BOOST_CHECK_CLOSE_FRACTION(packets[2] / packets[3], 3, 0.15);
}

BOOST_AUTO_TEST_CASE(the_tdma_mac_can_be_subclassed)
{
    DownlinkOnlyMac::GetTypeId();
    Network network("DownlinkOnly", 1, 1);
    network.LightCell();
    RunFor(0.1);
    SendOne(network.aps[0], network.stations[0]->GetAddress());
    SendOne(network.stations[0], network.aps[0]->GetAddress());
    RunFor(0.05);
    BOOST_TEST(network.stations[0]->GetCounters().received == 1U);
    BOOST_TEST(network.aps[0]->GetCounters().received == 0U);
}

BOOST_AUTO_TEST_CASE(the_default_superframe_is_mostly_data_on_a_slow_phy)
{
    Row row({0}, 0, {{"ImddPhy::Waveform", "ns3::ImddDcoOfdm[Bandwidth=5e6]"}});
    const double bps = Total(row.Serve()) * 8 * PACKET_BYTES / 0.1;
    BOOST_TEST(bps > 0.6 * row.stations[0]->GetDownlinkQuality()->dataRateBps);
}

BOOST_AUTO_TEST_SUITE_END()
