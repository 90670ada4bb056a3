# SPDX-License-Identifier: GPL-2.0-only
"""A campaign's steps: check the flags, solve the rooms, make the missing runs, and sum up."""

import os
import shutil
import signal
import sys
from pathlib import Path
from typing import Union

import curves
import folder
import launch
import store
import work
from notes import MAX_NAMED, Notes, shorten
from options import USAGE, Options, find_program, parse
from plan import Plan, load_plan, make_plan
from store import BadInput
from summary import Point, describe_bandwidths, make_csv, make_point, name_columns


def say(message: str) -> None:
    print("optical-indoor-campaign:", " ".join(message.splitlines()), file=sys.stderr)


def show(text: str) -> None:
    """Unbuffered, so that a failed write is an error here and not at exit."""
    data = store.encode(text)
    try:
        while data:
            data = data[os.write(sys.stdout.fileno(), data):]
    except OSError as error:
        raise BadInput(f"cannot write to standard output: {error.strerror}") from error


def refresh(plan: Plan) -> None:
    """An NFS client remembers that a file was absent until it opens the file's folder again."""
    for name in ("runs", "failures"):
        if Path(plan.folder, name).is_dir():
            os.listdir(Path(plan.folder, name))


def say_warnings(notes: Notes, place: str) -> None:
    warnings = notes.describe()
    for warning in warnings[:MAX_NAMED]:
        say(warning)
    if len(warnings) > MAX_NAMED:
        say(f"{len(warnings) - MAX_NAMED} more warnings are in {place}/runs")


def report_problems(plan: Plan) -> int:
    """Say each warning and each cause of failure once. Return the number of missing runs."""
    warnings, causes = Notes(), Notes()
    for combination in plan.combinations:
        for run in range(1, plan.runs + 1):
            result = store.load(plan.result_path(combination, run)) or {}
            for warning in result.get("warnings", []):
                warnings.add(warning, combination.words(), run)
            if store.get_stations(result) is None:
                failure = store.load(plan.failure_path(combination, run)) or {}
                causes.add(failure.get("message", "not run, or not to its end"),
                           combination.words(), run)
    say_warnings(warnings, plan.folder)
    for line in causes.describe():
        say(line)
    return causes.count()


def publish(points: list[Point], wishes: Union[Options, Plan]) -> None:
    if warning := describe_bandwidths(points):
        say(f"warning: {warning}")
    if wishes.output:
        store.write_atomically(Path(wishes.output), make_csv(points))
    else:
        show(make_csv(points))
    if wishes.plot:
        store.write_atomically(Path(wishes.plot), curves.draw(points, wishes.plot_x, wishes.plot_y))


def sum_up_folder(options: Options) -> int:
    found = folder.read(Path(options.folder), options.runs, options.per_station)
    say_warnings(found.warnings, options.folder)
    if found.differences:
        say(f"the runs differ in {shorten(found.differences, ', ')}; each mean is of one "
            f"{folder.VARIANT}, which a column names")
    for cause, count in found.failures.items():
        say(f"{count} of the runs failed, and are in no mean: {cause}")
    if found.damaged:
        say(f"damaged, and in no mean: {shorten(found.damaged, ', ')}")
    publish(found.points, options)
    return 1 if found.damaged or found.failures else 0


def sum_up(plan: Plan) -> int:
    refresh(plan)
    missing, total = report_problems(plan), plan.runs * len(plan.combinations)
    if missing == total:
        say("no run has a result, so there is no CSV")
        return 1
    publish([make_point(name_columns(one.flags),
                        filter(None, (plan.load_result(one, run + 1) for run in range(plan.runs))),
                        plan.per_station) for one in plan.combinations], plan)
    if missing:
        say(f"the CSV lacks {missing} of {total} runs; run the campaign again to make them")
    return 1 if missing else 0


def prepare(plan: Plan) -> Path:
    """Refuse bad flags before anything is written, and forget why earlier attempts failed."""
    for index in dict(plan.pending):
        work.check_flags(plan, plan.combinations[index])
    for index, run in plan.pending + [(index, work.WARM_UP) for index in plan.rooms]:
        plan.failure_path(plan.combinations[index], run).unlink(missing_ok=True)
    return plan.save()


def run_missing(plan: Plan, options: Options) -> None:
    if not shutil.which("parallel"):
        raise BadInput("GNU parallel is missing; install the package parallel")
    path = prepare(plan)
    if plan.rooms:
        launch.solve_rooms(plan, path, options)
        refresh(plan)
    for index in plan.rooms:
        failure = store.load(plan.failure_path(plan.combinations[index], work.WARM_UP))
        if failure and failure["status"] == work.REFUSED:  # a bad scene, as a rule
            raise BadInput(failure["message"])
    say(f"making {len(plan.pending)} of {plan.runs * len(plan.combinations)} runs, "
        f"in {options.folder}")
    launch.make_runs(plan, path, options)


def do_job(path: str, stage: str, threads: str, first: str, step: str) -> int:
    plan = load_plan(Path(path))
    if stage == "sum":
        return sum_up(plan)
    tasks = range(int(first), len(plan.rooms) if stage == "warm" else len(plan.pending), int(step))
    succeeded = [work.warm_cache(plan, task, int(threads)) if stage == "warm" else
                 work.make_run(plan, task) for task in tasks]
    return 0 if all(succeeded) else 1


def dispatch(arguments: list[str]) -> int:
    if arguments[:1] == [launch.JOB_FLAG] and len(arguments) == 6 and os.path.isabs(arguments[1]):
        return do_job(*arguments[1:])
    if "--help" in arguments or "-h" in arguments:
        show(USAGE)
        return 0
    options = parse([word for word in arguments if word != "--version"])
    if "--version" in arguments:
        program = find_program(options.program)
        os.execv(program, [program, "--version"])
    if options.plot and not shutil.which("gnuplot"):
        raise BadInput("--plot needs gnuplot; on Debian: sudo apt-get install gnuplot-nox")
    if options.wants_whole_folder():
        return sum_up_folder(options)
    if options.plot:
        curves.choose_flag([Point(name_columns(flags), {}) for flags in options.combinations()],
                           options.plot_x)
    plan = make_plan(options)
    if options.slurm:
        show(launch.make_slurm_script(plan, prepare(plan), options))
        say(f"the script makes {len(plan.pending)} runs, and then writes {plan.output}")
        return 0
    if options.summarize and len(plan.pending) == plan.runs * len(plan.combinations):
        raise BadInput(f"{options.folder} has no result for these flags, files and program; "
                       "leave out --summarize to make the runs, or give it with --folder alone "
                       "to sum up all that are there")
    if plan.pending and not options.summarize:
        run_missing(plan, options)
    return sum_up(plan)


def main(arguments: list[str]) -> int:
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, signal.default_int_handler)
    try:
        return dispatch(arguments)
    except BadInput as error:
        say(str(error))
    except OSError as error:
        say(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except KeyboardInterrupt:
        if arguments[:1] != [launch.JOB_FLAG]:
            say("interrupted; finished runs are kept, and the same command resumes")
        return 130
    return 2
