// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_WORK_H
#define OPTICAL_WORK_H

#include "ns3/optical-solver.h"

namespace ns3::optical
{

/** \return how many threads the settings ask for */
unsigned CountThreads(const SolverSettings& settings);

/**
 * Run task(index, thread) for each index below count, and report the progress under `stage`, unless
 * that is null. A task's result must not depend on its thread, which is only for scratch space.
 * Of several exceptions, that of the lowest index is thrown.
 */
void RunTasks(const SolverSettings& settings,
              const char* stage,
              size_t count,
              const std::function<void(size_t, unsigned)>& task);

/** The same for patches, or other items that are too small to be a task each. */
void ForEachPatch(const SolverSettings& settings,
                  const char* stage,
                  size_t patches,
                  const std::function<void(size_t, unsigned)>& work);

/** \throws Error, naming what needs so much and the cure, if this process cannot have the bytes */
void RequireMemory(double bytes, const std::string& what, const std::string& cure);

} // namespace ns3::optical

#endif
