// SPDX-License-Identifier: GPL-2.0-only

// The part of ImddOfdm that turns SINRs into errors, and chooses modes.

#include "burst-errors.h"
#include "coding.h"
#include "nonlinearity.h"
#include "ofdm-format.h"
#include "subcarriers.h"

#include "ns3/imdd-ofdm.h"
#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <typeinfo>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddOfdmErrors");

namespace
{

/** Training symbols are picked for their low peaks, so this share of data symbols fares worse. */
constexpr double WORSE_THAN_TRAINING = 0.99;

/** A mode that cannot bear a distortion that this share of symbols exceeds meets no target. */
constexpr double WORSE_THAN_TYPICAL = 0.75;

/** Below this linear SINR nothing is decoded, and the loss of estimation would grow without end. */
constexpr double LEAST_TRAINED_SINR = 1e-6;

/** What rounding may leave of the noise when the distortion is taken out of it. */
constexpr double LEAST_NOISE_SHARE = 1e-12;

/** The search for a bit loading ends when it could gain less than this factor in rate. */
constexpr double LOADING_TOLERANCE = 1.01;
constexpr int LOADING_STEPS = 6;

/** Its first guess is near, so no step changes the distortion by more than this factor. */
constexpr double LOADING_STRIDE = 1.6;

const imdd::Bursts&
GetBursts(const ImddSignal& signal)
{
    static const imdd::Bursts none;
    return signal.drive->nonlinearity ? signal.drive->nonlinearity->bursts : none;
}

double
CountSubcarriers(const std::vector<double>& counts)
{
    return std::accumulate(counts.begin(), counts.end(), 0.0);
}

/** \return on which of so many frequencies the base mode repeats the bits of the i-th */
size_t
GetRepeat(size_t i, size_t used)
{
    return i + used / 2 < used ? i + used / 2 : i + used / 2 - used;
}

/** \return the distortion's share in all that disturbs a subcarrier */
double
GetDistortionShare(const ImddSignal& signal, size_t k)
{
    const ImddDrive& drive = *signal.drive;
    const double data = std::norm(drive.amplitude[k]);
    return data > 0
               ? std::min(1 - LEAST_NOISE_SHARE, signal.sinr[k] * drive.distortionW2PerHz[k] / data)
               : 0;
}

} // namespace

namespace imdd
{

/** The errors of any MCS on a link. */
class OfdmErrors
{
  public:
    OfdmErrors(const ImddSignal& signal,
               const std::vector<double>& counts,
               const Subcarriers::Loading* loading,
               bool twice)
        : m_counts(counts),
          m_signal(signal),
          m_loading(loading),
          m_twice(twice),
          m_shares(counts.size()),
          m_sinr(counts.size())
    {
        m_repeated.reserve(twice ? m_sinr.size() : 0);
        for (size_t k = 0; k < m_sinr.size(); ++k)
        {
            m_shares[k] = GetDistortionShare(signal, k);
            if (twice && m_counts[k] > 0)
            {
                m_repeated.push_back(k);
            }
        }
    }

    /** \return the subcarriers if the distortion were steady at this multiple of its mean */
    Subcarriers At(double level)
    {
        for (size_t k = 0; k < m_sinr.size(); ++k)
        {
            m_sinr[k] = m_signal.sinr[k] / (1 + (level - 1) * m_shares[k]);
        }
        if (m_twice)
        {
            const std::vector<double> once = m_sinr;
            const size_t used = m_repeated.size();
            for (size_t i = 0; i < used; ++i)
            {
                m_sinr[m_repeated[i]] += once[m_repeated[GetRepeat(i, used)]];
            }
        }
        return {m_sinr, m_counts};
    }

    /** \return the loss if the distortion were Gaussian, and steady at this level */
    double GetGaussianLoss(const Mcs& mcs, double level)
    {
        return mcs.codeRate < 1 ? mcs.GetLossPerBit(GetEffectiveSnrDb(mcs, level))
                                : -std::log1p(-At(level).GetBitErrorRate(mcs.bits, m_loading));
    }

    double GetBitErrorRate(const Mcs& mcs)
    {
        if (GetBursts(m_signal).empty())
        {
            return At(1).GetBitErrorRate(mcs.bits, m_loading);
        }
        const auto getSnr = [&](double s) { return At(s).GetUncodedSnr(mcs.bits, m_loading); };
        return BurstErrors(GetBursts(m_signal), mcs, getSnr).GetBitErrorRate();
    }

    double GetLossPerBit(const Mcs& mcs, LossRange range = {})
    {
        if (GetBursts(m_signal).empty())
        {
            return GetGaussianLoss(mcs, 1);
        }
        const auto getSnr = [&](double level) {
            return mcs.codeRate < 1 ? FromDb(GetEffectiveSnrDb(mcs, level))
                                    : At(level).GetUncodedSnr(mcs.bits, m_loading);
        };
        const double symbolBits = m_loading
                                      ? At(1).CountBits(*m_loading)
                                      : CountSubcarriers(m_counts) * mcs.bits / (m_twice ? 2 : 1);
        return BurstErrors(GetBursts(m_signal), mcs, getSnr).GetLossPerBit(symbolBits, range);
    }

  private:
    double GetEffectiveSnrDb(const Mcs& mcs, double level)
    {
        if (m_loading || m_twice)
        {
            return At(level).GetEffectiveSnrDb(mcs, m_loading);
        }
        const auto [known, isNew] = m_sinrsDb.try_emplace(level, m_sinr.size());
        std::vector<double>& sinrDb = known->second;
        if (isNew)
        {
            At(level);
            for (size_t k = 0; k < sinrDb.size(); ++k)
            {
                sinrDb[k] = m_counts[k] > 0 ? ToDb(m_sinr[k]) : 0;
            }
        }
        const QamInformation& information = QamInformation::Get(mcs.measure, mcs.bits);
        return information.GetSnrDb(information.GetMeanDeficit(sinrDb, m_counts));
    }

    const std::vector<double>& m_counts;
    const ImddSignal& m_signal;
    const Subcarriers::Loading* m_loading;
    bool m_twice;                   //!< as the base mode sends its bits
    std::vector<size_t> m_repeated; //!< the frequencies on which it does so
    std::vector<double> m_shares;
    std::vector<double> m_sinr;
    std::map<double, std::vector<double>> m_sinrsDb; //!< by level; the MCSs ask for the same ones
};

} // namespace imdd

double
imdd::BoundLossPerBit(const ImddSignal& signal, const ImddMode& mode, double harmless)
{
    const bool base = mode.index == 0;
    if (base && !mode.bits)
    {
        if (const double bound = BoundBaseLossPerBit(signal); bound <= harmless)
        {
            return bound;
        }
    }
    const OfdmFormat& format = *signal.drive->ofdm;
    return OfdmErrors(signal, format.counts, mode.bits.get(), base)
        .GetLossPerBit(format.mcs->at(base ? 0 : mode.index - 1), {harmless});
}

bool
imdd::IsBundledOfdm(const ImddWaveform& waveform)
{
    return typeid(waveform) == typeid(ImddDcoOfdm) || typeid(waveform) == typeid(ImddAcoOfdm);
}

// No block is worse than one in which every bit has the worst pair of subcarriers under the worst
// burst. BurstErrors looks at no more than twice a class's noise.
double
imdd::BoundBaseLossPerBit(const ImddSignal& signal)
{
    const OfdmFormat& format = *signal.drive->ofdm;
    const Mcs& mcs = format.mcs->front();
    const Bursts& bursts = GetBursts(signal);
    const double level = bursts.empty() ? 1 : std::max(1.0, bursts.back().total);
    static thread_local std::vector<double> once;
    once.clear();
    for (size_t k = 0; k < format.counts.size(); ++k)
    {
        if (format.counts[k] > 0)
        {
            once.push_back(signal.sinr[k] / (1 + (level - 1) * GetDistortionShare(signal, k)));
        }
    }
    double least = std::numeric_limits<double>::max();
    for (size_t i = 0; i < once.size(); ++i)
    {
        least = std::min(least, (once[i] + once[GetRepeat(i, once.size())]) / 2);
    }
    if (mcs.codeRate == 1)
    {
        return -std::log1p(-QamBitErrorRate(mcs.bits, least));
    }
    // An effective SNR ends where the table of information does.
    const QamInformation& information = QamInformation::Get(mcs.measure, mcs.bits);
    return mcs.GetLossPerBit(information.GetSnrDb(information.GetDeficitAt(2 * least)) - ToDb(2));
}

/** The errors on a link under this waveform. */
class ImddOfdm::Demapper : public imdd::OfdmErrors
{
  public:
    Demapper(const ImddOfdm& waveform,
             const ImddSignal& signal,
             const imdd::Subcarriers::Loading* loading = nullptr,
             bool twice = false)
        : OfdmErrors(signal, waveform.GetCounts(signal), loading, twice)
    {
    }
};

double
ImddOfdm::GetBitErrorRate(const ImddSignal& signal, const ImddMode& mode) const
{
    return Demapper(*this, signal, mode.bits.get(), mode.index == 0).GetBitErrorRate(GetMcs(mode));
}

double
ImddOfdm::GetLossPerBit(const ImddSignal& signal, const ImddMode& mode) const
{
    return Demapper(*this, signal, mode.bits.get(), mode.index == 0).GetLossPerBit(GetMcs(mode));
}

double
ImddOfdm::GetLossPerBit(const ImddSignal& signal, const imdd::Mcs& mcs) const
{
    return Demapper(*this, signal).GetLossPerBit(mcs);
}

// Least squares leaves each subcarrier's gain with the noise of one training symbol over their
// number. That error multiplies both the data and the noise of every later symbol.
std::vector<double>
ImddOfdm::GetEstimationLoss(const ImddSignal& signal, double trainingSymbols) const
{
    const double level = imdd::GetExceededLevel(GetBursts(signal), WORSE_THAN_TRAINING);
    std::vector<double> loss(signal.sinr.size(), 1);
    for (size_t k = 0; k < loss.size(); ++k)
    {
        if (signal.sinr[k] > 0)
        {
            loss[k] += (1 + (level - 1) * GetDistortionShare(signal, k)) / trainingSymbols *
                       (1 + 1 / std::max(signal.sinr[k], LEAST_TRAINED_SINR));
        }
    }
    return loss;
}

// Bits are loaded as if the distortion were steady at some level. The lowest level is sought at
// which the loading meets the target under the real bursts.
ImddMode
ImddOfdm::LoadBits(const ImddSignal& signal,
                   const ImddMode& table,
                   double maxLossPerBit,
                   double rivalBps) const
{
    const imdd::Mcs& mcs = GetMcs(table);
    Demapper link(*this, signal);
    const auto load = [&](double level) {
        const imdd::Subcarriers subcarriers = link.At(level);
        auto loading = subcarriers.Load(mcs, m_maxBits, maxLossPerBit);
        const double rateBps = mcs.codeRate * subcarriers.CountBits(loading) / GetSymbolS();
        return ImddMode{table.index,
                        rateBps,
                        std::make_shared<decltype(loading)>(std::move(loading))};
    };
    ImddMode bold = load(1);
    const imdd::Bursts& bursts = GetBursts(signal);
    if (bursts.empty() || bold.dataRateBps <= rivalBps)
    {
        return bold;
    }
    ImddMode safe{table.index, 0, nullptr};
    double low = 1;
    double high = bursts.back().total;
    double level = imdd::GetExceededLevel(bursts, maxLossPerBit * bold.dataRateBps * GetSymbolS());
    level = std::max(level, low);
    for (int step = 0; step < LOADING_STEPS &&
                       bold.dataRateBps > LOADING_TOLERANCE * std::max(rivalBps, safe.dataRateBps);
         ++step)
    {
        ImddMode mode = load(level);
        const bool holds = mode.dataRateBps == 0 || GetLossPerBit(signal, mode) <= maxLossPerBit;
        (holds ? safe : bold) = std::move(mode);
        (holds ? high : low) = level;
        level = std::clamp(std::sqrt(low * high), level / LOADING_STRIDE, level * LOADING_STRIDE);
    }
    return safe;
}

// A faster mode never loses less. Averaging over the bursts is slow, so the modes that would fail
// even with a typical symbol's distortion are ruled out first.
ImddMode
ImddOfdm::ChooseMcs(const ImddSignal& signal, double maxLossPerBit) const
{
    const std::vector<ImddMode>& modes = GetLayout().modes;
    const double typical = imdd::GetExceededLevel(GetBursts(signal), WORSE_THAN_TYPICAL);
    Demapper link(*this, signal);
    const auto mayHold = [&](const ImddMode& mode) {
        return link.GetGaussianLoss(GetMcs(mode), typical) <= maxLossPerBit;
    };
    const auto getLoss = [&](const ImddMode& mode) {
        return imdd::IsBundledOfdm(*this)
                   ? link.GetLossPerBit(GetMcs(mode), {maxLossPerBit, maxLossPerBit})
                   : GetLossPerBit(signal, mode);
    };
    auto mode = std::partition_point(modes.begin() + 1, modes.end(), mayHold) - 1;
    while (mode != modes.begin() && getLoss(*mode) > maxLossPerBit)
    {
        NS_LOG_DEBUG("mode " << mode->index << " misses the target through bursts of clipping");
        --mode;
    }
    const double share = CountSubcarriers(GetCounts(signal)) / GetLayout().subcarriers;
    return {mode->index, share * mode->dataRateBps, nullptr};
}

ImddMode
ImddOfdm::ChooseMode(const ImddSignal& signal, double maxLossPerBit) const
{
    ImddMode best = ChooseMcs(signal, maxLossPerBit);
    if (!m_bitLoading)
    {
        return best;
    }
    // A loading is judged by the table that has its code rate and the most similar constellation.
    const double capacityBits = std::log2(1 + GetEffectiveSinr(signal));
    const auto mismatch = [&](const ImddMode& mode) {
        return std::abs(GetMcs(mode).bits * GetMcs(mode).codeRate - capacityBits);
    };
    std::map<double, ImddMode, std::greater<>> tables;
    for (size_t index = 1; index < GetLayout().modes.size(); ++index)
    {
        const ImddMode& mode = GetLayout().modes[index];
        ImddMode& table = tables.emplace(GetMcs(mode).codeRate, mode).first->second;
        table = mismatch(mode) < mismatch(table) ? mode : table;
    }
    for (const auto& [codeRate, table] : tables)
    {
        ImddMode mode = LoadBits(signal, table, maxLossPerBit, best.dataRateBps);
        NS_LOG_DEBUG("bit loading at code rate " << codeRate << " gives " << mode.dataRateBps / 1e6
                                                 << " Mb/s, against " << best.dataRateBps / 1e6
                                                 << " Mb/s");
        if (mode.dataRateBps > best.dataRateBps)
        {
            best = std::move(mode);
        }
    }
    return best;
}

} // namespace ns3
