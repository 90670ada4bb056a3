// SPDX-License-Identifier: GPL-2.0-only

#include "fft.h"

#include <fftw3.h>
#include <map>
#include <memory>

namespace ns3::imdd
{

namespace
{

using FftPlan = std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)>;

// Estimated plans are the same in every run, and leave the arrays alone.
constexpr unsigned FFT_FLAGS = FFTW_ESTIMATE | FFTW_UNALIGNED;

template <typename Planner>
fftw_plan
FindPlan(size_t size, Planner planner)
{
    static std::map<size_t, FftPlan> plans; // one map for each direction
    auto found = plans.find(size);
    if (found == plans.end())
    {
        found = plans.emplace(size, FftPlan(planner(), fftw_destroy_plan)).first;
    }
    return found->second.get();
}

} // namespace

std::vector<double>
ToSamples(std::vector<std::complex<double>> spectrum, size_t size)
{
    spectrum.resize(size / 2 + 1);
    std::vector<double> samples(size);
    const auto in = reinterpret_cast<fftw_complex*>(spectrum.data());
    const auto planner = [&] { return fftw_plan_dft_c2r_1d(size, in, samples.data(), FFT_FLAGS); };
    fftw_execute_dft_c2r(FindPlan(size, planner), in, samples.data());
    return samples;
}

std::vector<std::complex<double>>
ToSpectrum(std::vector<double> samples)
{
    const size_t size = samples.size();
    std::vector<std::complex<double>> spectrum(size / 2 + 1);
    const auto out = reinterpret_cast<fftw_complex*>(spectrum.data());
    const auto planner = [&] { return fftw_plan_dft_r2c_1d(size, samples.data(), out, FFT_FLAGS); };
    fftw_execute_dft_r2c(FindPlan(size, planner), samples.data(), out);
    return spectrum;
}

} // namespace ns3::imdd
