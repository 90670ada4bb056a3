// SPDX-License-Identifier: GPL-2.0-only

// Prints the module's TypeIds, a line for each thing that a script can rely on.

#include "ns3/core-module.h"

#include <iostream>

using namespace ns3;

namespace
{

void
PrintAttribute(const std::string& type, const TypeId::AttributeInformation& attribute)
{
    const std::string name = type + "::" + attribute.name;
    const std::string kind = attribute.checker->GetValueTypeName();
    std::cout << "attribute " << name << ' ' << kind << '\n';
    if (kind == "ns3::EnumValue")
    {
        std::istringstream words(attribute.checker->GetUnderlyingTypeInformation());
        for (std::string word; std::getline(words, word, '|');)
        {
            std::cout << "value " << name << '=' << word << '\n';
        }
    }
}

} // namespace

int
main()
{
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.GetGroupName() != "OpticalIndoor")
        {
            continue;
        }
        const std::string name = type.GetName();
        std::cout << "type " << name << '\n';
        for (size_t k = 0; k < type.GetAttributeN(); ++k)
        {
            PrintAttribute(name, type.GetAttribute(k));
        }
        for (size_t k = 0; k < type.GetTraceSourceN(); ++k)
        {
            const auto trace = type.GetTraceSource(k);
            std::cout << "trace " << name << "::" << trace.name << ' ' << trace.callback << '\n';
        }
    }
}
