// SPDX-License-Identifier: GPL-2.0-only

#include "../../channel/compat.h"
#include "../../engine/numerics/fft.h"
#include "equaliser.h"

#include "ns3/double.h"
#include "ns3/optical-vec3.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

/** Uncoded PAM with rectangular pulses. Mode n has 2^(n + 1) levels between the same limits. */
class ImddSingleCarrier : public ImddWaveform
{
  public:
    static TypeId GetTypeId()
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

    std::vector<ImddMode> GetModes() const override
    {
        std::vector<ImddMode> modes;
        for (unsigned index = 0; index < m_maxBits; ++index)
        {
            modes.push_back({index, (index + 1) * m_symbolRate, nullptr});
        }
        return modes;
    }

    double GetSymbolS() const override
    {
        return 1 / m_symbolRate;
    }

    ImddDrive GetDrive(const ImddTransmitter& transmitter) const override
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
        return drive;
    }

    double GetBitErrorRate(const ImddSignal& signal, const ImddMode& mode) const override
    {
        return Equalise(signal, mode).GetBitErrorRate(mode.index + 1);
    }

    // The first error loses the packet, however many it causes.
    double GetLossPerBit(const ImddSignal& signal, const ImddMode& mode) const override
    {
        return -std::log1p(-Equalise(signal, mode).GetFirstErrorRate(mode.index + 1));
    }

    double GetEffectiveSinr(const ImddSignal& signal) const override
    {
        return Equalise(signal, {}).GetSinr();
    }

    double GetRelativePower(const ImddMode& mode) const override
    {
        const double levels = 2U << mode.index;
        return (levels + 1) / (3 * (levels - 1));
    }

  protected:
    unsigned m_maxBits = 1;

  private:
    static constexpr size_t MIN_SYMBOLS = 32;
    static constexpr double ECHO_SPAN_S = 1.28e-6; //!< the impulse response is at least this long

    /** \return the highest value that a train of such pulses can reach, on any scale */
    static double FindPeak(const std::vector<std::complex<double>>& spectrum, size_t symbols)
    {
        std::vector<double> sums(16);
        const std::vector<double> pulse = optical::ToSamples(spectrum, sums.size() * symbols);
        for (size_t n = 0; n < pulse.size(); ++n)
        {
            sums[n % sums.size()] += std::abs(pulse[n]);
        }
        return *std::max_element(sums.begin(), sums.end());
    }

    imdd::Equaliser Equalise(const ImddSignal& signal, const ImddMode& mode) const
    {
        return {m_equaliser, signal, GetRelativePower(mode)};
    }

    double m_symbolRate;
    double m_depth;
    imdd::Equaliser::Kind m_equaliser;
};

/** On-off keying without return to zero. */
class ImddOok : public ImddSingleCarrier
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::ImddOok")
                                .SetParent<ImddSingleCarrier>()
                                .SetGroupName("OpticalIndoor")
                                .AddConstructor<ImddOok>();
        return tid;
    }
};

/** Gray-coded PAM, whose number of levels follows the link. */
class ImddPam : public ImddSingleCarrier
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::ImddPam")
                                .SetParent<ImddSingleCarrier>()
                                .SetGroupName("OpticalIndoor")
                                .AddConstructor<ImddPam>()
                                .AddAttribute("MaxBits",
                                              "The most bits in a symbol.",
                                              UintegerValue(4),
                                              Watch(MakeUintegerAccessor(&ImddPam::m_maxBits)),
                                              MakeUintegerChecker<unsigned>(1, 6));
        return tid;
    }
};

NS_OBJECT_ENSURE_REGISTERED(ImddSingleCarrier);
NS_OBJECT_ENSURE_REGISTERED(ImddOok);
NS_OBJECT_ENSURE_REGISTERED(ImddPam);

} // namespace ns3
