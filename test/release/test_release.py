# SPDX-License-Identifier: GPL-2.0-only
"""Programs written against a release keep working. Each release has a folder here, which is never
edited: its examples, and surface.txt, which surface.py printed for it."""

import os
import tempfile
import unittest
from pathlib import Path

from surface import HERE, compile_against, list_surface, run


class Releases(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.prefix = self.folder / "installed"
        run("cmake", "--install", os.environ["OPTICAL_BUILD"], "--prefix", self.prefix)

    def test_every_released_name_exists(self) -> None:
        released = {line for path in HERE.glob("*/surface.txt")
                    for line in path.read_text().splitlines()}
        self.assertTrue(released)
        self.assertEqual(sorted(released - list_surface(self.prefix)), [])

    def test_released_examples_compile_and_run(self) -> None:
        examples = sorted(HERE.glob("*/examples/*.cc"))
        self.assertTrue(examples)
        for source in examples:
            with self.subTest(source):
                program = compile_against(self.prefix, source, self.folder)
                self.assertRegex(run(program, cwd=self.folder), r"[1-9]")
