# SPDX-License-Identifier: GPL-2.0-only
# Read only in an ns-3 tree, where the two programs count as examples too.

set(modules ${liboptical-indoor} ${optical_ns3_modules})
if(ENABLE_MPI AND "mpi" IN_LIST ns3-all-enabled-modules)
  list(APPEND modules ${libmpi})
endif()

file(GLOB examples CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cc)
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  build_lib_example(NAME ${name} SOURCE_FILES ${source} LIBRARIES_TO_LINK ${modules})
endforeach()

include_directories(${optical_generated})
foreach(program channel network)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ../utils/${program}/*.cc ../utils/common/*.cc
       ../utils/report/*.cc)
  build_lib_example(NAME optical-indoor-${program} SOURCE_FILES ${sources}
                    LIBRARIES_TO_LINK ${modules})
endforeach()
