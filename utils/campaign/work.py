# SPDX-License-Identifier: GPL-2.0-only
"""Calls the network program: what a job of GNU parallel or Slurm does on its host."""

import json
import os
import signal
import subprocess

import inputs
import store
from plan import RESULT_VARIABLES, Combination, Plan

REFUSED = 2  # the program's status for bad input
WARM_UP = 0  # stands for the run number in the name of a failed warm-up


class RunFailed(Exception):
    def __init__(self, message: str, status: int = 1) -> None:
        super().__init__(message)
        self.status = status


def call(plan: Plan, combination: Combination, *more: str) -> tuple[str, list[str]]:
    """Return the program's output and its warnings."""
    environment = {name: value for name, value in os.environ.items()
                   if name not in RESULT_VARIABLES}
    try:
        done = subprocess.run([plan.program, *combination.words(), *more], cwd=plan.directory,
                              env={**environment, **plan.environment}, stdin=subprocess.DEVNULL,
                              capture_output=True, encoding="utf-8", errors="replace", check=False)
    except OSError as error:
        raise RunFailed(f"{error.filename}: {error.strerror}") from error
    lines = [line.removeprefix("optical-indoor-network: ") for line in done.stderr.splitlines()
             if line.strip() and not (line.endswith("%") and line.split()[-1][:-1].isdigit())]
    if done.returncode < 0:
        lines.append(f"signal {-done.returncode}, {signal.strsignal(-done.returncode)}")
        raise RunFailed("; ".join(lines[-2:]))
    if done.returncode > 0:
        raise RunFailed(lines[-1] if lines else f"status {done.returncode}", done.returncode)
    return done.stdout, lines


def check_flags(plan: Plan, combination: Combination) -> None:
    """The program checks all its flags before it reaches ns-3's --PrintGlobals, which ends it."""
    try:
        call(plan, combination, "--PrintGlobals")
    except RunFailed as failure:
        if failure.status == REFUSED:
            raise store.BadInput(str(failure)) from failure


def check_inputs(plan: Plan, combination: Combination) -> None:
    for path in combination.files:
        if not inputs.is_unchanged(os.path.join(plan.directory, path), *plan.fingerprints[path]):
            raise RunFailed(f"{path} has changed since the campaign began, or differs on this host")


def simulate(plan: Plan, combination: Combination, run: int) -> None:
    check_inputs(plan, combination)
    output, warnings = call(plan, combination, f"--RngRun={run}", f"--threads={plan.threads}",
                            "--format=json")
    check_inputs(plan, combination)
    try:
        printed = json.loads(output, parse_constant=lambda _: None)
    except ValueError:
        printed = None
    if (stations := store.get_stations(printed)) is None:
        raise RunFailed('the output is not JSON with a list of "stations"')
    store.save(plan.result_path(combination, run),
               {"flags": combination.words(), "run": run, "host": os.uname().nodename,
                "warnings": warnings, "stations": stations,
                "network": {key: value for key, value in printed.items() if key != "stations"}})


def record_failure(plan: Plan, combination: Combination, run: int, failure: RunFailed) -> None:
    store.save(plan.failure_path(combination, run),
               {"flags": combination.words(), "run": run, "host": os.uname().nodename,
                "status": failure.status, "message": str(failure)})


def make_run(plan: Plan, task: int) -> bool:
    index, run = plan.pending[task]
    combination = plan.combinations[index]
    try:
        if plan.load_result(combination, run) is None:  # a job may be submitted twice
            simulate(plan, combination, run)
    except RunFailed as failure:
        record_failure(plan, combination, run, failure)
        return False
    plan.failure_path(combination, run).unlink(missing_ok=True)
    return True


def warm_cache(plan: Plan, task: int, threads: int) -> bool:
    """The room's first run, cut short: other cores wait for the solve, but not for the traffic."""
    combination = plan.combinations[plan.rooms[task]]
    try:
        call(plan, combination, "--duration=1e-6", f"--threads={threads}")
    except RunFailed as failure:
        record_failure(plan, combination, WARM_UP, failure)
        return False
    return True
