// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-tdma-scheduler.h"

#include "fair-shares.h"

#include "ns3/uinteger.h"

#include <numeric>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OpticalTdmaScheduler);
NS_OBJECT_ENSURE_REGISTERED(OpticalRoundRobinScheduler);
NS_OBJECT_ENSURE_REGISTERED(OpticalProportionalFairScheduler);

namespace
{

std::pair<Mac48Address, bool>
FlowOf(const OpticalTdmaDemand& demand)
{
    return {demand.station, demand.uplink};
}

} // namespace

TypeId
OpticalTdmaScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalTdmaScheduler").SetParent<Object>().SetGroupName("OpticalIndoor");
    return tid;
}

TypeId
OpticalRoundRobinScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalRoundRobinScheduler")
            .SetParent<OpticalTdmaScheduler>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalRoundRobinScheduler>()
            .AddAttribute("MinGrant",
                          "Rather than make grants shorter, it leaves some to the next superframe.",
                          TimeValue(MicroSeconds(500)),
                          MakeTimeAccessor(&OpticalRoundRobinScheduler::m_minGrant),
                          MakeTimeChecker(Time(0)));
    return tid;
}

std::vector<Time>
OpticalRoundRobinScheduler::Allocate(const std::vector<OpticalTdmaDemand>& demands, Time available)
{
    const auto isNext = [this](const auto& demand) { return m_last < FlowOf(demand); };
    const size_t first = std::find_if(demands.begin(), demands.end(), isNext) - demands.begin();

    std::vector<OpticalBacklog> taken;
    Time needed;
    while (taken.size() < demands.size())
    {
        const OpticalTdmaDemand& demand = demands[(first + taken.size()) % demands.size()];
        needed += Max(demand.backlog.minimum, Min(demand.backlog.airtime, m_minGrant));
        if (needed > available && !taken.empty())
        {
            break;
        }
        taken.push_back(demand.backlog);
        m_last = FlowOf(demand);
    }

    std::vector<Time> grants(demands.size());
    const std::vector<Time> shares = ShareFairly(taken, available);
    for (size_t i = 0; i < shares.size(); ++i)
    {
        grants[(first + i) % demands.size()] = shares[i];
    }
    return grants;
}

TypeId
OpticalProportionalFairScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalProportionalFairScheduler")
            .SetParent<OpticalTdmaScheduler>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalProportionalFairScheduler>()
            .AddAttribute("Window",
                          "The time constant of the mean throughput, in busy superframes.",
                          UintegerValue(50),
                          MakeUintegerAccessor(&OpticalProportionalFairScheduler::m_window),
                          MakeUintegerChecker<unsigned>(1));
    return tid;
}

std::vector<Time>
OpticalProportionalFairScheduler::Allocate(const std::vector<OpticalTdmaDemand>& demands,
                                           Time available)
{
    std::vector<double> priorities;
    for (const auto& demand : demands)
    {
        priorities.push_back(demand.backlog.dataRateBps / (m_meanBits[FlowOf(demand)] + 1));
    }
    std::vector<size_t> order(demands.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return priorities[a] > priorities[b];
    });

    for (auto& [flow, meanBits] : m_meanBits)
    {
        meanBits -= meanBits / m_window;
    }
    std::vector<Time> grants(demands.size());
    for (const size_t i : order)
    {
        const OpticalBacklog& backlog = demands[i].backlog;
        if (backlog.minimum <= available || i == order.front())
        {
            grants[i] = Max(backlog.minimum, Min(backlog.airtime, available));
            available -= grants[i];
            m_meanBits[FlowOf(demands[i])] +=
                backlog.dataRateBps * grants[i].GetSeconds() / m_window;
        }
    }
    return grants;
}

} // namespace ns3
