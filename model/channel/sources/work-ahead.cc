// SPDX-License-Identifier: GPL-2.0-only

#include "work-ahead.h"

#include <condition_variable>
#include <cstdlib>
#include <deque>
#include <pthread.h>
#include <system_error>
#include <thread>

namespace ns3
{

namespace
{

/** If the thread falls further behind, the simulation has done the oldest jobs itself. */
constexpr size_t MOST_WAITING_JOBS = 256;

/** One thread serves all rooms, since the simulation asks for one link at a time. */
class AheadThread
{
  public:
    /** It is never destroyed, because a room may be freed as the last static objects are. */
    static AheadThread& Get()
    {
        static AheadThread* const thread = [] {
            // A child process would inherit the job's locks, but not the thread that holds them.
            pthread_atfork(StopWorkAhead, nullptr, nullptr);
            std::atexit(StopWorkAhead);
            return new AheadThread;
        }();
        return *thread;
    }

    void Add(std::function<void()> job)
    {
        const std::lock_guard control(m_controlMutex);
        try
        {
            if (!m_thread.joinable())
            {
                m_thread = std::thread([this] { Run(); });
            }
        }
        catch (const std::system_error&)
        {
            return; // without the thread, the results are the same
        }
        {
            const std::lock_guard lock(m_mutex);
            if (m_jobs.size() == MOST_WAITING_JOBS)
            {
                m_jobs.pop_front();
            }
            m_jobs.push_back(std::move(job));
        }
        m_wake.notify_one();
    }

    void Stop()
    {
        const std::lock_guard control(m_controlMutex);
        if (!m_thread.joinable())
        {
            return;
        }
        {
            const std::lock_guard lock(m_mutex);
            m_jobs.assign(1, nullptr);
        }
        m_wake.notify_one();
        m_thread.join();
    }

  private:
    std::function<void()> AwaitJob()
    {
        std::unique_lock lock(m_mutex);
        m_wake.wait(lock, [&] { return !m_jobs.empty(); });
        std::function<void()> job = std::move(m_jobs.front());
        m_jobs.pop_front();
        return job;
    }

    void Run()
    {
        while (const std::function<void()> job = AwaitJob())
        {
            try
            {
                job();
            }
            catch (const std::exception&)
            {
                continue; // if the value is ever needed, the simulation meets the same error
            }
        }
    }

    std::mutex m_controlMutex; //!< guards the next
    std::thread m_thread;
    std::mutex m_mutex;                       //!< guards the next
    std::deque<std::function<void()>> m_jobs; //!< an empty one ends the thread
    std::condition_variable m_wake;
};

} // namespace

void
WorkAhead(std::function<void()> job)
{
    AheadThread::Get().Add(std::move(job));
}

void
StopWorkAhead()
{
    AheadThread::Get().Stop();
}

} // namespace ns3
