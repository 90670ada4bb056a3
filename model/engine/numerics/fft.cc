// SPDX-License-Identifier: GPL-2.0-only

#include "fft.h"

#include <algorithm>
#include <fftw3.h>
#include <map>
#include <mutex>

namespace ns3::optical
{
namespace
{

/** FFTW's planner is not thread-safe. */
std::mutex g_planner;

/** That of the widest vector. */
constexpr std::align_val_t ALIGNMENT{64};

using FftPlan = std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)>;

// Estimated plans are the same in every run, and leave the arrays alone.
constexpr unsigned FFT_FLAGS = FFTW_ESTIMATE | FFTW_UNALIGNED;

template <typename Planner>
fftw_plan
FindPlan(size_t size, Planner planner)
{
    static std::map<size_t, FftPlan> plans; // one map for each direction
    const std::lock_guard lock(g_planner);
    auto found = plans.find(size);
    if (found == plans.end())
    {
        found = plans.emplace(size, FftPlan(planner(), fftw_destroy_plan)).first;
    }
    return found->second.get();
}

} // namespace

size_t
NextFftSize(size_t size)
{
    for (size = std::max<size_t>(2, size + size % 2);; size += 2)
    {
        size_t rest = size;
        for (const size_t factor : {2, 3, 5})
        {
            while (rest % factor == 0)
            {
                rest /= factor;
            }
        }
        if (rest == 1)
        {
            return size;
        }
    }
}

struct ColumnFft::Plans
{
    fftwf_plan forward;
    fftwf_plan backward;
};

ColumnFft::ColumnFft(size_t rows, size_t columns)
    : m_rows(rows),
      m_columns((columns + 3) / 4 * 4), // whole vectors, for FFTW's fast codelets
      m_plans(std::make_unique<Plans>())
{
    m_data = new (ALIGNMENT) std::complex<float>[m_rows * m_columns];
    auto* data = reinterpret_cast<fftwf_complex*>(m_data);
    const std::lock_guard lock(g_planner);
    const int size = static_cast<int>(m_rows);
    const int count = static_cast<int>(m_columns);
    const auto plan = [&](int sign) {
        return fftwf_plan_many_dft(1,
                                   &size,
                                   count,
                                   data,
                                   nullptr,
                                   count,
                                   1,
                                   data,
                                   nullptr,
                                   count,
                                   1,
                                   sign,
                                   FFTW_ESTIMATE);
    };
    *m_plans = {plan(FFTW_FORWARD), plan(FFTW_BACKWARD)};
}

ColumnFft::~ColumnFft()
{
    const std::lock_guard lock(g_planner);
    fftwf_destroy_plan(m_plans->forward);
    fftwf_destroy_plan(m_plans->backward);
    operator delete[](m_data, ALIGNMENT);
}

void
ColumnFft::ClearFrom(size_t first)
{
    std::fill(GetRow(first), GetRow(m_rows), std::complex<float>());
}

void
ColumnFft::Forward()
{
    fftwf_execute(m_plans->forward);
}

void
ColumnFft::Backward()
{
    fftwf_execute(m_plans->backward);
}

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

} // namespace ns3::optical
