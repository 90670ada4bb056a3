// SPDX-License-Identifier: GPL-2.0-only

// 802.11bb with several stations or access points.

#include "wifi-lab.h"

#include "ns3/config.h"
#include "ns3/log.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/sta-wifi-mac.h"

#include <boost/test/unit_test.hpp>
#include <iostream>
#include <regex>
#include <sstream>

using namespace ns3;
using lab::FlatAt;
using lab::WifiLab;

namespace
{

/** A cell with a good station, and one whose downlink is as good but whose uplink is given. */
struct UnevenCell : public WifiLab
{
    explicit UnevenCell(double uplinkDb, bool fastAnswers = false, const std::string& mcs = "")
        : WifiLab(36, mcs)
    {
        helper.SetFastAcknowledgements(fastAnswers);
        links->SetResponse("ap", "good", FlatAt(30));
        links->SetResponse("ap", "weak", FlatAt(30));
        links->SetResponse("good", "weak", FlatAt(10));
        SetUplink(uplinkDb);
        ap = AddAccessPoint("ap");
        good = AddStation("good");
        weak = AddStation("weak");
        Run(JOINED_S);
    }

    void SetUplink(double snrDb)
    {
        links->SetResponse("weak", "ap", FlatAt(snrDb));
    }

    /** \return what the good and the weak station get of an offer to each */
    std::pair<double, double> Measure(double goodMbps, double weakMbps, double durationS)
    {
        arrivals.clear();
        Offer(ap, weak, weakMbps, durationS);
        const double mbps = MeasureMbps(ap, good, goodMbps, durationS);
        return {mbps, arrivals[weak].size() * 12e-3 / durationS};
    }

    Ptr<WifiNetDevice> ap;
    Ptr<WifiNetDevice> good;
    Ptr<WifiNetDevice> weak;
};

/** Two access points behind a switch, and a station that is at first nearer to the left one. */
struct TwoCells : public WifiLab
{
    TwoCells()
    {
        links->SetResponse("left", "right", FlatAt(20));
        Place(25, 20);
        left = AddAccessPoint("left");
        right = AddAccessPoint("right");
        station = AddStation("station");
        NetDeviceContainer accessPoints(left);
        accessPoints.Add(right);
        gateway = OpticalIndoorHelper::InstallBackbone(CreateObject<Node>(), accessPoints);
        const auto note = +[](std::vector<Address>* all, Mac48Address ap) { all->push_back(ap); };
        station->GetMac()->TraceConnectWithoutContext("Assoc", MakeBoundCallback(note, &joined));
        Run(JOINED_S);
    }

    void Place(double leftDb, double rightDb)
    {
        links->SetResponse("left", "station", FlatAt(leftDb));
        links->SetResponse("right", "station", FlatAt(rightDb));
    }

    Ptr<WifiNetDevice> left;
    Ptr<WifiNetDevice> right;
    Ptr<WifiNetDevice> station;
    Ptr<NetDevice> gateway;
    std::vector<Address> joined;
};

} // namespace

BOOST_AUTO_TEST_SUITE(wifi_cells)

BOOST_AUTO_TEST_CASE(a_weak_uplink_slows_no_downlink)
{
    // MCS 9 carries 100 Mb/s.
    for (const char* mcs : {"", "HeMcs9"})
    {
        const auto [goodMbps, weakMbps] = UnevenCell(3, false, mcs).Measure(40, 40, 0.1);
        BOOST_TEST(goodMbps > 38);
        BOOST_TEST(weakMbps > 38);
    }
    // With fast answers, only MCS 0 and its 8.6 Mb/s are answered at a rate that 2 dB can carry.
    const auto [goodMbps, weakMbps] = UnevenCell(2, true).Measure(20, 3, 0.2);
    BOOST_TEST(goodMbps > 19);
    BOOST_TEST(weakMbps > 2.8);
}

BOOST_AUTO_TEST_CASE(a_station_that_cannot_be_heard_is_given_up_until_it_can)
{
    UnevenCell cell(20);
    cell.Measure(10, 10, 0.05);
    cell.SetUplink(-10);
    cell.Measure(10, 10, 0.1);
    BOOST_TEST(cell.Measure(10, 10, 0.2).first > 9.5);
    cell.SetUplink(20);
    WifiLab::Run(0.15);
    BOOST_TEST(cell.Measure(10, 10, 0.1).second > 9.5);
}

BOOST_AUTO_TEST_CASE(stations_that_are_never_heard_keep_trying_and_disturb_nobody)
{
    // With ns-3's own timer, the request of some node would fall due while it scans again.
    UnevenCell cell(-10);
    for (int i = 0; i < 6; ++i)
    {
        const std::string name = "faint-" + std::to_string(i);
        cell.links->SetResponse("ap", name, FlatAt(30));
        cell.links->SetResponse(name, "ap", FlatAt(-20));
        cell.AddStation(name);
    }
    WifiLab::Run(2.5);
    BOOST_TEST(cell.Measure(10, 10, 0.1).first > 9.5);
    cell.SetUplink(20);
    WifiLab::Run(0.3);
    BOOST_TEST(cell.Measure(10, 10, 0.1).second > 9.5);
}

BOOST_AUTO_TEST_CASE(rate_control_learns_of_a_hidden_cell)
{
    // The SINR is 15 dB, which is enough for MCS 4 and its 47 Mb/s. MCS 9 needs 25 dB.
    WifiLab lab;
    lab.links->SetResponse("ap", "station", FlatAt(30));
    lab.links->SetResponse("hidden", "served", FlatAt(30));
    const auto ap = lab.AddAccessPoint("ap");
    const auto station = lab.AddStation("station");
    lab.helper.SetChannelNumber(40);
    const auto hidden = lab.AddAccessPoint("hidden");
    const auto served = lab.AddStation("served");
    lab.links->SetResponse("hidden", "station", FlatAt(40));
    lab.links->SetGain("station", "hidden", 0);
    WifiLab::Run(WifiLab::JOINED_S);
    const double sinrDb =
        lab.helper.GetLinkQuality(ap, station, NetDeviceContainer(hidden))->sinrDb;
    BOOST_TEST((sinrDb > 13.5 && sinrDb < 17), "the SINR is " << sinrDb);
    WifiLab::Offer(hidden, served, 120, 0.3);
    lab.MeasureMbps(ap, station, 60, 0.1);
    BOOST_TEST(lab.MeasureMbps(ap, station, 60, 0.2) > 0.8 * 47);
}

BOOST_AUTO_TEST_CASE(a_station_roams_beyond_the_hysteresis_and_its_packets_follow)
{
    TwoCells cells;
    const std::vector<Address> there{cells.left->GetAddress(), cells.right->GetAddress()};
    cells.Place(25, 27.5);
    WifiLab::Run(0.4);
    BOOST_TEST(cells.joined.size() == 1);

    // A handover takes about a millisecond, in which at most two of these packets come.
    WifiLab::Offer(cells.gateway, cells.station, 12, 0.3);
    cells.Place(25, 28.5);
    WifiLab::Run(0.079);
    BOOST_TEST(cells.joined.size() == 1);
    WifiLab::Run(0.23);
    BOOST_TEST((cells.joined == there));
    BOOST_TEST(cells.arrivals[cells.station].size() >= 298);

    // Back, from a link that has gone dark under load.
    WifiLab::Offer(cells.gateway, cells.station, 12, 0.3);
    cells.Place(25, -30);
    WifiLab::Run(0.3);
    BOOST_TEST(cells.joined.size() == 3);
    BOOST_TEST(cells.MeasureMbps(cells.gateway, cells.station, 12, 0.1) > 11.5);
    cells.Place(20, 30);
    WifiLab::Run(0.3);
    BOOST_TEST(cells.MeasureMbps(cells.gateway, cells.station, 12, 0.1) > 11.5);
}

BOOST_AUTO_TEST_CASE(a_backlog_moves_to_the_next_access_point)
{
    // 400 packets take 0.7 s at the MCS 0 of 2 dB. One A-MPDU of three may be on the air.
    TwoCells cells;
    cells.Place(2, 30);
    WifiLab::Offer(cells.gateway, cells.station, 480, 0.01);
    WifiLab::Run(0.3);
    BOOST_TEST(cells.arrivals[cells.station].size() >= 390);
    BOOST_TEST(cells.arrivals[cells.station].size() <= 400);
}

BOOST_AUTO_TEST_CASE(a_station_avoids_an_access_point_that_cannot_hear_it)
{
    TwoCells cells;
    cells.Place(20, 30);
    cells.links->SetResponse("station", "right", FlatAt(-5));
    BOOST_TEST(cells.MeasureMbps(cells.gateway, cells.station, 12, 0.4) > 11.8);
    BOOST_TEST(cells.joined.size() == 1);
}

BOOST_AUTO_TEST_CASE(the_logs_give_the_snrs_behind_a_handover_and_a_rate)
{
    TwoCells cells;
    std::ostringstream text;
    std::streambuf* original = std::clog.rdbuf(text.rdbuf());
    LogComponentEnable("OpticalWifiRoaming", LOG_INFO);
    LogComponentEnable("OpticalAdaptiveWifiManager", LOG_DEBUG);
    cells.Place(20, 30);
    cells.links->SetResponse("station", "right", FlatAt(12));
    cells.MeasureMbps(cells.gateway, cells.station, 0.1, 0.4);
    LogComponentDisable("OpticalWifiRoaming", LOG_LEVEL_ALL);
    LogComponentDisable("OpticalAdaptiveWifiManager", LOG_LEVEL_ALL);
    std::clog.rdbuf(original);

    std::ostringstream rate;
    rate << cells.right->GetMac()->GetAddress() << " sends HeMcs.* to "
         << cells.station->GetMac()->GetAddress() << " at an SNR of (30|29.9)";
    BOOST_TEST(std::regex_search(text.str(), std::regex(rate.str())), text.str());
    const std::regex move(
        "asks to join .*its own.* SNR 20.0 dB down.* 30.0 dB down and 12.0 dB up");
    BOOST_TEST(std::regex_search(text.str(), move), text.str());
}

BOOST_AUTO_TEST_CASE(without_roaming_a_station_stays)
{
    Config::SetDefault("ns3::OpticalWifiRoaming::Enabled", StringValue("false"));
    TwoCells cells;
    Config::Reset();
    cells.Place(10, 30);
    WifiLab::Run(0.5);
    BOOST_TEST(cells.joined.size() == 1);
    // It still moves on once it has missed ten beacons, and the switch learns of that.
    cells.Place(-30, 30);
    WifiLab::Run(1.4);
    BOOST_TEST(cells.MeasureMbps(cells.gateway, cells.station, 12, 0.1) > 11.5);
}

BOOST_AUTO_TEST_SUITE_END()
