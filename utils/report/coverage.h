// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_COVERAGE_H
#define OPTICAL_COVERAGE_H

#include "channel-report.h"

namespace ns3::optical
{

/** The downlink of a station at one place. All but the rates are empty in the dark. */
struct Coverage
{
    std::optional<size_t> accessPoint; //!< the one with the best SNR
    std::optional<double> snrDb;       //!< effective and electrical, while the others are idle
    std::optional<double> sinrDb;      //!< the same while they all send
    double rateBps = 0;
    double interferedRateBps = 0;
};

struct CoverageMap
{
    std::vector<Coverage> places;
    std::string hardware; //!< in one line, with its changes
};

/** The part of the channel page that runs the packet simulation's own link table and PHY. */
class CoverageModel
{
  public:
    virtual ~CoverageModel() = default;

    /** Apply ns-3's flags. \throws Error */
    virtual void Configure(const std::vector<std::string>& ns3Flags) const = 0;

    virtual std::string DescribeSeed() const = 0;

    /** \throws Error unless the changes name attributes and valid values */
    virtual void Check(const Hardware& hardware) const = 0;

    /** \param probes one detector at many places */
    virtual CoverageMap Survey(const ChannelReport& report,
                               const std::vector<Detector>& probes) const = 0;
};

/**
 * Loading ns-3 takes longer than solving a small room. So where the build defines
 * OPTICAL_COVERAGE_LIBRARY, the model lives in that shared library, which is loaded on demand.
 * Elsewhere, link coverage/phy-coverage.cc into the program.
 */
const CoverageModel& GetCoverageModel();

/** That library's entry point. */
extern "C" const CoverageModel* OpticalIndoorCoverageModel();

} // namespace ns3::optical

#endif
