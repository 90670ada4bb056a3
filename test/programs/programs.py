# SPDX-License-Identifier: GPL-2.0-only
"""What the end-to-end tests share. OPTICAL_BIN names the folder of the programs."""

import csv
import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("OPTICAL_BIN", ROOT / "build/bin"))
CHANNEL = str(BIN / "optical-indoor-channel")
CAMPAIGN = str(ROOT / "utils/campaign/optical-indoor-campaign")
NETWORK = str(BIN / "optical-indoor-network")

# After this a program counts as hung. The sanitizers make the solver several times slower.
TIMEOUT_S = 1500 if "-fsanitize" in os.environ.get("OPTICAL_USER_FLAGS", "") else 300

# Markup, a spreadsheet formula, and what gnuplot, a shell or JSON would act on.
ODD_NAMES = ["<script>console.error(1)</script>", "=1+1", "a,\"b\" 'ü' `id` \\ ~0~ &amp;"]


def small_room() -> dict[str, Any]:
    """One lamp 2 m above the first receiver; the second one is in its beam, but faces away."""
    optics = {"area_m2": 1e-4, "fov_deg": 80}
    return {
        "room": {"size": [3, 2, 2.5], "reflectivity": 0.5},
        "transmitters": [{"name": "tx", "position": [0.75, 0.75, 2.5], "direction": [0, 0, -1],
                          "power_w": 2, "lambert_order": 1}],
        "receivers": [
            {"name": "up", "position": [0.75, 0.75, 0.5], "direction": [0, 0, 1], **optics},
            {"name": "down", "position": [2, 1, 1], "direction": [0, 0, -1], **optics}],
    }


def one_link(reflectivity: float = 0.5) -> dict[str, Any]:
    scene = small_room()
    scene["room"]["reflectivity"] = reflectivity
    del scene["receivers"][1]
    return scene


def read_csv(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(text)))


def refuse_constant(word: str) -> None:
    raise ValueError(f"{word} in the JSON")


class ProgramTest(unittest.TestCase):
    """Runs programs in an empty folder."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def save(self, scene: dict[str, Any]) -> str:
        """Return the flag that names the scene."""
        (self.folder / "room.json").write_text(json.dumps(scene))
        return "--scene=room.json"

    def execute(self, *command: str, **options: Any) -> "subprocess.CompletedProcess[str]":
        options.setdefault("stdout", subprocess.PIPE)
        return subprocess.run(command, cwd=self.folder, stderr=subprocess.PIPE, encoding="utf-8",
                              timeout=TIMEOUT_S, check=False, **options)

    def output(self, *command: str) -> str:
        done = self.execute(*command)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def result(self, *command: str) -> Any:
        return json.loads(self.output(*command, "--format=json"), parse_constant=refuse_constant)

    def assert_refused(self, words: str, *command: str, **options: Any) -> None:
        done = self.execute(*command, **options)
        lines = [line for line in done.stderr.splitlines() if not line.endswith("%")]
        self.assertEqual((done.returncode, len(lines)), (2, 1), done.stderr)
        self.assertIn(words, lines[0])

    def assert_close(self, value: float, expected: float, share: float) -> None:
        self.assertAlmostEqual(value, expected, delta=share * abs(expected))
