// SPDX-License-Identifier: GPL-2.0-only

#include "../../common/ns3-flags.h"
#include "../coverage.h"

#include "ns3/imdd-phy.h"
#include "ns3/optical-indoor-helper.h"
#include "ns3/optical-solved-link-source.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3::optical
{
namespace
{

Coverage
Measure(const std::vector<Ptr<ImddPhy>>& accessPoints, Mac48Address station)
{
    Coverage coverage;
    for (size_t index = 0; index < accessPoints.size(); ++index)
    {
        const auto quality = accessPoints[index]->GetLinkQuality(station);
        if (quality && (!coverage.snrDb || quality->sinrDb > *coverage.snrDb))
        {
            coverage.accessPoint = index;
            coverage.snrDb = quality->sinrDb;
            coverage.rateBps = quality->dataRateBps;
        }
    }
    if (coverage.accessPoint)
    {
        const Ptr<ImddPhy> best = accessPoints[*coverage.accessPoint];
        std::vector<Mac48Address> others;
        for (const Ptr<ImddPhy>& other : accessPoints)
        {
            if (other != best)
            {
                others.push_back(other->GetAddress());
            }
        }
        if (const auto quality = best->GetLinkQuality(station, others))
        {
            coverage.sinrDb = quality->sinrDb;
            coverage.interferedRateBps = quality->dataRateBps;
        }
    }
    return coverage;
}

/** Builds the network as optical-indoor-network does, and carries one station over the map. */
class PhyCoverage : public CoverageModel
{
  public:
    void Configure(const std::vector<std::string>& ns3Flags) const override
    {
        ApplyNs3Flags(ns3Flags);
    }

    std::string DescribeSeed() const override
    {
        return "RngSeed " + std::to_string(RngSeedManager::GetSeed()) + ", RngRun " +
               std::to_string(RngSeedManager::GetRun()) + " (the channel does not depend on them)";
    }

    std::vector<Coverage> Survey(const ChannelReport& report,
                                 const std::vector<Detector>& probes) const override
    {
        static const std::map<std::string, std::string> waveforms = {
            {"dco-ofdm", "ns3::ImddDcoOfdm"},
            {"aco-ofdm", "ns3::ImddAcoOfdm"},
            {"ook", "ns3::ImddOok"},
            {"pam", "ns3::ImddPam"}};
        OpticalIndoorHelper lifi;
        lifi.SetScene(report.scene);
        lifi.SetPhyAttribute("Waveform", StringValue(waveforms.at(report.settings.phy)));
        const auto source = CreateObject<OpticalSolvedLinkSource>();
        source->SetSettings(report.solver);
        lifi.GetChannel()->GetLinkTable()->SetSource(source);

        std::vector<Ptr<ImddPhy>> accessPoints;
        for (const Emitter& emitter : report.scene.transmitters)
        {
            accessPoints.push_back(
                lifi.InstallAccessPoint(CreateObject<Node>(), emitter)->GetPhy());
        }
        const auto node = CreateObject<Node>();
        const Mac48Address station = lifi.InstallStation(node, probes[0])->GetPhy()->GetAddress();
        std::vector<Coverage> coverage;
        for (const Detector& probe : probes)
        {
            const Vec3& at = probe.position;
            node->GetObject<MobilityModel>()->SetPosition({at.x, at.y, at.z});
            coverage.push_back(Measure(accessPoints, station));
            report.solver.progress("mapping the SINR",
                                   static_cast<double>(coverage.size()) /
                                       static_cast<double>(probes.size()));
        }
        Simulator::Destroy();
        return coverage;
    }
};

} // namespace

const CoverageModel*
OpticalIndoorCoverageModel()
{
    static const PhyCoverage model;
    return &model;
}

} // namespace ns3::optical
