// SPDX-License-Identifier: GPL-2.0-only

#include "../channel/channel-fixture.h"
#include "lab.h"

using namespace ns3;
using namespace ns3::lab;

namespace
{

/** \return the SNR of DCO-OFDM from 1 W, far from clipping, over a flat link of this gain */
double
GetFlatSnrDb(const std::string& receiver, double gain, const optical::Detector& optics = {"b"})
{
    Lab lab;
    lab.links->SetGain("a", "b", gain);
    const Settings settings =
        With(WHITE,
             {{"Waveform", "ns3::ImddDcoOfdm[Bias=10|Headroom=10]"},
              {"Receiver", "ns3::ImddReceiver[AvalancheGain=1|" + receiver + "]"}});
    const auto a = lab.Add("a", settings);
    return Quality(a, lab.Add(OpticalRole::STATION, {}, {optics}, settings)).sinrDb;
}

/** \return the same by hand: a tenth of the mean current, over the noise of 245 subcarriers */
double
CalculateSnrDb(double gain, double noiseA2PerHz)
{
    return 10 * std::log10(std::pow(0.53 * gain / 10, 2) / (noiseA2PerHz * 245 * 195312.5));
}

} // namespace

BOOST_AUTO_TEST_SUITE(receiver_noise)

BOOST_AUTO_TEST_CASE(a_density_takes_the_place_of_shot_and_thermal_noise)
{
    const double snrDb = GetFlatSnrDb("Response=Flat|NoiseDensity=1e-21|AmbientCurrent=1", 1e-4);
    BOOST_CHECK_SMALL(snrDb - CalculateSnrDb(1e-4, 1e-21), 0.01);
}

BOOST_AUTO_TEST_CASE(the_filter_acts_on_signal_and_noise_alike)
{
    for (const std::string noise :
         {"AmbientCurrent=0", "AmbientCurrent=5e-3", "NoiseDensity=1e-21"})
    {
        const double flatDb = GetFlatSnrDb(noise + "|Response=Flat", 1e-5);
        BOOST_CHECK_SMALL(GetFlatSnrDb(noise + "|Cutoff=20e6", 1e-5) - flatDb, 0.05);
        BOOST_CHECK_SMALL(GetFlatSnrDb(noise + "|Response=Tgbb", 1e-5) - flatDb, 0.05);
    }
}

BOOST_AUTO_TEST_CASE(ambient_lux_pass_the_optics)
{
    const std::string receiver = "Response=Flat|Capacitance=1e-15|Temperature=1|"
                                 "AmbientCurrent=0|AmbientIlluminance=500";
    const double bareDb = CalculateSnrDb(1e-8, 2 * 1.602e-19 * 110e-6);
    BOOST_CHECK_SMALL(GetFlatSnrDb(receiver, 1e-8) - bareDb, 0.05);

    // The link's gain is given, so the optics act here on the ambient light alone.
    optical::Detector narrow{"b"};
    narrow.fovDeg = 30;
    BOOST_CHECK_SMALL(GetFlatSnrDb(receiver, 1e-8, narrow) - bareDb - 6.02, 0.05);
    narrow.concentratorIndex = 1.5;
    BOOST_CHECK_SMALL(GetFlatSnrDb(receiver, 1e-8, narrow) - bareDb + 3.52, 0.05);
    optical::Detector infrared{"b"};
    infrared.filter = optical::Spectrum(optical::Spectrum::Table{{790, 0.1}, {800, 1}});
    BOOST_CHECK_SMALL(GetFlatSnrDb(receiver, 1e-8, infrared) - bareDb - 10, 0.05);
}

BOOST_AUTO_TEST_SUITE_END()
