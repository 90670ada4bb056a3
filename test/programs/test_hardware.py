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
        self.assertIn("Hardware: ideal (no real part", self.output(NETWORK, scene, *QUICK))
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
            result = self.result(NETWORK, f"--scene={OFFICE}", f"--mac={mac}", "--duration=0.3")
            self.assertEqual((result["hardware"], result["hardware_changes"]), ("apd", None))
            for station in result["stations"]:
                for way in (station["downlink"], station["uplink"]):
                    self.assertGreater(way["received"], 0.95 * way["sent"], mac)
