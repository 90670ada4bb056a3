# SPDX-License-Identifier: GPL-2.0-only
"""The warnings or the failures of a campaign's runs, with the runs that each concerns."""

import re
import shlex
from collections import Counter

MAX_NAMED = 5  # of the combinations, or the runs of one, that have the same message


def shorten(items: list[str], separator: str) -> str:
    more = f" and {len(items) - MAX_NAMED} more" if len(items) > MAX_NAMED else ""
    return separator.join(items[:MAX_NAMED]) + more


class Notes:
    def __init__(self) -> None:
        self.runs: dict[str, dict[str, list[str]]] = {}  # by message, and then by flags

    def add(self, message: str, flags: list[str], run: int) -> None:
        runs = self.runs.setdefault(message, {}).setdefault(shlex.join([*flags, "--RngRun="]), [])
        if str(run) not in runs[-1:]:
            runs.append(str(run))

    def count(self) -> int:
        return sum(len(runs) for by_flags in self.runs.values() for runs in by_flags.values())

    def describe(self) -> list[str]:
        """Return a line for each message.

        One that differs from an earlier one only in its figures or details comes late, so that it
        does not hide another kind of message, or another combination.
        """
        kinds: Counter[str] = Counter()
        places: Counter[tuple[str, str]] = Counter()
        lines = []
        for message, by_flags in self.runs.items():
            kind = re.sub(r"[0-9]+", "", message.partition(";")[0])
            place = (kind, next(iter(by_flags)))
            named = [flags + shorten(runs, ",") for flags, runs in by_flags.items()]
            lines.append((places[place], kinds[kind], f"{shorten(named, '; ')}: {message}"))
            kinds[kind] += 1
            places[place] += 1
        return [line[2] for line in sorted(lines, key=lambda line: line[:2])]
