// SPDX-License-Identifier: GPL-2.0-only

// The channel alone: the paper's room A, built in code, with no packets.

#include "ns3/optical-impulse-response.h"

#include <iostream>

using namespace ns3;

int
main()
{
    optical::Scene scene;
    scene.room.size = {5, 5, 3};
    scene.room.walls.fill(0.8);
    optical::Emitter& lamp = scene.transmitters.emplace_back();
    lamp.name = "lamp";
    lamp.position = {2.5, 2.5, 3};
    optical::Detector& diode = scene.receivers.emplace_back();
    diode.name = "diode";
    diode.position = {0.5, 1, 0};
    diode.fovDeg = 85;

    const double timeStepS = 2e-9;
    const auto frequenciesHz = optical::ImpulseFrequencies(scene, timeStepS);
    const auto solution = optical::SolveChannel(scene, frequenciesHz);
    const auto received = optical::ReceivedResponse(scene, solution, 0);
    const auto h = optical::ToImpulseResponse(received, timeStepS);
    std::cout << "received optical power: " << received[0].real() * 1e6 << " uW\n"
              << "delay spread: " << optical::GetDelayStatistics(h)->rmsSpreadS * 1e9 << " ns\n";
    return 0;
}
