// SPDX-License-Identifier: GPL-2.0-only

#include "attribute-text.h"

#include "../scene/fail.h"
#include "../scene/files/text.h"

#include "ns3/pointer.h"
#include "ns3/string.h"

#include <algorithm>
#include <set>
#include <sstream>
#include <vector>

namespace ns3::optical
{
namespace
{

/** \return the pieces between the bars that stand outside brackets */
std::vector<std::string>
SplitAtBars(const std::string& text)
{
    std::vector<std::string> pieces(1);
    int depth = 0;
    for (const char c : text)
    {
        depth += (c == '[') - (c == ']');
        if (c == '|' && depth == 0)
        {
            pieces.emplace_back();
        }
        else
        {
            pieces.back() += c;
        }
    }
    return pieces;
}

/** \return whether it is safe to let ns-3 read the text */
bool
IsWellFormed(const AttributeChecker& checker, const std::string& text)
{
    const std::string type = checker.GetValueTypeName();
    std::string number = text;
    if (type.rfind("ns3::EnumValue", 0) == 0)
    {
        const auto names = SplitAt(checker.GetUnderlyingTypeInformation(), '|');
        return std::find(names.begin(), names.end(), text) != names.end();
    }
    if (type == "ns3::TimeValue")
    {
        const size_t unitAt = text.find_last_of("0123456789.") + 1;
        const std::set<std::string>
            units{"", "y", "d", "h", "min", "s", "ms", "us", "ns", "ps", "fs"};
        number = units.count(text.substr(unitAt)) > 0 ? text.substr(0, unitAt) : "";
    }
    else if (type == "ns3::IntegerValue" || type == "ns3::UintegerValue")
    {
        number = text.find_first_not_of("+-0123456789") == std::string::npos ? text : "";
    }
    else if (type != "ns3::DoubleValue")
    {
        return true;
    }
    return number.find_first_not_of("+-0123456789.eE") == std::string::npos && ParseNumber(number);
}

/** ns-3 writes a range as "double 1:2", "uint32_t 1:2" or "Time +1ns:+2ns". */
std::string
DescribeRange(const AttributeChecker& checker)
{
    std::string text = checker.GetUnderlyingTypeInformation();
    const std::vector<std::string> words = SplitAt(text, ' ');
    std::vector<std::string> ends = SplitAt(words.empty() ? "" : words.back(), ':');
    if (words.size() != 2 || ends.size() != 2)
    {
        return text;
    }
    const bool time = words[0] == "Time";
    for (std::string& end : ends)
    {
        if (const auto number = ParseNumber(end.substr(0, end.rfind("ns"))); time && number)
        {
            std::ostringstream seconds;
            seconds << *number / 1e9 << " s";
            end = seconds.str();
        }
    }
    const bool whole = words[0].find("int") != std::string::npos;
    return std::string(time ? "a time" : (whole ? "a whole number" : "a number")) + " from " +
           ends[0] + " to " + ends[1];
}

std::string
ListKindsOf(TypeId base)
{
    std::string list;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        if (const std::string name = TypeId::GetRegistered(i).GetName(); NamesKindOf(name, base))
        {
            list += (list.empty() ? "" : ", ") + name;
        }
    }
    return list;
}

} // namespace

bool
NamesKindOf(const std::string& name, TypeId base)
{
    TypeId type;
    return TypeId::LookupByNameFailSafe(name, &type) && type.HasConstructor() &&
           (type == base || type.IsChildOf(base));
}

std::pair<TypeId::AttributeInformation, TypeId>
FindAttribute(const std::string& place, TypeId type, const std::string& name)
{
    std::vector<std::string> names;
    for (TypeId owner = type;; owner = owner.GetParent())
    {
        for (size_t i = 0; i < owner.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = owner.GetAttribute(i);
            if (attribute.name == name)
            {
                return {attribute, owner};
            }
            // One that can be neither read nor changed is a program's own, and no suggestion.
            if (attribute.flags != TypeId::ATTR_CONSTRUCT)
            {
                names.push_back(attribute.name);
            }
        }
        if (!owner.HasParent())
        {
            Fail(place, ": unknown attribute; ", Suggest(name, {names.begin(), names.end()}));
        }
    }
}

void
CheckAttributeText(const std::string& place,
                   const AttributeChecker& checker,
                   const std::string& text)
{
    if (const auto pointer = dynamic_cast<const PointerChecker*>(&checker))
    {
        ParseObjectText(place, pointer->GetPointeeTypeId(), text);
    }
    else if (!IsWellFormed(checker, text) || !checker.CreateValidValue(StringValue(text)))
    {
        Fail(place,
             ": ",
             Quote(text),
             " is malformed or out of range; it takes ",
             DescribeRange(checker));
    }
}

ObjectFactory
ParseObjectText(const std::string& place, TypeId base, const std::string& text)
{
    const size_t bracket = text.find('[');
    const std::string name = text.substr(0, bracket);
    if (!NamesKindOf(name, base) || (bracket != std::string::npos && text.back() != ']'))
    {
        Fail(place,
             ": expected Type or Type[Name=value|Name=value], but found ",
             Quote(text),
             "; the types are ",
             ListKindsOf(base));
    }
    const TypeId type = TypeId::LookupByName(name);
    ObjectFactory factory;
    factory.SetTypeId(type);
    if (bracket == std::string::npos || bracket + 2 == text.size())
    {
        return factory;
    }
    for (const std::string& item : SplitAtBars(text.substr(bracket + 1, text.size() - bracket - 2)))
    {
        const size_t equals = item.find('=');
        const std::string attribute = item.substr(0, equals);
        const std::string value = equals == std::string::npos ? "" : item.substr(equals + 1);
        const std::string inner = place + ": " + name + "[" + attribute + "]";
        CheckAttributeText(inner, *FindAttribute(inner, type, attribute).first.checker, value);
        factory.Set(attribute, StringValue(value));
    }
    return factory;
}

} // namespace ns3::optical
