#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Regenerates the PHY's curves and tables in doc/figures. It takes a few minutes.
set -eu
cd "$(dirname "$0")/../.."
curves=$(build/bin/validate-phy curves)
printf '%s\n' "$curves" | /usr/bin/python3 utils/validation/phy/draw.py
for part in modes hardware floors; do
    table=$(build/bin/validate-phy "$part")
    printf '%s\n' "$table" >"doc/figures/phy-$part.csv"
done
