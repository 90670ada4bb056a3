# SPDX-License-Identifier: GPL-2.0-only
"""The manual, as it is installed."""

import re

from programs import BIN, ProgramTest


class Manual(ProgramTest):
    def test_every_file_that_it_includes_is_installed(self) -> None:
        self.output("cmake", "--install", str(BIN.parent), "--prefix", str(self.folder))
        doc = self.folder / "share/doc/optical-indoor/doc"
        names = [name for page in doc.glob("*.rst") for name in re.findall(
            r"(?:include::|figure::|image::|:file:) +(\S+)", page.read_text(encoding="utf-8"))]
        self.assertGreater(len(names), 10)
        self.assertEqual([name for name in names if not (doc / name).exists()], [])
