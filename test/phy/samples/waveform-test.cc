// SPDX-License-Identifier: GPL-2.0-only

#include "comparison.h"

#include <boost/test/unit_test.hpp>

using namespace ns3::lab;

namespace
{

void
CompareWithSamples(Comparison& link, const Scheme& scheme)
{
    BOOST_TEST_CONTEXT(scheme.name)
    {
        if (const auto snrDb = link.FindModelSnrDb(scheme))
        {
            // The simulated curve falls, so it crosses the target between these two points.
            const double toleranceDb = scheme.GetToleranceDb();
            const auto samples = link.Simulate(scheme, link.CountPackets(scheme, *snrDb), *snrDb);
            BOOST_TEST(samples->GetErrorRate(*snrDb - toleranceDb) > scheme.GetTarget());
            BOOST_TEST(samples->GetErrorRate(*snrDb + toleranceDb) < scheme.GetTarget());
            return;
        }
        const double snrDb = Comparison::FLOOR_DB;
        BOOST_TEST(link.Simulate(scheme, 15, snrDb)->GetErrorRate(snrDb) ==
                       link.GetModelErrorRate(scheme, snrDb),
                   boost::test_tools::tolerance(0.2));
    }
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
            // LDPC is slow to decode, so here it is tried on the worst channel only.
            if (scheme.waveform.code == samplelevel::Waveform::LDPC_1_2 && file != "seminar.json")
            {
                continue;
            }
            BOOST_TEST_CONTEXT(room)
            {
                CompareWithSamples(link, scheme);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(hard_clipping_costs_what_it_does_in_samples)
{
    using W = samplelevel::Waveform;
    Comparison link("");
    const std::string dco = "ns3::ImddDcoOfdm[Code=None|Bias=1.5|Headroom=1.5]";
    CompareWithSamples(link, {"DCO, penalty", {W::DCO_OFDM, 2, W::UNCODED, 2, 1.5}, dco, 2});
    CompareWithSamples(link, {"DCO, floor", {W::DCO_OFDM, 6, W::UNCODED, 2, 1.5}, dco, 4});
    const std::string aco = "ns3::ImddAcoOfdm[Code=None|Headroom=1.5]";
    CompareWithSamples(link, {"ACO, penalty", {W::ACO_OFDM, 2, W::UNCODED, 2, 1.5}, aco, 2});
    CompareWithSamples(link, {"ACO, floor", {W::ACO_OFDM, 6, W::UNCODED, 2, 1.5}, aco, 4});
}

BOOST_AUTO_TEST_CASE(an_echo_beyond_the_prefix_gives_the_floor_of_samples)
{
    using W = samplelevel::Waveform;
    Comparison link("");
    link.SetResponse([](double hz) {
        return 1e-6 * (1.0 + std::polar(0.5, -2 * ns3::optical::PI * hz * 563e-9));
    });
    const Scheme dco{"DCO", {W::DCO_OFDM, 6}, "ns3::ImddDcoOfdm[Code=None]", 4};
    const Scheme aco{"ACO", {W::ACO_OFDM, 6, W::UNCODED, 2, 4}, "ns3::ImddAcoOfdm[Code=None]", 4};
    for (const Scheme& scheme : {dco, aco})
    {
        BOOST_TEST(!link.FindModelSnrDb(scheme).has_value());
        CompareWithSamples(link, scheme);
    }
    const Scheme covered{"long",
                         {W::DCO_OFDM, 4, W::UNCODED, 4},
                         "ns3::ImddDcoOfdm[Code=None|CyclicPrefix=4]",
                         3};
    BOOST_TEST(link.FindModelSnrDb(covered).has_value());
    CompareWithSamples(link, covered);
}

BOOST_AUTO_TEST_SUITE_END()
