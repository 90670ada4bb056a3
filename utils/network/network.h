// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NETWORK_NETWORK_H
#define OPTICAL_NETWORK_NETWORK_H

#include "accounts/air.h"
#include "energy-account.h"
#include "radio.h"
#include "traffic/flow.h"

#include "ns3/ipv4-interface-container.h"

namespace ns3::optical
{

/**
 * The program's scenario: a room's access points on a switch with a gateway, which exchanges
 * traffic with each station. It uses the simulator, and destroys it at its end.
 */
class Network
{
  public:
    Network(Scene scene, const NetworkOptions& options, std::unique_ptr<Cells> cells);
    ~Network();

    /** Run until every station has joined an access point, or has had time enough. */
    void Join();

    /**
     * Start the flows. The clock of Advance() and GetTimeS() starts now.
     * \param timeline gets the frames for as long as the network runs, unless it is null
     */
    void StartTraffic(Timeline* timeline = nullptr);

    void Advance(double untilS);
    double GetTimeS() const;

    /** \return its transmitters are the access points, and its receivers the stations at first */
    const Scene& GetScene() const
    {
        return m_scene;
    }

    Cells& GetCells() const
    {
        return *m_cells;
    }

    const NetworkOptions& GetOptions() const
    {
        return m_options;
    }

    const Ledger& GetLedger() const
    {
        return *m_ledger;
    }

    const Air& GetAir() const
    {
        return *m_air;
    }

    /** \return null without --radio */
    Radio* GetRadio() const
    {
        return m_radio.get();
    }

    const EnergyAccount& GetEnergy() const
    {
        return m_energy;
    }

    const Flow& GetFlow(size_t way) const
    {
        return *m_flows[way];
    }

    const Flow& GetDownlink(size_t station) const
    {
        return GetFlow(GetWay(station, false));
    }

    const Flow& GetUplink(size_t station) const
    {
        return GetFlow(GetWay(station, true));
    }

    Vec3 GetStationPosition(size_t station) const;
    Vec3 GetBlockerPosition(size_t blocker) const;

    const NodeContainer& GetStationNodes() const
    {
        return m_stations;
    }

  private:
    void WarnOfUnjoined() const;
    void DrawStations();
    void PlaceNodes();
    void AddPeople();
    void Connect();
    void ChooseBuffer(Ptr<Ipv4> ip, uint32_t interface);
    void AddFlows(const Ipv4InterfaceContainer& lan, uint32_t station);

    Scene m_scene;
    NetworkOptions m_options;
    std::unique_ptr<Cells> m_cells;
    NodeContainer m_accessPoints;
    NodeContainer m_stations;
    std::vector<Ptr<MobilityModel>> m_blockers;
    std::unique_ptr<Ledger> m_ledger;
    std::unique_ptr<Air> m_air;
    std::unique_ptr<Radio> m_radio;
    std::vector<std::unique_ptr<Flow>> m_flows;
    EnergyAccount m_energy;
    Time m_trafficStart;
};

} // namespace ns3::optical

#endif
