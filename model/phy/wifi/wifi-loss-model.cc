// SPDX-License-Identifier: GPL-2.0-only

#include "wifi-loss-model.h"

#include "../link/device-optics.h"
#include "../waveform/modulation.h"
#include "../waveform/ofdm.h"
#include "../waveform/subcarriers.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalWifiLossModel");
NS_OBJECT_ENSURE_REGISTERED(OpticalWifiLossModel);

namespace
{

constexpr double WIFI_NOISE_W_PER_HZ = 1.3803e-23 * 290; // as in its InterferenceHelper
constexpr double WIFI_SPACING_HZ = 78125;                // of 802.11ax
constexpr double WIFI_SYMBOL_S = 13.6e-6; // 1 / spacing, and a guard interval of 0.8 us
constexpr double WIFI_CHANNEL_HZ = 20e6;
constexpr double WIFI_DARK_DB = -200; // Wi-Fi takes the logarithm of the power, so it is never 0

/** The data subcarriers of 802.11ax for each 20 MHz: 234 and 468, but 980 from 80 MHz on. */
constexpr double WIFI_NARROW_SUBCARRIERS = 234;
constexpr double WIFI_WIDE_SUBCARRIERS = 980 / 4.0;

/** The share of packets that arrive at the 10% error rate by which 802.11 states sensitivity. */
constexpr double WIFI_THRESHOLD_SUCCESS = 0.9;

/** The peak density over that at a signal's edge. The transmit mask's skirts are 20 dB down. */
constexpr double WIFI_EDGE_RATIO = 10;

/** Between the widths of a whole channel (242 tones, 19 MHz) and the next resource unit (8 MHz). */
constexpr double WIFI_WHOLE_CHANNEL_HZ = 0.75 * WIFI_CHANNEL_HZ;

/** The guard interval of 0.8 us, in 32nds of the symbol's 12.8 us. */
constexpr unsigned WIFI_PREFIX = 2;

/** Subcarriers that share an SINR. More are faster; 8 tell echoes apart up to 12.8 us / 8. */
constexpr unsigned WIFI_SUBCARRIER_GROUP = 8;

/** \return the MCSs of 802.11ax; with the convolutional code, ns-3's default, where it has one */
const std::vector<imdd::Mcs>&
GetWifiMcss()
{
    static const auto all = [] {
        auto list = imdd::Mcs::GetAll(imdd::LDPC);
        const auto& convolutional = imdd::Mcs::GetAll(imdd::CONVOLUTIONAL);
        std::copy(convolutional.begin(), convolutional.end(), list.begin());
        return list;
    }();
    return all;
}

double
GetWifiThresholdDb(const imdd::Mcs& mcs)
{
    return mcs.GetSnrDb(-std::log(WIFI_THRESHOLD_SUCCESS) / imdd::REFERENCE_BITS);
}

/**
 * Each constellation has an effective SNR of its own, but Wi-Fi's rate control compares one number
 * with the thresholds of all. This number passes each MCS's threshold just when that MCS's own
 * effective SNR does, and lies in proportion between them.
 */
double
GetWifiSnrDb(const ImddSignal& signal)
{
    std::vector<double> counts;
    for (const auto& amplitude : signal.drive->amplitude)
    {
        counts.push_back(amplitude != 0.0 ? 1 : 0);
    }
    const imdd::Subcarriers subcarriers(signal.sinr, counts);
    std::optional<std::pair<double, double>> passed; // the last threshold, and the margin over it
    for (const imdd::Mcs& mcs : GetWifiMcss())
    {
        const double thresholdDb = GetWifiThresholdDb(mcs);
        const double marginDb = subcarriers.GetEffectiveSnrDb(mcs) - thresholdDb;
        if (marginDb < 0 && !passed)
        {
            return std::min(thresholdDb + marginDb, imdd::ToDb(subcarriers.GetCapacitySnr()));
        }
        if (marginDb < 0)
        {
            const auto [belowDb, aboveDb] = *passed;
            return belowDb + (thresholdDb - belowDb) * aboveDb / (aboveDb - marginDb);
        }
        passed = {thresholdDb, marginDb};
    }
    return passed->first + passed->second;
}

/** \return the centre and the width of what is within 10 dB of the peak, and the power there */
std::pair<std::pair<double, double>, double>
MeasureWifiSignal(const SpectrumValue& psd)
{
    const auto values = psd.ConstValuesBegin();
    const auto bands = psd.ConstBandsBegin();
    const double peak = *std::max_element(values, psd.ConstValuesEnd());
    double lowHz = 0;
    double highHz = 0;
    double powerW = 0;
    for (std::ptrdiff_t i = 0; i < psd.ConstValuesEnd() - values; ++i)
    {
        if (values[i] > peak / WIFI_EDGE_RATIO)
        {
            lowHz = powerW == 0 ? bands[i].fl : lowHz;
            highHz = bands[i].fh;
            powerW += values[i] * (bands[i].fh - bands[i].fl);
        }
    }
    // Whole channels, unless it is a resource unit of OFDMA.
    const double unitHz = highHz - lowHz > WIFI_WHOLE_CHANNEL_HZ ? WIFI_CHANNEL_HZ : 1e6;
    const double widthHz = std::max(1.0, std::round((highHz - lowHz) / unitHz)) * unitHz;
    return {{std::round((lowHz + highHz) / 2e6) * 1e6, widthHz}, powerW};
}

/** \return a name for the log; asking for a position instead could advance a mobility model */
std::string
NameWifiNode(Ptr<const MobilityModel> mobility)
{
    const auto node = mobility->GetObject<Node>();
    return node ? "node " + std::to_string(node->GetId()) : "a device without a node";
}

} // namespace

TypeId
OpticalWifiLossModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OpticalWifiLossModel")
                            .SetParent<SpectrumPropagationLossModel>()
                            .SetGroupName("OpticalIndoor")
                            .AddConstructor<OpticalWifiLossModel>()
                            .AddAttribute("Shift",
                                          "The radio frequency less the intermediate one, in Hz.",
                                          DoubleValue(5154e6),
                                          MakeDoubleAccessor(&OpticalWifiLossModel::m_shiftHz),
                                          MakeDoubleChecker<double>(0, 1e11));
    return tid;
}

bool
OpticalWifiLossModel::Heeds(const std::string& attribute)
{
    const auto startsWith = [&](const char* start) { return attribute.rfind(start, 0) == 0; };
    const auto used = {"ns3::ImddTransmitter::",
                       "ns3::ImddReceiver::",
                       "ns3::ImddDcoOfdm::",
                       "ns3::ImddPhy::Transmitter",
                       "ns3::ImddPhy::Receiver",
                       "ns3::ImddPhy::Waveform",
                       "ns3::ImddPhy::PowerScale",
                       "ns3::ImddPhy::IdleLight",
                       "ns3::ImddPhy::FullDuplex",
                       "ns3::ImddPhy::Combining"};
    return !startsWith("ns3::Imdd") || std::any_of(used.begin(), used.end(), startsWith);
}

void
OpticalWifiLossModel::DoDispose()
{
    m_devices.clear();
    SpectrumPropagationLossModel::DoDispose();
}

void
OpticalWifiLossModel::AddDevice(Ptr<const MobilityModel> mobility, Ptr<ImddPhy> frontEnd)
{
    NS_ABORT_MSG_UNLESS(mobility && frontEnd && frontEnd->GetChannel(),
                        "an 802.11bb device needs a mobility model, and a front end on a channel");
    NS_ABORT_MSG_IF(m_devices.count(mobility), "a node can have one 802.11bb device in a room");
    m_devices[mobility].frontEnd = frontEnd;
    m_devices[mobility].optics = frontEnd->m_optics.get();
}

OpticalWifiLossModel::Device&
OpticalWifiLossModel::GetDevice(Ptr<const MobilityModel> mobility) const
{
    const auto found = m_devices.find(mobility);
    NS_ABORT_MSG_IF(found == m_devices.end(),
                    "a Wi-Fi PHY on an optical channel has no optics; install it with "
                    "OpticalWifiHelper, or call OpticalWifiLossModel::AddDevice()");
    return found->second;
}

double
OpticalWifiLossModel::GetNoiseDbm(double widthHz)
{
    return imdd::ToDb(WIFI_NOISE_W_PER_HZ * widthHz) + 30 + NOISE_FIGURE_DB;
}

std::shared_ptr<const imdd::Emission>
OpticalWifiLossModel::GetEmission(Device& device, const Band& band) const
{
    imdd::DeviceOptics& optics = *device.optics;
    if (device.own != optics.Update())
    {
        device.own = optics.Update();
        device.emissions.clear();
    }
    const auto [centreHz, widthHz] = band;
    const double lowHz = centreHz - widthHz / 2 - m_shiftHz;
    auto& emission = device.emissions[{lowHz + widthHz / 2, widthHz}];
    if (emission)
    {
        return emission;
    }
    NS_ABORT_MSG_UNLESS(lowHz >= WIFI_SPACING_HZ && widthHz >= 1e6 && lowHz + widthHz <= 1e9,
                        "OpticalWifiLossModel::Shift puts the Wi-Fi signal at "
                            << lowHz / 1e6 << " to " << (lowHz + widthHz) / 1e6
                            << " MHz, but it must lie between 0 and 1000 MHz");
    // On the LED, Wi-Fi is DCO-OFDM whose lowest subcarriers are empty.
    const auto waveform = CreateObject<ImddDcoOfdm>();
    for (const char* name : {"Bias", "Headroom"})
    {
        DoubleValue value;
        if (DynamicCast<ImddDcoOfdm>(optics.GetSettings().waveform))
        {
            optics.GetSettings().waveform->GetAttribute(name, value);
            waveform->SetAttribute(name, value);
        }
    }
    waveform->SetAttribute("Bandwidth", DoubleValue(lowHz + widthHz));
    waveform->SetAttribute("SubcarrierSpacing", DoubleValue(WIFI_SPACING_HZ));
    waveform->SetAttribute("UnusedSubcarriers",
                           UintegerValue(std::lround(lowHz / WIFI_SPACING_HZ)));
    waveform->SetAttribute("CyclicPrefix", UintegerValue(WIFI_PREFIX));
    waveform->SetAttribute("SubcarrierGroup", UintegerValue(WIFI_SUBCARRIER_GROUP));
    emission = optics.MakeEmission(m_emissions++, waveform);
    return emission;
}

std::shared_ptr<const imdd::LinkBudget>
OpticalWifiLossModel::GetLink(Device& from, Device& to, const Band& band) const
{
    imdd::DeviceOptics& receiver = *to.optics;
    if (from.optics->GetChannel() != receiver.GetChannel() ||
        from.optics->GetTxWavelength() != receiver.GetRxWavelength())
    {
        return nullptr;
    }
    receiver.Update();
    auto link = receiver.GetLink(GetEmission(from, band));
    return link->GetOpticalPowerW() > 0 ? link : nullptr;
}

Ptr<SpectrumValue>
OpticalWifiLossModel::DoCalcRxPowerSpectralDensity(Ptr<const OpticalSpectrumSignal> signal,
                                                   Ptr<const MobilityModel> a,
                                                   Ptr<const MobilityModel> b) const
{
    const Ptr<SpectrumValue> psd = OPTICAL_SPECTRUM_OF(signal)->Copy();
    const auto [band, powerW] = MeasureWifiSignal(*psd);
    if (powerW == 0)
    {
        return psd;
    }
    Device& to = GetDevice(b);
    to.optics->GetChannel()->GetLinkTable()->Refresh();
    double snrDb = WIFI_DARK_DB;
    if (const auto link = GetLink(GetDevice(a), to, band))
    {
        const auto spectrum = link->GetSinrSpectrum(to.optics->GetLampCurrents());
        auto& known = to.snrsDb[link->GetEmission().sender];
        if (known.first != spectrum)
        {
            known = {spectrum, GetWifiSnrDb(spectrum->GetSignal())};
        }
        snrDb = std::max(snrDb, known.second);
    }
    NS_LOG_INFO("a signal of " << band.second / 1e6 << " MHz from " << NameWifiNode(a)
                               << " reaches " << NameWifiNode(b) << " with an effective SNR of "
                               << snrDb << " dB");
    *psd *= imdd::FromDb(snrDb + GetNoiseDbm(band.second) - 30) / powerW;
    return psd;
}

std::optional<ImddLinkQuality>
OpticalWifiLossModel::GetLinkQuality(Ptr<const MobilityModel> from,
                                     Ptr<const MobilityModel> to,
                                     double centreHz,
                                     double widthHz,
                                     const std::vector<Ptr<const MobilityModel>>& interferers) const
{
    const Band band{centreHz, widthHz};
    Device& receiver = GetDevice(to);
    const auto link = GetLink(GetDevice(from), receiver, band);
    if (!link)
    {
        return std::nullopt;
    }
    const auto lamps = receiver.optics->GetLampCurrents();
    // Wi-Fi adds up the powers that this model gives it.
    double interference = 0;
    for (const auto& mobility : interferers)
    {
        const bool other = mobility != from && mobility != to;
        if (const auto stray = other ? GetLink(GetDevice(mobility), receiver, band) : nullptr)
        {
            interference += imdd::FromDb(GetWifiSnrDb(stray->GetSinrSpectrum(lamps)->GetSignal()));
        }
    }
    ImddLinkQuality quality;
    quality.opticalPowerW = link->GetOpticalPowerW();
    quality.sinrDb =
        GetWifiSnrDb(link->GetSinrSpectrum(lamps)->GetSignal()) - imdd::ToDb(1 + interference);

    const auto& all = GetWifiMcss();
    unsigned& index = quality.mode.index;
    while (index + 1 < all.size() && quality.sinrDb >= GetWifiThresholdDb(all[index + 1]))
    {
        ++index;
    }
    const double channels = widthHz / WIFI_CHANNEL_HZ;
    const double subcarriers =
        channels * (channels < 4 ? WIFI_NARROW_SUBCARRIERS : WIFI_WIDE_SUBCARRIERS);
    quality.mode.dataRateBps = subcarriers * all[index].bits * all[index].codeRate / WIFI_SYMBOL_S;
    quality.bitErrorRate = imdd::QamBitErrorRate(all[index].bits, imdd::FromDb(quality.sinrDb));
    imdd::SetLoss(quality, all[index].GetLossPerBit(quality.sinrDb));
    return quality;
}

} // namespace ns3
