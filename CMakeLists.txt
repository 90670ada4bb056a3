# SPDX-License-Identifier: GPL-2.0-only
cmake_minimum_required(VERSION 3.16)
project(optical-indoor VERSION 0.1.0 LANGUAGES CXX)
include(utils/cmake/standalone.cmake)
