// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_PHOTODETECTORS_H
#define IMDD_PHOTODETECTORS_H

#include "link-budget.h"

#include <map>

namespace ns3::imdd
{

/**
 * The detectors of one device, as of one revision of its attributes. It keeps each link for as
 * long as the link table's paths stay the same, so asking changes no later answer.
 */
class Photodetectors
{
  public:
    /** \param detectors their indices in the table */
    Photodetectors(Ptr<OpticalLinkTable> table,
                   std::vector<size_t> detectors,
                   Ptr<const ImddReceiver> receiver,
                   ImddPhy::Combining combining);

    /** \return the link now */
    std::shared_ptr<const LinkBudget> GetLink(const std::shared_ptr<const Emission>& emission);

    /** \return what the lamps of this wavelength cause now */
    Photocurrents GetLampCurrents(const std::vector<OpticalLamp>& lamps, unsigned wavelength);

  private:
    struct Peer
    {
        const Emission* emission = nullptr; //!< which the front ends keep alive
        std::shared_ptr<const FrontEndPair> frontEnds;
        std::shared_ptr<const LinkBudget> link;
        uint64_t revision = 0; //!< the highest of that link's paths
    };

    std::shared_ptr<const FrontEndPair> Pair(const std::shared_ptr<const Emission>& emission);
    std::shared_ptr<const ReceiverBand> GetBand(const Emission& emission);

    /** \param detector counts this device's */
    double GetResponsivity(size_t emitter, size_t detector);

    Ptr<OpticalLinkTable> m_table;
    std::vector<size_t> m_detectors;
    Ptr<const ImddReceiver> m_receiver;
    ImddPhy::Combining m_combining;
    std::vector<Peer> m_peers;            //!< by Emission::sender
    std::vector<OpticalLink> m_paths;     //!< scratch, which saves an allocation for each frame
    std::vector<double> m_responsivities; //!< [emitter * detectors + detector]; negative if unknown
    /** By the step and the number of the frequencies. */
    std::map<std::pair<double, size_t>, std::shared_ptr<const ReceiverBand>> m_bands;
};

} // namespace ns3::imdd

#endif
