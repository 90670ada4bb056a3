// SPDX-License-Identifier: GPL-2.0-only

#include "json-value.h"

#include "../fail.h"
#include "text.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

namespace ns3::optical
{
namespace
{

// Far beyond what a scene needs; they bound the time and memory that a wrong file can take.
constexpr size_t MAX_JSON_DEPTH = 32;
constexpr size_t MAX_JSON_ITEMS = 50000;
constexpr size_t MAX_JSON_VALUES = 1200000;
constexpr size_t MAX_JSON_TOKEN_BYTES = 65536;

size_t
FindLine(const std::string& text, size_t at)
{
    return std::count(text.data(), text.data() + at, '\n') + 1;
}

/** \return the last character of the text in quotes, the number or the sign that starts here */
size_t
SkipToken(const std::string& text, size_t start, const std::string& file)
{
    const auto isDigit = [&](size_t i) { return text[i] >= '0' && text[i] <= '9'; };
    size_t last = start;
    if (text[start] == '"')
    {
        for (++last; last < text.size() && text[last] != '"' && text[last] != '\n';)
        {
            last += text[last] == '\\' ? 2 : 1;
        }
    }
    while (isDigit(start) && isDigit(last + 1))
    {
        ++last;
    }
    if (last - start > MAX_JSON_TOKEN_BYTES)
    {
        Fail(file,
             ", line ",
             FindLine(text, start),
             ": a text or a number is longer than the limit of ",
             MAX_JSON_TOKEN_BYTES,
             " bytes");
    }
    return last;
}

/** Overwrite comments, trailing commas, tabs and no-break spaces with blanks; the lines stay. */
void
BlankExtras(std::string& text, const std::string& file)
{
    size_t comma = std::string::npos;
    char previous = '[';
    for (size_t i = 0; i < text.size(); ++i)
    {
        const char c = text[i];
        size_t blankTo = i;
        if (c == '/' && text[i + 1] == '/')
        {
            blankTo = std::min(text.find('\n', i), text.size());
        }
        else if (c == '/' && text[i + 1] == '*')
        {
            blankTo = text.find("*/", i + 2);
            if (blankTo == std::string::npos)
            {
                Fail(file,
                     ", line ",
                     FindLine(text, i),
                     ": the comment that starts here needs a closing */");
            }
            blankTo += 2;
        }
        else if (c == '\xC2' && text[i + 1] == '\xA0')
        {
            blankTo = i + 2;
        }
        else if (c == '\t')
        {
            blankTo = i + 1; // the parser's error messages would spell out each one, slowly
        }
        if (blankTo > i)
        {
            std::replace_if(
                &text[i],
                &text[blankTo],
                [](char b) { return b != '\n'; },
                ' ');
            i = blankTo - 1;
        }
        else if (c != ' ' && c != '\n')
        {
            if ((c == ']' || c == '}') && comma != std::string::npos)
            {
                text[comma] = ' ';
            }
            comma = c == ',' && previous != '[' && previous != '{' ? i : std::string::npos;
            previous = c;
            i = SkipToken(text, i, file);
        }
    }
}

/** Feeds the parser, and counts the lines that it has read. */
struct LineCountingIterator
{
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char* at;
    const char* begin;
    unsigned* line;

    reference operator*() const
    {
        return *at;
    }

    LineCountingIterator& operator++()
    {
        // One late, because the parser reads a character beyond a number.
        *line += at != begin && at[-1] == '\n';
        ++at;
        return *this;
    }

    bool operator==(const LineCountingIterator& other) const
    {
        return at == other.at;
    }

    bool operator!=(const LineCountingIterator& other) const
    {
        return at != other.at;
    }
};

/** The parser's own tree would drop lines and duplicate keys, and knows no limits. */
class JsonBuilder final : public nlohmann::json::json_sax_t
{
  public:
    explicit JsonBuilder(const std::string& file)
        : m_file(file)
    {
    }

    JsonValue Parse(const std::string& text)
    {
        const char* begin = text.data();
        nlohmann::json::sax_parse(LineCountingIterator{begin, begin, &m_line},
                                  LineCountingIterator{begin + text.size(), begin, &m_line},
                                  this);
        return std::move(m_root);
    }

    bool null() override
    {
        Add(JsonValue::NONE).text = "null";
        return true;
    }

    bool boolean(bool value) override
    {
        Add(JsonValue::BOOLEAN).text = value ? "true" : "false";
        return true;
    }

    bool number_integer(number_integer_t value) override
    {
        return number_float(static_cast<double>(value), std::to_string(value));
    }

    bool number_unsigned(number_unsigned_t value) override
    {
        return number_float(static_cast<double>(value), std::to_string(value));
    }

    bool number_float(double value, const std::string& text) override
    {
        JsonValue& added = Add(JsonValue::NUMBER);
        added.number = value;
        added.text = text;
        return true;
    }

    bool string(std::string& text) override
    {
        Add(JsonValue::STRING).text = text;
        return true;
    }

    bool binary(binary_t&) override
    {
        return false;
    }

    bool key(std::string& key) override
    {
        m_key = key;
        return true;
    }

    bool start_object(size_t) override
    {
        return Open(JsonValue::OBJECT);
    }

    bool start_array(size_t) override
    {
        return Open(JsonValue::LIST);
    }

    bool end_object() override
    {
        return end_array();
    }

    bool end_array() override
    {
        m_open.pop_back();
        return true;
    }

    bool parse_error(size_t, const std::string& token, const nlohmann::json::exception& e) override
    {
        std::string cause = e.what();
        const size_t dash = cause.find(" - ");
        cause = dash == std::string::npos ? "the number is too large" : cause.substr(dash + 3);
        cause = cause.substr(0, cause.find("; last read"));
        if (cause.find("backslash") != std::string::npos)
        {
            cause += "; write paths with /";
        }
        else if (cause.find("invalid literal") != std::string::npos)
        {
            cause = "text needs straight double quotes, a number is written as 0.5, and a "
                    "comment starts with //";
        }
        else if (cause.find("literal; expected") != std::string::npos)
        {
            cause += "; is a comma or a colon missing before it?";
        }
        // The parser's echo of its input, cut to the last word and to whole characters.
        std::string near = token.substr(token.find_last_of(" >") + 1);
        std::replace_if(
            near.begin(),
            near.end(),
            [](unsigned char c) { return c > 0x7F; },
            '?');
        Refuse("not valid JSON", near.empty() ? "" : " at " + Quote(near), ": ", cause);
    }

  private:
    template <typename... Parts>
    [[noreturn]] void Refuse(const Parts&... parts) const
    {
        Fail(m_file, ", line ", m_line, ": ", parts...);
    }

    JsonValue& Add(JsonValue::Kind kind)
    {
        if (++m_count > MAX_JSON_VALUES)
        {
            Refuse("the file has more than the limit of ", MAX_JSON_VALUES, " values");
        }
        if (!m_open.empty() && m_open.back()->items.size() == MAX_JSON_ITEMS)
        {
            Refuse("the list ",
                   Quote(m_open.back()->key),
                   " has more than the limit of ",
                   MAX_JSON_ITEMS,
                   " entries");
        }
        JsonValue& value = m_open.empty() ? m_root : m_open.back()->items.emplace_back();
        value.kind = kind;
        value.line = m_line;
        value.key = std::exchange(m_key, {});
        return value;
    }

    bool Open(JsonValue::Kind kind)
    {
        if (m_open.size() == MAX_JSON_DEPTH)
        {
            Refuse("brackets are nested deeper than the limit of ", MAX_JSON_DEPTH);
        }
        m_open.push_back(&Add(kind));
        return true;
    }

    const std::string& m_file;
    JsonValue m_root;
    std::vector<JsonValue*> m_open;
    std::string m_key;
    unsigned m_line = 1;
    size_t m_count = 0;
};

} // namespace

JsonValue
ParseJson(std::string text, const std::string& file)
{
    BlankExtras(text, file);
    if (text.find_first_not_of(" \n") == std::string::npos)
    {
        Fail(file, ": the file is empty");
    }
    return JsonBuilder(file).Parse(text);
}

} // namespace ns3::optical
