// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NETWORK_ENERGY_ACCOUNT_H
#define OPTICAL_NETWORK_ENERGY_ACCOUNT_H

#include "cells.h"

#include "ns3/optical-energy-model.h"

namespace ns3::optical
{

/** The electrical energy that the devices take while the traffic runs. It changes no result. */
class EnergyAccount
{
  public:
    /** Count from now on, for so long. */
    void Start(const Cells& cells, Time duration);

    // These are known once that time has passed.
    double communicationJ = 0;
    double lightingJ = 0;
    std::vector<double> stationsJ;

  private:
    void Close();

    std::vector<Ptr<OpticalEnergyModel>> m_meters; //!< of the access points, and then the stations
};

} // namespace ns3::optical

#endif
