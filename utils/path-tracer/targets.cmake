# SPDX-License-Identifier: GPL-2.0-only

add_library(path-tracer STATIC ${CMAKE_CURRENT_LIST_DIR}/faces.cc
                               ${CMAKE_CURRENT_LIST_DIR}/lamp.cc
                               ${CMAKE_CURRENT_LIST_DIR}/path-tracer.cc
                               ${CMAKE_CURRENT_LIST_DIR}/two-way.cc
                               ${CMAKE_CURRENT_LIST_DIR}/world.cc)
target_include_directories(path-tracer PUBLIC ${CMAKE_CURRENT_LIST_DIR})
target_link_libraries(path-tracer PUBLIC optical-scene)
if(TARGET test-engine)
  target_link_libraries(test-engine PRIVATE path-tracer)
endif()

add_executable(trace-paths EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/main.cc)
target_link_libraries(trace-paths PRIVATE path-tracer)
