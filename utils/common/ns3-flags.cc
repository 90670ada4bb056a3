// SPDX-License-Identifier: GPL-2.0-only

#include "ns3-flags.h"

#include "../../model/channel/attribute-text.h"
#include "../../model/scene/fail.h"
#include "../../model/scene/files/text.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/string.h"
#include "ns3/type-id.h"

namespace ns3::optical
{
namespace
{

TypeId
FindClass(const std::string& name)
{
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(name, &type))
    {
        Fail("unknown class ", Quote(name), "; --PrintTypeIds lists them");
    }
    return type;
}

void
SetAttributeDefault(const std::string& path, const std::string& value)
{
    const size_t colons = path.rfind("::");
    const TypeId type = FindClass(path.substr(0, colons));
    const auto [attribute, owner] = FindAttribute("--" + path, type, path.substr(colons + 2));
    if (owner != type)
    {
        Fail("--", path, ": write it as --", owner.GetName(), "::", attribute.name);
    }
    CheckAttributeText("--" + path, *attribute.checker, value);
    Config::SetDefault(path, StringValue(value));
}

} // namespace

void
ApplyNs3Flags(const std::vector<std::string>& flags)
{
    for (const std::string& flag : flags)
    {
        const size_t equals = flag.find('=');
        const std::string name = flag.substr(2, equals - 2);
        const std::string value = flag.substr(equals + 1);
        if (name.rfind("ns3::", 0) == 0)
        {
            SetAttributeDefault(name, value);
        }
        else if (name.rfind("Print", 0) == 0)
        {
            if (name == "PrintAttributes")
            {
                FindClass(value);
            }
            CommandLine().Parse(std::vector<std::string>{"optical-indoor", flag});
        }
        else if (name.rfind("Rng", 0) == 0 &&
                 (value.find_first_not_of("0123456789") != std::string::npos ||
                  (name == "RngSeed" && ParseNumber(value) == 0.0)))
        {
            // ns-3 would wrap -1 round, and abort later on a seed of 0.
            Fail("--", name, ": expected a positive whole number, but found ", Quote(value));
        }
        else if (value.empty() || !Config::SetGlobalFailSafe(name, StringValue(value)))
        {
            Fail("--", name, ": ", Quote(value), " is malformed or out of range");
        }
    }
}

} // namespace ns3::optical
