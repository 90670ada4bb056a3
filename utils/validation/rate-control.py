#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Compare the rate controls in saturated rooms, for the table of doc/rate-control.rst."""

import tempfile
from pathlib import Path
from statistics import mean

from saturation import SEEDS, measure_mbps, save_table, write_room

CONTROLS = ['Ideal', 'Feedback', 'Adaptive']


def measure(flags: list[str], control: str, seed: int) -> tuple[float, float]:
    """Return the total throughput in Mb/s, and Jain's index of the stations' throughputs."""
    rates = measure_mbps([f'--ns3::ImddPhy::RateControl={control}', *flags], seed)
    return sum(rates), sum(rates) ** 2 / (len(rates) * sum(r * r for r in rates))


def list_cases(folder: Path) -> list[tuple[str, str, str, list[str]]]:
    """Return the room, the setting, the direction and the flags of each row."""
    rooms: dict[str, tuple[list[str], int]] = {
        'office': ([], 110),
        'dark': ([write_room(folder / 'dark.json', (2, 2), 3, 0.05), '--stations=12'], 35),
        'corridor': ([write_room(folder / 'corridor.json', (5, 1), 3.5, 0.4), '--stations=8'], 100),
        'one lamp': ([write_room(folder / 'lamp.json', (1, 1), 4, 0.05), '--stations=8'], 45)}
    full = ['--ns3::ImddPhy::FullDuplex=true']
    cases: list[tuple[str, str, str, list[str]]]
    cases = [('office', 'half duplex', 'down up', []),
             ('office', 'full duplex', 'down up', full),
             ('office', 'walking', 'down', ['--mobility=walk']),
             ('dark', 'half duplex', 'down up', []),
             ('dark', 'full duplex', 'down up', full),
             ('dark', 'ALOHA', 'up', ['--mac=aloha']),
             ('dark', 'TDMA', 'down', ['--mac=tdma']),
             ('dark', 'bit loading', 'up', ['--ns3::ImddOfdm::BitLoading=true']),
             ('dark', 'PAM', 'up', ['--phy=pam']),
             ('corridor', 'half duplex', 'down up', []),
             ('one lamp', 'half duplex', 'up', [])]
    return [(room, name, way, [*rooms[room][0], *flags, f'--{way}link={rooms[room][1]}Mbps',
                               '--uplink=0bps' if way == 'down' else '--downlink=0bps'])
            for room, name, ways, flags in cases for way in ways.split()]


def main() -> None:
    rows = [['room', 'setting', 'link', *CONTROLS, 'of the better (%)', "Jain's indices"]]
    with tempfile.TemporaryDirectory() as folder:
        for room, name, direction, flags in list_cases(Path(folder)):
            runs = [[measure(flags, control, seed) for seed in SEEDS] for control in CONTROLS]
            totals = [mean(total for total, _ in seeds) for seeds in runs]
            rows.append([room, name, direction, *(f'{total:.0f}' for total in totals),
                         f'{100 * totals[2] / max(totals[:2]):.0f}',
                         ', '.join(f'{mean(index for _, index in seeds):.2f}' for seeds in runs)])
            print(*rows[-1], sep='\t', flush=True)
    save_table('rate-control.csv', rows)


if __name__ == '__main__':
    main()
