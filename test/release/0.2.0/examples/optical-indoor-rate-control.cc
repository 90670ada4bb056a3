// SPDX-License-Identifier: GPL-2.0-only

// A rate control of one's own: the outer loop of cellular networks, beside the bundled ones.

#include "example-traffic.h"

#include "ns3/command-line.h"
#include "ns3/imdd-rate-control.h"
#include "ns3/string.h"

#include <algorithm>
#include <cstdio>
#include <map>

using namespace ns3;

/** Sends for the reported SNR less a margin, which settles where a third of the packets fail. */
class OuterLoopRateControl : public ImddRateControl
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("OuterLoopRateControl")
                                .SetParent<ImddRateControl>()
                                .AddConstructor<OuterLoopRateControl>();
        return tid;
    }

    ImddMode ChooseMode(Mac48Address peer, unsigned) override
    {
        const Link& link = m_links[peer];
        return link.snr ? link.snr->ChooseMode(GetTargetErrorRate(), link.marginDb)
                        : GetModes().front();
    }

    void NotifyReport(Mac48Address peer, const ImddSinrReport& report) override
    {
        m_links[peer].snr = report.snr;
    }

    void NotifyOutcome(Mac48Address peer, const ImddTxOutcome& outcome) override
    {
        const double lost = 1 - static_cast<double>(outcome.confirmed) / outcome.sent;
        double& marginDb = m_links[peer].marginDb;
        marginDb = std::clamp(marginDb + STEP_DB * (lost - 1.0 / 3), 0.0, 40.0);
    }

    void Reset() override
    {
        m_links.clear();
    }

  private:
    static constexpr double STEP_DB = 1.5;

    struct Link
    {
        std::optional<ImddSinr> snr;
        double marginDb = 0;
    };

    std::map<Mac48Address, Link> m_links;
};

NS_OBJECT_ENSURE_REGISTERED(OuterLoopRateControl);

int
main(int argc, char* argv[])
{
    double offeredMbps = 300;
    CommandLine cmd(__FILE__);
    cmd.AddValue("offered", "by all stations together, in Mb/s", offeredMbps);
    cmd.Parse(argc, argv);

    std::printf("8 stations offer %.0f Mb/s to one access point, with CSMA/CA. They lose frames\n"
                "by collisions only, so a lower rate does not help.\n\n"
                "rate control          delivered (Mb/s)\n",
                offeredMbps);
    for (const auto& [attribute, value] : {std::pair("RateControl", "Adaptive"),
                                           std::pair("RateControl", "Feedback"),
                                           std::pair("RatePolicy", "OuterLoopRateControl")})
    {
        OpticalIndoorHelper lifi;
        lifi.SetScene(MakeCell(8, 0.7));
        lifi.SetPhyAttribute(attribute, StringValue(value));
        std::printf("%-21s %16.1f\n", value, MeasureUplink(lifi, offeredMbps).throughputMbps);
    }
}
