// SPDX-License-Identifier: GPL-2.0-only

// The durations of ImddPhy's frames, its choice of a mode, and the quality of its links.

#include "directory.h"
#include "feedback.h"
#include "link/photodetectors.h"

#include "ns3/abort.h"

#include <algorithm>

namespace ns3
{

namespace
{

constexpr double MAX_MARGIN_DB = 200;

/** \return the time of so many bits, in whole symbols and at least one */
Time
TimeOfBits(double bits, double dataRateBps, double symbolS)
{
    NS_ABORT_MSG_UNLESS(dataRateBps > 0, "an ImddMode must come from GetMode() or GetBaseMode()");
    const double symbols = std::max(1.0, std::ceil(bits / (dataRateBps * symbolS) - 1e-9));
    return NanoSeconds(std::llround(symbols * symbolS * 1e9));
}

} // namespace

Time
ImddPhy::GetHeaderEnd() const
{
    const imdd::Emission& emission = *Prepare();
    return m_preambleDuration +
           TimeOfBits(m_headerBits, emission.modes.front().dataRateBps, emission.symbolS);
}

Time
ImddPhy::GetDuration(uint32_t bytes, const ImddMode& mode) const
{
    return GetHeaderEnd() + TimeOfBits(8.0 * bytes, mode.dataRateBps, Prepare()->symbolS);
}

uint32_t
ImddPhy::GetCapacity(Time duration, const ImddMode& mode) const
{
    // Durations are rounded to the nearest nanosecond.
    const double payloadS = std::max(duration - GetHeaderEnd(), Time()).GetSeconds() + 0.499e-9;
    const double symbolS = Prepare()->symbolS;
    const double bytes = std::floor(payloadS / symbolS) * symbolS * mode.dataRateBps / 8;
    return static_cast<uint32_t>(std::clamp<double>(bytes * (1 + 1e-14), 0, UINT32_MAX));
}

ImddMode
ImddPhy::GetBaseMode() const
{
    return Prepare()->modes.front();
}

const ImddMode&
ImddPhy::GetFixedMode() const
{
    const std::vector<ImddMode>& modes = Prepare()->modes;
    NS_ABORT_MSG_UNLESS(m_fixedMode < modes.size(),
                        "ImddPhy::Mode is " << m_fixedMode << ", but the waveform's last mode is "
                                            << modes.size() - 1);
    return modes[m_fixedMode];
}

double
ImddPhy::GetMaxLossPerBit() const
{
    return -std::log1p(-m_targetErrorRate) / imdd::REFERENCE_BITS;
}

ImddPhy*
ImddPhy::FindPeer(Mac48Address address) const
{
    NS_ABORT_MSG_UNLESS(m_channel, "an ImddPhy needs SetChannel() before it has peers");
    for (ImddPhy* phy : m_directory->phys)
    {
        if (phy && phy != this && phy->m_address == address)
        {
            phy->Prepare();
            return phy;
        }
    }
    return nullptr;
}

std::shared_ptr<const imdd::Link>
ImddPhy::FindLink(const ImddPhy* sender) const
{
    if (!sender || sender->GetTxWavelength() != GetRxWavelength())
    {
        return nullptr;
    }
    auto link = m_photodetectors->GetLink(sender->Prepare());
    return link->GetOpticalPowerW() > 0 ? link : nullptr;
}

std::vector<double>
ImddPhy::GetLampCurrents() const
{
    return m_photodetectors->GetLampCurrents(m_channel->GetLamps(), GetRxWavelength());
}

ImddMode
ImddPhy::GetMode(Mac48Address peer, unsigned failures)
{
    if (peer.IsGroup())
    {
        return GetBaseMode();
    }
    if (m_rateControl == FIXED)
    {
        return GetFixedMode();
    }
    std::shared_ptr<const imdd::Assessment> known;
    if (m_rateControl == FEEDBACK)
    {
        known = m_feedback->GetLatest(peer);
    }
    else if (const ImddPhy* receiver = FindPeer(peer))
    {
        m_channel->GetLinkTable()->Refresh();
        const auto link = receiver->FindLink(this);
        known = link ? link->Assess(receiver->GetLampCurrents()) : nullptr;
    }
    if (!known || known->GetEmission().waveform != m_waveform || !known->GetEmission().IsCurrent())
    {
        return GetBaseMode();
    }
    return known->ChooseMode(GetMaxLossPerBit(),
                             std::min(MAX_MARGIN_DB, failures * m_retryMarginDb));
}

std::optional<ImddLinkQuality>
ImddPhy::GetLinkQuality(Mac48Address peer, const std::vector<Mac48Address>& interferers)
{
    const ImddPhy* receiver = FindPeer(peer);
    const auto link = receiver ? receiver->FindLink(this) : nullptr;
    if (!link)
    {
        return std::nullopt;
    }
    std::vector<std::shared_ptr<const imdd::Link>> held;
    std::vector<imdd::Link::Interferer> others;
    for (const Mac48Address& address : interferers)
    {
        const ImddPhy* sender = FindPeer(address);
        if (auto other = sender == receiver ? nullptr : receiver->FindLink(sender))
        {
            others.push_back({held.emplace_back(other).get(), 1, 1});
        }
    }
    const auto assessment = link->Assess(receiver->GetLampCurrents(), others);

    ImddLinkQuality quality;
    quality.opticalPowerW = link->GetOpticalPowerW();
    quality.sinrDb = assessment->GetSinrDb();
    quality.mode =
        m_rateControl == FIXED ? GetFixedMode() : assessment->ChooseMode(GetMaxLossPerBit(), 0);
    quality.bitErrorRate = m_waveform->GetBitErrorRate(assessment->GetSignal(), quality.mode);
    imdd::SetLoss(quality, assessment->GetLossPerBit(quality.mode));
    return quality;
}

} // namespace ns3
