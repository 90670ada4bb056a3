# SPDX-License-Identifier: GPL-2.0-only
# What was released must work against an installation of this build. It needs python3 and pkg-config.

add_test(NAME release COMMAND python3 -B -m unittest test_release
         WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR})
set(environment OPTICAL_BUILD=${PROJECT_BINARY_DIR} XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache)
if(OPTICAL_SANITIZE)
  list(APPEND environment OPTICAL_USER_FLAGS=-fsanitize=address,undefined)
endif()
set_tests_properties(release PROPERTIES ENVIRONMENT "${environment}" COST 60)

# The test compiles this one itself; the target lets clang-tidy see it.
add_library(list-types OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/list-types.cc)
