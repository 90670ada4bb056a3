# SPDX-License-Identifier: GPL-2.0-only
"""All that a host needs to make a campaign's runs. Shells see only its path and a number."""

import hashlib
import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import inputs
import store
from options import Options, find_program

RESULT_VARIABLES = ("NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE")
HOST_VARIABLES = ("LD_LIBRARY_PATH", "OPTICAL_INDOOR_CACHE_MB")

# Combinations that agree in the flags whose names begin so share a solved room.
ROOM_FLAGS = ("scene", "coupling", "accuracy", "resolution", "bounces", "ns3::OpticalLinkTable",
              "ns3::OpticalSolvedLinkSource")


def make_key(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:24]


@dataclass
class Combination:
    flags: list[tuple[str, str]]
    files: list[str]  # the program and all that it reads
    key: str  # changes with anything that a result depends on, but for --RngRun

    def words(self) -> list[str]:
        return [f"--{name}={value}" for name, value in self.flags]


@dataclass
class Plan:
    program: str
    directory: str  # to which the flags' paths are relative
    folder: str
    environment: dict[str, str]
    fingerprints: dict[str, tuple[str, str]]
    combinations: list[Combination]
    runs: int
    threads: int
    per_station: bool
    output: str
    pending: list[tuple[int, int]]  # the index of a combination, and --RngRun
    rooms: list[int]  # one pending combination for each room that may have to be solved
    plot: str = ""
    plot_x: str = ""
    plot_y: str = ""

    def result_path(self, combination: Combination, run: int) -> Path:
        return Path(self.folder, "runs", f"{combination.key}-{run}.json")

    def failure_path(self, combination: Combination, run: int) -> Path:
        return Path(self.folder, "failures", f"{combination.key}-{run}.json")

    def load_result(self, combination: Combination, run: int) -> Optional[dict[str, Any]]:
        return store.load_result(self.result_path(combination, run))

    def save(self) -> Path:
        for name in ("plans", "runs", "failures"):
            Path(self.folder, name).mkdir(parents=True, exist_ok=True)
        record = {**vars(self), "combinations": [vars(one) for one in self.combinations]}
        path = Path(self.folder, "plans", make_key(record) + ".json")
        store.save(path, record)
        return path


def load_plan(path: Path) -> Plan:
    record = store.load(path)
    if record is None:
        raise store.BadInput(f"{path} is missing or damaged; do all hosts share this folder?")
    record["combinations"] = [Combination(**one) for one in record["combinations"]]
    return Plan(**record)


def find_rooms(plan: Plan) -> list[int]:
    rooms: dict[str, int] = {}
    for index in dict(plan.pending):
        flags = plan.combinations[index].flags
        if ("no-cache", "true") not in flags:
            room = [flag for flag in flags if flag[0].startswith(ROOM_FLAGS)]
            rooms.setdefault(make_key(room), index)
    return list(rooms.values())


def make_plan(options: Options) -> Plan:
    program = find_program(options.program)
    environment = {name: os.environ[name] for name in RESULT_VARIABLES + HOST_VARIABLES
                   if name in os.environ}
    environment["XDG_CACHE_HOME"] = os.path.abspath(
        os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    variables = [(name, environment.get(name, "")) for name in RESULT_VARIABLES]
    code, libraries = inputs.find_code(program)

    combinations = []
    for flags in options.combinations():
        settings = sorted(flags, key=lambda flag: flag[0]) + variables  # imports keep their order
        files = code + [path for setting in settings for path in inputs.find_files(*setting)]
        key = make_key(settings, libraries, [inputs.fingerprint(path)[1] for path in files])
        combinations.append(Combination(flags, files, key))
    fingerprints = {path: inputs.fingerprint(path) for one in combinations for path in one.files}
    for flag, target in (("output", options.output), ("plot", options.plot)):
        if os.path.isfile(target) and any(os.path.samefile(target, path) for path in fingerprints):
            raise store.BadInput(f"writing {target} would overwrite an input; "
                                 f"choose another --{flag}")

    output = options.output
    if options.slurm and not output:
        output = os.path.join(options.folder, "summary.csv")
    plan = Plan(program, os.getcwd(), os.path.abspath(options.folder), environment, fingerprints,
                combinations, options.runs, options.threads, options.per_station,
                output and os.path.abspath(output), pending=[], rooms=[],
                plot=options.plot and os.path.abspath(options.plot), plot_x=options.plot_x,
                plot_y=options.plot_y)
    # Seed by seed, so that a campaign that is cut short has covered the whole grid.
    plan.pending = [(index, run) for run in range(1, plan.runs + 1)
                    for index, one in enumerate(combinations)
                    if plan.load_result(one, run) is None]
    plan.rooms = find_rooms(plan)
    return plan
