// SPDX-License-Identifier: GPL-2.0-only

#include "../channel/channel-fixture.h"
#include "lab.h"

#include <numeric>

using namespace ns3;
using namespace ns3::lab;
using boost::test_tools::tolerance;

namespace
{

/** Nothing is clipped, and the signal's deviation is a tenth of the mean power. */
const Settings UNCLIPPED = With(WHITE, {{"Waveform", "ns3::ImddDcoOfdm[Bias=10|Headroom=10]"}});
constexpr double DATA_BAND_HZ = 245 * 195312.5;

double
Db(double ratio)
{
    return 10 * std::log10(ratio);
}

/** \return the optical gain that gives UNCLIPPED this SNR */
double
GainFor(double snrDb)
{
    return 10 * std::sqrt(std::pow(10, snrDb / 10) * WHITE_A2_PER_HZ * DATA_BAND_HZ);
}

// A waveform of one's own, for the manual: begin
/** Manchester-coded OOK at 10 Mb/s, with a matched filter and no intersymbol interference. */
class Manchester : public ImddWaveform
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("Manchester").SetParent<ImddWaveform>().AddConstructor<Manchester>();
        return tid;
    }

    std::vector<ImddMode> GetModes() const override
    {
        return {{0, RATE, nullptr}};
    }

    double GetSymbolS() const override
    {
        return 1 / RATE;
    }

    ImddDrive GetDrive(const ImddTransmitter&) const override
    {
        ImddDrive drive{RATE / 8, RATE, {0.0}, {}, {0}};
        for (int k = 1; k < 200; ++k)
        {
            const double x = optical::PI * k / 16; // pi f T / 2
            drive.amplitude.emplace_back(0, std::sqrt(2 / RATE) * std::pow(std::sin(x), 2) / x);
            drive.totalW2PerHz.push_back(std::norm(drive.amplitude.back()));
        }
        drive.distortionW2PerHz.resize(drive.amplitude.size());
        return drive;
    }

    double GetEffectiveSinr(const ImddSignal& signal) const override
    {
        const double sum = std::accumulate(signal.sinr.begin(), signal.sinr.end(), 0.0);
        return 2 * sum * signal.drive->stepHz / RATE;
    }

    double GetBitErrorRate(const ImddSignal& signal, const ImddMode&) const override
    {
        return std::erfc(std::sqrt(GetEffectiveSinr(signal) / 2)) / 2;
    }

  private:
    static constexpr double RATE = 10e6;
};

NS_OBJECT_ENSURE_REGISTERED(Manchester);

// A waveform of one's own, for the manual: end

} // namespace

BOOST_FIXTURE_TEST_SUITE(links, Lab)

BOOST_AUTO_TEST_CASE(electrical_snr_goes_with_the_square_of_the_optical_power)
{
    links->SetGain("a", "b", GainFor(20));
    const auto a = Add("a", UNCLIPPED);
    const auto b = Add("b", UNCLIPPED);
    BOOST_CHECK_SMALL(Quality(a, b).sinrDb - 20, 0.01);
    BOOST_TEST(Quality(a, b).opticalPowerW == GainFor(20), tolerance(1e-12));
    Set(a, {{"PowerScale", "2"}});
    BOOST_CHECK_SMALL(Quality(a, b).sinrDb - 26.02, 0.01);
    BOOST_TEST(Quality(a, b).opticalPowerW == 2 * GainFor(20), tolerance(1e-12));

    auto weak = Named<optical::Detector>("b");
    weak.responsivity = 0.1;
    BOOST_CHECK_SMALL(Quality(a, Add(OpticalRole::STATION, {}, {weak}, UNCLIPPED)).sinrDb - 6.02,
                      0.01);
}

BOOST_AUTO_TEST_CASE(nothing_arrives_in_the_dark_and_hardly_anything_far_away)
{
    const auto a = Add("a");
    const auto b = Add("b");
    BOOST_TEST(!a->GetLinkQuality(b->GetAddress()).has_value());
    BOOST_TEST(!a->GetLinkQuality(Mac48Address::Allocate()).has_value());
    BOOST_TEST(a->GetMode(b->GetAddress()).index == 0);
    for (const char* type : {"ns3::ImddDcoOfdm[BitLoading=true]",
                             "ns3::ImddAcoOfdm",
                             "ns3::ImddOok[Equaliser=None]",
                             "ns3::ImddPam"})
    {
        Set(a, {{"Waveform", type}});
        double lastBps = 1e12;
        for (const double gain : {1.0, 1e-3, 1e-6, 1e-7, 1e-9, 1e-30, 1e-300})
        {
            links->SetGain("a", "b", gain);
            const ImddLinkQuality quality = Quality(a, b);
            BOOST_TEST(std::isfinite(quality.sinrDb + quality.bitErrorRate));
            BOOST_TEST(quality.dataRateBps <= lastBps);
            lastBps = quality.dataRateBps;
        }
        BOOST_TEST(lastBps == 0);
    }
}

BOOST_AUTO_TEST_CASE(packet_errors_follow_the_ldpc_tables)
{
    const auto a = Add("a", With(UNCLIPPED, {{"RateControl", "Fixed"}}));
    const auto b = Add("b", UNCLIPPED);
    // MCS 0, 4, 7, 9 and 11 lose 10%; the base mode sends MCS 0 twice.
    for (const auto& [mode, snrDb] :
         {std::pair{0, -3.6}, {1, -0.6}, {5, 11.0}, {8, 18.0}, {10, 23.5}, {12, 28.9}})
    {
        Set(a, {{"Mode", std::to_string(mode)}});
        links->SetGain("a", "b", GainFor(snrDb - 0.15));
        BOOST_TEST(Quality(a, b).packetErrorRate > 0.1);
        links->SetGain("a", "b", GainFor(snrDb + 0.15));
        BOOST_TEST(Quality(a, b).packetErrorRate < 0.1);
    }
}

BOOST_AUTO_TEST_CASE(a_neighbouring_cell_lowers_the_sinr_as_by_hand)
{
    links->SetGain("a", "b", GainFor(30));
    links->SetGain("other", "b", GainFor(15));
    const auto a = Add("a", UNCLIPPED, OpticalRole::ACCESS_POINT);
    const auto other = Add("other", UNCLIPPED, OpticalRole::ACCESS_POINT);
    const auto b = Add("b", UNCLIPPED);
    channel->GetLinkTable()->RequireFrequency(1e9);
    const double byHandDb = Db(1000 / (1 + std::pow(10, 1.5)));
    BOOST_CHECK_SMALL(Quality(a, b, {other->GetAddress()}).sinrDb - byHandDb, 0.01);

    static ImddRxInfo seen;
    b->SetReceiveCallback(
        MakeCallback(+[](const ImddFrame&, const ImddRxInfo& info) { seen = info; }));
    a->Send({Create<Packet>(100)}, b->GetAddress(), a->GetBaseMode());
    other->Send({Create<Packet>(200)}, Mac48Address::Allocate(), a->GetBaseMode());
    Simulator::Run();
    BOOST_CHECK_SMALL(seen.snrDb - 30, 0.01);
    BOOST_CHECK_SMALL(seen.sinrDb - byHandDb, 0.01);

    // OOK at 500 MBd is as good as white there, with a density of 2 P^2 / rate.
    Set(other, {{"Waveform", "ns3::ImddOok[SymbolRate=500e6]"}});
    const double density = 2 * std::pow(GainFor(15), 2) / 500e6;
    BOOST_CHECK_SMALL(Quality(a, b, {other->GetAddress()}).sinrDb -
                          Db(1000 / (1 + density / WHITE_A2_PER_HZ)),
                      0.1);
}

BOOST_AUTO_TEST_CASE(idle_lamps_of_the_same_wavelength_cause_shot_noise)
{
    const Settings dark = With(UNCLIPPED,
                               {{"Receiver",
                                 "ns3::ImddReceiver[Response=Flat|AmbientCurrent=0|Temperature=1|"
                                 "ChannelNoiseFactor=0]"}});
    links->SetGain("a", "b", 1e-5);
    links->SetGain("idle", "b", 3e-5);
    const auto a = Add("a", dark, OpticalRole::ACCESS_POINT);
    const auto b = Add("b", dark);
    const double aloneDb = Quality(a, b).sinrDb;
    const double currentA = 0.53e-5;
    const double noiseA2 = 2 * 1.602177e-19 * currentA * std::pow(50, 0.2) * DATA_BAND_HZ;
    BOOST_CHECK_SMALL(aloneDb - Db(std::pow(currentA / 10, 2) / noiseA2), 0.01);

    const auto idle = Add("idle", dark, OpticalRole::ACCESS_POINT);
    BOOST_CHECK_SMALL(Quality(a, b).sinrDb - (aloneDb - Db(4)), 0.01);
    Set(idle, {{"IdleLight", "false"}});
    Set(a, {{"IdleLight", "false"}}); // its own light counts either way
    BOOST_CHECK_SMALL(Quality(a, b).sinrDb - aloneDb, 0.01);

    // An access point does not see the downlink's wavelength in full duplex.
    links->SetGain("idle", "a", 3e-5);
    Set(idle, {{"IdleLight", "true"}});
    BOOST_CHECK_SMALL(Quality(b, a).sinrDb - (aloneDb - Db(4)), 0.01);
    for (const auto& phy : {a, b, idle})
    {
        Set(phy, {{"FullDuplex", "true"}});
    }
    BOOST_CHECK_SMALL(Quality(b, a).sinrDb - aloneDb, 0.01);
}

BOOST_AUTO_TEST_CASE(emitters_add_as_complex_responses)
{
    const auto left = Named<optical::Emitter>("left");
    const auto right = Named<optical::Emitter>("right");
    const auto both = Add(OpticalRole::ACCESS_POINT, {left, right}, {}, UNCLIPPED);
    const auto b = Add("b", UNCLIPPED);
    links->SetGain("left", "b", GainFor(20), 10e-9);
    links->SetGain("right", "b", GainFor(20), 10e-9);
    BOOST_CHECK_SMALL(Quality(both, b).sinrDb - 26.02, 0.01);

    links->SetGain("right", "b", GainFor(20), 30e-9);
    double nats = 0;
    for (int n = 11; n < 256; ++n)
    {
        nats += std::log1p(400 * std::pow(std::cos(optical::PI * n * 195312.5 * 20e-9), 2)) / 245;
    }
    BOOST_CHECK_SMALL(Quality(both, b).sinrDb - Db(std::expm1(nats)), 0.1);

    // A longer cable to the nearer one makes up for it.
    const auto aligned = Add(OpticalRole::ACCESS_POINT, {right}, {}, UNCLIPPED);
    aligned->AddEmitter(left, Place({}, OpticalRole::ACCESS_POINT), NanoSeconds(20));
    BOOST_CHECK_SMALL(Quality(aligned, b).sinrDb - 26.02, 0.01);
}

BOOST_AUTO_TEST_CASE(detectors_are_selected_or_combined)
{
    links->SetGain("a", "strong", GainFor(20));
    links->SetGain("a", "weak", GainFor(10));
    links->SetGain("other", "strong", GainFor(30));
    const auto a = Add("a", UNCLIPPED);
    const auto other = Add("other", UNCLIPPED);
    const auto b = Add(OpticalRole::STATION,
                       {},
                       {Named<optical::Detector>("weak"), Named<optical::Detector>("strong")},
                       UNCLIPPED);
    BOOST_CHECK_SMALL(Quality(a, b).sinrDb - Db(100 + 10), 0.01);
    Set(b, {{"Combining", "EqualGain"}});
    BOOST_CHECK_SMALL(Quality(a, b).sinrDb - Db(std::pow(10 + std::sqrt(10), 2) / 2), 0.01);
    Set(b, {{"Combining", "Selection"}});
    BOOST_CHECK_SMALL(Quality(a, b).sinrDb - 20, 0.01);
    BOOST_CHECK_SMALL(Quality(a, b, {other->GetAddress()}).sinrDb - 10, 0.01);
}

BOOST_AUTO_TEST_CASE(pre_emphasis_flattens_the_led_at_the_price_of_power)
{
    links->SetGain("a", "b", GainFor(30));
    const auto a = Add(
        "a",
        With(UNCLIPPED, {{"Transmitter", "ns3::ImddTransmitter[Cutoff=10e6|PreEmphasis=1e12]"}}));
    double power = 0; // of the drive that gives a flat spectrum of 1
    for (int n = 11; n < 256; ++n)
    {
        power += (1 + std::pow(n * 195312.5 / 10e6, 2)) / 245;
    }
    BOOST_CHECK_SMALL(Quality(a, Add("b", UNCLIPPED)).sinrDb - (30 - Db(power)), 0.05);
}

BOOST_AUTO_TEST_CASE(bit_loading_beats_one_mcs_on_a_notch_and_stays_under_shannon)
{
    const auto b = Add("b", UNCLIPPED);
    const auto a = Add("a", UNCLIPPED);
    for (const std::string code : {"Ldpc", "Convolutional", "None"})
    {
        for (const double snrDb : {15, 20, 25, 30, 35})
        {
            links->SetResponse("a", "b", TwoPaths(GainFor(snrDb), 20e-9));
            double shannonBps = 0;
            for (int n = 11; n < 256; ++n)
            {
                const double gain = std::cos(optical::PI * n * 195312.5 * 20e-9);
                shannonBps += 195312.5 * std::log2(1 + std::pow(10, snrDb / 10) * gain * gain);
            }
            const std::string type = "ns3::ImddDcoOfdm[Bias=10|Headroom=10|Code=" + code;
            Set(a, {{"Waveform", type + "]"}});
            const double oneBps = Quality(a, b).dataRateBps;
            Set(a, {{"Waveform", type + "|BitLoading=true]"}});
            const ImddLinkQuality loaded = Quality(a, b);
            BOOST_TEST_CONTEXT(code << " at " << snrDb << " dB")
            {
                BOOST_TEST(loaded.dataRateBps > 1.05 * oneBps);
                BOOST_TEST(loaded.dataRateBps < shannonBps);
                BOOST_TEST(loaded.packetErrorRate < 1.001e-3);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_user_can_add_a_waveform)
{
    // Antipodal signalling has 1e-3 at 2 Eb / N0 = 3.09^2.
    links->SetGain("a", "b", 3.0902 * std::sqrt(WHITE_A2_PER_HZ * 10e6 / 2));
    const auto a = Add("a", With(WHITE, {{"Waveform", "Manchester"}}));
    BOOST_TEST(Quality(a, Add("b", WHITE)).bitErrorRate == 1e-3, tolerance(0.15));
    BOOST_TEST(a->GetDuration(1000, a->GetBaseMode()) == NanoSeconds(5440 + 100 * (168 + 8000)));
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_CASE(defaults_carry_packets_in_the_bundled_scenes)
{
    for (const auto& [name, leastBps] : {std::pair{"office", 40e6}, {"seminar", 10e6}})
    {
        const optical::Scene scene = Bundled(name);
        Lab lab(scene);
        Lab::Set(lab.channel->GetLinkTable()->GetSource(), {{"Accuracy", "fast"}});
        std::vector<Ptr<ImddPhy>> accessPoints;
        for (const optical::Emitter& tx : scene.transmitters)
        {
            auto rx = Lab::Named<optical::Detector>(tx.name);
            rx.position = tx.position;
            rx.direction = tx.direction;
            accessPoints.push_back(lab.Add(OpticalRole::ACCESS_POINT, {tx}, {rx}));
        }
        for (const optical::Detector& rx : scene.receivers)
        {
            auto tx = Lab::Named<optical::Emitter>(rx.name);
            tx.position = rx.position;
            tx.direction = rx.direction;
            const auto station = lab.Add(OpticalRole::STATION, {tx}, {rx});
            const auto best =
                *std::max_element(accessPoints.begin(), accessPoints.end(), [&](auto a, auto b) {
                    return Quality(a, station).sinrDb < Quality(b, station).sinrDb;
                });
            for (const char* type : {"ImddDcoOfdm", "ImddAcoOfdm", "ImddOok", "ImddPam"})
            {
                Lab::Set(best, {{"Waveform", std::string("ns3::") + type}});
                Lab::Set(station, {{"Waveform", std::string("ns3::") + type}});
                // The seminar room's weakest uplink has a gain of only 7e-8, and needs retries.
                BOOST_TEST(Quality(best, station).packetErrorRate < 1e-3, rx.name << ' ' << type);
                BOOST_TEST(Quality(station, best).packetErrorRate < 0.05, rx.name << ' ' << type);
            }
            Lab::Set(best, {{"Waveform", "ns3::ImddDcoOfdm"}});
            BOOST_TEST(Quality(best, station).dataRateBps > leastBps);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_seminar_rooms_notches_cost_rate_at_equal_gain)
{
    const optical::Scene scene = Bundled("seminar");
    for (const auto& emitters : {scene.transmitters, {scene.transmitters[1]}})
    {
        Lab room(scene);
        Lab::Set(room.channel->GetLinkTable()->GetSource(), {{"Accuracy", "fast"}});
        const auto sender = room.Add(OpticalRole::ACCESS_POINT, emitters, {});
        const auto notched =
            Quality(sender, room.Add(OpticalRole::STATION, {}, {scene.receivers[0]}));
        Lab flat;
        flat.links->SetGain("a", "b", notched.opticalPowerW);
        BOOST_TEST(notched.dataRateBps > 0);
        BOOST_TEST(notched.dataRateBps < 0.6 * Quality(flat.Add("a"), flat.Add("b")).dataRateBps);
    }
}
