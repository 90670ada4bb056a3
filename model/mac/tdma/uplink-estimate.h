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
        if (inAck)
        {
            m_answer += Max(backlog.airtime - m_report.airtime, Time(0));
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

    void NotifyDownlinkGrantEnd()
    {
        if (m_sent.IsStrictlyPositive())
        {
            m_answeredGrants = m_answer.IsZero() ? 0 : m_answeredGrants + 1;
            m_answerRatio = m_answer.GetSeconds() / m_sent.GetSeconds();
        }
        m_sent = Time(0);
        m_answer = Time(0);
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
            backlog.airtime += Seconds(m_answerRatio * downlink.GetSeconds());
            backlog.airtime = Max(backlog.airtime, backlog.minimum);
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
    Time m_answer;                 //!< by how much the backlog has grown in it
    uint64_t m_answeredGrants = 0; //!< in a row
    double m_answerRatio = 0;      //!< uplink airtime over downlink airtime
};

} // namespace ns3

#endif
