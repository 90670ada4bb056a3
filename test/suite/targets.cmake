# SPDX-License-Identifier: GPL-2.0-only
# The suite that ./test.py runs in an ns-3 tree.
add_executable(test-suite test/suite/main.cc test/optical-indoor-test-suite.cc)
target_link_libraries(test-suite PRIVATE optical-indoor)
target_compile_options(test-suite PRIVATE -O1)
add_test(NAME suite COMMAND test-suite --suite=optical-indoor --verbose)

# Each example must run to its end.
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache)
endforeach()
