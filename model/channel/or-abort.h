// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_OR_ABORT_H
#define OPTICAL_OR_ABORT_H

#include "ns3/fatal-error.h"
#include "ns3/optical-error.h"

namespace ns3
{

/** \return what the work returns; an optical::Error becomes a fatal error with the same words */
template <typename Work>
auto
OrAbort(const Work& work)
{
    try
    {
        return work();
    }
    catch (const optical::Error& error)
    {
        NS_FATAL_ERROR(error.what());
    }
}

} // namespace ns3

#endif
