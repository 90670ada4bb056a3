// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TEST_WIFI_LAB_H
#define OPTICAL_TEST_WIFI_LAB_H

#include "../phy/lab.h"

#include "ns3/optical-wifi-helper.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3::lab
{

using Response = std::function<std::complex<double>(double)>;

/** \return the optical gain for an SNR, with a signal of a tenth of 1 W in the white noise */
inline double
WifiGainFor(double snrDb, double widthHz = 20e6)
{
    return 10 * std::sqrt(std::pow(10, snrDb / 10) * WHITE_A2_PER_HZ * widthHz);
}

inline Response
FlatAt(double snrDb, double widthHz = 20e6)
{
    return TwoPaths(WifiGainFor(snrDb, widthHz), 0);
}

inline Response
LowPass(double gain, double cutoffHz)
{
    return [=](double hz) { return gain / std::complex(1.0, hz / cutoffHz); };
}

/** 802.11bb devices whose links are given by hand, in white noise and without clipping. */
class WifiLab
{
  public:
    static constexpr double JOINED_S = 0.2; //!< when the stations of a small lab have associated
    static constexpr uint16_t PROTOCOL = 0x9000;

    /** \param mcs a fixed one, such as "HeMcs7" */
    explicit WifiLab(unsigned channel = 36, const std::string& mcs = "")
    {
        helper.GetLinkTable()->SetSource(links);
        helper.SetChannelNumber(channel);
        for (const auto& [name, value] :
             With(WHITE, {{"Waveform", "ns3::ImddDcoOfdm[Bias=10|Headroom=10]"}}))
        {
            helper.SetFrontEndAttribute(name, StringValue(value));
        }
        if (!mcs.empty())
        {
            helper.GetWifiHelper().SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                                           "DataMode",
                                                           StringValue(mcs));
        }
    }

    WifiLab(const WifiLab&) = delete;

    ~WifiLab()
    {
        Simulator::Destroy();
    }

    Ptr<WifiNetDevice> AddAccessPoint(const std::string& name)
    {
        return Watch(
            helper.InstallAccessPoint(CreateObject<Node>(), Lab::Named<optical::Emitter>(name)));
    }

    Ptr<WifiNetDevice> AddStation(const std::string& name)
    {
        return Watch(
            helper.InstallStation(CreateObject<Node>(), Lab::Named<optical::Detector>(name)));
    }

    /** Send packets of 1500 bytes at even intervals, from now on. */
    static void Offer(Ptr<NetDevice> from, Ptr<NetDevice> to, double mbps, double durationS)
    {
        const double intervalS = 8 * 1500 / (1e6 * mbps);
        for (int i = 0; i < std::lround(durationS / intervalS); ++i)
        {
            Simulator::ScheduleWithContext(from->GetNode()->GetId(), Seconds(i * intervalS), [=] {
                from->Send(Create<Packet>(1500), to->GetAddress(), PROTOCOL);
            });
        }
    }

    static void Run(double durationS)
    {
        Simulator::Stop(Seconds(durationS));
        Simulator::Run();
    }

    /** \return what gets through of an offer */
    double MeasureMbps(Ptr<NetDevice> from, Ptr<NetDevice> to, double mbps, double durationS)
    {
        Run(std::max(0.0, JOINED_S - Simulator::Now().GetSeconds()));
        const auto& times = arrivals[to];
        const size_t before = times.size();
        Offer(from, to, mbps, durationS);
        Run(durationS);
        return (times.size() - before) * 8 * 1500 / durationS / 1e6;
    }

    OpticalWifiHelper helper;
    Ptr<OpticalGivenLinkSource> links = CreateObject<OpticalGivenLinkSource>();
    std::map<Ptr<NetDevice>, std::vector<Time>> arrivals;

  private:
    Ptr<WifiNetDevice> Watch(Ptr<NetDevice> device)
    {
        m_stream += helper.GetWifiHelper().AssignStreams(NetDeviceContainer(device), m_stream);
        device->GetNode()->RegisterProtocolHandler(MakeCallback(&WifiLab::Count, this),
                                                   PROTOCOL,
                                                   device);
        return DynamicCast<WifiNetDevice>(device);
    }

    void Count(Ptr<NetDevice> device,
               Ptr<const Packet>,
               uint16_t,
               const Address&,
               const Address&,
               NetDevice::PacketType)
    {
        arrivals[device].push_back(Simulator::Now());
    }

    int64_t m_stream = 1;
};

/** An access point and a station, with the same response both ways. */
struct WifiPair : public WifiLab
{
    explicit WifiPair(Response response,
                      const std::string& mcs = "",
                      unsigned channel = 36,
                      const Settings& frontEnd = {})
        : WifiLab(channel, mcs)
    {
        for (const auto& [name, value] : frontEnd)
        {
            helper.SetFrontEndAttribute(name, StringValue(value));
        }
        links->SetResponse("ap", "station", std::move(response));
        ap = AddAccessPoint("ap");
        station = AddStation("station");
    }

    ImddLinkQuality GetQuality() const
    {
        return helper.GetLinkQuality(ap, station).value();
    }

    double MeasureDownMbps(double offeredMbps = 120, double durationS = 0.04)
    {
        return MeasureMbps(ap, station, offeredMbps, durationS);
    }

    Ptr<WifiNetDevice> ap;
    Ptr<WifiNetDevice> station;
};

} // namespace ns3::lab

#endif
