// SPDX-License-Identifier: GPL-2.0-only

#include "arq-flow.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

bool
OpticalArqFlow::Window::Has(uint32_t sequence) const
{
    return sequence - start < WINDOW && ((bitmap >> (sequence - start)) & 1) != 0;
}

void
OpticalArqFlow::Push(const OpticalMsdu& msdu)
{
    m_entries.push_back({msdu, Simulator::Now(), m_nextSequence++});
    m_bytes += msdu.packet->GetSize();
}

std::deque<OpticalArqFlow::Entry>&
OpticalArqFlow::GetEntries()
{
    return m_entries;
}

const std::deque<OpticalArqFlow::Entry>&
OpticalArqFlow::GetEntries() const
{
    return m_entries;
}

uint64_t
OpticalArqFlow::GetBytes() const
{
    return m_bytes;
}

std::vector<OpticalMsdu>
OpticalArqFlow::Acknowledge(const Window& window)
{
    std::vector<OpticalMsdu> confirmed;
    for (auto entry = m_entries.begin(); entry != m_entries.end() && entry->sent;)
    {
        if (window.Has(entry->sequence))
        {
            m_bytes -= entry->msdu.packet->GetSize();
            confirmed.push_back(entry->msdu);
            entry = m_entries.erase(entry);
        }
        else
        {
            ++entry;
        }
    }
    return confirmed;
}

std::pair<OpticalMsdu, bool>
OpticalArqFlow::DiscardOldest()
{
    const Entry entry = m_entries.front();
    m_entries.pop_front();
    m_bytes -= entry.msdu.packet->GetSize();
    const bool arrived = m_window.Has(entry.sequence);
    Slide(entry.sequence + 1);
    return {entry.msdu, arrived};
}

void
OpticalArqFlow::Slide(uint32_t start)
{
    if (start > m_window.start)
    {
        const uint32_t shift = start - m_window.start;
        m_window = {start, shift < WINDOW ? m_window.bitmap >> shift : 0};
    }
}

bool
OpticalArqFlow::Receive(uint32_t sequence, uint32_t oldest, const OpticalMsdu& msdu)
{
    Slide(oldest);
    const bool fresh = sequence >= m_window.start && !m_window.Has(sequence);
    const bool heldNothing = m_held.empty();
    if (fresh)
    {
        m_window.bitmap |= uint64_t{1} << (sequence - m_window.start);
        m_held.emplace(sequence, msdu);
    }

    const uint32_t before = m_nextExpected;
    m_nextExpected = std::max(m_nextExpected, m_window.start);
    while (m_window.Has(m_nextExpected))
    {
        ++m_nextExpected;
    }
    if (heldNothing || m_nextExpected != before)
    {
        m_blockedSince = Simulator::Now();
    }
    return fresh;
}

std::optional<OpticalMsdu>
OpticalArqFlow::Release()
{
    if (m_held.empty() || m_held.begin()->first >= m_nextExpected)
    {
        return std::nullopt;
    }
    ++released;
    return m_held.extract(m_held.begin()).mapped();
}

void
OpticalArqFlow::Flush()
{
    if (!m_held.empty())
    {
        m_nextExpected = std::max(m_nextExpected, m_held.rbegin()->first + 1);
    }
}

const OpticalArqFlow::Window&
OpticalArqFlow::GetWindow() const
{
    return m_window;
}

std::optional<Time>
OpticalArqFlow::GetBlockedSince() const
{
    return m_held.empty() ? std::nullopt : std::optional(m_blockedSince);
}

uint64_t
OpticalArqFlow::GetNUndelivered() const
{
    const auto missing = [this](const Entry& entry) { return !m_window.Has(entry.sequence); };
    return m_held.size() + std::count_if(m_entries.begin(), m_entries.end(), missing);
}

} // namespace ns3
