// SPDX-License-Identifier: GPL-2.0-only

// What an ImddPhy can tell of its links and modes without sending.

#include "link/device-optics.h"
#include "rate/rate-selector.h"
#include "transmission/frame-transmitter.h"

#include "ns3/imdd-phy.h"

namespace ns3
{

std::optional<ImddLinkQuality>
ImddPhy::GetLinkQuality(Mac48Address peer, const std::vector<Mac48Address>& interferers)
{
    return m_rateSelector->GetLinkQuality(peer, interferers);
}

ImddBandSignal
ImddPhy::GetBandSignal(Mac48Address peer)
{
    imdd::DeviceOptics* receiver = m_optics->FindPeer(peer);
    const auto link = receiver ? receiver->FindLinkFrom(m_optics.get()) : nullptr;
    return link ? ImddBandSignal{link->GetBandPowerA2(),
                                 link->GetBandSnr(receiver->GetLampCurrents())}
                : ImddBandSignal();
}

double
ImddPhy::GetBandOverlap(Mac48Address other)
{
    imdd::DeviceOptics* peer = m_optics->FindPeer(other);
    return peer ? imdd::GetOverlap(m_optics->Update()->band, peer->Update()->band) : 0;
}

double
ImddPhy::GetFlatRateBps(double sinrDb)
{
    return m_rateSelector->GetFlatRateBps(sinrDb);
}

ImddMode
ImddPhy::GetBaseMode() const
{
    return m_optics->Update()->modes.front();
}

ImddMode
ImddPhy::GetFastestMode() const
{
    return m_rateSelector->GetFastestMode();
}

Time
ImddPhy::GetDuration(uint32_t bytes, const ImddMode& mode) const
{
    return m_frameTransmitter->GetDuration(bytes, mode);
}

uint32_t
ImddPhy::GetCapacity(Time duration, const ImddMode& mode) const
{
    return m_frameTransmitter->GetCapacity(duration, mode);
}

} // namespace ns3
