// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/imdd-single-carrier.h"
#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ImddOok");

TypeId
ImddOok::GetTypeId()
{
    static TypeId tid = TypeId("ns3::ImddOok")
                            .SetParent<ImddSingleCarrier>()
                            .SetGroupName("OpticalIndoor")
                            .AddConstructor<ImddOok>();
    return tid;
}

ImddOok::ImddOok()
{
    NS_LOG_FUNCTION(this);
}

NS_OBJECT_ENSURE_REGISTERED(ImddOok);

} // namespace ns3
