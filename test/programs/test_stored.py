# SPDX-License-Identifier: GPL-2.0-only
"""What users stored with a release must open in every later one, so test/stored never changes."""

import math

from programs import CAMPAIGN, CHANNEL, NETWORK, ROOT, ProgramTest

FIRST = ROOT / "test/stored/version-1"


class FirstVersion(ProgramTest):
    def test_a_scene_keeps_the_meaning_of_its_keys(self) -> None:
        result = self.result(CHANNEL, f"--scene={FIRST}/every-key.json", "--accuracy=fast",
                             "--frequencies=0")
        gains = {(link["transmitter"], link["receiver"]): link["los"]["gain"]
                 for link in result["links"]}
        # Equation (4) on the axis, behind the concentrator and both filters.
        area = 1e-4 * (1.5 / math.sin(math.radians(30)))**2 * 0.8 * 0.5
        power = 0.0
        for lamp, order, watts in (("order", 3, 1), ("angle", 1, 2), ("table", 0, 4)):
            gain = (order + 1) / (2 * math.pi) * area / 2**2
            self.assert_close(gains[lamp, "below"], gain, 1e-6)
            self.assertEqual(gains[lamp, "beyond"], 0)
            power += watts * gain
        self.assert_close(result["receivers"][0]["los_power_w"], power, 1e-6)

    def test_exported_responses_come_back(self) -> None:
        # Detectors of 1 cm² straight below a Lambertian lamp in a black room.
        stations = self.result(NETWORK, f"--import={FIRST}/responses.csv",
                               "--duration=0.01")["stations"]
        self.assertEqual([(one["name"], one["access_point"]) for one in stations],
                         [("2 m", "lamp"), ("1 m", "lamp")])
        for station, distance in zip(stations, (2, 1)):
            self.assert_close(station["gain"], 1e-4 / (math.pi * distance**2), 1e-6)

    def test_a_campaigns_folder_gives_the_csv_that_it_gave_then(self) -> None:
        self.assertEqual(
            self.output(CAMPAIGN, "--summarize", f"--folder={FIRST}/campaign", "--per-station"),
            (FIRST / "campaign.csv").read_text())
