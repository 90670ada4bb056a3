// SPDX-License-Identifier: GPL-2.0-only

#include "comparison.h"

#include <boost/test/unit_test.hpp>

using namespace ns3::lab;

namespace
{

using W = Waveform;

void
CompareWithSamples(Comparison& link, const Scheme& scheme)
{
    BOOST_TEST_CONTEXT(scheme.name << scheme.waveform)
    {
        if (const auto snrDb = link.FindModelSnrDb(scheme))
        {
            // The simulated curve falls, so it crosses the target between these two points.
            const double toleranceDb = scheme.GetToleranceDb();
            const auto rates = link.Simulate(scheme,
                                             link.CountPackets(scheme, *snrDb),
                                             {*snrDb - toleranceDb, *snrDb + toleranceDb});
            BOOST_TEST(rates.front() > scheme.GetTarget());
            BOOST_TEST(rates.back() < scheme.GetTarget());
            return;
        }
        const double snrDb = Comparison::FLOOR_DB;
        BOOST_TEST(link.Simulate(scheme, 15, {snrDb}).front() ==
                       link.GetModelErrorRate(scheme, snrDb),
                   boost::test_tools::tolerance(0.2));
    }
}

Scheme
WithPrefix(Scheme scheme, int prefix)
{
    scheme.link.waveform.prefix = prefix;
    scheme.waveform += Join("|CyclicPrefix=", prefix);
    return scheme;
}

} // namespace

BOOST_AUTO_TEST_SUITE(waveforms)

BOOST_AUTO_TEST_CASE(need_the_snr_of_a_sample_level_simulation)
{
    for (const auto& [file, room] : ROOMS)
    {
        Comparison link(file);
        for (const Scheme& scheme : GetSchemes())
        {
            BOOST_TEST_CONTEXT(room)
            {
                CompareWithSamples(link, scheme);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(hard_clipping_costs_what_it_does_in_samples)
{
    Comparison link("");
    for (const W::Kind kind : {W::DCO_OFDM, W::ACO_OFDM})
    {
        CompareWithSamples(link, Ofdm(kind, W::UNCODED, 2, 1.5)); // a penalty
        CompareWithSamples(link, Ofdm(kind, W::UNCODED, 4, 1.5)); // a floor
    }
}

BOOST_AUTO_TEST_CASE(bursts_of_clipping_lose_the_packets_that_samples_lose)
{
    Comparison link("");
    for (Scheme scheme : {Ofdm(W::DCO_OFDM, W::LDPC, 12, 2.8),
                          Ofdm(W::DCO_OFDM, W::UNCODED, 5, 2.75),
                          Ofdm(W::ACO_OFDM, W::LDPC, 12, 2.7)})
    {
        scheme.countsPackets = true;
        const double ratio =
            link.Simulate(scheme, 400, {90}).front() / link.GetModelErrorRate(scheme, 90);
        BOOST_TEST(std::max(ratio, 1 / ratio) < 3, scheme.name << " is off by " << ratio);
    }
}

BOOST_AUTO_TEST_CASE(many_peaks_and_a_slow_led_lose_the_packets_that_samples_lose)
{
    Comparison link("");
    for (const Scheme& scheme : {Ofdm(W::DCO_OFDM, W::LDPC, 6, 1.39),
                                 Ofdm(W::DCO_OFDM, W::LDPC, 8, 1.72),
                                 Ofdm(W::ACO_OFDM, W::LDPC, 8, 1.73),
                                 Ofdm(W::DCO_OFDM, W::LDPC, 9, 2.16), // a word fills a symbol
                                 Saturated(Filtered(Ofdm(W::DCO_OFDM, W::LDPC, 12)), 8.9e-6)})
    {
        const double ratio =
            link.Simulate(scheme, 200, {90}).front() / link.GetModelErrorRate(scheme, 90);
        BOOST_TEST(std::max(ratio, 1 / ratio) < 3, scheme.name << " is off by " << ratio);
    }
}

BOOST_AUTO_TEST_CASE(real_hardware_costs_what_it_does_in_samples)
{
    Comparison link("");
    for (const Scheme& scheme : {Filtered(Trained(Ofdm(W::DCO_OFDM, W::LDPC, 5), 1)),
                                 Filtered(Dimmed(Ofdm(W::DCO_OFDM, W::LDPC, 5), 0.5)),
                                 Filtered(OnRapp(Ofdm(W::DCO_OFDM, W::LDPC, 9))),
                                 Filtered(OnTable(Ofdm(W::DCO_OFDM, W::LDPC, 7))),
                                 Saturated(Ofdm(W::DCO_OFDM, W::LDPC, 5), 7.5e-6),
                                 Saturated(Pulses(W::UNEQUALISED, 1), 7e-6),
                                 Saturated(Pulses(W::UNEQUALISED, 2), 9.5e-6)})
    {
        CompareWithSamples(link, scheme);
    }
}

BOOST_AUTO_TEST_CASE(an_echo_beyond_the_prefix_gives_the_floor_of_samples)
{
    Comparison link("");
    link.SetResponse([](double hz) {
        return 1e-6 * (1.0 + std::polar(0.5, -2 * ns3::optical::PI * hz * 563e-9));
    });
    for (const Scheme& scheme :
         {Ofdm(W::DCO_OFDM, W::UNCODED, 4), Ofdm(W::ACO_OFDM, W::UNCODED, 4)})
    {
        BOOST_TEST(!link.FindModelSnrDb(scheme).has_value());
        CompareWithSamples(link, scheme);
    }
    const Scheme covered = WithPrefix(Ofdm(W::DCO_OFDM, W::UNCODED, 3), 4);
    BOOST_TEST(link.FindModelSnrDb(covered).has_value());
    CompareWithSamples(link, covered);
}

BOOST_AUTO_TEST_SUITE_END()
