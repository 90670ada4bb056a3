// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_OFDM_FORMAT_H
#define IMDD_OFDM_FORMAT_H

#include "clipping.h"
#include "coding.h"

#include "ns3/imdd-waveform.h"

#include <memory>

namespace ns3::imdd
{

/** What must be known of an OFDM drive in order to divide it among streams. */
struct OfdmFormat
{
    std::vector<double> counts; //!< data subcarriers at each frequency, up to the band's edge
    size_t first = 0;           //!< the frequency of group 0
    unsigned stride = 1;        //!< 2 if only the odd subcarriers carry data
    double prefixS = 0;
    double usefulS = 0;                    //!< a symbol without its prefix
    std::shared_ptr<const Clipping> light; //!< the LED's curve under an ordinary frame
    const std::vector<Mcs>* mcs = nullptr; //!< the base mode sends the first one twice
};

/** \return whether it is DCO-OFDM or ACO-OFDM itself; a user's subclass may have other errors */
bool IsBundledOfdm(const ImddWaveform& waveform);

/** \return at least what ImddOfdm::GetLossPerBit() gives in the base mode, at far less cost */
double BoundBaseLossPerBit(const ImddSignal& signal);

/** \return what ImddOfdm::GetLossPerBit() gives, or a bound on it that is at most harmless */
double BoundLossPerBit(const ImddSignal& signal, const ImddMode& mode, double harmless);

} // namespace ns3::imdd

#endif
