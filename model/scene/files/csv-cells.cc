// SPDX-License-Identifier: GPL-2.0-only

#include "csv-cells.h"

#include "text.h"

#include <algorithm>

namespace ns3::optical
{

CsvCells
SplitCells(std::string_view line, char delimiter)
{
    CsvCells cells;
    bool quoted = false;
    size_t start = 0;
    for (size_t i = 0; i <= line.size(); ++i)
    {
        const char c = i < line.size() ? line[i] : delimiter;
        quoted = i < line.size() && quoted != (c == '"');
        if (quoted || (c != delimiter && (delimiter != ' ' || c != '\t')))
        {
            continue;
        }
        if (const auto next = line.substr(std::min(i + 1, line.size()), 1);
            delimiter == ' ' && (next == "(" || next == "["))
        {
            continue;
        }
        auto cell = Trim(line.substr(start, i - start));
        start = i + 1;
        if (cell.size() >= 2 && cell.front() == cell.back() && (cell[0] == '"' || cell[0] == '\''))
        {
            cell = Trim(cell.substr(1, cell.size() - 2));
        }
        if (delimiter != ' ' || !cell.empty())
        {
            cells.push_back(cell);
        }
    }
    while (!cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
    return cells;
}

std::optional<double>
CellNumber(std::string_view cell)
{
    cell.remove_suffix(!cell.empty() && cell.back() == '%');
    return ParseNumber(cell);
}

size_t
CountNumbers(const CsvCells& cells)
{
    return std::count_if(cells.begin(), cells.end(), [](auto c) { return CellNumber(c); });
}

size_t
CountFilled(const CsvCells& cells)
{
    return cells.size() - std::count(cells.begin(), cells.end(), "");
}

char
FindDelimiter(std::string_view text)
{
    // The start of a file tells its delimiter, and each one that is tried costs a pass over it.
    constexpr size_t SAMPLE_BYTES = 1 << 18;
    constexpr size_t SAMPLE_ROWS = 100;
    char best = ',';
    std::pair<size_t, size_t> most; // rows of numbers alone; rows with words among them
    for (const char delimiter : {'\t', ';', ',', '|', ' '})
    {
        std::pair<size_t, size_t> rows;
        for (auto rest = text.substr(0, SAMPLE_BYTES); !rest.empty() && rows.first < SAMPLE_ROWS;)
        {
            const CsvCells cells = SplitCells(TakeLine(rest), delimiter);
            if (const size_t numbers = CountNumbers(cells); numbers >= 2)
            {
                ++(numbers == CountFilled(cells) ? rows.first : rows.second);
            }
        }
        // Blanks split any title into words and numbers, which is no sign against another mark.
        const bool blanksAgainstMark = delimiter == ' ' && most.first + most.second > 0;
        if (blanksAgainstMark ? rows.first > most.first : rows > most)

        {
            most = rows;
            best = delimiter;
        }
    }
    return best;
}

} // namespace ns3::optical
