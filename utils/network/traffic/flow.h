// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NETWORK_FLOW_H
#define OPTICAL_NETWORK_FLOW_H

#include "../../report/network-report.h"
#include "../accounts/ledger.h"

#include "ns3/inet-socket-address.h"
#include "ns3/node.h"

namespace ns3::optical
{

/** The traffic of one way, from socket to socket. Its packets are the application's. */
class Flow
{
  public:
    /** Where a flow runs, and what it offers. */
    struct Settings
    {
        Ptr<Node> from;
        Ptr<Node> to;
        InetSocketAddress address;
        size_t way;
        double rateBps; //!< 0 turns it off
        unsigned packetBytes;
        Time duration;
        int64_t stream; //!< a random stream of its own
    };

    Flow(Settings settings, Ledger& ledger);
    virtual ~Flow() = default;

    Flow(const Flow&) = delete;
    Flow& operator=(const Flow&) = delete;

    /** \param phase from 0 to 1: when in its interval a periodic source sends */
    void Start(double phase);

    /** \param carried what the ledger says of this way's IP packets */
    virtual Fates GetFates(const Fates& carried) const;

    /** \return the segments that TCP has sent again; nothing for UDP */
    virtual std::optional<uint64_t> GetTcpRetransmissions() const
    {
        return std::nullopt;
    }

    uint64_t GetSent() const
    {
        return m_sent;
    }

    /** \return also those that came after the end */
    uint64_t GetReceived() const
    {
        return m_received;
    }

    /** \return of payload, received before the end */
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

  protected:
    /** Open the sockets, and call OfferAt() for the first time. */
    virtual void Open(double phase) = 0;

    /** Send what is due now, and call OfferAt() again. */
    virtual void Offer() = 0;

    /** \param timeS since the start; nothing happens from the end on */
    void OfferAt(double timeS);

    bool HasEnded() const;

    /** \return the mean time between two full packets */
    double GetIntervalS() const;

    void CountBytes(uint32_t bytes);
    void CountPacket(const Time& sentAt);

    const Settings m_settings;
    Ledger& m_ledger;
    uint64_t m_sent = 0;

  private:
    Time m_start;
    uint64_t m_received = 0;
    double m_bitsInTime = 0;
    double m_delaySumS = 0;
    DelayHistogram m_delays;
};

/** \param traffic "udp", "poisson" or "video" */
std::unique_ptr<Flow> MakeUdpFlow(const std::string& traffic,
                                  Flow::Settings settings,
                                  Ledger& ledger);

std::unique_ptr<Flow> MakeTcpFlow(Flow::Settings settings, Ledger& ledger);

/** The payload of a TCP segment with time stamps, in an IP packet of 1500 bytes. */
constexpr unsigned TCP_SEGMENT_BYTES = 1448;

/** Replace those of ns-3's defaults that would keep TCP from filling a fast link. */
void SetTcpDefaults();

} // namespace ns3::optical

#endif
