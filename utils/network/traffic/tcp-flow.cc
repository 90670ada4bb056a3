// SPDX-License-Identifier: GPL-2.0-only

// One TCP connection, into which an application writes at the offered rate.

#include "flow.h"

#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::optical
{
namespace
{

// This is 300 Mb/s for nearly 10 ms, and yet fits into a MAC's queue. With more, slow start
// overflows that queue, and ns-3's recovery can stall for a whole timeout.
constexpr uint32_t TCP_BUFFER_BYTES = 250 * TCP_SEGMENT_BYTES;

/** A packet is one write. A write waits while the socket is full, and later ones catch up. */
class TcpFlow : public Flow
{
  public:
    using Flow::Flow;

    /** TCP loses nothing while its connection stands. */
    Fates GetFates(const Fates& /* carried */) const override
    {
        Fates fates;
        (m_failed ? fates.drops[static_cast<size_t>(Loss::CONNECTION)] : fates.queued) =
            m_writeTimes.size();
        return fates;
    }

    std::optional<uint64_t> GetTcpRetransmissions() const override
    {
        return m_retransmissions;
    }

  private:
    using SocketHandler = Callback<void, Ptr<Socket>>;

    void Open(double phase) override
    {
        m_listener = MakeSocket(m_settings.to, m_settings.way ^ 1U);
        m_listener->Bind(m_settings.address);
        m_listener->Listen();
        m_listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                      MakeCallback(&TcpFlow::Accept, this));
        m_source = MakeSocket(m_settings.from, m_settings.way);
        m_source->SetConnectCallback(SocketHandler(), MakeCallback(&TcpFlow::NotifyFailure, this));
        m_source->SetCloseCallbacks(SocketHandler(), MakeCallback(&TcpFlow::NotifyFailure, this));
        m_source->SetSendCallback(MakeCallback(&TcpFlow::NotifyRoom, this));
        m_source->TraceConnectWithoutContext("Tx", MakeCallback(&TcpFlow::CountSegment, this));
        m_source->Bind();
        m_source->Connect(m_settings.address);
        m_phase = phase;
        OfferAt(phase * GetIntervalS());
    }

    /** The ledger follows the segments, so that the air can tell whose frames it sees. */
    Ptr<Socket> MakeSocket(Ptr<Node> node, size_t way)
    {
        const auto socket = Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
        socket->TraceConnectWithoutContext("Tx", MakeBoundCallback(&OpenSegment, &m_ledger, way));
        socket->TraceConnectWithoutContext("Rx", MakeBoundCallback(&CloseSegment, &m_ledger));
        return socket;
    }

    static void OpenSegment(Ledger* ledger,
                            size_t way,
                            Ptr<const Packet> segment,
                            const TcpHeader& /* header */,
                            Ptr<const TcpSocketBase> /* socket */)
    {
        ledger->Open(*segment, way);
    }

    static void CloseSegment(Ledger* ledger,
                             Ptr<const Packet> segment,
                             const TcpHeader& /* header */,
                             Ptr<const TcpSocketBase> /* socket */)
    {
        ledger->Receive(*segment);
    }

    void CountSegment(Ptr<const Packet> segment,
                      const TcpHeader& header,
                      Ptr<const TcpSocketBase> /* socket */)
    {
        if (segment->GetSize() > 0)
        {
            m_retransmissions += header.GetSequenceNumber() < m_sentUpTo ? 1 : 0;
            m_sentUpTo =
                std::max(m_sentUpTo,
                         header.GetSequenceNumber() + SequenceNumber32(segment->GetSize()));
        }
    }

    void Offer() override
    {
        m_blocked = m_source->GetTxAvailable() < m_settings.packetBytes;
        if (m_blocked || HasEnded() || m_source->Send(Create<Packet>(m_settings.packetBytes)) < 0)
        {
            return;
        }
        m_writeTimes.push_back(Simulator::Now());
        OfferAt((static_cast<double>(++m_sent) + m_phase) * GetIntervalS());
    }

    void NotifyRoom(Ptr<Socket> /* socket */, uint32_t /* bytes */)
    {
        if (m_blocked)
        {
            Offer();
        }
    }

    void NotifyFailure(Ptr<Socket> /* socket */)
    {
        m_failed = true;
    }

    void Accept(Ptr<Socket> socket, const Address& /* from */)
    {
        socket->SetRecvCallback(MakeCallback(&TcpFlow::Receive, this));
    }

    void Receive(Ptr<Socket> socket)
    {
        while (socket->GetRxAvailable() > 0)
        {
            const uint32_t bytes = socket->Recv()->GetSize();
            CountBytes(bytes);
            for (m_unread += bytes; m_unread >= m_settings.packetBytes;
                 m_unread -= m_settings.packetBytes)
            {
                CountPacket(m_writeTimes.front());
                m_writeTimes.pop_front();
            }
        }
    }

    Ptr<Socket> m_source;
    Ptr<Socket> m_listener;
    std::deque<Time> m_writeTimes; //!< of the packets that the connection holds
    uint64_t m_unread = 0;         //!< the bytes that have come of the oldest of them
    SequenceNumber32 m_sentUpTo;   //!< ns-3 starts each connection at 0
    uint64_t m_retransmissions = 0;
    double m_phase = 0;
    bool m_blocked = false;
    bool m_failed = false;
};

} // namespace

std::unique_ptr<Flow>
MakeTcpFlow(Flow::Settings settings, Ledger& ledger)
{
    return std::make_unique<TcpFlow>(std::move(settings), ledger);
}

void
SetTcpDefaults()
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(TCP_SEGMENT_BYTES));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(TCP_BUFFER_BYTES));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(TCP_BUFFER_BYTES));
    // The timers and the patience are those of Linux.
    Config::SetDefault("ns3::TcpSocket::DelAckTimeout", TimeValue(MilliSeconds(40)));
    Config::SetDefault("ns3::TcpSocket::ConnTimeout", TimeValue(Seconds(1)));
    Config::SetDefault("ns3::TcpSocket::DataRetries", UintegerValue(15));
    Config::SetDefault("ns3::TcpSocketBase::MinRto", TimeValue(MilliSeconds(200)));
}

} // namespace ns3::optical
