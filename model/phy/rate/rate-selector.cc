// SPDX-License-Identifier: GPL-2.0-only

#include "rate-selector.h"

#include "ns3/abort.h"
#include "ns3/log.h"

#include <algorithm>
#include <cmath>

namespace ns3::imdd
{

NS_LOG_COMPONENT_DEFINE("ImddRateSelector");

namespace
{

/** Keeps the margin's linear value finite. It is far more than any real link's SNR. */
constexpr double MAX_MARGIN_DB = 200;

} // namespace

std::ostream&
operator<<(std::ostream& out, const RateChoice& choice)
{
    out << "mode " << choice.mode.index << " (" << choice.mode.dataRateBps / 1e6
        << " Mb/s): " << choice.reason;
    if (choice.spectrum)
    {
        out << " of " << choice.spectrum->GetSinrDb() << " dB, less a margin of " << choice.marginDb
            << " dB";
    }
    return out;
}

RateSelector::RateSelector(DeviceOptics& optics)
    : m_optics(optics),
      m_feedback(std::make_shared<SinrFeedback>())
{
}

const ImddMode&
RateSelector::GetFixedMode() const
{
    const std::vector<ImddMode>& modes = m_optics.Update()->modes;
    NS_ABORT_MSG_UNLESS(m_settings.fixedMode < modes.size(),
                        "ImddPhy::Mode is " << m_settings.fixedMode
                                            << ", but the waveform's last mode is "
                                            << modes.size() - 1);
    return modes[m_settings.fixedMode];
}

double
RateSelector::GetMaxLossPerBit() const
{
    return -std::log1p(-m_settings.targetErrorRate) / REFERENCE_BITS;
}

std::shared_ptr<const SinrSpectrum>
RateSelector::MeasureAt(Mac48Address peer) const
{
    DeviceOptics* receiver = m_optics.FindPeer(peer);
    if (!receiver)
    {
        return nullptr;
    }
    m_optics.GetChannel()->GetLinkTable()->Refresh();
    const auto link = receiver->FindLinkFrom(&m_optics);
    return link ? link->GetSinrSpectrum(receiver->GetLampCurrents()) : nullptr;
}

RateChoice
RateSelector::Choose(Mac48Address peer, unsigned failures)
{
    const auto baseMode = [this] { return m_optics.Update()->modes.front(); };
    if (peer.IsGroup())
    {
        return {baseMode(), "a group gets the base mode"};
    }
    if (m_settings.rateControl == ImddPhy::FIXED)
    {
        return {GetFixedMode(), "RateControl is Fixed"};
    }
    const bool reported = m_settings.rateControl == ImddPhy::FEEDBACK;
    auto spectrum = reported ? m_feedback->GetLatest(peer) : MeasureAt(peer);
    if (!spectrum)
    {
        return {baseMode(),
                reported ? "the peer has reported no SINR yet" : "no light reaches such a peer"};
    }
    const Emission& emission = spectrum->GetEmission();
    if (emission.waveform != m_optics.GetSettings().waveform || !emission.IsCurrent())
    {
        return {baseMode(), "the waveform has changed since the peer's report"};
    }
    const double marginDb = std::min(MAX_MARGIN_DB, failures * m_settings.retryMarginDb);
    ImddMode mode = spectrum->ChooseMode(GetMaxLossPerBit(), marginDb);
    NS_LOG_DEBUG(m_optics.GetAddress()
                 << " to " << peer << ": at " << spectrum->GetSinrDb() << " dB, mode " << mode.index
                 << " would lose " << -std::expm1(-REFERENCE_BITS * spectrum->GetLossPerBit(mode))
                 << " of 1500-byte payloads; the target is " << m_settings.targetErrorRate
                 << ", and " << failures << " failures in a row ask for a margin of " << marginDb
                 << " dB");
    return {std::move(mode),
            reported ? "the best for the reported SINR" : "the best for the link's SNR",
            std::move(spectrum),
            marginDb};
}

void
RateSelector::RequestFeedback(FrameSignal& signal) const
{
    signal.feedback = m_settings.rateControl == ImddPhy::FEEDBACK ? m_feedback : nullptr;
    signal.feedbackDelay = m_settings.feedbackDelay;
}

std::optional<ImddLinkQuality>
RateSelector::GetLinkQuality(Mac48Address peer, const std::vector<Mac48Address>& interferers) const
{
    DeviceOptics* receiver = m_optics.FindPeer(peer);
    const auto link = receiver ? receiver->FindLinkFrom(&m_optics) : nullptr;
    if (!link)
    {
        return std::nullopt;
    }
    std::vector<std::shared_ptr<const LinkBudget>> held;
    std::vector<LinkBudget::Interferer> others;
    for (const Mac48Address& address : interferers)
    {
        DeviceOptics* sender = m_optics.FindPeer(address);
        if (auto other = sender == receiver ? nullptr : receiver->FindLinkFrom(sender))
        {
            others.push_back({held.emplace_back(other).get(), 1, 1});
        }
    }
    const auto spectrum = link->GetSinrSpectrum(receiver->GetLampCurrents(), others);

    ImddLinkQuality quality;
    quality.opticalPowerW = link->GetOpticalPowerW();
    quality.sinrDb = spectrum->GetSinrDb();
    quality.mode = m_settings.rateControl == ImddPhy::FIXED
                       ? GetFixedMode()
                       : spectrum->ChooseMode(GetMaxLossPerBit(), 0);
    quality.bitErrorRate =
        spectrum->GetEmission().waveform->GetBitErrorRate(spectrum->GetSignal(), quality.mode);
    SetLoss(quality, spectrum->GetLossPerBit(quality.mode));
    return quality;
}

} // namespace ns3::imdd
