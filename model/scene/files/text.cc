// SPDX-License-Identifier: GPL-2.0-only

#include "text.h"

#include "../fail.h"
#include "encodings.h"
#include "file-kind.h"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <numeric>

#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace ns3::optical
{
namespace
{

using namespace std::string_view_literals;

/** \return the value of a decimal number's text, unless it is beyond the range of a double */
std::optional<double>
ConvertDecimal(std::string_view text)
{
#ifdef __cpp_lib_to_chars
    double value = 0;
    const bool inRange =
        std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc();
#else
    // libc++ has no from_chars for a double, and plain strtod obeys the program's locale.
    static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
    const std::string terminated(text);
    errno = 0;
    const double value = strtod_l(terminated.c_str(), nullptr, plain);
    const bool inRange = errno != ERANGE || std::fpclassify(value) == FP_SUBNORMAL;
#endif
    return inRange ? std::optional(value) : std::nullopt;
}

/** Turn CR LF, CR and the CR CR LF of a twice-translated file into LF. */
void
UnifyLineEnds(std::string& text)
{
    size_t kept = std::min(text.find('\r'), text.size());
    for (size_t i = kept; i < text.size(); ++i)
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
ReadBytes(const std::string& path, size_t maxBytes)
{
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
    std::string bytes;
    // In pieces, because a pipe or a device does not tell its size.
    while (file && !std::feof(file.get()) && !std::ferror(file.get()))
    {
        char buffer[1 << 16];
        const size_t count = std::fread(buffer, 1, sizeof(buffer), file.get());
        if (bytes.size() + count > maxBytes)
        {
            RefuseKnownKind(bytes, path);
            Fail(path, ": the file is larger than the limit of ", maxBytes >> 20, " MiB");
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
DecodeText(std::string_view bytes, const std::string& file, size_t maxLines)
{
    if (const auto kind = IdentifyFile(bytes, file))
    {
        RefuseKind(*kind, file);
    }
    Text text;
    std::optional<std::string> decoded;
    if (const auto wide = FindWideEncoding(bytes))
    {
        decoded = DecodeWide(bytes, *wide);
    }
    else if (IsUtf8(bytes))
    {
        decoded = bytes;
    }
    else
    {
        text.codePageGuessed = true;
        decoded = DecodeWindows1252(bytes.substr(StartsWith(bytes, "\xEF\xBB\xBF") ? 3 : 0));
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
    if (static_cast<size_t>(std::count(text.utf8.begin(), text.utf8.end(), '\n')) > maxLines)
    {
        Fail(file, ": the file has more than the limit of ", maxLines, " lines");
    }
    return text;
}

std::string_view
TakeLine(std::string_view& text)
{
    const size_t end = std::min(text.find('\n'), text.size());
    const auto line = text.substr(0, end);
    text.remove_prefix(std::min(end + 1, text.size()));
    return line;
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
TakeNumber(std::string_view& text)
{
    size_t end = 0;
    const auto skip = [&](char one, char other) {
        const bool found = end < text.size() && (text[end] == one || text[end] == other);
        end += found;
        return found;
    };
    const auto skipDigits = [&] {
        const size_t start = end;
        while (end < text.size() && text[end] >= '0' && text[end] <= '9')
        {
            ++end;
        }
        return end - start;
    };
    skip('+', '-');
    size_t digits = skipDigits();
    digits += skip('.', '.') ? skipDigits() : 0;
    if (digits == 0)
    {
        return std::nullopt;
    }
    if (const size_t mantissaEnd = end; skip('e', 'E'))
    {
        skip('+', '-');
        end = skipDigits() > 0 ? end : mantissaEnd;
    }
    const size_t plus = text[0] == '+';
    const auto value = ConvertDecimal(text.substr(plus, end - plus));
    text.remove_prefix(value ? end : 0);
    return value;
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
    std::string_view rest = plain;
    const auto value = TakeNumber(rest);
    return rest.empty() ? value : std::nullopt;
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
