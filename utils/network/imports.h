// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NETWORK_IMPORTS_H
#define OPTICAL_NETWORK_IMPORTS_H

#include "ns3/optical-link-source.h"
#include "ns3/optical-response-file.h"

namespace ns3::optical
{

/** The impulse responses of --import. */
class Imports
{
  public:
    /** \throws Error if a file is bad, or a link is given twice */
    explicit Imports(const std::vector<std::string>& files);

    /** \return a scene for want of one: each emitter an access point, each detector a station */
    Scene MakeScene() const;

    /**
     * A response without names serves every pair of an access point and a station that has none.
     * \throws Error if a name is not in the scene
     */
    Ptr<OpticalLinkSource> MakeSource(const Scene& scene) const;

  private:
    struct Import
    {
        std::string file;
        NamedImpulseResponse link;
    };

    std::vector<Import> m_imports;
};

} // namespace ns3::optical

#endif
