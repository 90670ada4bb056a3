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

BOOST_AUTO_TEST_SUITE(Wifi)

BOOST_AUTO_TEST_CASE(SeesTheOpticalSnrOfAFlatLink)
{
    for (const auto& [channel, widthHz] : {std::pair{36, 20e6}, {46, 40e6}, {50, 160e6}})
    {
        WifiLink link(FlatAt(15, widthHz), "", channel);
        BOOST_CHECK_SMALL(link.GetQuality()->sinrDb - 15, 0.05);
        BOOST_TEST(link.MeasureMbps() > 25);
        BOOST_CHECK_SMALL(link.seenSnrDb - 15, 0.3);
    }
}

BOOST_AUTO_TEST_CASE(WorksDownToItsLowestMcsAndNotInTheDark)
{
    BOOST_TEST(WifiLink(FlatAt(4)).MeasureMbps() > 3);
    BOOST_TEST(WifiLink(FlatAt(-3)).MeasureMbps() == 0);
    WifiLink dark(lab::TwoPaths(0, 0));
    BOOST_TEST(!dark.GetQuality().has_value());
    BOOST_TEST(dark.MeasureMbps() == 0);
}

BOOST_AUTO_TEST_CASE(ANotchLowersTheThroughputAtEqualPowerInTheBand)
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

BOOST_AUTO_TEST_CASE(AttributesMatterAndBadValuesAreNamed)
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
