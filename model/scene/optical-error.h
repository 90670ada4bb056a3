// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ERROR_H
#define OPTICAL_ERROR_H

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

} // namespace ns3::optical

#endif
