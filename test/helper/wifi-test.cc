// SPDX-License-Identifier: GPL-2.0-only

#include "../channel/channel-fixture.h"
#include "wifi-lab.h"

#include "ns3/he-phy.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/nist-error-rate-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/table-based-error-rate-model.h"

using namespace ns3;
using lab::FlatAt;
using lab::WifiGainFor;
using lab::WifiLab;
using lab::WifiPair;

namespace
{

std::string
HeMcs(unsigned index)
{
    return "HeMcs" + std::to_string(index);
}

/** What a receiver's PHY makes of the frames for it. */
struct Reception
{
    explicit Reception(Ptr<WifiNetDevice> device)
    {
        device->GetPhy()->TraceConnectWithoutContext("MonitorSnifferRx",
                                                     MakeCallback(&Reception::Sniff, this));
    }

    void Sniff(Ptr<const Packet> frame,
               uint16_t /* frequency */,
               WifiTxVector vector,
               MpduInfo /* aggregate */,
               SignalNoiseDbm dbm,
               uint16_t /* station */)
    {
        if (frame->GetSize() > 1500)
        {
            snrDb = dbm.signal - dbm.noise;
            mode = vector.GetMode();
            widthMhz = vector.GetChannelWidth();
            ++packets;
        }
    }

    double snrDb = 0; //!< of the last packet
    WifiMode mode;
    double widthMhz = 0;
    double packets = 0;
};

/** Check the share of packets that are lost on the air against a probability. */
void
CheckWifiLoss(WifiPair& link, double expected, double durationS)
{
    double sent = 0;
    const auto count =
        +[](double* sum, Ptr<const Packet> frame, double) { *sum += frame->GetSize() > 1500; };
    link.ap->GetPhy()->TraceConnectWithoutContext("PhyTxBegin", MakeBoundCallback(count, &sent));
    const Reception reception(link.station);
    link.MeasureDownMbps(link.GetQuality().mode.dataRateBps / 3e6, durationS);
    WifiLab::Run(0.02);
    // A packet's headers add 3% to its bits.
    const double deviation = std::sqrt(expected * (1 - expected) / sent);
    BOOST_CHECK_SMALL(1 - reception.packets / sent - expected, 3 * deviation + 0.03 * expected);
}

double
GetFlatLoss(const ErrorRateModel& model, unsigned mcs, double snrDb, bool ldpc = false)
{
    WifiTxVector vector;
    vector.SetMode(HePhy::GetHeMcs(mcs));
    vector.SetChannelWidth(20);
    vector.SetLdpc(ldpc);
    return 1 - model.GetChunkSuccessRate(vector.GetMode(), vector, std::pow(10, snrDb / 10), 12000);
}

} // namespace

BOOST_AUTO_TEST_SUITE(wifi_over_light)

BOOST_AUTO_TEST_CASE(sees_the_optical_snr_of_a_flat_link)
{
    for (const auto& [channel, widthHz] : {std::pair{36, 20e6}, {46, 40e6}, {50, 160e6}})
    {
        WifiPair link(FlatAt(15, widthHz), "", channel);
        const Reception reception(link.station);
        BOOST_CHECK_SMALL(link.GetQuality().sinrDb - 15, 0.05);
        BOOST_TEST(link.MeasureDownMbps() > 25);
        BOOST_CHECK_SMALL(reception.snrDb - 15, 0.05);
    }
}

BOOST_AUTO_TEST_CASE(works_down_to_its_lowest_mcs_and_not_in_the_dark)
{
    BOOST_TEST(WifiPair(FlatAt(4)).MeasureDownMbps() > 3);
    BOOST_TEST(WifiPair(FlatAt(-3)).MeasureDownMbps() == 0);
    WifiPair dark(lab::TwoPaths(0, 0));
    BOOST_TEST(!dark.helper.GetLinkQuality(dark.ap, dark.station).has_value());
    BOOST_TEST(dark.MeasureDownMbps() == 0);
}

BOOST_AUTO_TEST_CASE(a_notch_lowers_the_throughput_at_equal_power_in_the_band)
{
    // Two paths 50 ns apart have a null at 30 MHz, and half the power over any 20 MHz.
    const auto notched = lab::TwoPaths(WifiGainFor(22) * std::sqrt(2), 50e-9);
    const double flatMbps = WifiPair(FlatAt(22)).MeasureDownMbps();
    const double notchedMbps = WifiPair(notched).MeasureDownMbps();
    BOOST_TEST(notchedMbps > 20);
    BOOST_TEST(notchedMbps < 0.85 * flatMbps);
    // At a fixed MCS it shows as packet errors.
    BOOST_TEST(WifiPair(FlatAt(22), "HeMcs7").MeasureDownMbps() > 50);
    BOOST_TEST(WifiPair(notched, "HeMcs7").MeasureDownMbps() < 10);
}

BOOST_AUTO_TEST_CASE(rate_control_keeps_up_with_the_best_fixed_mcs_at_every_width)
{
    const std::vector<std::pair<unsigned, lab::Response>> cases{
        {36, FlatAt(17)},
        {50, FlatAt(23.7, 160e6)}, // where MCS 8 loses a tenth, and stalls the window
        {46, lab::TwoPaths(WifiGainFor(33), 20e-9)},
        {42, lab::LowPass(WifiGainFor(42), 10e6)},
        {50, lab::LowPass(WifiGainFor(51), 10e6)}};
    for (const auto& [channel, response] : cases)
    {
        const ImddLinkQuality quality = WifiPair(response, "", channel).GetQuality();
        BOOST_TEST(quality.sinrDb >= 15);
        const double offeredMbps = 1.4e-6 * quality.dataRateBps;
        const double durationS = 10 / offeredMbps;
        double bestMbps = 0;
        for (const unsigned mcs :
             {quality.mode.index - 1, quality.mode.index, quality.mode.index + 1})
        {
            WifiPair fixed(response, HeMcs(mcs), channel);
            bestMbps = std::max(bestMbps, fixed.MeasureDownMbps(offeredMbps, durationS));
        }
        WifiPair link(response, "", channel);
        const Reception reception(link.station);
        BOOST_TEST(bestMbps > 0.5e-6 * quality.dataRateBps);
        BOOST_TEST(link.MeasureDownMbps(offeredMbps, durationS) >= 0.9 * bestMbps);
        BOOST_TEST(reception.mode == HePhy::GetHeMcs(quality.mode.index));
    }
}

BOOST_AUTO_TEST_CASE(a_link_too_weak_for_its_channel_uses_a_part_of_it)
{
    // The same power has 9 dB more SNR in an eighth of the width, and MCS 0 needs 1 dB.
    WifiPair link(FlatAt(-4.5, 160e6), "", 50);
    const Reception reception(link.station);
    BOOST_TEST(link.MeasureDownMbps(10) > 8);
    BOOST_TEST(reception.widthMhz == 40);
    BOOST_CHECK_SMALL(link.GetQuality().sinrDb - 1.52, 0.05);
}

BOOST_AUTO_TEST_CASE(reports_the_loss_of_the_error_model_in_use_at_every_mcs)
{
    const auto tables = CreateObject<TableBasedErrorRateModel>();
    const std::array snrsDb{1., 4., 6.5, 10., 13., 17., 18.5, 20., 24., 25., 32.5, 34.};
    for (unsigned mcs = 0; mcs < snrsDb.size(); ++mcs)
    {
        const ImddLinkQuality quality = WifiPair(FlatAt(snrsDb[mcs]), HeMcs(mcs)).GetQuality();
        BOOST_TEST(quality.mode.index == mcs);
        BOOST_CHECK_CLOSE_FRACTION(quality.packetErrorRate,
                                   GetFlatLoss(*tables, mcs, snrsDb[mcs]),
                                   0.1);
    }
    // The convolutional code loses nearly all of MCS 11 at 32 dB, and LDPC none.
    BOOST_TEST(WifiPair(FlatAt(32)).GetQuality().mode.index == 9);
    BOOST_TEST(WifiPair(FlatAt(32), "HeMcs11").GetQuality().packetErrorRate > 0.99);
    Config::SetDefault("ns3::HtConfiguration::LdpcSupported", StringValue("true"));
    BOOST_TEST(WifiPair(FlatAt(32)).GetQuality().mode.index == 11);
    BOOST_TEST(WifiPair(FlatAt(32)).MeasureDownMbps(160) > 110);
    Config::Reset();

    WifiLab lab(36, "HeMcs7");
    lab.helper.GetPhyHelper().SetErrorRateModel("ns3::NistErrorRateModel");
    lab.links->SetResponse("ap", "station", FlatAt(23.5));
    const auto ap = lab.AddAccessPoint("ap");
    BOOST_CHECK_CLOSE_FRACTION(
        lab.helper.GetLinkQuality(ap, lab.AddStation("station"))->packetErrorRate,
        GetFlatLoss(*CreateObject<NistErrorRateModel>(), 7, 23.5),
        0.1);
}

BOOST_AUTO_TEST_CASE(packets_meet_the_reported_loss)
{
    // On a notch, MCS 7 has another effective SNR than the one number that Wi-Fi sees.
    for (const auto& [mcs, response] :
         {std::pair{11, FlatAt(34)}, {7, lab::TwoPaths(WifiGainFor(24), 10e-9)}})
    {
        WifiPair link(response, HeMcs(mcs));
        const double loss = link.GetQuality().packetErrorRate;
        BOOST_TEST((loss > 0.05 && loss < 0.8), "a loss of " << loss << " tells little");
        CheckWifiLoss(link, loss, 0.2);
    }
}

BOOST_AUTO_TEST_CASE(packets_and_reports_have_the_bursts_and_losses_of_the_own_phy)
{
    // The module's PHY on the 256 subcarriers from 16 to 36 MHz, all of which the model of
    // channel 36 fills. Its mode 10 is MCS 9.
    const std::string clipping = "ns3::ImddDcoOfdm[Bias=2.3|Headroom=2.3";
    const auto response = FlatAt(40);
    double expected = 0;
    {
        lab::Lab own;
        const auto settings =
            lab::With(lab::WHITE,
                      {{"Waveform",
                        clipping + "|Bandwidth=36e6|SubcarrierSpacing=78125|UnusedSubcarriers=205|"
                                   "SubcarrierGroup=8|Code=Convolutional]"},
                       {"RateControl", "Fixed"},
                       {"Mode", "10"}});
        own.links->SetResponse("ap", "station", response);
        const auto ap = own.Add("ap", settings);
        expected = lab::Quality(ap, own.Add("station", settings)).packetErrorRate;
    }
    {
        WifiPair link(response, "HeMcs9", 36, {{"Waveform", clipping + "]"}});
        const ImddLinkQuality quality = link.GetQuality();
        BOOST_TEST(expected > 0.05);
        BOOST_TEST(GetFlatLoss(*CreateObject<TableBasedErrorRateModel>(), 9, quality.sinrDb) <
                   1e-3);
        BOOST_CHECK_CLOSE_FRACTION(quality.packetErrorRate, expected, 0.05);
        CheckWifiLoss(link, expected, 0.2);
    }
    // One training symbol is as noisy as a data symbol, which doubles the noise.
    std::string receiver = lab::WHITE.at("Receiver");
    receiver.insert(receiver.size() - 1, "|ImplementationLoss=2|ChannelEstimation=LeastSquares");
    WifiPair link(FlatAt(30), "", 36, {{"Receiver", receiver}});
    const Reception reception(link.station);
    link.MeasureDownMbps(10);
    BOOST_CHECK_SMALL(link.GetQuality().sinrDb - 30, 0.1);
    BOOST_CHECK_SMALL(reception.snrDb - (30 - 2 - 3.01), 0.1);
}

BOOST_AUTO_TEST_CASE(the_receivers_loss_lowers_the_mcs_but_no_reported_snr)
{
    std::string receiver = lab::WHITE.at("Receiver");
    receiver.insert(receiver.size() - 1, "|ImplementationLoss=6");
    for (const char* mcs : {"", "HeMcs7"})
    {
        const ImddLinkQuality perfect = WifiPair(FlatAt(20), mcs).GetQuality();
        WifiPair link(FlatAt(26), mcs, 36, {{"Receiver", receiver}});
        link.links->SetResponse("other", "station", FlatAt(10));
        const NetDeviceContainer other(link.AddAccessPoint("other"));
        const ImddLinkQuality lossy = link.GetQuality();
        BOOST_CHECK_SMALL(lossy.sinrDb - 26, 0.05);
        BOOST_TEST(lossy.mode.index == perfect.mode.index);
        BOOST_CHECK_CLOSE_FRACTION(lossy.bitErrorRate, perfect.bitErrorRate, 0.01);
        BOOST_CHECK_CLOSE_FRACTION(lossy.packetErrorRate, perfect.packetErrorRate, 0.01);
        BOOST_CHECK_SMALL(link.helper.GetLinkQuality(link.ap, link.station, other)->sinrDb -
                              (26 - 10 * std::log10(1 + 10)),
                          0.05);
    }
}

BOOST_AUTO_TEST_CASE(another_channel_leaks_in_as_on_radio)
{
    // What an access point on a channel puts into the band of a station, in dB over its noise.
    const auto measure = [](unsigned own, unsigned other, double widthHz, bool radio) {
        WifiLab lab(other, "HeMcs7");
        lab.links->SetResponse("neighbour", "*", FlatAt(35, widthHz));
        lab.links->SetResponse("*", "neighbour", FlatAt(35, widthHz));
        lab.links->SetResponse("ap", "station", FlatAt(40));
        const auto air = CreateObject<MultiModelSpectrumChannel>();
        const auto loss = CreateObject<MatrixPropagationLossModel>();
        loss->SetDefaultLoss(16.02 + 93.97 - 35 - 10 * std::log10(widthHz / 20e6));
        air->AddPropagationLossModel(loss);
        const auto add = [&](const std::string& name, bool accessPoint) {
            if (!radio)
            {
                return accessPoint ? lab.AddAccessPoint(name) : lab.AddStation(name);
            }
            const auto node = CreateObject<Node>();
            node->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
            SpectrumWifiPhyHelper phy = lab.helper.GetPhyHelper();
            phy.SetChannel(air);
            WifiMacHelper mac;
            mac.SetType(accessPoint ? "ns3::ApWifiMac" : "ns3::StaWifiMac");
            return DynamicCast<WifiNetDevice>(
                lab.helper.GetWifiHelper().Install(phy, mac, node).Get(0));
        };
        const auto neighbour = add("neighbour", true);
        const auto served = add("served", false);
        lab.helper.SetChannelNumber(own);
        const auto station = add("station", false);
        const auto ap = radio ? nullptr : add("ap", true);
        WifiLab::Run(WifiLab::JOINED_S);
        double dbm = -300;
        const auto note = +[](double* last, uint32_t node, bool, uint32_t from, double in, Time t) {
            *last = from == node && t > MicroSeconds(500) ? in : *last;
        };
        station->GetPhy()->TraceConnectWithoutContext(
            "SignalArrival",
            MakeBoundCallback(note, &dbm, neighbour->GetNode()->GetId()));
        lab.MeasureMbps(neighbour, served, 400, 0.01);
        const double ownHz = 1e6 * station->GetPhy()->GetChannelWidth();
        const double leakDb = dbm + 93.97 - 10 * std::log10(ownHz / 20e6);
        if (!radio)
        {
            const double aloneDb = lab.helper.GetLinkQuality(ap, station)->sinrDb;
            const double sinrDb =
                lab.helper.GetLinkQuality(ap, station, NetDeviceContainer(neighbour))->sinrDb;
            BOOST_CHECK_SMALL(aloneDb - sinrDb - 10 * std::log10(1 + std::pow(10, leakDb / 10)),
                              0.2);
        }
        return leakDb;
    };
    // Apart, adjacent, within a wider channel, and around a narrower one.
    for (const auto& [own, other, widthHz] :
         {std::tuple{36, 46, 40e6}, {36, 40, 20e6}, {44, 42, 80e6}, {42, 44, 20e6}})
    {
        const double radioDb = measure(own, other, widthHz, true);
        BOOST_TEST(radioDb > -10);
        BOOST_CHECK_SMALL(measure(own, other, widthHz, false) - radioDb, 0.2);
    }
}

BOOST_FIXTURE_TEST_CASE(each_room_has_its_own_links_and_stations_their_chosen_emitter,
                        ChannelFixture)
{
    optical::Scene scene = MakePlainRoom(0);
    scene.transmitters = {{"ap", {2, 2, 3}}};
    scene.receivers = {{"desk", {2, 2, 1}}};
    OpticalWifiHelper wifi;
    NetDeviceContainer aps;
    NetDeviceContainer stations;
    for (const double powerW : {1, 3})
    {
        optical::Emitter uplink;
        uplink.powerW = powerW;
        wifi.SetScene(scene, {10 * powerW, 0, 0});
        wifi.SetStationEmitter(uplink);
        aps.Add(wifi.InstallAccessPoints(CreateObject<Node>()));
        stations.Add(wifi.InstallStations(CreateObject<Node>()));
    }
    const double gain = 1e-4 / (optical::PI * 2 * 2); // A / (pi d^2)
    for (const uint32_t room : {0, 1})
    {
        BOOST_CHECK_CLOSE_FRACTION(
            wifi.GetLinkQuality(stations.Get(room), aps.Get(room))->opticalPowerW,
            (1 + 2 * room) * gain,
            1e-9);
    }
    CheckRefusal("in one room", [&] { wifi.GetLinkQuality(aps.Get(0), stations.Get(1)); });
}

BOOST_AUTO_TEST_CASE(attributes_matter_and_bad_values_are_named)
{
    const auto notched = lab::TwoPaths(WifiGainFor(22), 19e-9);
    const double inNotchDb = WifiPair(notched).GetQuality().sinrDb;
    Config::SetDefault("ns3::OpticalWifiLossModel::Shift", StringValue("5128e6"));
    BOOST_TEST(WifiPair(notched).GetQuality().sinrDb > inNotchDb + 5);
    Config::SetDefault("ns3::OpticalWifiLossModel::Shift", StringValue("5175e6"));
    CheckRefusal("Shift", [&] { WifiPair(notched).GetQuality(); });
    Config::Reset();

    CheckRefusal("no use for ImddPhy::Capture",
                 [] { OpticalWifiHelper().SetFrontEndAttribute("Capture", StringValue("false")); });
    CheckRefusal("not 149", [] { OpticalWifiHelper().SetChannelNumber(149); });
    CheckRefusal("not 5e+07", [] { OpticalWifiHelper().SetBandwidth(50e6); });
    for (const double widthHz : {20e6, 40e6, 80e6, 160e6})
    {
        WifiLab lab;
        lab.helper.SetBandwidth(widthHz);
        BOOST_TEST(1e6 * lab.AddAccessPoint("ap")->GetPhy()->GetChannelWidth() == widthHz);
    }
}

BOOST_AUTO_TEST_SUITE_END()
