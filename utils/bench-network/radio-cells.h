// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_RADIO_CELLS_H
#define OPTICAL_RADIO_CELLS_H

#include "../../model/channel/compat.h"
#include "../network/accounts/traces.h"

#include "ns3/config.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::optical
{

/** The rival: 802.11ax on SpectrumWifiPhy with Friis loss, at 20 MHz, where it runs fastest. */
class RadioCells : public Cells
{
  public:
    void Install(const Scene& /* scene */,
                 const NodeContainer& accessPointNodes,
                 const NodeContainer& stationNodes,
                 int64_t stream) override
    {
        // As in OpticalWifiHelper; else some stations never deliver.
        Config::SetDefault("ns3::QosTxop::AddBaResponseTimeout", TimeValue(MilliSeconds(200)));
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(CreateObject<FriisPropagationLossModel>());
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        SpectrumWifiPhyHelper phy;
        phy.SetChannel(channel);
        OPTICAL_WIFI_SET_CHANNEL(phy, 36, 20);
        WifiHelper wifi;
        wifi.SetStandard(OPTICAL_WIFI_STANDARD);
        wifi.SetRemoteStationManager("ns3::IdealWifiManager");
        WifiMacHelper mac;
        mac.SetType("ns3::ApWifiMac", "Ssid", SsidValue(Ssid("office")));
        accessPoints = wifi.Install(phy, mac, accessPointNodes);
        mac.SetType("ns3::StaWifiMac", "Ssid", SsidValue(Ssid("office")));
        stations = wifi.Install(phy, mac, stationNodes);
        wifi.AssignStreams({accessPoints, stations}, stream);
        WatchWifiStations();
    }

    /** \return one that takes the people, and is never asked about them */
    Ptr<OpticalLinkTable> GetLinkTable() const override
    {
        return m_table;
    }

    std::optional<ImddLinkQuality> GetQuality(Ptr<NetDevice> /* from */,
                                              Ptr<NetDevice> /* to */,
                                              const NetDeviceContainer& /* others */) const override
    {
        return {};
    }

    OpticalHardwareInUse GetHardware() const override
    {
        return {};
    }

    std::optional<double> GetBandwidthHz() const override
    {
        return 20e6;
    }

    /** Its frames are not followed, which would slow it. */
    void Trace(Ledger& ledger, Air& /* air */) const override
    {
        TraceWifiQueues(*this, ledger);
    }

    void EnablePcap(const std::string& /* prefix */) override
    {
    }

  private:
    Ptr<OpticalLinkTable> m_table = CreateObject<OpticalLinkTable>();
};

} // namespace ns3::optical

#endif
