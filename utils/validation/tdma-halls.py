#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Saturate the downlink of halls of several sizes under TDMA, for the table of doc/tdma.rst."""

import tempfile
from pathlib import Path
from statistics import mean

from saturation import SEEDS, measure_mbps, save_table, write_room

# Lamps, their spacing, the reflectivity, the height, and the number of stations.
HALLS = [((1, 1), 4, 0.7, 3, 40), ((2, 2), 3, 0.7, 3, 10), ((3, 3), 3, 0.7, 3, 22),
         ((4, 4), 3, 0.7, 3, 40), ((5, 5), 3, 0.7, 3, 62), ((3, 3), 4, 0.5, 4, 22),
         ((6, 2), 2.5, 0.1, 2.7, 30)]


def main() -> None:
    rows = [['lamps', 'spacing (m)', 'reflectivity', 'height (m)', 'stations', 'total (Mb/s)',
             'poorest over mean']]
    with tempfile.TemporaryDirectory() as folder:
        for lamps, spacing_m, reflectivity, height_m, stations in HALLS:
            flags = [write_room(Path(folder, 'hall.json'), lamps, spacing_m, reflectivity, height_m,
                                most_of_floor=0.3),
                     '--mac=tdma', f'--stations={stations}', '--downlink=50Mbps', '--uplink=0bps']
            runs = [measure_mbps(flags, seed) for seed in SEEDS]
            rows.append([f'{lamps[0]} by {lamps[1]}',
                         *map(str, (spacing_m, reflectivity, height_m, stations)),
                         f'{mean(sum(rates) for rates in runs):.0f}',
                         f'{min(min(rates) / mean(rates) for rates in runs):.2f}'])
            print(*rows[-1], sep='\t', flush=True)
    save_table('tdma-halls.csv', rows)


if __name__ == '__main__':
    main()
