# SPDX-License-Identifier: GPL-2.0-only
"""Hands the jobs of a plan to GNU parallel or to Slurm. Both run the same commands."""

import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import store
from options import Options
from plan import Plan

JOB_FLAG = "--job"  # not for users: JOB_FLAG PLAN STAGE THREADS FIRST STEP
MAX_ARRAY_TASKS = 1000  # Slurm's MaxArraySize is 1001 by default


def make_command(path: Path, stage: str) -> str:
    script = Path(__file__).resolve().with_name("optical-indoor-campaign")
    return shlex.join([sys.executable, str(script), JOB_FLAG, str(path), stage])


def run_parallel(commands: list[str], jobs: str, host_flags: list[str], label: str) -> None:
    """The commands are parallel's input, so it looks for no {} in the paths that they hold."""
    # A job fails, for parallel, only if its host does; then another host is tried.
    flags = [f"--jobs={jobs}", *host_flags] + (["--retries=3"] if host_flags else [])
    with tempfile.TemporaryFile() as listing:
        listing.write(store.encode("".join(f"{command}; echo done\0" for command in commands)))
        listing.seek(0)
        with subprocess.Popen(["parallel", "--null", *flags], stdin=listing,
                              stdout=subprocess.PIPE) as parallel:
            try:
                shown = time.monotonic()
                ends = (line for line in parallel.stdout or [] if line == b"done\n")
                for done, _ in enumerate(ends, 1):
                    if time.monotonic() > shown + 5:
                        shown = time.monotonic()
                        print(f"{label}: {done} of {len(commands)}, {100 * done // len(commands)}%",
                              file=sys.stderr)
            except BaseException:
                parallel.terminate()  # it ends its jobs, on other hosts too
                parallel.wait()
                raise


def solve_rooms(plan: Plan, path: Path, options: Options) -> None:
    """One room at a time on each host, with all the cores that the runs will have."""
    count = len(plan.rooms)
    command = f"{make_command(path, 'warm')} {options.jobs * plan.threads}"
    run_parallel([f"{command} {task} {count}" for task in range(count)],
                 "1", options.host_flags, "rooms")


def make_runs(plan: Plan, path: Path, options: Options) -> None:
    count = len(plan.pending)
    command = f"{make_command(path, 'run')} {plan.threads}"
    jobs = str(options.jobs or f"{max(1, 100 // plan.threads)}%")
    run_parallel([f"{command} {task} {count}" for task in range(count)],
                 jobs, options.host_flags, "runs")


def make_slurm_script(plan: Plan, path: Path, options: Options) -> str:
    logs = f"{plan.folder}/slurm"
    if "\\" in logs:
        raise store.BadInput(f"Slurm cannot write logs to {logs}; choose a --folder without \\")
    lines = ["#!/bin/sh",
             "# Submits a campaign to Slurm. Arguments go to sbatch, as in --time=30 --mem=2G.",
             "set -eu",
             f"mkdir -p {shlex.quote(logs)}",
             f"cd {shlex.quote(logs)}"]
    after = ""
    for stage, count in (("warm", len(plan.rooms)), ("run", len(plan.pending)), ("sum", 1)):
        if count == 0:
            continue
        tasks = min(count, MAX_ARRAY_TASKS)
        at_once = f"%{options.jobs}" if options.jobs else ""
        command = (f'{make_command(path, stage)} "$SLURM_CPUS_PER_TASK" '
                   f'"$SLURM_ARRAY_TASK_ID" {tasks}')
        log = f"{logs.replace('%', '%%')}/{stage}-%A-%a.log"
        lines += [f"job=$(sbatch --parsable --job-name=optical-{stage} "
                  f"--array=0-{tasks - 1}{at_once} --cpus-per-task={plan.threads} \\",
                  f'    --output={shlex.quote(log)} {after}"$@" \\',
                  f"    --wrap={shlex.quote(command)})",
                  f'echo "{stage}: job $job"']
        after = '--dependency="afterany:${job%%;*}" '
    return "\n".join(lines) + "\n"
