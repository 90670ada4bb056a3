// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_OUTPUT_H
#define OPTICAL_OUTPUT_H

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::optical
{

/** The values of --format=table|json|csv. */
enum class Format
{
    TABLE,
    JSON,
    CSV
};

/** Text, a number, or nothing. A number that is not finite counts as nothing. */
class Cell
{
  public:
    Cell(std::nullopt_t = std::nullopt)
    {
    }

    Cell(std::string text)
        : m_text(std::move(text)),
          m_isText(true)
    {
    }

    Cell(const char* text)
        : Cell(std::string(text))
    {
    }

    template <typename T, typename = std::enable_if_t<std::is_arithmetic_v<T>>>
    Cell(T number)
        : m_number(static_cast<double>(number))
    {
    }

    template <typename T>
    Cell(const std::optional<T>& value)
        : Cell(value ? Cell(*value) : Cell())
    {
    }

    /** \return the text, or null */
    const std::string* GetText() const;

    std::optional<double> GetNumber() const;

  private:
    double m_number = NAN;
    std::string m_text;
    bool m_isText = false;
};

/** Append the shortest text that reads back as the same finite number. */
void AppendNumber(std::string& out, double number);

/** Append a line of CSV. Text that a spreadsheet would run as a formula gets a ' in front. */
void AppendCsvRow(std::string& out, const std::vector<Cell>& row);

/** \return the text with control characters, which could steer a terminal, as blanks */
std::string Printable(std::string text);

/** A column of a Table. CSV has SI units and all digits; people get the heading's unit. */
struct Column
{
    std::string key;             //!< in CSV, such as "mean_delay_s"
    std::string heading = "";    //!< for people, such as "delay (ms)"; none hides it from them
    double scale = 1;            //!< from the key's unit to the heading's, such as 1e3
    const char* format = "%.4g"; //!< for people
};

/** Rows of results, for a terminal, a CSV file or the report. */
struct Table
{
    std::vector<Column> columns;
    std::vector<std::vector<Cell>> rows;

    /** \return the cell as people see it; nothing is "-" */
    std::string Show(size_t row, size_t column) const;

    /** \return whether the column holds text, and so is aligned left */
    bool IsText(size_t column) const;

    std::string ToText() const;
    std::string ToCsv() const;
};

} // namespace ns3::optical

#endif
