// SPDX-License-Identifier: GPL-2.0-only

// The module from end to end, for ./test.py: a few cases that are quick in a debug build.

#include "ns3/optical-given-link-source.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/optical-wifi-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/test.h"

namespace ns3
{

namespace
{

constexpr uint16_t PROTOCOL = 0x9000;

/** Two access points behind a gateway and one station, in a small room. */
class OpticalRoomTestCase : public TestCase
{
  public:
    using TestCase::TestCase;

  protected:
    void Build(const std::string& mac, const std::string& bounces, const optical::Vec3& direction)
    {
        optical::Scene scene;
        scene.room.size = {4, 2, 2.5};
        scene.room.walls.fill(0.7);
        scene.transmitters = {{"left", {1, 1, 2.5}}, {"right", {3, 1, 2.5}}};
        scene.receivers = {{"phone", {1, 1, 1}, direction}};

        OpticalIndoorHelper lifi;
        lifi.SetScene(scene);
        lifi.SetMac(mac);
        const Ptr<OpticalLinkSource> solver = lifi.GetLinkTable()->GetSource();
        solver->SetAttribute("Bounces", StringValue(bounces));
        solver->SetAttribute("Accuracy", StringValue("fast"));
        solver->SetAttribute("UseCache", StringValue("false"));
        m_aps = lifi.InstallAccessPoints(NodeContainer(CreateObject<Node>(), CreateObject<Node>()));
        m_station = lifi.InstallStation(CreateObject<Node>(), scene.receivers[0]);
        m_gateway = lifi.InstallBackbone(CreateObject<Node>(), m_aps);
        RunFor(0.1);
    }

    static void RunFor(double seconds)
    {
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
    }

    /** Send packets each way. \return how many have arrived so far */
    uint64_t Exchange(unsigned count)
    {
        for (unsigned i = 0; i < count; ++i)
        {
            m_gateway->Send(Create<Packet>(1000), m_station->GetAddress(), PROTOCOL);
            m_station->Send(Create<Packet>(1000), m_gateway->GetAddress(), PROTOCOL);
        }
        RunFor(0.1);
        const OpticalMacCounters counters = m_station->GetCounters();
        return counters.received + counters.delivered;
    }

    void DoTeardown() override
    {
        m_aps = {};
        m_station = nullptr;
        m_gateway = nullptr;
        Simulator::Destroy();
    }

    NetDeviceContainer m_aps;
    Ptr<OpticalIndoorNetDevice> m_station;
    Ptr<NetDevice> m_gateway;
};

class OpticalHandoverTestCase : public OpticalRoomTestCase
{
  public:
    explicit OpticalHandoverTestCase(const std::string& mac)
        : OpticalRoomTestCase("Packets follow a station that moves, with " + mac),
          m_mac(mac)
    {
    }

  private:
    void DoRun() override
    {
        Build(m_mac, "0", {0, 0, 1});
        NS_TEST_ASSERT_MSG_EQ(m_station->GetAccessPoint(), m_aps.Get(0), "the nearer one serves");
        const double expectedW = 1e-4 / (optical::PI * 1.5 * 1.5); // P A / (pi d^2)
        NS_TEST_EXPECT_MSG_EQ_TOL(m_station->GetDownlinkQuality()->opticalPowerW,
                                  expectedW,
                                  1e-6 * expectedW,
                                  "the line of sight");
        const uint64_t before = Exchange(50);
        NS_TEST_EXPECT_MSG_EQ(before, 100U, "before the move");

        m_station->GetNode()->GetObject<MobilityModel>()->SetPosition({3, 1, 1});
        RunFor(0.2);
        NS_TEST_EXPECT_MSG_EQ(m_station->GetAccessPoint(), m_aps.Get(1), "it has handed over");
        const uint64_t after = Exchange(50);
        NS_TEST_EXPECT_MSG_EQ(after, 200U, "after the move");
    }

    std::string m_mac;
};

class OpticalReflectionTestCase : public OpticalRoomTestCase
{
  public:
    explicit OpticalReflectionTestCase(bool reflections)
        : OpticalRoomTestCase(reflections ? "A station that faces the floor lives on reflections"
                                          : "Without reflections it is in the dark"),
          m_reflections(reflections)
    {
    }

  private:
    void DoRun() override
    {
        Build("ns3::OpticalCsmaMac", m_reflections ? "-1" : "0", {0, 0, -1});
        const uint64_t arrived = Exchange(10);
        const uint64_t expected = m_reflections ? 20 : 0;
        NS_TEST_EXPECT_MSG_EQ(m_station->IsLinkUp(), m_reflections, "the link");
        NS_TEST_EXPECT_MSG_EQ(arrived, expected, "the packets");
    }

    bool m_reflections;
};

class OpticalWifiTestCase : public OpticalRoomTestCase
{
  public:
    OpticalWifiTestCase()
        : OpticalRoomTestCase("802.11bb finds its rate, bears a weak uplink, and roams")
    {
    }

  private:
    /** Make a link with an uplink of this SNR in 20 MHz, and a downlink of 30 dB; or a dark one. */
    void Connect(const std::string& accessPoint, std::optional<double> uplinkDb)
    {
        // The signal is a tenth of 1 W, and the noise is the shot noise of 1 A.
        const auto gain = [](double db) {
            return 10 * std::sqrt(6.409e-12 * std::pow(10, db / 10));
        };
        m_links->SetGain(accessPoint, "phone", uplinkDb ? gain(30) : 0);
        m_links->SetGain("phone", accessPoint, uplinkDb ? gain(*uplinkDb) : 0);
    }

    void Count(Ptr<NetDevice>,
               Ptr<const Packet>,
               uint16_t,
               const Address&,
               const Address&,
               NetDevice::PacketType)
    {
        ++m_received;
    }

    void DoRun() override
    {
        OpticalWifiHelper lifi;
        m_links = CreateObject<OpticalGivenLinkSource>();
        lifi.GetLinkTable()->SetSource(m_links);
        lifi.SetBandwidth(40e6);
        lifi.SetFrontEndAttribute("Waveform", StringValue("ns3::ImddDcoOfdm[Bias=10|Headroom=10]"));
        lifi.SetFrontEndAttribute("Transmitter",
                                  StringValue("ns3::ImddTransmitter[Response=Flat]"));
        lifi.SetFrontEndAttribute(
            "Receiver",
            StringValue("ns3::ImddReceiver[Response=Flat|Responsivity=1|AmbientCurrent=1|"
                        "AvalancheGain=1|ChannelNoiseFactor=0|Temperature=1]"));
        m_aps.Add(lifi.InstallAccessPoint(CreateObject<Node>(), {"left", {}}));
        m_aps.Add(lifi.InstallAccessPoint(CreateObject<Node>(), {"right", {}}));
        const auto phone = lifi.InstallStation(CreateObject<Node>(), {"phone", {}});
        lifi.GetWifiHelper().AssignStreams({m_aps, phone}, 1);
        m_gateway = OpticalIndoorHelper::InstallBackbone(CreateObject<Node>(), m_aps);
        phone->GetNode()->RegisterProtocolHandler(MakeCallback(&OpticalWifiTestCase::Count, this),
                                                  PROTOCOL,
                                                  phone);

        // There and back, each time in half of what ns-3's station would wait for lost beacons.
        for (const uint32_t serving : {0, 1, 0})
        {
            Connect(serving == 0 ? "left" : "right", 7);
            Connect(serving == 0 ? "right" : "left", std::nullopt);
            RunFor(0.5);
            // 27 dB in 40 MHz are enough for MCS 9, which takes 6 ms for these packets.
            const unsigned mcs = lifi.GetLinkQuality(m_aps.Get(serving), phone)->mode.index;
            NS_TEST_EXPECT_MSG_EQ(mcs, 9U, "the reported MCS");
            m_received = 0;
            for (unsigned i = 0; i < 100; ++i)
            {
                m_gateway->Send(Create<Packet>(1500), phone->GetAddress(), PROTOCOL);
            }
            RunFor(0.015);
            NS_TEST_EXPECT_MSG_EQ(m_received, 100U, "the packets from access point " << serving);
        }
        m_links = nullptr;
    }

    Ptr<OpticalGivenLinkSource> m_links;
    unsigned m_received = 0;
};

class OpticalIndoorTestSuite : public TestSuite
{
  public:
    OpticalIndoorTestSuite()
        : TestSuite("optical-indoor")
    {
        for (const char* mac :
             {"ns3::OpticalCsmaMac", "ns3::OpticalTdmaMac", "ns3::OpticalAlohaMac"})
        {
            AddTestCase(new OpticalHandoverTestCase(mac));
        }
        AddTestCase(new OpticalReflectionTestCase(true));
        AddTestCase(new OpticalReflectionTestCase(false));
        AddTestCase(new OpticalWifiTestCase());
    }
};

OpticalIndoorTestSuite g_opticalIndoorTestSuite;

} // namespace

} // namespace ns3
