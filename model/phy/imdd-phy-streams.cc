// SPDX-License-Identifier: GPL-2.0-only

// What an ImddPhy offers to a MAC that plans frames with several streams.

#include "rate/rate-selector.h"
#include "reception/frame-receiver.h"
#include "streams/channel-snapshot.h"
#include "transmission/frame-transmitter.h"

#include "ns3/abort.h"
#include "ns3/imdd-phy.h"
#include "ns3/simulator.h"

namespace ns3
{

void
ImddPhy::ExpectTriggered(std::vector<Mac48Address> senders, Time within)
{
    NS_ABORT_MSG_IF(within.IsStrictlyNegative(),
                    "ImddPhy::ExpectTriggered() cannot wait for a negative time");
    m_frameReceiver->ExpectTriggered(std::move(senders), Simulator::Now() + within);
}

Time
ImddPhy::GetStreamOverhead(const std::vector<ImddStream>& streams) const
{
    return m_frameTransmitter->GetOverhead(streams);
}

const std::vector<ImddSubcarrierGroup>&
ImddPhy::GetSubcarrierGroups() const
{
    return m_optics->Update()->GetMapper().GetGroups();
}

std::optional<ImddChannelState>
ImddPhy::GetChannelState(Mac48Address sender,
                         Mac48Address receiver,
                         const std::vector<Mac48Address>& interferers)
{
    NS_ABORT_MSG_UNLESS(GetChannel(), "call ImddPhy::SetChannel() before GetChannelState()");
    m_optics->Update();
    const auto find = [this](Mac48Address address) {
        return address == GetAddress() ? m_optics.get() : m_optics->FindPeer(address);
    };
    imdd::DeviceOptics* from = find(sender);
    imdd::DeviceOptics* to = find(receiver);
    if (!from || !to || from == to)
    {
        return std::nullopt;
    }
    from->Update()->GetMapper().GetGroups(); // which stops unless it is OFDM
    GetChannel()->GetLinkTable()->Refresh();
    auto snapshot = std::make_shared<imdd::ChannelSnapshot>();
    snapshot->link = to->FindLinkFrom(from);
    if (!snapshot->link)
    {
        return std::nullopt;
    }
    snapshot->receiver = to->Update()->sender;
    snapshot->lamps = to->GetLampCurrents();
    snapshot->residue = to->GetSettings().cancellationResidue;
    for (const Mac48Address& address : interferers)
    {
        imdd::DeviceOptics* other = find(address);
        if (auto link = other == from || other == to ? nullptr : to->FindLinkFrom(other))
        {
            snapshot->interferers.push_back(std::move(link));
        }
    }
    return ImddChannelState(snapshot);
}

std::vector<ImddSinr>
ImddPhy::PredictSinrs(const std::vector<ImddStream>& streams,
                      const std::vector<ImddChannelState>& channels)
{
    return imdd::PredictSinrs(streams, channels);
}

ImddMode
ImddPhy::ChooseMode(const ImddSinr& sinr, double marginDb)
{
    return m_rateSelector->Choose(sinr, marginDb);
}

ImddMode
ImddPhy::FitMode(const ImddMode& mode, const ImddStream& stream) const
{
    return m_optics->Update()->GetMapper().FitMode(mode, stream.power);
}

} // namespace ns3
