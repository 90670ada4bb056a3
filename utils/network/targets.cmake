# SPDX-License-Identifier: GPL-2.0-only
# optical-indoor-network. Its scenario is a library, which the benchmark runs too.

set(here ${CMAKE_CURRENT_LIST_DIR})
add_library(optical-network STATIC ${here}/cells.cc ${here}/flow.cc ${here}/network.cc
                                   ${here}/wifi-cells.cc)
target_link_libraries(optical-network PUBLIC optical-indoor optical-common)

set(office ${PROJECT_SOURCE_DIR}/examples/scenes/office.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${office})
file(READ ${office} bundled_scene)
configure_file(${here}/bundled-scene.h.in ${PROJECT_BINARY_DIR}/network/bundled-scene.h @ONLY)
target_include_directories(optical-network PUBLIC ${PROJECT_BINARY_DIR}/network)

add_executable(optical-indoor-network ${here}/imports.cc ${here}/main.cc ${here}/options.cc
                                      ${here}/results.cc)
target_link_libraries(optical-indoor-network PRIVATE optical-network optical-ns3-flags
                                                     optical-report)
