// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_LINK_ARRAYS_H
#define OPTICAL_LINK_ARRAYS_H

#include "ns3/optical-solver.h"

namespace ns3::optical
{

/** Memory that NumPy takes over without a copy. It starts out unset. */
struct Doubles
{
    explicit Doubles(size_t count)
        : size(count),
          data(new double[count])
    {
    }

    size_t size;
    std::unique_ptr<double[]> data;
};

/** Links in flat arrays, in the order [transmitter][receiver][frequency][real, imaginary]. */
struct LinkArrays
{
    static double CountBytes(size_t links, size_t frequencies);

    /** \throws Error if they do not fit into the memory */
    static LinkArrays Allocate(size_t links, size_t frequencies);

    /** Threads may set different links at once. \throws Error if a value is not finite */
    void Set(size_t index, const LinkSolution& link, const std::vector<double>& frequenciesHz);

    Doubles total;
    Doubles diffuse;
    Doubles losGain;
    Doubles losDelayS;
    size_t patches = 0;
};

/** \return SolveChannel() as arrays */
LinkArrays SolveToArrays(const Scene& scene,
                         const std::vector<double>& frequenciesHz,
                         const SolverSettings& settings);

} // namespace ns3::optical

#endif
