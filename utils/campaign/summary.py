# SPDX-License-Identifier: GPL-2.0-only
"""From the metrics of each run to one CSV of means and confidence intervals."""

import functools
import math
import re
import statistics
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, Iterable, Optional, Union

from metrics import measure_basics, measure_run

NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


@dataclass
class Point:
    """The runs that may share a mean: those of one combination, one build and the same files."""
    parameters: dict[str, str]
    samples: dict[tuple[str, str], list[float]]  # by station and metric
    hardware: str = ""  # its name and its changes, if the runs tell them


def name_columns(flags: Iterable[tuple[str, str]]) -> dict[str, str]:
    """A flag that a run has twice, as --import may be, gets a number."""
    parameters = {}
    counts: dict[str, int] = defaultdict(int)
    for name, value in flags:
        counts[name] += 1
        parameters[f"{name}_{counts[name]}" if counts[name] > 1 else name] = value
    return parameters


def name_hardware(network: Any) -> str:
    if not isinstance(network, dict) or not isinstance(name := network.get("hardware"), str):
        return ""
    changes = network.get("hardware_changes")
    return (name + (" (not a real product)" if name == "ideal" else "")
            + (f", changed: {changes}" if changes else ""))


def make_point(parameters: dict[str, str], results: Iterable[dict[str, Any]],
               per_station: bool) -> Point:
    samples: dict[tuple[str, str], list[float]] = {("", name): [] for name in measure_basics([])}
    hardware = ""
    for result in results:
        hardware = name_hardware(result.get("network"))
        for station, metrics in measure_run(result, per_station):
            for metric, value in metrics.items():
                values = samples.setdefault((station, metric), [])
                values += [] if value is None else [float(value)]
    return Point(parameters, samples, hardware)


def list_parameters(points: list[Point]) -> list[str]:
    return list(dict.fromkeys(name for point in points for name in point.parameters))


def describe_bandwidths(points: list[Point]) -> str:
    """Return a warning if they differ although no flag asked for that."""
    widths = sorted({hz for one in points for hz in one.samples.get(("", "bandwidth_hz"), [])})
    if len(widths) < 2 or any(
            re.search("(?i)bandwidth|SymbolRate", name)
            and len({one.parameters.get(name) for one in points}) > 1
            for name in list_parameters(points)):
        return ""
    return (f"the runs have bandwidths of {', '.join(f'{hz / 1e6:g}' for hz in widths)} MHz; "
            "--bandwidth gives all the same")


@functools.cache
def student_t95(freedom: int) -> float:
    """The t with P(|T| < t) = 0.95, by bisection of that probability's finite series in the
    angle atan(t / sqrt(freedom))."""
    odd = freedom % 2
    low, high = 0.0, math.pi / 2
    for _ in range(60):
        angle = (low + high) / 2
        cosine = math.cos(angle)
        term, series = cosine ** odd, 0.0
        for power in range(odd, freedom - 1, 2):
            series += term
            term *= cosine * cosine * (power + 1) / (power + 2)
        inside = math.sin(angle) * series
        if (2 / math.pi * (angle + inside) if odd else inside) < 0.95:
            low = angle
        else:
            high = angle
    return math.sqrt(freedom) * math.tan(low)


def describe(values: list[float]) -> list[Optional[float]]:
    """Return n, the mean, the standard deviation and the ends of the interval."""
    n = len(values)
    if n < 2:
        return [n, values[0] if values else None, None, None, None]
    mean, deviation = statistics.mean(values), statistics.stdev(values)
    half = student_t95(n - 1) * deviation / math.sqrt(n)
    return [n, mean, deviation, mean - half, mean + half]


def to_cell(value: Union[str, float, None]) -> str:
    """As the other programs write it: a spreadsheet must neither compute text nor split it."""
    if not isinstance(value, str):
        return f"{value:.12g}" if value is not None and math.isfinite(value) else ""
    if value.lstrip().startswith(("=", "+", "-", "@")):
        value = "'" + value
    return '"' + value.replace('"', '""') + '"' if re.search('[,;"\n\r\t]', value) else value


def make_csv(points: list[Point]) -> str:
    names = list_parameters(points)
    named = any(point.hardware for point in points)
    rows = [[to_cell(name) for name in
             names + ["station", "metric", "n", "mean", "sd", "ci95_low", "ci95_high"]
             + ["hardware_in_use"] * named]]
    for point in points:
        values = [point.parameters.get(name, "") for name in names]
        parameters = [value if NUMBER.fullmatch(value) else to_cell(value) for value in values]
        hardware = [to_cell(point.hardware)] * named
        rows += [[*parameters, *map(to_cell, subject), *map(to_cell, describe(samples)), *hardware]
                 for subject, samples in point.samples.items()]
    return "".join(",".join(row) + "\n" for row in rows)
