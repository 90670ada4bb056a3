// SPDX-License-Identifier: GPL-2.0-only

#include "kernels.h"

#include "../../scene/fail.h"

#include <cstdlib>
#include <cstring>
#include <vector>

namespace ns3::optical
{

const Kernels&
GetKernels()
{
    static const std::vector<const Kernels*> usable = [] {
        std::vector<const Kernels*> found{&PORTABLE_KERNELS};
#ifdef __x86_64__
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        {
            found.push_back(&AVX2_KERNELS);
        }
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        {
            found.push_back(&AVX512_KERNELS);
        }
#endif
        return found;
    }();
    const char* wanted = std::getenv("OPTICAL_INDOOR_KERNELS");
    if (wanted == nullptr || *wanted == 0)
    {
        return *usable.back();
    }
    std::string names;
    for (const Kernels* kernels : usable)
    {
        if (std::strcmp(wanted, kernels->name) == 0)
        {
            return *kernels;
        }
        names += std::string(" ") + kernels->name;
    }
    Fail("OPTICAL_INDOOR_KERNELS is \"",
         wanted,
         "\"; unset it, or give one that this processor runs:",
         names);
}

} // namespace ns3::optical
