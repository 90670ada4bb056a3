// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-association-policy.h"

#include "ns3/log.h"
#include "ns3/optical-association.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalStrongestSignalPolicy");
NS_OBJECT_ENSURE_REGISTERED(OpticalAssociationPolicy);
NS_OBJECT_ENSURE_REGISTERED(OpticalStrongestSignalPolicy);

TypeId
OpticalAssociationPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalAssociationPolicy").SetParent<Object>().SetGroupName("OpticalIndoor");
    return tid;
}

std::optional<Mac48Address>
OpticalAssociationPolicy::Review(const OpticalAssociation&, const OpticalCandidate&)
{
    return std::nullopt;
}

void
OpticalAssociationPolicy::NotifyJoined(const OpticalAssociation&)
{
}

TypeId
OpticalStrongestSignalPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OpticalStrongestSignalPolicy")
                            .SetParent<OpticalAssociationPolicy>()
                            .SetGroupName("OpticalIndoor")
                            .AddConstructor<OpticalStrongestSignalPolicy>();
    return tid;
}

std::optional<Mac48Address>
OpticalStrongestSignalPolicy::Choose(const OpticalAssociation& station)
{
    const std::vector<OpticalCandidate> candidates = station.GetCandidates();
    const auto best =
        std::max_element(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) {
            return std::pair(!a.unanswered, a.snrDb) < std::pair(!b.unanswered, b.snrDb);
        });
    return best == candidates.end() ? std::nullopt : std::optional(best->accessPoint);
}

std::optional<Mac48Address>
OpticalStrongestSignalPolicy::Review(const OpticalAssociation& station,
                                     const OpticalCandidate& heard)
{
    // Clipping caps the SNR of strong links, where only the signal's power still tells a margin.
    const OpticalCandidate serving = *station.GetServing();
    const double snrGainDb = heard.snrDb - serving.snrDb;
    const double signalGainDb = 20 * std::log10(heard.opticalPowerW / serving.opticalPowerW);
    if (snrGainDb <= 0 || std::max(snrGainDb, signalGainDb) <= station.GetHysteresisDb())
    {
        m_leads.erase(heard.accessPoint);
        return std::nullopt;
    }
    const Time now = Simulator::Now();
    Lead& lead = m_leads.emplace(heard.accessPoint, Lead{now, now}).first->second;
    lead = {now - lead.last < station.GetLinkTimeout() ? lead.first : now, now};
    if (now - lead.first < station.GetTimeToTrigger() || Choose(station) != heard.accessPoint)
    {
        return std::nullopt;
    }
    NS_LOG_INFO(station.GetName() << ": wants a handover, since " << heard.accessPoint
                                  << " has been better than " << serving.accessPoint << " for "
                                  << (now - lead.first).As(Time::MS) << ", now by " << snrGainDb
                                  << " dB of SNR and " << signalGainDb
                                  << " dB of electrical signal");
    // Should the controller say no, it is asked again only after as long a time.
    lead.first = now;
    return heard.accessPoint;
}

void
OpticalStrongestSignalPolicy::NotifyJoined(const OpticalAssociation&)
{
    m_leads.clear();
}

} // namespace ns3
