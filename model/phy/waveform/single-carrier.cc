// SPDX-License-Identifier: GPL-2.0-only

#include "single-carrier.h"

#include "../../channel/compat.h"
#include "../../engine/numerics/fft.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/optical-vec3.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddSingleCarrier");

NS_OBJECT_ENSURE_REGISTERED(ImddSingleCarrier);

namespace
{

/**
 * The impulse response spans at least so many symbols, and at least this time, which is that of
 * OFDM's default groups. Later echoes wrap round; a longer span needs more frequencies.
 */
constexpr size_t MIN_SYMBOLS = 32;
constexpr double ECHO_SPAN_S = 1.28e-6;

/** Instants in a symbol at which the peak is sought: 4 times the rate that the spectrum needs. */
constexpr size_t PEAK_PHASES = 16;

/** \return the highest value that a train of such pulses can reach, on any scale */
double
FindPeak(const std::vector<std::complex<double>>& spectrum, size_t symbols)
{
    std::vector<double> sums(PEAK_PHASES);
    const std::vector<double> pulse = optical::ToSamples(spectrum, sums.size() * symbols);
    for (size_t n = 0; n < pulse.size(); ++n)
    {
        sums[n % sums.size()] += std::abs(pulse[n]);
    }
    return *std::max_element(sums.begin(), sums.end());
}

} // namespace

TypeId
ImddSingleCarrier::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::ImddSingleCarrier")
            .SetParent<ImddWaveform>()
            .SetGroupName("OpticalIndoor")
            .AddAttribute("SymbolRate",
                          "In Bd.",
                          DoubleValue(25e6),
                          Watch(MakeDoubleAccessor(&ImddSingleCarrier::m_symbolRate)),
                          MakeDoubleChecker<double>(1e4, 5e8))
            .AddAttribute("ModulationDepth",
                          "How far the outer levels are from the mean, as a share of it.",
                          DoubleValue(1),
                          Watch(MakeDoubleAccessor(&ImddSingleCarrier::m_depth)),
                          MakeDoubleChecker<double>(1e-4, 1))
            .AddAttribute("Equaliser",
                          "What the receiver does about intersymbol interference.",
                          EnumValue(imdd::Equaliser::DECISION_FEEDBACK),
                          Watch(MakeOpticalEnumAccessor(&ImddSingleCarrier::m_equaliser)),
                          MakeEnumChecker(imdd::Equaliser::DECISION_FEEDBACK,
                                          "DecisionFeedback",
                                          imdd::Equaliser::LINEAR,
                                          "Linear",
                                          imdd::Equaliser::NONE,
                                          "None"));
    return tid;
}

std::vector<ImddMode>
ImddSingleCarrier::GetModes() const
{
    std::vector<ImddMode> modes;
    for (unsigned index = 0; index < m_maxBits; ++index)
    {
        modes.push_back({index, (index + 1) * m_symbolRate, nullptr});
    }
    return modes;
}

double
ImddSingleCarrier::GetSymbolS() const
{
    return 1 / m_symbolRate;
}

ImddDrive
ImddSingleCarrier::GetDrive(const ImddTransmitter& transmitter) const
{
    size_t symbols = MIN_SYMBOLS;
    while (symbols < m_symbolRate * ECHO_SPAN_S)
    {
        symbols *= 2;
    }
    ImddDrive drive;
    drive.stepHz = m_symbolRate / symbols;
    drive.bandwidthHz = m_symbolRate / 2;
    std::vector<std::complex<double>> plain;
    for (size_t k = 0; k <= 2 * symbols; ++k)
    {
        const double angle = optical::PI * k / symbols;
        plain.emplace_back(k == 0 ? 1 : std::sin(angle) / angle);
        drive.amplitude.push_back(plain[k] * transmitter.GetPreEmphasis(k * drive.stepHz));
    }
    // Pre-emphasis overshoots, so the levels shrink to keep the light within its limits.
    const double scale = m_depth * std::sqrt(2 / m_symbolRate) * FindPeak(plain, symbols) /
                         FindPeak(drive.amplitude, symbols);
    for (auto& amplitude : drive.amplitude)
    {
        amplitude *= scale;
        drive.totalW2PerHz.push_back(std::norm(amplitude));
    }
    drive.distortionW2PerHz.resize(drive.amplitude.size());
    NS_LOG_INFO("pulses at " << m_symbolRate / 1e6 << " MBd are followed for " << symbols
                             << " symbols, with a modulation depth of " << m_depth);
    return drive;
}

double
ImddSingleCarrier::GetBitErrorRate(const ImddSignal& signal, const ImddMode& mode) const
{
    return Equalise(signal, mode).GetBitErrorRate(mode.index + 1);
}

double
ImddSingleCarrier::GetLossPerBit(const ImddSignal& signal, const ImddMode& mode) const
{
    return Equalise(signal, mode).GetLossPerBit(mode.index + 1);
}

double
ImddSingleCarrier::GetEffectiveSinr(const ImddSignal& signal) const
{
    return Equalise(signal, {}).GetSinr();
}

double
ImddSingleCarrier::GetRelativePower(const ImddMode& mode) const
{
    const double levels = GetLevels(mode);
    return (levels + 1) / (3 * (levels - 1));
}

unsigned
ImddSingleCarrier::GetLevels(const ImddMode& mode) const
{
    return 2U << mode.index;
}

imdd::Equaliser
ImddSingleCarrier::Equalise(const ImddSignal& signal, const ImddMode& mode) const
{
    return {m_equaliser, signal, GetRelativePower(mode)};
}

} // namespace ns3
