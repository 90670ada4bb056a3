// SPDX-License-Identifier: GPL-2.0-only

// EULUMDAT, the European .ldt format: one field a line, of which the texts may be empty.

#include "../fail.h"
#include "../files/text.h"
#include "luminaire-formats.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

/** The lines of the header that are used, counted from 1. */
enum LdtLine : size_t
{
    LDT_TYPE = 2,
    LDT_SYMMETRY = 3,
    LDT_PLANES = 4,
    LDT_ANGLES = 6,
    LDT_LUMINOUS_LENGTH_MM = 16,
    LDT_LUMINOUS_WIDTH_MM = 17,
    LDT_DOWNWARD_PERCENT = 22,
    LDT_OUTPUT_PERCENT = 23,
    LDT_CONVERSION = 24,
    LDT_TILT_DEG = 25,
    LDT_LAMP_SETS = 26,
    LDT_LAMP_FLUX_LM = 29, //!< of all lamps of the first set together
    LDT_WATTS = 32
};

constexpr size_t LINES_OF_A_LAMP_SET = 6;
constexpr size_t DIRECT_RATIOS = 10;
constexpr size_t MAX_LAMP_SETS = 100;
/** The stated downward share is doubted if it is off by more than this. */
constexpr double DOWNWARD_TOLERANCE_PERCENT = 3;

/** The header's lines, and then the numbers that follow them. */
class LdtLines
{
  public:
    explicit LdtLines(std::string_view text)
        : m_rest(text)
    {
    }

    std::optional<double> Find(size_t line)
    {
        return ParseNumber(GetText(line));
    }

    double Get(size_t line, const char* what)
    {
        const auto number = Find(line);
        if (!number)
        {
            Fail("line ", line, ": expected ", what, ", but found ", Quote(GetText(line)));
        }
        return *number;
    }

    /** \return the numbers after so many lines, up to the end or to a closing remark */
    std::vector<double> TakeNumbersAfter(size_t line)
    {
        GetText(line);
        std::vector<double> numbers;
        std::optional<std::pair<size_t, std::string_view>> remark;
        while (!m_rest.empty())
        {
            ++line;
            const std::string_view text = Trim(TakeLine(m_rest));
            const auto number = ParseNumber(text);
            if (number && remark)
            {
                Fail("line ",
                     remark->first,
                     ": expected one number, but found ",
                     Quote(remark->second));
            }
            if (number)
            {
                numbers.push_back(*number);
            }
            else if (!text.empty() && !remark)
            {
                remark = {line, text};
            }
        }
        return numbers;
    }

  private:
    std::string_view GetText(size_t line)
    {
        while (m_lines.size() < line)
        {
            m_lines.push_back(Trim(TakeLine(m_rest)));
        }
        return m_lines[line - 1];
    }

    std::string_view m_rest;
    std::vector<std::string_view> m_lines;
};

/** \return those of the listed planes that a file of this symmetry stores, in its order */
std::vector<double>
FindStoredPlanes(std::vector<double> planesDeg, int symmetry)
{
    if (symmetry == 0 || symmetry == 1)
    {
        return symmetry == 0 ? planesDeg : std::vector<double>{0};
    }
    if (symmetry == 3)
    {
        // From C270 through C0 to C90.
        planesDeg.erase(std::remove(planesDeg.begin(), planesDeg.end(), 360), planesDeg.end());
        const auto turn =
            std::find_if(planesDeg.begin(), planesDeg.end(), [](double c) { return c >= 270; });
        std::for_each(turn, planesDeg.end(), [](double& c) { c -= c >= 270 ? 360 : 0; });
        std::rotate(planesDeg.begin(), turn, planesDeg.end());
    }
    const double lastDeg = symmetry == 2 ? 180 : 90;
    planesDeg.erase(std::find_if(planesDeg.begin(),
                                 planesDeg.end(),
                                 [&](double c) { return c > lastDeg + 0.01; }),
                    planesDeg.end());
    return planesDeg;
}

Measurement
SortLdtNumbers(const std::vector<double>& numbers,
               int symmetry,
               size_t planes,
               size_t angles,
               Luminaire& luminaire)
{
    if (numbers.size() < planes + 2 * angles)
    {
        Fail("the file ends before its intensities; it is cut short, or a count in it is wrong");
    }
    const double* listed = numbers.data();
    Measurement measured{FindStoredPlanes({listed, listed + planes}, symmetry),
                         {listed + planes, listed + planes + angles},
                         {listed + planes + angles, listed + numbers.size()}};
    if (measured.values.size() == measured.planesDeg.size() * angles)
    {
        if (symmetry > 1 && measured.planesDeg.size() < 2)
        {
            Fail("its symmetry ", symmetry, " needs two or more planes");
        }
        return measured;
    }
    if (measured.values.size() != planes * angles)
    {
        Fail("its symmetry and angles call for ",
             measured.planesDeg.size() * angles,
             " intensities, but it holds ",
             measured.values.size(),
             "; it is cut short, or line 3, 4, 6 or 26 is wrong");
    }
    luminaire.warnings.emplace_back("line 3 names a symmetry, but all planes are stored, and used");
    measured.planesDeg.assign(listed, listed + planes);
    return measured;
}

/** Warn of the header's fields that the intensities contradict, or that are not used. */
void
DoubtLdtHeader(LdtLines& lines, double lampFluxLm, Luminaire& luminaire)
{
    CompareFlux(luminaire,
                lampFluxLm * lines.Find(LDT_OUTPUT_PERCENT).value_or(0) / 100,
                "the lamps' flux times the light output ratio");
    const double downward = 100 * luminaire.intensities->GetDownwardShare();
    const double stated = lines.Find(LDT_DOWNWARD_PERCENT).value_or(downward);
    if (std::abs(stated - downward) > DOWNWARD_TOLERANCE_PERCENT)
    {
        luminaire.warnings.push_back(Say("its intensities, which are used, send ",
                                         std::round(downward),
                                         "% of the light downward, but line 22 says ",
                                         stated,
                                         "%"));
    }
    if (const double tiltDeg = lines.Find(LDT_TILT_DEG).value_or(0); std::abs(tiltDeg) > 0)
    {
        luminaire.warnings.push_back(
            Say("it was measured with a tilt of ",
                tiltDeg,
                " degrees, and its intensities are not corrected for that"));
    }
}

} // namespace

std::optional<Luminaire>
ParseEulumdat(std::string_view text)
{
    LdtLines lines(text);
    if (!lines.Find(LDT_TYPE) || !lines.Find(LDT_SYMMETRY) || !lines.Find(LDT_PLANES))
    {
        return std::nullopt;
    }
    const auto getWhole = [&](size_t line, const char* what, double least, double most) {
        const double number = lines.Get(line, what);
        if (number < least || number > most || number > std::floor(number))
        {
            Fail("line ",
                 line,
                 ": ",
                 what,
                 " is ",
                 number,
                 ", but must be from ",
                 least,
                 " to ",
                 most);
        }
        return static_cast<int>(number);
    };
    const int symmetry = getWhole(LDT_SYMMETRY, "the symmetry", 0, 4);
    const double planes = lines.Get(LDT_PLANES, "the count of C planes");
    const double angles = lines.Get(LDT_ANGLES, "the count of gamma angles");
    CheckAngleCounts(planes, angles);
    const int sets = getWhole(LDT_LAMP_SETS, "the number of lamp sets", 1, MAX_LAMP_SETS);
    const double lampFluxLm = lines.Get(LDT_LAMP_FLUX_LM, "the lamps' flux in lumens");
    if (lampFluxLm <= 0)
    {
        Fail("line 29: the lamps' flux is ", lampFluxLm, " lm, but must be above 0");
    }

    Luminaire luminaire;
    luminaire.format = "EULUMDAT";
    luminaire.electricalPowerW = std::max(0.0, lines.Find(LDT_WATTS).value_or(0));
    if (sets > 1)
    {
        luminaire.warnings.push_back(
            Say("of its ", sets, " sets of lamps the first is used, with ", lampFluxLm, " lm"));
    }
    // The length lies along C90. A width of 0 makes it a diameter.
    const double lengthM = std::abs(lines.Find(LDT_LUMINOUS_LENGTH_MM).value_or(0)) / 1000;
    const double widthM = std::abs(lines.Find(LDT_LUMINOUS_WIDTH_MM).value_or(0)) / 1000;
    luminaire.extent = {widthM > 0 ? widthM : lengthM, lengthM, widthM <= 0};

    Measurement measured = SortLdtNumbers(
        lines.TakeNumbersAfter(LDT_LAMP_SETS + LINES_OF_A_LAMP_SET * sets + DIRECT_RATIOS),
        symmetry,
        static_cast<size_t>(planes),
        static_cast<size_t>(angles),
        luminaire);
    // The values are candelas for 1000 lm of the lamps, with the luminaire's losses in them.
    const double conversion =
        TakeFactor(lines.Find(LDT_CONVERSION).value_or(0), "conversion factor", luminaire);
    measured.Clean(conversion * lampFluxLm / 1000, luminaire.warnings);
    luminaire.intensities =
        std::make_shared<IntensityTable>(UnfoldPlanes(measured, luminaire.warnings));
    DoubtLdtHeader(lines, lampFluxLm, luminaire);
    return luminaire;
}

} // namespace ns3::optical
