# SPDX-License-Identifier: GPL-2.0-only
"""The command line: the campaign's own flags, and the grid that the others span."""

import itertools
import math
import os
import re
import shutil
import sys
from dataclasses import dataclass, field
from pathlib import Path

from store import BadInput

NETWORK = "optical-indoor-network"
DEFAULT_RUNS = 10
MAX_RUNS = 100_000

USAGE = f"""usage: optical-indoor-campaign [flags] [flags of {NETWORK}]

Runs every combination of the values given, each with --RngRun=1 to N, and prints one CSV
of means and 95% confidence intervals. Give the same command again to resume it.

  optical-indoor-campaign --runs=20 --mac=csma,tdma --stations=2,4,8 --duration=2

Any flag of the network program, and any --ns3::Class::Attribute, takes a list of values.
Write a comma within a value as \\,. Defaults are in brackets.

  --runs=N                  of each combination (10)
  --per-station             rows for each station too, beside the network's
  --output=FILE.csv         in place of standard output
  --plot=FILE.svg           draw curves with their intervals, one for each combination
  --plot-x=FLAG             of the other flags (the flag with the most numbers)
  --plot-y=METRIC,METRIC    a panel for each (the throughput of each direction in use)
  --folder=DIR              keeps the result of each run (campaign-results)
  --program=FILE            another {NETWORK}
  --jobs=N                  runs at once on each host (its cores / --threads)
  --threads=N               of the solver in each run (1)
  --sshlogin=HOST,HOST      as in GNU parallel; the hosts must share this file system
  --sshloginfile=FILE       the same, one host a line
  --slurm                   run nothing; print a script that submits the runs to Slurm
  --summarize               run nothing; sum up the runs that are there; without flags of
                            the network program and --program, all that the folder holds
  --help, --version
"""

# The flags of the network program that a campaign cannot pass on, and the cure.
NOT_PASSED = {
    "RngRun": "give --runs=N, which sets it from 1 to N",
    "format": "a campaign prints CSV; leave it out",
    "report": f"all runs would write one file; give --plot, or make the report with {NETWORK}",
    "pcap": f"all runs would write the same files; capture with {NETWORK}",
}


@dataclass
class Options:
    runs: int = 0  # 0: DEFAULT_RUNS, or all that a folder holds
    jobs: int = 0  # 0: by the cores of each host
    threads: int = 1
    folder: str = "campaign-results"
    output: str = ""
    plot: str = ""
    plot_x: str = ""
    plot_y: str = ""
    program: str = ""
    per_station: bool = False
    slurm: bool = False
    summarize: bool = False
    host_flags: list[str] = field(default_factory=list)  # for GNU parallel
    axes: list[tuple[str, list[str]]] = field(default_factory=list)  # a flag and its values

    def wants_whole_folder(self) -> bool:
        return self.summarize and not self.axes and not self.program

    def combinations(self) -> list[list[tuple[str, str]]]:
        names = [name for name, _ in self.axes]
        return [list(zip(names, values))
                for values in itertools.product(*(values for _, values in self.axes))]


def split_values(name: str, text: str) -> list[str]:
    if os.path.isfile(text):
        return [text]
    values = [value.replace("\\,", ",") for value in re.split(r"(?<!\\),", text)]
    if "" in values and not name.startswith("ns3::"):
        raise BadInput(f"--{name}={text}: a value is empty; write --{name}=ONE,ANOTHER")
    return values


def add_axis(options: Options, name: str, text: str) -> None:
    """A repeated flag adds values, as --stations={2,4} does in a shell; but imports go together."""
    if name in NOT_PASSED or name.startswith("Print"):
        raise BadInput(f"--{name}: {NOT_PASSED.get(name, f'give it to {NETWORK} itself')}")
    if name == "import" or name not in dict(options.axes):
        options.axes.append((name, []))
    values = dict(options.axes)[name]
    values[:] = dict.fromkeys(values + split_values(name, text))


def set_flag(options: Options, name: str, value: str) -> None:
    if name in ("runs", "jobs", "threads"):
        limit = MAX_RUNS if name == "runs" else 1024
        if not re.fullmatch("[0-9]{1,9}", value) or not 1 <= int(value) <= limit:
            raise BadInput(f'--{name}: expected a whole number from 1 to {limit}, '
                           f'but found "{value}"')
        setattr(options, name, int(value))
    elif not value:
        raise BadInput(f"--{name} needs a value; see --help")
    elif name.startswith("sshlogin"):
        if name == "sshloginfile" and not os.path.isfile(value):
            raise BadInput(f'--{name}: there is no file "{value}"')
        options.host_flags.append(f"--{name}={value}")
    else:
        setattr(options, name.replace("-", "_"), value)


def parse(arguments: list[str]) -> Options:
    """argparse is of no use here: it cannot tell the values of flags that it does not know."""
    options = Options()
    words = list(arguments)
    while words:
        word = words.pop(0)
        name, equals, value = word[2:].partition("=")
        if not word.startswith("--") or not name:
            raise BadInput(f'unexpected "{word}"; flags are written as --mac=csma,tdma')
        if name in ("per-station", "slurm", "summarize"):
            if equals:
                raise BadInput(f"--{name} takes no value")
            setattr(options, name.replace("-", "_"), True)
            continue
        if not equals and words and not words[0].startswith("--"):
            equals, value = "=", words.pop(0)
        if name in ("runs", "jobs", "threads", "folder", "output", "program", "sshlogin",
                    "sshloginfile", "plot", "plot-x", "plot-y"):
            set_flag(options, name, value)
        else:
            add_axis(options, name, value if equals else "true")
    if not options.wants_whole_folder():
        options.runs = options.runs or DEFAULT_RUNS
    check(options)
    return options


def check(options: Options) -> None:
    runs = options.runs * math.prod(len(values) for _, values in options.axes)
    if runs > MAX_RUNS:
        raise BadInput(f"these are {runs} runs; a campaign may have up to {MAX_RUNS}")
    if options.slurm and (options.summarize or options.host_flags):
        raise BadInput("--slurm goes with neither --summarize nor --sshlogin; leave one out")
    for name, values in options.axes:
        for value in values:
            if name in ("scene", "import") and not os.path.isfile(value):
                raise BadInput(f'--{name}: there is no file "{value}"')
    for flag, text in (("output", options.output), ("plot", options.plot)):
        path = Path(text)
        if text and (path.is_dir() or not path.parent.is_dir() or not os.access(
                path if path.exists() else path.parent, os.W_OK)):
            raise BadInput(f'--{flag}: cannot write "{path}"; name a file in a writable folder')
    if (options.plot_x or options.plot_y) and not options.plot:
        raise BadInput("--plot-x and --plot-y need --plot=FILE.svg")
    if options.plot and not options.plot.lower().endswith(".svg"):
        raise BadInput(f'--plot: the picture is SVG, so "{options.plot}" must end in .svg')
    if options.plot and os.path.realpath(options.plot) == os.path.realpath(options.output):
        raise BadInput("--plot and --output name the same file")


def find_program(given: str) -> str:
    """The one that was installed with this program comes before any other on PATH."""
    beside = os.path.join(os.path.dirname(os.path.abspath(sys.argv[0])), NETWORK)
    for name in [given, os.path.abspath(given)] if given else [beside, NETWORK]:
        if found := shutil.which(name):
            return os.path.abspath(found)
    raise BadInput(f'--program: "{given}" is not an executable file' if given else
                   f"{NETWORK} is not on PATH; name it with --program=FILE")
