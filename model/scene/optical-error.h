// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ERROR_H
#define OPTICAL_ERROR_H

#include <sstream>
#include <stdexcept>

namespace ns3::optical
{

/** What the scene and the engine throw. The message names the cause and, if there is one, the cure.
 */
class Error : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/** Throw an Error whose message is the arguments, streamed one after another. */
template <typename... Parts>
[[noreturn]] void
Fail(const Parts&... parts)
{
    std::ostringstream message;
    message.precision(10); // so that a value just beyond a limit does not print as the limit
    (message << ... << parts);
    throw Error(message.str());
}

} // namespace ns3::optical

#endif
