// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-link-source.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("OpticalLinkSource");

NS_OBJECT_ENSURE_REGISTERED(OpticalLinkSource);

TypeId
OpticalLinkSource::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalLinkSource").SetParent<Object>().SetGroupName("OpticalIndoor");
    return tid;
}

void
OpticalLinkSource::NotifyChange()
{
    ++m_revision;
    NS_LOG_DEBUG("the source has new answers although nothing has moved: revision " << m_revision);
}

} // namespace ns3
