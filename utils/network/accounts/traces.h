// SPDX-License-Identifier: GPL-2.0-only

// What connects the trace sources of each kind of device to the ledger and to the air.

#ifndef OPTICAL_NETWORK_TRACES_H
#define OPTICAL_NETWORK_TRACES_H

#include "air.h"

#include "ns3/queue-disc.h"

namespace ns3::optical
{

/** Connect a function, with its first arguments, to a trace source that must exist. */
template <typename Function, typename... Bound>
void
Listen(ObjectBase& source, const char* trace, Function* function, Bound... bound)
{
    NS_ABORT_MSG_UNLESS(
        source.TraceConnectWithoutContext(trace, MakeBoundCallback(function, bound...)),
        source.GetInstanceTypeId().GetName() << " has no trace source " << trace);
}

/** Follow the packets in the backbone's cables between these nodes. */
void TraceCables(const NodeContainer& nodes, Ledger& ledger);

void TraceQueueDisc(QueueDisc& disc, Ledger& ledger);

/** For cells of OpticalIndoorNetDevices. */
void TraceImddDevices(const Cells& cells, Ledger& ledger, Air& air);

/** For cells of WifiNetDevices. */
void TraceWifiQueues(const Cells& cells, Ledger& ledger);
void TraceWifiFrames(const Cells& cells, Air& air);

/** The place of the packets in a queue disc. A device releases them when it gets them. */
Ledger::Place GetQueueDiscPlace();

} // namespace ns3::optical

#endif
