# SPDX-License-Identifier: GPL-2.0-only
"""Draw the output of validate-phy, read from standard input, into doc/figures."""

import csv
import math
import sys
from collections import defaultdict
from pathlib import Path

import matplotlib.pyplot as plt

FIGURES = Path(__file__).resolve().parents[3] / "doc" / "figures"

Curve = list[tuple[float, float]]


def find_crossing(curve: Curve, target: float) -> float | None:
    """Return the SNR in dB at which the error rate falls to the target; None for a floor."""
    for (low_db, high), (high_db, low) in zip(curve, curve[1:]):
        if high > target >= low:
            if low == 0:
                return low_db + (high_db - low_db) * (high - target) / high
            return low_db + (high_db - low_db) * math.log(high / target) / math.log(high / low)
    return None


def compare(model: Curve, samples: Curve, flat: Curve, target: float) -> list[str]:
    """Return the SNR that the samples need, and the errors of the PHY and of an H(0) model."""
    needed = find_crossing(samples, target)
    predicted = find_crossing(model, target)
    blind = find_crossing(flat, target)
    if needed is None and predicted is None:
        return [f"floor {samples[-1][1]:.2g}", f"floor {model[-1][1]:.2g}", "no floor"]
    if needed is None or predicted is None or blind is None:
        sys.exit("the PHY and the samples are too far apart to compare")
    return [f"{needed:.1f}", f"{predicted - needed:+z.2f}", f"{blind - needed:+z.1f}"]


def main() -> None:
    curves: dict[tuple[str, str, str], Curve] = defaultdict(list)
    targets: dict[str, float] = {}
    for row in csv.DictReader(sys.stdin):
        targets[row["scheme"]] = float(row["target"])
        key = (row["scheme"], row["room"], row["source"])
        curves[key].append((float(row["snr_db"]), float(row["error_rate"])))
    rooms = list(dict.fromkeys(room for _, room, _ in curves))

    FIGURES.mkdir(parents=True, exist_ok=True)
    with open(FIGURES / "phy-errors.csv", "w", newline="", encoding="utf-8") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["Waveform", "Channel", "Samples need (dB)", "PHY (dB)", "H(0) only (dB)"])
        for scheme, target in targets.items():
            for room in rooms:
                model, samples = (curves[scheme, room, source] for source in ("model", "samples"))
                flat = curves[scheme, rooms[0], "model"]
                table.writerow([scheme, room, *compare(model, samples, flat, target)])

    figure, grid = plt.subplots(
        math.ceil(len(targets) / 3), 3, figsize=(10, 10), sharex=True, layout="constrained"
    )
    for axes, (scheme, target) in zip(grid.flat, targets.items()):
        for index, room in enumerate(rooms):
            axes.semilogy(*zip(*curves[scheme, room, "model"]), color=f"C{index}", label=room)
            points = [point for point in curves[scheme, room, "samples"] if point[1] > 0]
            axes.semilogy(*zip(*points), "o", color=f"C{index}", markersize=4, fillstyle="none")
        axes.axhline(target, color="grey", linewidth=0.5)
        axes.set(ylim=(target / 30, 1.2), xlim=(0, 62))
        axes.set_title(scheme, fontsize=10)
        axes.set_ylabel("packet error rate" if target > 0.01 else "bit error rate")
    for axes in grid[-1]:
        axes.set_xlabel("SNR of the mean photocurrent (dB)")
    grid.flat[3].legend(fontsize=8)
    figure.savefig(FIGURES / "phy-curves.png", dpi=90)


if __name__ == "__main__":
    main()
