// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_RESPONSE_FILE_H
#define OPTICAL_RESPONSE_FILE_H

#include "ns3/optical-impulse-response.h"

#include <string_view>

namespace ns3::optical
{

/** The impulse response of one link. The names are empty if a file does not give them. */
struct NamedImpulseResponse
{
    std::string emitter;
    std::string detector;
    ImpulseResponse response;
};

/**
 * Like ToImpulseResponse(), but its bins give H(f) back up to 0.4 / timeStepS, since the window
 * falls only above that. The price is ringing, and so some negative bins.
 */
ImpulseResponse ToFlatImpulseResponse(const Response& response, double timeStepS);

/**
 * Read a CSV file: a column of times, then a column for each link with the optical gain that
 * arrives at each time, under the header "gain: EMITTER -> DETECTOR". A single link needs no
 * header. Where libmatio is present, also read a .mat file of the IEEE 802.11 TGbb channels.
 * \throws Error that names the file, the place and the cure
 */
std::vector<NamedImpulseResponse> ReadImpulseResponses(const std::string& path);

/**
 * \param links at least one, all with the same times
 * \throws Error if the file cannot be written, which then stays as it was
 */
void WriteImpulseResponses(const std::string& path, const std::vector<NamedImpulseResponse>& links);

} // namespace ns3::optical

#endif
