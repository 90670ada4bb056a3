// SPDX-License-Identifier: GPL-2.0-only

#include "work.h"

#include "../../scene/fail.h"
#include "interruption.h"
#include "machine.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <iomanip>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

namespace ns3::optical
{
namespace
{

thread_local const std::atomic<bool>* g_stopFlag = nullptr;

} // namespace

Interruptible::Interruptible(const std::atomic<bool>* stop)
    : m_outer(std::exchange(g_stopFlag, stop))
{
}

Interruptible::~Interruptible()
{
    g_stopFlag = m_outer;
}

void
CheckInterruption()
{
    if (g_stopFlag != nullptr && *g_stopFlag)
    {
        Fail("the work was interrupted");
    }
}

unsigned
CountThreads(const SolverSettings& settings)
{
    constexpr unsigned MAX_THREADS = 256;
    return std::min(settings.threads > 0 ? settings.threads : CountUsableCores(), MAX_THREADS);
}

void
RunTasks(const SolverSettings& settings,
         const char* stage,
         size_t count,
         const std::function<void(size_t, unsigned)>& task)
{
    std::atomic<size_t> next{0};
    std::mutex mutex;
    size_t done = 0;
    size_t failedIndex = count;
    std::exception_ptr failure;
    const std::atomic<bool>* const stop = g_stopFlag;
    const auto work = [&](unsigned thread) {
        const Interruptible likeTheCaller(stop);
        for (size_t index = next++; index < count; index = next++)
        {
            try
            {
                CheckInterruption();
                task(index, thread);
                if (stage != nullptr && settings.progress)
                {
                    const std::lock_guard lock(mutex);
                    settings.progress(stage,
                                      static_cast<double>(++done) / static_cast<double>(count));
                }
            }
            catch (...)
            {
                const std::lock_guard lock(mutex);
                next = count;
                if (index < failedIndex)
                {
                    failedIndex = index;
                    failure = std::current_exception();
                }
            }
        }
    };

    std::vector<std::thread> helpers;
    const size_t threads = std::min<size_t>(CountThreads(settings), count);
    for (unsigned thread = 1; thread < threads; ++thread)
    {
        try
        {
            helpers.emplace_back(work, thread);
        }
        catch (const std::system_error&)
        {
            break; // fewer threads give the same result
        }
    }
    work(0);
    for (auto& helper : helpers)
    {
        helper.join();
    }
    if (failure)
    {
        std::rethrow_exception(failure);
    }
}

void
ForEachPatch(const SolverSettings& settings,
             const char* stage,
             size_t patches,
             const std::function<void(size_t, unsigned)>& work)
{
    constexpr size_t PATCHES_A_TASK = 64;
    RunTasks(settings,
             stage,
             (patches + PATCHES_A_TASK - 1) / PATCHES_A_TASK,
             [&](size_t task, unsigned thread) {
                 for (size_t i = task * PATCHES_A_TASK;
                      i < std::min(patches, (task + 1) * PATCHES_A_TASK);
                      ++i)
                 {
                     work(i, thread);
                 }
             });
}

void
RequireMemory(double bytes, const std::string& what, const std::string& cure)
{
    const double limit = GetUsableMemoryBytes();
    // The rest is left for the system, and for what the estimates leave out.
    constexpr double USABLE_SHARE = 0.8;
    if (!(bytes <= USABLE_SHARE * limit))
    {
        Fail(what,
             " would need about ",
             std::setprecision(3),
             std::min(bytes, 1e300) / 1e9,
             " GB of memory, too much of the ",
             limit / 1e9,
             " GB that this process may use; ",
             cure);
    }
}

} // namespace ns3::optical
