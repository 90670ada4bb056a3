# SPDX-License-Identifier: GPL-2.0-only
# The MACs are tested in whole networks, which the helper builds.
if(TARGET test-mac)
  target_link_libraries(test-mac PRIVATE optical-helper)
endif()
