// SPDX-License-Identifier: GPL-2.0-only

#include "slot-filler.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <numeric>

namespace ns3
{

namespace
{

/** A link that would lose more of its packets in its best mode does not share the slot. */
constexpr double MAX_SHARED_ERROR_RATE = 0.1;

double
GetSlotDurationS(const std::vector<OpticalSlot::Member>& members, double longestS)
{
    double needS = 0;
    for (const auto& member : members)
    {
        needS = std::max(needS, member.flow->GetNeedS(member.rateBps));
    }
    return std::min(needS, longestS);
}

/** \return what the slot's bits are worth, over its duration; 0 if a first packet does not fit */
double
GetSlotWorth(const std::vector<OpticalSlot::Member>& members, double longestS)
{
    const double durationS = GetSlotDurationS(members, longestS);
    double worth = 0;
    for (const auto& member : members)
    {
        const OpticalSlotFlow& flow = *member.flow;
        if (flow.GetLeastS(member.rateBps) > durationS)
        {
            return 0;
        }
        worth += flow.worth * std::min(flow.bits, (durationS - flow.overheadS) * member.rateBps);
    }
    return worth / durationS;
}

} // namespace

size_t
OpticalSlotFiller::FindLouderEnd(const OpticalSlotFlow& flow, size_t from, size_t to)
{
    const auto power = [&](size_t end) {
        return m_survey.GetInterference(end, from, to).electricalPowerA2;
    };
    return power(flow.sender) >= power(*flow.receiver) ? flow.sender : *flow.receiver;
}

void
OpticalSlotFiller::Disturb(OpticalSlot::Member& victim, const OpticalSlotFlow& other)
{
    const size_t sender = victim.flow->sender;
    const size_t receiver = *victim.flow->receiver;
    victim.atReceiver +=
        m_survey.GetInterference(FindLouderEnd(other, sender, receiver), sender, receiver);
    victim.atSender +=
        m_survey.GetInterference(FindLouderEnd(other, receiver, sender), receiver, sender);
}

bool
OpticalSlotFiller::Estimate(OpticalSlot::Member& member)
{
    const size_t sender = member.flow->sender;
    const size_t receiver = *member.flow->receiver;
    if (!m_survey.IsUndisturbed(sender, receiver, member.atReceiver))
    {
        member.rateBps = m_survey.EstimateRateBps(sender, receiver, member.atReceiver);
    }
    return member.rateBps > 0 && m_survey.Survives(sender, receiver, member.atReceiver) &&
           m_survey.Survives(receiver, sender, member.atSender);
}

bool
OpticalSlotFiller::Add(Members& members, OpticalSlotFlow* flow)
{
    OpticalSlot::Member added{flow, flow->aloneBps};
    for (OpticalSlot::Member& member : members)
    {
        Disturb(added, *member.flow);
        Disturb(member, *flow);
        if (!Estimate(member))
        {
            return false;
        }
    }
    return Estimate(members.emplace_back(added));
}

double
OpticalSlotFiller::GetLinkShare(const Members& members,
                                const OpticalSlot::Member& host,
                                OpticalSlotFlow* flow,
                                size_t streams)
{
    OpticalSlot::Member link{flow, flow->aloneBps};
    for (const OpticalSlot::Member& other : members)
    {
        if (&other != &host)
        {
            Disturb(link, *other.flow);
        }
    }
    // The survey knows ordinary frames, but each of K streams has 1 / K of the lamps' power.
    link.atReceiver.electricalPowerA2 *= flow->uplink ? 1 : streams;
    const double share = Estimate(link) ? std::min(link.rateBps / flow->aloneBps, 1.0) : 0;
    // If the N cells took turns, it would have 1 / N.
    return share * members.size() >= 1 ? share : 0;
}

double
OpticalSlotFiller::GetCellShare(const Members& members,
                                const OpticalSlot::Member& host,
                                const std::vector<OpticalSlotFlow*>& flows)
{
    const OpticalSlotFlow& own = *host.flow;
    std::vector<OpticalSlotFlow*> users;
    std::copy_if(flows.begin(), flows.end(), std::back_inserter(users), [&](const auto* flow) {
        return flow->cell == own.cell && flow->uplink == own.uplink && flow->receiver;
    });
    const size_t streams = std::min(users.size(), own.cellStreams);
    const double hostShare = GetLinkShare(members, host, host.flow, streams);

    // Stations are triggered together only in an uplink grant that no other cell disturbs.
    if (hostShare == 0 || streams == 1 ||
        (own.uplink && !m_survey.IsUndisturbed(own.sender, *own.receiver, host.atReceiver)))
    {
        return hostShare / streams;
    }
    std::vector<double> shares;
    shares.reserve(users.size());
    for (OpticalSlotFlow* flow : users)
    {
        shares.push_back(GetLinkShare(members, host, flow, streams));
    }
    std::sort(shares.begin(), shares.end(), std::greater());
    shares.resize(streams);
    return std::accumulate(shares.begin(), shares.end(), 0.0) / streams;
}

// A slot's worth counts one link of each cell, and the greedy choice finds the least disturbed
// ones. But under MIMO the other stations would have had streams in that slot too. The shares of
// cells that take turns add up to 1, so a further cell pays only if it raises their sum.
bool
OpticalSlotFiller::GainsStreams(const Members& before,
                                const Members& trial,
                                const std::vector<OpticalSlotFlow*>& flows)
{
    const auto hasOneStream = [](const auto& member) { return member.flow->cellStreams == 1; };
    if (std::all_of(trial.begin(), trial.end(), hasOneStream))
    {
        return true;
    }
    double gain = 0;
    for (const OpticalSlot::Member& member : trial)
    {
        const double share = GetCellShare(trial, member, flows);
        if (share == 0)
        {
            return false;
        }
        gain += share;
    }
    for (const OpticalSlot::Member& member : before)
    {
        gain -= GetCellShare(before, member, flows);
    }
    return gain > 0;
}

void
OpticalSlotFiller::ChooseModes(Members& members)
{
    const auto address = [this](size_t i) { return m_survey.GetDevice(i).GetPhy()->GetAddress(); };
    // From the last to the first, so that those before a dropped one need not reckon with it.
    for (size_t i = members.size(); i-- > 0 && members.size() > 1;)
    {
        OpticalSlot::Member& member = members[i];
        const size_t sender = member.flow->sender;
        const size_t receiver = *member.flow->receiver;
        if (m_survey.IsUndisturbed(sender, receiver, member.atReceiver))
        {
            continue;
        }
        std::vector<Mac48Address> interferers;
        for (const OpticalSlot::Member& other : members)
        {
            if (&other != &member)
            {
                interferers.push_back(address(FindLouderEnd(*other.flow, sender, receiver)));
            }
        }
        const auto link =
            m_survey.GetDevice(sender).GetPhy()->GetLinkQuality(address(receiver), interferers);
        if (link && link->packetErrorRate <= MAX_SHARED_ERROR_RATE)
        {
            member.mode = link->mode;
            member.rateBps = link->mode.dataRateBps;
        }
        else if (i > 0)
        {
            members.erase(members.begin() + i);
        }
        else
        {
            members.erase(members.begin() + 1, members.end());
        }
    }
    if (members.size() == 1)
    {
        members = {{members.front().flow, members.front().flow->aloneBps}};
    }
}

bool
OpticalSlotFiller::Admits(const OpticalSlot& slot,
                          const OpticalSlot::Member& host,
                          OpticalSlotFlow* guest)
{
    Members trial;
    for (const OpticalSlot::Member& member : slot.members)
    {
        if (!Add(trial, &member == &host ? guest : member.flow))
        {
            return false;
        }
    }
    for (size_t i = 0; i < trial.size(); ++i)
    {
        // An access point is as loud as before, but stations that send at once add up.
        const OpticalSlot::Member& member = slot.members[i];
        OpticalInterference interference = trial[i].atReceiver;
        if (guest->uplink)
        {
            interference += member.atReceiver;
        }
        if (&member != &host &&
            interference.electricalPowerA2 > member.atReceiver.electricalPowerA2 &&
            !m_survey.IsUndisturbed(member.flow->sender, *member.flow->receiver, interference))
        {
            return false;
        }
    }
    return true;
}

void
OpticalSlotFiller::Describe(const OpticalSlot& slot,
                            const OpticalSlot::Member& host,
                            const std::vector<OpticalSlotFlow*>& guests,
                            OpticalTdmaGrant& grant)
{
    std::vector<const OpticalSlotFlow*> sharers{host.flow};
    const size_t streams = std::min(guests.size() + 1, host.flow->cellStreams);
    for (OpticalSlotFlow* guest : guests)
    {
        if (Admits(slot, host, guest) &&
            (streams == 1 || GetLinkShare(slot.members, host, guest, streams) > 0))
        {
            sharers.push_back(guest);
        }
        else
        {
            grant.barred.push_back(guest->station);
        }
    }
    auto& interferers = grant.interferers;
    for (const OpticalSlot::Member& other : slot.members)
    {
        for (size_t i = 0; i < sharers.size() && &other != &host; ++i)
        {
            const size_t sender = sharers[i]->sender;
            const size_t receiver = *sharers[i]->receiver;
            const size_t end = FindLouderEnd(*other.flow, sender, receiver);
            const OpticalInterference signal = m_survey.GetInterference(end, sender, receiver);
            const Mac48Address address = m_survey.GetDevice(end).GetPhy()->GetAddress();
            const bool matters = (other.mode && signal.electricalPowerA2 > 0) ||
                                 !m_survey.IsUndisturbed(sender, receiver, signal);
            if (matters && std::count(interferers.begin(), interferers.end(), address) == 0)
            {
                interferers.push_back(address);
            }
        }
    }
}

OpticalSlot
OpticalSlotFiller::Fill(const std::vector<OpticalSlotFlow*>& flows, double longestS)
{
    OpticalSlot slot;
    Members& members = slot.members;
    Members trial;
    double worth = 0;
    for (OpticalSlotFlow* flow : flows)
    {
        trial = {{flow, flow->aloneBps}};
        const double alone =
            GetSlotWorth(trial, std::max(longestS, flow->GetLeastS(flow->aloneBps)));
        if (alone > worth)
        {
            worth = alone;
            members = trial;
        }
    }
    if (members.empty())
    {
        return slot;
    }
    const OpticalSlotFlow& leader = *members.front().flow;
    longestS = std::max(longestS, leader.GetLeastS(leader.aloneBps));

    // A flow that adds nothing to a slot will hardly add to a fuller one, and is not tried again.
    std::vector<OpticalSlotFlow*> open = leader.receiver ? flows : std::vector<OpticalSlotFlow*>();
    while (!open.empty())
    {
        std::vector<OpticalSlotFlow*> helpful;
        Members best;
        double bestWorth = worth;
        for (OpticalSlotFlow* flow : open)
        {
            if (flow->cell == members.back().flow->cell || flow->uplink != leader.uplink ||
                !flow->receiver)
            {
                continue;
            }
            trial = members;
            const double together = Add(trial, flow) ? GetSlotWorth(trial, longestS) : 0;
            if (together <= worth || !GainsStreams(members, trial, flows))
            {
                continue;
            }
            helpful.push_back(flow);
            if (together > bestWorth)
            {
                bestWorth = together;
                best = trial;
            }
        }
        if (!best.empty())
        {
            members = std::move(best);
            worth = bestWorth;
        }
        open = std::move(helpful);
    }

    ChooseModes(members);
    longestS = std::max(longestS, leader.GetLeastS(members.front().rateBps));
    const auto isTooSlow = [longestS](const OpticalSlot::Member& member) {
        return member.flow->GetLeastS(member.rateBps) > longestS;
    };
    members.erase(std::remove_if(members.begin(), members.end(), isTooSlow), members.end());
    slot.durationS = GetSlotDurationS(members, longestS);
    for (OpticalSlot::Member& member : members)
    {
        member.durationS = std::min(slot.durationS, member.flow->GetNeedS(member.rateBps));
    }
    return slot;
}

} // namespace ns3
