// SPDX-License-Identifier: GPL-2.0-only

#include "dense-solve.h"

#include "../numerics/work.h"

#include <Eigen/LU>

namespace ns3::optical
{

void
RequireDenseMemory(size_t patches, const SolverSettings& settings)
{
    RequireMemory(16.0 * CountThreads(settings) * static_cast<double>(patches) *
                      static_cast<double>(patches),
                  "a direct solve of " + std::to_string(patches) + " patches",
                  "lower the resolution or use the Krylov solver");
}

void
SolveDense(size_t size, DenseValues& matrix, DenseValues& columns)
{
    const auto n = static_cast<Eigen::Index>(size);
    Eigen::Map<Eigen::MatrixXcd> a(matrix.data(), n, n);
    Eigen::Map<Eigen::MatrixXcd> b(columns.data(),
                                   n,
                                   static_cast<Eigen::Index>(columns.size() / size));
    a.diagonal().array() -= 1;
    const Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXcd>> lu(a);
    const Eigen::MatrixXcd x = lu.solve(b);
    b = -x;
}

} // namespace ns3::optical
