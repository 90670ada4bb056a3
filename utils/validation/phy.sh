#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Regenerates the PHY's curves and table in doc/figures. It takes a few minutes.
set -eu
cd "$(dirname "$0")/../.."
curves=$(build/bin/validate-phy)
printf '%s\n' "$curves" | /usr/bin/python3 utils/validation/phy/draw.py
