// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_FFT_H
#define OPTICAL_FFT_H

#include <complex>
#include <memory>
#include <vector>

namespace ns3::optical
{

/** \return the least even size from `size` up that has no prime factor above 5 */
size_t NextFftSize(size_t size);

/**
 * Transforms, in place, of the columns of its own single-precision array.
 * The plans are estimated, not measured, so that every run rounds alike.
 */
class ColumnFft
{
  public:
    ColumnFft(size_t rows, size_t columns);
    ~ColumnFft();

    std::complex<float>* GetRow(size_t row)
    {
        return m_data + row * m_columns;
    }

    /** Set the rows from `first` on to 0. */
    void ClearFrom(size_t first);
    void Forward();
    /** Without the factor 1 / rows. */
    void Backward();

  private:
    struct Plans;

    size_t m_rows;
    size_t m_columns;
    std::complex<float>* m_data;
    std::unique_ptr<Plans> m_plans;
};

/**
 * \param spectrum the bins from 0 up, of a real signal; missing ones are 0
 * \return x[n], the sum over positive and negative k of spectrum[k] exp(j 2 pi k n / size)
 */
std::vector<double> ToSamples(std::vector<std::complex<double>> spectrum, size_t size);

/** \return the bins 0 to size / 2 of the sum over n of samples[n] exp(-j 2 pi k n / size) */
std::vector<std::complex<double>> ToSpectrum(std::vector<double> samples);

} // namespace ns3::optical

#endif
