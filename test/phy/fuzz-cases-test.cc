// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/scene/files/text.h"
#include "../fuzz/fuzz-readers.h"

#include <boost/test/unit_test.hpp>
#include <filesystem>

using namespace ns3::optical;

BOOST_AUTO_TEST_CASE(readers_survive_the_fuzzers_cases)
{
    for (const auto& file :
         std::filesystem::directory_iterator(OPTICAL_SOURCE_DIR "/test/fuzz/cases"))
    {
        BOOST_TEST_INFO(file.path());
        BOOST_CHECK_NO_THROW(ExerciseReaders(ReadBytes(file.path())));
    }
}
