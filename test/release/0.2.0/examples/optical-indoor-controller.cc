// SPDX-License-Identifier: GPL-2.0-only

// An association controller of your own. A lamp over a meeting table is kept for the three who came
// first, and everyone else is sent to the lamp beside it. After a second the booking ends.

#include "example-traffic.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/optical-association-controller.h"
#include "ns3/string.h"

#include <cstdio>

using namespace ns3;

class BookingController : public OpticalAssociationController
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("BookingController")
                                .SetParent<OpticalAssociationController>()
                                .AddConstructor<BookingController>();
        return tid;
    }

    /** A station wants to join or to hand over. Null would refuse it. */
    Device Assign(Device station, Device wanted) override
    {
        const bool full = IsBooked() && CountStations(GetAccessPoints()[0], station) >= 3;
        return full ? GetAccessPoints()[1] : wanted;
    }

  private:
    static bool IsBooked()
    {
        return Simulator::Now() < Seconds(1);
    }

    /** Called ten times a second. Once the booking is over, it moves the others to the table. */
    void Update() override
    {
        for (const Device& station : GetStations())
        {
            if (!IsBooked() && GetCell(station) != GetAccessPoints()[0])
            {
                Move(station, GetAccessPoints()[0]);
            }
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(BookingController);

int
main(int argc, char* argv[])
{
    Config::SetDefault("ns3::OpticalAssociation::Controller", StringValue("BookingController"));
    CommandLine(__FILE__).Parse(argc, argv);

    optical::Scene scene = MakeCell(8, 0.5);
    scene.transmitters = {{"table", {2, 2, 3}}, {"door", {3.5, 2, 3}}};
    OpticalIndoorHelper lifi;
    lifi.SetScene(scene);
    const auto aps = lifi.InstallAccessPoints(MakeNodes(2));
    const auto stations = lifi.InstallStations(MakeNodes(8));
    lifi.AssignStreams({aps, stations}, 1000);

    for (int step = 0; step < 2; ++step)
    {
        Simulator::Stop(Seconds(0.75));
        Simulator::Run();
        std::printf("at %.2f s:", Simulator::Now().GetSeconds());
        for (uint32_t i = 0; i < stations.GetN(); ++i)
        {
            const auto ap = DynamicCast<OpticalIndoorNetDevice>(stations.Get(i))->GetAccessPoint();
            std::printf(" %-5s", ap ? ap->GetName().c_str() : "none");
        }
        std::printf("\n");
    }
    Simulator::Destroy();
}
