// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-link-source.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OpticalLinkSource);

TypeId
OpticalLinkSource::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OpticalLinkSource").SetParent<Object>().SetGroupName("OpticalIndoor");
    return tid;
}

} // namespace ns3
