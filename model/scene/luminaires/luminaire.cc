// SPDX-License-Identifier: GPL-2.0-only

#include "../fail.h"
#include "../files/text.h"
#include "../room/photometry.h"
#include "luminaire-formats.h"

namespace ns3::optical
{
namespace
{

/** Makers integrate in their own ways and round, which moves a flux by up to about 2%. */
constexpr double FLUX_TOLERANCE = 0.03;
/** A luminous size above this was written in the wrong unit. */
constexpr double LARGEST_OPENING_M = 10;
/** No white light gives more lumens for an optical watt, so none does for an electrical one. */
constexpr double MOST_LM_PER_ELECTRICAL_W = 400;
/** Light with fewer lumens a watt is so far outside the eye's band that candelas say nothing. */
constexpr double LEAST_VISIBLE_LM_PER_W = 1;

void
DoubtLuminaire(Luminaire& luminaire)
{
    const double sizeM = std::max(luminaire.extent.alongC0M, luminaire.extent.alongC90M);
    if (sizeM > LARGEST_OPENING_M)
    {
        luminaire.warnings.push_back(
            Say("its luminous size of ", sizeM, " m is implausible, so it counts as a point"));
        luminaire.extent = {};
    }
    // Files that do not know the electrical power say 0 or 1.
    const double flux = luminaire.intensities->GetFlux();
    const double watts = luminaire.electricalPowerW;
    if (watts > 1 && flux > watts * (luminaire.radiometric ? 1 : MOST_LM_PER_ELECTRICAL_W))
    {
        luminaire.warnings.push_back(Say("its intensities add up to ",
                                         flux,
                                         luminaire.radiometric ? " W" : " lm",
                                         ", which no lamp makes of its ",
                                         watts,
                                         " electrical watts"));
    }
}

} // namespace

void
CompareFlux(Luminaire& luminaire, double statedFlux, const char* field)
{
    const double flux = luminaire.intensities->GetFlux();
    if (statedFlux > 0 && std::abs(flux - statedFlux) > FLUX_TOLERANCE * statedFlux)
    {
        const char* unit = luminaire.radiometric ? " W" : " lm";
        luminaire.warnings.push_back(Say("its intensities, which are used, add up to ",
                                         flux,
                                         unit,
                                         ", but ",
                                         field,
                                         " says ",
                                         statedFlux,
                                         unit));
    }
}

double
TakeFactor(double factor, const char* name, Luminaire& luminaire)
{
    if (factor < 0)
    {
        Fail("the ", name, " is ", factor, ", but must be above 0");
    }
    if (factor > 0)
    {
        return factor;
    }
    luminaire.warnings.push_back(Say("its ", name, " is 0 or missing, and is taken as 1"));
    return 1;
}

Luminaire
ParseLuminaire(std::string_view bytes, const std::string& file)
{
    // Only names and remarks hold letters beyond ASCII, so a guessed code page does no harm.
    const std::string text = DecodeText(bytes, file).utf8;
    try
    {
        std::optional<Luminaire> luminaire = ParseIes(text);
        luminaire = luminaire ? std::move(luminaire) : ParseEulumdat(text);
        if (!luminaire)
        {
            Fail("this is neither an IES LM-63 file, which has a line that starts with TILT=, nor "
                 "an EULUMDAT file, whose lines 2 to 6 are numbers; ask the manufacturer for one "
                 "of them, "
                 "or give a table of angles as a pattern");
        }
        DoubtLuminaire(*luminaire);
        return std::move(*luminaire);
    }
    catch (const Error& error)
    {
        Fail(file, ": ", error.what());
    }
}

Luminaire
ReadLuminaire(const std::string& path)
{
    return ParseLuminaire(ReadBytes(path, MAX_LUMINAIRE_BYTES), path);
}

void
Luminaire::ApplyTo(Emitter& emitter) const
{
    if (!intensities)
    {
        Fail("the luminaire has no intensities; take it from ReadLuminaire()");
    }
    const double perW = radiometric ? 1 : EfficacyLmPerW(emitter);
    if (!(perW >= LEAST_VISIBLE_LM_PER_W))
    {
        Fail("the luminaire's file is in candelas, but the emitter's light is hardly visible (",
             Say(perW),
             " lm/W); give power_w, or a visible spectrum");
    }
    emitter.powerW = intensities->GetFlux() / perW;
    emitter.photometry = intensities;
    emitter.extent = extent;
}

} // namespace ns3::optical
