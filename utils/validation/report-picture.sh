#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Draws doc/figures/report.png: six figures of the office's channel report, as Chromium shows them.
set -euo pipefail
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
build/bin/optical-indoor-channel --scene=examples/scenes/office.json --map-step=0.0625 \
  --report="$scratch/page.html" >/dev/null
cat >>"$scratch/page.html" <<'STYLE'
<style>
body { max-width: none; padding: 8px; }
body > *, figure, a { display: none; }
figure:is(:nth-of-type(1), :nth-of-type(3), :nth-of-type(4), :nth-of-type(8), :nth-of-type(12),
          :nth-of-type(13)) { display: block; float: left; width: 33.3%; height: 410px; margin: 0; }
</style>
STYLE
sandbox=()
if ((EUID == 0)); then sandbox=(--no-sandbox); fi # as root it does not start otherwise
chromium --headless "${sandbox[@]}" --disable-gpu --disable-background-networking --no-first-run \
  --disable-component-update --no-proxy-server --host-resolver-rules='MAP * ~NOTFOUND' \
  --user-data-dir="$scratch/profile" --hide-scrollbars --window-size=1350,830 \
  --screenshot="$PWD/doc/figures/report.png" "file://$scratch/page.html" >/dev/null 2>&1
