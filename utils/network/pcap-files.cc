// SPDX-License-Identifier: GPL-2.0-only

#include "pcap-files.h"

#include "../../model/scene/fail.h"
#include "../../model/scene/files/atomic-file.h"

#include <array>
#include <csignal>
#include <cstdint>
#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <sys/wait.h>
#include <unistd.h>
#include <vector>

namespace ns3::optical
{
namespace
{

namespace fs = std::filesystem;

/** \return whether the file ends where a packet does */
bool
HasWholePackets(const fs::path& path)
{
    constexpr uintmax_t FILE_HEADER_BYTES = 24;
    std::ifstream file(path, std::ios::binary);
    file.ignore(FILE_HEADER_BYTES);
    uintmax_t end = FILE_HEADER_BYTES;
    // Before each packet: seconds, microseconds, the bytes that follow, the bytes that it had.
    for (std::array<uint32_t, 4> header{};
         file.read(reinterpret_cast<char*>(header.data()), sizeof(header));)
    {
        file.ignore(header[2]);
        end += sizeof(header) + header[2];
    }
    return end == fs::file_size(path);
}

/** \return 0 if the file could still grow, or else the errno */
int
TryToGrow(const fs::path& path)
{
    const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    const off_t size = lseek(file, 0, SEEK_END);
    const int reason = write(file, "", 1) == 1 && ftruncate(file, size) == 0 ? 0 : errno;
    close(file);
    return reason;
}

/** The body of a child process, which outlives its parent even if that is killed. */
[[noreturn]] void
RemoveWhenClosed(const std::array<int, 2>& ends, const fs::path& folder)
{
    close(ends[1]);
    char none = 0;
    while (read(ends[0], &none, 1) < 0 && errno == EINTR)
    {
    }
    std::error_code ignored;
    fs::remove_all(folder, ignored);
    _exit(0);
}

} // namespace

PcapFiles::PcapFiles(const std::string& prefix)
    : m_prefix(prefix)
{
    CheckWritable(prefix + "-0-0.pcap");
    // Ctrl-C reaches the child too, which keeps these signals blocked.
    const SignalHold hold;
    std::string name = m_prefix.parent_path() / ".part-XXXXXX";
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0 || mkdtemp(name.data()) == nullptr)
    {
        Fail("cannot write the files of --pcap=", prefix, ": ", std::strerror(errno));
    }
    m_scratch = name;
    m_cleaner = fork();
    if (m_cleaner == 0)
    {
        RemoveWhenClosed(ends, m_scratch);
    }
    close(ends[0]);
    m_pipe = ends[1];
    fcntl(m_pipe, F_SETFD, FD_CLOEXEC);
}

PcapFiles::~PcapFiles()
{
    close(m_pipe);
    if (m_cleaner > 0)
    {
        waitpid(m_cleaner, nullptr, 0);
    }
    std::error_code ignored;
    fs::remove_all(m_scratch, ignored); // if the child could not start
}

std::string
PcapFiles::GetScratchPrefix() const
{
    return m_scratch / m_prefix.filename();
}

void
PcapFiles::Finish() const
{
    const std::vector<fs::path> files(fs::directory_iterator{m_scratch}, {});
    const auto place = [&](const fs::path& file) {
        return m_prefix.parent_path() / file.filename();
    };
    for (const fs::path& file : files)
    {
        // The first test finds a disk that is full, and the second one that was.
        const int reason = TryToGrow(file);
        if (reason != 0 || !HasWholePackets(file))
        {
            Fail("cannot write ",
                 place(file).string(),
                 ": ",
                 reason != 0 ? std::strerror(reason) : "it was cut short; was the disk full?");
        }
        CheckWritable(place(file));
    }
    const SignalHold hold;
    for (const fs::path& file : files)
    {
        fs::rename(file, place(file));
    }
}

} // namespace ns3::optical
