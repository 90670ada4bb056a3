// SPDX-License-Identifier: GPL-2.0-only

#include "page.h"

#include "../../model/scene/files/atomic-file.h"
#include "../common/program.h"

#include <algorithm>

namespace ns3::optical
{
namespace
{

constexpr size_t MAX_SHOWN_ROWS = 200;

constexpr const char* PAGE_HEAD = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<style>
body { font: 15px/1.45 sans-serif; color: #222; background: #fff; max-width: 1120px;
       margin: 0 auto; padding: 1em; overflow-wrap: anywhere; }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em; }
h2, h3, h2 + p { break-after: avoid; }
figure { display: inline-block; box-sizing: border-box; width: 50%; margin: 0 0 1em;
         padding: 0 0.5em; vertical-align: top; break-inside: avoid; }
figure.wide { width: 100%; }
figcaption { font-size: 14px; }
svg { width: 100%; height: auto; overflow: visible; }
svg image { image-rendering: pixelated; }
svg text { paint-order: stroke; stroke: #fff; stroke-width: 2.5px; stroke-linejoin: round; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 0.15em 0.7em; text-align: right; border-bottom: 1px solid #e4e4e4; }
td { white-space: nowrap; }
tr { break-inside: avoid; }
.text { text-align: left; }
pre { background: #f5f5f5; padding: 0.7em; white-space: pre-wrap; font-size: 12px; }
a { color: #0060a0; white-space: nowrap; }
@media screen { pre { max-height: 30em; overflow-y: auto; } }
@media screen and (max-width: 700px) { figure { width: 100%; } }
@media print { a[download] { display: none; } body, figcaption { font-size: 9pt; } }
</style>
)";

std::string
Element(const std::string& tag, const std::string& text)
{
    return '<' + tag + '>' + EscapeHtml(text) + "</" + tag.substr(0, tag.find(' ')) + ">\n";
}

std::string
CsvLink(const std::string& name, const Table& table)
{
    // The byte-order mark makes Excel read names as UTF-8.
    const std::string csv = table.ToCsv();
    const bool ascii =
        std::all_of(csv.begin(), csv.end(), [](unsigned char c) { return c < 0x80; });
    std::string link = "<a download=\"" + EscapeHtml(name) +
                       ".csv\" href=\"data:text/csv;charset=utf-8," + (ascii ? "" : "%EF%BB%BF");
    for (const unsigned char c : csv)
    {
        if (std::isalnum(c) || c == '.' || c == ',' || c == '-' || c == '_')
        {
            link += static_cast<char>(c);
        }
        else
        {
            link += {'%', "0123456789ABCDEF"[c >> 4], "0123456789ABCDEF"[c & 15]};
        }
    }
    return link + "\">CSV</a>";
}

} // namespace

void
CheckReport(const std::string& path)
{
    CheckWritable(path);
    Plot::Render({});
}

Page::Page(const std::string& title, RunRecord run)
    : m_run(std::move(run))
{
    const std::string heading =
        title + ": " + m_run.sceneFile.substr(m_run.sceneFile.rfind('/') + 1);
    m_parts = {PAGE_HEAD + Element("title", heading) + "</head>\n<body>\n" +
               Element("h1", heading)};
}

void
Page::AddHeading(int level, const std::string& text)
{
    m_parts.back() += Element('h' + std::to_string(level), Printable(text));
}

void
Page::AddParagraph(const std::string& text)
{
    m_parts.back() += Element("p", Printable(text));
}

void
Page::AddTable(const std::string& name, const Table& table, const Table* data)
{
    const size_t shown = std::min(table.rows.size(), MAX_SHOWN_ROWS);
    std::vector<std::string> lines(shown + 1);
    for (size_t column = 0; column < table.columns.size(); ++column)
    {
        if (!table.columns[column].heading.empty())
        {
            const std::string kind = table.IsText(column) ? " class=\"text\"" : "";
            lines[0] += Element("th" + kind, table.columns[column].heading);
            for (size_t row = 0; row < shown; ++row)
            {
                lines[row + 1] += Element("td" + kind, table.Show(row, column));
            }
        }
    }
    std::string& html = m_parts.back();
    html += "<div class=\"table\"><table>\n";
    for (const std::string& line : lines)
    {
        html += "<tr>" + line + "</tr>\n";
    }
    html += "</table></div>\n<p>";
    if (shown < table.rows.size())
    {
        html += "The first " + std::to_string(shown) + " of " + std::to_string(table.rows.size()) +
                " rows; the export has all. ";
    }
    html += CsvLink(name, data != nullptr ? *data : table) + "</p>\n";
}

void
Page::AddFigure(const std::string& name, const std::string& caption, Plot plot, const Table& data)
{
    // No blank may stand between two figures, or they would not fit on one line.
    m_parts.back() += plot.IsWide() ? "<figure class=\"wide\">" : "<figure>";
    m_parts.back() += "<figcaption>" + EscapeHtml(Printable(caption)) + ' ' + CsvLink(name, data) +
                      "</figcaption>\n";
    m_plots.push_back(std::move(plot));
    m_parts.emplace_back("</figure>");
}

void
Page::AddRecord()
{
    AddHeading(2, "This run");
    m_parts.back() += Element("pre", m_run.command);
    Table settings{{{"setting", "setting"}, {"value", "value"}}, {{"versions", GetVersions()}}};
    for (const auto& [name, value] : m_run.settings)
    {
        settings.rows.push_back({name, value});
    }
    AddTable("settings", settings);
    AddHeading(3, m_run.sceneFile);
    m_parts.back() += Element("pre", m_run.sceneText);
}

void
Page::Write(const std::string& path)
{
    AddRecord();
    const std::vector<std::string> pictures = Plot::Render(m_plots);
    std::string html = m_parts[0];
    for (size_t i = 0; i < pictures.size(); ++i)
    {
        html += pictures[i] + m_parts[i + 1];
    }
    WriteFileAtomically(path, html + "</body>\n</html>\n");
}

} // namespace ns3::optical
