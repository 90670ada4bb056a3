// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_WORK_AHEAD_H
#define OPTICAL_WORK_AHEAD_H

#include <functional>
#include <memory>
#include <mutex>

namespace ns3
{

/** A value that is made once, by whichever thread asks first. Another one waits for it. */
template <typename Value>
class Memo
{
  public:
    /** \param make must give the same in any thread, and at any time */
    template <typename Make>
    std::shared_ptr<const Value> Get(const Make& make)
    {
        const std::lock_guard lock(m_mutex);
        if (!m_value)
        {
            m_value = make();
        }
        return m_value;
    }

    /** Free the value, which can be made again. */
    void Forget()
    {
        const std::lock_guard lock(m_mutex);
        m_value = nullptr;
    }

  private:
    std::mutex m_mutex;
    std::shared_ptr<const Value> m_value;
};

/**
 * Have a second thread do a job, which fills Memos that the simulation will probably soon ask for.
 * The job may be dropped, and its errors are ignored: whoever needs a value makes it if it is
 * missing. So no result depends on that thread. A job must not touch any ns-3 object.
 */
void WorkAhead(std::function<void()> job);

/** Drop the jobs that wait, and wait for the one that runs. */
void StopWorkAhead();

} // namespace ns3

#endif
