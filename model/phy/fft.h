// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_FFT_H
#define IMDD_FFT_H

#include <complex>
#include <vector>

namespace ns3::imdd
{

/**
 * \param spectrum the bins from 0 up, of a real signal; missing ones are 0
 * \return x[n], the sum over positive and negative k of spectrum[k] exp(j 2 pi k n / size)
 */
std::vector<double> ToSamples(std::vector<std::complex<double>> spectrum, size_t size);

/** \return the bins 0 to size / 2 of the sum over n of samples[n] exp(-j 2 pi k n / size) */
std::vector<std::complex<double>> ToSpectrum(std::vector<double> samples);

} // namespace ns3::imdd

#endif
