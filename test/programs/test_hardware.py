# SPDX-License-Identifier: GPL-2.0-only
"""The hardware and the energy in the two programs."""

import json
import math
import re
from typing import Any

from programs import CHANNEL, NETWORK, ROOT, ProgramTest, read_csv, small_room

OFFICE = ROOT / "examples/scenes/office-500lx.json"
QUICK = ["--duration=0.02", "--bounces=0"]


def one_station(hardware: Any = None) -> dict[str, Any]:
    scene = small_room()
    return {**scene, "receivers": scene["receivers"][:1], "hardware": hardware}


class HardwareTest(ProgramTest):
    def test_every_output_names_the_hardware(self) -> None:
        scene = self.save(one_station())
        self.assertIn("Hardware: ideal (not a real product", self.output(NETWORK, scene, *QUICK))
        flags = [scene, *QUICK, "--hardware=komine", "--hardware.uplink.emitter.power_w=0.1"]
        row = read_csv(self.output(NETWORK, *flags, "--format=csv", "--report=n.html"))[0]
        self.assertEqual((row["hardware"], row["hardware_changes"]),
                         ("komine", "uplink.emitter.power_w=0.1"))
        self.output(CHANNEL, scene, "--bounces=0", "--map-step=1", "--report=c.html", *flags[-2:])
        for page in ("n.html", "c.html"):
            self.assertRegex((self.folder / page).read_text(), "komine .*, changed: uplink")

    def test_a_campaign_sweeps_and_names_it(self) -> None:
        rows = read_csv(self.output(
            str(ROOT / "utils/campaign/optical-indoor-campaign"), f"--program={NETWORK}", *QUICK,
            self.save(one_station("komine")), "--runs=1",
            "--hardware.uplink.emitter.power_w=0.1,0.2"))
        self.assertEqual([row["hardware_in_use"] for row in rows
                          if row["metric"] == "energy_per_bit_j"],
                         [f"komine, changed: uplink.emitter.power_w={w}" for w in (0.1, 0.2)])

    def test_a_flag_beats_the_preset(self) -> None:
        # (R P H / 3)^2 / (N0 B) over 2 m, with flat front ends and 245 subcarriers.
        snr = (0.53 * 2 * 1e-4 / (4 * math.pi) / 3) ** 2 / (1e-20 * 245 * 195312.5)
        result = self.result(NETWORK, self.save(one_station("tgbb")), *QUICK, "--hardware=komine",
                             "--ns3::ImddReceiver::NoiseDensity=1e-20")
        self.assertEqual((result["hardware"], result["hardware_changes"]),
                         ("komine", "receiver.noise_density=1e-20"))
        self.assertAlmostEqual(result["stations"][0]["effective_snr_db"], 10 * math.log10(snr),
                               delta=0.1)

    def snr_db(self, preset: str, *flags: str) -> float:
        result = self.result(NETWORK, self.save(one_station(preset)), *QUICK, *flags)
        return float(result["stations"][0]["effective_snr_db"])

    def test_a_zero_of_the_user_counts_as_given(self) -> None:
        lux, current = (f"--hardware.receiver.ambient_{key}=" for key in ("illuminance", "current"))
        for preset in ("komine", "apd"):
            dark = self.snr_db(preset, lux + "0", current + "0")
            self.assertGreater(dark, self.snr_db(preset) + 1)
            for flag in (lux + "0", current + "0", "--ns3::ImddReceiver::AmbientIlluminance=0"):
                self.assertEqual(self.snr_db(preset, flag), dark, flag)
        # Without its density, attocell is komine's receiver in another band.
        flags = ("--hardware.receiver.noise_density=0", current + "0", "--bandwidth=2e7")
        self.assertEqual(self.snr_db("attocell", *flags), self.snr_db("komine", *flags))

    def test_ambient_light_and_current_add(self) -> None:
        # 5000 lx give 1100 uA in each cm^2 of a bare photodiode.
        bare = ("--hardware.downlink.detector.fov_deg=90",
                "--hardware.downlink.detector.concentrator_index=none")
        self.assertAlmostEqual(
            self.snr_db("komine", *bare, "--hardware.receiver.ambient_illuminance=5000",
                        "--hardware.receiver.ambient_current=4000e-6"),
            self.snr_db("komine", *bare), delta=0.001)

    def test_a_bias_or_headroom_at_its_default_counts_as_given(self) -> None:
        for key, led, words in (("bias", "signal_current=0.1", "Bias is 3"),
                                ("headroom", "max_current=2", "Headroom is 3")):
            for mac in ("csma", "802.11bb"):
                flags = (*QUICK, f"--mac={mac}", "--hardware.led.bias_current=0.5",
                         f"--hardware.led.{led}")
                for block, given in ((None, [f"--hardware.waveform.{key}=3"]),
                                     ({"waveform": {key: 3}}, [])):
                    done = self.execute(NETWORK, self.save(one_station(block)), *given, *flags)
                    self.assertNotEqual(done.returncode, 0)
                    self.assertIn(words, done.stderr)
                self.output(NETWORK, self.save(one_station("tgbb")), *flags)

    def test_pre_emphasis_is_for_a_first_order_led(self) -> None:
        command = (NETWORK, self.save(one_station("attocell")), *QUICK)
        for hertz, runs in (("3e7", False), ("1e8", True)):
            done = self.execute(*command, f"--hardware.led.pre_emphasis={hertz}")
            self.assertEqual(done.returncode == 0, runs)
            self.assertEqual(done.stderr.count("this LED's response is Flat"), 1)
        done = self.execute(*command, "--hardware.led.pre_emphasis=3e7",
                            "--hardware.led.cutoff=1e7")
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_drawn_stations_get_several_detectors(self) -> None:
        scene = self.save(one_station({"phy": {"combining": "equal_gain"},
                                       "waveform": {"bias": 10, "headroom": 10},
                                       "receiver": {"noise_density": 1e-23}}))
        flags = [NETWORK, scene, *QUICK, "--stations=1", "--mobility=walk", "--no-bodies"]
        one = self.result(*flags)["stations"][0]
        four = self.result(*flags, "--hardware.downlink.detector.ring=3",
                           "--hardware.downlink.detector.ring_tilt_deg=0")["stations"][0]
        self.assertAlmostEqual(four["effective_snr_db"] - one["effective_snr_db"], 6.02, delta=0.1)

    def test_receivers_that_differ_get_a_warning(self) -> None:
        room = small_room()
        room["receivers"][1]["area_m2"] = 1e-6
        for flags, key in (([], "uplink"), (["--stations=1"], "downlink")):
            self.assertIn(f"set hardware.{key}.detector.area_m2",
                          self.execute(NETWORK, self.save(room), *QUICK, *flags).stderr)

    def test_mistakes_are_named(self) -> None:
        scene = self.save(one_station({"receiver": {"noise_density": -1}}))
        for program in (NETWORK, CHANNEL):
            self.assert_refused('room.json, line 1: hardware.receiver.noise_density: "-1"',
                                program, scene)
        self.assert_refused("--hardware.uplink.detector.fov_deg: fov_deg is 100", NETWORK,
                            "--hardware.uplink.detector.fov_deg=100")
        self.assert_refused('did you mean "cutoff"', NETWORK, "--hardware.led.cutof=1e6")
        self.assert_refused("--hardware needs --report", CHANNEL, scene, "--hardware=apd")

    def test_joules_per_bit(self) -> None:
        scene = self.save(one_station())
        free = [f"--ns3::OpticalEnergyModel::{name}=0" for name in ("ReceivePower", "SendPower")]
        for mac in ("csma", "802.11bb"):
            result = self.result(NETWORK, scene, "--bounces=0", "--duration=0.1", f"--mac={mac}",
                                 "--downlink=0bps", "--uplink=10Mbps", *free)
            # Two devices idle at 0.1 W, and 2 W of light take 6 W, in the station while it sends.
            station = result["stations"][0]
            self.assert_close(result["lighting_energy_j"], 6 * 0.1, 1e-6)
            self.assert_close(result["communication_energy_j"] - station["station_energy_j"],
                              0.1 * 0.1, 1e-6)
            self.assert_close(station["station_energy_j"],
                              (0.1 + 6 * station["uplink"]["airtime"]) * 0.1, 0.02)
            self.assert_close(result["energy_per_bit_j"] * station["uplink"]["throughput_bps"],
                              result["communication_energy_j"] / 0.1, 1e-6)

    def test_the_office_is_lit_to_500_lx(self) -> None:
        office = json.loads(re.sub("//.*", "", OFFICE.read_text()))
        office["receivers"] = [
            {"position": [x, y, 0.8], "direction": [0, 0, 1], "area_m2": 1e-4, "fov_deg": 90}
            for x in (1, 2, 3, 4, 5) for y in (1, 2, 3, 4, 5)]
        result = self.result(CHANNEL, self.save(office), "--illuminance", "--frequencies=0")
        self.assert_close(sum(one["illuminance_lx"] for one in result["receivers"]) / 25, 500, 0.1)

    def test_every_mac_carries_the_lit_office(self) -> None:
        for mac in ("csma", "tdma", "aloha", "802.11bb"):
            # An uplink has 26 packets a run, and hidden Wi-Fi stations lose about one of those.
            runs = [self.result(NETWORK, f"--scene={OFFICE}", f"--mac={mac}", "--duration=0.3",
                                f"--RngRun={run}")
                    for run in range(1, 5 if mac == "802.11bb" else 2)]
            self.assertEqual((runs[0]["hardware"], runs[0]["hardware_changes"]), ("apd", None))
            for station in zip(*(run["stations"] for run in runs)):
                for way in ("downlink", "uplink"):
                    self.assertGreater(sum(one[way]["received"] for one in station),
                                       0.95 * sum(one[way]["sent"] for one in station), mac)
