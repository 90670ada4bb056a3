// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_GIVEN_LINK_SOURCE_H
#define OPTICAL_GIVEN_LINK_SOURCE_H

#include "ns3/optical-impulse-response.h"
#include "ns3/optical-link-source.h"

#include <map>

namespace ns3
{

/**
 * Responses that are given, in place of the solver's: measured, ray-traced or made by hand. They
 * go by the names of the emitter and the detector, ignore poses and bodies, and may be set anew
 * during a run.
 *
 * A pair without a response takes that of its reverse; failing that, one given for ANY detector,
 * for ANY emitter, the reverse of either, or one for both; failing that, it is dark.
 */
class OpticalGivenLinkSource : public OpticalLinkSource
{
  public:
    static constexpr const char* ANY = "*";

    static TypeId GetTypeId();

    /** A flat channel: a line of sight alone, with this optical gain. */
    void SetGain(const std::string& emitter,
                 const std::string& detector,
                 double gain,
                 double delayS = 0);

    /** \param response the optical H(f) for a frequency in Hz; real and not negative at 0 */
    void SetResponse(const std::string& emitter,
                     const std::string& detector,
                     std::function<std::complex<double>(double)> response);

    /** \param response taken as one path a bin */
    void SetImpulseResponse(const std::string& emitter,
                            const std::string& detector,
                            const optical::ImpulseResponse& response);

    /**
     * Set the links of a file that optical::ReadImpulseResponses() reads.
     * \param emitter,detector whose link it is, if the file does not say
     */
    void Import(const std::string& path,
                const std::string& emitter = ANY,
                const std::string& detector = ANY);

    OpticalLink GetLink(OpticalLinkTable& table, size_t emitter, size_t detector) override;

  private:
    void SetUp(OpticalLinkTable& table) override;

    void Set(const std::string& emitter, const std::string& detector, const OpticalLink& link);

    std::map<std::pair<std::string, std::string>, OpticalLink> m_links;
    bool m_namesChecked = false;
};

} // namespace ns3

#endif
