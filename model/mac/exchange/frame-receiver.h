// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_FRAME_RECEIVER_H
#define OPTICAL_FRAME_RECEIVER_H

#include "../association/association-port.h"
#include "frame-exchange.h"

#include <deque>
#include <map>

namespace ns3
{

class OpticalMacHeader;

/** Hands each MPDU that the PHY has decoded to whom it concerns, and sends the ACKs that it owes.
 */
class OpticalFrameReceiver
{
  public:
    /** Gets the messages that concern the access method. */
    struct Listener
    {
        std::function<void(Mac48Address sender, const OpticalControl&)> control;
        std::function<void(Mac48Address station, const OpticalBacklog&)> report;
    };

    OpticalFrameReceiver(const OpticalDeviceContext& device,
                         const OpticalMacSettings& settings,
                         const OpticalMacUpcalls& upcalls,
                         const OpticalAssociationPort& association,
                         OpticalFrameSender& sender,
                         OpticalBacklogReporter& reporter,
                         OpticalFrameExchange& exchange,
                         Listener listener);

    void Receive(const ImddFrame& frame, const ImddRxInfo& info);

    bool OwesAck() const
    {
        return !m_acksOwed.empty();
    }

    /** Send the next ACK that is owed after a SIFS, unless one is about to go. */
    void ScheduleAck();

    void Stop()
    {
        m_ackSend.Cancel();
    }

  private:
    void ReceiveData(const ImddFrame& frame,
                     const OpticalMacHeader& header,
                     Ptr<const Packet> mpdu);
    void ReceiveAck(Mac48Address sender, const OpticalControl& ack);
    void ReceiveJoin(Mac48Address station);
    void ReceiveRefusal(Mac48Address sender, const OpticalControl& refusal);
    void ReadReport(Mac48Address sender, const OpticalControl& control, size_t first);

    /** Owe a peer an ACK, and end its pause. \return false if it is a station of another cell */
    bool AcceptFrom(Mac48Address sender);
    void OweAck(Mac48Address sender);
    void SendAck();

    const OpticalDeviceContext& m_device;
    const OpticalMacSettings m_settings;
    const OpticalMacUpcalls& m_upcalls;
    const OpticalAssociationPort& m_association;
    OpticalFrameSender& m_sender;
    OpticalBacklogReporter& m_reporter;
    OpticalFrameExchange& m_exchange;
    Listener m_listener;

    std::deque<Mac48Address> m_acksOwed;
    std::map<Mac48Address, OpticalControl> m_refusals; //!< to be sent in place of those ACKs
    EventId m_ackSend;
};

} // namespace ns3

#endif
