// SPDX-License-Identifier: GPL-2.0-only

#include "output.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdio>

namespace ns3::optical
{
namespace
{

void
AppendCsvText(std::string& out, const std::string& text)
{
    // Spreadsheets in much of Europe part cells at semicolons.
    const bool quoted = text.find_first_of(",;\"\n\r\t") != std::string::npos;
    const size_t first = text.find_first_not_of(" \t\r\n");
    out += quoted ? "\"" : "";
    out += first != std::string::npos && text.find_first_of("=+-@") == first ? "'" : "";
    for (const char c : text)
    {
        out.append(c == '"' ? 2 : 1, c);
    }
    out += quoted ? "\"" : "";
}

size_t
CountCharacters(const std::string& utf8)
{
    return std::count_if(utf8.begin(), utf8.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

} // namespace

const std::string*
Cell::GetText() const
{
    return m_isText ? &m_text : nullptr;
}

std::optional<double>
Cell::GetNumber() const
{
    return std::isfinite(m_number) ? std::optional(m_number) : std::nullopt;
}

void
AppendNumber(std::string& out, double number)
{
    char text[32];
    // Whole numbers are written in full: a count of 100000 must not become the float 1e+05.
    const auto result = std::abs(number) < 1e15 && number == std::trunc(number)
                            ? std::to_chars(text, std::end(text), static_cast<long long>(number))
                            : std::to_chars(text, std::end(text), number);
    out.append(text, result.ptr - text);
}

void
AppendCsvRow(std::string& out, const std::vector<Cell>& row)
{
    for (const Cell& cell : row)
    {
        out += &cell == row.data() ? "" : ",";
        if (const auto number = cell.GetNumber())
        {
            AppendNumber(out, *number);
        }
        else if (const std::string* text = cell.GetText())
        {
            AppendCsvText(out, *text);
        }
    }
    out += '\n';
}

std::string
Printable(std::string text)
{
    const auto isControl = [](unsigned char c) { return c < ' ' || c == 0x7F; };
    std::replace_if(text.begin(), text.end(), isControl, ' ');
    return text;
}

std::string
Table::Show(size_t row, size_t column) const
{
    const Cell& cell = rows[row][column];
    if (const auto number = cell.GetNumber())
    {
        char text[400];
        std::snprintf(text, sizeof(text), columns[column].format, *number * columns[column].scale);
        return text;
    }
    return cell.GetText() ? Printable(*cell.GetText()) : "-";
}

bool
Table::IsText(size_t column) const
{
    return std::any_of(rows.begin(), rows.end(), [&](auto& row) { return row[column].GetText(); });
}

std::string
Table::ToText() const
{
    std::vector<std::string> lines(rows.size() + 1);
    for (size_t column = 0; column < columns.size(); ++column)
    {
        if (columns[column].heading.empty())
        {
            continue;
        }
        std::vector<std::string> cells{Printable(columns[column].heading)};
        size_t width = CountCharacters(cells[0]);
        for (size_t row = 0; row < rows.size(); ++row)
        {
            cells.push_back(Show(row, column));
            width = std::max(width, CountCharacters(cells.back()));
        }
        const bool left = IsText(column);
        for (size_t line = 0; line < lines.size(); ++line)
        {
            const std::string padding(width - CountCharacters(cells[line]), ' ');
            lines[line] += (left ? cells[line] + padding : padding + cells[line]) + "  ";
        }
    }
    std::string text;
    for (const std::string& line : lines)
    {
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

std::string
Table::ToCsv() const
{
    std::vector<Cell> keys;
    for (const Column& column : columns)
    {
        keys.emplace_back(column.key);
    }
    std::string text;
    AppendCsvRow(text, keys);
    for (const auto& row : rows)
    {
        AppendCsvRow(text, row);
    }
    return text;
}

} // namespace ns3::optical
