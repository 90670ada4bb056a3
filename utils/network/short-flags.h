// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NETWORK_SHORT_FLAGS_H
#define OPTICAL_NETWORK_SHORT_FLAGS_H

#include "../common/flags.h"
#include "settings.h"

namespace ns3::optical
{

/** The flags that stand for an attribute, which may differ with the PHY. */
class ShortFlags
{
  public:
    explicit ShortFlags(Flags& flags);

    /**
     * Set the attributes' defaults, and the options that 802.11bb needs. Call it before ns-3's own
     * flags are applied, so that those prevail.
     * \throws Error if the PHY cannot take a value
     */
    void Apply(NetworkOptions& options, Settings& settings) const;

  private:
    const Flags& m_flags;
    std::optional<double> m_bandwidthHz;
    std::string m_duplex;
    std::string m_rateControl;
    std::string m_scheduler;
    std::string m_coordinator;
    std::string m_association;
    bool m_rtsCts = false;
};

} // namespace ns3::optical

#endif
