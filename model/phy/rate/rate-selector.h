// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_RATE_SELECTOR_H
#define IMDD_RATE_SELECTOR_H

#include "../link/device-optics.h"
#include "../transmission/signals.h"
#include "sinr-feedback.h"

namespace ns3::imdd
{

struct RateSettings : public AttributeSettings
{
    ImddPhy::RateControl rateControl = ImddPhy::IDEAL;
    unsigned fixedMode = 0;
    double targetErrorRate = 0;
    double retryMarginDb = 0;
    Time feedbackDelay;
};

/** A mode, and why it was chosen. */
struct RateChoice
{
    ImddMode mode;
    const char* reason;
    std::shared_ptr<const SinrSpectrum> spectrum = nullptr; //!< from which it was chosen, if any
    double marginDb = 0;
};

std::ostream& operator<<(std::ostream& out, const RateChoice& choice);

/** Chooses the mode for each peer, from the link or from what the peer reports. */
class RateSelector
{
  public:
    explicit RateSelector(DeviceOptics& optics);

    RateSettings& GetSettings()
    {
        return m_settings;
    }

    /** \param failures how often in a row sending to the peer has failed */
    RateChoice Choose(Mac48Address peer, unsigned failures);

    /** Ask the frame's receivers to report its SINR, if the rate control uses that. */
    void RequestFeedback(FrameSignal& signal) const;

    /** \return the link to a peer now, with the mode that suits it; nothing if it is dark */
    std::optional<ImddLinkQuality> GetLinkQuality(
        Mac48Address peer,
        const std::vector<Mac48Address>& interferers) const;

  private:
    /** \return the SINRs at the peer now, against noise alone; null if no light reaches it */
    std::shared_ptr<const SinrSpectrum> MeasureAt(Mac48Address peer) const;

    const ImddMode& GetFixedMode() const;
    double GetMaxLossPerBit() const;

    RateSettings m_settings;
    DeviceOptics& m_optics;
    std::shared_ptr<SinrFeedback> m_feedback;
};

} // namespace ns3::imdd

#endif
