// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_UPLINK_ESTIMATE_H
#define OPTICAL_UPLINK_ESTIMATE_H

#include "ns3/optical-tdma-mac.h"

namespace ns3
{

/**
 * What an access point knows of a station's uplink: its last report, and how much it answers to
 * what it receives. An answer that had to be reported first would double TCP's round trip.
 */
class OpticalTdmaMac::UplinkEstimate
{
  public:
    /** \param inAck whether the report came in the ACK of a downlink frame */
    void NotifyReport(const OpticalBacklog& backlog, bool inAck)
    {
        if (inAck && backlog.airtime > m_report.airtime)
        {
            // The first packet and its exchange do not grow with the downlink.
            m_answered = true;
            m_answer += Max(backlog.airtime - Max(m_report.airtime, backlog.minimum), Time(0));
        }
        m_report = backlog;
        m_silentGrants = 0;
        if (backlog.airtime.IsStrictlyPositive())
        {
            m_lastMinimum = backlog.minimum;
            m_lastRateBps = backlog.dataRateBps;
        }
    }

    void NotifyUplinkGrant()
    {
        ++m_silentGrants;
    }

    void NotifyDownlinkFrame(Time duration)
    {
        m_sent += duration;
    }

    /** \param left the airtime of what still waits for the station */
    void NotifyDownlinkGrantEnd(Time left)
    {
        if (m_sent.IsStrictlyPositive())
        {
            // While more waits than a grant takes, no sender is held up by a late answer.
            m_answeredGrants = m_answered && left < m_sent ? m_answeredGrants + 1 : 0;
            m_answerRatio = m_answer.GetSeconds() / m_sent.GetSeconds();
        }
        m_sent = Time(0);
        m_answer = Time(0);
        m_answered = false;
    }

    /** \return what will wait once the station has received for so long */
    OpticalBacklog GetBacklog(Time downlink) const
    {
        if (m_silentGrants >= MAX_SILENT_GRANTS)
        {
            return {};
        }
        OpticalBacklog backlog = m_report;
        if (m_answeredGrants >= MIN_ANSWERED_GRANTS && downlink.IsStrictlyPositive())
        {
            backlog.minimum = m_lastMinimum;
            backlog.dataRateBps = m_lastRateBps;
            backlog.airtime = Max(backlog.airtime, backlog.minimum) +
                              Seconds(m_answerRatio * downlink.GetSeconds());
        }
        return backlog;
    }

  private:
    /**
     * After so many grants without a word from a station, its report is forgotten. More ride out
     * more lost beacons, but waste more airtime on a station that is blocked or gone.
     */
    static constexpr unsigned MAX_SILENT_GRANTS = 3;

    /** A single growth of the backlog may be other traffic that happened to come then. */
    static constexpr unsigned MIN_ANSWERED_GRANTS = 2;

    OpticalBacklog m_report;
    unsigned m_silentGrants = 0;
    Time m_lastMinimum; //!< of the last report that was not empty, as is the rate
    double m_lastRateBps = 0;

    Time m_sent;                   //!< in this downlink grant
    bool m_answered = false;       //!< whether the backlog has grown in it
    Time m_answer;                 //!< by how much, beyond its first packet
    uint64_t m_answeredGrants = 0; //!< in a row
    double m_answerRatio = 0;      //!< uplink airtime over downlink airtime
};

} // namespace ns3

#endif
