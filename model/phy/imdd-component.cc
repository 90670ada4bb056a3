// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/imdd-component.h"

#include "../channel/forwarding-accessor.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(ImddComponent);

class ImddComponent::WatchingAccessor : public optical::ForwardingAccessor
{
  public:
    using ForwardingAccessor::ForwardingAccessor;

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
