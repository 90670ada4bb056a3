# SPDX-License-Identifier: GPL-2.0-only
# The pages of --report. gnuplot is looked for when one is asked for, not here.

file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cc)
add_library(optical-report STATIC ${sources})
target_link_libraries(optical-report PUBLIC optical-common)
