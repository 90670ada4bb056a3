// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_FRONT_END_PAIR_H
#define IMDD_FRONT_END_PAIR_H

#include "emission.h"

#include "ns3/imdd-phy.h"

namespace ns3::imdd
{

/** A receiver at the frequencies of a waveform. */
struct ReceiverBand
{
    Ptr<const ImddReceiver> receiver;
    ImddPhy::Combining combining;
    double shotAPerHz;            //!< the density of shot noise over the mean photocurrent
    std::vector<double> ambientA; //!< in each detector
    optical::Response response;
    std::vector<std::vector<double>> thermalA2PerHz; //!< [detector][frequency], unfiltered
};

/** What stays the same between one transmitter and one receiver while they move. */
struct FrontEndPair
{
    FrontEndPair(std::shared_ptr<const Emission> emission,
                 std::shared_ptr<const ReceiverBand> band,
                 std::vector<double> responsivities);

    std::shared_ptr<const Emission> emission;
    std::shared_ptr<const ReceiverBand> band;
    std::vector<double> responsivities; //!< [detector * sources + source]
    double flatPower = 0;          //!< the data's power over the mean current's, on a flat channel
    double shotBandwidthHz = 0;    //!< in-band shot noise over its density
    std::vector<double> thermalA2; //!< in band, for each detector
};

} // namespace ns3::imdd

#endif
