# SPDX-License-Identifier: GPL-2.0-only
"""Reads whatever runs a folder holds, without the program, and whichever build stored them."""

import os
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator, Optional

import store
from notes import Notes
from plan import RESULT_VARIABLES, load_plan, make_key
from summary import Point, make_point, name_columns

VARIANT = "variant"  # the column that tells builds and inputs apart
RUN_NAME = re.compile(r"([0-9a-f]+)-([1-9][0-9]*)\.json")

Origin = dict[str, str]  # the digest of each file of a run, and the value of each variable


@dataclass
class Contents:
    points: list[Point] = field(default_factory=list)
    warnings: Notes = field(default_factory=Notes)
    differences: list[str] = field(default_factory=list)  # what is not the same for all runs
    failures: Counter[str] = field(default_factory=Counter)
    damaged: list[str] = field(default_factory=list)


def list_runs(folder: Path, last_run: int) -> dict[str, list[Path]]:
    """Return the files of each key. A key stands for the flags, the build and the inputs."""
    names = os.listdir(folder) if folder.is_dir() else []
    matches = [match for name in names if (match := RUN_NAME.fullmatch(name))]
    runs = defaultdict(list)
    for match in sorted(matches, key=lambda match: (match[1], int(match[2]))):
        if int(match[2]) <= (last_run or int(match[2])):
            runs[match[1]].append(folder / match[0])
    return runs


def read_origins(folder: Path) -> dict[str, Origin]:
    """Return what the plans say of each key, in the order of the largest campaign."""
    plans = []
    for path in sorted(folder.glob("plans/*.json")):
        try:
            plan = load_plan(path)
            plans.append({
                one.key: {name: plan.environment.get(name, "") for name in RESULT_VARIABLES} | {
                    name_file(file, plan.program): plan.fingerprints[file][1] for file in one.files}
                for one in plan.combinations})
        except (store.BadInput, LookupError, TypeError, AttributeError):
            continue  # the keys keep the runs apart without it
    return {key: origin for plan in sorted(plans, key=len, reverse=True)
            for key, origin in plan.items()}


def name_file(path: str, program: str) -> str:
    """A build keeps its names wherever it is installed."""
    if path == program:
        return "the program"
    return os.path.basename(path) if re.search(r"\.so[.0-9]*$", path) else path


def load_run(path: Path) -> Optional[dict[str, Any]]:
    result = store.load_result(path) or {}
    lists = [result.get("flags"), result.get("warnings", [])]
    whole = all(isinstance(one, list) and all(isinstance(word, str) for word in one)
                for one in lists)
    return result if whole else None


def read_point(paths: list[Path], per_station: bool, found: Contents) -> Optional[Point]:
    flags: list[list[str]] = []

    def read_results() -> Iterator[dict[str, Any]]:
        for path in paths:
            if (result := load_run(path)) is None:
                found.damaged.append(str(path))
                continue
            flags.append(result["flags"])
            for warning in result.get("warnings", []):
                found.warnings.add(warning, result["flags"], int(path.stem.rpartition("-")[2]))
            yield result

    point = make_point({}, read_results(), per_station)
    if not flags:
        return None
    point.parameters = name_columns(word[2:].partition("=")[::2] for word in flags[0])
    return point


def mark_variants(points: dict[str, Point], origins: dict[str, Origin]) -> list[str]:
    """Name the variant of each point if there are several, and return in what they differ."""
    values = defaultdict(set)
    for key in points:
        for name, value in origins.get(key, {}).items():
            values[name].add(value)
    differences = [name for name, seen in values.items() if len(seen) > 1]
    variants = {key: make_key([origins.get(key, {}).get(name) for name in differences])
                for key in points}

    def identify(key: str) -> str:
        return make_key(sorted(points[key].parameters.items()), variants[key])

    counts = Counter(map(identify, points))
    if twins := [key for key in points if counts[identify(key)] > 1]:
        variants.update({key: key for key in twins})
        differences.append("their build or their files")
    if differences:
        for key, point in points.items():
            point.parameters[VARIANT] = "v" + variants[key][:8]
    return differences


def read(folder: Path, last_run: int, per_station: bool) -> Contents:
    """Runs beyond last_run are left out, unless it is 0."""
    found = Contents()
    runs = list_runs(folder / "runs", last_run)
    origins = read_origins(folder)
    points = {key: point for key in dict.fromkeys([*origins, *runs])
              if (point := read_point(runs.get(key, []), per_station, found))}
    if not points:
        raise store.BadInput(f"{folder} holds no result of a run; name a campaign's folder with "
                             "--folder=DIR")
    found.points = list(points.values())
    found.differences = mark_variants(points, origins)
    for key, paths in list_runs(folder / "failures", last_run).items():
        for path in paths:
            if key in points and not (folder / "runs" / path.name).exists():
                found.failures[str((store.load(path) or {}).get("message", "no cause given"))] += 1
    return found
