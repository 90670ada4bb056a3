// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_RESOLVENT_H
#define OPTICAL_RESOLVENT_H

#include "exchange-matrix.h"
#include "patch-clusters.h"
#include "transport.h"

namespace ns3::optical
{

/**
 * (I - H G)^-1, equation (27), between a few hundred clusters of patches, for links of which both
 * ends move. It holds the reflections from the second on, up to the frequency that the clusters
 * resolve.
 */
class Resolvent
{
  public:
    Resolvent(const PatchClusters& clusters, const SolvePlan& plan);

    /** \return the radiosity [source cluster][cluster][block] for each band, as Kernels::addPacked
     * reads it */
    std::vector<Blocks> Solve(const ExchangeMatrix& fine) const;

    /** Add the response of one band, times `scale`. \param matrix that band's part of Solve() */
    void Add(const DeviceView& emitter,
             const DeviceView& detector,
             size_t band,
             const Blocks& matrix,
             float scale,
             Blocks& out) const;

    /** Do the part of Add() that depends on one end alone. The view keeps it. */
    void Prepare(const DeviceView& view, size_t band, const Blocks& matrix) const;

  private:
    /** \return the view's taps on the clusters; the caller holds the view's mutex */
    const std::vector<Tap>& GetTaps(const DeviceView& view, size_t band) const;

    const PatchClusters& m_clusters;
    const SolvePlan& m_plan;
    std::vector<Lanes> m_taper; //!< for each block that is kept
};

} // namespace ns3::optical

#endif
