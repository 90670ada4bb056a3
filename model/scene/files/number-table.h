// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_NUMBER_TABLE_H
#define OPTICAL_NUMBER_TABLE_H

#include <string>
#include <string_view>
#include <vector>

namespace ns3::optical
{

constexpr size_t MAX_TABLE_NUMBERS = 2000000;

/** The finite numbers of a CSV file: at least two columns, all as long, with at least one row. */
struct NumberTable
{
    std::string file;                         //!< for messages
    std::vector<std::string> titles;          //!< the lines above the header, and all # comments
    std::vector<std::string> headers;         //!< of each column; empty text if there is none
    std::vector<std::vector<double>> columns; //!< [column][row]
    std::vector<size_t> lines;                //!< of each row in the file, from 1
};

/**
 * Read a table as people save it: in any encoding of DecodeText(); parted by commas, semicolons,
 * tabs, bars or blanks; with decimal points or commas, quotes, title rows, empty rows, and
 * columns that are empty or hold remarks. A % after numbers moves to their header, and a data
 * frame's row numbers are dropped. \throws Error that names the file, the line and the cure
 */
NumberTable ReadNumberTable(const std::string& path);

/** The same for a file's bytes. */
NumberTable ParseNumberTable(std::string_view bytes, const std::string& file);

/**
 * \return the words of a header in lower case, with µ as u and % as "percent", in which to look
 * for a unit: "Time (µs)" gives "time" and "us"
 */
std::vector<std::string> HeaderWords(std::string_view header);

/** \return whether one of these is among the HeaderWords() */
bool Mentions(std::string_view header, std::initializer_list<std::string_view> wanted);

} // namespace ns3::optical

#endif
