// SPDX-License-Identifier: GPL-2.0-only

// Checks of attribute values that are given as text. For a slip in one, ns-3 aborts without naming
// it, or crashes; within Type[Name=value] it checks no range, and leaves the member unset.

#ifndef OPTICAL_ATTRIBUTE_TEXT_H
#define OPTICAL_ATTRIBUTE_TEXT_H

#include "ns3/object-factory.h"

namespace ns3::optical
{

/** \return whether a type of this name can be made, and is the base or derives from it */
bool NamesKindOf(const std::string& name, TypeId base);

/**
 * \param place begins the message of the Error that is thrown if there is no such attribute
 * \return the attribute of the type or of a parent, and the type that declares it
 */
std::pair<TypeId::AttributeInformation, TypeId> FindAttribute(const std::string& place,
                                                              TypeId type,
                                                              const std::string& name);

/** Throws an Error that begins with the place, unless the checker takes the text. */
void CheckAttributeText(const std::string& place,
                        const AttributeChecker& checker,
                        const std::string& text);

/** \return the factory for Type[Name=value|Name=value], a kind of the base; throws an Error */
ObjectFactory ParseObjectText(const std::string& place, TypeId base, const std::string& text);

} // namespace ns3::optical

#endif
