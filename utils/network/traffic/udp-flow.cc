// SPDX-License-Identifier: GPL-2.0-only

// UDP at a constant rate, as a Poisson process, or as video.

#include "flow.h"

#include "ns3/random-variable-stream.h"
#include "ns3/seq-ts-header.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::optical
{
namespace
{

class UdpFlow : public Flow
{
  public:
    using Flow::Flow;

  protected:
    /** \param phase from 0 to 1 */
    virtual void Begin(double phase) = 0;

    void Send(uint32_t bytes)
    {
        SeqTsHeader header;
        header.SetSeq(static_cast<uint32_t>(m_sent++));
        const auto packet = Create<Packet>(bytes - header.GetSerializedSize());
        packet->AddHeader(header);
        m_ledger.Open(*packet, m_settings.way);
        m_source->Send(packet);
    }

  private:
    void Open(double phase) override
    {
        m_sink = Socket::CreateSocket(m_settings.to, UdpSocketFactory::GetTypeId());
        m_sink->Bind(m_settings.address);
        m_sink->SetRecvCallback(MakeCallback(&UdpFlow::Receive, this));
        m_sink->TraceConnectWithoutContext("Drop", MakeCallback(&UdpFlow::Overflow, this));
        m_source = Socket::CreateSocket(m_settings.from, UdpSocketFactory::GetTypeId());
        m_source->Bind();
        m_source->Connect(m_settings.address);
        Begin(phase);
    }

    void Receive(Ptr<Socket> socket)
    {
        while (const Ptr<Packet> packet = socket->Recv())
        {
            if (m_ledger.Receive(*packet))
            {
                SeqTsHeader header;
                packet->PeekHeader(header);
                CountBytes(packet->GetSize());
                CountPacket(header.GetTs());
            }
        }
    }

    void Overflow(Ptr<const Packet> packet)
    {
        m_ledger.Drop(*packet, nullptr, Loss::RECEIVER);
    }

    Ptr<Socket> m_source;
    Ptr<Socket> m_sink;
};

class ConstantFlow : public UdpFlow
{
  public:
    using UdpFlow::UdpFlow;

  private:
    void Begin(double phase) override
    {
        m_phase = phase;
        OfferAt(phase * GetIntervalS());
    }

    void Offer() override
    {
        Send(m_settings.packetBytes);
        OfferAt((static_cast<double>(m_sent) + m_phase) * GetIntervalS());
    }

    double m_phase = 0;
};

class PoissonFlow : public UdpFlow
{
  public:
    using UdpFlow::UdpFlow;

  private:
    void Begin(double /* phase */) override
    {
        m_gaps->SetStream(m_settings.stream);
        Wait();
    }

    void Offer() override
    {
        Send(m_settings.packetBytes);
        Wait();
    }

    void Wait()
    {
        m_timeS += m_gaps->GetValue(GetIntervalS(), 0);
        OfferAt(m_timeS);
    }

    Ptr<ExponentialRandomVariable> m_gaps = CreateObject<ExponentialRandomVariable>();
    double m_timeS = 0;
};

/**
 * Pictures at a fixed rate, each sent as one burst. Their sizes are independent, and have the
 * Weibull distribution of the buffered video in IEEE 802.11-14/0571r12, scaled to the offered rate.
 */
class VideoFlow : public UdpFlow
{
  public:
    using UdpFlow::UdpFlow;

  private:
    static constexpr double PICTURES_PER_S = 30;
    static constexpr double SHAPE = 0.8099;

    void Begin(double phase) override
    {
        m_sizes->SetStream(m_settings.stream);
        m_pictures = phase;
        OfferAt(m_pictures / PICTURES_PER_S);
    }

    void Offer() override
    {
        const double meanBytes = m_settings.rateBps / 8 / PICTURES_PER_S;
        m_bytes += m_sizes->GetValue(meanBytes / std::tgamma(1 + 1 / SHAPE), SHAPE, 0);
        // What is too short for a packet goes with the next picture.
        while (m_bytes >= SeqTsHeader().GetSerializedSize())
        {
            const auto bytes =
                static_cast<uint32_t>(std::min<double>(m_bytes, m_settings.packetBytes));
            Send(bytes);
            m_bytes -= bytes;
        }
        OfferAt(++m_pictures / PICTURES_PER_S);
    }

    Ptr<WeibullRandomVariable> m_sizes = CreateObject<WeibullRandomVariable>();
    double m_pictures = 0;
    double m_bytes = 0;
};

} // namespace

std::unique_ptr<Flow>
MakeUdpFlow(const std::string& traffic, Flow::Settings settings, Ledger& ledger)
{
    if (traffic == "poisson")
    {
        return std::make_unique<PoissonFlow>(std::move(settings), ledger);
    }
    if (traffic == "video")
    {
        return std::make_unique<VideoFlow>(std::move(settings), ledger);
    }
    return std::make_unique<ConstantFlow>(std::move(settings), ledger);
}

} // namespace ns3::optical
