// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MAC_H
#define OPTICAL_MAC_H

#include "ns3/event-id.h"
#include "ns3/imdd-phy.h"
#include "ns3/optical-mac-types.h"
#include "ns3/random-variable-stream.h"

#include <deque>
#include <optional>

namespace ns3
{

class OpticalAssociation;
class OpticalIndoorNetDevice;
class OpticalMacHeader;
class OpticalMacQueue;
struct OpticalPeer;

/**
 * The base of all MACs, for access points and stations alike. It does the queues, aggregation,
 * block ACKs, retries, ordering, beacons and association. A subclass decides only who sends when:
 * it asks GetNextReceiver() whether something waits, and calls Transmit() when its turn has come.
 *
 * An exchange is a frame, a SIFS and the receiver's ACK; a broadcast frame has no ACK.
 */
class OpticalMac : public Object
{
  public:
    static TypeId GetTypeId();

    OpticalMac();
    ~OpticalMac() override;

    /** \return the number of random streams used */
    virtual int64_t AssignStreams(int64_t stream);

  protected:
    /** Called once, when the simulation starts. */
    virtual void Start();

    /** Called when IsReady() holds and something new may be waiting, or it has begun to hold. */
    virtual void NotifyReady();

    /** Called when an exchange of this MAC is over, before NotifyReady(). */
    virtual void NotifyExchangeEnd(Mac48Address receiver, bool acknowledged);

    /** Called when the PHY's IsMediumBusy() changes. */
    virtual void NotifyCarrier(bool busy);

    /** Called at the end of a frame from SendControl() that is for this device or for all. */
    virtual void ReceiveControl(Mac48Address sender, const OpticalControl& control);

    /** Called at an access point with what a station has left to send; see EnableReports(). */
    virtual void ReceiveReport(Mac48Address station, const OpticalBacklog& backlog);

    void DoDispose() override;

    /** \return whether it may send: it is not sending, awaits no ACK and owes none */
    bool IsReady() const;

    /**
     * \return for whom something waits: the broadcast address for a beacon, then an access point's
     *         stations in turn; at a station, the access point that it uses or wants to join
     */
    std::optional<Mac48Address> GetNextReceiver();

    /** \return what Transmit() has for the receiver, a beacon apart */
    OpticalBacklog GetBacklog(Mac48Address receiver);

    /** \return how long the frame of packets would be that Transmit() sends; 0 if there is none */
    Time GetFrameDuration(Mac48Address receiver, Time limit);

    /**
     * Begin an exchange: a beacon or a request to join if one is due, else packets.
     * \param limit for the exchange and a SIFS after it; the first packet goes even if it is longer
     * \return false if it is not ready, or nothing waits for the receiver
     */
    bool Transmit(Mac48Address receiver, Time limit);

    /**
     * At a station, begin an exchange without packets: a request to join, or else a report.
     * \return false if it is not ready, or has no access point in view
     */
    bool TransmitRequest();

    /**
     * Send a message at the base rate, without an ACK. The PHY must not be sending.
     * \param receiver the broadcast address, if all are to read it
     * \return the frame's duration
     */
    Time SendControl(Mac48Address receiver, const OpticalControl& control);

    /** Count an attempt that failed before a packet was sent, such as an RTS, against the retries.
     */
    void CountFailure(Mac48Address receiver);

    /** Drop the receiver's oldest packet, with the reason CHANNEL_ACCESS. */
    void Abandon(Mac48Address receiver);

    /** \return the failed attempts since the last success, dropped packet or change of cell */
    unsigned GetFailures() const;

    /** From Start(): let stations add their backlog to every frame and every ACK. */
    void EnableReports();

    /** \return when this station last reported that something waits; nothing if it said otherwise
     */
    std::optional<Time> GetReportTime() const;

    /** From Start(): queue no beacons, since the subclass sends them with SendControl(). */
    void DisableBeacons();

    bool IsAccessPoint() const;

    /** \return at a station, the access point that it wants to join, or else the one it uses */
    std::optional<Mac48Address> GetAccessPoint() const;

    /** \return whether this station is asking to join an access point */
    bool IsJoining() const;

    /** \return the stations of this access point's cell, in the order of their addresses */
    std::vector<Mac48Address> GetStations() const;

    Mac48Address GetAddress() const;
    Ptr<OpticalIndoorNetDevice> GetDevice() const;
    Ptr<ImddPhy> GetPhy() const;
    Ptr<UniformRandomVariable> GetRandom() const;
    Time GetSifs() const;
    Time GetBeaconInterval() const;

    /** \return how long after a frame its ACK is surely over */
    Time GetAckTime() const;

    /** \return the duration of TransmitRequest()'s exchange and a SIFS */
    Time GetRequestTime() const;

    /** \return when its latest frame, an ACK too, ends or ended */
    Time GetSendEnd() const;

  private:
    friend class OpticalIndoorNetDevice;

    /** A frame that has been sent, and whose outcome is open. */
    struct Exchange
    {
        Mac48Address receiver;
        std::optional<uint32_t> lastSequence{}; //!< of its packets, if it has any
        bool baseRate = false;
        Time sent{};                //!< when its last bit left
        bool receiverSends = false; //!< at the last look
    };

    /** The next frame for a peer. */
    struct Plan
    {
        ImddMode mode;
        size_t packets = 0;
        uint32_t bytes = 0;
    };

    void DoInitialize() override;

    void Attach(OpticalIndoorNetDevice* device);
    void Wake();
    void Tick();
    void UpdateAckTime();
    void NotifyAssociation();

    /** \return until when an access point keeps group packets back, for its stations to join */
    Time GetOpeningTime() const;

    /** \return the peer, if packets wait for it and may be sent */
    OpticalPeer* FindWaiting(Mac48Address receiver);

    /** \param skip how many of the oldest packets to leave out */
    OpticalBacklog Measure(Mac48Address receiver, const OpticalPeer& peer, size_t skip);

    /** \return whether the peer has been silent for so long that it gets one packet at a time */
    bool IsProbing(const OpticalPeer& peer) const;

    Plan PlanFrame(Mac48Address receiver, const OpticalPeer& peer, Time limit) const;
    uint32_t GetReportBytes() const;
    void AppendReport(OpticalControl& control, size_t skip = 0);
    Time Send(std::vector<Ptr<const Packet>> mpdus, Mac48Address receiver, const ImddMode& mode);
    static Ptr<const Packet> MakeMpdu(const OpticalControl& control);

    void NotifySendDone();
    void AwaitAck();
    void EndExchange(bool acknowledged);

    /** Count a failure for the packets up to this one, and drop those that are out of retries. */
    void Penalise(OpticalPeer& peer, uint32_t lastSequence);
    void CountSilence(OpticalPeer& peer);

    void Receive(const ImddFrame& frame, const ImddRxInfo& info);
    void ReceiveData(const ImddFrame& frame,
                     const OpticalMacHeader& header,
                     Ptr<const Packet> mpdu);
    void ReceiveAck(Mac48Address sender, const OpticalControl& ack);
    void ReadReport(Mac48Address sender, const OpticalControl& control, size_t first);

    /** Owe the sender an ACK. \return false if it is a station of another cell */
    bool Answer(Mac48Address sender);
    void OweAck(Mac48Address sender);
    void SendAck();

    Time m_sifs;
    Time m_beaconInterval;
    unsigned m_maxRetries;
    unsigned m_maxAggregation;
    unsigned m_pauseAfter;

    OpticalIndoorNetDevice* m_device = nullptr;
    OpticalMacQueue* m_queue = nullptr;
    OpticalAssociation* m_association = nullptr;
    Ptr<ImddPhy> m_phy;
    Ptr<UniformRandomVariable> m_random;

    bool m_started = false;
    bool m_sending = false; //!< until the PHY says that it is done, which may be late in an instant
    bool m_reports = false;
    bool m_beacons = true;
    bool m_beaconDue = false;
    unsigned m_failures = 0;
    Time m_ackTime;
    Time m_sendEnd;
    std::optional<Time> m_reportTime;
    Mac48Address m_lastServed;
    std::optional<Exchange> m_exchange;
    std::deque<Mac48Address> m_acksOwed;
    EventId m_tick;
    EventId m_ackTimeout;
    EventId m_ackSend;
};

} // namespace ns3

#endif
