// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_SOLVE_PLAN_H
#define OPTICAL_SOLVE_PLAN_H

#include "frequency-grid.h"
#include "numerics/kernels.h"

namespace ns3::optical
{

/**
 * How much work an accuracy setting buys. The values were found by trial against path tracing:
 * each trades time or memory for one part of the error, and none follows from a formula.
 */
struct AccuracyBudget
{
    /** No room has fewer patches. More of them follow the light across a small room better. */
    double minPatches;
    /** No patch is larger. A patch has one delay, so its edge limits the phase at 200 MHz. */
    double maxEdgeM;
    /** A large room gets larger patches instead of more than these, to bound time and memory. */
    double maxPatches;
    /** The relative noise that the rays between patches may give a link, if they were random. */
    double linkNoise;
    /** The rays from all patches together: the least, and the most before the devices' cost. */
    double leastCouplingRays;
    double mostCouplingRays;
    /** A patch that holds more of one device's light is split, which narrow beams need. */
    double maxPatchShare;
    /** Such splitting makes at most so many patches, for all devices together. */
    size_t maxRefinedPatches;
    /** The error that patches may give a link by spreading light evenly, by an estimate about twice
     * too high. */
    double linkBlur;
    /** To meet that, a round quarters at most so many patches, before the devices' cost. */
    double maxSplitPatches;
    /** Rays from each device where links are few. They set the noise of the first reflection. */
    size_t mostViewRays;
    /** The same where there are thousands of links, each of which costs a pass over its rays. */
    size_t leastViewRays;
    /** The same for a free device in a simulation, which casts them anew at each key pose. */
    size_t freeViewRays;
    /** The same for a free device at rest. A link that proves noisy gets up to the most. */
    size_t restViewRays;
    /** Of the Resolvent. More reach higher frequencies between stations, at a quadratic cost. */
    double clusters;
    /** Of the logarithm of the gain, left within bands of wavelength. Each band costs a solve. */
    double bandVariance;
};

/** \param finer one step beyond the accuracy, to estimate its error */
const AccuracyBudget& GetBudget(Accuracy accuracy, bool finer = false);

/**
 * \return the rays of a device for each of so many links
 * \param linksWithMostRays up to so many get all; beyond, the rays are halved to keep the work
 * level
 */
size_t ShareViewRays(const AccuracyBudget& budget, size_t links, size_t linksWithMostRays);

/** All that says what a solve must do, beside the scene. */
struct SolvePlan
{
    SolvePlan(SolverSettings solver, FrequencyGrid frequencies);

    size_t GetBlocks() const
    {
        return cyclesPerM.size();
    }

    /** \return the limit on reflections at one sample of the grid */
    std::optional<unsigned> GetBounces(size_t sample) const
    {
        return byOrder ? static_cast<unsigned>(sample + 1) : settings.bounces;
    }

    /** \return whether any sample holds the reflections of this order */
    bool Reaches(unsigned order) const
    {
        return GetBounces(grid.frequenciesHz.size() - 1).value_or(order) >= order;
    }

    SolverSettings settings;
    FrequencyGrid grid;
    std::vector<Lanes> cyclesPerM; //!< f / c; spare lanes go on in the last step
    AccuracyBudget budget;
    bool solveTransmitters = true;
    bool solveReceivers = true;
    /** Whether devices other than the scene's will come, and be linked to each other. */
    bool forFreeDevices = false;
    bool byOrder = false; //!< sample i stops after i + 1 reflections
    size_t viewRays = 0;  //!< for the first reflection
};

} // namespace ns3::optical

#endif
