// SPDX-License-Identifier: GPL-2.0-only

#include "../support/scratch-folder.h"

#include "ns3/optical-response-file.h"

#ifdef OPTICAL_HAVE_MATIO
#include <matio.h>
#endif

using namespace ns3::optical;
using boost::test_tools::tolerance;

namespace
{

struct ResponseFileFixture : ScratchFolder
{
    std::string path = folder + "/response";
};

std::complex<double>
TransformBins(const ImpulseResponse& bins, double frequencyHz)
{
    std::complex<double> sum;
    for (size_t i = 0; i < bins.gains.size(); ++i)
    {
        const double timeS = bins.startS + static_cast<double>(i) * bins.stepS;
        sum += bins.gains[i] * std::polar(1.0, -2 * PI * frequencyHz * timeS);
    }
    return sum;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(response_file, ResponseFileFixture)

BOOST_AUTO_TEST_CASE(an_exported_response_comes_back_at_every_frequency)
{
    // A direct path between two bins, and an exponential tail.
    const auto truth = [](double f) {
        return 1e-6 * std::polar(1.0, -2 * PI * f * 7.1e-9) +
               2e-6 * std::polar(1.0, -2 * PI * f * 15e-9) / std::complex(1.0, 2 * PI * f * 20e-9);
    };
    Response samples;
    for (int i = 0; i <= 250; ++i)
    {
        samples.push_back(truth(i * 1e6));
    }
    const ImpulseResponse bins = ToFlatImpulseResponse(samples, 2e-9);
    WriteImpulseResponses(path, {{"lamp, \"big\"", "=1+1", bins}, {"b", "c", bins}});
    const auto links = ReadImpulseResponses(path);
    BOOST_REQUIRE(links.size() == 2U);
    BOOST_TEST(links[0].emitter == "lamp, \"big\"");
    BOOST_TEST(links[0].detector == "=1+1");
    for (int i = 0; i < 540; ++i)
    {
        BOOST_TEST(std::abs(TransformBins(links[1].response, i * 0.37e6) - truth(i * 0.37e6)) <
                   1e-3 * truth(0).real());
    }
}

BOOST_AUTO_TEST_CASE(names_that_would_not_come_back_are_not_written)
{
    for (const char* name : {"a -> b", "a\nb"})
    {
        CheckRefused(
            [&] {
                WriteImpulseResponses(path, {{name, "c", {0, 1e-9, {1e-6}}}});
            },
            "read back");
    }
}

BOOST_AUTO_TEST_CASE(no_nan_is_written)
{
    for (const ImpulseResponse& bad :
         {ImpulseResponse{0, 0, {1e-6}}, ImpulseResponse{0, 1e-9, {NAN}}})
    {
        CheckRefused([&] { WriteImpulseResponses(path, {{"a", "b", bad}}); }, "finite numbers");
    }
}

BOOST_AUTO_TEST_CASE(times_come_in_any_unit_and_at_any_steps)
{
    for (const char* text : {"time_s,gain\n1e-8,1e-6\n2e-8,1e-6\n",
                             "Delay (\xC2\xB5s);h\r\n0,01;1e-6\r\n0,02;1e-6\r\n",
                             "gain,time (ns)\n1e-6,10\n1e-6,20\n",
                             "10 1e-6\n15 0\n20 1e-6\n",
                             "1e-8,1e-6\n2e-8,1e-6\n",
                             "t_ps,gain\n20000,1e-6\n3333,0\n10000,1e-6\n"})
    {
        BOOST_TEST_INFO_SCOPE(text);
        const auto links = ReadImpulseResponses(Save("h.csv", text));
        BOOST_TEST(links.at(0).emitter.empty());
        BOOST_TEST(TransformBins(links[0].response, 0).real() == 2e-6, tolerance(1e-9));
        BOOST_TEST(TransformBins(links[0].response, 25e6).imag() == -1e-6, tolerance(1e-5));
        BOOST_TEST(std::abs(TransformBins(links[0].response, 50e6)) < 1e-11);
    }
}

BOOST_AUTO_TEST_CASE(what_is_unclear_is_refused)
{
    for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
             {"0.01,1e-6\n0.02,1e-6\n", "unit of the times"},
             {"time_s,gain\n1,1e-6\n2,1e-6\n", "too long"},
             {"time_ns,gain\n1,-60\n2,-70\n", "not dB"},
             {"time_ns,gain\n1,300\n2,200\n", "density"},
             {"time_ns,a,b\n1,0,0\n", "EMITTER -> DETECTOR"},
             {"time_ns,a->b,gain: a -> b\n1,0,0\n", "twice"},
             {"# optical-indoor impulse responses, version 2\ntime_ns,gain\n1,0\n", "version"}})
    {
        CheckRefused([&, bytes = text] { ReadImpulseResponses(Save("h.csv", bytes)); }, words);
    }
}

#ifdef OPTICAL_HAVE_MATIO
BOOST_AUTO_TEST_CASE(a_tgbb_file_is_read)
{
    std::array<uint8_t, 3> timesNs{1, 2, 3};
    std::array<double, 3> gains{0, 2e-6, 1e-6};
    std::array<size_t, 2> dims{3, 1};
    mat_t* file = Mat_CreateVer(path.c_str(), nullptr, MAT_FT_MAT5);
    for (matvar_t* variable :
         {Mat_VarCreate("averun1", MAT_C_UINT8, MAT_T_UINT8, 2, dims.data(), timesNs.data(), 0),
          Mat_VarCreate("averun2", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, dims.data(), gains.data(), 0)})
    {
        Mat_VarWrite(file, variable, MAT_COMPRESSION_ZLIB);
        Mat_VarFree(variable);
    }
    Mat_Close(file);
    const ImpulseResponse bins = ReadImpulseResponses(path).at(0).response;
    BOOST_TEST(bins.startS == 1e-9, tolerance(1e-12));
    BOOST_TEST(bins.stepS == 1e-9, tolerance(1e-12));
    BOOST_TEST(bins.gains == gains, boost::test_tools::per_element());

    std::filesystem::resize_file(path, 140);
    CheckRefused([&] { ReadImpulseResponses(path); }, path);
}
#else
BOOST_AUTO_TEST_CASE(a_mat_file_names_the_missing_library)
{
    std::ofstream(path) << "MATLAB" << std::string(118, ' ') << '\0' << "\1IM";
    CheckRefused([&] { ReadImpulseResponses(path); }, "libmatio");
}
#endif

BOOST_AUTO_TEST_SUITE_END()
