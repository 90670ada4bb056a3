// SPDX-License-Identifier: GPL-2.0-only

// The module from end to end, for ./test.py: a few cases that are quick in a debug build.

#include "ns3/optical-indoor-helper.h"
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
    }
};

OpticalIndoorTestSuite g_opticalIndoorTestSuite;

} // namespace

} // namespace ns3
