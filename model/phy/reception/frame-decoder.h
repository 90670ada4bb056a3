// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_FRAME_DECODER_H
#define IMDD_FRAME_DECODER_H

#include "interference-tracker.h"

#include "ns3/imdd-rate-control.h"
#include "ns3/random-variable-stream.h"

namespace ns3::imdd
{

/** What became of a frame that was followed to its end. */
struct DecodingResult
{
    ImddRxInfo info;
    ImddDropReason reason;                     //!< of those MPDUs that were lost
    std::shared_ptr<const SinrSpectrum> worst; //!< the stretch with the lowest effective SINR
    std::shared_ptr<const SinrSpectrum> alone = nullptr; //!< without interference
    std::vector<ImddSinr> mpdus{};                       //!< the worst stretch of each
};

/** Cuts a frame into stretches of constant interference, and draws its errors from their SINRs. */
class FrameDecoder
{
  public:
    explicit FrameDecoder(const InterferenceTracker& interference);

    /** \return whether the header, which must have ended, is intact; it is drawn only once */
    bool DecodeHeader(IncomingFrame& frame);

    /**
     * \param frame which has ended, and whose waveform has not changed
     * \param collided whether it is lost whatever its SINR
     */
    DecodingResult Decode(IncomingFrame& frame, bool collided);

    /** \return the number of random streams used */
    int64_t AssignStreams(int64_t stream);

  private:
    /** Part of a frame with constant interference, in seconds from the header's start. */
    struct Stretch
    {
        double fromS;
        double toS;
        std::shared_ptr<const SinrSpectrum> spectrum;
    };

    std::vector<Stretch> Divide(const IncomingFrame& frame, double fromS, double toS) const;

    /** Draw whether so many bits, sent evenly over this time, arrive. */
    bool DrawSuccess(const std::vector<Stretch>& stretches,
                     const ImddMode& mode,
                     double bits,
                     double fromS,
                     double toS);

    const InterferenceTracker& m_interference;
    Ptr<UniformRandomVariable> m_random;
};

} // namespace ns3::imdd

#endif
