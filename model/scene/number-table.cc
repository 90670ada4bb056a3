// SPDX-License-Identifier: GPL-2.0-only

#include "number-table.h"

#include "optical-error.h"
#include "text.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

constexpr size_t MAX_LINE_BYTES = 65536;
constexpr size_t MAX_TEXT_LINES = 1000;

using Cells = std::vector<std::string_view>;

std::string_view
TakeLine(std::string_view& text)
{
    const size_t end = std::min(text.find('\n'), text.size());
    const auto line = text.substr(0, end);
    text.remove_prefix(std::min(end + 1, text.size()));
    return line;
}

/** \return the cells up to the last that is not empty. A blank stands for any run of blanks. */
Cells
SplitCells(std::string_view line, char delimiter)
{
    Cells cells;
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
CountNumbers(const Cells& cells)
{
    return std::count_if(cells.begin(), cells.end(), [](auto c) { return CellNumber(c); });
}

size_t
CountFilled(const Cells& cells)
{
    return cells.size() - std::count(cells.begin(), cells.end(), "");
}

bool
IsDataRow(const Cells& cells)
{
    const size_t numbers = CountNumbers(cells);
    return numbers >= 2 && numbers == CountFilled(cells);
}

/** \return the delimiter under which most of the first lines are rows of numbers */
char
FindDelimiter(std::string_view text)
{
    char best = ',';
    size_t most = 0;
    for (const char delimiter : {'\t', ';', ',', '|', ' '})
    {
        size_t rows = 0;
        for (auto rest = text.substr(0, 4 * MAX_LINE_BYTES); !rest.empty();)
        {
            rows += IsDataRow(SplitCells(TakeLine(rest), delimiter));
        }
        if (rows > most)
        {
            most = rows;
            best = delimiter;
        }
    }
    return best;
}

/** Takes a file line by line. */
class TableBuilder
{
  public:
    TableBuilder(const std::string& file, char delimiter)
        : m_delimiter(delimiter)
    {
        m_table.file = file;
    }

    void AddLine(std::string_view line)
    {
        ++m_line;
        if (line.size() > MAX_LINE_BYTES)
        {
            Refuse(m_line, "the line is longer than the limit of ", MAX_LINE_BYTES, " bytes");
        }
        const Cells cells = line.empty() ? Cells() : SplitCells(line, m_delimiter);
        if (IsDataRow(cells))
        {
            AddRow(cells);
        }
        else if (!cells.empty())
        {
            AddText(Trim(line), cells);
        }
    }

    NumberTable Finish()
    {
        if (m_table.lines.empty())
        {
            Fail(m_table.file,
                 ": there are no rows of numbers; the file needs columns of numbers alone, such "
                 "as 450,0.8 or 450;0,8");
        }
        auto& first = m_table.columns[0];
        bool counts =
            m_table.columns.size() > 2 && m_table.headers[0].empty() && !m_table.headers[1].empty();
        for (size_t row = 0; counts && row < first.size(); ++row)
        {
            counts = first[row] == first[0] + static_cast<double>(row);
        }
        if (counts)
        {
            m_table.columns.erase(m_table.columns.begin());
            m_table.headers.erase(m_table.headers.begin());
        }
        return std::move(m_table);
    }

  private:
    template <typename... Parts>
    [[noreturn]] void Refuse(size_t line, const Parts&... parts) const
    {
        Fail(m_table.file, ", line ", line, ": ", parts...);
    }

    [[noreturn]] void RefuseCells(size_t line, const Cells& cells) const
    {
        for (const auto cell : cells)
        {
            if (!cell.empty() && !CellNumber(cell))
            {
                Refuse(line, Quote(cell), " is not a number; correct it or remove the row");
            }
        }
        Refuse(line, "a value is missing; fill it in or remove the row");
    }

    void AddText(std::string_view line, const Cells& cells)
    {
        if (++m_textLines > MAX_TEXT_LINES)
        {
            Refuse(m_line, "more than ", MAX_TEXT_LINES, " lines are not rows of numbers");
        }
        const bool comment = !line.empty() && line[0] == '#';
        if (comment || m_table.lines.empty())
        {
            m_table.titles.emplace_back(line);
        }
        if (m_table.lines.empty() && (!comment || m_above.empty() || m_aboveIsComment))
        {
            m_twoAbove = std::move(m_above);
            m_above = comment ? SplitCells(line.substr(1), m_delimiter) : cells;
            m_aboveLine = m_line;
            m_aboveIsComment = comment;
            m_aboveTitle = m_table.titles.size() - 1;
        }
        if (comment || m_table.lines.empty())
        {
            return;
        }
        if (CountNumbers(cells) > 0 && StartsAsNumber(cells))
        {
            RefuseCells(m_line, cells);
        }
        // Words below the numbers are a footer, unless more numbers follow.
        if (m_footer.empty())
        {
            m_footer = cells;
            m_footerLine = m_line;
        }
    }

    static bool StartsAsNumber(const Cells& cells)
    {
        return cells[0].empty() || cells[0].find_first_of("0123456789+-.") == 0;
    }

    void StartColumns(const Cells& cells)
    {
        // A slip in the first row must not turn it into a header.
        if (!m_aboveIsComment && CountNumbers(m_above) > 0 && StartsAsNumber(m_above))
        {
            RefuseCells(m_aboveLine, m_above);
        }
        const bool hasHeader = CountFilled(m_above) >= 2 && m_above.size() == cells.size();
        // Units may have a row of their own, below the names.
        const bool hasUnits =
            hasHeader && m_twoAbove.size() == cells.size() && CountNumbers(m_twoAbove) == 0 &&
            std::all_of(m_above.begin(), m_above.end(), [](auto c) { return c.size() <= 5; }) &&
            CountFilled(m_twoAbove) >= 2 && !m_aboveIsComment;
        for (size_t i = 0; i < cells.size(); ++i)
        {
            if (!cells[i].empty())
            {
                m_used.push_back(i);
                std::string header(hasHeader ? m_above[i] : "");
                m_table.headers.push_back(hasUnits ? std::string(m_twoAbove[i]) + ' ' + header
                                                   : header);
                m_percent.push_back(cells[i].back() == '%');
                m_table.headers.back().append(m_percent.back() ? " %" : "");
            }
        }
        m_table.columns.resize(m_used.size());
        if (hasHeader && !m_aboveIsComment)
        {
            m_table.titles.erase(m_table.titles.begin() + m_aboveTitle);
        }
    }

    void AddRow(const Cells& cells)
    {
        if (!m_footer.empty())
        {
            RefuseCells(m_footerLine, m_footer);
        }
        if (m_table.lines.empty())
        {
            StartColumns(cells);
        }
        if (CountFilled(cells) != m_used.size() || cells.size() != m_used.back() + 1)
        {
            Refuse(m_line,
                   "the numbers are not in the same ",
                   m_used.size(),
                   " columns as on line ",
                   m_table.lines[0],
                   "; with decimal commas, part the columns by semicolons");
        }
        if ((m_table.lines.size() + 1) * m_used.size() > MAX_TABLE_NUMBERS)
        {
            Refuse(m_line, "the table has more than the limit of ", MAX_TABLE_NUMBERS, " numbers");
        }
        for (size_t column = 0; column < m_used.size(); ++column)
        {
            const auto cell = cells[m_used[column]];
            if (cell.empty())
            {
                RefuseCells(m_line, cells);
            }
            if ((cell.back() == '%') != m_percent[column])
            {
                Refuse(m_line, "give all numbers of a column a % sign, or none of them");
            }
            CheckDecimalMark(cell);
            m_table.columns[column].push_back(*CellNumber(cell));
        }
        m_table.lines.push_back(m_line);
    }

    /** Where both marks occur, one of them may part thousands: 1.050 could be 1050. */
    void CheckDecimalMark(std::string_view cell)
    {
        const size_t mark = cell.find_first_of(".,");
        if (mark == std::string_view::npos)
        {
            return;
        }
        if (m_decimalMark != 0 && cell[mark] != m_decimalMark)
        {
            Refuse(m_line,
                   Quote(cell),
                   " is ambiguous, because the file's numbers have both points and commas; save "
                   "them with one decimal mark and no thousands separator");
        }
        m_decimalMark = cell[mark];
    }

    NumberTable m_table;
    char m_delimiter;
    char m_decimalMark = 0;
    size_t m_line = 0;
    size_t m_textLines = 0;
    std::vector<size_t> m_used; //!< the cells that hold the columns
    std::vector<bool> m_percent;
    Cells m_above; //!< the last line before the numbers
    Cells m_twoAbove;
    size_t m_aboveLine = 0;
    size_t m_aboveTitle = 0;
    bool m_aboveIsComment = false;
    Cells m_footer;
    size_t m_footerLine = 0;
};

} // namespace

NumberTable
ParseNumberTable(std::string_view bytes, const std::string& file)
{
    const Text text = DecodeText(bytes, file);
    TableBuilder builder(file, FindDelimiter(text.utf8));
    for (std::string_view rest = text.utf8; !rest.empty();)
    {
        builder.AddLine(TakeLine(rest));
    }
    return builder.Finish();
}

NumberTable
ReadNumberTable(const std::string& path)
{
    return ParseNumberTable(ReadBytes(path), path);
}

std::vector<std::string>
HeaderWords(std::string_view header)
{
    std::string plain;
    for (size_t i = 0; i < header.size(); ++i)
    {
        const char c = header[i];
        if (header.substr(i, 2) == "\u00B5" || header.substr(i, 2) == "\u03BC")
        {
            plain += " u";
            ++i;
        }
        else if (c == '%')
        {
            plain += " percent ";
        }
        else if (c >= 'A' && c <= 'Z' && i > 1 && header[i - 1] >= 'a' && header[i - 2] >= 'a')
        {
            plain.append(1, ' ').append(1, c); // wavelengthNm
        }
        else
        {
            plain += std::isalnum(static_cast<unsigned char>(c)) ? c : ' ';
        }
    }
    plain = Lower(plain);
    const Cells words = SplitCells(plain, ' ');
    return {words.begin(), words.end()};
}

} // namespace ns3::optical
