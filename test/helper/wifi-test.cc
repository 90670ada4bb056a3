// SPDX-License-Identifier: GPL-2.0-only

#include "../channel/channel-fixture.h"
#include "../phy/lab.h"

#include "ns3/optical-wifi-helper.h"
#include "ns3/wifi-net-device.h"

using namespace ns3;

namespace
{

/** An 802.11bb access point that sends all it can to a station, in white noise. */
class WifiLink
{
  public:
    explicit WifiLink(std::function<std::complex<double>(double)> response,
                      const std::string& mcs = "",
                      unsigned channel = 36)
    {
        const auto links = CreateObject<OpticalGivenLinkSource>();
        links->SetResponse("ap", "station", std::move(response));
        m_helper.GetLinkTable()->SetSource(links);
        m_helper.SetChannelNumber(channel);
        for (const auto& [name, value] :
             lab::With(lab::WHITE, {{"Waveform", "ns3::ImddDcoOfdm[Bias=10|Headroom=10]"}}))
        {
            m_helper.SetFrontEndAttribute(name, StringValue(value));
        }
        if (!mcs.empty())
        {
            m_helper.GetWifiHelper().SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                                             "DataMode",
                                                             StringValue(mcs));
        }
        m_ap = m_helper.InstallAccessPoint(CreateObject<Node>(),
                                           lab::Lab::Named<optical::Emitter>("ap"));
        m_station = m_helper.InstallStation(CreateObject<Node>(),
                                            lab::Lab::Named<optical::Detector>("station"));
        m_helper.GetWifiHelper().AssignStreams(NetDeviceContainer(m_ap, m_station), 1);
        m_station->GetNode()->RegisterProtocolHandler(MakeCallback(&WifiLink::Count, this),
                                                      0,
                                                      m_station);
        DynamicCast<WifiNetDevice>(m_station)->GetPhy()->TraceConnectWithoutContext(
            "MonitorSnifferRx",
            MakeCallback(&WifiLink::Sniff, this));
    }

    ~WifiLink()
    {
        Simulator::Destroy();
    }

    std::optional<ImddLinkQuality> GetQuality() const
    {
        return m_helper.GetLinkQuality(m_ap, m_station);
    }

    double MeasureMbps()
    {
        for (int i = 0; i < 400; ++i) // 120 Mb/s for 40 ms, once it has associated
        {
            Simulator::ScheduleWithContext(m_ap->GetNode()->GetId(),
                                           MicroSeconds(300000 + 100 * i),
                                           &WifiLink::Send,
                                           this);
        }
        RunUntil(0.34);
        return m_bytes * 8 / 0.04 / 1e6;
    }

    double seenSnrDb = 0; //!< by Wi-Fi, on the last frame

  private:
    void Send()
    {
        m_ap->Send(Create<Packet>(1500), m_station->GetAddress(), 0x88b5);
    }

    void Count(Ptr<NetDevice>,
               Ptr<const Packet> packet,
               uint16_t,
               const Address&,
               const Address&,
               NetDevice::PacketType)
    {
        m_bytes += packet->GetSize();
    }

    void Sniff(Ptr<const Packet>, uint16_t, WifiTxVector, MpduInfo, SignalNoiseDbm dbm, uint16_t)
    {
        seenSnrDb = dbm.signal - dbm.noise;
    }

    OpticalWifiHelper m_helper;
    Ptr<NetDevice> m_ap;
    Ptr<NetDevice> m_station;
    double m_bytes = 0;
};

double
WifiGainFor(double snrDb, double widthHz = 20e6)
{
    return 10 * std::sqrt(std::pow(10, snrDb / 10) * lab::WHITE_A2_PER_HZ * widthHz);
}

std::function<std::complex<double>(double)>
FlatAt(double snrDb, double widthHz = 20e6)
{
    return lab::TwoPaths(WifiGainFor(snrDb, widthHz), 0);
}

} // namespace

BOOST_AUTO_TEST_SUITE(wifi_over_light)

BOOST_AUTO_TEST_CASE(sees_the_optical_snr_of_a_flat_link)
{
    for (const auto& [channel, widthHz] : {std::pair{36, 20e6}, {46, 40e6}, {50, 160e6}})
    {
        WifiLink link(FlatAt(15, widthHz), "", channel);
        BOOST_CHECK_SMALL(link.GetQuality()->sinrDb - 15, 0.05);
        BOOST_TEST(link.MeasureMbps() > 25);
        BOOST_CHECK_SMALL(link.seenSnrDb - 15, 0.3);
    }
}

BOOST_AUTO_TEST_CASE(works_down_to_its_lowest_mcs_and_not_in_the_dark)
{
    BOOST_TEST(WifiLink(FlatAt(4)).MeasureMbps() > 3);
    BOOST_TEST(WifiLink(FlatAt(-3)).MeasureMbps() == 0);
    WifiLink dark(lab::TwoPaths(0, 0));
    BOOST_TEST(!dark.GetQuality().has_value());
    BOOST_TEST(dark.MeasureMbps() == 0);
}

BOOST_AUTO_TEST_CASE(a_notch_lowers_the_throughput_at_equal_power_in_the_band)
{
    // Two paths 50 ns apart have a null at 30 MHz, and half the power over any 20 MHz.
    const auto notched = lab::TwoPaths(WifiGainFor(22) * std::sqrt(2), 50e-9);
    const double flatMbps = WifiLink(FlatAt(22)).MeasureMbps();
    const double notchedMbps = WifiLink(notched).MeasureMbps();
    BOOST_TEST(notchedMbps > 20);
    BOOST_TEST(notchedMbps < 0.85 * flatMbps);
    // At a fixed MCS it shows as packet errors.
    BOOST_TEST(WifiLink(FlatAt(22), "HeMcs7").MeasureMbps() > 50);
    BOOST_TEST(WifiLink(notched, "HeMcs7").MeasureMbps() < 10);
}

BOOST_FIXTURE_TEST_CASE(each_room_has_its_own_links_and_stations_their_chosen_emitter,
                        ChannelFixture)
{
    optical::Scene scene = MakePlainRoom(0);
    scene.transmitters = {{"ap", {2, 2, 3}}};
    scene.receivers = {{"desk", {2, 2, 1}}};
    OpticalWifiHelper wifi;
    NetDeviceContainer aps;
    NetDeviceContainer stations;
    for (const double powerW : {1, 3})
    {
        optical::Emitter uplink;
        uplink.powerW = powerW;
        wifi.SetScene(scene, {10 * powerW, 0, 0});
        wifi.SetStationEmitter(uplink);
        aps.Add(wifi.InstallAccessPoints(CreateObject<Node>()));
        stations.Add(wifi.InstallStations(CreateObject<Node>()));
    }
    const double gain = 1e-4 / (optical::PI * 2 * 2); // A / (pi d^2)
    for (const uint32_t room : {0, 1})
    {
        BOOST_CHECK_CLOSE_FRACTION(
            wifi.GetLinkQuality(stations.Get(room), aps.Get(room))->opticalPowerW,
            (1 + 2 * room) * gain,
            1e-9);
    }
    CheckRefusal("in one room", [&] { wifi.GetLinkQuality(aps.Get(0), stations.Get(1)); });
}

BOOST_AUTO_TEST_CASE(attributes_matter_and_bad_values_are_named)
{
    const auto notched = lab::TwoPaths(WifiGainFor(22), 19e-9);
    const double inNotchDb = WifiLink(notched).GetQuality()->sinrDb;
    Config::SetDefault("ns3::OpticalWifiLossModel::Shift", StringValue("5128e6"));
    BOOST_TEST(WifiLink(notched).GetQuality()->sinrDb > inNotchDb + 5);
    Config::SetDefault("ns3::OpticalWifiLossModel::Shift", StringValue("5175e6"));
    CheckRefusal("Shift", [&] { WifiLink(notched).GetQuality(); });
    Config::Reset();

    CheckRefusal("no use for ImddPhy::Capture",
                 [] { OpticalWifiHelper().SetFrontEndAttribute("Capture", StringValue("false")); });
    CheckRefusal("not 149", [] { OpticalWifiHelper().SetChannelNumber(149); });
}

BOOST_AUTO_TEST_SUITE_END()
