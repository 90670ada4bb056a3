// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "ns3/simulator.h"

namespace ns3::optical
{

Flow::Flow(Settings settings, Ledger& ledger)
    : m_settings(std::move(settings)),
      m_ledger(ledger)
{
}

void
Flow::Start(double phase)
{
    m_start = Simulator::Now();
    if (m_settings.rateBps > 0)
    {
        Open(phase);
    }
}

Fates
Flow::GetFates(const Fates& carried) const
{
    return carried;
}

void
Flow::OfferAt(double timeS)
{
    if (const Time due = Seconds(timeS); due < m_settings.duration)
    {
        Simulator::ScheduleWithContext(m_settings.from->GetId(),
                                       Max(m_start + due - Simulator::Now(), Time()),
                                       &Flow::Offer,
                                       this);
    }
}

bool
Flow::HasEnded() const
{
    return Simulator::Now() > m_start + m_settings.duration;
}

double
Flow::GetIntervalS() const
{
    return 8 * m_settings.packetBytes / m_settings.rateBps;
}

void
Flow::CountBytes(uint32_t bytes)
{
    m_bitsInTime += HasEnded() ? 0 : 8.0 * bytes;
}

void
Flow::CountPacket(const Time& sentAt)
{
    const double delayS = (Simulator::Now() - sentAt).GetSeconds();
    ++m_received;
    m_delaySumS += delayS;
    m_delays.Add(delayS);
}

std::optional<double>
Flow::GetMeanDelayS() const
{
    return m_received > 0 ? std::optional(m_delaySumS / static_cast<double>(m_received))
                          : std::nullopt;
}

std::optional<double>
Flow::GetLoss() const
{
    return m_sent > 0
               ? std::optional(1 - static_cast<double>(m_received) / static_cast<double>(m_sent))
               : std::nullopt;
}

} // namespace ns3::optical
