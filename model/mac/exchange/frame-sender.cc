// SPDX-License-Identifier: GPL-2.0-only

#include "frame-sender.h"

#include "mac-header.h"
#include "streams.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalFrameSender");

namespace
{

/** The wait for an ACK allows for light to go 150 m and back, which is more than any room needs. */
constexpr uint64_t MAX_ROUND_TRIP_US = 1;

} // namespace

OpticalFrameSender::OpticalFrameSender(const OpticalDeviceContext& device,
                                       const OpticalMacSettings& settings)
    : m_device(device),
      m_settings(settings)
{
}

Ptr<const Packet>
OpticalFrameSender::MakeMpdu(const OpticalControl& control, uint32_t extraBytes)
{
    OpticalMacHeader header;
    header.control = control;
    const auto mpdu = Create<Packet>(extraBytes);
    mpdu->AddHeader(header);
    return mpdu;
}

Time
OpticalFrameSender::Send(std::vector<Ptr<const Packet>> mpdus,
                         Mac48Address receiver,
                         const ImddMode& mode)
{
    NS_LOG_DEBUG(m_device.name << ": sends " << mpdus.size() << " MPDUs to " << receiver << " at "
                               << mode.dataRateBps / 1e6 << " Mb/s");
    return NotifySent(m_device.phy->Send(std::move(mpdus), receiver, mode));
}

Time
OpticalFrameSender::Send(std::vector<ImddStream> streams)
{
    NS_LOG_DEBUG(m_device.name << ": sends a frame of " << streams.size() << " streams");
    return NotifySent(m_device.phy->SendStreams(std::move(streams)));
}

Time
OpticalFrameSender::NotifySent(Time duration)
{
    NS_ABORT_MSG_IF(m_device.queue->GetReturnLink(),
                    "The uplink of '" << m_device.name
                                      << "' goes by radio, but its MAC needs to send light");
    UpdateAckTime(); // the PHY's attributes may have changed
    m_sending = true;
    m_sendEnd = Simulator::Now() + duration;
    return duration;
}

Time
OpticalFrameSender::SendControl(Mac48Address receiver, const OpticalControl& control)
{
    return SendControl(receiver, control, 0, m_device.phy->GetBaseMode());
}

Time
OpticalFrameSender::SendControl(Mac48Address receiver,
                                const OpticalControl& control,
                                uint32_t extraBytes,
                                const ImddMode& mode)
{
    return Send({MakeMpdu(control, extraBytes)}, receiver, mode);
}

Time
OpticalFrameSender::GetTurnaround() const
{
    return m_settings.sifs + MicroSeconds(MAX_ROUND_TRIP_US);
}

uint32_t
OpticalFrameSender::GetAckBytes() const
{
    const size_t report = m_reports ? OpticalMacHeader::REPORT_VALUES : 0;
    return OpticalControl::GetSize(0, OpticalMacHeader::ACK_VALUES + report);
}

Time
OpticalFrameSender::GetAnswersOverhead(const std::vector<ImddStream>& streams) const
{
    Time longest;
    for (const Mac48Address& station : ListStreamStations(streams))
    {
        const auto own = SelectAnswerStreams(streams, station, m_device.address);
        longest = Max(longest, m_device.phy->GetStreamOverhead(own));
    }
    return longest;
}

Time
OpticalFrameSender::GetRequestTime() const
{
    const uint32_t bytes = OpticalMacHeader::REPORT_BYTES;
    return m_device.phy->GetDuration(bytes, m_device.phy->GetBaseMode()) + m_ackTime +
           m_settings.sifs;
}

uint32_t
OpticalFrameSender::GetReportBytes() const
{
    return m_reports && !m_device.isAccessPoint ? OpticalMacHeader::REPORT_BYTES : 0;
}

void
OpticalFrameSender::EnableReports()
{
    m_reports = true;
    UpdateAckTime();
}

void
OpticalFrameSender::UpdateAckTime()
{
    m_ackTime =
        GetTurnaround() + m_device.phy->GetDuration(GetAckBytes(), m_device.phy->GetBaseMode());
}

} // namespace ns3
