# SPDX-License-Identifier: GPL-2.0-only
"""optical-indoor-channel, as a script or a person meets it."""

import cmath
import math
import os
import resource
import signal
import subprocess

from programs import CHANNEL, ODD_NAMES, ROOT, ProgramTest, read_csv, small_room

SCENES = f"--scene={ROOT}/examples/scenes"
QUICK = ("--coupling=point", "--resolution=3", "--no-cache")


class Results(ProgramTest):
    def test_json_matches_the_reference(self) -> None:
        rows = read_csv((ROOT / "test/reference/point/barry-d.csv").read_text())[:3]
        result = self.result(CHANNEL, f"{SCENES}/barry-d.json", "--coupling=point",
                             "--resolution", "5",
                             "--frequencies=" + ",".join(row["frequency_hz"] for row in rows))
        self.assertEqual(result["patches"], 2 * (38 * 28 + 38 * 18 + 28 * 18))
        self.assertIsInstance(result["patches"], int)
        diffuse = result["links"][0]["diffuse"]
        for row, re, im in zip(rows, diffuse["re"], diffuse["im"], strict=True):
            error = abs(complex(re, im) - complex(float(row["re"]), float(row["im"])))
            self.assertLess(error, 1e-3 * float(rows[0]["re"]))
        self.assert_close(result["receivers"][0]["received_power_w"], 0.7126e-6, 1e-3)
        self.assertNotIn("mean_delay_s", result["receivers"][0])

    def test_delays_are_those_of_the_papers_second_table(self) -> None:
        result = self.result(CHANNEL, f"{SCENES}/seminar.json", *QUICK)
        self.assertEqual(result["time_step_s"], 2e-9)
        self.assert_close(result["frequencies_hz"][-1], 250e6, 1e-12)
        for receiver, mean, spread in zip(result["receivers"], [34.0, 50.0, 59.4, 56.0, 49.2],
                                          [19.8, 19.6, 9.4, 3.4, 2.3], strict=True):
            self.assertAlmostEqual(receiver["mean_delay_s"] * 1e9, mean, delta=0.15)
            self.assertAlmostEqual(receiver["rms_delay_spread_s"] * 1e9, spread, delta=0.15)

    def test_links_are_per_watt_and_receivers_in_watts(self) -> None:
        result = self.result(CHANNEL, self.save(small_room()), "--bounces=2", "--each-bounce=2",
                             "--frequencies=0")
        link, receiver = result["links"][0], result["receivers"][0]
        self.assert_close(link["los"]["gain"], 1e-4 / (4 * math.pi), 1e-9)
        self.assert_close(link["los"]["delay_s"], 2 / 299792458, 1e-9)
        self.assert_close(receiver["received_power_w"],
                          2 * (link["los"]["gain"] + link["diffuse"]["re"][0]), 1e-12)
        self.assertEqual(len(receiver["bounce_powers_w"]), 3)
        self.assert_close(sum(receiver["bounce_powers_w"]), receiver["received_power_w"], 1e-3)

    def test_power_does_not_need_zero_among_the_frequencies(self) -> None:
        scene = self.save(small_room())
        full = self.result(CHANNEL, scene, *QUICK, "--frequencies=0:1e7:3e7")
        part = self.result(CHANNEL, scene, *QUICK, "--frequencies=3e7,1e7", "--receiver=down")
        self.assertEqual(full["frequencies_hz"], [0, 1e7, 2e7, 3e7])
        self.assertEqual(part["frequencies_hz"], [3e7, 1e7])
        self.assert_close(part["receivers"][0]["received_power_w"],
                          full["receivers"][1]["received_power_w"], 1e-3)
        self.assert_close(part["links"][0]["diffuse"]["im"][1],
                          full["links"][1]["diffuse"]["im"][1], 1e-3)

    def test_sphere_model_has_its_closed_form(self) -> None:
        scene = small_room()
        scene["receivers"][1]["fov_deg"] = 90
        link = self.result(CHANNEL, self.save(scene), "--coupling=jungnickel")["links"][1]
        area, volume = 37, 15
        decay = 4 * volume / (area * 299792458 * math.log(2))
        self.assert_close(link["optical_gain"], 1e-4 / area, 1e-6)
        self.assert_close(link["bandwidth_3db_hz"], 1 / (2 * math.pi * decay), 0.02)

    def test_illuminance_and_error_estimate(self) -> None:
        scene = small_room()
        scene["transmitters"][0]["efficacy_lm_per_w"] = 300
        direct = self.result(CHANNEL, self.save(scene), "--bounces=0", "--illuminance")
        self.assert_close(direct["receivers"][0]["illuminance_lx"], 600 / (4 * math.pi), 1e-6)
        result = self.result(CHANNEL, self.save(scene), "--estimate-error", "--frequencies=5e7")
        self.assertTrue(0 < result["links"][0]["estimated_error"] < 0.01)

    def test_exported_impulse_response_gives_the_transfer_function_back(self) -> None:
        result = self.result(CHANNEL, self.save(small_room()), *QUICK, "--impulse-response=h.csv")
        lines = (self.folder / "h.csv").read_text().splitlines()
        rows = read_csv("\n".join(line for line in lines if not line.startswith("#")))
        diffuse = result["links"][1]["diffuse"]
        for index in (0, 5):
            turn = -2j * math.pi * result["frequencies_hz"][index]
            total = sum(float(row["gain: tx -> down"]) * cmath.exp(turn * float(row["time_s"]))
                        for row in rows)
            self.assertLess(abs(total - complex(diffuse["re"][index], diffuse["im"][index])),
                            1e-3 * diffuse["re"][0])

    def test_the_raised_cosine_window_halves_the_middle_of_the_band(self) -> None:
        result = self.result(CHANNEL, self.save(small_room()), *QUICK, "--impulse-response=h.csv",
                             "--window=raised-cosine")
        rows = read_csv((self.folder / "h.csv").read_text().split("\n", 1)[1])
        diffuse = result["links"][1]["diffuse"]
        index = len(diffuse["re"]) // 2
        frequency = result["frequencies_hz"][index]
        total = sum(float(row["gain: tx -> down"])
                    * cmath.exp(-2j * math.pi * frequency * float(row["time_s"])) for row in rows)
        self.assertAlmostEqual(abs(total / complex(diffuse["re"][index], diffuse["im"][index])),
                               (1 + math.cos(math.pi * frequency / 250e6)) / 2, places=3)

    def test_darkness_is_zero_or_nothing_in_every_format(self) -> None:
        scene = small_room()
        scene["room"]["reflectivity"] = 0
        command = (CHANNEL, self.save(scene), "--receiver=down")
        receiver = self.result(*command, "--estimate-error")["receivers"][0]
        self.assertEqual(receiver["received_power_w"], 0)
        self.assertIsNone(receiver["mean_delay_s"])
        self.assertIsNone(receiver["bandwidth_3db_hz"])
        for flags in ("", "--frequencies=0", "--format=csv", "--format=csv --rows=links"):
            self.assertNotRegex(self.output(*command, *flags.split()), r"(?i)\b(nan|inf)\b")

    def test_names_stay_text(self) -> None:
        scene = small_room()
        names = ODD_NAMES + ["two\nlines\x1b[2J"]
        scene["receivers"] = [dict(scene["receivers"][0], name=name) for name in names]
        command = (CHANNEL, self.save(scene), *QUICK, "--frequencies=0")
        self.assertEqual([each["name"] for each in self.result(*command)["receivers"]], names)
        for rows in ("frequencies", "links", "receivers"):
            table = read_csv(self.output(*command, "--format=csv", f"--rows={rows}"))
            self.assertEqual([row["receiver"] for row in table], [names[0], "'=1+1", *names[2:]])
        self.assertNotIn("\x1b", self.output(*command))


class Failures(ProgramTest):
    def test_bad_flags(self) -> None:
        scene = self.save(small_room())
        self.assert_refused("--scene=FILE", CHANNEL)
        self.assertIn("--frequencies", self.output(CHANNEL, "--help"))
        for flag, words in {
            "--resolutoin=4": 'did you mean "resolution"?',
            "--resolution=4x": "--resolution: expected a number",
            "--resolution=0": "--resolution: expected a number",
            "--resolution=5000": "memory",
            "--bounces=-1": "whole number",
            "--bounces=1.5": "whole number",
            "--time-step=nan": "--time-step",
            "--format=xml": "table, json, csv",
            "--frequencies=0:0:1e6": "START:STEP:STOP",
            "--frequencies=0:1:1e9": "limit",
            "--frequencies=5MHz": "expected a number",
            "--receiver=dwon": 'did you mean "down"?',
            "--report": "needs a value",
            "--report=absent/page.html": "cannot write",
            "--report=room.json": "overwrite",
            "--map-height=1": "needs --report",
            "--ns3::ImddPhy::Mode=1": "only on the maps",
            "--rows=links": "needs --format=csv",
            "--window=flat": "needs --impulse-response",
            "--scene=absent.json": "cannot read absent.json",
            "room.json": "unexpected",
        }.items():
            with self.subTest(flag):
                self.assert_refused(words, CHANNEL, scene, flag)

    def test_bad_scenes(self) -> None:
        scene = small_room()
        scene["receivers"][1]["fov_deg"] = 170
        self.assert_refused('room.json: receivers[1] "down": fov_deg', CHANNEL, self.save(scene))
        scene["receivers"] = []
        self.assert_refused("no receivers", CHANNEL, self.save(scene))

    def test_failed_writes(self) -> None:
        command = (CHANNEL, self.save(small_room()), *QUICK)
        with open("/dev/full", "w", encoding="ascii") as full:
            self.assert_refused("standard output", *command, stdout=full)
        (self.folder / "h.csv").write_text("old")
        self.assert_refused(
            "cannot write h.csv", *command, "--impulse-response=h.csv",
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)))
        self.assertEqual((self.folder / "h.csv").read_text(), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["h.csv", "room.json"])

    def test_long_work_shows_progress_and_ctrl_c_leaves_nothing(self) -> None:
        command = (CHANNEL, f"{SCENES}/schulze-a.json", "--coupling=point", "--resolution=8",
                   "--time-step=2e-11", "--threads=1", "--impulse-response=h.csv", "--no-cache")
        with subprocess.Popen(command, cwd=self.folder, text=True, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
                              ) as process:
            assert process.stderr and process.stdout
            line = process.stderr.readline()
            process.send_signal(signal.SIGINT)
            self.assertRegex(line, r": \d+%")
            self.assertEqual(process.stdout.read(), "")
        self.assertEqual(process.returncode, -signal.SIGINT)
        self.assertEqual(os.listdir(self.folder), [])
