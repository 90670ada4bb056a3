// SPDX-License-Identifier: GPL-2.0-only

#ifndef IMDD_GIVEN_ATTRIBUTES_H
#define IMDD_GIVEN_ATTRIBUTES_H

#include "ns3/object.h"

#include <set>

namespace ns3::imdd
{

/**
 * The attributes of an object that the user has chosen, aggregated to that object. A value alone
 * cannot tell this where it equals the default.
 */
class GivenAttributes : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::imdd::GivenAttributes").SetParent<Object>().HideFromDocumentation();
        return tid;
    }

    static void Add(Object& object, const std::string& name)
    {
        if (!object.GetObject<GivenAttributes>())
        {
            object.AggregateObject(CreateObject<GivenAttributes>());
        }
        object.GetObject<GivenAttributes>()->m_names.insert(name);
    }

    static bool Has(const Object& object, const std::string& name)
    {
        const auto given = object.GetObject<GivenAttributes>();
        return given && given->m_names.count(name) > 0;
    }

  private:
    std::set<std::string> m_names;
};

} // namespace ns3::imdd

#endif
