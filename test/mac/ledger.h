// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TEST_LEDGER_H
#define OPTICAL_TEST_LEDGER_H

#include "network.h"

#include <algorithm>

namespace ns3::test
{

using Reason = OpticalDropReason;

/** Follows each packet by its uid, from outside the devices. */
class Ledger
{
  public:
    explicit Ledger(const Network& network)
    {
        for (const auto* devices : {&network.aps, &network.stations})
        {
            for (const auto& device : *devices)
            {
                Listen<Ptr<const Packet>>(device, "MacRx", [this](Ptr<const Packet> packet) {
                    received.push_back(packet->GetUid());
                    ++fates.at(packet->GetUid());
                });
                Listen<Ptr<const Packet>, Reason>(device,
                                                  "MacTxDrop",
                                                  [this](Ptr<const Packet> packet, Reason reason) {
                                                      ++drops[reason];
                                                      ++fates.at(packet->GetUid());
                                                  });
            }
        }
    }

    void Send(Ptr<NetDevice> from, Ptr<NetDevice> to, size_t count, uint32_t bytes = PACKET_BYTES)
    {
        for (size_t i = 0; i < count; ++i)
        {
            const auto packet = Create<Packet>(bytes);
            fates[packet->GetUid()] = 0;
            from->Send(packet, to->GetAddress(), PROTOCOL);
        }
    }

    /** \return the number of packets that have been received or dropped so often */
    size_t Count(unsigned times) const
    {
        return std::count_if(fates.begin(), fates.end(), [=](auto f) { return f.second == times; });
    }

    std::map<uint64_t, unsigned> fates;
    std::vector<uint64_t> received;
    std::map<Reason, size_t> drops;
};

} // namespace ns3::test

#endif
