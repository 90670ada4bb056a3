// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_MAT_FILE_H
#define OPTICAL_MAT_FILE_H

#include "../../scene/files/number-table.h"

namespace ns3::optical
{

/**
 * \return the variables averun1 (time in ns) and averun2 (gain) of a TGbb reference channel
 * \throws Error if they are not there, or if the module was built without libmatio
 */
NumberTable ReadTgbbFile(const std::string& path);

} // namespace ns3::optical

#endif
