// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_PROGRAM_H
#define OPTICAL_PROGRAM_H

#include <functional>
#include <string>
#include <string_view>

namespace ns3::optical
{

/**
 * Run the body of main(). An exception, one of ns-3's fatal errors, or a failed write to standard
 * output ends the program with one line on standard error, and status 2.
 * \return the exit status
 */
int RunProgram(const std::string& name, const std::function<void()>& body);

/** \return this module's version and ns-3's */
std::string GetVersions();

/**
 * To call before long work.
 * \throws Error if the file cannot be written, or is the input that a slip would overwrite
 */
void CheckOutput(const std::string& path, const std::string& input);

/** Write results to standard output. \throws Error if that fails */
void Print(std::string_view text);

/**
 * Tell standard error how far long work has come; cheap to call often, and silent during the
 * program's first second. It fits SolverSettings::progress.
 * \param done from 0 to 1
 */
void ShowProgress(const std::string& stage, double done);

} // namespace ns3::optical

#endif
