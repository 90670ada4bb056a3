// SPDX-License-Identifier: GPL-2.0-only

// Every test of ns-3's version is in this file.

#ifndef OPTICAL_COMPAT_H
#define OPTICAL_COMPAT_H

#include "ns3/enum.h"
#include "ns3/optical-config.h"

/** Declares MobilityModel::Copy(), where ns-3 has it, for a class with a copy constructor. */
#if OPTICAL_NS3_MINOR >= 46
#define OPTICAL_MOBILITY_COPY(Class)                                                               \
    Ptr<MobilityModel> Copy() const override                                                       \
    {                                                                                              \
        return CopyObject<Class>(Ptr<const Class>(this));                                          \
    }
#else
#define OPTICAL_MOBILITY_COPY(Class)
#endif

namespace ns3
{

/**
 * MakeEnumAccessor() for a member of plain enum type; before 3.41 an enum class will not do.
 * EnumValue(x) and MakeEnumChecker(x, "x", ...) are portable as they are.
 */
template <typename Enum, typename Class>
Ptr<const AttributeAccessor>
MakeOpticalEnumAccessor(Enum Class::*member)
{
#if OPTICAL_NS3_MINOR >= 41
    return MakeEnumAccessor<Enum>(member);
#else
    return MakeEnumAccessor(member);
#endif
}

/** The same for a setter and a getter. */
template <typename Enum, typename Class>
Ptr<const AttributeAccessor>
MakeOpticalEnumAccessor(void (Class::*set)(Enum), Enum (Class::*get)() const)
{
#if OPTICAL_NS3_MINOR >= 41
    return MakeEnumAccessor<Enum>(set, get);
#else
    return MakeEnumAccessor(set, get);
#endif
}

} // namespace ns3

#endif
