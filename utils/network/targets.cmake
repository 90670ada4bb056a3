# SPDX-License-Identifier: GPL-2.0-only
# optical-indoor-network. Its scenario is a library, which the benchmark runs too.

set(here ${CMAKE_CURRENT_LIST_DIR})
add_library(optical-network STATIC ${here}/cells.cc ${here}/flow.cc ${here}/network.cc
                                   ${here}/wifi-cells.cc)
target_link_libraries(optical-network PUBLIC optical-indoor optical-common)
target_include_directories(optical-network PUBLIC ${optical_generated})

add_executable(optical-indoor-network ${here}/imports.cc ${here}/main.cc ${here}/options.cc
                                      ${here}/pcap-files.cc ${here}/print.cc ${here}/results.cc)
target_link_libraries(optical-indoor-network PRIVATE optical-network optical-ns3-flags
                                                     optical-report)
