# SPDX-License-Identifier: GPL-2.0-only
# Builds in contrib/ of an ns-3 tree, or alone against an installed ns-3.

if(COMMAND build_lib)
  # ns-3 reads this very file for the names of the modules to enable. Those of the last line serve
  # the examples and the test suite.
  set(optical_ns3_modules
      ${libcore} ${libnetwork} ${libmobility} ${libpropagation} ${libspectrum} ${libwifi} ${libbridge}
      ${libenergy}
      ${libinternet} ${libapplications} ${libcsma} ${libpoint-to-point} ${libflow-monitor})
  include(utils/cmake/in-tree.cmake)
else()
  cmake_minimum_required(VERSION 3.20)
  project(optical-indoor LANGUAGES CXX)
  include(utils/cmake/standalone.cmake)
endif()
