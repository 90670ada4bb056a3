// SPDX-License-Identifier: GPL-2.0-only

#include "slot-planner.h"

#include "../../channel/attribute-value.h"
#include "tdma-time.h"

#include "ns3/log.h"
#include "ns3/optical-mimo-mac.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalSlotPlanner");

namespace
{

/** A scheduler that hands out less of its time means its shares as limits, and not as weights. */
constexpr double FILLED_SHARE = 0.8;

/** Keeps the worth of a bit above 0 for a flow that its scheduler has long left out. */
constexpr double MIN_FLOW_WEIGHT = 1e-3;

bool
HaveSameFlows(const OpticalSlot& a, const OpticalSlot& b)
{
    return std::is_permutation(a.members.begin(),
                               a.members.end(),
                               b.members.begin(),
                               b.members.end(),
                               [](const auto& x, const auto& y) { return x.flow == y.flow; });
}

/** Let a slot go on for as long as another with the same flows, which saves their exchanges. */
void
Lengthen(OpticalSlot& slot, const OpticalSlot& more)
{
    slot.durationS += more.durationS;
    for (auto& member : slot.members)
    {
        for (const auto& same : more.members)
        {
            member.durationS += same.flow == member.flow ? same.durationS : 0;
        }
    }
}

/** \return how many stations a cell can serve at once, each on the whole band */
size_t
CountCellStreams(const OpticalTdmaMac& cell)
{
    if (!dynamic_cast<const OpticalMimoMac*>(&cell))
    {
        return 1;
    }
    const size_t most = optical::GetAttributeValue<UintegerValue>(cell, "MaxStreams").Get();
    return most > 0 ? most : cell.GetPhy()->GetEmitters().size();
}

} // namespace

void
OpticalSlotPlanner::AddFlows(size_t index, OpticalTdmaMac& cell, const Demands& demands)
{
    const std::vector<Time> shares = cell.Allocate(demands, m_settings.available);
    const Time given = std::accumulate(shares.begin(), shares.end(), Time(0));
    const bool limits = given.GetSeconds() < FILLED_SHARE * m_settings.available.GetSeconds();
    double wantingS = 0;
    size_t wanting = 0;
    for (size_t i = 0; i < demands.size(); ++i)
    {
        if (shares[i] < demands[i].backlog.airtime)
        {
            wantingS += shares[i].GetSeconds();
            ++wanting;
        }
    }

    // A frame's payload is rounded up to whole symbols, so one is counted as overhead too.
    const Ptr<ImddPhy> phy = cell.GetPhy();
    PointerValue waveform;
    phy->GetAttribute("Waveform", waveform);
    const double symbolS = waveform.Get<ImddWaveform>()->GetSymbolS();
    const double overheadS =
        (phy->GetDuration(0, phy->GetBaseMode()) + cell.GetAckTime() + cell.GetSifs()).GetSeconds();
    const double entryS = (cell.GetBeaconTime(1) - cell.GetBeaconTime(0)).GetSeconds();
    const size_t accessPoint = *m_survey.Find(phy->GetAddress());
    const size_t streams = CountCellStreams(cell);

    for (size_t i = 0; i < demands.size(); ++i)
    {
        const OpticalTdmaDemand& demand = demands[i];
        const bool group = demand.station.IsGroup();
        Account& account = m_accounts[{group ? phy->GetAddress() : demand.station, demand.uplink}];
        // A flow that gets all it wants says nothing of its weight.
        const bool wants = shares[i] < demand.backlog.airtime && wantingS > 0;
        const double weight = wants ? wanting * shares[i].GetSeconds() / wantingS : 1;
        account.weight += (weight - account.weight) / m_settings.window;

        const auto station = group ? std::nullopt : m_survey.Find(demand.station);
        const bool present = station && m_survey.GetDevice(*station).GetPhy(); // and not disposed
        if (shares[i].IsZero() || demand.backlog.dataRateBps <= 0 || !(group || present))
        {
            continue;
        }
        Flow& flow = m_flows.emplace_back();
        flow.cell = index;
        flow.station = demand.station;
        flow.uplink = demand.uplink;
        flow.sender = demand.uplink ? *station : accessPoint;
        flow.receiver = demand.uplink ? accessPoint : station;
        flow.cellStreams = streams;
        flow.aloneBps = demand.backlog.dataRateBps;
        flow.overheadS = overheadS;
        flow.account = &account;

        const double fixedS = overheadS - symbolS + (demand.uplink ? entryS - symbolS : 0);
        const auto toBits = [&](Time airtime) {
            return std::max(airtime.GetSeconds() - fixedS, symbolS) * flow.aloneBps;
        };
        const Time airtime =
            limits ? Min(shares[i], demand.backlog.airtime) : demand.backlog.airtime;
        const Time urgent = Min(cell.GetScheduler()->GetUrgentAirtime(demand), shares[i]);
        flow.firstBits = toBits(demand.backlog.minimum);
        flow.urgentBits = urgent.IsStrictlyPositive() ? toBits(urgent) : 0;
        flow.otherBits = std::max(toBits(airtime) - flow.urgentBits, 0.0);
    }
}

std::vector<OpticalSlotFlow*>
OpticalSlotPlanner::FindGuests(const std::vector<OpticalSlot>& slots, const OpticalSlotFlow& host)
{
    std::vector<OpticalSlotFlow*> guests;
    const auto add = [&](OpticalSlotFlow* other) {
        if (other != &host && other->cell == host.cell && other->uplink == host.uplink &&
            other->receiver && std::count(guests.begin(), guests.end(), other) == 0)
        {
            guests.push_back(other);
        }
    };
    for (const OpticalSlot& slot : slots)
    {
        for (const auto& member : slot.members)
        {
            add(member.flow);
        }
    }
    // OFDMA and NOMA only pool grants, but MIMO also gives streams to stations that have none.
    for (size_t i = 0; host.cellStreams > 1 && i < m_flows.size(); ++i)
    {
        add(&m_flows[i]);
    }
    return guests;
}

void
OpticalSlotPlanner::AddSlots(std::vector<OpticalSlot>& slots, double entryS)
{
    const size_t first = slots.size();
    const double slotS = m_settings.slotDuration.GetSeconds();
    while (m_leftS > 0)
    {
        // Even parts, so that no scrap is left at the end.
        const double longestS = m_leftS / std::max(1.0, std::round(m_leftS / slotS));
        std::vector<OpticalSlotFlow*> open;
        for (Flow& flow : m_flows)
        {
            // A packet that is longer than any slot may stretch the superframe.
            const double leastS = flow.GetLeastS(flow.aloneBps);
            if (flow.bits > 0 && (leastS <= m_leftS || leastS > slotS || slots.empty()))
            {
                flow.bits = std::max(flow.bits, flow.firstBits);
                flow.worth =
                    std::max(flow.account->weight, MIN_FLOW_WEIGHT) / (flow.account->meanBits + 1);
                open.push_back(&flow);
            }
        }
        const OpticalSlot slot = OpticalSlotFiller(m_survey).Fill(open, longestS);
        if (slot.members.empty())
        {
            break;
        }
        for (const auto& member : slot.members)
        {
            Flow& flow = static_cast<Flow&>(*member.flow);
            const bool whole = member.durationS >= flow.GetNeedS(member.rateBps);
            const double bits = (member.durationS - flow.overheadS) * member.rateBps;
            flow.bits = whole ? 0 : flow.bits - bits;
            flow.account->meanBits += bits / m_settings.window;
        }
        m_leftS -= slot.durationS;

        const auto isSame = [&slot](const OpticalSlot& other) {
            return HaveSameFlows(slot, other);
        };
        if (const auto same = std::find_if(slots.begin() + first, slots.end(), isSame);
            same != slots.end())
        {
            Lengthen(*same, slot);
            continue;
        }
        if (slot.members.front().flow->uplink)
        {
            m_leftS -= entryS * std::min(slot.members.size(), m_settings.beaconGroups);
        }
        slots.push_back(slot);
    }
    // The uplink comes last, so that it can carry the answers to the downlink.
    std::stable_partition(slots.begin() + first, slots.end(), [](const OpticalSlot& slot) {
        return !slot.members.front().flow->uplink;
    });
}

std::vector<OpticalSlotPlanner::Grants>
OpticalSlotPlanner::Plan(const OpticalTdmaCoordinator::Cells& cells,
                         const std::vector<Demands>& demands,
                         const Settings& settings)
{
    m_settings = settings;
    m_leftS = settings.available.GetSeconds();
    m_flows.clear();
    for (auto& [flow, account] : m_accounts)
    {
        account.meanBits -= account.meanBits / settings.window;
    }
    for (size_t i = 0; i < cells.size(); ++i)
    {
        if (!demands[i].empty())
        {
            AddFlows(i, *cells[i], demands[i]);
        }
    }

    const OpticalTdmaMac& any = *cells.front();
    std::vector<OpticalSlot> slots;
    for (const auto part : {&Flow::urgentBits, &Flow::otherBits})
    {
        for (Flow& flow : m_flows)
        {
            flow.bits = flow.*part;
        }
        AddSlots(slots, (any.GetBeaconTime(1) - any.GetBeaconTime(0)).GetSeconds());
    }

    std::vector<Grants> grants(cells.size());
    Time start;
    for (const OpticalSlot& slot : slots)
    {
        Time length;
        for (const auto& member : slot.members)
        {
            const OpticalSlotFlow& flow = *member.flow;
            const Time duration = CeilToMicroseconds(Seconds(member.durationS));
            NS_LOG_DEBUG(cells[flow.cell]->GetDevice()->GetName()
                         << ": has a slot with " << slot.members.size() - 1 << " others for the "
                         << (flow.uplink ? "uplink" : "downlink") << " of " << flow.station
                         << ", at " << member.rateBps / 1e6 << " Mb/s against "
                         << flow.aloneBps / 1e6 << " alone");
            grants[flow.cell].push_back({flow.station, flow.uplink, start, duration, member.mode});
            if (slot.members.size() > 1 && cells[flow.cell]->SharesGrants())
            {
                OpticalSlotFiller(m_survey).Describe(slot,
                                                     member,
                                                     FindGuests(slots, flow),
                                                     grants[flow.cell].back());
            }
            length = Max(length, duration);
        }
        start += length;
    }
    return grants;
}

} // namespace ns3
