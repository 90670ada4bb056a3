// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_FORWARDING_ACCESSOR_H
#define OPTICAL_FORWARDING_ACCESSOR_H

#include "ns3/attribute.h"

namespace ns3::optical
{

/** The base of accessors that do more than another when a value is set. */
class ForwardingAccessor : public AttributeAccessor
{
  public:
    explicit ForwardingAccessor(Ptr<const AttributeAccessor> inner)
        : m_inner(inner)
    {
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        return m_inner->Get(object, value);
    }

    bool HasGetter() const override
    {
        return m_inner->HasGetter();
    }

    bool HasSetter() const override
    {
        return m_inner->HasSetter();
    }

  protected:
    Ptr<const AttributeAccessor> m_inner;
};

} // namespace ns3::optical

#endif
