// SPDX-License-Identifier: GPL-2.0-only

// The rate controls that keep no history. They use the public interface alone.

#include "ns3/imdd-rate-control.h"
#include "ns3/log.h"

#include <map>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddPlainRateControls");

/** Knows the link as it is now, against noise alone. Each failure in a row adds a margin. */
class ImddIdealRateControl : public ImddRateControl
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::ImddIdealRateControl")
                                .SetParent<ImddRateControl>()
                                .SetGroupName("OpticalIndoor")
                                .AddConstructor<ImddIdealRateControl>();
        return tid;
    }

    ImddMode ChooseMode(Mac48Address peer, unsigned failures) override
    {
        const std::optional<ImddSinr> snr = PeekSnr(peer);
        if (!snr)
        {
            NS_LOG_INFO(GetAddress() << ": no light reaches " << peer);
            return GetModes().front();
        }
        const double marginDb = failures * GetRetryMarginDb();
        NS_LOG_INFO(GetAddress() << " fits the mode for " << peer << " to the link's SNR of "
                                 << snr->GetDb() << " dB, less a margin of " << marginDb << " dB");
        return snr->ChooseMode(GetTargetErrorRate(), marginDb);
    }
};

/** Trusts the worst SINR of the last frame reported. Each failure in a row adds a margin. */
class ImddFeedbackRateControl : public ImddRateControl
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::ImddFeedbackRateControl")
                                .SetParent<ImddRateControl>()
                                .SetGroupName("OpticalIndoor")
                                .AddConstructor<ImddFeedbackRateControl>();
        return tid;
    }

    ImddMode ChooseMode(Mac48Address peer, unsigned failures) override
    {
        const auto latest = m_latest.find(peer);
        if (latest == m_latest.end())
        {
            NS_LOG_INFO(GetAddress() << ": " << peer << " has reported no SINR yet");
            return GetModes().front();
        }
        const double marginDb = failures * GetRetryMarginDb();
        NS_LOG_INFO(GetAddress() << " fits the mode for " << peer << " to the reported SINR of "
                                 << latest->second.GetDb() << " dB, less a margin of " << marginDb
                                 << " dB");
        return latest->second.ChooseMode(GetTargetErrorRate(), marginDb);
    }

    void NotifyReport(Mac48Address peer, const ImddSinrReport& report) override
    {
        m_latest.insert_or_assign(peer, report.sinr);
    }

    void Reset() override
    {
        m_latest.clear();
    }

    std::optional<Time> GetSideChannelDelay() const override
    {
        return GetFeedbackDelay();
    }

  private:
    std::map<Mac48Address, ImddSinr> m_latest;
};

/** Sends everything in the PHY's "Mode". */
class ImddFixedRateControl : public ImddRateControl
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::ImddFixedRateControl")
                                .SetParent<ImddRateControl>()
                                .SetGroupName("OpticalIndoor")
                                .AddConstructor<ImddFixedRateControl>();
        return tid;
    }

    ImddMode ChooseMode(Mac48Address, unsigned) override
    {
        NS_LOG_INFO(GetAddress() << ": RateControl is Fixed");
        return GetFixedMode();
    }

    std::optional<ImddMode> GetOnlyMode() const override
    {
        return GetFixedMode();
    }
};

NS_OBJECT_ENSURE_REGISTERED(ImddIdealRateControl);
NS_OBJECT_ENSURE_REGISTERED(ImddFeedbackRateControl);
NS_OBJECT_ENSURE_REGISTERED(ImddFixedRateControl);

} // namespace ns3
