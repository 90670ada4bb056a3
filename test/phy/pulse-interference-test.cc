// SPDX-License-Identifier: GPL-2.0-only

// An OOK or PAM interferer has levels. The expected values are closed forms, or come from a link
// that is simulated sample by sample, with a receiver that learns its filter from the samples.

#include "../channel/channel-fixture.h"
#include "lab.h"

#include <Eigen/Cholesky>
#include <random>

using namespace ns3;
using namespace ns3::lab;

namespace
{

constexpr double PULSE_RATE = 25e6;
constexpr double PULSE_GAIN = 1e-5; // so 10 uA from 1 W at 1 A/W

/** A sender and an interferer, whose light passes first-order channels with these corners. */
struct PulseCase
{
    std::string equaliser;
    int levels;   //!< of both
    double ratio; //!< the interferer's optical power over the sender's
    double snrDb; //!< of two levels on a flat channel
    double cornerHz = 1e12;
    double otherCornerHz = 1e12;

    double GetNoiseA2PerHz() const
    {
        return 2 * PULSE_GAIN * PULSE_GAIN / (PULSE_RATE * std::pow(10, snrDb / 10));
    }
};

ImddLinkQuality
PredictPulses(const PulseCase& c)
{
    Lab lab;
    const auto lowPass = [](double gain, double cornerHz) {
        return [=](double hz) { return gain / std::complex<double>(1, hz / cornerHz); };
    };
    lab.links->SetResponse("a", "b", lowPass(PULSE_GAIN, c.cornerHz));
    lab.links->SetResponse("c", "b", lowPass(PULSE_GAIN * c.ratio, c.otherCornerHz));
    std::ostringstream receiver;
    receiver << "ns3::ImddReceiver[Response=Flat|Responsivity=1|NoiseDensity="
             << c.GetNoiseA2PerHz() << "]";
    const Settings settings = With(WHITE,
                                   {{"Waveform", "ns3::ImddPam[Equaliser=" + c.equaliser + "]"},
                                    {"Receiver", receiver.str()},
                                    {"RateControl", "Fixed"},
                                    {"Mode", c.levels == 2 ? "0" : "1"}});
    const auto a = lab.Add("a", settings);
    const auto b = lab.Add("b", settings);
    const auto other = lab.Add("c", settings);
    if (c.levels == 2)
    {
        return Quality(a, b, {other->GetAddress()});
    }
    // GetLinkQuality() takes interferers in their base mode, so real frames are sent.
    const int frames = 400;
    int lost = 0;
    b->SetReceiveCallback(MakeBoundCallback(
        +[](int* count, const ImddFrame&, const ImddRxInfo& info) { *count += !info.received[0]; },
        &lost));
    for (int i = 0; i < frames; ++i)
    {
        other->Send({Create<Packet>(2000)}, a->GetAddress(), other->GetMode(a->GetAddress()));
        Simulator::Stop(MicroSeconds(20)); // past its header, which has two levels
        Simulator::Run();
        a->Send({Create<Packet>(1500)}, b->GetAddress(), a->GetMode(b->GetAddress()));
        Simulator::Stop(MilliSeconds(1));
        Simulator::Run();
    }
    ImddLinkQuality counted;
    counted.packetErrorRate = 1.0 * lost / frames;
    return counted;
}

/** \return the bit error rate of OOK, over all offsets between the two symbol clocks */
double
SimulatePulses(const PulseCase& c)
{
    const int fine = 16; // steps in a symbol, of which the receiver sums four into a sample
    const int symbols = 20000;
    const int forward = 32;
    const int back = c.equaliser == "DecisionFeedback" ? 8 : 0;
    std::mt19937 random(1);
    const auto makeSignal = [&](double amplitude, double cornerHz, std::vector<double>& sent) {
        const double keep = std::exp(-2 * optical::PI * cornerHz / (PULSE_RATE * fine));
        std::vector<double> current;
        double state = 0;
        for (int n = 0; n < symbols + 1; ++n)
        {
            sent.push_back(random() % 2 ? 1 : -1);
            for (int i = 0; i < fine; ++i)
            {
                current.push_back(state = keep * state + (1 - keep) * amplitude * sent[n]);
            }
        }
        return current;
    };
    std::vector<double> sent;
    std::vector<double> ignored;
    const auto wanted = makeSignal(1, c.cornerHz, sent);
    const auto other = makeSignal(c.ratio, c.otherCornerHz, ignored);
    std::normal_distribution<double> noise(0,
                                           std::sqrt(c.GetNoiseA2PerHz() / 2 * PULSE_RATE * 4) /
                                               PULSE_GAIN);

    // One filter serves all offsets: the receiver does not know the interferer's clock.
    const int decisions = symbols - 16;
    Eigen::MatrixXf inputs(forward + back, fine * decisions);
    Eigen::VectorXf targets(fine * decisions);
    for (int offset = 0; offset < fine; ++offset)
    {
        std::vector<double> samples(4 * symbols);
        for (int i = 0; i < fine * symbols; ++i)
        {
            samples[i / 4] += (wanted[i] + other[i + offset]) / 4 + (i % 4 ? 0 : noise(random));
        }
        for (int n = 8; n < 8 + decisions; ++n)
        {
            const int column = offset * decisions + n - 8;
            for (int i = 0; i < forward + back; ++i)
            {
                inputs(i, column) =
                    i < forward ? samples[4 * n - 12 + i] : sent[n - 1 - (i - forward)];
            }
            targets(column) = sent[n];
        }
    }
    const Eigen::MatrixXf covariance = inputs * inputs.transpose();
    const Eigen::VectorXf filter = covariance.llt().solve(inputs * targets);
    return ((inputs.transpose() * filter).array() * targets.array() < 0).cast<double>().mean();
}

} // namespace

BOOST_AUTO_TEST_SUITE(pulse_interference)

// At half the wanted amplitude, the interferer leaves half the eye open. Its mean power at the
// decision is 2/3 of a quarter of the signal's, or 7.8 dB less.
BOOST_AUTO_TEST_CASE(a_weaker_ook_interferer_cannot_close_the_eye)
{
    const ImddLinkQuality quality = PredictPulses({"None", 2, 0.5, 30});
    BOOST_TEST(quality.sinrDb < 7.8); // where Gaussian noise would lose every packet
    BOOST_TEST(quality.packetErrorRate < 1e-12);
}

// A symbol overlaps two of the interferer's, by u and 1 - u. If they agree (half the time) they add
// +-r, and else +-r (1 - 2 u), which is uniform in -r to r. Without noise, a bit is wrong below -1.
BOOST_AUTO_TEST_CASE(a_stronger_one_gives_the_errors_of_its_patterns)
{
    const double r = 3;
    const double expected = 0.25 + 0.5 * (r - 1) / (2 * r);
    BOOST_TEST(PredictPulses({"None", 2, r, 40}).bitErrorRate == expected,
               boost::test_tools::tolerance(0.05));
}

BOOST_AUTO_TEST_CASE(equalisers_agree_with_samples_within_half_a_decibel)
{
    for (const PulseCase& c : {PulseCase{"Linear", 2, 0.6, 15},
                               PulseCase{"Linear", 2, 0.5, 19, 8e6, 15e6},
                               PulseCase{"DecisionFeedback", 2, 0.5, 19, 6e6, 12e6}})
    {
        // The samples' feedback is of the bits sent, and so gives the rate of first errors.
        const double simulated = SimulatePulses(c);
        const ImddLinkQuality quality = PredictPulses(c);
        const double gaussian = std::erfc(std::sqrt(std::pow(10, quality.sinrDb / 10) / 2)) / 2;
        BOOST_TEST_MESSAGE(c.equaliser << ": samples " << simulated << ", PHY "
                                       << quality.bitErrorRate << ", Gaussian " << gaussian);
        BOOST_TEST(gaussian > 2 * simulated);
        for (const double db : {-0.5, 0.5})
        {
            PulseCase shifted = c;
            shifted.snrDb += db;
            shifted.ratio /= std::pow(10, db / 20);
            BOOST_TEST((PredictPulses(shifted).bitErrorRate < simulated) == (db > 0));
        }
    }
}

// Four levels are a third of the peak from their thresholds, so the eye closes at a ratio of 1 / 3.
BOOST_AUTO_TEST_CASE(frames_of_four_levels_survive_until_the_eye_closes)
{
    BOOST_TEST(PredictPulses({"None", 4, 0.2, 45}).packetErrorRate == 0);
    BOOST_TEST(PredictPulses({"None", 4, 0.36, 45}).packetErrorRate == 1);
}

BOOST_AUTO_TEST_SUITE_END()
