// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_TEST_SCRATCH_FOLDER_H
#define OPTICAL_TEST_SCRATCH_FOLDER_H

#include "ns3/optical-error.h"

#include <boost/test/unit_test.hpp>
#include <filesystem>
#include <fstream>
#include <unistd.h>

namespace ns3::optical
{

/** A fixture: an empty folder that goes with the test. */
struct ScratchFolder
{
    ScratchFolder()
        : folder(std::filesystem::temp_directory_path() / "optical-test-XXXXXX")
    {
        BOOST_REQUIRE(mkdtemp(folder.data()));
    }

    ~ScratchFolder()
    {
        std::filesystem::remove_all(folder);
    }

    /** \return the path of a new file */
    std::string Save(const std::string& name, const std::string& bytes) const
    {
        std::ofstream(folder + '/' + name, std::ios::binary) << bytes;
        return folder + '/' + name;
    }

    std::string folder;
};

/** Check that the action throws an Error of one line that holds the words. */
template <typename Action>
void
CheckRefused(Action action, const std::string& words)
{
    std::string message = "no error";
    try
    {
        action();
    }
    catch (const Error& error)
    {
        message = error.what();
    }
    BOOST_TEST(message.find(words) != std::string::npos, '<' << message << "> lacks " << words);
    BOOST_TEST(message.find('\n') == std::string::npos);
}

} // namespace ns3::optical

#endif
