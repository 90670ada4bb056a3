// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_SLOT_FILLER_H
#define OPTICAL_SLOT_FILLER_H

#include "link-survey.h"

#include "ns3/optical-tdma-mac.h"

namespace ns3
{

/** A flow that wants airtime in this superframe. */
struct OpticalSlotFlow
{
    size_t cell = 0;
    Mac48Address station;
    bool uplink = false;
    size_t sender = 0;              //!< in the survey
    std::optional<size_t> receiver; //!< none for broadcast frames, which share no slot
    size_t cellStreams = 1; //!< how many flows its cell can serve at once, each on the whole band

    double aloneBps = 0;  //!< the rate control's rate
    double overheadS = 0; //!< of an exchange
    double firstBits = 0; //!< of the first packet
    double bits = 0;      //!< that are still to be placed
    double worth = 0;     //!< of a bit

    double GetNeedS(double rateBps) const
    {
        return overheadS + bits / rateBps;
    }

    double GetLeastS(double rateBps) const
    {
        return overheadS + firstBits / rateBps;
    }
};

/** Flows of different cells, all in one direction, that send at the same time. */
struct OpticalSlot
{
    struct Member
    {
        OpticalSlotFlow* flow;
        double rateBps;
        OpticalInterference atReceiver{}; //!< the interference
        OpticalInterference atSender{};   //!< the same, where the ACK arrives
        std::optional<ImddMode> mode{};
        double durationS = 0;
    };

    std::vector<Member> members; //!< the first was chosen first
    double durationS = 0;
};

/**
 * Fills one slot greedily. It begins with the flow whose bits are worth the most in a second, and
 * adds the one that raises the slot's worth the most, until none does. With MIMO, a flow that
 * joins must pass GainsStreams() too.
 */
class OpticalSlotFiller
{
  public:
    explicit OpticalSlotFiller(OpticalLinkSurvey& survey)
        : m_survey(survey)
    {
    }

    /**
     * \param longestS is exceeded only if the first flow's first packet needs that
     * \return a slot without members if no flow has bits
     */
    OpticalSlot Fill(const std::vector<OpticalSlotFlow*>& flows, double longestS);

    /**
     * Say in a member's grant who disturbs it, and which other flows of its cell cannot share it.
     * \param guests those flows, in the same direction
     */
    void Describe(const OpticalSlot& slot,
                  const OpticalSlot::Member& host,
                  const std::vector<OpticalSlotFlow*>& guests,
                  OpticalTdmaGrant& grant);

  private:
    using Members = std::vector<OpticalSlot::Member>;

    /** \return the end of a flow that disturbs a link more; only one sends at a time */
    size_t FindLouderEnd(const OpticalSlotFlow& flow, size_t from, size_t to);

    /** Add what another flow puts into both ends of a member's link. */
    void Disturb(OpticalSlot::Member& victim, const OpticalSlotFlow& other);

    /** Lower a member's rate for its interference. \return false if its link would fail */
    bool Estimate(OpticalSlot::Member& member);

    /** Add a flow, and estimate all rates anew. \return false if a link would fail */
    bool Add(Members& members, OpticalSlotFlow* flow);

    /**
     * \param streams that the cell sends at once
     * \return the share of its rate that a flow keeps in a member's place; 0 if it would fail, or
     *         would do better if the cells took turns
     */
    double GetLinkShare(const Members& members,
                        const OpticalSlot::Member& host,
                        OpticalSlotFlow* flow,
                        size_t streams);

    /**
     * \param flows all that wait, of any cell
     * \return the mean GetLinkShare() of the best streams of a member's cell; 0 if its own is 0
     */
    double GetCellShare(const Members& members,
                        const OpticalSlot::Member& host,
                        const std::vector<OpticalSlotFlow*>& flows);

    /** \return whether cells with several streams gain by the trial, against taking turns */
    bool GainsStreams(const Members& before,
                      const Members& trial,
                      const std::vector<OpticalSlotFlow*>& flows);

    /** \return whether a guest survives in a member's place, and the others keep their modes */
    bool Admits(const OpticalSlot& slot, const OpticalSlot::Member& host, OpticalSlotFlow* guest);

    /** Replace the estimates by the modes that suit the exact SINRs, and drop what has none. */
    void ChooseModes(Members& members);

    OpticalLinkSurvey& m_survey;
};

} // namespace ns3

#endif
