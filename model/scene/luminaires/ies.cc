// SPDX-License-Identifier: GPL-2.0-only

// IES LM-63, in its editions of 1986, 1991, 1995, 2002 and 2019.

#include "../fail.h"
#include "../files/text.h"
#include "luminaire-formats.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

constexpr double FOOT_M = 0.3048;

/** What the lines up to TILT= say. */
struct IesLabels
{
    int year = 1986;
    std::string tilt;
    std::string unit;      //!< of the intensities, if a keyword gives it
    double statedFlux = 0; //!< of the whole luminaire, likewise
    size_t lines = 0;
};

/** \return the edition that a line names, if it is a version line */
std::optional<int>
FindIesYear(const std::string& folded)
{
    for (const int year : {2019, 2002, 1995, 1991})
    {
        if (StartsWith(folded, "ies") &&
            (folded.find(std::to_string(year)) != std::string::npos ||
             StartsWith(folded, "iesna" + std::to_string(year).substr(2))))
        {
            return year;
        }
    }
    // A later edition has none of the rules of the first two.
    return StartsWith(folded, "ies:lm63") || StartsWith(folded, "iesna:lm63")
               ? std::optional(folded.find("1986") == std::string::npos ? 2019 : 1986)
               : std::nullopt;
}

/** Remove the lines up to TILT= from the text. \return nothing if there is no such line */
std::optional<IesLabels>
TakeIesLabels(std::string_view& text)
{
    IesLabels labels;
    std::optional<int> year;
    while (!text.empty())
    {
        ++labels.lines;
        const std::string_view line = Trim(TakeLine(text));
        if (line.empty() || std::string_view("[IiTt").find(line[0]) == std::string_view::npos)
        {
            continue;
        }
        const std::string folded = Fold(line.substr(0, 80));
        if (StartsWith(folded, "tilt="))
        {
            labels.tilt = folded.substr(5);
            labels.year = year.value_or(1986);
            return labels;
        }
        year = year ? year : FindIesYear(folded);
        std::string_view value = Trim(line.substr(line.find(']') + 1));
        if (StartsWith(folded, "[intensityunits]"))
        {
            labels.unit = value;
        }
        if (StartsWith(folded, "[totalluminairelumens]") || StartsWith(folded, "[absolutelumens]"))
        {
            labels.statedFlux = ParseNumber(value).value_or(0);
        }
    }
    return std::nullopt;
}

/** The numbers after TILT=, in which line ends mean nothing. */
class IesNumbers
{
  public:
    IesNumbers(std::string_view text, size_t linesBefore)
        : m_text(text),
          m_line(linesBefore + 1),
          m_separators(HasDecimalCommas(text) ? " \t\n;" : " \t\n;,")
    {
    }

    double Take(const char* what)
    {
        const std::string_view word = TakeWord();
        if (word.empty())
        {
            Fail("the file ends before ", what, "; it is cut short, or a count in it is wrong");
        }
        const auto number = ParseNumber(word);
        if (!number)
        {
            Fail("line ", m_line, ": expected a number for ", what, ", but found ", Quote(word));
        }
        return *number;
    }

    std::vector<double> TakeList(double count, const char* what)
    {
        std::vector<double> list(static_cast<size_t>(count));
        std::generate(list.begin(), list.end(), [&] { return Take(what); });
        return list;
    }

    /** \return whether the last number that was taken ended its line */
    bool IsAtLineEnd() const
    {
        return m_text.find_first_not_of(" \t;,") >= m_text.find('\n');
    }

    /** \return the line of the next word, if that is a number */
    std::optional<size_t> FindFurtherNumber()
    {
        return ParseNumber(TakeWord()) ? std::optional(m_line) : std::nullopt;
    }

  private:
    /**
     * The standard allows commas only between numbers. Some programs write decimal commas all the
     * same; then there is no point, and each comma is the only one among its digits.
     */
    static bool HasDecimalCommas(std::string_view text)
    {
        const auto isDigit = [&](size_t i) {
            return i < text.size() && text[i] >= '0' && text[i] <= '9';
        };
        for (size_t i = text.find(','); i != std::string_view::npos; i = text.find(',', i))
        {
            const size_t comma = i++;
            while (isDigit(i))
            {
                ++i;
            }
            if (i == comma + 1 || text.substr(i, 1) == ",")
            {
                return false;
            }
        }
        return text.find('.') == std::string_view::npos;
    }

    std::string_view TakeWord()
    {
        std::string_view word;
        while (word.empty() && !m_text.empty())
        {
            const size_t start = std::min(m_text.find_first_not_of(m_separators), m_text.size());
            m_line += std::count(m_text.begin(), m_text.begin() + start, '\n');
            m_text.remove_prefix(start);
            word = m_text.substr(0, m_text.find_first_of(m_separators));
            m_text.remove_prefix(word.size());
            word = Trim(word);
        }
        return word;
    }

    std::string_view m_text;
    size_t m_line;
    std::string_view m_separators;
};

/** Pass over the factors by which a discharge lamp's flux changes when it is tilted. */
void
SkipTilt(const std::string& tilt, IesNumbers& numbers, Luminaire& luminaire)
{
    bool matters = !tilt.empty() && !StartsWith(tilt, "none");
    if (StartsWith(tilt, "include"))
    {
        numbers.Take("the lamp's geometry");
        const double count = numbers.Take("the count of tilt angles");
        CheckAngleCounts(1, count);
        numbers.TakeList(count, "the tilt angles");
        const auto factors = numbers.TakeList(count, "the tilt factors");
        matters = std::any_of(factors.begin(), factors.end(), [](double factor) {
            return std::abs(factor - 1) > 1e-3;
        });
    }
    if (matters)
    {
        luminaire.warnings.emplace_back("its TILT factors are not applied: the flux is that of the "
                                        "orientation in which it was measured");
    }
}

/** \return the luminous opening as seen from gamma = 0; a negative size marks a round shape */
Extent
FindIesOpening(double width, double length, double height, int year)
{
    Extent extent{std::abs(length), std::abs(width), width < 0 || length < 0};
    const bool lacksSide = std::min(extent.alongC0M, extent.alongC90M) <= 0;
    if (year >= 2002 && height < 0)
    {
        // With one round side it is a lying cylinder or an upright disc, and else a sphere.
        extent.round = width < 0 && length < 0;
    }
    else if (lacksSide && extent.round)
    {
        extent.alongC0M = extent.alongC90M = extent.alongC0M + extent.alongC90M;
    }
    else if (lacksSide && height < 0 && extent.alongC0M + extent.alongC90M > 0)
    {
        // Until 1995, a lying cylinder has its diameter as the height alone.
        (length > 0 ? extent.alongC90M : extent.alongC0M) = -height;
    }
    return extent;
}

/** \return what turns the file's intensities into candelas, or into W/sr for a radiometric one */
double
ReadIesUnit(const std::string& unit, Luminaire& luminaire)
{
    const std::string folded = Fold(unit);
    const std::pair<const char*, double> units[] = {{"w/sr", 1},
                                                    {"mw/sr", 1e-3},
                                                    {"uw/sr", 1e-6},
                                                    {"\u00B5w/sr", 1e-6},
                                                    {"\u03BCw/sr", 1e-6}};
    for (const auto& [name, wattsPerSr] : units)
    {
        if (folded == name)
        {
            luminaire.radiometric = true;
            return wattsPerSr;
        }
    }
    if (!folded.empty() && folded != "cd" && !StartsWith(folded, "candela"))
    {
        Fail("[_INTENSITYUNITS] is ", Quote(unit), ", but must be cd, W/sr, mW/sr or uW/sr");
    }
    return 1;
}

Measurement
TakeIesIntensities(IesNumbers& numbers, double planes, double angles, Luminaire& luminaire)
{
    Measurement measured;
    measured.anglesDeg = numbers.TakeList(angles, "the vertical angles");
    measured.planesDeg = numbers.TakeList(planes, "the horizontal angles");
    bool inStep = true;
    for (size_t plane = 0; plane < measured.planesDeg.size(); ++plane)
    {
        inStep = inStep && numbers.IsAtLineEnd();
        const auto run = numbers.TakeList(angles, "the last intensity");
        measured.values.insert(measured.values.end(), run.begin(), run.end());
    }
    inStep = inStep && numbers.IsAtLineEnd();
    // Further numbers are harmless only if the planes have each had lines of their own.
    if (const auto line = numbers.FindFurtherNumber())
    {
        const std::string excess =
            Say("line ", *line, ": there are more numbers than the counts of angles call for");
        if (!inStep)
        {
            Fail(excess, "; a count is wrong, or decimal commas are mixed with points");
        }
        luminaire.warnings.push_back(excess + "; they are left out");
    }
    return measured;
}

} // namespace

std::optional<Luminaire>
ParseIes(std::string_view text)
{
    const std::optional<IesLabels> labels = TakeIesLabels(text);
    if (!labels)
    {
        return std::nullopt;
    }
    Luminaire luminaire;
    IesNumbers numbers(text, labels->lines);
    SkipTilt(labels->tilt, numbers, luminaire);
    const double lamps = numbers.Take("the number of lamps");
    const double lampFlux = numbers.Take("the lumens of a lamp");
    const double unit = ReadIesUnit(labels->unit, luminaire);
    double factor = unit * TakeFactor(numbers.Take("the multiplier"), "multiplier", luminaire);
    const double angles = numbers.Take("the count of vertical angles");
    const double planes = numbers.Take("the count of horizontal angles");
    CheckAngleCounts(planes, angles);
    const double type = numbers.Take("the photometric type");
    const double sizeUnit = numbers.Take("the unit of length");
    if ((type != 1 && type != 2 && type != 3) || (sizeUnit != 1 && sizeUnit != 2))
    {
        Fail("the photometric type is ",
             type,
             " and the unit ",
             sizeUnit,
             ", but they must be 1 (C), 2 (B) or 3 (A), and 1 (feet) or 2 (metres)");
    }
    const double toM = sizeUnit == 1 ? FOOT_M : 1;
    const auto size = numbers.TakeList(3, "the luminous size");
    luminaire.extent = FindIesOpening(toM * size[0], toM * size[1], toM * size[2], labels->year);
    const double ballast =
        TakeFactor(numbers.Take("the ballast factor"), "ballast factor", luminaire);
    // From 1995 this field is unused, and from 2019 it is a code that looks like a factor.
    const double second = numbers.Take("the ballast-lamp factor");
    factor *=
        ballast * (labels->year < 1995 ? TakeFactor(second, "ballast-lamp factor", luminaire) : 1);
    luminaire.electricalPowerW = std::max(0.0, numbers.Take("the input watts"));

    Measurement measured = TakeIesIntensities(numbers, planes, angles, luminaire);
    if (type == 1 && measured.planesDeg.front() == 270)
    {
        for (double& cDeg : measured.planesDeg)
        {
            cDeg -= cDeg >= 270 ? 360 : 0; // from C270 through C0 to C90
        }
    }
    measured.Clean(factor, luminaire.warnings);
    luminaire.intensities =
        std::make_shared<IntensityTable>(type == 1 ? UnfoldPlanes(measured, luminaire.warnings)
                                                   : ResampleFloodlight(measured, type == 3));
    luminaire.format =
        Say("IES LM-63-", labels->year, ", type ", "CBA"[static_cast<int>(type) - 1]);

    CompareFlux(luminaire, labels->statedFlux * unit * ballast, "a keyword");
    // A luminaire may send less than its lamps, but not more. Absolute photometry has -1 here.
    if (const double flux = lamps * lampFlux * unit * ballast;
        luminaire.intensities->GetFlux() > flux)
    {
        CompareFlux(luminaire, flux, "the flux of its lamps");
    }
    return luminaire;
}

} // namespace ns3::optical
