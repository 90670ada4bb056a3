// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/imdd-front-end.h"

#include "../../channel/compat.h"
#include "response-table.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/optical-error.h"
#include "ns3/optical-vec3.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(ImddFrontEnd);
NS_OBJECT_ENSURE_REGISTERED(ImddTransmitter);
NS_OBJECT_ENSURE_REGISTERED(ImddReceiver);

namespace
{

using optical::PI;

constexpr double ELEMENTARY_CHARGE = 1.602176634e-19; // C
constexpr double BOLTZMANN = 1.380649e-23;            // J/K
constexpr double CM2_PER_M2 = 1e4;
constexpr double TGBB_SAMPLE_RATE_HZ = 1e9;

/** \return the Butterworth polynomial of an even order, whose inverse is the low-pass */
std::complex<double>
ButterworthPolynomial(unsigned order, std::complex<double> s)
{
    std::complex<double> product = 1;
    for (unsigned k = 1; k < order; k += 2)
    {
        product *= s * s + 2 * std::sin(PI * k / (2 * order)) * s + 1.0;
    }
    return product;
}

/** \return s of a digital filter that is made by the bilinear transform */
std::complex<double>
WarpedFrequency(double frequencyHz, double cutoffHz)
{
    return {0,
            std::tan(PI * frequencyHz / TGBB_SAMPLE_RATE_HZ) /
                std::tan(PI * cutoffHz / TGBB_SAMPLE_RATE_HZ)};
}

} // namespace

TypeId
ImddFrontEnd::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::ImddFrontEnd").SetParent<ImddComponent>().SetGroupName("OpticalIndoor");
    return tid;
}

ImddFrontEnd::ImddFrontEnd(Butterworth highPass, Butterworth lowPass)
    : m_highPass(highPass),
      m_lowPass(lowPass)
{
}

TypeId
ImddFrontEnd::AddResponseAttributes(TypeId tid, double cutoffHz)
{
    return tid.SetParent<ImddFrontEnd>()
        .SetGroupName("OpticalIndoor")
        .AddAttribute("Response",
                      "The shape of the response, unless there is a ResponseFile.",
                      EnumValue(FIRST_ORDER),
                      Watch(MakeOpticalEnumAccessor(&ImddFrontEnd::m_shape)),
                      MakeEnumChecker(FIRST_ORDER, "FirstOrder", FLAT, "Flat", TGBB, "Tgbb"))
        .AddAttribute("Cutoff",
                      "Where the first-order response has lost 3 dB of electrical power, in Hz.",
                      DoubleValue(cutoffHz),
                      Watch(MakeDoubleAccessor(&ImddFrontEnd::m_cutoffHz)),
                      MakeDoubleChecker<double>(1e3, 1e12))
        .AddAttribute("ResponseFile",
                      "A CSV file of frequency, gain and (optionally) phase.",
                      StringValue(""),
                      Watch(MakeStringAccessor(&ImddFrontEnd::SetResponseFile,
                                               &ImddFrontEnd::GetResponseFile)),
                      MakeStringChecker());
}

void
ImddFrontEnd::SetResponseFile(std::string path)
{
    m_table = nullptr;
    try
    {
        if (!path.empty())
        {
            m_table = std::make_shared<imdd::ResponseTable>(optical::ReadNumberTable(path));
        }
    }
    catch (const optical::Error& error)
    {
        NS_FATAL_ERROR("ResponseFile: " << error.what());
    }
    m_responseFile = std::move(path);
}

std::string
ImddFrontEnd::GetResponseFile() const
{
    return m_responseFile;
}

std::complex<double>
ImddFrontEnd::GetResponse(double frequencyHz) const
{
    if (m_table)
    {
        return m_table->At(frequencyHz);
    }
    if (m_shape == FLAT)
    {
        return 1;
    }
    if (m_shape == FIRST_ORDER)
    {
        return 1.0 / std::complex<double>(1, frequencyHz / m_cutoffHz);
    }
    if (frequencyHz <= 0 || frequencyHz >= TGBB_SAMPLE_RATE_HZ / 2)
    {
        return 0;
    }
    const auto high = WarpedFrequency(frequencyHz, m_highPass.cutoffHz);
    const auto low = WarpedFrequency(frequencyHz, m_lowPass.cutoffHz);
    return 1.0 / (ButterworthPolynomial(m_highPass.order, 1.0 / high) *
                  ButterworthPolynomial(m_lowPass.order, low));
}

TypeId
ImddTransmitter::GetTypeId()
{
    static TypeId tid =
        AddResponseAttributes(TypeId("ns3::ImddTransmitter"), 50e6)
            .AddConstructor<ImddTransmitter>()
            .AddAttribute("PreEmphasis",
                          "Up to where a first-order response is made flat, in Hz, at the cost of "
                          "the low frequencies; 0 for none.",
                          DoubleValue(0),
                          Watch(MakeDoubleAccessor(&ImddTransmitter::m_preEmphasisHz)),
                          MakeDoubleChecker<double>(0, 1e12));
    return tid;
}

ImddTransmitter::ImddTransmitter()
    : ImddFrontEnd({2, 260e3}, {8, 234e6})
{
}

std::complex<double>
ImddTransmitter::GetPreEmphasis(double frequencyHz) const
{
    if (m_preEmphasisHz == 0)
    {
        return 1;
    }
    NS_ABORT_MSG_IF(m_preEmphasisHz < m_cutoffHz,
                    "ImddTransmitter::PreEmphasis is "
                        << m_preEmphasisHz << " Hz; it must be 0, or at least the Cutoff of "
                        << m_cutoffHz << " Hz");
    return std::complex<double>(1, frequencyHz / m_cutoffHz) /
           std::complex<double>(1, frequencyHz / m_preEmphasisHz);
}

TypeId
ImddReceiver::GetTypeId()
{
    static TypeId tid =
        AddResponseAttributes(TypeId("ns3::ImddReceiver"), 150e6)
            .AddConstructor<ImddReceiver>()
            .AddAttribute("Responsivity",
                          "In A/W, for detectors that have none of their own.",
                          DoubleValue(0.53),
                          Watch(MakeDoubleAccessor(&ImddReceiver::m_responsivity)),
                          MakeDoubleChecker<double>(1e-6, 2))
            .AddAttribute("AmbientCurrent",
                          "The photocurrent of light that is not in the scene, in A for each cm^2 "
                          "of the detector. Direct daylight without a filter gives 5100e-6.",
                          DoubleValue(0.1e-6),
                          Watch(MakeDoubleAccessor(&ImddReceiver::m_ambientAPerCm2)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("AvalancheGain",
                          "M; 1 for a PIN photodiode.",
                          DoubleValue(50),
                          Watch(MakeDoubleAccessor(&ImddReceiver::m_avalancheGain)),
                          MakeDoubleChecker<double>(1, 1e6))
            .AddAttribute("ExcessNoiseIndex",
                          "x of the avalanche's excess noise factor M^x.",
                          DoubleValue(0.2),
                          Watch(MakeDoubleAccessor(&ImddReceiver::m_excessNoiseIndex)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Temperature",
                          "T, in K.",
                          DoubleValue(295),
                          Watch(MakeDoubleAccessor(&ImddReceiver::m_temperatureK)),
                          MakeDoubleChecker<double>(1, 1000))
            .AddAttribute("Capacitance",
                          "In F for each cm^2 of the detector.",
                          DoubleValue(112e-12),
                          Watch(MakeDoubleAccessor(&ImddReceiver::m_capacitanceFPerCm2)),
                          MakeDoubleChecker<double>(1e-15, 1e-6))
            .AddAttribute("AmplifierBandwidth",
                          "B, in Hz, for which the feedback resistor G / (2 pi B C) is chosen.",
                          DoubleValue(100e6),
                          Watch(MakeDoubleAccessor(&ImddReceiver::m_amplifierBandwidthHz)),
                          MakeDoubleChecker<double>(1e3, 1e12))
            .AddAttribute("OpenLoopGain",
                          "G, the amplifier's voltage gain.",
                          DoubleValue(10),
                          Watch(MakeDoubleAccessor(&ImddReceiver::m_openLoopGain)),
                          MakeDoubleChecker<double>(1, 1e9))
            .AddAttribute("ChannelNoiseFactor",
                          "Gamma, of the FET; 0 leaves only white noise.",
                          DoubleValue(1.5),
                          Watch(MakeDoubleAccessor(&ImddReceiver::m_channelNoiseFactor)),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("Transconductance",
                          "g_m, of the FET, in S.",
                          DoubleValue(30e-3),
                          Watch(MakeDoubleAccessor(&ImddReceiver::m_transconductanceS)),
                          MakeDoubleChecker<double>(1e-6, 100));
    return tid;
}

ImddReceiver::ImddReceiver()
    : ImddFrontEnd({4, 48e3}, {4, 258e6})
{
}

double
ImddReceiver::GetResponsivity() const
{
    return m_responsivity;
}

double
ImddReceiver::GetShotNoiseA2PerHz(double currentA, double areaM2) const
{
    return 2 * ELEMENTARY_CHARGE * (currentA + m_ambientAPerCm2 * areaM2 * CM2_PER_M2) *
           std::pow(m_avalancheGain, m_excessNoiseIndex);
}

double
ImddReceiver::GetThermalNoiseA2PerHz(double frequencyHz, double areaM2) const
{
    const double capacitanceF = m_capacitanceFPerCm2 * areaM2 * CM2_PER_M2;
    const double feedbackS = 2 * PI * m_amplifierBandwidthHz * capacitanceF / m_openLoopGain;
    const double susceptanceS = 2 * PI * frequencyHz * capacitanceF;
    const double fetS = m_channelNoiseFactor * susceptanceS * susceptanceS / m_transconductanceS;
    return 4 * BOLTZMANN * m_temperatureK * (feedbackS + fetS) /
           (m_avalancheGain * m_avalancheGain);
}

} // namespace ns3
