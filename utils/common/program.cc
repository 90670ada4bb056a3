// SPDX-License-Identifier: GPL-2.0-only

#include "program.h"

#include "../../model/scene/fail.h"
#include "../../model/scene/files/atomic-file.h"

#include "ns3/optical-config.h"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <unistd.h>

namespace ns3::optical
{
namespace
{

using Clock = std::chrono::steady_clock;

constexpr int FAILURE_STATUS = 2;

std::string g_programName;
Clock::time_point g_nextProgress = Clock::now() + std::chrono::seconds(1);
bool g_progressOnScreen = false;

void
EraseProgress()
{
    if (g_progressOnScreen)
    {
        std::fputs("\r\033[K", stderr);
        g_progressOnScreen = false;
    }
}

int
Complain(std::string message)
{
    EraseProgress();
    std::replace(message.begin(), message.end(), '\n', ' ');
    std::fprintf(stderr, "%s: %s\n", g_programName.c_str(), message.c_str());
    return FAILURE_STATUS;
}

/**
 * Stands behind std::cerr and std::clog. ns-3 has no hook for fatal errors: it prints `msg="...",
 * file=...` there and calls std::terminate(). This passes other lines on, and keeps those for the
 * handler.
 */
class FatalErrorFilter : public std::streambuf
{
  public:
    /** \return the message of a fatal error, if one was printed */
    std::string GetMessage() const
    {
        const size_t begin = m_held.find("msg=\"");
        const size_t end = m_held.rfind("\", ", m_held.find(", line=", begin));
        const bool found = begin != std::string::npos && end != std::string::npos && end > begin;
        return found ? m_held.substr(begin + 5, end - begin - 5) : m_held;
    }

    void Release()
    {
        EraseProgress();
        std::fwrite(m_held.data(), 1, m_held.size(), stderr);
        m_held.clear();
    }

  private:
    int overflow(int c) override
    {
        m_held += static_cast<char>(c);
        if (c == '\n' && m_held.rfind("msg=\"", 0) != 0 && m_held.rfind("aborted. ", 0) != 0)
        {
            Release();
        }
        return traits_type::not_eof(c);
    }

    std::string m_held;
};

FatalErrorFilter g_fatalErrors;

/** \return what the exception in flight says */
std::string
DescribeException()
{
    try
    {
        throw;
    }
    catch (const std::bad_alloc&)
    {
        return "out of memory; ask for a coarser mesh, or fewer devices or frequencies";
    }
    catch (const std::exception& error)
    {
        return error.what();
    }
}

[[noreturn]] void
OnTerminate()
{
    const auto message =
        std::current_exception() ? DescribeException() : g_fatalErrors.GetMessage();
    if (message.empty())
    {
        std::abort(); // a defect, not bad input
    }
    _exit(Complain(message));
}

[[noreturn]] void
FailToPrint()
{
    Fail("cannot write the results to standard output: ", std::strerror(errno));
}

} // namespace

int
RunProgram(const std::string& name, const std::function<void()>& body)
{
    g_programName = name;
    std::signal(SIGXFSZ, SIG_IGN); // so that a file size limit is an error like a full disk
    std::streambuf* const original = std::cerr.rdbuf(&g_fatalErrors);
    std::streambuf* const originalLog = std::clog.rdbuf(&g_fatalErrors); // it has the error's time
    const std::terminate_handler before = std::set_terminate(OnTerminate);
    int status = 0;
    try
    {
        body();
        if (!std::cout.flush() || std::fflush(stdout) != 0 || std::ferror(stdout))
        {
            FailToPrint();
        }
    }
    catch (const std::exception&)
    {
        status = Complain(DescribeException());
    }
    g_fatalErrors.Release();
    std::set_terminate(before);
    std::cerr.rdbuf(original);
    std::clog.rdbuf(originalLog);
    return status;
}

std::string
GetVersions()
{
    return "optical-indoor " OPTICAL_INDOOR_VERSION ", ns-3." + std::to_string(OPTICAL_NS3_MINOR);
}

void
CheckOutput(const std::string& path, const std::string& input)
{
    std::error_code absent;
    if (std::filesystem::equivalent(path, input, absent))
    {
        Fail("writing ", path, " would overwrite the input; choose another name");
    }
    CheckWritable(path);
}

void
Print(std::string_view text)
{
    EraseProgress();
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
    {
        FailToPrint();
    }
}

void
ShowProgress(const std::string& stage, double done)
{
    if (done >= 1)
    {
        EraseProgress();
    }
    else if (Clock::now() >= g_nextProgress)
    {
        // A terminal gets one line that changes; a log gets a new line now and then.
        g_progressOnScreen = isatty(STDERR_FILENO);
        g_nextProgress = Clock::now() + std::chrono::milliseconds(g_progressOnScreen ? 100 : 3000);
        std::fprintf(stderr,
                     g_progressOnScreen ? "\r%s: %.0f%%\033[K" : "%s: %.0f%%\n",
                     stage.c_str(),
                     100 * done);
    }
}

} // namespace ns3::optical
