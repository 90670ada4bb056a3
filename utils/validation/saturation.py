# SPDX-License-Identifier: GPL-2.0-only
"""What the scripts that saturate a network share: rooms with a grid of lamps, and one run."""

import csv
import json
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SEEDS = (1, 2, 3)
SECONDS = 0.4


def write_room(path: Path, lamps: tuple[int, int], spacing_m: float, reflectivity: float,
               height_m: float = 3, most_of_floor: float = 1) -> str:
    """Write an empty room with a grid of Lambertian lamps of 1 W, and return its flag."""
    surfaces = dict.fromkeys(('x_min', 'x_max', 'y_min', 'y_max', 'ceiling'), reflectivity)
    scene = {
        'room': {'size': [lamps[0] * spacing_m, lamps[1] * spacing_m, height_m],
                 'reflectivity': {**surfaces, 'floor': min(reflectivity, most_of_floor)}},
        'transmitters': [{'name': f'ap{x}-{y}', 'direction': [0, 0, -1], 'lambert_order': 1,
                          'position': [(x + 0.5) * spacing_m, (y + 0.5) * spacing_m, height_m],
                          'power_w': 1} for x in range(lamps[0]) for y in range(lamps[1])],
        'receivers': [{'name': 'rx', 'position': [1, 1, 0.8], 'direction': [0, 0, 1],
                       'area_m2': 1e-4, 'fov_deg': 85}]}
    path.write_text(json.dumps(scene))
    return f'--scene={path}'


def measure_mbps(flags: list[str], seed: int) -> list[float]:
    """Return each station's throughput, down and up together."""
    command = [str(ROOT / 'build/bin/optical-indoor-network'), '--format=json',
               f'--duration={SECONDS}', f'--RngRun={seed}', *flags]
    result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return [(s['downlink']['throughput_bps'] + s['uplink']['throughput_bps']) / 1e6
            for s in result['stations']]


def save_table(name: str, rows: list[list[str]]) -> None:
    with open(ROOT / 'doc/figures' / name, 'w', newline='') as table:
        csv.writer(table, lineterminator='\n').writerows(rows)
