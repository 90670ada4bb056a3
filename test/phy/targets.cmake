# SPDX-License-Identifier: GPL-2.0-only
# The sample-level simulation uses IT++. The program for the manual's curves shares it.

if(NOT TARGET test-phy)
  return()
endif()
find_library(OPTICAL_ITPP itpp)
if(NOT OPTICAL_ITPP)
  message(WARNING "IT++ (Debian: libitpp-dev) is missing, so the PHY's tests are not complete")
  return()
endif()
add_library(sample-level STATIC ${CMAKE_CURRENT_LIST_DIR}/samples/sample-level.cc)
target_link_libraries(sample-level PUBLIC ${OPTICAL_ITPP})
target_sources(test-phy PRIVATE ${CMAKE_CURRENT_LIST_DIR}/samples/waveform-test.cc)
target_link_libraries(test-phy PRIVATE sample-level)

add_executable(validate-phy EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/utils/validation/phy/curves.cc)
target_compile_definitions(validate-phy PRIVATE OPTICAL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(validate-phy PRIVATE sample-level -Wl,--no-as-needed optical-phy)
add_dependencies(validation validate-phy)
