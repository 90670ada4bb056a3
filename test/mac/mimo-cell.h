// SPDX-License-Identifier: GPL-2.0-only

// A MIMO coordinator and its stations on flat links, whose SINRs have closed forms.

#ifndef OPTICAL_TEST_MIMO_CELL_H
#define OPTICAL_TEST_MIMO_CELL_H

#include "network.h"

#include "ns3/optical-mimo-mac.h"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numeric>

namespace ns3::test
{

/** Noise that does not depend on the light, and next to no clipping. */
inline const Settings LINEAR_LINKS = {{"ImddReceiver::NoiseDensity", "1e-22"},
                                      {"ImddDcoOfdm::Bias", "6"},
                                      {"ImddDcoOfdm::Headroom", "6"}};

inline Settings
WithLinearLinks(Settings settings)
{
    settings.insert(settings.end(), LINEAR_LINKS.begin(), LINEAR_LINKS.end());
    return settings;
}

/** \return the linear SNR of one lamp alone at the gain BRIGHT, in an ordinary frame */
inline double
GetSnrOfOneLamp()
{
    Network network("Tdma", 1, 1, LINEAR_LINKS);
    network.LightCell();
    RunFor(0.1);
    return std::pow(10, network.stations[0]->GetDownlinkQuality()->sinrDb / 10);
}

/** A coordinator whose lamps are "l0", "l1" and so on, and stations that have joined it. */
class MimoCell : public Network
{
  public:
    /** \param gains [station][lamp], in units of BRIGHT */
    explicit MimoCell(const std::vector<std::vector<double>>& gains, const Settings& settings = {})
        : Network("Mimo", 0, gains.size(), WithLinearLinks(settings)),
          links(DynamicCast<OpticalGivenLinkSource>(lifi.GetLinkTable()->GetSource()))
    {
        std::vector<optical::Emitter> lamps;
        while (lamps.size() < (gains.empty() ? 2 : gains[0].size()))
        {
            lamps.push_back({"l" + std::to_string(lamps.size())});
        }
        aps.push_back(lifi.InstallCoordinator(CreateObject<Node>(), lamps));
        lifi.AssignStreams(Contain(aps), 2000);
        for (size_t s = 0; s < gains.size(); ++s)
        {
            SetRow("s" + std::to_string(s), gains[s]);
        }
        Listen<bool, const std::vector<ImddStream>&>(
            aps[0]->GetMac(),
            "Streams",
            [this](bool, const std::vector<ImddStream>& sent) { streams = sent; });
    }

    void SetRow(const std::string& detector, const std::vector<double>& gains)
    {
        for (size_t l = 0; l < gains.size(); ++l)
        {
            links->SetGain("l" + std::to_string(l), detector, gains[l] * BRIGHT);
        }
    }

    /** Let the stations join, and keep their queues full for a while. */
    void Load(bool uplink = false)
    {
        RunFor(0.1);
        for (const Device& station : stations)
        {
            const Device ap = station->GetAccessPoint();
            BOOST_REQUIRE(ap);
            Saturate(uplink ? station : ap, uplink ? ap : station);
        }
        for (const Device& receiver : uplink ? aps : stations)
        {
            Listen<const ImddFrame&, const ImddRxInfo&>(
                receiver->GetPhy(),
                "RxEnd",
                [this](const ImddFrame& frame, const ImddRxInfo& info) {
                    BOOST_REQUIRE(std::isfinite(info.sinrDb));
                    sinrDb = frame.mpdus.size() > 4 ? info.sinrDb : sinrDb;
                });
        }
        RunFor(0.02);
    }

    /** \return what each of the devices receives in so long, in b/s */
    static std::vector<double> GetRates(const std::vector<Device>& devices, double seconds = 0.06)
    {
        std::vector<double> rates = Gains(devices, &OpticalMacCounters::received, seconds);
        for (double& rate : rates)
        {
            rate *= 8 * PACKET_BYTES / seconds;
        }
        return rates;
    }

    double GetTotalRate(double seconds = 0.06) const
    {
        const std::vector<double> rates = GetRates(stations, seconds);
        return std::accumulate(rates.begin(), rates.end(), 0.0);
    }

    /** \return the PHY's rate on a flat link that is 1 dB below this linear SINR, in b/s */
    double GetFlatRate(double sinr) const
    {
        return aps[0]->GetPhy()->GetFlatRateBps(10 * std::log10(sinr) - 1);
    }

    Ptr<OpticalGivenLinkSource> links;
    std::vector<ImddStream> streams; //!< of the last frame
    double sinrDb = 0;               //!< of the last stream of packets
};

/** \return Shannon's bound for one stream on the default 245 data subcarriers, in b/s */
inline double
GetStreamBound(double sinr)
{
    return 245 * 195312.5 * std::log2(1 + sinr);
}

} // namespace ns3::test

#endif
