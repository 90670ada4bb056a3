// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_PCAP_FILES_H
#define OPTICAL_PCAP_FILES_H

#include <filesystem>
#include <string>
#include <sys/types.h>

namespace ns3::optical
{

/**
 * Lets the files of --pcap appear whole or not at all. ns-3 writes them bit by bit and ignores a
 * failure, so they grow in a hidden folder, which goes however the program ends.
 */
class PcapFiles
{
  public:
    /** Call it before any thread starts. \throws Error if nothing can be written there */
    explicit PcapFiles(const std::string& prefix);
    PcapFiles(const PcapFiles&) = delete;
    PcapFiles& operator=(const PcapFiles&) = delete;
    ~PcapFiles();

    /** \return the prefix to give to ns-3 */
    std::string GetScratchPrefix() const;

    /** Put the files in their place, once ns-3 has closed them. \throws Error if one is cut short
     */
    void Finish() const;

  private:
    std::filesystem::path m_prefix;
    std::filesystem::path m_scratch;
    pid_t m_cleaner = -1; //!< a process that removes the folder when the next is closed
    int m_pipe = -1;
};

} // namespace ns3::optical

#endif
