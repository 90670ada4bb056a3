// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_DIRECTORY_H
#define IMDD_DIRECTORY_H

#include "ns3/imdd-phy.h"

namespace ns3
{

/** The PHYs on a channel, to which it is aggregated. */
class ImddPhy::Directory : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::ImddPhy::Directory").SetParent<Object>().HideFromDocumentation();
        return tid;
    }

    std::vector<ImddPhy*> phys; //!< null once disposed
};

} // namespace ns3

#endif
