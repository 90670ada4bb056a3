# SPDX-License-Identifier: GPL-2.0-only
# The build against an installed ns-3.

option(OPTICAL_WERROR "Treat warnings as errors" OFF)
option(OPTICAL_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
# Most of a file's compile time goes into ns-3's and Boost's headers, which a batch reads once.
option(CMAKE_UNITY_BUILD "Compile the files of a target in batches" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)
# NS_LOG_COMPONENT_DEFINE makes a file-local g_log. This gives it another name in each file of a batch.
set(CMAKE_UNITY_BUILD_UNIQUE_ID g_log)

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
add_compile_options(-Wall -Wextra $<$<BOOL:${OPTICAL_WERROR}>:-Werror> -fno-math-errno
                    -fno-semantic-interposition)
if(OPTICAL_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)
find_package(Threads REQUIRED)
find_package(ns3 QUIET)
if(NOT ns3_FOUND)
  message(FATAL_ERROR "optical-indoor needs ns-3 (Debian: libns3-dev ns3 libgsl-dev libsqlite3-dev "
                      "libxml2-dev libpython3.11-dev). Install it, or clone this repository into "
                      "contrib/ of an ns-3 tree.")
endif()
set(OPTICAL_NS3_MINOR ${ns3_VERSION_MINOR})
set(CMAKE_CXX_STANDARD 17)
if(OPTICAL_NS3_MINOR GREATER_EQUAL 46)
  set(CMAKE_CXX_STANDARD 23)
elseif(OPTICAL_NS3_MINOR GREATER_EQUAL 41)
  set(CMAKE_CXX_STANDARD 20)
endif()

set(include_dir ${PROJECT_BINARY_DIR}/include)
configure_file(${CMAKE_CURRENT_LIST_DIR}/optical-config.h.in ${include_dir}/ns3/optical-config.h)
set(module_header "// Written by the build, as an ns-3 tree does.\n")
foreach(header ${optical_headers})
  get_filename_component(name ${header} NAME)
  file(CREATE_LINK ${optical_root}/${header} ${include_dir}/ns3/${name} SYMBOLIC)
  string(APPEND module_header "#include \"ns3/${name}\"\n")
endforeach()
file(CONFIGURE OUTPUT ${include_dir}/ns3/optical-indoor-module.h CONTENT "${module_header}")
include_directories(${include_dir})

# Debian's libraries were built with logging, which changes the size of some classes.
add_compile_definitions(NS3_LOG_ENABLE)
set(ns3_modules core network mobility propagation spectrum wifi internet applications bridge csma
                point-to-point traffic-control flow-monitor stats energy)
list(TRANSFORM ns3_modules PREPEND ns3::lib OUTPUT_VARIABLE ns3_targets)

enable_testing()
find_package(Boost QUIET COMPONENTS unit_test_framework)
if(Boost_FOUND)
  add_library(test-main OBJECT test/support/main.cc)
  target_link_libraries(test-main PUBLIC Boost::unit_test_framework)
else()
  message(STATUS "Without Boost.Test (Debian: libboost-test-dev) the unit tests are left out")
endif()

# A layer is a library that links only those before it, and has a test program of its own.
set(below ${optical_externals} Threads::Threads)
set(layers)
foreach(folder model/scene model/engine model/channel model/phy model/mac helper)
  get_filename_component(layer ${folder} NAME)
  if(layer STREQUAL channel)
    list(APPEND below ${ns3_targets})
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_library(optical-${layer} SHARED ${sources})
  target_link_libraries(optical-${layer} PUBLIC ${below})
  list(APPEND below optical-${layer})
  list(PREPEND layers optical-${layer})

  file(GLOB tests CONFIGURE_DEPENDS test/${layer}/*.cc)
  if(tests AND Boost_FOUND)
    add_executable(test-${layer} ${tests})
    target_link_libraries(test-${layer} PRIVATE test-main -Wl,--no-as-needed ${below})
    # In a batch, g++ takes a test file for a header, and minds its file-local fixtures.
    target_compile_options(test-${layer} PRIVATE -O1
                           $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    target_compile_definitions(test-${layer} PRIVATE OPTICAL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    add_test(NAME ${layer} COMMAND test-${layer})
    set_tests_properties(${layer} PROPERTIES ENVIRONMENT XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache)
  endif()
endforeach()

# Without --no-as-needed, a layer that a program names only by TypeId would be dropped.
add_library(optical-indoor INTERFACE)
target_link_libraries(optical-indoor INTERFACE -Wl,--no-as-needed ${below})

add_custom_target(examples)
file(GLOB examples CONFIGURE_DEPENDS examples/*.cc)
# A user's own script, which git does not track, may have warnings.
execute_process(COMMAND git ls-files examples WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                OUTPUT_VARIABLE tracked ERROR_QUIET)
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE optical-indoor)
  string(FIND "${tracked}" examples/${name}.cc at)
  target_compile_options(${name} PRIVATE -O1 $<$<EQUAL:${at},-1>:-Wno-error>)
  add_dependencies(examples ${name})
endforeach()

file(GLOB programs CONFIGURE_DEPENDS utils/*/targets.cmake)
file(GLOB tests CONFIGURE_DEPENDS test/*/targets.cmake)
foreach(targets ${programs} ${tests})
  include(${targets})
endforeach()
add_custom_target(programs DEPENDS optical-indoor-channel optical-indoor-network optical-coverage)
include(${CMAKE_CURRENT_LIST_DIR}/install.cmake)
