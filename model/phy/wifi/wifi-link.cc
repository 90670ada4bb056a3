// SPDX-License-Identifier: GPL-2.0-only

#include "wifi-link.h"

#include "../waveform/coding.h"
#include "../waveform/subcarriers.h"

#include "ns3/abort.h"
#include "ns3/he-phy.h"
#include "ns3/imdd-ofdm.h"

#include <algorithm>
#include <cmath>

namespace ns3::imdd
{

namespace
{

constexpr unsigned WIFI_HE_MCSS = 12;

/** The share of packets that arrive at the 10% error rate by which 802.11 states sensitivity. */
constexpr double WIFI_THRESHOLD_SUCCESS = 0.9;

/** An error model is sampled where ns-3's tables have their rows, and between these errors. */
constexpr double WIFI_CURVE_FIRST_DB = -10;
constexpr double WIFI_CURVE_LAST_DB = 60;
constexpr double WIFI_CURVE_STEP_DB = 0.25;
constexpr unsigned WIFI_CURVE_BYTES = 1458;
constexpr double WIFI_CURVE_RESOLUTION = 1e-6;

/** Three samples whose second difference is less than this lie on a line. */
constexpr double WIFI_CURVE_STRAIGHT = 1e-9;

/**
 * The subcarriers are evaluated anew for each such step of interference. In between, the effective
 * SNR follows the interference dB for dB.
 */
constexpr double WIFI_RISE_STEP_DB = 0.5;

/** Where so few frames arrive without bursts, bursts are not worth their calculation. */
constexpr double WIFI_HOPELESS = 1e-3;

} // namespace

WifiCurves::WifiCurves(Ptr<ErrorRateModel> model)
    : m_model(model)
{
}

ErrorRateModel&
WifiCurves::GetModel() const
{
    return *m_model;
}

const Mcs&
WifiCurves::GetMcs(WifiMode mode, bool ldpc) const
{
    const std::pair key{mode.GetUid(), ldpc};
    if (const auto known = m_curves.find(key); known != m_curves.end())
    {
        return known->second;
    }
    WifiTxVector vector;
    vector.SetMode(mode);
    vector.SetChannelWidth(mode.IsAllowed(20, 1) ? 20 : 40);
    vector.SetNss(1);
    vector.SetLdpc(ldpc);
    std::vector<std::pair<double, double>> rows;
    double last = 1 - WIFI_CURVE_RESOLUTION;
    for (int i = 0; last > WIFI_CURVE_RESOLUTION; ++i)
    {
        const double snrDb = WIFI_CURVE_FIRST_DB + i * WIFI_CURVE_STEP_DB;
        NS_ABORT_MSG_IF(snrDb > WIFI_CURVE_LAST_DB,
                        "Wi-Fi's error model loses packets of " << mode << " at any SNR");
        const double errorRate =
            1 - m_model->GetChunkSuccessRate(mode, vector, FromDb(snrDb), 8 * WIFI_CURVE_BYTES);
        if (errorRate < last)
        {
            // A model that jumps gets the steepest curve that these steps can hold.
            if (rows.empty() && errorRate <= WIFI_CURVE_RESOLUTION * 2)
            {
                rows.emplace_back(snrDb - WIFI_CURVE_STEP_DB, last);
            }
            if (errorRate > 0 || rows.size() < 2)
            {
                rows.emplace_back(snrDb, errorRate > 0 ? errorRate : WIFI_CURVE_RESOLUTION);
            }
            last = errorRate;
        }
    }
    // Bursts are judged below the curve's first rows, at the slope of those. ns-3's straight line
    // from a table's last row of 1 to its next is no measurement, and would make that far too flat.
    double before = 1;
    while (rows.size() > 2 &&
           std::abs(before - 2 * rows[0].second + rows[1].second) < WIFI_CURVE_STRAIGHT)
    {
        before = rows.front().second;
        rows.erase(rows.begin());
    }
    const Mcs mcs(std::lround(std::log2(mode.GetConstellationSize())),
                  static_cast<double>(mode.GetDataRate(vector)) / mode.GetPhyRate(vector),
                  ldpc ? Measure::MUTUAL_INFORMATION : Measure::CUTOFF_RATE,
                  rows,
                  WIFI_CURVE_BYTES);
    return m_curves.emplace(key, mcs).first->second;
}

WifiLink::WifiLink(std::shared_ptr<const SinrSpectrum> spectrum,
                   double lowHz,
                   double highHz,
                   const WifiCurves& curves,
                   bool ldpc)
    : m_spectrum(std::move(spectrum)),
      m_curves(curves),
      m_ldpc(ldpc)
{
    const ImddDrive& drive = *m_spectrum->GetSignal().drive;
    for (size_t k = 0; k < drive.amplitude.size(); ++k)
    {
        const bool listened = (k + 1) * drive.stepHz > lowHz && (k - 1.0) * drive.stepHz < highHz;
        m_counts.push_back(listened && drive.amplitude[k] != 0.0 ? 1 : 0);
    }
}

const std::shared_ptr<const SinrSpectrum>&
WifiLink::GetSpectrum() const
{
    return m_spectrum;
}

WifiLink::Decoding&
WifiLink::Decode(const Mcs& mcs, int riseSteps) const
{
    const auto [entry, isNew] = m_decodings.try_emplace({&mcs, riseSteps});
    if (isNew)
    {
        std::vector<double> sinr = m_spectrum->GetSignal().sinr;
        const double rise = FromDb(riseSteps * WIFI_RISE_STEP_DB);
        for (double& value : sinr)
        {
            value /= rise;
        }
        // The measure of information has a floor, above which a dark link would seem to lie.
        const Subcarriers subcarriers(sinr, m_counts);
        const double capacityDb = ToDb(subcarriers.GetCapacitySnr());
        const double snrDb = subcarriers.GetEffectiveSnrDb(mcs);
        entry->second.snrDb = capacityDb < WIFI_CURVE_FIRST_DB ? capacityDb : snrDb;
    }
    return entry->second;
}

double
WifiLink::GetBurstLossPerBit(const Mcs& mcs, int riseSteps) const
{
    Decoding& decoding = Decode(mcs, riseSteps);
    if (!decoding.burstLossPerBit)
    {
        ImddSignal signal = m_spectrum->GetSignal();
        const double rise = FromDb(riseSteps * WIFI_RISE_STEP_DB);
        for (size_t k = 0; k < signal.sinr.size(); ++k)
        {
            signal.noiseA2PerHz[k] *= rise;
            signal.sinr[k] /= rise;
        }
        const auto& waveform = static_cast<const ImddOfdm&>(*m_spectrum->GetEmission().waveform);
        const double steady = mcs.GetLossPerBit(decoding.snrDb);
        decoding.burstLossPerBit = std::max(0.0, waveform.GetLossPerBit(signal, mcs) - steady);
    }
    return *decoding.burstLossPerBit;
}

double
WifiLink::GetSnrDb() const
{
    if (!m_snrDb)
    {
        m_snrDb = FindSnrDb(m_spectrum->GetSignal());
    }
    return *m_snrDb;
}

double
WifiLink::GetReportedSnrDb() const
{
    if (!m_reportedSnrDb)
    {
        const ImddSignal& signal = m_spectrum->GetReportedSignal();
        m_reportedSnrDb = &signal == &m_spectrum->GetSignal() ? GetSnrDb() : FindSnrDb(signal);
    }
    return *m_reportedSnrDb;
}

double
WifiLink::FindSnrDb(const ImddSignal& signal) const
{
    const Subcarriers subcarriers(signal.sinr, m_counts);
    double passedDb = 0;       // the last threshold that was passed
    double passedMarginDb = 0; // and by how much
    for (unsigned index = 0; index < WIFI_HE_MCSS; ++index)
    {
        const Mcs& mcs = m_curves.GetMcs(HePhy::GetHeMcs(index), m_ldpc);
        const double thresholdDb = mcs.GetSnrDb(-std::log(WIFI_THRESHOLD_SUCCESS) / REFERENCE_BITS);
        const double marginDb = subcarriers.GetEffectiveSnrDb(mcs) - thresholdDb;
        if (marginDb < 0 && index == 0)
        {
            return std::min(thresholdDb + marginDb, ToDb(subcarriers.GetCapacitySnr()));
        }
        if (marginDb < 0)
        {
            return passedDb +
                   (thresholdDb - passedDb) * passedMarginDb / (passedMarginDb - marginDb);
        }
        passedDb = thresholdDb;
        passedMarginDb = marginDb;
    }
    return passedDb + passedMarginDb;
}

double
WifiLink::GetSuccess(WifiMode mode,
                     WifiTxVector vector,
                     double riseDb,
                     uint64_t bits,
                     WifiPpduField field) const
{
    // A receiver of ns-3 rebuilds the vector from the headers, and some versions lose the code.
    const bool payload = field == WIFI_PPDU_FIELD_DATA;
    vector.SetLdpc(m_ldpc && payload && mode.GetModulationClass() >= WIFI_MOD_CLASS_HT);
    const Mcs& mcs = m_curves.GetMcs(mode, vector.IsLdpc());
    const int steps = std::max(0, static_cast<int>(riseDb / WIFI_RISE_STEP_DB));
    const double snrDb = Decode(mcs, steps).snrDb - (riseDb - steps * WIFI_RISE_STEP_DB);
    const double success =
        m_curves.GetModel().GetChunkSuccessRate(mode, vector, FromDb(snrDb), bits, 1, field);
    if (!payload || success < WIFI_HOPELESS)
    {
        return success;
    }
    return success * std::exp(-GetBurstLossPerBit(mcs, steps) * bits);
}

} // namespace ns3::imdd
