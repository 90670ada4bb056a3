// SPDX-License-Identifier: GPL-2.0-only

#include "energy-account.h"

#include "ns3/optical-energy-model-helper.h"
#include "ns3/simulator.h"

namespace ns3::optical
{

void
EnergyAccount::Start(const Cells& cells, Time duration)
{
    stationsJ.resize(cells.stations.GetN());
    if (cells.GetHardware().name.empty())
    {
        return; // the benchmark's radio, which has no LEDs
    }
    const OpticalEnergyModelHelper helper;
    const NetDeviceContainer devices = cells.GetDevices();
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        m_meters.push_back(helper.InstallMeter(*device));
    }
    Simulator::Schedule(duration, &EnergyAccount::Close, this);
}

void
EnergyAccount::Close()
{
    for (const auto& meter : m_meters)
    {
        communicationJ += meter->GetCommunicationEnergyJ();
        lightingJ += meter->GetLightingEnergyJ();
    }
    for (size_t i = 0; i < stationsJ.size(); ++i)
    {
        stationsJ[i] = m_meters[m_meters.size() - stationsJ.size() + i]->GetCommunicationEnergyJ();
    }
}

} // namespace ns3::optical
