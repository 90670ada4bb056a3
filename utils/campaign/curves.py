# SPDX-License-Identifier: GPL-2.0-only
"""Draws metrics over a swept flag with gnuplot. Users' text never reaches gnuplot."""

import difflib
import html
import math
import re
import subprocess
from typing import Optional

from store import BadInput
from summary import NUMBER, Point, describe, describe_bandwidths, list_parameters

# Okabe and Ito's colours for the colour-blind, as in the report.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#999933")
MARKS = (7, 5, 9, 13, 11, 6, 4, 8)
MAX_CURVES = 40
MAX_TICS = 10
LOG_SPAN = 50  # an axis is logarithmic if its values differ by more than this factor

PREFIXES = {"": 1.0, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9, "Ki": 2.0**10, "Mi": 2.0**20,
            "Gi": 2.0**30}
UNITS = {prefix + unit: (factor * bits, "b/s") for prefix, factor in PREFIXES.items()
         for unit, bits in (("bps", 1), ("b/s", 1), ("Bps", 8), ("B/s", 8))}
UNITS |= {prefix + "Hz": (factor, "Hz") for prefix, factor in PREFIXES.items()}
UNITS |= {prefix + "B": (factor, "B") for prefix, factor in PREFIXES.items()}
UNITS |= {"": (1, ""), "p": (1, "packets"), "h": (3600, "s"), "min": (60, "s"), "s": (1, "s"),
          "ms": (1e-3, "s"), "us": (1e-6, "s"), "ns": (1e-9, "s")}
FLAG_UNITS = {"bandwidth": "Hz", "duration": "s", "packet-size": "B"}
METRIC_UNITS = {"_bps": "b/s", "_s": "s", "_hz": "Hz", "_db": "dB", "_per_bit_j": "J/bit",
                "_j": "J"}

STYLE = """set border linecolor rgb '#555555'
set tics out nomirror scale 0.6
set grid linetype 1 linewidth 0.6 linecolor rgb '#dddddd'
set errorbars 0.8
set pointintervalbox 1e-6
set key at graph 1.02, 1 left top Left reverse samplen 3 font ',11'
set lmargin 11"""


def read_numbers(texts: list[str]) -> Optional[tuple[dict[str, float], str]]:
    """Return the values in their base unit, and that unit; None unless all are numbers."""
    numbers, units = {}, set()
    for text in texts:
        match = NUMBER.match(text)
        if not match or (suffix := text[match.end():].strip()) not in UNITS:
            return None
        numbers[text] = float(match[0]) * UNITS[suffix][0]
        units |= {UNITS[suffix][1]} - {""}
    if len(units) > 1 or not all(map(math.isfinite, numbers.values())):
        return None
    return numbers, "".join(units)


def list_values(points: list[Point], flag: str) -> list[str]:
    return list(dict.fromkeys(one.parameters[flag] for one in points if flag in one.parameters))


def group(points: list[Point], flag: str) -> dict[tuple[tuple[str, str], ...], list[Point]]:
    """Return the points of each curve, by the values of the other flags that vary."""
    points = [one for one in points if flag in one.parameters]
    others = [name for name in list_parameters(points)
              if name != flag and len({one.parameters.get(name) for one in points}) > 1]
    curves: dict[tuple[tuple[str, str], ...], list[Point]] = {}
    for one in points:
        curves.setdefault(tuple((name, one.parameters.get(name, "default")) for name in others),
                          []).append(one)
    return curves


def choose_flag(points: list[Point], wish: str) -> str:
    values = {name: list_values(points, name) for name in list_parameters(points)}
    swept = [name for name in values if len(values[name]) > 1]
    if not swept:
        raise BadInput("--plot needs a flag with several values, such as --stations=2,4,8")
    flag = wish.lstrip("-") or max(
        swept, key=lambda name: (read_numbers(values[name]) is not None, len(values[name])))
    if flag not in swept:
        raise BadInput(f'--plot-x: "{wish}" is not swept; take one of {", ".join(swept)}')
    if (count := len(group(points, flag))) > MAX_CURVES:
        raise BadInput(f"--plot: these are {count} curves; a picture may have up to {MAX_CURVES}")
    return flag


def choose_metrics(points: list[Point], wish: str) -> list[str]:
    if not wish:
        return [f"{way}_throughput_bps" for way in ("downlink", "uplink") if any(
            any(one.samples["", f"{way}_sent"]) for one in points)] or ["connected"]
    known = {metric for one in points for station, metric in one.samples if not station}
    for metric in wish.split(","):
        if metric not in known:
            near = difflib.get_close_matches(metric, known, 1)
            raise BadInput(f'--plot-y: the runs have no metric "{metric}"; '
                           + (f"did you mean {near[0]}?" if near else "the CSV lists them"))
    return wish.split(",")


def scale_axis(name: str, unit: str, values: list[float]) -> tuple[str, float, bool]:
    """Return the axis' label, the size of its unit, and whether it is logarithmic."""
    top = max((abs(value) for value in values), default=0)
    prefixes = {"b/s": {1e6: "M", 1e3: "k"}, "Hz": {1e6: "M", 1e3: "k"},
                "s": {1: "", 1e-3: "m", 1e-6: "µ"}, "J/bit": {1e-6: "µ", 1e-9: "n"}}.get(unit, {})
    size = next((size for size in prefixes if top >= size), 1)
    label = f"{name} ({prefixes.get(size, '')}{unit})" if unit else name
    return label, size, unit != "dB" and 0 < LOG_SPAN * min(values, default=0) < top


class Picture:
    """Commands for gnuplot, with a stand-in for each text."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.texts: list[str] = []

    def label(self, text: str) -> str:
        """The stand-in is as long as the text, so that gnuplot leaves the right room for it."""
        text = text if len(text) <= 150 else f"{text[:70]}…{text[-70:]}"
        self.texts.append("".join(c if c.isprintable() else " " for c in text))
        return "'" + f"~{len(self.texts) - 1}".ljust(len(text) - 1, "x") + "~'"

    def render(self) -> str:
        done = subprocess.run(["gnuplot", "--default-settings"], input="\n".join(self.lines) + "\n",
                              capture_output=True, encoding="utf-8", errors="replace", check=False)
        if done.returncode != 0 or "</svg>" not in done.stdout:
            raise BadInput(f"gnuplot could not draw the curves: {done.stderr.strip()[-200:]}")
        svg = re.sub(r"<(title|desc)>.*?</\1>", "", done.stdout)
        return re.sub("~([0-9]+)x*~", lambda match: html.escape(self.texts[int(match[1])]), svg)


def set_x_axis(picture: Picture, points: list[Point], flag: str) -> tuple[dict[str, float], str]:
    """Return the place of each of the flag's values, and the style that joins points or not."""
    texts = list_values(points, flag)
    if not (numbers := read_numbers(texts)):
        tics = ", ".join(f"{picture.label(text)} {i}" for i, text in enumerate(texts))
        picture.lines += [f"set xlabel {picture.label(flag)}", f"set xtics ({tics})",
                          f"set xrange [-0.5:{len(texts) - 0.5}]"]
        return {text: i for i, text in enumerate(texts)}, "points"
    values, unit = numbers
    label, size, log = scale_axis(flag, unit or FLAG_UNITS.get(flag, ""), list(values.values()))
    low, high = min(values.values()) / size, max(values.values()) / size
    margin = 0.03 * (high - low) or 1
    picture.lines += [f"set xlabel {picture.label(label)}",
                      f"set logscale x; set xrange [{low / 1.2}:{high * 1.2}]" if log else
                      f"set xrange [{low - margin}:{high + margin}]"]
    if log and len(values) <= MAX_TICS:
        tics = ", ".join(f"{value / size:g}" for value in sorted(values.values()))
        picture.lines.append(f"set xtics ({tics})")
    return {text: value / size for text, value in values.items()}, "linespoints"


def draw_panel(picture: Picture, points: list[Point], flag: str, metric: str) -> None:
    places, style = set_x_axis(picture, points, flag)
    curves = {}
    for others, members in group(points, flag).items():
        rows = [(places[one.parameters[flag]], describe(one.samples.get(("", metric), [])))
                for one in members]
        curves[others] = sorted((x, mean, mean if low is None else low, mean if high is None else
                                 high) for x, (_, mean, _, low, high) in rows if mean is not None)
    means = [row[1] for rows in curves.values() for row in rows]
    suffix = next((suffix for suffix in METRIC_UNITS if metric.endswith(suffix)), "")
    label, size, log = scale_axis(metric.removesuffix(suffix).replace("_", " "),
                                  METRIC_UNITS.get(suffix, ""), means)
    log = log and suffix != "_bps"
    top = max((row[3] for rows in curves.values() for row in rows), default=0) / size
    bottom = min((row[2] for rows in curves.values() for row in rows), default=0) / size
    # An interval may reach below zero, where the axis of a metric that cannot do so ends.
    if log:
        bottom, top = min(means) / size / 2, top * 1.3
    else:
        bottom = 0 if min(means, default=0) >= 0 else bottom - 0.05 * abs(bottom)
        top = top + 0.05 * (top - bottom) if top > bottom else 1
    picture.lines += [f"set ylabel {picture.label(label)}", "unset logscale y",
                      f"set yrange [{bottom}:{top}]", "set logscale y" if log else ""]

    # The first of the other flags chooses the colour, and the rest the dashes and the marks.
    firsts = list(dict.fromkeys(others[:1] for others in curves))
    rests = list(dict.fromkeys(others[1:] for others in curves))
    layers: list[str] = []
    data: list[str] = []
    for index, (others, figures) in enumerate(curves.items()):
        first, rest = firsts.index(others[:1]), rests.index(others[1:])
        kind = rest + len(rests) * (first // len(COLOURS))
        title = ", ".join(f"{name.split('::')[-1]}={value}" for name, value in others)
        shift = 0.5 * (index + 0.5) / len(curves) - 0.25 if style == "points" else 0
        colour = f"linecolor rgb '{COLOURS[first % len(COLOURS)]}'"
        layers.append(
            ("'-' using 1:2" if figures else "keyentry") + f" with {style} linewidth 1.6 {colour} "
            f"dashtype {kind % 5 + 1} pointtype {MARKS[kind % len(MARKS)]} pointsize 0.6 "
            + (f"title {picture.label(title)}" if title else "notitle"))
        if figures:
            layers.append(f"'-' with yerrorbars pointsize 0 {colour} notitle")
            data += 2 * [*(f"{x + shift} {mean / size} {max(low / size, bottom)} {high / size}"
                           for x, mean, low, high in figures), "e"]
    picture.lines += ["plot NaN notitle, " + ", ".join(layers), *data]


def draw(points: list[Point], flag_wish: str, metric_wish: str) -> str:
    """Return the SVG."""
    flag, metrics = choose_flag(points, flag_wish), choose_metrics(points, metric_wish)
    curves = group(points, flag)
    key_width = max(sum(len(name.split("::")[-1]) + len(value) + 3 for name, value in others)
                    for others in curves)
    counts = sorted({len(one.samples["", "handovers"]) for one in points})
    runs = f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else str(counts[0])
    title = f"Means over the runs ({runs} a point), with 95% confidence intervals"
    picture = Picture()
    titles = [picture.label(title)[1:-1]]
    if names := dict.fromkeys(one.hardware.split(":")[0] for one in points if one.hardware):
        titles.append(picture.label("Hardware: " + "; ".join(names))[1:-1])
    if warning := describe_bandwidths(points):
        titles.append(picture.label("Note: " + warning.split(";")[0])[1:-1])
    width = 680 + 7 * min(key_width, 150)
    height = len(metrics) * max(320, 18 * len(curves) + 80) + 40
    picture.lines += [
        f"set terminal svg size {width},{height} noenhanced "
        "font 'sans-serif,13' background '#ffffff'", STYLE,
        f"set rmargin at screen {600 / width}",
        f'set multiplot layout {len(metrics)},1 title "' + r"\n".join(titles) + '"']
    for metric in metrics:
        draw_panel(picture, points, flag, metric)
    picture.lines.append("unset multiplot")
    return picture.render()
