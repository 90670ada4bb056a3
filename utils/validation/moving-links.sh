#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Regenerates the tables and the plot of doc/links.rst.
set -eu
cd "$(dirname "$0")/../.."
build/bin/validate-moving-links examples/scenes/office.json doc/figures
cd build
bin/optical-indoor-snr-walk
gnuplot optical-indoor-snr-walk.plt
mv optical-indoor-snr-walk.png ../doc/figures
