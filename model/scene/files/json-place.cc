// SPDX-License-Identifier: GPL-2.0-only

#include "json-place.h"

#include "text.h"

#include <algorithm>
#include <map>

namespace ns3::optical
{
namespace
{

bool
IsSameKey(std::string_view written, std::string_view known)
{
    return written == known || Fold(written) == Fold(known);
}

} // namespace

JsonPlace::JsonPlace(const JsonValue& value, const std::string& file, std::string path)
    : m_value(&value),
      m_file(&file),
      m_path(std::move(path))
{
}

JsonValue::Kind
JsonPlace::GetKind() const
{
    return m_value->kind;
}

unsigned
JsonPlace::GetLine() const
{
    return m_value->line;
}

const std::string&
JsonPlace::GetFile() const
{
    return *m_file;
}

std::string
JsonPlace::Locate() const
{
    if (m_value->line == 0)
    {
        return *m_file;
    }
    return *m_file + ", line " + std::to_string(m_value->line) + (m_path.empty() ? "" : ": ") +
           m_path;
}

std::vector<std::string>
JsonPlace::GetKeys(bool isCaseSensitive) const
{
    if (m_value->kind != JsonValue::OBJECT)
    {
        Refuse("expected an object {...}, but found ", Describe());
    }
    std::vector<std::string> keys;
    std::map<std::string, unsigned> lines;
    for (const JsonValue& member : m_value->items)
    {
        const auto [first, isNew] =
            lines.emplace(isCaseSensitive ? member.key : Fold(member.key), member.line);
        if (!isNew)
        {
            JsonPlace(member, *m_file, m_path)
                .Refuse("duplicate key ",
                        Quote(member.key),
                        ", also on line ",
                        first->second,
                        "; keep one");
        }
        keys.push_back(member.key);
    }
    return keys;
}

void
JsonPlace::ExpectKeys(const std::vector<std::string_view>& known) const
{
    if (m_value->kind != JsonValue::OBJECT)
    {
        Refuse("expected an object {\"", known[0], "\": ...}, but found ", Describe());
    }
    std::vector<unsigned> seenOnLine(known.size());
    for (const JsonValue& member : m_value->items)
    {
        auto key = std::find(known.begin(), known.end(), member.key);
        if (key == known.end())
        {
            key = std::find_if(known.begin(), known.end(), [&](auto candidate) {
                return IsSameKey(member.key, candidate);
            });
        }
        if (key == known.end())
        {
            JsonPlace(member, *m_file, m_path)
                .Refuse("unknown key ", Quote(member.key), "; ", Suggest(member.key, known));
        }
        unsigned& line = seenOnLine[key - known.begin()];
        if (line != 0)
        {
            JsonPlace(member, *m_file, m_path)
                .Refuse("duplicate key ", Quote(*key), ", also on line ", line, "; keep one");
        }
        line = member.line;
    }
}

const JsonValue*
JsonPlace::Find(std::string_view key) const
{
    const auto& items = m_value->items;
    auto found = std::find_if(items.begin(), items.end(), [&](auto& m) { return m.key == key; });
    if (found == items.end())
    {
        const std::string folded = Fold(key);
        found = std::find_if(items.begin(), items.end(), [&](auto& m) {
            return Fold(m.key) == folded;
        });
    }
    const bool empty = found == items.end() || found->kind == JsonValue::NONE ||
                       (found->kind == JsonValue::LIST && found->items.empty());
    return empty ? nullptr : &*found;
}

bool
JsonPlace::Has(std::string_view key) const
{
    return Find(key) != nullptr;
}

JsonPlace
JsonPlace::operator[](std::string_view key) const
{
    const JsonValue* member = Find(key);
    if (!member)
    {
        Refuse(Quote(key), " is missing; add it, with a value");
    }
    return {*member, *m_file, (m_path.empty() ? "" : m_path + '.').append(key)};
}

std::vector<JsonPlace>
JsonPlace::GetItems() const
{
    if (m_value->kind == JsonValue::OBJECT)
    {
        return {*this};
    }
    if (m_value->kind != JsonValue::LIST)
    {
        Refuse("expected a list [...], but found ", Describe());
    }
    std::vector<JsonPlace> items;
    items.reserve(m_value->items.size());
    for (const JsonValue& item : m_value->items)
    {
        items.emplace_back(item, *m_file, m_path + '[' + std::to_string(items.size()) + ']');
    }
    return items;
}

bool
JsonPlace::IsNumber() const
{
    return m_value->kind == JsonValue::NUMBER ||
           (m_value->kind == JsonValue::STRING && ParseNumber(m_value->text));
}

double
JsonPlace::GetNumber() const
{
    if (m_value->kind == JsonValue::NUMBER)
    {
        return m_value->number;
    }
    if (!IsNumber())
    {
        Refuse("expected a number without a unit, but found ", Describe());
    }
    const double number = *ParseNumber(m_value->text);
    const auto text = Trim(m_value->text);
    if (text.size() > 4 && text[text.size() - 4] == ',' && (number >= 1 || number <= -1))
    {
        Refuse("the comma in ",
               Quote(text),
               " could mark decimals or thousands; write the number without a comma");
    }
    return number;
}

bool
JsonPlace::IsTrue() const
{
    return m_value->kind == JsonValue::BOOLEAN && m_value->text == "true";
}

std::string
JsonPlace::GetText() const
{
    if (m_value->kind != JsonValue::STRING && m_value->kind != JsonValue::NUMBER)
    {
        Refuse("expected text in quotes, but found ", Describe());
    }
    return std::string(Trim(m_value->text));
}

std::string
JsonPlace::Describe() const
{
    switch (m_value->kind)
    {
    case JsonValue::LIST:
        return "a list";
    case JsonValue::OBJECT:
        return "an object";
    case JsonValue::STRING:
        return Quote(m_value->text);
    default:
        return m_value->text.substr(0, 60);
    }
}

} // namespace ns3::optical
