// SPDX-License-Identifier: GPL-2.0-only

// Writes the reference answers of test/reference/traced and test/reference/random.

#include "../../model/scene/fail.h"
#include "../../test/support/random-rooms.h"
#include "path-tracer.h"

#include <cstdio>

int
main(int argc, char* argv[])
try
{
    if (argc != 3 || !(std::atof(argv[2]) >= 1e3 && std::atof(argv[2]) <= 1e12))
    {
        ns3::optical::Fail(
            "usage: trace-paths SCENE|random:SEED PHOTONS, with 1e3 to 1e12 photons a transmitter");
    }
    unsigned seed = 0;
    const bool isRandom = std::sscanf(argv[1], "random:%u", &seed) == 1;
    const auto scene =
        isRandom ? ns3::optical::test::DrawRoom(seed) : ns3::optical::ReadScene(argv[1]);
    std::vector<double> frequenciesHz{0, 1e6, 2e6, 4e6};
    for (int step = 1; step <= 20; ++step)
    {
        frequenciesHz.push_back(step * 1e7);
    }
    const auto links = pathtracer::Trace(scene,
                                         frequenciesHz,
                                         static_cast<size_t>(std::atof(argv[2])),
                                         1,
                                         isRandom);
    std::puts("transmitter,receiver,frequency_hz,re,im,standard_error");
    for (size_t t = 0; t < links.size(); ++t)
    {
        for (size_t r = 0; r < links[t].size(); ++r)
        {
            for (size_t i = 0; i < frequenciesHz.size(); ++i)
            {
                std::printf("%s,%s,%.0f,%.7e,%.7e,%.2e\n",
                            scene.transmitters[t].name.c_str(),
                            scene.receivers[r].name.c_str(),
                            frequenciesHz[i],
                            links[t][r].response[i].real(),
                            links[t][r].response[i].imag(),
                            links[t][r].standardError);
            }
        }
    }
    return 0;
}

catch (const ns3::optical::Error& error)
{
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
