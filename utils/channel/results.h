// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_CHANNEL_RESULTS_H
#define OPTICAL_CHANNEL_RESULTS_H

#include "options.h"

#include "ns3/optical-impulse-response.h"

namespace ns3::optical
{

/** The figures of a link, per watt sent, or of a receiver, in watts from all transmitters. */
struct Summary
{
    double los = 0;
    double total = 0;
    std::optional<DelayStatistics> delays;
    std::optional<double> bandwidthHz;
    std::vector<double> bounces;       //!< for --each-bounce
    std::optional<double> error;       //!< of a link, for --estimate-error
    std::optional<double> illuminance; //!< of a receiver, for --illuminance
};

/** All that optical-indoor-channel prints. */
struct ChannelResults
{
    const Scene& scene;
    const ChannelOptions& options;
    ChannelSolution solution;
    std::vector<std::vector<Summary>> links; //!< [transmitter][receiver]
    std::vector<Summary> receivers;

    /** \return whether the frequencies are those of an impulse response */
    bool HasDelays() const
    {
        return options.frequenciesHz.empty();
    }
};

/** \return what the options ask for; both arguments must outlive it */
ChannelResults ComputeResults(const Scene& scene, const ChannelOptions& options);

/** \return a row for each link */
Table LinkTable(const ChannelResults& results);

/** \return a row for each receiver */
Table ReceiverTable(const ChannelResults& results);

/** Write to standard output, in the options' format. */
void PrintResults(const ChannelResults& results);

} // namespace ns3::optical

#endif
