// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ATOMIC_FILE_H
#define OPTICAL_ATOMIC_FILE_H

#include <csignal>
#include <string>
#include <string_view>

namespace ns3::optical
{

/**
 * Replace a file in one step: other processes, Ctrl-C and a full disk find or leave the old file
 * or the whole new one. Devices and pipes are written in place.
 * \throws Error that names the file and the system's reason
 */
void WriteFileAtomically(const std::string& path, std::string_view bytes);

/** To call before long work. \throws Error if WriteFileAtomically() could not even start */
void CheckWritable(const std::string& path);

/** Holds back Ctrl-C and its kin in this thread, while a temporary file has a name. */
class SignalHold
{
  public:
    SignalHold();
    ~SignalHold();

  private:
    sigset_t m_before;
};

} // namespace ns3::optical

#endif
