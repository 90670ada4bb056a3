// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TEXT_H
#define OPTICAL_TEXT_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::optical
{

constexpr size_t MAX_FILE_BYTES = size_t{32} << 20;
constexpr size_t MAX_FILE_LINES = 2000000;

/** \throws Error if the file cannot be read, or holds more than maxBytes */
std::string ReadBytes(const std::string& path, size_t maxBytes = MAX_FILE_BYTES);

/** A file's text, in UTF-8 with lines that end in \n. */
struct Text
{
    std::string utf8;
    bool codePageGuessed = false; //!< it was not Unicode, and was read as Windows-1252
};

/**
 * Decode UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252.
 * \param file for messages
 * \throws Error if it is not text, is of a kind that IdentifyFile() knows, or has too many lines
 */
Text DecodeText(std::string_view bytes, const std::string& file, size_t maxLines = MAX_FILE_LINES);

/** \return whether the text has this start */
inline bool
StartsWith(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

/** \return the first line, which it removes from the text */
std::string_view TakeLine(std::string_view& text);

/** \return the text without the blanks round it, no-break and zero-width spaces among them */
std::string_view Trim(std::string_view text);

/** \return the text with its ASCII letters in lower case */
std::string Lower(std::string_view text);

/** \return a key or a name in lower case without blanks, - and _, so that spellings compare equal
 */
std::string Fold(std::string_view text);

/** \return a user's text for a message: quoted, on one line, and cut short if it is long */
std::string Quote(std::string_view text);

/**
 * Remove the decimal number, such as -1.5e3, with which the text starts. No locale affects this.
 * \return the number; or nothing, with the text as it was, if no finite number stands there
 */
std::optional<double> TakeNumber(std::string_view& text);

/** \return the finite number that the whole text spells, with a decimal point or a decimal comma */
std::optional<double> ParseNumber(std::string_view text);

/** \return the end of a message about an unknown word: the nearest known one, or all of them */
std::string Suggest(std::string_view word, const std::vector<std::string_view>& known);

/** \return the pieces between the separators, the empty ones too */
std::vector<std::string> SplitAt(std::string_view text, char separator);

} // namespace ns3::optical

#endif
