// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optical-response-file.h"

#include "../../scene/fail.h"
#include "../../scene/files/atomic-file.h"
#include "../../scene/files/file-kind.h"
#include "../../scene/files/text.h"
#include "mat-file.h"
#include "response-columns.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace ns3::optical
{

namespace
{

// A longer flat part keeps more of the band, and rings for longer.
constexpr double FLAT_SHARE = 0.8;  //!< of the band, below the window's slope
constexpr size_t RINGING_BINS = 48; //!< before time 0

void
AppendRounded(std::string& text, double number)
{
    std::array<char, 32> digits{};
    const auto written = std::to_chars(digits.data(),
                                       digits.data() + digits.size(),
                                       number,
                                       std::chars_format::general,
                                       10);
    text.append(digits.data(), written.ptr);
}

} // namespace

ImpulseResponse
ToFlatImpulseResponse(const Response& response, double timeStepS)
{
    // Trade the raised cosine of ToImpulseResponse() for a window that is flat at first.
    Response reshaped(response.size());
    for (size_t i = 0; i + 1 < response.size(); ++i)
    {
        const double share = static_cast<double>(i) / static_cast<double>(response.size() - 1);
        const double slope = std::max(0.0, (share - FLAT_SHARE) / (1 - FLAT_SHARE));
        reshaped[i] = response[i] * (1 + std::cos(PI * slope)) / (1 + std::cos(PI * share));
    }
    ImpulseResponse bins = ToImpulseResponse(reshaped, timeStepS);

    // The transform is periodic: what rings before the first bin stands at the end.
    const auto early = static_cast<std::ptrdiff_t>(std::min(RINGING_BINS, bins.gains.size() / 4)) +
                       std::lround(bins.startS / timeStepS);
    if (early > 0)
    {
        std::rotate(bins.gains.begin(), bins.gains.end() - early, bins.gains.end());
        bins.startS -= static_cast<double>(early) * timeStepS;
    }
    return bins;
}

std::vector<NamedImpulseResponse>
ReadImpulseResponses(const std::string& path)
{
    const std::string bytes = ReadBytes(path);
    return ToNamedResponses(IsMatFile(bytes) ? ReadTgbbFile(path) : ParseNumberTable(bytes, path));
}

void
WriteImpulseResponses(const std::string& path, const std::vector<NamedImpulseResponse>& links)
{
    if (links.empty())
    {
        Fail(path, ": there is no link to write; the scene needs a transmitter and a receiver");
    }
    const ImpulseResponse& times = links.front().response;
    std::string text = "# " + std::string(FILE_TITLE) + "1\ntime_s";
    for (const auto& [emitter, detector, response] : links)
    {
        const auto isFinite = [](double value) { return std::isfinite(value); };
        if (!(response.stepS > 0) || !isFinite(response.startS + response.stepS) ||
            !std::all_of(response.gains.begin(), response.gains.end(), isFinite))
        {
            Fail(path, ": an impulse response needs a time step above 0, and finite numbers");
        }
        const double driftS =
            std::abs(response.startS - times.startS) +
            std::abs(response.stepS - times.stepS) * static_cast<double>(times.gains.size());
        if (!(driftS <= 1e-6 * std::abs(times.stepS)) ||
            response.gains.size() != times.gains.size())
        {
            Fail(path, ": the impulse responses of one file must have the same times");
        }
        if (emitter.find("->") != std::string::npos ||
            (emitter + detector).find_first_of("\r\n") != std::string::npos)
        {
            Fail(path,
                 ": the link from ",
                 Quote(emitter),
                 " to ",
                 Quote(detector),
                 " could not be read back; take \"->\" and line breaks out of the names");
        }
        const std::string header =
            emitter.empty() && detector.empty()
                ? "gain"
                : std::string(LINK_PREFIX) + " " + emitter + std::string(LINK_ARROW) + detector;
        text += ",\"";
        for (const char c : header)
        {
            text.append(c == '"' ? 2 : 1, c);
        }
        text += '"';
    }
    for (size_t i = 0; i < times.gains.size(); ++i)
    {
        text += '\n';
        // Counted in steps, so that time 0 is written as 0.
        AppendRounded(text,
                      std::round((times.startS / times.stepS + static_cast<double>(i)) * 1e6) /
                          1e6 * times.stepS);
        for (const NamedImpulseResponse& link : links)
        {
            text += ',';
            AppendRounded(text, link.response.gains[i]);
        }
    }
    WriteFileAtomically(path, text + '\n');
}

} // namespace ns3::optical
