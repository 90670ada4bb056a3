// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_EXCHANGE_MATRIX_H
#define OPTICAL_EXCHANGE_MATRIX_H

#include "../geometry/surfaces.h"
#include "../numerics/arena.h"
#include "../numerics/iteration.h"
#include "../solve-plan.h"
#include "ray-accumulator.h"

namespace ns3::optical
{

/**
 * H(f) of equation (18) times the sending patch's area, in m^2: a sparse symmetric matrix of gains
 * and path lengths that serves every frequency.
 */
struct ExchangeMatrix
{
    /** Make it without rows, for paths up to a length. */
    ExchangeMatrix(std::vector<double> areasM2, float longestM, unsigned threads);

    size_t GetSize() const
    {
        return areaM2.size();
    }

    /** Set a row, with a spare first entry for the diagonal. Each thread may set another. */
    void SetRow(size_t row, const std::vector<RayAccumulator::Bundle>& bundles, unsigned thread);

    /**
     * \return a matrix with fewer entries and the same sums of rows. An entry below a row's mean,
     * times `factor`, gives way to one in so many of its like. The result is not symmetric.
     */
    ExchangeMatrix Thin(float factor, const SolverSettings& settings) const;

    std::vector<double> areaM2;
    std::vector<EntryRow> rows;
    size_t steps;
    float stepM; //!< the unit of Entry::step

  private:
    std::vector<Arena<Entry>> m_entries; //!< for each thread
};

/** A mesh in its room, with what the exchange needs to know of it. */
struct MeshedRoom
{
    /** \return whether a patch is so small that rays from its like would miss it */
    bool IsTiny(size_t patch) const;

    const Surfaces& surfaces;
    std::unique_ptr<const PatchMesh> mesh;
    double edgeM;               //!< of a whole patch
    std::vector<double> passed; //!< by each patch without scattering, as a mirror or as glass
    std::vector<std::vector<double>> reflectivity; //!< [band][patch]: G of equation (19)
};

/**
 * Cast rays from every patch, and count where they land. The counts of both directions are pooled,
 * which makes the result reciprocal, and then balanced.
 * \param rays for each patch, a multiple of LANES
 * \param stage what the progress is reported as, or null
 * \throws Error if it would not fit in the memory
 */
ExchangeMatrix TraceExchange(const MeshedRoom& room,
                             const std::vector<size_t>& rays,
                             const SolverSettings& settings,
                             const char* stage);

/** \return about the most memory that an exchange from so many rays takes */
double EstimateExchangeBytes(double patches, double rays);

/** What BalanceExchange() needs to know of one patch. */
struct PatchTally
{
    double raysPerM2;
    double escaped; //!< how many of its rays have left an open room
    double passed;  //!< as in MeshedRoom
};

/** Turn pooled counts of rays into gains by which each patch sends what it has, equation (41). */
void BalanceExchange(ExchangeMatrix& exchange,
                     const std::vector<PatchTally>& tallies,
                     const SolverSettings& settings);

/** \return the exchange between groups of patches, numbered from 0 */
ExchangeMatrix MergePatches(const ExchangeMatrix& fine, const std::vector<uint32_t>& groupOfPatch);

} // namespace ns3::optical

#endif
