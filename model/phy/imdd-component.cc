// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/imdd-component.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(ImddComponent);

class ImddComponent::WatchingAccessor : public AttributeAccessor
{
  public:
    explicit WatchingAccessor(Ptr<const AttributeAccessor> inner)
        : m_inner(inner)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        auto component = dynamic_cast<ImddComponent*>(object);
        if (!component || !m_inner->Set(object, value))
        {
            return false;
        }
        component->NotifyChange();
        return true;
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

  private:
    Ptr<const AttributeAccessor> m_inner;
};

TypeId
ImddComponent::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::ImddComponent").SetParent<Object>().SetGroupName("OpticalIndoor");
    return tid;
}

Ptr<const AttributeAccessor>
ImddComponent::Watch(Ptr<const AttributeAccessor> accessor)
{
    return Create<WatchingAccessor>(accessor);
}

void
ImddComponent::NotifyChange()
{
    static uint64_t latest = 0;
    m_revision = ++latest;
}

} // namespace ns3
