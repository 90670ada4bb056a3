// SPDX-License-Identifier: GPL-2.0-only

#include "beacon-groups.h"
#include "slot-planner.h"
#include "tdma-grants.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalSinrCoordinator");
NS_OBJECT_ENSURE_REGISTERED(OpticalSinrCoordinator);

namespace
{

/**
 * A busy superframe has at least so many times as much for grants as for beacons and requests, even
 * if it has to grow. That happens with a slow waveform or a short "SuperframeDuration".
 */
constexpr int64_t MIN_GRANTS_OVER_OVERHEAD = 3;

/**
 * All cells use the same random-access slots, in which neighbours collide too. There is at least
 * one for so many beacon groups, whose number tells how many cells overlap.
 */
constexpr size_t BEACON_GROUPS_A_SLOT = 2;

/** However slow the PHY is, a full slot is so many times as long as an exchange without packets. */
constexpr int64_t MIN_SLOT_REQUESTS = 5;

} // namespace

/** What the coordinator knows of its room. */
class OpticalSinrCoordinator::Planner
{
  public:
    void Measure(const Cells& cells, double minSinrDb)
    {
        survey.Renew(*cells.front()->GetDevice(), minSinrDb);
        accessPoints.clear();
        for (const auto& cell : cells)
        {
            accessPoints.push_back(*survey.Find(cell->GetPhy()->GetAddress()));
        }
        beaconGroups = GroupBeacons(survey, accessPoints);
        for (size_t group = 0; group < beaconGroups.size(); ++group)
        {
            for (const size_t cell : beaconGroups[group])
            {
                NS_LOG_INFO(cells[cell]->GetDevice()->GetName()
                            << ": sends its beacons in slot " << group + 1 << " of "
                            << beaconGroups.size());
            }
        }
    }

    /** Set the times of the beacons, whose lengths follow from the grants. \return their end */
    Time PlaceBeacons(const Cells& cells, std::vector<OpticalSuperframe>& superframes) const
    {
        Time start;
        for (const auto& group : beaconGroups)
        {
            Time length;
            for (const size_t i : group)
            {
                const size_t listed = CountInTdmaBeacon(superframes[i].grants);
                superframes[i].beacon = start;
                length = Max(length, cells[i]->GetBeaconTime(listed) + cells[i]->GetSifs());
            }
            start += length;
        }
        return start;
    }

    /** \return the least time for requests */
    Time GetRandomAccessTime(const Cells& cells) const
    {
        const size_t shared = (beaconGroups.size() - 1) / BEACON_GROUPS_A_SLOT + 1;
        Time time;
        for (const auto& cell : cells)
        {
            const int64_t slots = std::max<size_t>(cell->CountRandomAccessSlots(Time(0)), shared);
            time = Max(time, slots * cell->GetRequestTime());
        }
        return time;
    }

    OpticalLinkSurvey survey;
    OpticalSlotPlanner slots{survey};
    std::vector<size_t> accessPoints; //!< the cells' indices in the survey
    std::vector<std::vector<size_t>> beaconGroups;
    Time nextMeasurement;
};

TypeId
OpticalSinrCoordinator::GetTypeId()
{
    using Self = OpticalSinrCoordinator;
    static TypeId tid =
        TypeId("ns3::OpticalSinrCoordinator")
            .SetParent<OpticalTdmaCoordinator>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<Self>()
            .AddAttribute("SlotDuration",
                          "For about how long one set of links sends together. Shorter slots serve "
                          "more flows in a superframe, but lose more time to headers and ACKs.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&Self::m_slotDuration),
                          MakeTimeChecker(MicroSeconds(10), Seconds(1)))
            .AddAttribute(
                "MinSinr",
                "The lowest SINR over the whole band, in dB, that a frame or an ACK may have when "
                "other links share its slot. Keep it above the PHY's CaptureThreshold.",
                DoubleValue(6),
                MakeDoubleAccessor(&Self::m_minSinrDb),
                MakeDoubleChecker<double>(-30, 200))
            .AddAttribute("Window",
                          "Over how many superframes a flow's mean throughput is averaged. Only "
                          "superframes with traffic count.",
                          UintegerValue(50),
                          MakeUintegerAccessor(&Self::m_window),
                          MakeUintegerChecker<unsigned>(1))
            .AddAttribute(
                "MeasurementInterval",
                "How often the strengths of the links are measured, from which it chooses who "
                "sends together. Keep it under the LinkTimeout of ns3::OpticalAssociation.",
                TimeValue(MilliSeconds(100)),
                MakeTimeAccessor(&Self::m_measurementInterval),
                MakeTimeChecker(Time(0), Seconds(1000)));
    return tid;
}

OpticalSinrCoordinator::OpticalSinrCoordinator()
    : m_planner(std::make_unique<Planner>())
{
}

OpticalSinrCoordinator::~OpticalSinrCoordinator() = default;

Time
OpticalSinrCoordinator::Coordinate(const Cells& cells)
{
    const Time cycle = cells.front()->GetSuperframeDuration();
    if (cells.size() == 1)
    {
        return cells.front()->RunSuperframe(cycle);
    }
    Planner& planner = *m_planner;
    if (Simulator::Now() >= planner.nextMeasurement ||
        cells.size() != planner.accessPoints.size() || planner.survey.HasRetuned())
    {
        planner.nextMeasurement = Simulator::Now() + m_measurementInterval;
        planner.Measure(cells, m_minSinrDb);
    }

    std::vector<OpticalSuperframe> superframes(cells.size());
    const Time requests = planner.GetRandomAccessTime(cells);
    const Time overhead = planner.PlaceBeacons(cells, superframes) + requests;
    const Time available = Max(cycle - overhead, MIN_GRANTS_OVER_OVERHEAD * overhead);

    std::vector<OpticalSlotPlanner::Demands> demands;
    size_t busy = 0;
    for (const auto& cell : cells)
    {
        busy += demands.emplace_back(cell->GetDemands()).empty() ? 0 : 1;
    }
    // A cell that has the room to itself does just what its scheduler says.
    std::vector<OpticalSlotPlanner::Grants> grants;
    if (busy > 1)
    {
        const size_t groups = planner.beaconGroups.size();
        const Time slot = Max(m_slotDuration, MIN_SLOT_REQUESTS * cells.front()->GetRequestTime());
        grants = planner.slots.Plan(cells, demands, {available, slot, m_window, groups});
    }
    for (size_t i = 0; i < cells.size(); ++i)
    {
        superframes[i].grants =
            busy > 1 ? std::move(grants[i]) : cells[i]->MakeGrants(demands[i], available);
    }

    const Time beaconsEnd = planner.PlaceBeacons(cells, superframes);
    Time grantsEnd = beaconsEnd;
    for (OpticalSuperframe& superframe : superframes)
    {
        for (OpticalTdmaGrant& grant : superframe.grants)
        {
            grant.start += beaconsEnd;
            grantsEnd = Max(grantsEnd, grant.start + grant.duration);
        }
    }
    Time end = cycle;
    for (size_t i = 0; i < cells.size(); ++i)
    {
        const unsigned slots = cells[i]->CountRandomAccessSlots(Max(cycle - grantsEnd, requests));
        superframes[i].randomAccess = grantsEnd;
        superframes[i].randomAccessSlots = slots;
        cells[i]->StartSuperframe(superframes[i]);
        // The beacon rounds their start up.
        end = Max(end, grantsEnd + int64_t{slots} * cells[i]->GetRequestTime() + MicroSeconds(1));
    }
    return end;
}

} // namespace ns3
