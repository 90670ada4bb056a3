// SPDX-License-Identifier: GPL-2.0-only

#include "../channel/channel-fixture.h"
#include "lab.h"

#include "ns3/pointer.h"

using namespace ns3;
using namespace ns3::lab;

namespace
{

/** What happens at one PHY. */
struct Log
{
    explicit Log(Ptr<ImddPhy> phy)
    {
        phy->SetReceiveCallback(MakeCallback(&Log::OnFrame, this));
        phy->SetCarrierSenseCallback(MakeCallback(&Log::OnCarrier, this));
        phy->SetSendDoneCallback(MakeCallback(&Log::OnSent, this));
        phy->TraceConnectWithoutContext("RxDrop", MakeCallback(&Log::OnDrop, this));
        phy->TraceConnectWithoutContext("SinrSpectrum", MakeCallback(&Log::OnSpectrum, this));
    }

    void OnFrame(const ImddFrame&, const ImddRxInfo& info)
    {
        for (const bool received : info.received)
        {
            results += received ? '+' : '-';
        }
    }

    void OnCarrier(bool)
    {
        carrierNs.push_back(Simulator::Now().GetNanoSeconds());
    }

    void OnSent()
    {
        sent = Simulator::Now();
    }

    void OnDrop(Ptr<const Packet>, ImddDropReason reason)
    {
        drops.push_back(reason);
    }

    void OnSpectrum(const ImddFrame&, const std::vector<double>& hz, const std::vector<double>& all)
    {
        for (size_t k = 0; k < hz.size(); ++k)
        {
            sinr[hz[k]] = all[k];
        }
    }

    std::string results; //!< a sign for each MPDU
    std::vector<int64_t> carrierNs;
    std::vector<ImddDropReason> drops;
    std::map<double, double> sinr;
    Time sent;
};

/** An access point "b" that hears the stations "a" and "c" equally well; they are hidden. */
struct Cell : public Lab
{
    Cell()
    {
        links->SetGain("a", "b", 3e-6, 10e-9);
        links->SetGain("c", "b", 3e-6, 10e-9);
    }

    Time Send(Ptr<ImddPhy> from, Ptr<ImddPhy> to, size_t mpdus = 1)
    {
        return from->Send(std::vector<Ptr<const Packet>>(mpdus, Create<Packet>(1500)),
                          to->GetAddress(),
                          from->GetMode(to->GetAddress()));
    }

    void Wait(Time time)
    {
        Simulator::Stop(time);
        Simulator::Run();
    }

    void CheckDrops(const std::vector<ImddDropReason>& expected)
    {
        Simulator::Run();
        BOOST_TEST(log.drops == expected, boost::test_tools::per_element());
    }

    Ptr<ImddPhy> a = Add("a");
    Ptr<ImddPhy> b = Add("b", {}, OpticalRole::ACCESS_POINT);
    Ptr<ImddPhy> c = Add("c");
    Log log{b};
};

using Reason = ImddDropReason;

} // namespace

BOOST_FIXTURE_TEST_SUITE(reception, Cell)

BOOST_AUTO_TEST_CASE(a_frame_is_sensed_after_the_detection_time_and_decoded_at_its_end)
{
    const Log sender(a);
    // A preamble, 168 header bits and 800 bits of payload, at 61.25 bits in 5440 ns.
    const Time duration = a->Send({Create<Packet>(100)}, b->GetAddress(), a->GetBaseMode());
    BOOST_TEST(duration == NanoSeconds(5440 * (1 + 3 + 14)));
    Wait(MicroSeconds(2));
    BOOST_TEST((a->IsSending() && !a->IsMediumBusy() && b->IsReceiving() && !c->IsMediumBusy()));
    BOOST_TEST(b->GetIncomingFrame()->sender == a->GetAddress());
    CheckDrops({});
    BOOST_TEST(log.results == "+");
    BOOST_TEST(sender.sent == duration);
    BOOST_TEST(log.carrierNs == std::vector<int64_t>({1010, duration.GetNanoSeconds() + 10}));
}

BOOST_AUTO_TEST_CASE(a_receiver_senses_and_locks_within_its_band)
{
    for (const auto& phy : {a, b})
    {
        Lab::Set(phy, {{"Waveform", "ns3::ImddDcoOfdm[Bandwidth=25e6]"}});
    }
    Lab::Set(c, {{"Waveform", "ns3::ImddDcoOfdm[UnusedSubcarriers=139]"}});
    Wait(Send(c, a, 4) / 2);
    BOOST_TEST((!b->IsMediumBusy() && !b->IsReceiving()));
    Send(a, b);
    CheckDrops({});
    BOOST_TEST(log.results == "+");

    // A broadcast in the other band gives way, and does not take over.
    c->Send({Create<Packet>(1000)}, Mac48Address::GetBroadcast(), c->GetBaseMode());
    Wait(MicroSeconds(50));
    Send(a, b);
    CheckDrops({Reason::CAPTURED});
    Wait(Send(a, b) / 2);
    c->Send({Create<Packet>(1000)}, Mac48Address::GetBroadcast(), c->GetBaseMode());
    CheckDrops({Reason::CAPTURED, Reason::RECEIVING});
    BOOST_TEST(log.results == "+++");

    // A peer may still send in another band than the receiver does.
    Send(c, b);
    Simulator::Run();
    BOOST_TEST(log.results == "++++");
}

BOOST_AUTO_TEST_CASE(only_addressees_and_promiscuous_phys_decode)
{
    Wait(Send(a, c) + MicroSeconds(1));
    BOOST_TEST(log.results == "");
    BOOST_TEST(log.carrierNs.size() == 2);
    Wait(a->Send({Create<Packet>(9)}, Mac48Address::GetBroadcast(), a->GetBaseMode()) * 2);
    BOOST_TEST(log.results == "+");
    b->SetPromiscuous(true);
    Wait(Send(a, c) * 2);
    BOOST_TEST(log.results == "++");
}

BOOST_AUTO_TEST_CASE(capacity_is_the_inverse_of_duration)
{
    for (const char* type :
         {"ns3::ImddDcoOfdm", "ns3::ImddAcoOfdm[CyclicPrefix=3]", "ns3::ImddPam[SymbolRate=33e6]"})
    {
        Set(a, {{"Waveform", type}});
        for (const ImddMode& mode : {a->GetBaseMode(), a->GetMode(b->GetAddress())})
        {
            for (uint32_t bytes = 1; bytes < 200000; bytes += 1 + bytes / 20)
            {
                const Time duration = a->GetDuration(bytes, mode);
                BOOST_TEST_REQUIRE(a->GetCapacity(duration, mode) >= bytes);
                BOOST_TEST_REQUIRE(a->GetCapacity(duration - NanoSeconds(1), mode) < bytes);
                BOOST_TEST_REQUIRE(a->GetDuration(a->GetCapacity(duration, mode), mode) ==
                                   duration);
            }
            BOOST_TEST(a->GetCapacity(MicroSeconds(1), mode) == 0);
        }
    }
}

BOOST_AUTO_TEST_CASE(packets_are_lost_as_often_as_the_link_says)
{
    Set(a, {{"RateControl", "Fixed"}, {"Mode", "5"}});
    for (double gain = 1e-6; Quality(a, b).packetErrorRate < 0.2; gain *= 0.995)
    {
        links->SetResponse("a", "b", TwoPaths(2 * gain, 15e-9));
    }
    const double expected = Quality(a, b).packetErrorRate;
    for (int frame = 0; frame < 400; ++frame)
    {
        Wait(Send(a, b, 10) + MicroSeconds(1));
    }
    BOOST_CHECK_SMALL(log.drops.size() / 4000.0 - expected, 0.025); // 4 standard errors

    // The trace shows the null at 33.3 MHz.
    const auto deepest = std::min_element(log.sinr.lower_bound(5e6),
                                          log.sinr.lower_bound(50e6),
                                          [](auto x, auto y) { return x.second < y.second; });
    BOOST_CHECK_SMALL(deepest->first - 33.3e6, 0.5e6);
}

BOOST_AUTO_TEST_CASE(an_interferer_destroys_only_the_mpdus_that_it_overlaps)
{
    Set(a, {{"RateControl", "Fixed"}, {"Mode", "2"}}); // 266 us for each MPDU
    Send(a, b, 4);
    Wait(MicroSeconds(22 + 266 + 100));
    c->Send({Create<Packet>(10)}, b->GetAddress(), c->GetBaseMode());
    CheckDrops({Reason::RECEIVING, Reason::PAYLOAD_ERROR});
    BOOST_TEST(log.results == "+-++");
    BOOST_TEST(log.carrierNs.size() == 2);
}

BOOST_AUTO_TEST_CASE(a_stronger_frame_captures)
{
    links->SetGain("a", "b", 3e-7);
    Set(c, {{"RateControl", "Fixed"}});
    Send(a, b);
    Wait(MicroSeconds(50));
    Send(c, b);
    CheckDrops({Reason::CAPTURED});
    BOOST_TEST(log.results == "+");
}

BOOST_AUTO_TEST_CASE(a_frame_for_another_holds_the_receiver_only_during_its_header)
{
    Set(c, {{"RateControl", "Fixed"}});
    Send(a, c, 10);
    Wait(MicroSeconds(10));
    Wait(Send(c, b));
    Send(c, b);
    CheckDrops({Reason::RECEIVING});
    BOOST_TEST(log.results == "+"); // the base mode survives an equal interferer
}

BOOST_AUTO_TEST_CASE(without_capture_any_overlap_is_fatal)
{
    Set(b, {{"Capture", "false"}});
    Wait(Send(a, b));
    Wait(Send(c, b) * 2); // back to back
    BOOST_TEST(log.results == "++");
    links->SetGain("c", "b", 3e-7);
    Set(a, {{"RateControl", "Fixed"}});
    Wait(Send(a, b) - MicroSeconds(5));
    Send(c, b);
    CheckDrops({Reason::RECEIVING, Reason::COLLISION});
}

BOOST_AUTO_TEST_CASE(a_held_link_serves_for_sensing_but_not_as_interference)
{
    const auto overhear = [&](double gain) {
        links->SetResponse("c", "b", TwoPaths(gain, 0));
        log.carrierNs.clear();
        Wait(Send(c, a) * 2);
        return !log.carrierNs.empty();
    };
    BOOST_TEST((overhear(3e-6) && overhear(2e-6) && overhear(0)));
    Send(a, b); // at a rate that the held link would destroy
    BOOST_TEST(overhear(0));
    BOOST_TEST(log.results == "+");
    Wait(MilliSeconds(100));
    BOOST_TEST(!overhear(0));

    // A line of sight is never held.
    links->SetGain("c", "b", 3e-6);
    Wait(Send(c, a) * 2);
    BOOST_TEST(!overhear(0));
}

BOOST_AUTO_TEST_CASE(a_weak_frame_fails_in_its_preamble_or_its_header)
{
    links->SetGain("a", "b", 1e-8);
    Send(a, b);
    CheckDrops({Reason::WEAK_PREAMBLE});
    BOOST_TEST(log.carrierNs.empty());
    Set(b, {{"PreambleThreshold", "-30"}});
    Send(a, b);
    CheckDrops({Reason::WEAK_PREAMBLE, Reason::HEADER_ERROR});
}

BOOST_AUTO_TEST_CASE(half_duplex_cannot_receive_while_it_sends)
{
    Send(a, b);
    Wait(MicroSeconds(5));
    Send(b, c);
    Send(c, b);
    CheckDrops({Reason::TRANSMITTING, Reason::TRANSMITTING});
}

BOOST_AUTO_TEST_CASE(full_duplex_can_and_its_stations_do_not_hear_each_other)
{
    links->SetGain("a", "c", 3e-6);
    for (const auto& phy : {a, b, c})
    {
        Set(phy, {{"FullDuplex", "true"}});
    }
    const Log station(a);
    Send(a, b);
    Wait(MicroSeconds(5));
    BOOST_TEST(!c->IsMediumBusy());
    Send(b, a);
    CheckDrops({});
    BOOST_TEST(log.results + station.results == "++");
}

BOOST_AUTO_TEST_CASE(a_busy_tone_reaches_a_hidden_station_and_disturbs_no_frame)
{
    const Log hidden(c);
    const auto far = Add("far");
    links->SetGain("b", "far", 1e-8);
    Send(a, b);
    Wait(MicroSeconds(2));
    b->SetBusyTone(true);
    Wait(MicroSeconds(8));
    BOOST_TEST((c->IsBusyToneHeard() && c->IsMediumBusy() && !far->IsBusyToneHeard()));
    b->SetBusyTone(false);
    CheckDrops({});
    BOOST_TEST(log.results == "+");
    BOOST_TEST(hidden.carrierNs == std::vector<int64_t>({3000, 11000}));
}

BOOST_AUTO_TEST_CASE(feedback_comes_late_and_sees_interference)
{
    const auto mode = [&](unsigned failures = 0) {
        return a->GetMode(b->GetAddress(), failures).index;
    };
    const unsigned ideal = mode();
    BOOST_TEST((ideal > mode(2) && mode(2) > mode(4) && mode(1000) == 0));

    Set(a, {{"RateControl", "Feedback"}, {"FeedbackDelay", "5ms"}});
    Wait(Send(a, b) + MilliSeconds(4));
    BOOST_TEST(mode() == 0);
    Wait(MilliSeconds(2));
    BOOST_TEST(mode() == ideal);

    links->SetGain("c", "b", 6e-7);
    BOOST_TEST(mode() == ideal);
    Send(c, a);
    Wait(Send(a, b) + MilliSeconds(6));
    BOOST_TEST(mode() < ideal);
    BOOST_TEST(mode() == Quality(a, b, {c->GetAddress()}).mode.index);
}

BOOST_AUTO_TEST_CASE(a_phy_may_be_changed_or_disposed_with_frames_in_the_air)
{
    const auto waveform = ObjectFactory("ns3::ImddDcoOfdm").Create<ImddWaveform>();
    a->SetAttribute("Waveform", PointerValue(waveform));
    Send(a, b);
    Wait(MicroSeconds(5));
    Set(waveform, {{"Bandwidth", "200e6"}});
    CheckDrops({Reason::HEADER_ERROR});
    Wait(Send(a, b) * 2);
    BOOST_TEST(log.results == "+");

    Send(a, b);
    Wait(MicroSeconds(5));
    Send(c, b);
    b->Dispose();
    Simulator::Run();
    BOOST_TEST(log.results == "+");
    BOOST_TEST(!a->GetLinkQuality(b->GetAddress()).has_value());
}

BOOST_AUTO_TEST_CASE(misuse_is_named)
{
    CheckRefusal("at least one MPDU", [&] { Send(a, b, 0); });
    CheckRefusal("GetBaseMode", [&] { a->GetDuration(1, ImddMode()); });
    CheckRefusal("SetChannel", [&] { CreateObject<ImddPhy>()->SetBusyTone(true); });
    Send(a, b);
    CheckRefusal("while it is sending", [&] { Send(a, b); });
}

BOOST_AUTO_TEST_SUITE_END()
