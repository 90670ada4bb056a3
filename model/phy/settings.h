// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_SETTINGS_H
#define IMDD_SETTINGS_H

#include "../channel/forwarding-accessor.h"

#include "ns3/object-base.h"

namespace ns3::imdd
{

/** The base of the plain structs in which the parts of a PHY keep the values of its attributes. */
struct AttributeSettings : public ObjectBase
{
    TypeId GetInstanceTypeId() const override
    {
        return ObjectBase::GetTypeId();
    }
};

/** Applies an accessor to the settings of a part, instead of the object that owns the part. */
template <typename Owner, typename PartPointer>
class SettingAccessor : public optical::ForwardingAccessor
{
  public:
    SettingAccessor(PartPointer Owner::*part, Ptr<const AttributeAccessor> inner)
        : ForwardingAccessor(inner),
          m_part(part)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        const auto owner = dynamic_cast<Owner*>(object);
        return owner && m_inner->Set(&(owner->*m_part)->GetSettings(), value);
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        const auto owner = dynamic_cast<const Owner*>(object);
        return owner && m_inner->Get(&(owner->*m_part)->GetSettings(), value);
    }

  private:
    PartPointer Owner::*m_part;
};

/** \return a function that turns an accessor of the part's settings into one of its owner */
template <typename Owner, typename PartPointer>
auto
SettingOf(PartPointer Owner::*part)
{
    return [part](Ptr<const AttributeAccessor> inner) -> Ptr<const AttributeAccessor> {
        return Create<SettingAccessor<Owner, PartPointer>>(part, inner);
    };
}

} // namespace ns3::imdd

#endif
