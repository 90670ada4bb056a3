// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_GIVEN_ATTRIBUTE_H
#define OPTICAL_GIVEN_ATTRIBUTE_H

#include "../../channel/forwarding-accessor.h"

#include "ns3/object-base.h"

// ns-3 cannot tell whether an attribute was given a value that equals its default. These can.

namespace ns3::optical
{

/** An initial value. Its copies keep this type, which no value from a user has. */
template <typename Value>
class NotGiven : public Value
{
  public:
    using Value::Value;

    Ptr<AttributeValue> Copy() const override
    {
        return Create<NotGiven>(*this);
    }
};

/** Notes in a member whether the value is another than a NotGiven one. */
template <typename Class, typename Value>
class GivenAccessor : public ForwardingAccessor
{
  public:
    GivenAccessor(Ptr<const AttributeAccessor> inner, bool Class::*given)
        : ForwardingAccessor(inner),
          m_given(given)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        if (auto* owner = dynamic_cast<Class*>(object))
        {
            owner->*m_given = dynamic_cast<const NotGiven<Value>*>(&value) == nullptr;
        }
        return m_inner->Set(object, value);
    }

  private:
    bool Class::*m_given;
};

} // namespace ns3::optical

#endif
