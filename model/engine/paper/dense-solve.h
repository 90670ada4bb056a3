// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_DENSE_SOLVE_H
#define OPTICAL_DENSE_SOLVE_H

#include "../numerics/aligned-vector.h"

#include "ns3/optical-solver.h"

namespace ns3::optical
{

using DenseValues = AlignedVector<std::complex<double>>;

/** \throws Error if the dense matrices of so many patches, one a thread, do not fit in memory */
void RequireDenseMemory(size_t patches, const SolverSettings& settings);

/**
 * Solve (I - A) x = b, equation (51), in place, by LU factorisation in double precision. That is
 * the inverse of equations (28) and (50).
 * \param matrix the symmetric A, size by size; it is overwritten
 * \param columns each b, one after another
 */
void SolveDense(size_t size, DenseValues& matrix, DenseValues& columns);

} // namespace ns3::optical

#endif
