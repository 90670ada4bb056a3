# SPDX-License-Identifier: GPL-2.0-only
"""From the stations of each run to one CSV of means and confidence intervals."""

import functools
import math
import re
import statistics
from collections import defaultdict
from typing import Any, Iterator, Optional, Union

from plan import Plan

Metrics = dict[str, Optional[float]]  # None: it does not exist in this run
NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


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


def measure_station(station: dict[str, Any], prefix: str = "") -> Metrics:
    """Every number that the program gives, under the names of its CSV."""
    metrics: Metrics = {}
    for key, value in station.items():
        if isinstance(value, dict):
            metrics.update(measure_station(value, f"{prefix}{key}_"))
        elif key == "access_point":
            metrics["connected"] = value is not None
        elif value is None or isinstance(value, (int, float)):
            metrics[prefix + key] = value if value is not None and math.isfinite(value) else None
    return metrics


def divide(top: float, bottom: float) -> Optional[float]:
    return top / bottom if bottom else None


def measure_network(stations: list[Metrics]) -> Metrics:
    def get(name: str) -> list[float]:
        return [value for one in stations if (value := one.get(name)) is not None]

    snrs = get("effective_snr_db")
    metrics: Metrics = {"connected": divide(sum(get("connected")), len(stations)),
                        "effective_snr_db": divide(sum(snrs), len(snrs)),
                        "handovers": sum(get("handovers"))}
    for way in ("downlink", "uplink"):
        sent, received = sum(get(f"{way}_sent")), sum(get(f"{way}_received"))
        rates = get(f"{way}_throughput_bps")
        delay = sum((one.get(f"{way}_mean_delay_s") or 0) * (one.get(f"{way}_received") or 0)
                    for one in stations)
        metrics.update({
            f"{way}_sent": sent,
            f"{way}_received": received,
            f"{way}_throughput_bps": sum(rates),
            f"{way}_loss": divide(sent - received, sent),
            f"{way}_mean_delay_s": divide(delay, received),
            f"{way}_fairness": divide(sum(rates) ** 2, len(rates) * sum(x * x for x in rates))})
    return metrics


def measure_run(stations: list[dict[str, Any]], per_station: bool) -> Iterator[tuple[str, Metrics]]:
    """The whole network has the empty name."""
    measured = [measure_station(station) for station in stations]
    yield "", measure_network(measured)
    if per_station:
        yield from zip((station["name"] for station in stations), measured)


def to_cell(value: Union[str, float, None]) -> str:
    """As the other programs write it: a spreadsheet must neither compute text nor split it."""
    if not isinstance(value, str):
        return f"{value:.12g}" if value is not None and math.isfinite(value) else ""
    if value.lstrip().startswith(("=", "+", "-", "@")):
        value = "'" + value
    return '"' + value.replace('"', '""') + '"' if re.search('[,;"\n\r\t]', value) else value


def make_csv(plan: Plan) -> str:
    names = [name for name, _ in plan.combinations[0].flags]
    header = [f"{name}_{names[:i].count(name) + 1}" if name in names[:i] else name
              for i, name in enumerate(names)]
    rows = [[to_cell(name) for name in
             header + ["station", "metric", "n", "mean", "sd", "ci95_low", "ci95_high"]]]
    for combination in plan.combinations:
        samples: dict[tuple[str, str], list[float]] = defaultdict(list)
        samples.update({("", metric): [] for metric in measure_network([])})
        for run in range(1, plan.runs + 1):
            if (stations := plan.load_stations(combination, run)) is None:
                continue
            for station, metrics in measure_run(stations, plan.per_station):
                for metric, value in metrics.items():
                    samples[station, metric] += [] if value is None else [float(value)]
        parameters = [value if NUMBER.fullmatch(value) else to_cell(value)
                      for _, value in combination.flags]
        rows += [[*parameters, *map(to_cell, subject), *map(to_cell, describe(values))]
                 for subject, values in samples.items()]
    return "".join(",".join(row) + "\n" for row in rows)
