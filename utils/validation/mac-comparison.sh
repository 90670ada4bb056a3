#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Regenerates the figure of doc/mac-comparison.rst, which shows the command.
set -eu
cd "$(dirname "$0")/../.."
./lifi campaign --runs=4 --scene=examples/scenes/office-500lx.json --stations=8 --duration=1 \
    --mac=csma,tdma,aloha,802.11bb --bandwidth=20e6 --mobility=static,walk \
    --downlink=1Mbps,3Mbps,6Mbps,12Mbps,24Mbps --uplink=250kbps \
    --plot-y=downlink_throughput_bps,downlink_delay_p99_s,fairness,uplink_throughput_bps \
    --plot=doc/figures/mac-comparison.svg --output=build/mac-comparison.csv --folder=build/mac-comparison
