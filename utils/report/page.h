// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_PAGE_H
#define OPTICAL_PAGE_H

#include "plot.h"
#include "report.h"

namespace ns3::optical
{

/** One HTML file that needs no script and no network. All arguments are plain text. */
class Page
{
  public:
    Page(const std::string& title, RunRecord run);

    /** \param level 2 for a section, 3 for a part of one */
    void AddHeading(int level, const std::string& text);

    void AddParagraph(const std::string& text);

    /**
     * \param name of the CSV file that it exports, without the ending
     * \param data what that file holds, if not the table itself
     */
    void AddTable(const std::string& name, const Table& table, const Table* data = nullptr);

    /** Figures that follow each other stand side by side. \param data what the plot exports */
    void AddFigure(const std::string& name,
                   const std::string& caption,
                   Plot plot,
                   const Table& data);

    /** Draw the plots, end with the record of the run, and write the file. \throws Error */
    void Write(const std::string& path);

  private:
    void AddRecord();

    RunRecord m_run;
    std::vector<std::string> m_parts; //!< the HTML before each plot, and after the last
    std::vector<Plot> m_plots;
};

} // namespace ns3::optical

#endif
