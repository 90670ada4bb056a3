// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_WIFI_MANAGER_H
#define OPTICAL_WIFI_MANAGER_H

#include "wifi-compat.h"

#include "ns3/ideal-wifi-manager.h"
#include "ns3/traced-value.h"

namespace ns3
{

/**
 * The ideal rate control for Wi-Fi over light. IdealWifiManager scales an SNR from one width to
 * another as if the channel were flat, which an LED's never is. This one knows the link at each
 * width, and takes the MCS that delivers the most. It learns of interference from the SINRs that
 * ns-3's acknowledgements carry. On a radio channel it has only those, as its parent has.
 */
class OpticalAdaptiveWifiManager : public IdealWifiManager
{
  public:
    static TypeId GetTypeId();

  private:
    struct Peer;

    void DoInitialize() override;
    WifiRemoteStation* DoCreateStation() const override;
    WifiTxVector DoGetDataTxVector(
        WifiRemoteStation* station OPTICAL_WIFI_WIDTH_PARAMETER) override;
    WifiTxVector DoGetRtsTxVector(WifiRemoteStation* station) override;
    void DoReportRxOk(WifiRemoteStation* station, double snr, WifiMode mode) override;
    void DoReportRtsFailed(WifiRemoteStation* station) override;
    void DoReportFinalRtsFailed(WifiRemoteStation* station) override;
    void DoReportRtsOk(WifiRemoteStation* station,
                       double ctsSnr,
                       WifiMode ctsMode,
                       double rtsSnr) override;
    void DoReportDataFailed(WifiRemoteStation* station) override;
    void DoReportFinalDataFailed(WifiRemoteStation* station) override;
    void DoReportDataOk(WifiRemoteStation* station,
                        double ackSnr,
                        WifiMode ackMode,
                        double dataSinr,
                        imdd::WifiMhz widthMhz,
                        uint8_t streams) override;
    void DoReportAmpduTxStatus(WifiRemoteStation* station,
                               uint16_t received,
                               uint16_t lost,
                               double ackSnr,
                               double dataSinr,
                               imdd::WifiMhz widthMhz,
                               uint8_t streams) override;

    /** \return the peer, with both ends' optics if they have any */
    Peer& GetPeer(WifiRemoteStation* station) const;
    std::vector<WifiMode> GetModes(const WifiRemoteStation* station) const;
    void Learn(WifiRemoteStation* station, double sinr, double widthHz);

    TracedValue<uint64_t> m_rateBps = 0;
};

} // namespace ns3

#endif
