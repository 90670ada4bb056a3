// SPDX-License-Identifier: GPL-2.0-only

// Frames with several streams, against closed forms on flat links.

#include "../channel/channel-fixture.h"
#include "stream-lab.h"

using namespace ns3;
using namespace ns3::lab;

namespace
{

constexpr unsigned QAM_64 = 7; //!< at rate 3/4, which needs about 19 dB

void
CheckSinrs(const std::vector<double>& got, const std::vector<double>& expected)
{
    BOOST_REQUIRE(got.size() == expected.size());
    double worstDb = 0;
    for (size_t g = 0; g < got.size(); ++g)
    {
        BOOST_REQUIRE(std::isfinite(got[g]));
        BOOST_REQUIRE((got[g] == 0) == (expected[g] == 0));
        worstDb =
            std::max(worstDb, got[g] > 0 ? std::abs(10 * std::log10(got[g] / expected[g])) : 0);
    }
    BOOST_TEST_MESSAGE("off the closed form by " << worstDb << " dB");
    BOOST_TEST(worstDb < 0.02);
}

/** A lamp, a user with an SNR of 1000 and one with 30. */
struct NearAndFar
{
    NearAndFar()
    {
        lab.links->SetGain("lamp0", "near0", GainForSnr(1000), 5e-9);
        lab.links->SetGain("lamp0", "far0", GainForSnr(30), 20e-9);
    }

    ImddStream To(Ptr<ImddPhy> user, std::vector<double> power, unsigned layer = 0) const
    {
        return Fill(lamp, {user->GetAddress(), {}, {}, std::move(power), {}, layer});
    }

    Lab lab;
    Ptr<ImddPhy> lamp = AddArray(lab, "lamp", 1, 1);
    Ptr<ImddPhy> near = AddArray(lab, "near", 1, 1);
    Ptr<ImddPhy> far = AddArray(lab, "far", 1, 1);
    Inbox atLamp{lamp};
    Inbox atNear{near};
    Inbox atFar{far};
};

/** Two lamps and two users, with the gains sqrt(1000) [1 0.5; 0.5 1] over the noise. */
struct TwoByTwo
{
    TwoByTwo()
    {
        lab.links->SetGain("lamp0", "a0", GainForSnr(1000));
        lab.links->SetGain("lamp1", "a0", GainForSnr(250));
        lab.links->SetGain("lamp0", "b0", GainForSnr(250));
        lab.links->SetGain("lamp1", "b0", GainForSnr(1000));
    }

    /** The inverse's columns, scaled so that each lamp has the load 1. */
    std::vector<ImddStream> ZeroForcing() const
    {
        const double c = 1 / std::sqrt(1.25);
        return {Fill(lamps, {a->GetAddress(), {}, {}, {}, EvenWeights({c, -c / 2})}),
                Fill(lamps, {b->GetAddress(), {}, {}, {}, EvenWeights({-c / 2, c})})};
    }

    Lab lab;
    Ptr<ImddPhy> lamps = AddArray(lab, "lamp", 2, 2);
    Ptr<ImddPhy> a = AddArray(lab, "a", 1, 1);
    Ptr<ImddPhy> b = AddArray(lab, "b", 1, 1);
    Inbox atLamps{lamps};
    Inbox atA{a};
    Inbox atB{b};
};

} // namespace

BOOST_AUTO_TEST_SUITE(Streams)

BOOST_FIXTURE_TEST_CASE(OfdmaGivesEachUserItsSubcarriersAndPower, NearAndFar)
{
    const Time duration =
        lamp->SendStreams({To(near, PowerOn(0, 42, 0.5)), To(far, PowerOn(42, 62, 2))});
    Simulator::Run();
    CheckSinrs(atNear.From(lamp, 0).sinrs, PowerOn(0, 42, 500));
    CheckSinrs(atFar.From(lamp, 1).sinrs, PowerOn(42, 62, 60));
    BOOST_TEST((atNear.items.size() == 1 && atFar.items.size() == 1));
    BOOST_TEST(atFar.items[0].CountReceived() == 1);
    BOOST_TEST(atFar.items[0].frame.streams == 2);
    BOOST_TEST(atFar.items[0].info.sinrDb == 10 * std::log10(60),
               boost::test_tools::tolerance(1e-3));
    // The base mode has a quarter of a bit on each of 245 and 78 subcarriers. With the preamble,
    // 168 + 24 bits of header and 800 of payload take 1 + 4 + 42 symbols.
    BOOST_TEST(duration == NanoSeconds(47 * 5440));
}

BOOST_FIXTURE_TEST_CASE(TracesShowEachStreamAndOneTransmission, NearAndFar)
{
    struct Traces
    {
        void OnFrame(const ImddFrame& frame)
        {
            receivers.push_back(frame.receiver);
        }

        void OnState(ImddPhyState)
        {
            changes.push_back(Simulator::Now());
        }

        std::vector<Mac48Address> receivers;
        std::vector<Time> changes;
    } traces;

    lamp->TraceConnectWithoutContext("TxBegin", MakeCallback(&Traces::OnFrame, &traces));
    lamp->TraceConnectWithoutContext("State", MakeCallback(&Traces::OnState, &traces));
    near->SetPromiscuous(true);
    lamp->SendStreams({To(near, PowerOn(0, 42, 1)), To(far, PowerOn(42, 62, 1))}, MilliSeconds(1));
    Simulator::Schedule(MicroSeconds(50), [&] {
        BOOST_TEST(far->GetIncomingFrame()->receiver == far->GetAddress());
    });
    Simulator::Run();
    BOOST_TEST((traces.receivers == std::vector{near->GetAddress(), far->GetAddress()}));
    BOOST_TEST((traces.changes == std::vector{Time(), MilliSeconds(1)}));
    CheckSinrs(atNear.From(lamp, 1).sinrs, PowerOn(42, 62, 1000));
}

BOOST_FIXTURE_TEST_CASE(AStreamsModeFollowsItsOwnSubcarriers, NearAndFar)
{
    const auto choose = [&](std::vector<double> power) {
        const auto channel = lamp->GetChannelState(lamp->GetAddress(), near->GetAddress());
        return lamp->ChooseMode(ImddPhy::PredictSinrs({To(near, std::move(power))}, {*channel})[0]);
    };
    // These groups have 78 of the 245 subcarriers.
    for (const double sinrDb : {2.0, 11.0, 22.0})
    {
        const double power = std::pow(10, sinrDb / 10) / 1000;
        const ImddMode whole = choose(EvenPower(power));
        const ImddMode part = choose(PowerOn(42, 62, power));
        BOOST_TEST(whole.dataRateBps == lamp->GetFlatRateBps(sinrDb));
        BOOST_TEST(part.dataRateBps == whole.dataRateBps * 78 / 245,
                   boost::test_tools::tolerance(1e-9));
    }
    Lab::Set(lamp, {{"RateControl", "Fixed"}, {"Mode", "3"}}); // QPSK at rate 3/4
    BOOST_TEST(choose(PowerOn(42, 62, 1)).dataRateBps == 78 * 1.5 / 5.44e-6,
               boost::test_tools::tolerance(1e-9));
}

BOOST_FIXTURE_TEST_CASE(NomaCancelsTheFarUserAndLeavesTheResidue, NearAndFar)
{
    for (const double residue : {0.0, 0.01})
    {
        Lab::Set(near, {{"CancellationResidue", std::to_string(residue)}});
        lamp->SendStreams({To(far, EvenPower(0.8), 0), To(near, EvenPower(0.2), 1)});
        Simulator::Run();
        CheckSinrs(atFar.From(lamp, 0).sinrs, EvenPower(24.0 / (6 + 1)));
        CheckSinrs(atNear.From(lamp, 1).sinrs, EvenPower(200 / (800 * residue + 1)));
    }
    BOOST_TEST(atNear.items.size() == 2);
    BOOST_TEST(atNear.drops.empty());
}

BOOST_FIXTURE_TEST_CASE(WhatIsNotDecodedIsNotCancelled, NearAndFar)
{
    // The far user's 64-QAM has 6 dB at the near one, and lasts for just over a quarter of the
    // frame.
    lamp->SendStreams({Fill(lamp, To(far, EvenPower(0.8), 0), QAM_64, 1, 1500),
                       Fill(lamp, To(near, EvenPower(0.2), 1), QAM_64 - 2, 4, 1100)});
    Simulator::Run();
    CheckSinrs(atNear.From(lamp, 1).sinrs, EvenPower(200.0 / 801));
    BOOST_TEST(atNear.items[0].info.received == std::vector<bool>({false, true, true, true}));
    BOOST_TEST((atNear.drops == std::vector{ImddDropReason::PAYLOAD_ERROR}));
}

BOOST_FIXTURE_TEST_CASE(TriggeredFramesAreReceivedAtOnce, NearAndFar)
{
    const auto answer = [&](ImddStream fromNear, ImddStream fromFar) {
        lamp->ExpectTriggered({near->GetAddress(), far->GetAddress()}, MicroSeconds(1));
        near->SendStreams({std::move(fromNear)}, MicroSeconds(544));
        far->SendStreams({std::move(fromFar)}, MicroSeconds(544));
        Simulator::Run();
        BOOST_TEST(atLamp.From(near).end == atLamp.From(far).end);
    };
    answer(To(lamp, PowerOn(0, 42, 1.4)), To(lamp, PowerOn(42, 62, 3)));
    CheckSinrs(atLamp.From(near).sinrs, PowerOn(0, 42, 1400));
    CheckSinrs(atLamp.From(far).sinrs, PowerOn(42, 62, 90));
    answer(To(lamp, {}, 0), To(lamp, {}, 1));
    CheckSinrs(atLamp.From(near).sinrs, EvenPower(1000.0 / 31));
    CheckSinrs(atLamp.From(far).sinrs, EvenPower(30));
    BOOST_TEST(atLamp.drops.empty());
    BOOST_TEST(!lamp->IsMediumBusy());
}

BOOST_FIXTURE_TEST_CASE(FramesCollideIfLateOrNotTriggered, NearAndFar)
{
    for (const bool triggered : {false, true})
    {
        if (triggered)
        {
            lamp->ExpectTriggered({near->GetAddress(), far->GetAddress()}, MicroSeconds(1));
        }
        near->SendStreams({To(lamp, PowerOn(0, 42, 1))});
        Simulator::Schedule(NanoSeconds(triggered ? 400 : 0),
                            [&] { far->SendStreams({To(lamp, PowerOn(42, 62, 1))}); });
        Simulator::Run();
    }
    BOOST_TEST(atLamp.items.size() == 2);
    BOOST_TEST((atLamp.drops == std::vector(2, ImddDropReason::RECEIVING)));
}

BOOST_FIXTURE_TEST_CASE(AnAbortedReceptionDropsEveryTriggeredFrame, NearAndFar)
{
    lamp->ExpectTriggered({near->GetAddress(), far->GetAddress()}, Time());
    near->SendStreams({To(lamp, PowerOn(0, 20, 1)), To(lamp, PowerOn(20, 42, 1))});
    far->SendStreams({To(lamp, PowerOn(42, 62, 1))});
    Simulator::Schedule(MicroSeconds(50), [&] { lamp->SetOff(true); });
    Simulator::Run();
    BOOST_TEST(atLamp.items.empty());
    BOOST_TEST((atLamp.drops == std::vector(3, ImddDropReason::OFF)));
}

BOOST_FIXTURE_TEST_CASE(AnotherCellDisturbsOnlyTheSubcarriersThatItUses, NearAndFar)
{
    const auto other = AddArray(lab, "other", 1, 1);
    lab.links->SetGain("other0", "near0", GainForSnr(4));
    std::vector<double> expected = EvenPower(1000);
    std::fill_n(expected.begin(), 20, 1000.0 / (1 + 3 * 4));
    for (const auto& power : {std::vector<double>(), EvenPower(1)})
    {
        other->SendStreams({Fill(other, To(far, PowerOn(0, 20, 3)), 0, 1, 1000)});
        Simulator::Schedule(MicroSeconds(100), [&] { lamp->SendStreams({To(near, power)}); });
        Simulator::Run();
        CheckSinrs(atNear.From(lamp).sinrs, expected);
    }
    BOOST_TEST(atNear.items.size() == 2);
}

BOOST_FIXTURE_TEST_CASE(ZeroForcingHoldsUntilTheChannelChanges, TwoByTwo)
{
    const auto sound = [&](Ptr<ImddPhy> user) {
        return lamps->GetChannelState(lamps->GetAddress(), user->GetAddress()).value();
    };
    const std::vector<ImddChannelState> sounded{sound(a), sound(b)};
    // The light of both lamps adds its shot noise to that of 1 A.
    BOOST_TEST(std::norm(sounded[0].GetGain(7, 0, 1)) == 250 / (1 + 1.5 * GainForSnr(1000)),
               boost::test_tools::tolerance(1e-4));
    CheckSinrs(sounded[0].GetSinrs(), EvenPower(1000 * 1.5 * 1.5));
    BOOST_TEST((sounded[0] == sound(a)));
    const auto clean = EvenPower(1000 * 0.75 * 0.75 / 1.25);
    lamps->SendStreams(ZeroForcing());
    Simulator::Run();
    CheckSinrs(atA.From(lamps, 0).sinrs, clean);
    CheckSinrs(atB.From(lamps, 1).sinrs, clean);

    lab.links->SetGain("lamp1", "a0", 0.6 * GainForSnr(1000));
    lamps->SendStreams(ZeroForcing());
    Simulator::Run();
    CheckSinrs(atA.From(lamps, 0).sinrs, EvenPower(800 * 0.7 * 0.7 / (1 + 800 * 0.1 * 0.1)));
    BOOST_TEST(!(sounded[0] == sound(a)));
    CheckSinrs(ImddPhy::PredictSinrs(ZeroForcing(), sounded)[0].GetGroupSinrs(), clean);
    // Two training symbols, and one more of the header.
    BOOST_TEST(lamps->GetStreamOverhead(ZeroForcing()) == NanoSeconds(3 * 5440));

    std::vector<std::complex<double>> estimate;
    for (size_t g = 0; g < GROUPS; ++g)
    {
        estimate.insert(estimate.end(), {10, 0});
    }
    CheckSinrs(
        ImddPhy::PredictSinrs(ZeroForcing(), {sounded[0].WithGains(1, estimate), sounded[1]})[0]
            .GetGroupSinrs(),
        EvenPower(80.0 / (1 + 20)));
}

BOOST_FIXTURE_TEST_CASE(JointReceptionIsMmse, TwoByTwo)
{
    const auto send = [&] {
        lamps->ExpectTriggered({a->GetAddress(), b->GetAddress()}, Time());
        a->Send({Create<Packet>(100)}, lamps->GetAddress(), a->GetBaseMode());
        b->Send({Create<Packet>(100)}, lamps->GetAddress(), b->GetBaseMode());
        Simulator::Run();
    };
    // |h1|^2 - |h1 . h2|^2 / (1 + |h2|^2), by the matrix inversion lemma.
    send();
    CheckSinrs(atLamps.From(a).sinrs, EvenPower(1250 - 1e6 / 1251));
    // Two users at one place make the matrix singular.
    lab.links->SetGain("lamp0", "b0", GainForSnr(1000));
    lab.links->SetGain("lamp1", "b0", GainForSnr(250));
    send();
    CheckSinrs(atLamps.From(b).sinrs, EvenPower(1250.0 / 1251));
}

BOOST_AUTO_TEST_CASE(MmseCombiningAlignsDetectorsWithDifferentDelays)
{
    Lab lab;
    const auto lamps =
        AddArray(lab, "lamp", 2, 2, With(UNCLIPPED_STREAMS, {{"Combining", "Mmse"}}));
    const auto user = AddArray(lab, "user", 1, 1);
    lab.links->SetGain("user0", "lamp0", GainForSnr(100));
    lab.links->SetGain("user0", "lamp1", GainForSnr(50), 20e-9);
    Inbox inbox(lamps);
    user->Send({Create<Packet>(100)}, lamps->GetAddress(), user->GetBaseMode());
    Simulator::Run();
    CheckSinrs(inbox.From(user).sinrs, EvenPower(150));
}

BOOST_FIXTURE_TEST_CASE(OneReceiverTakesTwoStreams, TwoByTwo)
{
    const auto both = AddArray(lab, "both", 1, 2);
    Inbox inbox(both);
    lab.links->SetGain("lamp0", "both0", GainForSnr(1000));
    lab.links->SetGain("lamp1", "both0", GainForSnr(100));
    lab.links->SetGain("lamp1", "both1", GainForSnr(400));
    lamps->SendStreams({Fill(lamps, {both->GetAddress(), {}, {}, {}, EvenWeights({1, 0})}),
                        Fill(lamps, {both->GetAddress(), {}, {}, {}, EvenWeights({0, 1})})});
    Simulator::Run();
    CheckSinrs(inbox.From(lamps, 0).sinrs, EvenPower(1000 - 1e5 / 501));
    CheckSinrs(inbox.From(lamps, 1).sinrs, EvenPower(500 - 1e5 / 1001));
}

BOOST_FIXTURE_TEST_CASE(AStreamWithoutAnyAmplitudeIsLost, TwoByTwo)
{
    lamps->SendStreams({Fill(lamps, {a->GetAddress(), {}, {}, {}, EvenWeights({0, 0})})});
    Simulator::Run();
    CheckSinrs(atA.From(lamps).sinrs, EvenPower(0));
    BOOST_TEST(std::isfinite(atA.items[0].info.sinrDb));
    BOOST_TEST((atA.drops == std::vector{ImddDropReason::PAYLOAD_ERROR}));
}

BOOST_FIXTURE_TEST_CASE(ImpossibleStreamsAreRefused, TwoByTwo)
{
    const auto refuse = [&](const std::string& words, const auto& spoil) {
        std::vector<ImddStream> streams = ZeroForcing();
        spoil(streams);
        CheckRefusal(words, [&] { lamps->SendStreams(streams); });
    };
    refuse("overlap on group 0", [](auto& s) { s[0].weights.clear(); });
    refuse("more streams than lamps", [](auto& s) { s.push_back(s[0]); });
    refuse("not finite on group 3", [](auto& s) { s[1].weights[3][0] = NAN; });
    refuse("has 2 emitters", [](auto& s) { s[1].weights[3].pop_back(); });
    refuse("weights for 61 groups", [](auto& s) { s[1].weights.pop_back(); });
    refuse("emitter 1 beyond its range", [](auto& s) { s[1].weights[3][1] = 2; });
    refuse("powers for 1 groups", [](auto& s) { s[0].power = {1}; });
    refuse("not negative", [](auto& s) { s[0].power = EvenPower(-1); });
    refuse("no subcarriers", [](auto& s) { s[0].power = EvenPower(0); });
    refuse("its subcarriers carry", [](auto& s) { s[0].power = PowerOn(0, 9, 1); });
    refuse("at least one MPDU", [](auto& s) { s[1].mpdus.clear(); });
    refuse("at least one stream", [](auto& s) { s.clear(); });
    CheckRefusal("for streams that take",
                 [&] { lamps->SendStreams(ZeroForcing(), MicroSeconds(9)); });
    CheckRefusal("a channel for each stream", [&] { ImddPhy::PredictSinrs(ZeroForcing(), {}); });
    const auto streams = ZeroForcing();
    Lab::Set(lamps, {{"Waveform", "ns3::ImddOok"}});
    CheckRefusal("which ns3::ImddOok does not have", [&] { lamps->SendStreams(streams); });
}

BOOST_AUTO_TEST_SUITE_END()
