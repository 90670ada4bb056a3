// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NETWORK_NETWORK_H
#define OPTICAL_NETWORK_NETWORK_H

#include "cells.h"
#include "flow.h"

#include <deque>

namespace ns3::optical
{

/**
 * The program's scenario: a room's access points on a switch with a gateway, which exchanges UDP
 * with each station. It uses the simulator, and destroys it at its end.
 */
class Network
{
  public:
    Network(Scene scene, const NetworkOptions& options, std::unique_ptr<Cells> cells);
    ~Network();

    /** Run until every station has joined an access point, or has had time enough. */
    void Join();

    /** Start the flows. The clock of Advance() and GetTimeS() starts now. */
    void StartTraffic();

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

    const Flow& GetDownlink(size_t station) const
    {
        return m_flows[2 * station];
    }

    const Flow& GetUplink(size_t station) const
    {
        return m_flows[2 * station + 1];
    }

    Vec3 GetStationPosition(size_t station) const;
    Vec3 GetBlockerPosition(size_t blocker) const;

    const NodeContainer& GetAccessPointNodes() const
    {
        return m_accessPoints;
    }

    const NodeContainer& GetStationNodes() const
    {
        return m_stations;
    }

  private:
    void DrawStations();
    void PlaceNodes();
    void AddPeople();
    void Connect();

    Scene m_scene;
    NetworkOptions m_options;
    std::unique_ptr<Cells> m_cells;
    NodeContainer m_accessPoints;
    NodeContainer m_stations;
    std::vector<Ptr<MobilityModel>> m_blockers;
    std::deque<Flow> m_flows;
    Time m_trafficStart;
};

} // namespace ns3::optical

#endif
