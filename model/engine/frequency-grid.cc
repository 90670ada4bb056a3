// SPDX-License-Identifier: GPL-2.0-only

#include "frequency-grid.h"

#include "../scene/fail.h"
#include "geometry/room-statistics.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

// The next four were chosen by trial. Closer samples interpolate better, and each costs a solve.

/** The widest step is 1 over so many crossing times: a crossing turns the phase by 36 degrees. */
constexpr double SAMPLES_A_TURN = 10;
/** Near 0 Hz a step is this share of the distance to the tail's pole, within which H is smooth. */
constexpr double STEP_OVER_POLE_DISTANCE = 0.2;
/** The delay that is taken out before interpolating, in crossing times: amid the early echoes. */
constexpr double CENTRE_DELAY_CROSSINGS = 1.2;
/** By how much each Accuracy multiplies the number of samples. */
constexpr double SAMPLE_DENSITY[] = {0.7, 1, 1.4};

/** Samples in one Lagrange polynomial. */
constexpr int INTERPOLATION_TAPS = 8;

} // namespace

FrequencyGrid
ChooseGrid(const Scene& scene, double maxFrequencyHz, Accuracy accuracy)
{
    if (!(maxFrequencyHz >= 0 && maxFrequencyHz <= 1e11))
    {
        Fail("the highest frequency must be from 0 to 1e11 Hz");
    }
    // Echoes that keep their shape come within a few crossings of the room, and set the widest
    // step. The long tail is smooth in time, so it acts only near 0 Hz: a pole, at the distance
    // below.
    const double density = SAMPLE_DENSITY[static_cast<int>(accuracy)];
    const auto surfaces = MakeSurfaces(scene);
    const double crossingS = surfaces->GetReachM() / SPEED_OF_LIGHT;
    const double widestHz = 1 / (SAMPLES_A_TURN * crossingS);
    const double poleHz = 1 / (2 * PI * GetDecayTimeS(*surfaces));
    if (maxFrequencyHz / widestHz > 1e5)
    {
        Fail("a band of ",
             maxFrequencyHz,
             " Hz would take over 100000 frequencies in a room of this size; narrow the band");
    }
    FrequencyGrid grid{{0}, CENTRE_DELAY_CROSSINGS * crossingS};
    auto& f = grid.frequenciesHz;
    // Two more samples keep the band's end away from the end of the last polynomial.
    while (f.size() < INTERPOLATION_TAPS || f[f.size() - 3] < maxFrequencyHz)
    {
        f.push_back(f.back() +
                    std::min(widestHz, STEP_OVER_POLE_DISTANCE * std::hypot(f.back(), poleHz)) /
                        density);
    }
    return grid;
}

Resampler::Resampler(const FrequencyGrid& grid, const std::vector<double>& frequenciesHz)
    : m_samples(grid.frequenciesHz.size()),
      m_taps(std::min<size_t>(INTERPOLATION_TAPS, 2 * grid.frequenciesHz.size() - 1))
{
    const auto& known = grid.frequenciesHz;
    const int taps = static_cast<int>(m_taps);
    const int size = static_cast<int>(known.size());
    const auto at = [&](int index) { return index < 0 ? -known[-index] : known[index]; };
    for (const double f : frequenciesHz)
    {
        if (known.empty() || !(f >= 0 && f <= known.back()))
        {
            Fail("the frequency ",
                 f,
                 " Hz is outside the band that the room was solved for; call RequireFrequency() on "
                 "its link table first");
        }
        // H(-f) is the conjugate of H(f), which extends the samples below 0.
        const auto above =
            static_cast<int>(std::lower_bound(known.begin(), known.end(), f) - known.begin());
        const int first = std::clamp(above - taps / 2, 1 - size, size - taps);
        for (int i = first; i < first + taps; ++i)
        {
            double weight = 1;
            for (int k = first; k < first + taps; ++k)
            {
                weight *= k == i ? 1 : (f - at(k)) / (at(i) - at(k));
            }
            m_indices.push_back(i);
            m_weights.push_back(weight * std::polar(1.0, 2 * PI * (at(i) - f) * grid.centreDelayS));
        }
    }
}

Response
Resampler::operator()(const Response& samples) const
{
    if (samples.size() != m_samples)
    {
        Fail("a response of ", samples.size(), " samples does not fit a grid of ", m_samples);
    }
    Response response(m_indices.size() / m_taps);
    for (size_t i = 0; i < response.size(); ++i)
    {
        double re = 0;
        double im = 0;
        for (size_t tap = i * m_taps; tap < (i + 1) * m_taps; ++tap)
        {
            const auto& sample = samples[std::abs(m_indices[tap])];
            const double imaginary = m_indices[tap] < 0 ? -sample.imag() : sample.imag();
            re += m_weights[tap].real() * sample.real() - m_weights[tap].imag() * imaginary;
            im += m_weights[tap].real() * imaginary + m_weights[tap].imag() * sample.real();
        }
        response[i] = {re, im};
    }
    return response;
}

} // namespace ns3::optical
