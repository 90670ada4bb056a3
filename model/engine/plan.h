// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_PLAN_H
#define OPTICAL_PLAN_H

#include "frequency-grid.h"
#include "numerics/kernels.h"

namespace ns3::optical
{

/** How much work an accuracy setting buys. */
struct Recipe
{
    double patches;         //!< at least so many in any room
    double maxEdgeM;        //!< and none larger, which the phase at 200 MHz asks for,
    double maxPatches;      //!< unless that takes more than these
    double couplingRays;    //!< from all patches together
    double focusShare;      //!< a patch that holds more of one device's light is split
    size_t maxFocusPatches; //!< that splitting may add
    size_t mostViewRays;    //!< from a device, where there are few links
    size_t leastViewRays;   //!< where there are thousands
    size_t freeViewRays;    //!< from a device that moves
    double clusters;        //!< of the resolvent
    double bandVariance;    //!< of the logarithm of the gain, that may remain within bands
};

/** \param finer one step beyond the accuracy, to estimate its error */
const Recipe& GetRecipe(Accuracy accuracy, bool finer = false);

/** All that says what a solve must do, beside the scene. */
struct Plan
{
    Plan(SolverSettings solver, FrequencyGrid frequencies);

    size_t GetBlocks() const
    {
        return cyclesPerM.size();
    }

    /** \return the limit on reflections at one sample of the grid */
    std::optional<unsigned> GetBounces(size_t sample) const
    {
        return ladder ? static_cast<unsigned>(sample + 1) : settings.bounces;
    }

    /** \return whether any sample holds the reflections of this order */
    bool Reaches(unsigned order) const
    {
        return GetBounces(grid.frequenciesHz.size() - 1).value_or(order) >= order;
    }

    SolverSettings settings;
    FrequencyGrid grid;
    std::vector<Lanes> cyclesPerM; //!< f / c; spare lanes go on in the last step
    Recipe recipe;
    bool solveTransmitters = true;
    bool solveReceivers = true;
    bool open = false;   //!< devices other than the scene's will come, and be linked to each other
    bool ladder = false; //!< sample i stops after i + 1 reflections
    size_t viewRays = 0; //!< for the first reflection
};

} // namespace ns3::optical

#endif
