// SPDX-License-Identifier: GPL-2.0-only

#include "json-output.h"

#include "program.h"

namespace ns3::optical
{
namespace
{

constexpr size_t FLUSH_BYTES = 1 << 16;

std::string
Dump(const Json& value)
{
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void
AppendOnOneLine(std::string& out, const Json& value)
{
    if (value.is_structured())
    {
        out += value.is_object() ? '{' : '[';
        for (auto element = value.begin(); element != value.end(); ++element)
        {
            out += element == value.begin() ? "" : ", ";
            if (value.is_object())
            {
                out += Dump(element.key()) + ": ";
            }
            AppendOnOneLine(out, *element);
        }
        out += value.is_object() ? '}' : ']';
    }
    else if (value.is_number() && std::isfinite(value.get<double>()))
    {
        AppendNumber(out, value.get<double>());
    }
    else
    {
        out += Dump(value); // which makes null of a number that is not finite
    }
}

} // namespace

void
to_json(Json& json, const Cell& cell)
{
    const auto number = cell.GetNumber();
    json = number ? Json(*number) : cell.GetText() ? Json(*cell.GetText()) : Json();
}

void
PrintJson(const Json& head, const std::vector<JsonList>& lists)
{
    std::string out = "{";
    const char* separator = "";
    const auto startMember = [&](const std::string& key) {
        out += separator + Dump(key) + ": ";
        separator = ",\n ";
    };
    for (const auto& member : head.items())
    {
        startMember(member.key());
        AppendOnOneLine(out, member.value());
    }
    for (const JsonList& list : lists)
    {
        startMember(list.key);
        out += '[';
        for (size_t i = 0; i < list.size; ++i)
        {
            out += i == 0 ? "\n  " : ",\n  ";
            AppendOnOneLine(out, list.make(i));
            if (out.size() >= FLUSH_BYTES)
            {
                Print(out);
                out.clear();
            }
        }
        out += ']';
    }
    Print(out + "}\n");
}

} // namespace ns3::optical
