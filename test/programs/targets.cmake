# SPDX-License-Identifier: GPL-2.0-only
# End-to-end tests of the programs. They need python3, gnuplot, chromium and GNU parallel.

foreach(subject network results settings hardware channel report campaign stored manual)
  add_test(NAME program-${subject} COMMAND python3 -B -m unittest test_${subject}
           WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR}
  )
  set_tests_properties(
    program-${subject}
    PROPERTIES ENVIRONMENT
               "OPTICAL_BIN=${PROJECT_BINARY_DIR}/bin;XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache"
  )
endforeach()
