# SPDX-License-Identifier: GPL-2.0-only
"""List what an installed module offers, a line for each name: surface.py PREFIX."""

import csv
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterator

HERE = Path(__file__).resolve().parent


def run(*command: Any, **options: Any) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          timeout=600, check=False, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command} failed:\n{done.stderr}")
    return done.stdout


def compile_against(prefix: Path, source: Path, folder: Path) -> Path:
    """Build a program with the manual's pkg-config line."""
    environment = {**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
    flags = run("pkg-config", "--cflags", "--libs", "optical-indoor", env=environment)
    run("c++", source, "-o", folder / source.stem, *shlex.split(flags),
        *shlex.split(os.environ.get("OPTICAL_USER_FLAGS", "")))
    return folder / source.stem


def list_flags(help_text: str) -> Iterator[str]:
    """Each flag, and each word that it offers as a choice."""
    for name, value in re.findall(r"^  (--[\w-]+)(?:=(\S+))?", help_text, re.MULTILINE):
        yield name
        yield from (f"{name}={word}" for word in value.split("|") if word.islower())


def list_keys(value: Any, path: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for key, member in value.items():
            yield f"{path}.{key}"
            yield from list_keys(member, f"{path}.{key}")
    elif isinstance(value, list):
        for element in value:
            yield from list_keys(element, path + "[]")


def list_programs(prefix: Path, folder: Path) -> Iterator[str]:
    scene = f"--scene={prefix}/share/optical-indoor/scenes/barry-a.json"
    environment = {**os.environ, "PATH": f"{prefix}/bin:{os.environ['PATH']}"}

    def output(program: str, *flags: str) -> str:
        return run(prefix / f"bin/optical-indoor-{program}", *flags, cwd=folder, env=environment)

    def columns(text: str) -> list[str]:
        return next(csv.reader(text.splitlines()))

    for program in ("channel", "network", "campaign"):
        yield from (f"flag {program} {flag}" for flag in list_flags(output(program, "--help")))

    flags = [scene, "--accuracy=fast"]
    extras = ["--each-bounce=1", "--illuminance", "--estimate-error"]
    keys = list_keys(json.loads(output("channel", *flags, *extras, "--format=json")))
    yield from (f"json channel {key}" for key in keys)
    for rows, more in (("frequencies", []), ("links", extras), ("receivers", extras)):
        text = output("channel", *flags, *more, "--format=csv", f"--rows={rows}")
        yield from (f"csv channel {rows} {column}" for column in columns(text))

    flags.append("--duration=0.01")
    keys = list_keys(json.loads(output("network", *flags, "--format=json")))
    yield from (f"json network {key}" for key in keys)
    yield from (f"csv network {key}" for key in columns(output("network", *flags, "--format=csv")))

    text = output("campaign", *flags, "--runs=1", "--per-station")
    yield from (f"csv campaign {column}" for column in columns(text))
    for row in csv.DictReader(text.splitlines()):
        yield f"metric campaign {'station' if row['station'] else 'network'} {row['metric']}"


def list_surface(prefix: Path) -> set[str]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        return {*(f"header {path.name}" for path in (prefix / "include/ns3").iterdir()),
                *run(compile_against(prefix, HERE / "list-types.cc", folder)).splitlines(),
                *list_programs(prefix, folder)}


if __name__ == "__main__":
    print("\n".join(sorted(list_surface(Path(sys.argv[1]).resolve()))))
