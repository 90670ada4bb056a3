// SPDX-License-Identifier: GPL-2.0-only

#include "timeline.h"

#include "page.h"

#include <algorithm>
#include <numeric>

namespace ns3::optical
{
namespace
{

constexpr size_t MAX_SENDERS = 32;
constexpr size_t MAX_FRAMES = 400;
constexpr double MAX_VIEW_S = 0.02;
constexpr double BAR_HEIGHT = 0.8; //!< of a row

struct KindStyle
{
    const char* name;
    const char* colour;
};

constexpr std::array<KindStyle, 4> KIND_STYLES{{{"control", "#999999"},
                                                {"packets", "#0072b2"},
                                                {"lost to noise", "#e6c200"},
                                                {"collision", "#d55e00"}}};

std::string
FillStyle(const std::string& with, size_t kind, const std::string& border)
{
    const auto [name, colour] = KIND_STYLES[kind];
    return "with " + with + " linecolor rgb '" + colour + "' fillstyle solid " + border +
           " title '" + name + "'";
}

/** \return axes with a row for each of the devices; the first is on top, at y = 0 */
Plot
MakeRows(const std::string& xLabel,
         const std::vector<std::string>& names,
         const std::vector<size_t>& rows)
{
    Plot plot(xLabel, "sender", 2 * Plot::HALF_PAGE, 130 + 22 * static_cast<int>(rows.size()));
    std::string tics;
    for (size_t row = 0; row < rows.size(); ++row)
    {
        tics += (row == 0 ? "" : ", ") + plot.Label(names[rows[row]]) + " -" + std::to_string(row);
    }
    plot.Set("ytics (" + tics + ") font ',11'");
    plot.Set("grid noytics");
    plot.SetRange("y", 0.4 - static_cast<double>(rows.size()), 0.6);
    return plot;
}

std::string
DescribeRows(size_t shown, size_t all)
{
    return shown < all ? " The " + std::to_string(shown) + " busiest of " + std::to_string(all) +
                             " devices are shown."
                       : "";
}

} // namespace

Timeline::Timeline(std::vector<std::string> names, double durationS)
    : m_names(std::move(names)),
      m_durationS(durationS),
      m_bins(m_names.size()),
      m_toS(std::min(MAX_VIEW_S, durationS))
{
}

void
Timeline::NotifyPackets(double timeS)
{
    const double halfS = m_durationS / 2;
    if (timeS < m_durationS && (!m_placed || (m_fromS < halfS && timeS >= halfS)))
    {
        m_placed = true;
        m_fromS = timeS;
        m_toS = std::min(timeS + MAX_VIEW_S, m_durationS);
        m_frames.clear();
    }
}

void
Timeline::Add(const Frame& frame)
{
    const double from = frame.startS / m_durationS * BINS;
    const double to = std::min(frame.endS / m_durationS, 1.0) * BINS;
    for (auto bin = static_cast<size_t>(from); static_cast<double>(bin) < to; ++bin)
    {
        const auto edge = static_cast<double>(bin);
        m_bins[frame.sender][bin][frame.kind] += std::min(to, edge + 1) - std::max(from, edge);
    }
    if (frame.endS > m_fromS && frame.startS < m_toS)
    {
        m_frames.push_back(frame);
        // The frames that are on the air at this instant are still added.
        m_toS = m_frames.size() == MAX_FRAMES ? std::min(m_toS, frame.endS) : m_toS;
    }
}

std::vector<size_t>
Timeline::ChooseRows(const std::vector<double>& busy) const
{
    std::vector<size_t> rows(m_names.size());
    std::iota(rows.begin(), rows.end(), 0);
    std::stable_sort(rows.begin(), rows.end(), [&](auto a, auto b) { return busy[a] > busy[b]; });
    rows.resize(std::min(rows.size(), MAX_SENDERS));
    std::sort(rows.begin(), rows.end());
    return rows;
}

void
Timeline::DrawRun(Page& page) const
{
    std::vector<double> busy(m_names.size());
    for (size_t sender = 0; sender < busy.size(); ++sender)
    {
        for (const auto& shares : m_bins[sender])
        {
            busy[sender] += std::accumulate(shares.begin(), shares.end(), 0.0);
        }
    }
    const std::vector<size_t> rows = ChooseRows(busy);
    const double stepS = m_durationS / BINS;
    Table data{{{"sender"}, {"start_s"}, {"control"}, {"packets"}, {"noise"}, {"collision"}}, {}};
    double top = 1e-3;
    for (const size_t sender : rows)
    {
        for (size_t bin = 0; bin < BINS; ++bin)
        {
            const auto& shares = m_bins[sender][bin];
            data.rows.push_back({m_names[sender], stepS * static_cast<double>(bin)});
            data.rows.back().insert(data.rows.back().end(), shares.begin(), shares.end());
            top = std::max(top, std::accumulate(shares.begin(), shares.end(), 0.0));
        }
    }

    Plot plot = MakeRows("time (s)", m_names, rows);
    plot.SetRange("x", 0, m_durationS);
    // Each kind is drawn with those after it, which then cover their part from below.
    for (size_t kind = 0; kind < KINDS; ++kind)
    {
        Plot::Points outlines;
        for (size_t row = 0; row < rows.size(); ++row)
        {
            const Bins& bins = m_bins[rows[row]];
            if (std::none_of(bins.begin(), bins.end(), [&](auto& one) { return one[kind] > 0; }))
            {
                continue;
            }
            const double base = -static_cast<double>(row) - BAR_HEIGHT / 2;
            outlines.push_back({0, base});
            for (size_t bin = 0; bin < BINS; ++bin)
            {
                const double share =
                    std::accumulate(bins[bin].cbegin() + kind, bins[bin].cend(), 0.0);
                for (const size_t edge : {bin, bin + 1})
                {
                    outlines.push_back({std::min(stepS * static_cast<double>(edge), m_durationS),
                                        base + BAR_HEIGHT * share / top});
                }
            }
            outlines.insert(outlines.end(), {{m_durationS, base}, {}});
        }
        plot.Add(outlines, FillStyle("filledcurves closed", kind, "noborder"));
    }
    page.AddFigure("timeline",
                   "The fraction of the time in which each device sent. A full row is " +
                       PlotNumber(std::round(1000 * top) / 10) + "%." +
                       DescribeRows(rows.size(), m_names.size()),
                   plot,
                   data);
}

void
Timeline::DrawFrames(Page& page) const
{
    std::vector<double> busy(m_names.size());
    Table data{{{"sender"}, {"receiver"}, {"start_s"}, {"end_s"}, {"kind"}}, {}};
    for (const Frame& frame : m_frames)
    {
        busy[frame.sender] += frame.endS - frame.startS;
        std::string receivers;
        for (const size_t receiver : frame.receivers)
        {
            receivers += (receivers.empty() ? "" : " + ") + m_names[receiver];
        }
        data.rows.push_back({m_names[frame.sender],
                             frame.receivers.empty() ? Cell() : Cell(receivers),
                             frame.startS,
                             frame.endS,
                             KIND_STYLES[frame.kind].name});
    }
    const std::vector<size_t> rows = ChooseRows(busy);
    Plot plot = MakeRows("time after " + PlotNumber(m_fromS) + " s (ms)", m_names, rows);
    plot.SetRange("x", 0, 1e3 * (m_toS - m_fromS));
    std::array<Plot::Points, KINDS> boxes;
    for (const Frame& frame : m_frames)
    {
        if (const auto row = std::find(rows.begin(), rows.end(), frame.sender); row != rows.end())
        {
            const double fromMs = 1e3 * (std::max(frame.startS, m_fromS) - m_fromS);
            const double toMs = 1e3 * (std::min(frame.endS, m_toS) - m_fromS);
            boxes[frame.kind].push_back({(fromMs + toMs) / 2,
                                         static_cast<double>(rows.begin() - row),
                                         (toMs - fromMs) / 2,
                                         BAR_HEIGHT / (frame.kind == CONTROL ? 4 : 2)});
        }
    }
    for (size_t kind = 0; kind < KINDS; ++kind)
    {
        plot.Add(boxes[kind], FillStyle("boxxyerror linewidth 0.4", kind, "border"));
    }
    page.AddFigure("frames",
                   "Single frames. A frame counts as lost if any of its packets is lost." +
                       DescribeRows(rows.size(), m_names.size()),
                   plot,
                   data);
}

void
Timeline::Draw(Page& page) const
{
    page.AddHeading(2, "Who sent when");
    DrawRun(page);
    DrawFrames(page);
}

} // namespace ns3::optical
