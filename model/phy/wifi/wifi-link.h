// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_WIFI_LINK_H
#define OPTICAL_WIFI_LINK_H

#include "../link/sinr-spectrum.h"
#include "../waveform/coding.h"

#include "ns3/error-rate-model.h"
#include "ns3/wifi-tx-vector.h"

#include <map>

namespace ns3::imdd
{

/** The SNR from which a preamble is detected. */
constexpr double WIFI_PREAMBLE_SNR_DB = 0;

/** An error model of ns-3's Wi-Fi, which holds for a flat channel, and its curve for each mode. */
class WifiCurves
{
  public:
    explicit WifiCurves(Ptr<ErrorRateModel> model);

    ErrorRateModel& GetModel() const;
    const Mcs& GetMcs(WifiMode mode, bool ldpc) const;

  private:
    Ptr<ErrorRateModel> m_model;
    mutable std::map<std::pair<uint32_t, bool>, Mcs> m_curves; //!< by the mode's number and LDPC
};

/** A Wi-Fi signal at a receiver at one instant, and the errors that its subcarriers' SNRs give. */
class WifiLink
{
  public:
    /**
     * \param lowHz, highHz the intermediate frequencies between which the receiver listens
     * \param curves the receiver's, which must outlive this object
     * \param ldpc whether both ends use that code for the modes that can have it
     */
    WifiLink(std::shared_ptr<const SinrSpectrum> spectrum,
             double lowHz,
             double highHz,
             const WifiCurves& curves,
             bool ldpc);

    const std::shared_ptr<const SinrSpectrum>& GetSpectrum() const;

    /**
     * Each constellation has an effective SNR of its own, but Wi-Fi knows one number, which its
     * rate controls compare with the thresholds of all.
     * \return a number that passes each MCS's threshold just when that MCS's own effective SNR
     * does, and lies in proportion between them
     */
    double GetSnrDb() const;

    /** \return the same before the receiver's losses of estimation and implementation */
    double GetReportedSnrDb() const;

    /**
     * \param mode the vector's own, or that of one of its headers
     * \param riseDb by how much interference lowers GetSnrDb()
     * \return the probability that so many bits all arrive
     */
    double GetSuccess(WifiMode mode,
                      WifiTxVector vector,
                      double riseDb,
                      uint64_t bits,
                      WifiPpduField field = WIFI_PPDU_FIELD_DATA) const;

  private:
    /** What an MCS makes of the signal, under some interference. */
    struct Decoding
    {
        double snrDb;                          //!< effective, with the mean distortion
        std::optional<double> burstLossPerBit; //!< what the distortion's bursts add to the loss
    };

    Decoding& Decode(const Mcs& mcs, int riseSteps) const;
    double GetBurstLossPerBit(const Mcs& mcs, int riseSteps) const;
    double FindSnrDb(const ImddSignal& signal) const;

    std::shared_ptr<const SinrSpectrum> m_spectrum;
    std::vector<double> m_counts; //!< 1 at the frequencies that carry data and are listened to
    const WifiCurves& m_curves;
    bool m_ldpc;
    mutable std::optional<double> m_snrDb;
    mutable std::optional<double> m_reportedSnrDb;
    mutable std::map<std::pair<const Mcs*, int>, Decoding> m_decodings;
};

} // namespace ns3::imdd

#endif
