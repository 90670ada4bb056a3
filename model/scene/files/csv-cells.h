// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_CSV_CELLS_H
#define OPTICAL_CSV_CELLS_H

#include <optional>
#include <string_view>
#include <vector>

namespace ns3::optical
{

using CsvCells = std::vector<std::string_view>;

/**
 * \param delimiter a blank stands for any run of blanks, but for one before a unit in brackets
 * \return the cells, trimmed and unquoted, up to the last that is not empty
 */
CsvCells SplitCells(std::string_view line, char delimiter);

/** \return the number in a cell, which may end in % */
std::optional<double> CellNumber(std::string_view cell);

size_t CountNumbers(const CsvCells& cells);
size_t CountFilled(const CsvCells& cells);

/** \return the delimiter under which most of the first lines are rows of numbers */
char FindDelimiter(std::string_view text);

} // namespace ns3::optical

#endif
