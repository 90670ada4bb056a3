// SPDX-License-Identifier: GPL-2.0-only

// A building: a server sends UDP through each room's router and access points to walking users.
// Where ns-3 has MPI, the rooms are dealt out to the ranks, and each solves only its own:
//   ./ns3 run optical-indoor-building --command-template="mpirun -np 2 %s --mpi"
// The results are those of the sequential run.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/optical-handheld-orientation-model.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/optical-room-walk-mobility-model.h"
#include "ns3/point-to-point-module.h"

#ifdef NS3_MPI
#include "ns3/mpi-interface.h"

#include <mpi.h>
#endif

#include <iomanip>

using namespace ns3;

namespace
{

constexpr uint32_t USERS = 3; //!< in each room
constexpr uint16_t PORT = 9;
constexpr uint32_t PACKET_BYTES = 1250;

/** Rooms of four lengths, so that they need solves of their own. */
optical::Scene
MakeRoom(uint32_t room)
{
    optical::Scene scene;
    scene.room.size = {5.0 + room % 4, 4, 3};
    scene.room.walls.fill(0.7);
    for (const double share : {0.25, 0.75})
    {
        optical::Emitter& lamp = scene.transmitters.emplace_back();
        lamp.name = "ap" + std::to_string(scene.transmitters.size());
        lamp.position = {share * scene.room.size.x, 2, 3};
    }
    return scene;
}

Ipv4Address
GetAddress(uint32_t room, uint32_t host)
{
    return Ipv4Address(Ipv4Address("10.0.0.0").Get() + (room << 8) + host);
}

void
CountPacket(double* bits, Ptr<const Packet> packet, const Address& /* from */)
{
    *bits += 8.0 * packet->GetSize();
}

/** Install all that is inside a room. Its random streams depend on its number alone. */
void
FurnishRoom(uint32_t room,
            Ptr<Node> router,
            const NodeContainer& apNodes,
            const NodeContainer& users,
            double* bits)
{
    const optical::Scene scene = MakeRoom(room);
    const Vector origin(10.0 * room, 0, 0);
    int64_t stream = 1000 * static_cast<int64_t>(room);
    OpticalIndoorHelper lifi;
    lifi.SetScene(scene, origin);
    for (uint32_t i = 0; i < USERS; ++i)
    {
        const auto walk = CreateObject<OpticalRoomWalkMobilityModel>();
        const auto hand = CreateObject<OpticalHandheldOrientationModel>();
        walk->SetScene(scene, origin);
        stream += walk->AssignStreams(stream);
        stream += hand->AssignStreams(stream);
        walk->SetPosition(walk->DrawPosition(1));
        users.Get(i)->AggregateObject(walk);
        users.Get(i)->AggregateObject(hand);
        lifi.GetLinkTable()->AddUser(walk);
    }
    const NetDeviceContainer aps = lifi.InstallAccessPoints(apNodes);
    const NetDeviceContainer stations = lifi.InstallStations(users);
    stream += OpticalIndoorHelper::AssignStreams({aps, stations}, stream);

    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(users);
    internet.AssignStreams({router, users}, stream);
    Ipv4AddressHelper(GetAddress(room, 0), "255.255.255.0")
        .Assign({OpticalIndoorHelper::InstallBackbone(router, aps), stations});
    const ApplicationContainer sinks =
        PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), PORT))
            .Install(users);
    for (uint32_t i = 0; i < USERS; ++i)
    {
        sinks.Get(i)->TraceConnectWithoutContext("Rx", MakeBoundCallback(&CountPacket, bits + i));
    }
}

void
SendToRoom(Ptr<Node> server, uint32_t room, const Time& start, const Time& duration)
{
    for (uint32_t i = 0; i < USERS; ++i)
    {
        UdpClientHelper client(GetAddress(room, i + 2), PORT);
        client.SetAttribute("PacketSize", UintegerValue(PACKET_BYTES));
        client.SetAttribute("Interval", TimeValue(MilliSeconds(5)));
        client.SetAttribute("MaxPackets", UintegerValue(duration.GetMilliSeconds() / 5));
        client.Install(server).Start(start + MicroSeconds(301 * i));
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t rooms = 4;
    double durationS = 1;
    [[maybe_unused]] bool mpi = false;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("rooms", "How many rooms the building has", rooms);
    commandLine.AddValue("duration", "Of the traffic, in seconds", durationS);
    commandLine.AddValue("mpi", "Share the rooms among the ranks of mpirun", mpi);
    commandLine.Parse(argc, argv);
    NS_ABORT_MSG_UNLESS(rooms >= 1 && rooms <= 10000, "--rooms must be from 1 to 10000");
    NS_ABORT_MSG_UNLESS(durationS >= 0.01 && durationS <= 1e6, "--duration must be 0.01 to 1e6");

    uint32_t rank = 0;
    uint32_t ranks = 1;
#ifdef NS3_MPI
    if (mpi)
    {
        GlobalValue::Bind("SimulatorImplementationType",
                          StringValue("ns3::DistributedSimulatorImpl"));
        MpiInterface::Enable(&argc, &argv);
        rank = MpiInterface::GetSystemId();
        ranks = MpiInterface::GetSize();
    }
#else
    NS_ABORT_MSG_IF(mpi, "this ns-3 has no MPI; configure a source tree with --enable-mpi");
#endif

    // Every rank makes every node and every cable to the server, so that their numbers agree.
    // The cables' delay is how far the ranks may run apart.
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    const auto server = CreateObject<Node>(0);
    internet.Install(server);
    PointToPointHelper cable;
    cable.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    cable.SetChannelAttribute("Delay", StringValue("100us"));
    Ipv4AddressHelper cableAddresses("172.16.0.0", "255.255.255.252");

    const Time start = Seconds(0.5); // when the users have joined
    std::vector<double> bits(static_cast<size_t>(rooms) * USERS);
    for (uint32_t room = 0; room < rooms; ++room)
    {
        const uint32_t owner = room % ranks;
        const auto router = CreateObject<Node>(owner);
        NodeContainer apNodes;
        NodeContainer users;
        apNodes.Create(2, owner);
        users.Create(USERS, owner);
        internet.Install(router);
        const Ipv4InterfaceContainer ends = cableAddresses.Assign(cable.Install(server, router));
        cableAddresses.NewNetwork();
        Ipv4StaticRoutingHelper()
            .GetStaticRouting(server->GetObject<Ipv4>())
            ->AddNetworkRouteTo(GetAddress(room, 0),
                                "255.255.255.0",
                                ends.GetAddress(1),
                                ends.Get(0).second);
        if (owner == rank)
        {
            FurnishRoom(room, router, apNodes, users, &bits[static_cast<size_t>(room) * USERS]);
        }
        if (rank == 0)
        {
            SendToRoom(server, room, start, Seconds(durationS));
        }
    }
    Simulator::Stop(start + Seconds(durationS + 0.05));
    Simulator::Run();
    Simulator::Destroy();

#ifdef NS3_MPI
    if (mpi)
    {
        const int count = static_cast<int>(bits.size());
        MPI_Allreduce(MPI_IN_PLACE, bits.data(), count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
        MpiInterface::Disable();
    }
#endif
    if (rank == 0)
    {
        std::cout << "UDP delivered to each user in Mb/s, of 2 offered\n" << std::fixed;
        for (size_t i = 0; i < bits.size(); ++i)
        {
            std::cout << (i % USERS == 0 ? "room " + std::to_string(i / USERS) : "") << std::setw(8)
                      << std::setprecision(2) << bits[i] / durationS / 1e6
                      << (i % USERS == USERS - 1 ? "\n" : "");
        }
    }
    return 0;
}
