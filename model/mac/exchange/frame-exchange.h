// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_FRAME_EXCHANGE_H
#define OPTICAL_FRAME_EXCHANGE_H

#include "backlog-reporter.h"

#include "ns3/event-id.h"

namespace ns3
{

/** The sender's side of an exchange: it sends a frame, awaits the ACK, and counts the retries. */
class OpticalFrameExchange
{
  public:
    using EndCallback = std::function<void(Mac48Address receiver, bool acknowledged)>;

    OpticalFrameExchange(const OpticalDeviceContext& device,
                         const OpticalMacSettings& settings,
                         OpticalFrameSender& sender,
                         OpticalAggregator& aggregator,
                         OpticalBacklogReporter& reporter,
                         EndCallback ended);

    /** \return whether a frame has been begun whose outcome is not known */
    bool IsOpen() const
    {
        return m_pending.has_value();
    }

    bool AwaitsAckFrom(Mac48Address sender) const;

    /** \return the failed attempts since the last success, dropped packet or ResetFailures() */
    unsigned GetFailures() const
    {
        return m_failures;
    }

    void ResetFailures()
    {
        m_failures = 0;
    }

    void SendBeacon(Mac48Address group);

    /** Send a request to join if the station is joining, and else a backlog report. */
    void SendRequest(Mac48Address accessPoint);

    /** \param limit for the exchange and a SIFS; the first packet goes even if it is longer */
    void SendData(Mac48Address receiver, OpticalPeer& peer, Time limit);

    /** While the exchange is open, the PHY has finished its frame, or an ACK for another. */
    void NotifySendDone();

    void End(bool acknowledged);

    /** Count an attempt that failed before a packet was sent, such as an RTS. */
    void CountFailure(Mac48Address receiver, OpticalPeer& peer);

    void Stop()
    {
        m_ackTimeout.Cancel();
    }

  private:
    /** A frame that has been sent, and whose outcome is open. */
    struct PendingFrame
    {
        Mac48Address receiver;
        std::optional<uint32_t> lastSequence{}; //!< of its packets, if it has any
        bool baseRate = false;
        std::optional<ImddTxOutcome> outcome{}; //!< so far, if the rate control chose its mode
        Time sent{};                            //!< when its last bit left
        bool receiverSends = false;             //!< at the last look
    };

    void AwaitAck();

    void TellRateControl(const PendingFrame& frame, const OpticalPeer& peer, bool acknowledged);

    /** Count an attempt without an answer, and pause a station that has had too many. */
    void CountUnanswered(Mac48Address receiver, OpticalPeer& peer);

    /** Count a failure for the packets up to this one, and drop those that are out of retries. */
    void CountRetry(OpticalPeer& peer, uint32_t lastSequence);

    const OpticalDeviceContext& m_device;
    const OpticalMacSettings m_settings;
    OpticalFrameSender& m_sender;
    OpticalAggregator& m_aggregator;
    OpticalBacklogReporter& m_reporter;
    EndCallback m_ended;

    std::optional<PendingFrame> m_pending;
    unsigned m_failures = 0;
    EventId m_ackTimeout;
};

} // namespace ns3

#endif
