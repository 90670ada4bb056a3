// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MULTI_USER_POLICY_H
#define OPTICAL_MULTI_USER_POLICY_H

#include "ns3/imdd-stream.h"
#include "ns3/object.h"

#include <map>
#include <optional>
#include <tuple>

namespace ns3
{

/**
 * \ingroup optical-indoor-mac
 * A station that has a grant in this superframe, and could share it with others.
 */
struct OpticalUser
{
    Mac48Address station;      //!< its address
    Time airtime;              //!< of its grant, which it brings into a group
    uint64_t waitingBytes = 0; //!< on the air, with MAC headers
    uint64_t aloneBytes = 0;   //!< what its grant carries if it is not shared; above 0
    /** Those of the sender, which is the station in the uplink. All users have equally many. */
    std::vector<ImddSubcarrierGroup> groups{};
    /** Linear and electrical, on each group at the power 1, less the MAC's margin for this link. */
    std::vector<double> sinrs{};
};

/**
 * \ingroup optical-indoor-mac
 * One user's part of a shared frame.
 */
struct OpticalShare
{
    size_t user = 0; //!< the index in OpticalUserSet::users
    /**
     * The electrical power on each group of subcarriers, or one value for all. 1 is the power of an
     * ordinary frame there, and 0 leaves the group out. A sender's powers, each times the group's
     * `powerShare`, must not add up to more than 1.
     */
    std::vector<double> power{1};
    unsigned layer = 0;             //!< where shares overlap, the lower one is decoded first
    std::optional<ImddMode> mode{}; //!< one of the waveform's; by default the fastest that works
};

/**
 * \ingroup optical-indoor-mac
 * Users who pool their grants, and are served together in all of that time.
 */
using OpticalUserGroup = std::vector<OpticalShare>;

/**
 * \ingroup optical-indoor-mac
 * What a group would carry, in whole packets and after headers, triggers and ACKs.
 */
struct OpticalForecast
{
    std::vector<ImddMode> modes; //!< for each share, with its data rate on the share's subcarriers
    std::vector<double> gains;   //!< for each share, its bytes over the user's `aloneBytes`
    /** The least of the gains if that is under 1, and else their geometric mean by airtime. */
    double gain = 0;
};

/**
 * \ingroup optical-indoor-mac
 * The stations of one cell that may be served together, in one direction and one superframe.
 */
class OpticalUserSet
{
  public:
    /** The MAC owns the set, which lasts for one call of OpticalMultiUserPolicy::Allocate(). */
    virtual ~OpticalUserSet() = default;

    /**
     * It reckons with clipping, with the other streams, and with what cancellation leaves. A
     * share's mode is one that each receiver that has to cancel it can decode too.
     * \param group a choice that the policy is considering; an impossible one stops the run
     * \return what it would carry
     */
    virtual OpticalForecast Forecast(const OpticalUserGroup& group) const = 0;

    std::vector<OpticalUser> users; //!< at least two
    bool uplink = false;            //!< whether the stations send
    /** Whether other cells send meanwhile, in modes that rely on this cell's usual spectrum. */
    bool hasNeighbours = false;
};

/**
 * \ingroup optical-indoor-mac
 * Decides which stations share frames, and gives each its subcarriers, power and mode. It is the
 * "Allocator" of OpticalOfdmaMac and the "Policy" of OpticalNomaMac. Each access point has its own.
 */
class OpticalMultiUserPolicy : public Object
{
  public:
    /** \return the TypeId, which lists the attributes and trace sources */
    static TypeId GetTypeId();

    /**
     * Called in each superframe, for each set of stations whose grants could be pooled.
     * \param set the stations, their links and their grants
     * \return the groups. A user is in at most one; one that is in none keeps its own grant. So do
     *         the members of a group in which one of them could not send a single packet.
     */
    virtual std::vector<OpticalUserGroup> Allocate(const OpticalUserSet& set) = 0;
};

/**
 * \ingroup optical-indoor-mac
 * Gives each group of subcarriers to a user that is comparatively good there. Of a few such
 * allocations it takes the one with the highest OpticalForecast::gain, and none where a user loses.
 */
class OpticalFairOfdmaAllocator : public OpticalMultiUserPolicy
{
  public:
    /** \return the TypeId, which lists the attributes and trace sources */
    static TypeId GetTypeId();

    std::vector<OpticalUserGroup> Allocate(const OpticalUserSet& set) override;

  private:
    unsigned m_maxUsers;
    double m_minGain;
};

/**
 * \ingroup optical-indoor-mac
 * Pairs the weakest user with the strongest. It sets their powers for proportional fairness, which
 * is the highest OpticalForecast::gain, and forms no pair in which one would lose.
 */
class OpticalFairNomaPolicy : public OpticalMultiUserPolicy
{
  public:
    /** \return the TypeId, which lists the attributes and trace sources */
    static TypeId GetTypeId();

    std::vector<OpticalUserGroup> Allocate(const OpticalUserSet& set) override;

  private:
    double m_minGain;
    /** For each pair and direction, how many more times it is not tried. */
    std::map<std::tuple<Mac48Address, Mac48Address, bool>, unsigned> m_rests;
};

} // namespace ns3

#endif
