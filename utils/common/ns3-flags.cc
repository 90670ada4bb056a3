// SPDX-License-Identifier: GPL-2.0-only

#include "ns3-flags.h"

#include "../../model/scene/fail.h"
#include "../../model/scene/text.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/string.h"
#include "ns3/type-id.h"

#include <set>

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

/** ns-3 aborts on a malformed number or time, without naming the attribute. */
bool
IsWellFormed(const std::string& value, const std::string& type)
{
    std::string number = value;
    if (type == "ns3::TimeValue")
    {
        const size_t unitAt = value.find_last_of("0123456789.") + 1;
        const std::set<std::string>
            units{"", "y", "d", "h", "min", "s", "ms", "us", "ns", "ps", "fs"};
        number = units.count(value.substr(unitAt)) > 0 ? value.substr(0, unitAt) : "";
    }
    else if (type == "ns3::IntegerValue" || type == "ns3::UintegerValue")
    {
        number = value.find_first_not_of("+-0123456789") == std::string::npos ? value : "";
    }
    else if (type != "ns3::DoubleValue")
    {
        return true;
    }
    return number.find_first_not_of("+-0123456789.eE") == std::string::npos && ParseNumber(number);
}

void
SetAttributeDefault(const std::string& path, const std::string& value)
{
    const size_t colons = path.rfind("::");
    const std::string attribute = path.substr(colons + 2);
    const TypeId type = FindClass(path.substr(0, colons));
    std::vector<std::string> names;
    for (TypeId owner = type;; owner = owner.GetParent())
    {
        for (size_t i = 0; i < owner.GetAttributeN(); ++i)
        {
            const auto info = owner.GetAttribute(i);
            if (info.name == attribute && owner != type)
            {
                Fail("--", path, ": write it as --", owner.GetName(), "::", attribute);
            }
            if (info.name == attribute)
            {
                if (!IsWellFormed(value, info.checker->GetValueTypeName()) ||
                    !Config::SetDefaultFailSafe(path, StringValue(value)))
                {
                    Fail("--",
                         path,
                         ": ",
                         Quote(value),
                         " is malformed or out of range; it takes ",
                         info.checker->GetUnderlyingTypeInformation());
                }
                return;
            }
            names.push_back(info.name);
        }
        if (!owner.HasParent())
        {
            Fail("--",
                 path,
                 ": unknown attribute; ",
                 Suggest(attribute, {names.begin(), names.end()}));
        }
    }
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
