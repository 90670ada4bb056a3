// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_SATURATION_H
#define IMDD_SATURATION_H

#include "ns3/imdd-waveform.h"

#include <map>

namespace ns3::imdd
{

/** What is left of a drive behind a detector that saturates. */
struct Compression
{
    double gain = 1;                        //!< of the data's amplitude
    std::shared_ptr<const ImddDrive> drive; //!< without that gain; null if it is the sender's own
};

/** One drive under each ceiling that a detector has put on it. */
class Saturation
{
  public:
    Saturation(Ptr<const ImddWaveform> waveform,
               Ptr<const ImddTransmitter> transmitter,
               std::shared_ptr<const ImddDrive> drive);

    /** \param ceiling the most light that is passed, over the mean */
    Compression Get(double ceiling) const;

  private:
    Ptr<const ImddWaveform> m_waveform;
    Ptr<const ImddTransmitter> m_transmitter;
    uint64_t m_revision; //!< of the waveform, when the drive was made
    std::shared_ptr<const ImddDrive> m_drive;
    mutable std::map<long, Compression> m_known; //!< by the rounded logarithm of the ceiling
};

} // namespace ns3::imdd

#endif
