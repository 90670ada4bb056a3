# SPDX-License-Identifier: GPL-2.0-only
"""Finds the files on which a run depends. One too many costs a run; one too few mixes results."""

import functools
import hashlib
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

MAX_SCENE_BYTES = 32 << 20  # as in the scene reader, which refuses more
COMMENT_OR_STRING = re.compile(r'//[^\r\n]*|/\*.*?\*/|("(?:[^"\\\r\n]|\\.)*")', re.DOTALL)


def digest(path: str) -> str:
    hashed = hashlib.sha256()
    with open(path, "rb") as file:
        while block := file.read(1 << 20):
            hashed.update(block)
    return hashed.hexdigest()


def stamp(path: str) -> str:
    status = os.stat(path)
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


@functools.cache
def fingerprint(path: str) -> tuple[str, str]:
    return stamp(path), digest(path)


def is_unchanged(path: str, old_stamp: str, old_digest: str) -> bool:
    return os.path.isfile(path) and (stamp(path) == old_stamp or digest(path) == old_digest)


def find_tables(scene: str) -> list[str]:
    """Any string that names a file counts, so that this need not know the scene's keys."""
    with open(scene, "rb") as file:
        data = file.read(MAX_SCENE_BYTES)
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    paths = []
    for string in dict.fromkeys(one[1] for one in COMMENT_OR_STRING.finditer(text) if one[1]):
        try:
            name = json.loads(string)
        except ValueError:
            continue  # the network program will say what is wrong
        paths += [os.path.join(os.path.dirname(scene), spelling)
                  for spelling in (name, name.replace("\\", "/"))]
    return paths


@functools.cache
def find_files(name: str, value: str) -> list[str]:
    """An attribute may hold a file deep in its value, as in ns3::Class[ResponseFile=led.csv]."""
    paths = [value, *re.findall(r"=([^][|;]+)", value)]
    if name == "scene":
        paths += find_tables(value)
    return [path for path in dict.fromkeys(paths) if os.path.isfile(path)]


def find_code(program: str) -> tuple[list[str], list[str]]:
    """Return the files of the program and of the libraries that a user may rebuild, and the
    names, with their versions, of the system's ns-3 libraries."""
    listing = b""
    if shutil.which("ldd"):
        listing = subprocess.run(["ldd", program], capture_output=True, check=False).stdout
    files, names = [program], []
    for path in re.findall(r" => (.+) \(0x", os.fsdecode(listing)):
        name = Path(path).name
        if "optical" in name or not path.startswith(("/lib", "/usr/lib")):
            files.append(path)
        elif "ns3" in name:
            names.append(name)
    return files, names
