// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_RECEPTION_H
#define IMDD_RECEPTION_H

#include "../link/link.h"

#include <set>

namespace ns3
{

namespace imdd
{

struct FrameSignal : public OpticalSignal
{
    std::shared_ptr<const Emission> emission;
    ImddFrame frame;
    double power = 1; //!< of the frame's mode, over that of the drive
    unsigned headerBits = 0;
    Time headerStart; //!< from the frame's start
    Time headerEnd;
    std::shared_ptr<Feedback> feedback; //!< null unless the sender wants it
    Time feedbackDelay;
};

/** The start or the end of a busy tone. */
struct ToneSignal : public OpticalSignal
{
    std::shared_ptr<const Emission> emission;
    double depth = 0; //!< 0 at the end
};

} // namespace imdd

/**
 * The receiving half of a PHY. A frame that it can sense, or that is meant for it, costs two
 * events: one when it is detected and one at its end. Any other is only noted as interference.
 */
class ImddPhy::Reception : public SimpleRefCount<ImddPhy::Reception>
{
  public:
    explicit Reception(ImddPhy* phy);

    /** Events that are still due do nothing after this. */
    void Close();

    void NotifyFrame(Ptr<const imdd::FrameSignal> signal);
    void NotifyTone(const imdd::ToneSignal& signal);

    /** Give up the frame that it is locked to, if any. */
    void Abort(ImddDropReason reason);

    const ImddFrame* GetIncomingFrame() const;
    bool HasArrivals() const;
    bool IsBusy() const;
    bool IsToneHeard() const;

  private:
    struct Arrival : public SimpleRefCount<Arrival>
    {
        Ptr<const imdd::FrameSignal> signal;
        std::shared_ptr<const imdd::Link> link;
        Time start;
        Time end;
        bool wanted = false;  //!< addressed to this PHY
        bool audible = false; //!< above a threshold, were it alone
        bool sensed = false;  //!< keeps the medium busy
        bool held = false;    //!< its link is an earlier one, good for sensing alone
        std::optional<double> bandSnr;
        std::optional<bool> headerOk;
    };

    /** The last link from a sender, and until when it may serve for sensing. */
    struct Hold
    {
        std::shared_ptr<const imdd::Link> link;
        Time until;
    };

    /** Part of a frame with constant interference, in seconds from the header's start. */
    struct Stretch
    {
        double fromS;
        double toS;
        std::shared_ptr<const imdd::Assessment> assessment;
    };

    void ReadLamps(bool exact);
    void FindLink(Arrival& arrival);

    /** Give an arrival the link of this instant, if it has a held one. */
    void Renew(Arrival& arrival) const;

    double GetBandSnr(Arrival& arrival) const;
    uint32_t GetContext() const;
    void Detect(Ptr<Arrival> arrival);

    /** \return nothing if the PHY now is locked to the frame */
    std::optional<ImddDropReason> TryLock(Ptr<Arrival> arrival);

    void End(Ptr<Arrival> arrival);
    void Decode(Arrival& arrival);
    bool HasCollided(const Arrival& arrival) const;
    bool IsHeaderOk(Arrival& arrival);
    std::vector<Stretch> Divide(const Arrival& arrival, double fromS, double toS) const;

    /** Draw whether so many bits, sent evenly over this time, arrive. */
    bool Survives(const std::vector<Stretch>& stretches,
                  const ImddMode& mode,
                  double bits,
                  double fromS,
                  double toS);

    void Drop(const Arrival& arrival, ImddDropReason reason) const;
    void ChangeTones(int change);
    void ReportCarrier();

    ImddPhy* m_phy;
    std::vector<Ptr<Arrival>> m_arrivals; //!< all that can still matter
    Ptr<Arrival> m_locked;
    std::vector<Hold> m_holds; //!< by Emission::sender
    imdd::Currents m_lamps;
    Time m_lampsRead;
    std::set<size_t> m_toneSenders; //!< whose tone is heard, or is about to be
    int m_tones = 0;
    int m_sensed = 0;
    bool m_reportedBusy = false;
};

} // namespace ns3

#endif
