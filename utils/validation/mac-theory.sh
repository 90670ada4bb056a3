#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Regenerates the tables of doc/validation-mac.rst.
set -eu
cd "$(dirname "$0")/../.."
build/bin/validate-mac-theory doc/figures
