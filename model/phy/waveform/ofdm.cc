// SPDX-License-Identifier: GPL-2.0-only

#include "../../channel/compat.h"
#include "../front-end/led-model.h"
#include "../given-attributes.h"
#include "coding.h"
#include "echoes.h"
#include "filtered-light.h"
#include "modulation.h"
#include "nonlinearity.h"
#include "ofdm-format.h"
#include "subcarriers.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/imdd-ofdm.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <limits>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddOfdm");
NS_OBJECT_ENSURE_REGISTERED(ImddOfdm);

namespace
{

constexpr double PREFIX_UNIT = 1.0 / 32; // of a symbol

/** Limits on the input: a band needs halves for the base mode, and time grows with its size. */
constexpr unsigned MIN_DATA_SUBCARRIERS = 4;
constexpr unsigned MAX_SUBCARRIERS = 16384;

/**
 * Subcarriers that share an SINR under a code, which averages over them anyway. More are faster,
 * but miss narrow notches and late echoes; 4 tell echoes apart up to 1.28 us by default.
 */
constexpr unsigned CODED_GROUP = 4;

/**
 * H(f) is taken up to 1 / 5 beyond the band, where it is tapered before it becomes h(t). A wider
 * taper rings less, but the room must be solved to a higher frequency.
 */
constexpr size_t TAPER_DIVISOR = 5;

/** Two settings that differ by less than this share are the same one, rounded. */
constexpr double SETTING_TOLERANCE = 0.01;

} // namespace

TypeId
ImddOfdm::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::ImddOfdm")
            .SetParent<ImddWaveform>()
            .SetGroupName("OpticalIndoor")
            .AddAttribute("Bandwidth",
                          "The upper edge of the band, in Hz.",
                          DoubleValue(50e6),
                          Watch(MakeDoubleAccessor(&ImddOfdm::m_bandwidthHz)),
                          MakeDoubleChecker<double>(1e5, 1e9))
            .AddAttribute("SubcarrierSpacing",
                          "The distance between two subcarriers, in Hz. A symbol lasts its "
                          "inverse, plus the cyclic prefix.",
                          DoubleValue(195312.5),
                          Watch(MakeDoubleAccessor(&ImddOfdm::m_spacingHz)),
                          MakeDoubleChecker<double>(1e3, 1e8))
            .AddAttribute(
                "UnusedSubcarriers",
                "How many of the lowest subcarriers carry no data, including the one at 0 Hz.",
                UintegerValue(11),
                Watch(MakeUintegerAccessor(&ImddOfdm::m_unusedSubcarriers)),
                MakeUintegerChecker<unsigned>(1, MAX_SUBCARRIERS))
            .AddAttribute("DistortionBandwidth",
                          "Up to where, in Hz, the distortion of clipping disturbs other links; at "
                          "least 1.2 times the Bandwidth. Raise it if others use higher bands.",
                          DoubleValue(0),
                          Watch(MakeDoubleAccessor(&ImddOfdm::m_distortionBandwidthHz)),
                          MakeDoubleChecker<double>(0, 1e9))
            .AddAttribute("CyclicPrefix",
                          "The length of the guard interval before each symbol, in units of 1/32 "
                          "of a symbol.",
                          UintegerValue(2),
                          Watch(MakeUintegerAccessor(&ImddOfdm::m_prefix)),
                          MakeUintegerChecker<unsigned>(0, 16))
            .AddAttribute(
                "SubcarrierGroup",
                "How many neighbouring subcarriers share one computed SINR. Echoes are resolved up "
                "to a delay of one symbol divided by this number. 0 selects 4 with a code, and 1 "
                "without a code, where the worst subcarrier decides.",
                UintegerValue(0),
                Watch(MakeUintegerAccessor(&ImddOfdm::m_group)),
                MakeUintegerChecker<unsigned>(0, 64))
            .AddAttribute(
                "Code",
                "The error-correcting code, whose error tables decide which packets are lost.",
                EnumValue(imdd::LDPC),
                Watch(MakeOpticalEnumAccessor(&ImddOfdm::m_code)),
                MakeEnumChecker(imdd::LDPC,
                                "Ldpc",
                                imdd::CONVOLUTIONAL,
                                "Convolutional",
                                imdd::UNCODED,
                                "None"))
            .AddAttribute("MaxBits",
                          "The largest number of bits that a subcarrier carries in one symbol.",
                          UintegerValue(imdd::MAX_QAM_BITS),
                          Watch(MakeUintegerAccessor(&ImddOfdm::m_maxBits)),
                          MakeUintegerChecker<unsigned>(1, imdd::MAX_QAM_BITS))
            .AddAttribute("BitLoading",
                          "Whether each group of subcarriers carries as many bits as its own SINR "
                          "allows. If not, all carry the same number.",
                          BooleanValue(false),
                          Watch(MakeBooleanAccessor(&ImddOfdm::m_bitLoading)),
                          MakeBooleanChecker());
    return tid;
}

ImddOfdm::ImddOfdm(unsigned stride)
    : m_stride(stride)
{
}

void
ImddOfdm::NotifyChange()
{
    m_layout = {};
    ImddWaveform::NotifyChange();
}

const ImddOfdm::Layout&
ImddOfdm::GetLayout() const
{
    if (!m_layout.modes.empty())
    {
        return m_layout;
    }
    const auto all = static_cast<unsigned>(std::lround(m_bandwidthHz / m_spacingHz));
    NS_ABORT_MSG_IF(all > MAX_SUBCARRIERS ||
                        all < m_unusedSubcarriers + m_stride * MIN_DATA_SUBCARRIERS,
                    "ImddOfdm::Bandwidth over SubcarrierSpacing gives "
                        << all << " subcarriers; there must be at most " << MAX_SUBCARRIERS
                        << ", and " << m_stride * MIN_DATA_SUBCARRIERS << " more than the "
                        << m_unusedSubcarriers << " UnusedSubcarriers");
    m_layout.group = m_group > 0 ? m_group : (m_code == imdd::UNCODED ? 1 : CODED_GROUP);
    for (unsigned n = m_unusedSubcarriers | (m_stride - 1); n < all; n += m_stride)
    {
        const size_t k = (n + m_layout.group / 2) / m_layout.group;
        m_layout.first = m_layout.counts.empty() ? k : m_layout.first;
        m_layout.counts.resize(k + 1);
        ++m_layout.counts[k];
        ++m_layout.subcarriers;
    }
    const auto add = [&](double bits) {
        const auto index = static_cast<unsigned>(m_layout.modes.size());
        m_layout.modes.push_back({index, bits * m_layout.subcarriers / GetSymbolS(), nullptr});
    };
    add(imdd::Mcs::GetAll(m_code).front().codeRate / 2);
    for (const imdd::Mcs& mcs : imdd::Mcs::GetAll(m_code))
    {
        if (mcs.bits <= m_maxBits)
        {
            add(mcs.bits * mcs.codeRate);
        }
    }
    NS_LOG_INFO(m_layout.subcarriers << " data subcarriers in groups of " << m_layout.group
                                     << " give " << m_layout.modes.size() << " modes, up to "
                                     << m_layout.modes.back().dataRateBps / 1e6 << " Mb/s");
    return m_layout;
}

std::vector<ImddMode>
ImddOfdm::GetModes() const
{
    return GetLayout().modes;
}

unsigned
ImddOfdm::GetGroupSize() const
{
    return GetLayout().group;
}

double
ImddOfdm::GetSymbolS() const
{
    return (1 + m_prefix * PREFIX_UNIT) / m_spacingHz;
}

const imdd::Mcs&
ImddOfdm::GetMcs(const ImddMode& mode) const
{
    return imdd::Mcs::GetAll(m_code).at(mode.index == 0 ? 0 : mode.index - 1);
}

ImddDrive
ImddOfdm::GetUnitDrive(const ImddTransmitter& transmitter, std::vector<double>& shares) const
{
    const Layout& layout = GetLayout();
    const double reach = std::min<double>(m_distortionBandwidthHz / m_spacingHz, MAX_SUBCARRIERS);
    const size_t points = std::max(layout.counts.size() + layout.counts.size() / TAPER_DIVISOR,
                                   static_cast<size_t>(std::ceil(reach / layout.group))) +
                          1;
    ImddDrive drive;
    drive.stepHz = layout.group * m_spacingHz;
    drive.bandwidthHz = layout.subcarriers * m_spacingHz;
    drive.amplitude.resize(points);
    drive.distortionW2PerHz.resize(points);
    drive.totalW2PerHz.resize(points);
    shares.assign(points, 0);
    double variance = 0;
    double sum = 0;
    for (size_t k = layout.first; k < layout.counts.size(); ++k)
    {
        drive.amplitude[k] = transmitter.GetPreEmphasis(k * drive.stepHz);
        shares[k] = std::norm(drive.amplitude[k]);
        variance += layout.counts[k] * shares[k] * m_spacingHz;
        sum += shares[k];
    }
    for (size_t k = 0; k < points; ++k)
    {
        drive.amplitude[k] /= std::sqrt(variance);
        shares[k] /= sum;
    }
    return drive;
}

ImddDrive
ImddOfdm::GetDrive(const ImddTransmitter& transmitter) const
{
    return GetSaturatedDrive(transmitter, std::numeric_limits<double>::infinity());
}

ImddDrive
ImddOfdm::GetSaturatedDrive(const ImddTransmitter& transmitter, double ceiling) const
{
    std::vector<double> shares;
    ImddDrive drive = GetUnitDrive(transmitter, shares);
    const imdd::LedModel led = transmitter.GetLedModel();
    const imdd::Clipping light(GetCurve(led, led.dimming));
    const imdd::Clipping whole(light.curve.Below(ceiling * light.mean));
    // A signal on the odd subcarriers changes its sign after half a symbol. So the even part of the
    // curve falls on the even subcarriers, and only its odd part disturbs the data.
    const imdd::Clipping own = m_stride == 1 ? whole : imdd::Clipping(whole.curve.GetOddPart());
    // ACO-OFDM's light is far from Gaussian, so its ceiling always joins the LED's curve.
    const imdd::FilteredLight arrival(light,
                                      m_stride == 1 ? &transmitter : nullptr,
                                      shares,
                                      drive.stepHz);
    const bool apart = arrival.IsSlowed() && std::isfinite(ceiling);
    std::vector<double> wholeSpread = (apart ? light : whole).Spread(shares);
    const double gain =
        apart ? arrival.Saturate(ceiling * light.mean, wholeSpread, shares) : whole.gain;
    const std::vector<double> ownSpread = m_stride == 1 ? wholeSpread : own.Spread(shares);
    const double perHz = 1 / (drive.stepHz * light.mean * light.mean);
    for (size_t k = 0; k < shares.size(); ++k)
    {
        drive.amplitude[k] *= gain / light.mean;
        drive.distortionW2PerHz[k] = m_stride * ownSpread[k] * perHz;
        drive.totalW2PerHz[k] = std::norm(drive.amplitude[k]) / m_stride + wholeSpread[k] * perHz;
    }
    NS_LOG_INFO("clipping leaves a distortion of "
                << imdd::ToDb(own.distortion) - imdd::ToDb(own.gain * own.gain)
                << " dB against the signal, in and out of the band");
    drive.nonlinearity = std::make_shared<imdd::Nonlinearity>(
        imdd::Nonlinearity{light.mean / (led.hasBias ? 1 : imdd::Clipping(GetCurve(led, 1)).mean),
                           arrival.GetPeak() / light.mean,
                           imdd::FindBursts(own, shares, 1.0 * GetLayout().group / m_stride),
                           {}});
    drive.ofdm =
        std::make_shared<imdd::OfdmFormat>(imdd::OfdmFormat{GetLayout().counts,
                                                            GetLayout().first,
                                                            m_stride,
                                                            m_prefix * PREFIX_UNIT / m_spacingHz,
                                                            1 / m_spacingHz,
                                                            std::make_shared<imdd::Clipping>(light),
                                                            &imdd::Mcs::GetAll(m_code)});
    return drive;
}

void
ImddOfdm::RequireAgreement(const std::string& attribute, double implied, const char* currents) const
{
    TypeId::AttributeInformation info;
    GetInstanceTypeId().LookupAttributeByName(attribute, &info);
    DoubleValue value;
    GetAttribute(attribute, value);
    const bool given = imdd::GivenAttributes::Has(*this, attribute) ||
                       info.initialValue != info.originalInitialValue ||
                       value.Get() != DynamicCast<const DoubleValue>(info.initialValue)->Get();
    NS_ABORT_MSG_IF(given && std::abs(value.Get() - implied) > SETTING_TOLERANCE * implied,
                    GetInstanceTypeId().GetName()
                        << "::" << attribute << " is " << value.Get() << ", but ImddTransmitter's "
                        << currents << " makes it " << implied << "; give only one of them");
}

std::vector<double>
ImddOfdm::GetSinr(const ImddSignal& signal) const
{
    const size_t inBand = GetLayout().counts.size();
    const imdd::EchoSplit split = imdd::SplitEchoes(signal.response,
                                                    inBand,
                                                    signal.drive->stepHz,
                                                    m_prefix * PREFIX_UNIT / m_spacingHz,
                                                    1 / m_spacingHz);
    std::vector<double> sinr(signal.response.size());
    for (size_t k = 0; k < inBand; ++k)
    {
        // Echoes spread over all subcarriers what ACO-OFDM has on half of them, and its clipping
        // too.
        sinr[k] = std::norm(signal.drive->amplitude[k]) * std::norm(split.useful[k]) /
                  (signal.noiseA2PerHz[k] + signal.drive->totalW2PerHz[k] * split.interfering[k]);
    }
    return sinr;
}

double
ImddOfdm::GetEffectiveSinr(const ImddSignal& signal) const
{
    return imdd::Subcarriers(signal.sinr, GetCounts(signal)).GetCapacitySnr();
}

const std::vector<double>&
ImddOfdm::GetCounts(const ImddSignal& signal) const
{
    return signal.drive->ofdm ? signal.drive->ofdm->counts : GetLayout().counts;
}

} // namespace ns3
