// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ATTRIBUTE_VALUE_H
#define OPTICAL_ATTRIBUTE_VALUE_H

#include "ns3/object-base.h"

#include <string>

namespace ns3::optical
{

/** \return an attribute of the object, as a Value such as TimeValue or PointerValue */
template <typename Value>
Value
GetAttributeValue(const ObjectBase& object, const std::string& name)
{
    Value value;
    object.GetAttribute(name, value);
    return value;
}

} // namespace ns3::optical

#endif
