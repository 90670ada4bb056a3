// SPDX-License-Identifier: GPL-2.0-only

#include "grant-pool.h"

#include "../exchange/mac-header.h"

#include "ns3/abort.h"
#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalGrantPool");

namespace
{

/** A stream that would lose more of its packets counts as carrying none. */
constexpr double MAX_POOLED_ERROR_RATE = 0.1;

/** Powers that add up to 1 may exceed it by so much through rounding. */
constexpr double POOLED_POWER_ROUNDING = 1e-9;

bool
HaveSameInterferers(const OpticalTdmaGrant& a, const OpticalTdmaGrant& b)
{
    return std::is_permutation(a.interferers.begin(),
                               a.interferers.end(),
                               b.interferers.begin(),
                               b.interferers.end());
}

bool
MayPoolGrants(const OpticalTdmaGrant& a, const OpticalTdmaGrant& b)
{
    return a.uplink == b.uplink && a.station != b.station &&
           std::count(a.barred.begin(), a.barred.end(), b.station) == 0 &&
           std::count(b.barred.begin(), b.barred.end(), a.station) == 0;
}

/** \return the first group of subcarriers that both use, if any */
std::optional<size_t>
FindCommonGroup(const ImddStream& a, const ImddStream& b)
{
    for (size_t g = 0; g < a.power.size(); ++g)
    {
        if (a.power[g] > 0 && b.power[g] > 0)
        {
            return g;
        }
    }
    return std::nullopt;
}

} // namespace

std::vector<std::vector<size_t>>
OpticalGrantPool::Partition(const Grants& grants)
{
    std::vector<size_t> open;
    for (size_t i = 0; i < grants.size(); ++i)
    {
        if (!grants[i].station.IsGroup() && grants[i].streams.empty())
        {
            open.push_back(i);
        }
    }
    // A pool must reckon with the interferers of all its grants, so equal ones are matched first.
    std::vector<std::vector<size_t>> pools;
    for (const bool equal : {true, false})
    {
        std::vector<std::vector<size_t>> formed;
        for (const size_t i : open)
        {
            const auto fits = [&](size_t j) {
                return MayPoolGrants(grants[i], grants[j]) &&
                       (!equal || HaveSameInterferers(grants[i], grants[j]));
            };
            const auto pool = std::find_if(formed.begin(), formed.end(), [&](const auto& members) {
                return std::all_of(members.begin(), members.end(), fits);
            });
            (pool == formed.end() ? formed.emplace_back() : *pool).push_back(i);
        }
        open.clear();
        for (const auto& pool : formed)
        {
            if (pool.size() > 1)
            {
                pools.push_back(pool);
            }
            else
            {
                open.push_back(pool.front());
            }
        }
    }
    return pools;
}

OpticalGrantPool::OpticalGrantPool(const Grants& grants,
                                   const std::vector<size_t>& indices,
                                   Rules rules)
    : m_grants(grants),
      m_rules(std::move(rules))
{
    for (const size_t i : indices)
    {
        const auto& others = grants[i].interferers;
        m_interferers.insert(m_interferers.end(), others.begin(), others.end());
    }
    std::sort(m_interferers.begin(), m_interferers.end());
    m_interferers.erase(std::unique(m_interferers.begin(), m_interferers.end()),
                        m_interferers.end());
    uplink = grants[indices.front()].uplink;
    hasNeighbours = !m_interferers.empty();
}

void
OpticalGrantPool::Add(Member member, uint64_t waitingBytes, double aloneBps)
{
    const OpticalTdmaGrant& grant = m_grants[member.grant];
    const ImddMode alone{0, aloneBps, nullptr};
    if (uplink)
    {
        // A grant may be meant for answers that the station has not reported yet.
        const uint32_t capacity =
            member.sender->GetCapacity(grant.duration - m_rules.aloneOverhead, alone);
        waitingBytes = std::max<uint64_t>(waitingBytes, capacity - capacity % member.packetBytes);
    }
    std::vector<Load> own{{&member, alone, waitingBytes}};
    Carry(own, grant.duration, m_rules.aloneOverhead);
    if (own.front().carriedBytes == 0)
    {
        return;
    }
    if (!m_members.empty())
    {
        const OpticalTdmaGrant& last = m_grants[m_members.back().grant];
        const bool follows =
            last.start + last.duration == grant.start && HaveSameInterferers(last, grant);
        member.run = m_members.back().run + (follows ? 0 : 1);
    }
    OpticalUser& user = users.emplace_back();
    user = {grant.station,
            grant.duration,
            waitingBytes,
            own.front().carriedBytes,
            member.sender->GetSubcarrierGroups(),
            member.channel.GetSinrs()};
    const double margin = std::pow(10, member.marginDb / 10);
    for (double& sinr : user.sinrs)
    {
        sinr /= margin;
    }
    m_members.push_back(std::move(member));
}

void
OpticalGrantPool::Carry(std::vector<Load>& loads, Time interval, Time overhead) const
{
    const uint32_t reportBytes = uplink ? OpticalMacHeader::REPORT_BYTES : 0;
    for (Time airtime = interval - overhead; airtime.IsStrictlyPositive();)
    {
        // A frame ends early if a stream runs into the ACK's window.
        Time frame = airtime;
        Time least;
        for (const Load& load : loads)
        {
            const Time first =
                load.member->sender->GetDuration(load.member->packetBytes + reportBytes, load.mode);
            least = load.waitingBytes > 0 && first <= airtime ? Max(least, first) : least;
            const uint64_t most = m_rules.maxPackets * load.member->packetBytes;
            if (load.waitingBytes > most)
            {
                frame = Min(frame, load.member->sender->GetDuration(most + reportBytes, load.mode));
            }
        }
        frame = Max(frame, least);
        for (Load& load : loads)
        {
            const uint32_t capacity = load.member->sender->GetCapacity(frame, load.mode);
            const uint64_t room = capacity - std::min(capacity, reportBytes);
            const uint64_t packets = std::min(room / load.member->packetBytes, m_rules.maxPackets);
            const bool all = load.waitingBytes <= room &&
                             load.waitingBytes <= m_rules.maxPackets * load.member->packetBytes;
            const uint64_t bytes = all ? load.waitingBytes : packets * load.member->packetBytes;
            load.waitingBytes -= bytes;
            load.carriedBytes += bytes;
        }
        airtime -= frame + overhead;
    }
}

std::vector<ImddStream>
OpticalGrantPool::MakeStreams(const OpticalUserGroup& group) const
{
    const std::string& policy = m_rules.policy;
    NS_ABORT_MSG_IF(group.empty(), policy << " has formed a group without users");
    std::vector<ImddStream> streams;
    double load = 0;
    for (const OpticalShare& share : group)
    {
        NS_ABORT_MSG_UNLESS(share.user < users.size(),
                            policy << " has a share for user " << share.user << ", but the set has "
                                   << users.size() << " users, counted from 0");
        const OpticalUser& user = users[share.user];
        NS_ABORT_MSG_UNLESS(share.power.size() == 1 || share.power.size() == user.groups.size(),
                            policy << " gives " << user.station << " " << share.power.size()
                                   << " powers; give one, or one for each of the "
                                   << user.groups.size() << " groups of subcarriers");
        ImddStream& stream = streams.emplace_back();
        stream.receiver = user.station;
        stream.layer = share.layer;
        stream.power = share.power;
        stream.power.resize(user.groups.size(), share.power.front());

        double own = 0;
        for (size_t g = 0; g < user.groups.size(); ++g)
        {
            NS_ABORT_MSG_UNLESS(stream.power[g] >= 0 && std::isfinite(stream.power[g]),
                                policy << " gives " << user.station << " the power "
                                       << stream.power[g] << "; it must be finite, and 0 or more");
            own += stream.power[g] * user.groups[g].powerShare;
        }
        NS_ABORT_MSG_UNLESS(own > 0,
                            policy << " gives " << user.station
                                   << " no subcarriers; leave it out of the group instead");
        load = uplink ? std::max(load, own) : load + own;
    }
    NS_ABORT_MSG_IF(load > 1 + POOLED_POWER_ROUNDING,
                    policy << " gives " << (uplink ? "a station" : "the access point") << " "
                           << load
                           << " times the electrical power of an ordinary frame; more than 1 would "
                              "overdrive its LED");
    CheckOverlaps(streams);
    return streams;
}

void
OpticalGrantPool::CheckOverlaps(const std::vector<ImddStream>& streams) const
{
    for (size_t i = 0; i < streams.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            const ImddStream& a = streams[j];
            const ImddStream& b = streams[i];
            NS_ABORT_MSG_IF(a.receiver == b.receiver,
                            m_rules.policy << " gives " << a.receiver
                                           << " two shares in one group");
            const auto common = FindCommonGroup(a, b);
            NS_ABORT_MSG_IF(common && (!m_rules.allowsLayers || a.layer == b.layer),
                            m_rules.policy
                                << " gives overlapping allocations: " << a.receiver << " and "
                                << b.receiver << " both have the group of subcarriers " << *common
                                << (m_rules.allowsLayers
                                        ? " in the same layer, so neither can be cancelled"
                                        : ", which OFDMA forbids; ns3::OpticalNomaMac allows it"));
        }
    }
}

std::vector<std::vector<ImddSinr>>
OpticalGrantPool::Predict(const OpticalUserGroup& group,
                          const std::vector<ImddStream>& streams) const
{
    std::vector<ImddChannelState> channels;
    for (const OpticalShare& share : group)
    {
        channels.push_back(m_members[share.user].channel);
    }
    std::vector<std::vector<ImddSinr>> sinrs;
    for (const ImddSinr& sinr : ImddPhy::PredictSinrs(streams, channels))
    {
        sinrs.push_back({sinr});
    }
    for (size_t upper = 0; upper < streams.size() && !uplink; ++upper)
    {
        std::vector<ImddSinr> there;
        for (size_t i = 0; i < streams.size(); ++i)
        {
            if (streams[i].layer < streams[upper].layer &&
                FindCommonGroup(streams[i], streams[upper]))
            {
                if (there.empty())
                {
                    there = ImddPhy::PredictSinrs(streams, {streams.size(), channels[upper]});
                }
                sinrs[i].push_back(there[i]);
            }
        }
    }
    return sinrs;
}

OpticalForecast
OpticalGrantPool::Forecast(const OpticalUserGroup& group) const
{
    const std::vector<ImddStream> streams = MakeStreams(group);
    const auto sinrs = Predict(group, streams);
    OpticalForecast forecast;
    std::vector<Load> loads;
    std::map<size_t, Time> intervals;
    for (size_t i = 0; i < group.size(); ++i)
    {
        const Member& member = m_members[group[i].user];
        std::optional<ImddMode> mode;
        if (group[i].mode)
        {
            mode = member.sender->FitMode(*group[i].mode, streams[i]);
        }
        for (size_t k = 0; k < sinrs[i].size() && !group[i].mode; ++k)
        {
            const ImddMode here = member.sender->ChooseMode(sinrs[i][k], member.marginDb);
            mode = mode && mode->dataRateBps <= here.dataRateBps ? *mode : here;
        }
        // A mode that the policy insists on is sent, and it is the PHY's to lose the packets.
        const bool works =
            group[i].mode || std::all_of(sinrs[i].begin(), sinrs[i].end(), [&](const auto& sinr) {
                return sinr.GetErrorRate(*mode) <= MAX_POOLED_ERROR_RATE;
            });
        forecast.modes.push_back(*mode);
        loads.push_back({&member, *mode, works ? users[group[i].user].waitingBytes : 0});
        intervals[member.run] += users[group[i].user].airtime;
    }
    const Time overhead = m_rules.getOverhead(streams, uplink);
    for (const auto& [run, interval] : intervals)
    {
        Carry(loads, interval, overhead);
    }

    double logS = 0;
    double totalS = 0;
    for (size_t i = 0; i < group.size(); ++i)
    {
        const OpticalUser& user = users[group[i].user];
        const double gain =
            forecast.gains.emplace_back(1.0 * loads[i].carriedBytes / user.aloneBytes);
        logS += user.airtime.GetSeconds() * std::log(std::max(gain, 1.0));
        totalS += user.airtime.GetSeconds();
    }
    const double least = *std::min_element(forecast.gains.begin(), forecast.gains.end());
    forecast.gain = least < 1 ? least : std::exp(logS / totalS);
    return forecast;
}

void
OpticalGrantPool::Apply(const std::vector<OpticalUserGroup>& groups, Grants& grants) const
{
    // Each user gets the streams of its group, and the place of the group's first user.
    std::vector<std::vector<ImddStream>> streams(users.size());
    std::vector<size_t> places(users.size());
    std::iota(places.begin(), places.end(), 0);
    std::vector<bool> taken(users.size());
    for (const OpticalUserGroup& group : groups)
    {
        const OpticalForecast forecast = Forecast(group);
        std::vector<ImddStream> own = MakeStreams(group);
        size_t first = users.size();
        for (size_t i = 0; i < group.size(); ++i)
        {
            NS_ABORT_MSG_IF(taken[group[i].user],
                            m_rules.policy << " has put " << own[i].receiver << " into two groups");
            taken[group[i].user] = true;
            own[i].mode = forecast.modes[i];
            first = std::min(first, group[i].user);
            NS_LOG_DEBUG(own[i].receiver << " is one of " << group.size() << " users, at "
                                         << own[i].mode.dataRateBps / 1e6 << " Mb/s, and gains by "
                                         << forecast.gains[i]);
        }
        if (forecast.gain <= 0)
        {
            NS_LOG_INFO(m_rules.policy << " has formed a group in which a user gets no packet "
                                          "through, so its users keep their own grants");
            continue;
        }
        for (const OpticalShare& share : group)
        {
            streams[share.user] = own;
            places[share.user] = first;
        }
    }

    std::vector<size_t> order(users.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return std::pair(m_members[a].run, places[a]) < std::pair(m_members[b].run, places[b]);
    });
    OpticalTdmaGrant* open = nullptr;
    Time next;
    for (size_t k = 0; k < order.size(); ++k)
    {
        const size_t user = order[k];
        const OpticalTdmaGrant& own = m_grants[m_members[user].grant];
        const bool sameRun = k > 0 && m_members[order[k - 1]].run == m_members[user].run;
        next = sameRun ? next : m_grants[m_members[k].grant].start;
        OpticalTdmaGrant& slot = grants[m_members[k].grant];
        if (sameRun && places[order[k - 1]] == places[user])
        {
            open->duration += own.duration;
            slot.duration = Time(0);
        }
        else
        {
            open = &(slot = own);
            slot.start = next;
            slot.streams = streams[user];
        }
        next += own.duration;
    }
}

} // namespace ns3
