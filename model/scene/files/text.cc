// SPDX-License-Identifier: GPL-2.0-only

#include "text.h"

#include "../fail.h"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstring>
#include <iconv.h>
#include <memory>
#include <numeric>

namespace ns3::optical
{
namespace
{

using namespace std::string_view_literals;

constexpr long MAX_FILE_LINES = 2000000;

bool
StartsWith(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

/** \return nothing if the bytes are not valid in the encoding */
std::optional<std::string>
Convert(std::string_view bytes, const char* from, const char* to = "UTF-8")
{
    iconv_t converter = iconv_open(to, from);
    if (converter == reinterpret_cast<iconv_t>(-1))
    {
        return std::nullopt;
    }
    std::string converted;
    char* in = const_cast<char*>(bytes.data());
    size_t inLeft = bytes.size();
    bool valid = true;
    while (valid && inLeft > 0)
    {
        char buffer[1 << 16];
        char* out = buffer;
        size_t outLeft = sizeof(buffer);
        valid = iconv(converter, &in, &inLeft, &out, &outLeft) != static_cast<size_t>(-1) ||
                errno == E2BIG;
        converted.append(buffer, out);
    }
    iconv_close(converter);
    return valid ? std::optional(std::move(converted)) : std::nullopt;
}

/** \return the encoding of two or four bytes a character that the text is in, or null */
const char*
FindWideEncoding(std::string_view bytes)
{
    for (const auto& [mark, encoding] : {std::pair("\xFF\xFE\0\0"sv, "UTF-32LE"),
                                         std::pair("\0\0\xFE\xFF"sv, "UTF-32BE"),
                                         std::pair("\xFF\xFE"sv, "UTF-16LE"),
                                         std::pair("\xFE\xFF"sv, "UTF-16BE")})
    {
        if (StartsWith(bytes, mark))
        {
            return encoding;
        }
    }
    // Our files are mostly ASCII, so without a mark every other byte of UTF-16 is zero.
    const size_t count = std::min<size_t>(bytes.size(), 4096);
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < count; ++i)
    {
        zeros[i % 2] += bytes[i] == 0;
    }
    if (std::max(zeros[0], zeros[1]) <= count / 4)
    {
        return nullptr;
    }
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/** Turn \r\n, \r and the \r\r\n of a twice-translated file into \n. */
void
UnifyLineEnds(std::string& text)
{
    size_t kept = 0;
    for (size_t i = 0; i < text.size(); ++i)
    {
        const bool beforeFeed = text[i] == '\r' && (text[i + 1] == '\n' ||
                                                    (text[i + 1] == '\r' && text[i + 2] == '\n'));
        if (!beforeFeed)
        {
            text[kept++] = text[i] == '\r' ? '\n' : text[i];
        }
    }
    text.resize(kept);
}

/** Levenshtein's distance, with a swap of neighbours as one edit. */
size_t
EditDistance(const std::string& a, const std::string& b)
{
    std::vector<std::vector<size_t>> d(a.size() + 1, std::vector<size_t>(b.size() + 1));
    std::iota(d[0].begin(), d[0].end(), 0);
    for (size_t i = 1; i <= a.size(); ++i)
    {
        d[i][0] = i;
        for (size_t j = 1; j <= b.size(); ++j)
        {
            d[i][j] = std::min(
                {d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
            {
                d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
            }
        }
    }
    return d.back().back();
}

} // namespace

std::string
ReadBytes(const std::string& path)
{
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
    std::string bytes;
    // In pieces, because a pipe or a device does not tell its size.
    while (file && !std::feof(file.get()) && !std::ferror(file.get()))
    {
        char buffer[1 << 16];
        const size_t count = std::fread(buffer, 1, sizeof(buffer), file.get());
        if (bytes.size() + count > MAX_FILE_BYTES)
        {
            Fail(path, ": the file is larger than the limit of ", MAX_FILE_BYTES >> 20, " MiB");
        }
        bytes.append(buffer, count);
    }
    if (!file || std::ferror(file.get()))
    {
        Fail("cannot read ", path, ": ", std::strerror(errno));
    }
    return bytes;
}

Text
DecodeText(std::string_view bytes, const std::string& file)
{
    if (StartsWith(bytes, "PK\x03\x04") || StartsWith(bytes, "\xD0\xCF\x11\xE0"))
    {
        Fail(file, ": this is a workbook or an archive; save it as plain text (CSV or JSON)");
    }
    Text text;
    std::optional<std::string> decoded;
    if (const char* wide = FindWideEncoding(bytes))
    {
        decoded = Convert(bytes, wide);
    }
    else if (std::all_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c < 0x80; }) ||
             Convert(bytes, "UTF-8", "UTF-16LE"))
    {
        decoded = bytes;
    }
    else
    {
        text.codePageGuessed = true;
        bytes.remove_prefix(StartsWith(bytes, "\xEF\xBB\xBF") ? 3 : 0);
        decoded = Convert(bytes, "WINDOWS-1252");
        // Other code pages use the five bytes that this one leaves out.
        decoded = decoded ? decoded : Convert(bytes, "ISO-8859-1");
    }
    if (decoded)
    {
        // DOS ends a file with Ctrl-Z, and some tools pad it with zeros.
        decoded->erase(decoded->find_last_not_of("\x1A\0"sv) + 1);
    }
    if (!decoded || decoded->find('\0') != std::string::npos)
    {
        Fail(file, ": this is not text, or it is damaged; save it as UTF-8");
    }
    size_t start = 0;
    while (decoded->compare(start, 3, "\xEF\xBB\xBF") == 0)
    {
        start += 3;
    }
    text.utf8 = std::move(decoded->erase(0, start));
    UnifyLineEnds(text.utf8);
    if (std::count(text.utf8.begin(), text.utf8.end(), '\n') > MAX_FILE_LINES)
    {
        Fail(file, ": the file has more than the limit of ", MAX_FILE_LINES, " lines");
    }
    return text;
}

std::string_view
Trim(std::string_view text)
{
    const auto isPlain = [](char c) { return c > ' ' && c < 0x7F; };
    for (size_t before = 0; before != text.size() && !text.empty() &&
                            !(isPlain(text.front()) && isPlain(text.back()));)
    {
        before = text.size();
        for (const auto blank :
             {" "sv, "\t"sv, "\n"sv, "\u00A0"sv, "\u202F"sv, "\u200B"sv, "\uFEFF"sv})
        {
            if (StartsWith(text, blank))
            {
                text.remove_prefix(blank.size());
            }
            if (text.size() >= blank.size() && text.substr(text.size() - blank.size()) == blank)
            {
                text.remove_suffix(blank.size());
            }
        }
    }
    return text;
}

std::string
Lower(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
    {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::string
Fold(std::string_view text)
{
    std::string folded = Lower(Trim(text));
    const auto isGap = [](char c) { return c == ' ' || c == '_' || c == '-'; };
    folded.erase(std::remove_if(folded.begin(), folded.end(), isGap), folded.end());
    return folded;
}

std::string
Quote(std::string_view text)
{
    std::string quoted = "\"";
    for (const unsigned char c : text)
    {
        if (quoted.size() > 60 && ((c & 0xC0) != 0x80 || quoted.size() > 64))
        {
            return quoted + "...\"";
        }
        quoted += c < ' ' || c == 0x7F ? '?' : static_cast<char>(c);
    }
    return quoted + '"';
}

std::optional<double>
ParseNumber(std::string_view text)
{
    text = Trim(text);
    if (text.empty() || text.size() > 400)
    {
        return std::nullopt;
    }
    std::string plain(text);
    for (size_t minus; (minus = plain.find("\u2212")) != std::string::npos;)
    {
        plain.replace(minus, 3, 1, '-');
    }
    std::replace(plain.begin(), plain.end(), ',', '.');
    const char* begin = plain.data() + (plain[0] == '+' && plain[1] != '-');
    const char* end = plain.data() + plain.size();
    double value = 0;
    const auto result = std::from_chars(begin, end, value);
    if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value))
    {
        return std::nullopt;
    }
    return value;
}

std::string
Suggest(std::string_view word, const std::vector<std::string_view>& known)
{
    const std::string folded = Fold(word.substr(0, 64));
    std::string_view nearest;
    double best = 0.5; // edits a letter, beyond which a guess would mislead
    std::string all;
    for (const auto candidate : known)
    {
        const std::string other = Fold(candidate);
        double score = static_cast<double>(EditDistance(folded, other)) /
                       static_cast<double>(std::max(folded.size(), other.size()));
        if (folded.size() >= 3 && (StartsWith(other, folded) || StartsWith(folded, other)))
        {
            score /= 2; // a unit left off, or added
        }
        if (score <= best)
        {
            best = score;
            nearest = candidate;
        }
        all.append(all.empty() ? "" : ", ").append(candidate);
    }
    return nearest.empty() ? "use one of " + all : "did you mean " + Quote(nearest) + "?";
}

std::vector<std::string>
SplitAt(std::string_view text, char separator)
{
    std::vector<std::string> parts(1);
    for (const char c : text)
    {
        if (c == separator)
        {
            parts.emplace_back();
        }
        else
        {
            parts.back() += c;
        }
    }
    return parts;
}

} // namespace ns3::optical
