// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/imdd-component.h"

#include "../channel/forwarding-accessor.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddComponent");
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
    NS_LOG_LOGIC(this << " has changed, to revision " << m_revision);
}

} // namespace ns3
