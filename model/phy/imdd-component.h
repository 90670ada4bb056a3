// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_COMPONENT_H
#define IMDD_COMPONENT_H

#include "ns3/object.h"

namespace ns3
{

/**
 * A PHY, or a part of one. PHYs cache what they derive from their parts' attributes, and see from
 * the revision when to derive it again. Several PHYs may share a part.
 */
class ImddComponent : public Object
{
  public:
    static TypeId GetTypeId();

    /** \return a number that, after a change, is higher than that of any component before */
    uint64_t GetRevision() const
    {
        return m_revision;
    }

  protected:
    /** \return the accessor of an attribute that may be set during a run */
    static Ptr<const AttributeAccessor> Watch(Ptr<const AttributeAccessor> accessor);

    virtual void NotifyChange();

  private:
    class WatchingAccessor;

    uint64_t m_revision = 0;
};

} // namespace ns3

#endif
