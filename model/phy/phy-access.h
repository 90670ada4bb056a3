// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_PHY_ACCESS_H
#define IMDD_PHY_ACCESS_H

#include "ns3/imdd-phy.h"

namespace ns3::imdd
{

/** What the module's own classes need of an ImddPhy, and users do not. */
struct PhyAccess
{
    /** \return the LEDs, the detectors and the links of a PHY */
    static DeviceOptics& GetOptics(ImddPhy& phy);

    /**
     * Give a PHY's rate control the reports of a peer that have come by another way than light.
     * \param until the time up to which the peer has measured them
     */
    static void NotifyReports(ImddPhy& phy, Mac48Address peer, Time until);
};

} // namespace ns3::imdd

#endif
