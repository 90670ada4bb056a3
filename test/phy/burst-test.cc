// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/phy/waveform/bursts.h"
#include "../../model/phy/waveform/ofdm-format.h"
#include "lab.h"

#include <boost/test/unit_test.hpp>
#include <sstream>

using namespace ns3;
using namespace ns3::lab;

BOOST_AUTO_TEST_SUITE(bursts)

// The expected rates are those of decoded samples: 35 of 716, 44 of 537, and 0.2%.
BOOST_AUTO_TEST_CASE(the_offices_best_links_lose_the_packets_that_samples_lose)
{
    const auto scene = optical::ReadScene(OPTICAL_SOURCE_DIR "/examples/scenes/office.json");
    Lab lab(scene);
    Lab::Set(lab.channel->GetLinkTable()->GetSource(), {{"Accuracy", "fast"}});
    std::vector<Ptr<ImddPhy>> lamps;
    for (const auto& emitter : scene.transmitters)
    {
        lamps.push_back(lab.Add(OpticalRole::ACCESS_POINT, {emitter}, {}));
    }
    const auto desk = lab.Add(OpticalRole::STATION, {}, {scene.receivers[0]});
    const auto screened = lab.Add(OpticalRole::STATION, {}, {scene.receivers[1]});
    BOOST_TEST(Quality(lamps[0], desk).mode.index < 12U);
    BOOST_TEST(Quality(lamps[0], desk).packetErrorRate <= 1e-3);

    const auto missesBy = [](Ptr<ImddPhy> from, Ptr<ImddPhy> to, double expected) {
        Lab::Set(from, {{"RateControl", "Fixed"}, {"Mode", "12"}});
        const double ratio = Quality(from, to).packetErrorRate / expected;
        return std::max(ratio, 1 / ratio);
    };
    BOOST_TEST(missesBy(lamps[0], desk, 0.049) < 1.5);
    BOOST_TEST(missesBy(lamps[1], screened, 0.082) < 1.5);
    Lab::Set(lamps[1], {{"Waveform", "ns3::ImddDcoOfdm[Bias=4|Headroom=4]"}});
    BOOST_TEST(missesBy(lamps[1], screened, 0.002) < 3);
}

// The decoder trusts the bound, and does not compute a loss that cannot change its draw.
BOOST_AUTO_TEST_CASE(the_base_modes_quick_bound_is_never_below_its_loss)
{
    for (const std::string name : {"ns3::ImddDcoOfdm[Bias=3",
                                   "ns3::ImddDcoOfdm[Bias=1|Headroom=1",
                                   "ns3::ImddDcoOfdm[Bias=20|Headroom=20",
                                   "ns3::ImddAcoOfdm[Headroom=2"})
    {
        for (const char* code : {"Ldpc", "Convolutional", "None"})
        {
            ObjectFactory factory;
            std::istringstream(name + "|Code=" + code + "]") >> factory;
            const auto waveform = factory.Create<ImddWaveform>();
            const auto drive =
                std::make_shared<ImddDrive>(waveform->GetDrive(*CreateObject<ImddTransmitter>()));
            const double dataW2PerHz = std::norm(drive->amplitude[drive->ofdm->first + 1]);
            for (int step = 0; step < 60; ++step)
            {
                // Every other link is flat, where the bound is closest.
                const double snr = std::pow(10, (step - 15) / 10.0);
                ImddSignal signal{drive, {}, {}, {}};
                for (size_t k = 0; k < drive->amplitude.size(); ++k)
                {
                    const double tilt = 1 + (step % 2) * std::pow(k * drive->stepHz / 10e6, 2);
                    signal.response.emplace_back(1);
                    signal.noiseA2PerHz.push_back(tilt * dataW2PerHz / snr +
                                                  drive->distortionW2PerHz[k]);
                }
                signal.sinr = waveform->GetSinr(signal);
                const double loss = waveform->GetLossPerBit(signal, waveform->GetModes().front());
                BOOST_TEST(imdd::BoundBaseLossPerBit(signal) + 1e-100 >= loss,
                           name << "|Code=" << code << "] in step " << step);
                const auto modes = waveform->GetModes();
                const ImddMode& mode = modes[step % 7 % modes.size()];
                const double exact = waveform->GetLossPerBit(signal, mode);
                const double bound = imdd::BoundLossPerBit(signal, mode, 1e-6);
                BOOST_TEST(bound + 1e-100 >= exact * (1 - 1e-9));
                BOOST_TEST(bound <= std::max(1e-6, exact) * (1 + 1e-9));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(the_classes_of_symbols_have_the_mean_distortion)
{
    std::vector<double> shares(80);
    std::fill_n(shares.begin() + 1, 64, 1 / 64.0);
    for (const double limit : {0.5, 1.5, 3.0, 4.5})
    {
        double probability = 0;
        double mean = 0;
        for (const auto& level : imdd::FindBursts(imdd::Clipping(-limit, limit), shares, 4))
        {
            probability += level.probability;
            mean += level.probability * level.total;
        }
        BOOST_CHECK_SMALL(probability - 1, 1e-9);
        BOOST_CHECK_SMALL(mean - 1, 0.01);
    }
    BOOST_TEST(imdd::FindBursts(imdd::Clipping(-1000, 1000), shares, 4).empty());
}

// The expected deviations are those of 4000 random symbols of 245 subcarriers, clipped at 2048
// samples each. Gaussian noise would vary by 1 / 245 too, and the codes' tables hold that part.
BOOST_AUTO_TEST_CASE(the_distortion_varies_between_symbols_as_in_samples)
{
    std::vector<double> shares(80);
    std::fill_n(shares.begin() + 3, 61, 1 / 61.0);
    for (const auto& [limit, deviation] :
         {std::pair{0.88, 0.090}, {1.39, 0.157}, {1.72, 0.245}, {2.35, 0.610}, {2.94, 1.515}})
    {
        double variance = 1 / 245.0;
        for (const auto& level : imdd::FindBursts(imdd::Clipping(-limit, limit), shares, 4))
        {
            variance += level.probability * std::pow(level.total - 1, 2);
        }
        BOOST_TEST(std::sqrt(variance) == deviation, boost::test_tools::tolerance(0.15));
    }
}

BOOST_AUTO_TEST_CASE(every_choice_meets_its_target_and_loading_is_never_slower)
{
    Lab lab;
    const auto a = lab.Add("a", {{"RateControl", "Ideal"}});
    const auto b = lab.Add("b");
    for (const std::string waveform : {"ns3::ImddDcoOfdm[Bias=3",
                                       "ns3::ImddDcoOfdm[Bias=2|Code=Convolutional",
                                       "ns3::ImddDcoOfdm[Bandwidth=5e6|Code=None",
                                       "ns3::ImddAcoOfdm[Headroom=3"})
    {
        for (const double gain : {3e-7, 3e-6, 1e-3})
        {
            BOOST_TEST_CONTEXT(waveform << " at a gain of " << gain)
            {
                lab.links->SetResponse("a", "b", TwoPaths(gain, 5e-9));
                Lab::Set(a, {{"Waveform", waveform + "]"}});
                const ImddLinkQuality plain = Quality(a, b);
                Lab::Set(a, {{"Waveform", waveform + "|BitLoading=true]"}});
                const ImddLinkQuality loaded = Quality(a, b);
                BOOST_TEST(plain.packetErrorRate <= 1e-3);
                BOOST_TEST(loaded.packetErrorRate <= 1e-3);
                BOOST_TEST(loaded.dataRateBps >= plain.dataRateBps);
            }
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
