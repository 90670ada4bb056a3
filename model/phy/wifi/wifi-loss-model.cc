// SPDX-License-Identifier: GPL-2.0-only

#include "wifi-loss-model.h"

#include "../link/device-optics.h"
#include "../phy-access.h"
#include "wifi-transceiver.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-phy.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-ppdu.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-spectrum-signal-parameters.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalWifiLossModel");
NS_OBJECT_ENSURE_REGISTERED(OpticalWifiLossModel);

namespace
{

constexpr double WIFI_NOISE_W_PER_HZ = 1.3803e-23 * 290; // as in its InterferenceHelper
constexpr double WIFI_DARK_DB = -200; // Wi-Fi takes the logarithm of the power, so it is never 0

/** The peak density over that at a signal's edge. The transmit mask's skirts are 20 dB down. */
constexpr double WIFI_EDGE_RATIO = 10;

/** Between the widths of a whole channel (242 tones, 19 MHz) and the next resource unit (8 MHz). */
constexpr double WIFI_WHOLE_CHANNEL_HZ = 0.75 * imdd::WIFI_CHANNEL_HZ;

/** \return the band of what is within 10 dB of the peak, and the power in that band */
std::pair<imdd::WifiBand, double>
MeasureWifiSignal(const SpectrumValue& psd)
{
    const auto values = psd.ConstValuesBegin();
    const auto bins = psd.ConstBandsBegin();
    const std::ptrdiff_t count = psd.ConstValuesEnd() - values;
    const double peak = *std::max_element(values, psd.ConstValuesEnd());
    double lowHz = 0;
    double highHz = 0;
    for (std::ptrdiff_t i = 0; i < count; ++i)
    {
        if (values[i] > peak / WIFI_EDGE_RATIO)
        {
            lowHz = highHz == 0 ? bins[i].fl : lowHz;
            highHz = bins[i].fh;
        }
    }
    // Whole channels, unless it is a resource unit of OFDMA.
    const double unitHz = highHz - lowHz > WIFI_WHOLE_CHANNEL_HZ ? imdd::WIFI_CHANNEL_HZ : 1e6;
    const double widthHz = std::max(1.0, std::round((highHz - lowHz) / unitHz)) * unitHz;
    const double centreHz = std::round((lowHz + highHz) / 2e6) * 1e6;
    double powerW = 0;
    for (std::ptrdiff_t i = 0; i < count; ++i)
    {
        if (std::abs(bins[i].fc - centreHz) < widthHz / 2)
        {
            powerW += values[i] * (bins[i].fh - bins[i].fl);
        }
    }
    return {{centreHz - widthHz / 2, centreHz + widthHz / 2}, powerW};
}

/** Gives the bits of a frame the errors of its link, at the SINR that Wi-Fi has added up. */
class OpticalWifiErrorRateModel : public ErrorRateModel
{
  public:
    explicit OpticalWifiErrorRateModel(const imdd::WifiTransceiver& receiver)
        : m_receiver(receiver)
    {
    }

    bool IsAwgn() const override
    {
        return m_receiver.GetFlatErrorModel().IsAwgn();
    }

    int64_t AssignStreams(int64_t stream) override
    {
        return m_receiver.GetFlatErrorModel().AssignStreams(stream);
    }

  private:
    double DoGetChunkSuccessRate(WifiMode mode,
                                 const WifiTxVector& vector,
                                 double sinr,
                                 uint64_t bits,
                                 uint8_t antennas,
                                 WifiPpduField field,
                                 uint16_t station) const override
    {
        // A rate control asks about one bit to find its thresholds, whatever is on the air.
        const imdd::WifiLink* link = m_receiver.GetStrongestArrival();
        if (!link || bits <= 1 || vector.IsMu())
        {
            return m_receiver.GetFlatErrorModel()
                .GetChunkSuccessRate(mode, vector, sinr, bits, antennas, field, station);
        }
        return link->GetSuccess(mode, vector, link->GetSnrDb() - imdd::ToDb(sinr), bits, field);
    }

    const imdd::WifiTransceiver& m_receiver;
};

} // namespace

/** A device, and the last signal that it has sent. */
struct OpticalWifiLossModel::Member
{
    std::unique_ptr<imdd::WifiTransceiver> transceiver;
    imdd::WifiBand band;
    double powerW = 0; //!< in that band, as Wi-Fi sent it
    Time end;
};

struct OpticalWifiLossModel::State
{
    imdd::WifiTransceiver::Room room;
    std::map<Ptr<const MobilityModel>, Member> members;
};

TypeId
OpticalWifiLossModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OpticalWifiLossModel")
                            .SetParent<SpectrumPropagationLossModel>()
                            .SetGroupName("OpticalIndoor")
                            .AddConstructor<OpticalWifiLossModel>()
                            .AddAttribute("Shift",
                                          "By how much the Wi-Fi signal is shifted down from its "
                                          "radio frequency before it modulates the light, in Hz.",
                                          DoubleValue(5154e6),
                                          MakeDoubleAccessor(&OpticalWifiLossModel::SetShift,
                                                             &OpticalWifiLossModel::GetShift),
                                          MakeDoubleChecker<double>(0, 1e11));
    return tid;
}

bool
OpticalWifiLossModel::Heeds(const std::string& attribute)
{
    const auto startsWith = [&](const char* start) { return attribute.rfind(start, 0) == 0; };
    if (startsWith("ns3::ImddOfdm::"))
    {
        return !imdd::WifiTransceiver::Overrides(attribute.substr(attribute.rfind(':') + 1));
    }
    const auto used = {"ns3::ImddTransmitter::",
                       "ns3::ImddReceiver::",
                       "ns3::ImddWaveform::",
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

Ptr<OpticalWifiLossModel>
OpticalWifiLossModel::Of(Ptr<Channel> channel)
{
    const auto spectrum = DynamicCast<SpectrumChannel>(channel);
    return spectrum ? DynamicCast<OpticalWifiLossModel>(spectrum->GetSpectrumPropagationLossModel())
                    : nullptr;
}

double
OpticalWifiLossModel::GetNoiseDbm(double widthHz)
{
    return imdd::ToDb(WIFI_NOISE_W_PER_HZ * widthHz) + 30 + NOISE_FIGURE_DB;
}

OpticalWifiLossModel::OpticalWifiLossModel()
    : m_state(std::make_unique<State>())
{
}

OpticalWifiLossModel::~OpticalWifiLossModel() = default;

void
OpticalWifiLossModel::DoDispose()
{
    m_state->members.clear();
    SpectrumPropagationLossModel::DoDispose();
}

void
OpticalWifiLossModel::SetShift(double shiftHz)
{
    m_state->room.shiftHz = shiftHz;
}

double
OpticalWifiLossModel::GetShift() const
{
    return m_state->room.shiftHz;
}

void
OpticalWifiLossModel::Serve(Ptr<SpectrumChannel> channel)
{
    channel->AddSpectrumPropagationLossModel(this);
    channel->TraceConnectWithoutContext(
        "TxSigParams",
        MakeCallback(&OpticalWifiLossModel::NotifyTransmission, this));
}

imdd::WifiTransceiver&
OpticalWifiLossModel::AddDevice(Ptr<WifiNetDevice> device,
                                Ptr<ImddPhy> frontEnd,
                                Ptr<ErrorRateModel> errors)
{
    const auto mobility = device->GetPhy()->GetMobility();
    NS_ABORT_MSG_UNLESS(mobility && frontEnd && frontEnd->GetChannel(),
                        "an 802.11bb device needs a mobility model, and a front end on a channel");
    auto& transceiver = m_state->members[mobility].transceiver;
    NS_ABORT_MSG_IF(transceiver, "a node can have one 802.11bb device in a room");
    transceiver = std::make_unique<imdd::WifiTransceiver>(m_state->room,
                                                          device,
                                                          frontEnd,
                                                          imdd::PhyAccess::GetOptics(*frontEnd),
                                                          errors);
    device->GetPhy()->SetErrorRateModel(CreateObject<OpticalWifiErrorRateModel>(*transceiver));
    return *transceiver;
}

imdd::WifiTransceiver*
OpticalWifiLossModel::Find(Mac48Address address) const
{
    for (const auto& [mobility, member] : m_state->members)
    {
        if (member.transceiver->GetAddress() == address)
        {
            return member.transceiver.get();
        }
    }
    return nullptr;
}

OpticalWifiLossModel::Member&
OpticalWifiLossModel::GetMember(Ptr<const MobilityModel> mobility) const
{
    const auto found = m_state->members.find(mobility);
    NS_ABORT_MSG_IF(found == m_state->members.end(),
                    "a Wi-Fi PHY on an optical channel has no optics; install it with "
                    "OpticalWifiHelper");
    return found->second;
}

Ptr<ImddPhy>
OpticalWifiLossModel::GetFrontEnd(Ptr<const MobilityModel> mobility) const
{
    return GetMember(mobility).transceiver->GetFrontEnd();
}

// A receiver is handed only what falls into its own bins, which may be no more than a skirt.
void
OpticalWifiLossModel::NotifyTransmission(Ptr<SpectrumSignalParameters> signal)
{
    Member& sender = GetMember(signal->txPhy->GetMobility());
    std::tie(sender.band, sender.powerW) = MeasureWifiSignal(*signal->psd);
    sender.band.lowHz += sender.transceiver->offsetHz;
    sender.band.highHz += sender.transceiver->offsetHz;
    sender.end = Simulator::Now() + signal->duration;
    const auto wifi = DynamicCast<WifiSpectrumSignalParameters>(signal);
    if (wifi && wifi->ppdu->GetType() == WIFI_PPDU_TYPE_SU)
    {
        const WifiMacHeader& header = wifi->ppdu->GetPsdu()->GetHeader(0);
        if (header.IsData())
        {
            sender.transceiver->lastData.erase(header.GetAddr1());
            sender.transceiver->lastData.emplace(header.GetAddr1(), wifi->ppdu->GetTxVector());
        }
    }
}

Ptr<SpectrumValue>
OpticalWifiLossModel::DoCalcRxPowerSpectralDensity(Ptr<const OpticalSpectrumSignal> signal,
                                                   Ptr<const MobilityModel> a,
                                                   Ptr<const MobilityModel> b) const
{
    const Ptr<SpectrumValue> psd = OPTICAL_SPECTRUM_OF(signal)->Copy();
    const Member& sender = GetMember(a);
    if (sender.powerW == 0)
    {
        return psd;
    }
    imdd::WifiTransceiver& receiver = *GetMember(b).transceiver;
    receiver.GetFrontEnd()->GetChannel()->GetLinkTable()->Refresh();
    const auto link = receiver.offsetHz == sender.transceiver->offsetHz
                          ? receiver.GetLink(*sender.transceiver, sender.band)
                          : nullptr;
    const double snrDb = link ? std::max(WIFI_DARK_DB, link->GetSnrDb()) : WIFI_DARK_DB;
    if (link && sender.band.Within(receiver.GetBand(imdd::WIFI_CHANNEL_HZ)).GetWidthHz() > 0)
    {
        receiver.NotifyArrival(link, sender.end);
    }
    NS_LOG_INFO("a signal of " << sender.band.GetWidthHz() / 1e6 << " MHz from node "
                               << sender.transceiver->GetDevice().GetNode()->GetId()
                               << " reaches node " << receiver.GetDevice().GetNode()->GetId()
                               << " with an effective SNR of " << snrDb << " dB");
    *psd *= imdd::FromDb(snrDb + GetNoiseDbm(sender.band.GetWidthHz()) - 30) / sender.powerW;
    return psd;
}

} // namespace ns3
