// SPDX-License-Identifier: GPL-2.0-only

#include "atomic-file.h"

#include "../fail.h"

#include <cerrno>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <random>
#include <sys/stat.h>
#include <unistd.h>

namespace ns3::optical
{
namespace
{

[[noreturn]] void
FailToWrite(const std::string& path, int reason)
{
    Fail("cannot write ", path, ": ", std::strerror(reason));
}

/** \return 0 or the errno */
int
WriteAll(int file, std::string_view bytes)
{
    while (!bytes.empty())
    {
        const ssize_t written = write(file, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR)
        {
            return errno;
        }
        bytes.remove_prefix(written < 0 ? 0 : written);
    }
    return 0;
}

/** \return the file that a write replaces: a symbolic link stays, and its target changes */
std::filesystem::path
FollowLinks(const std::string& path)
{
    std::error_code error;
    auto target = std::filesystem::absolute(path, error);
    for (int hop = 0; hop < 40 && std::filesystem::is_symlink(target, error); ++hop)
    {
        target = target.parent_path() / std::filesystem::read_symlink(target, error);
    }
    return target;
}

/**
 * Make the file `name`. Where the file system can, it gets that name only once it is whole, so
 * that not even a killed process leaves a part behind.
 * \return 0 or the errno
 */
int
CreateWhole(const std::filesystem::path& name, std::string_view bytes)
{
    int file = -1;
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0)
    {
        file = open(name.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    }
#endif
    const bool nameless = file >= 0;
    if (!nameless)
    {
        file = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    }
    if (file < 0)
    {
        return errno;
    }
    int reason = WriteAll(file, bytes);
    const std::string handle = "/proc/self/fd/" + std::to_string(file);
    if (reason == 0 && nameless &&
        linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0)
    {
        reason = errno;
    }
    return close(file) != 0 && reason == 0 ? errno : reason;
}

} // namespace

SignalHold::SignalHold()
{
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ})
    {
        sigaddset(&held, signal);
    }
    pthread_sigmask(SIG_BLOCK, &held, &m_before);
}

SignalHold::~SignalHold()
{
    pthread_sigmask(SIG_SETMASK, &m_before, nullptr);
}

void
CheckWritable(const std::string& path)
{
    struct stat old = {};
    const bool exists = stat(path.c_str(), &old) == 0;
    if (!exists && (errno != ENOENT || path.empty()))
    {
        FailToWrite(path, errno);
    }
    if (exists && S_ISDIR(old.st_mode))
    {
        FailToWrite(path, EISDIR);
    }
    if (exists && access(path.c_str(), W_OK) != 0)
    {
        FailToWrite(path, errno);
    }
    if ((!exists || S_ISREG(old.st_mode)) &&
        access(FollowLinks(path).parent_path().c_str(), W_OK | X_OK) != 0)
    {
        FailToWrite(path, errno);
    }
}

void
WriteFileAtomically(const std::string& path, std::string_view bytes)
{
    struct stat old = {};
    const bool exists = stat(path.c_str(), &old) == 0;
    int reason = 0;
    if (exists && !S_ISREG(old.st_mode))
    {
        const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
        if (file < 0)
        {
            FailToWrite(path, errno);
        }
        reason = WriteAll(file, bytes);
        close(file);
    }
    else
    {
        const auto target = FollowLinks(path);
        // Hosts that share a folder can share a process number too.
        const auto temporary = target.parent_path() / (".part-" + std::to_string(getpid()) + '-' +
                                                       std::to_string(std::random_device()()));
        const SignalHold hold;
        reason = CreateWhole(temporary, bytes);
        if (reason == 0 && exists)
        {
            chmod(temporary.c_str(), old.st_mode & 0777);
        }
        if (reason == 0 && rename(temporary.c_str(), target.c_str()) != 0)
        {
            reason = errno;
        }
        if (reason != 0)
        {
            unlink(temporary.c_str());
        }
    }
    if (reason != 0)
    {
        FailToWrite(path, reason);
    }
}

} // namespace ns3::optical
