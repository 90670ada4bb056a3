// SPDX-License-Identifier: GPL-2.0-only

#include "wifi-manager.h"

#include "wifi-loss-model.h"
#include "wifi-rates.h"

#include "ns3/log.h"
#include "ns3/table-based-error-rate-model.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalAdaptiveWifiManager");
NS_OBJECT_ENSURE_REGISTERED(OpticalAdaptiveWifiManager);

namespace
{

/** The frames whose interference is remembered. More are steadier; fewer follow a change sooner. */
constexpr size_t WIFI_REMEMBERED_FRAMES = 16;

/**
 * A frame without an answer tells no SINR. A few in a row are taken for collisions. After that the
 * MCS falls, so that the last of Wi-Fi's seven attempts has the slowest.
 */
constexpr double WIFI_EXCUSED_FAILURES = 2;
constexpr double WIFI_FAILURES_TO_SLOWEST = 6;

} // namespace

struct OpticalAdaptiveWifiManager::Peer : public WifiRemoteStation
{
    imdd::WifiTransceiver* own = nullptr;
    imdd::WifiTransceiver* other = nullptr;
    std::vector<double> risesDb; //!< the SNR less the SINR of the last frames, oldest first
    double sinrHz = 0;           //!< the last SINR times its width, which a flat channel keeps
    unsigned failures = 0;       //!< in a row
};

TypeId
OpticalAdaptiveWifiManager::GetTypeId()
{
    // The parent's "Rate" cannot be fired from here. This one takes its place in the same paths,
    // and is added first because a TypeId refuses a name that its parent already has.
    static TypeId tid =
        TypeId("ns3::OpticalAdaptiveWifiManager")
            .SetParent<WifiRemoteStationManager>()
            .AddTraceSource("Rate",
                            "The rate of the last data frame, in b/s.",
                            MakeTraceSourceAccessor(&OpticalAdaptiveWifiManager::m_rateBps),
                            "ns3::TracedValueCallback::Uint64")
            .SetParent<IdealWifiManager>()
            .SetGroupName("OpticalIndoor")
            .AddConstructor<OpticalAdaptiveWifiManager>();
    return tid;
}

void
OpticalAdaptiveWifiManager::DoInitialize()
{
    // The parent's thresholds are not needed.
}

WifiRemoteStation*
OpticalAdaptiveWifiManager::DoCreateStation() const
{
    return new Peer();
}

OpticalAdaptiveWifiManager::Peer&
OpticalAdaptiveWifiManager::GetPeer(WifiRemoteStation* station) const
{
    Peer& peer = *static_cast<Peer*>(station);
    if (const auto room = peer.other ? nullptr : OpticalWifiLossModel::Of(GetPhy()->GetChannel()))
    {
        peer.own = room->Find(GetMac()->GetAddress());
        peer.other = peer.own ? room->Find(GetAddress(station)) : nullptr;
    }
    return peer;
}

std::vector<WifiMode>
OpticalAdaptiveWifiManager::GetModes(const WifiRemoteStation* station) const
{
    std::vector<WifiMode> modes{GetDefaultMode()};
    for (uint8_t i = 0; i < GetNSupported(station); ++i)
    {
        modes.push_back(GetSupported(station, i));
    }
    for (uint8_t i = 0; GetHtSupported(station) && i < GetNMcsSupported(station); ++i)
    {
        modes.push_back(GetMcsSupported(station, i));
    }
    return modes;
}

WifiTxVector
OpticalAdaptiveWifiManager::DoGetDataTxVector(
    WifiRemoteStation* station OPTICAL_WIFI_WIDTH_PARAMETER)
{
    const Peer& peer = GetPeer(station);
    const double widthHz = 1e6 * std::min(GetChannelWidth(station), OPTICAL_WIFI_ALLOWED_WIDTH);
    const double caution = std::clamp((peer.failures - WIFI_EXCUSED_FAILURES) /
                                          (WIFI_FAILURES_TO_SLOWEST - WIFI_EXCUSED_FAILURES),
                                      0.0,
                                      1.0);
    const auto modes = GetModes(station);
    const auto chooseForRadio = [&] {
        const auto errors = CreateObject<TableBasedErrorRateModel>();
        const auto success = [&](const WifiTxVector& vector) {
            const double sinr = peer.sinrHz / (1e6 * vector.GetChannelWidth());
            return sinr > 0 ? errors->GetChunkSuccessRate(vector.GetMode(),
                                                          vector,
                                                          sinr,
                                                          imdd::REFERENCE_BITS)
                            : 0;
        };
        const auto ladder = imdd::GetWifiLadder(modes, widthHz);
        const size_t best = imdd::ChooseWifiMode(*this, ladder, widthHz, success);
        const WifiMode mode = ladder[static_cast<size_t>(best * (1 - caution))];
        return imdd::MakeWifiVector(*this, mode, widthHz);
    };
    WifiTxVector vector =
        peer.other
            ? imdd::ChooseWifiRate(*peer.own, *peer.other, modes, widthHz, peer.risesDb, caution)
            : chooseForRadio();
    vector.SetAggregation(GetAggregation(station));
    m_rateBps = vector.GetMode().GetDataRate(vector);
    const auto getSnrDb = [&] {
        const double usedHz = 1e6 * vector.GetChannelWidth();
        if (!peer.other)
        {
            return imdd::ToDb(peer.sinrHz / usedHz);
        }
        const auto link = peer.other->GetLink(*peer.own, peer.own->GetBand(usedHz));
        return link ? link->GetSnrDb() : imdd::ToDb(0);
    };
    NS_LOG_DEBUG(GetMac()->GetAddress()
                 << " sends " << vector.GetMode() << " in " << vector.GetChannelWidth()
                 << " MHz to " << GetAddress(station) << " at an SNR of " << getSnrDb()
                 << " dB, less " << (peer.risesDb.empty() ? 0 : std::max(0.0, peer.risesDb.back()))
                 << " dB for the last frame's interference, after " << peer.failures
                 << " failures");
    return vector;
}

WifiTxVector
OpticalAdaptiveWifiManager::DoGetRtsTxVector(WifiRemoteStation* /* station */)
{
    return imdd::MakeWifiVector(*this, GetDefaultMode(), 1e6 * GetPhy()->GetChannelWidth());
}

void
OpticalAdaptiveWifiManager::Learn(WifiRemoteStation* station, double sinr, double widthHz)
{
    if (sinr <= 0)
    {
        return; // no answer came
    }
    Peer& peer = GetPeer(station);
    peer.failures = 0;
    peer.sinrHz = sinr * widthHz;
    const auto link =
        peer.other ? peer.other->GetLink(*peer.own, peer.own->GetBand(widthHz)) : nullptr;
    if (link)
    {
        if (peer.risesDb.size() == WIFI_REMEMBERED_FRAMES)
        {
            peer.risesDb.erase(peer.risesDb.begin());
        }
        peer.risesDb.push_back(link->GetSnrDb() - imdd::ToDb(sinr));
    }
}

void
OpticalAdaptiveWifiManager::DoReportDataOk(WifiRemoteStation* station,
                                           double /* ackSnr */,
                                           WifiMode /* ackMode */,
                                           double dataSinr,
                                           imdd::WifiMhz widthMhz,
                                           uint8_t /* streams */)
{
    Learn(station, dataSinr, 1e6 * widthMhz);
}

void
OpticalAdaptiveWifiManager::DoReportAmpduTxStatus(WifiRemoteStation* station,
                                                  uint16_t /* received */,
                                                  uint16_t /* lost */,
                                                  double /* ackSnr */,
                                                  double dataSinr,
                                                  imdd::WifiMhz widthMhz,
                                                  uint8_t /* streams */)
{
    Learn(station, dataSinr, 1e6 * widthMhz);
}

void
OpticalAdaptiveWifiManager::DoReportDataFailed(WifiRemoteStation* station)
{
    ++GetPeer(station).failures;
}

// The other reports tell nothing about the rate. The parent must not get them, as it would take a
// Peer for its own kind of station.

void
OpticalAdaptiveWifiManager::DoReportFinalDataFailed(WifiRemoteStation*)
{
}

void
OpticalAdaptiveWifiManager::DoReportRxOk(WifiRemoteStation*, double, WifiMode)
{
}

void
OpticalAdaptiveWifiManager::DoReportRtsOk(WifiRemoteStation*, double, WifiMode, double)
{
}

void
OpticalAdaptiveWifiManager::DoReportRtsFailed(WifiRemoteStation*)
{
}

void
OpticalAdaptiveWifiManager::DoReportFinalRtsFailed(WifiRemoteStation*)
{
}

} // namespace ns3
