// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NETWORK_FLOW_H
#define OPTICAL_NETWORK_FLOW_H

#include "../report/network-report.h"

#include "ns3/inet-socket-address.h"
#include "ns3/nstime.h"
#include "ns3/socket.h"

namespace ns3::optical
{

/** UDP packets at a constant rate from one node to another, and what becomes of them. */
class Flow
{
  public:
    Flow(Ptr<Node> from, Ptr<Node> to, const InetSocketAddress& address);

    Flow(const Flow&) = delete;
    Flow& operator=(const Flow&) = delete;

    /** \param phase from 0 to 1: when in its interval each packet is sent */
    void Start(double rateBps, unsigned packetBytes, const Time& duration, double phase);

    uint64_t GetSent() const
    {
        return m_sent;
    }

    /** \return also those that came after the end */
    uint64_t GetReceived() const
    {
        return m_received;
    }

    /** \return of UDP payload, received before the end */
    double GetBitsInTime() const
    {
        return m_bitsInTime;
    }

    const DelayHistogram& GetDelays() const
    {
        return m_delays;
    }

    std::optional<double> GetMeanDelayS() const;

    /** \return the share of the packets sent that have not come */
    std::optional<double> GetLoss() const;

  private:
    void ScheduleNext();
    void Send();
    void Receive(Ptr<Socket> socket);

    Ptr<Socket> m_source;
    Ptr<Socket> m_sink;
    unsigned m_packetBytes = 0;
    double m_intervalS = 0;
    double m_phase = 0;
    Time m_start;
    Time m_duration;
    uint64_t m_sent = 0;
    uint64_t m_received = 0;
    double m_bitsInTime = 0;
    double m_delaySumS = 0;
    DelayHistogram m_delays;
};

} // namespace ns3::optical

#endif
