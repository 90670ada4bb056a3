// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_USERS_DEFAULT_H
#define OPTICAL_USERS_DEFAULT_H

#include "../model/channel/attribute-text.h"

#include <cstdlib>
#include <string>

namespace ns3::optical
{

/**
 * \param name of an attribute of the type or of a parent
 * \return whether a script, the command line or the environment has set its default, even to the
 *         value that it had
 */
inline bool
HasUsersDefault(TypeId type, const std::string& name)
{
    const auto [attribute, owner] = FindAttribute(name, type, name);
    const char* environment = std::getenv("NS_ATTRIBUTE_DEFAULT");
    const std::string assignment = owner.GetName() + "::" + name + '=';
    return attribute.initialValue != attribute.originalInitialValue ||
           (environment && std::string(environment).find(assignment) != std::string::npos);
}

} // namespace ns3::optical

#endif
