# SPDX-License-Identifier: GPL-2.0-only
"""The files in a campaign's folder: versioned JSON, each whole or absent."""

import json
import os
from pathlib import Path
from typing import Any, Optional

VERSION = 1


class BadInput(Exception):
    """Ends the program with one message and status 2."""


def encode(text: str) -> bytes:
    """A file name that is not UTF-8 keeps its bytes."""
    return text.encode("utf-8", "surrogateescape")


def write_atomically(path: Path, text: str) -> None:
    if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
        path.write_bytes(encode(text))
        return
    target = path.resolve()
    part = target.with_name(f".part-{os.urandom(8).hex()}")  # process ids repeat between hosts
    try:
        with open(part, "xb") as file:
            file.write(encode(text))
            file.flush()
            os.fsync(file.fileno())
        part.replace(target)
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from error
    finally:
        part.unlink(missing_ok=True)


def save(path: Path, record: dict[str, Any]) -> None:
    write_atomically(path, json.dumps({"version": VERSION, **record}) + "\n")


def load(path: Path) -> Optional[dict[str, Any]]:
    """Return None for a file that is absent or damaged, so that its run is made again."""
    try:
        record = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return None
    if not isinstance(record, dict) or "version" not in record:
        return None
    if record.pop("version") != VERSION:
        raise BadInput(f"{path} is not of version {VERSION}; use the optical-indoor that wrote "
                       "it, or another --folder")
    return record


def get_stations(record: Any) -> Optional[list[dict[str, Any]]]:
    """Return the stations of the network program's JSON, or None if this is something else."""
    stations = record.get("stations") if isinstance(record, dict) else None
    if isinstance(stations, list) and all(
            isinstance(one, dict) and isinstance(one.get("name"), str) for one in stations):
        return stations
    return None


def load_result(path: Path) -> Optional[dict[str, Any]]:
    record = load(path)
    return None if get_stations(record) is None else record
