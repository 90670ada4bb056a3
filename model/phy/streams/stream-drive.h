// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_STREAM_DRIVE_H
#define IMDD_STREAM_DRIVE_H

#include "loaded-led.h"

#include "ns3/imdd-stream.h"

namespace ns3::imdd
{

using Complex = std::complex<double>;

/**
 * What the LEDs send during the payload of a frame: the streams, and the distortion of their sum.
 * A port is one signal. With weights each emitter is a port; without, all emitters form one.
 * Frequencies are those of the ordinary drive.
 */
class StreamDrive
{
  public:
    struct Stream
    {
        unsigned layer = 0;
        std::vector<double> power;      //!< at each frequency; 0 where it has no data
        std::vector<Complex> amplitude; //!< [frequency * ports + port], as ImddDrive::amplitude
    };

    /** An ordinary frame of any waveform, as one stream. */
    explicit StreamDrive(const ImddDrive& drive);

    /** \param streams which StreamMapper has checked */
    StreamDrive(const ImddDrive& drive,
                const std::vector<const ImddStream*>& streams,
                std::vector<double> loads,
                LoadedLed& led);

    /** \return whether two streams of the same numerology share a frequency */
    static bool Overlap(const Stream& a, const Stream& b);

    /**
     * Add the covariance of the data at some detectors to the lower triangle of a matrix.
     * \param gains [detector * ports + port]
     * \param scales of each stream's power; empty for 1
     */
    void AddData(size_t k,
                 const Complex* gains,
                 size_t detectors,
                 const std::vector<double>& scales,
                 Complex* covariance) const;

    /** The same for the distortion that falls on the data. */
    void AddDistortion(size_t k, const Complex* gains, size_t detectors, Complex* covariance) const;

    /** The same for all that disturbs a link which is not synchronised to this one. */
    void AddAll(size_t k, const Complex* gains, size_t detectors, Complex* covariance) const;

    uint64_t id; //!< no other has the same
    size_t ports = 1;
    std::vector<Stream> streams;
    std::vector<double> loads;          //!< of each port
    std::vector<double> totalW2PerHz;   //!< [frequency * ports + port], as in ImddDrive
    std::vector<double> clippedW2PerHz; //!< likewise, the distortion that falls on the data
    double peak = 1; //!< the most data that any frequency of any port has, over an ordinary frame's

  private:
    /** The cross-density of the distortions of two ports, or the density of one. */
    struct Pair
    {
        size_t p;
        size_t q;
        std::vector<Complex> own;
        std::vector<Complex> whole;
    };

    void FindDistortion(const ImddDrive& drive, LoadedLed& led);
    void AddPairs(size_t k,
                  const Complex* gains,
                  size_t detectors,
                  std::vector<Complex> Pair::*density,
                  Complex* covariance) const;

    unsigned m_stride;
    std::vector<Pair> m_pairs; //!< without those that are negligible
};

} // namespace ns3::imdd

#endif
