# SPDX-License-Identifier: GPL-2.0-only
"""optical-indoor-network, as a script or a person meets it."""

import itertools
import math
import os
import re
import resource
import signal
import subprocess
from typing import Any

from programs import CHANNEL, NETWORK, ODD_NAMES, ROOT, ProgramTest, one_link, read_csv, small_room

SHORT = "--duration=0.1"
FLOOD = ("--duration=0.05", "--downlink=500Mbps", "--uplink=0bps")


class NetworkTest(ProgramTest):
    def stations(self, *flags: str) -> Any:
        return self.result(NETWORK, *flags)["stations"]


class Results(NetworkTest):
    def test_without_flags_the_office_is_served(self) -> None:
        text = self.output(NETWORK)
        for word in ("office", "on-desk", "facing-down", "SNR (dB)", "optical dB"):
            self.assertIn(word, text)

    def test_a_light_load_arrives_whole_with_every_mac_and_phy(self) -> None:
        scene = self.save(one_link())
        for flag in ("--mac=csma", "--mac=tdma", "--mac=aloha", "--phy=aco-ofdm", "--phy=ook",
                     "--phy=pam", "--phy=802.11bb"):
            with self.subTest(flag):
                [station] = self.stations(scene, flag, "--duration=0.5", "--downlink=2Mbps")
                self.assertEqual((station["access_point"], station["handovers"]), ("tx", 0))
                self.assertGreater(station["effective_snr_db"], 10)
                for flow, offered in ((station["downlink"], 2e6), (station["uplink"], 1e6)):
                    self.assertAlmostEqual(flow["sent"], 0.5 * offered / 8 / 1472, delta=1)
                    self.assertEqual(flow["received"], flow["sent"])
                    self.assert_close(flow["throughput_bps"], offered, 0.05)
                    self.assertTrue(8 * 1472 / 1e9 < flow["mean_delay_s"] < 0.02)

    def test_an_attribute_that_wifi_ignores_gets_a_warning(self) -> None:
        done = self.execute(NETWORK, self.save(one_link()), "--phy=802.11bb", "--duration=0.01",
                            "--ns3::ImddOfdm::Bandwidth=1e8", "--ns3::ImddPhy::PowerScale=2")
        self.assertEqual(done.returncode, 0)
        self.assertIn("ImddOfdm::Bandwidth has no effect", done.stderr)
        self.assertNotIn("PowerScale", done.stderr)

    def test_hidden_wifi_stations_all_join_and_deliver(self) -> None:
        for station in self.stations(self.save(one_link(0)), "--phy=802.11bb", "--stations=6",
                                     "--duration=0.3", "--downlink=0bps", "--uplink=200kbps"):
            self.assertEqual(station["access_point"], "tx")
            self.assertEqual(station["uplink"]["received"], station["uplink"]["sent"])

    def test_attributes_act_or_are_refused_by_name(self) -> None:
        command = (self.save(one_link()), SHORT, "--downlink=1Mbps")
        self.assertEqual(self.stations(*command, "--ns3::ImddPhy::Waveform=ns3::ImddOok"),
                         self.stations(*command, "--phy=ook"))
        [late] = self.stations(*command, "--ns3::OpticalAssociation::ScanTime=1s")
        self.assertEqual(late["downlink"]["received"], late["downlink"]["sent"])
        for flag in ("ImddOfdm::Bandwidth=100MHz", "OpticalMacQueue::MaxDelay=abc"):
            self.assert_refused(flag.split("=")[0], NETWORK, *command, "--ns3::" + flag)

    def test_gain_and_delay_spread_are_the_channel_programs(self) -> None:
        scene = self.save(small_room())
        receivers = self.result(CHANNEL, scene)["receivers"]
        for station, receiver in zip(self.stations(scene, SHORT), receivers, strict=True):
            self.assert_close(2 * station["gain"], receiver["received_power_w"], 0.02)
            self.assert_close(station["rms_delay_spread_s"], receiver["rms_delay_spread_s"], 0.05)

    def test_twice_the_light_gives_four_times_the_electrical_power(self) -> None:
        scene = one_link(0)
        snrs = []
        for power in (1, 2):
            scene["transmitters"][0]["power_w"] = power
            # In daylight, beside which the signal's own noise and clipping are small.
            [station] = self.stations(self.save(scene), SHORT,
                                      "--ns3::ImddReceiver::AmbientCurrent=5e-3")
            self.assert_close(station["received_power_w"], power * 1e-4 / (math.pi * 2**2), 1e-6)
            snrs.append(station["effective_snr_db"])
        self.assertAlmostEqual(snrs[1] - snrs[0], 20 * math.log10(2), delta=0.2)

    def test_the_uplink_has_its_own_snr_and_wifi_bears_a_weak_one(self) -> None:
        scene = one_link(0)
        scene["transmitters"][0].update(power_w=0.5, lambert_order=5)
        flags = (self.save(scene), "--duration=0.01", "--ns3::ImddReceiver::AmbientCurrent=5e-3")
        # In daylight only the signal differs. It goes with m + 1, and a station has m = 1.
        [station] = self.stations(*flags)
        self.assertAlmostEqual(station["effective_snr_db"] - station["effective_uplink_snr_db"],
                               20 * math.log10(6 / 2), delta=0.3)
        # Wi-Fi's answers at 24 Mb/s would need 10 dB.
        [station] = self.stations(flags[0], flags[2], "--phy=802.11bb", "--duration=0.1")
        self.assertLess(station["effective_uplink_snr_db"], 10)
        self.assertGreater(station["downlink"]["throughput_bps"], 9.5e6)

    def test_a_station_that_faces_away_in_a_black_room_gets_nothing(self) -> None:
        scene = small_room()
        scene["room"]["reflectivity"] = 0
        for phy in ("--phy=dco-ofdm", "--phy=802.11bb"):
            lit, dark = self.stations(self.save(scene), SHORT, phy)
            self.assertGreater(lit["downlink"]["received"], 0)
            for key in ("access_point", "effective_snr_db", "gain_db", "rms_delay_spread_s"):
                self.assertIsNone(dark[key], key)
            self.assertEqual((dark["gain"], dark["rate_bps"]), (0, 0))
            for flow in (dark["downlink"], dark["uplink"]):
                self.assertEqual((flow["received"], flow["throughput_bps"], flow["mean_delay_s"]),
                                 (0, 0, None))

    def test_the_warning_tells_why_a_station_cannot_join(self) -> None:
        scene = small_room()
        scene["room"]["reflectivity"] = 0
        for mac in ("--mac=csma", "--mac=802.11bb"):
            flags = (self.save(scene), mac, "--duration=0.01",
                     "--ns3::ImddReceiver::AmbientCurrent=5e-3")
            joined = self.stations(*flags, "--hardware.uplink.emitter.power_w=0.3")[0]
            done = self.execute(NETWORK, *flags, "--hardware.uplink.emitter.power_w=0.003")
            self.assertIn("'down' gets no signal", done.stderr)
            [(down, up)] = re.findall(r"'up' has a downlink SNR of (\S+) dB from 'tx' and an "
                                      r"uplink SNR of (\S+) dB", done.stderr)
            # In daylight, a hundredth of the light gives 40 dB less.
            self.assertAlmostEqual(float(down), joined["effective_snr_db"], delta=0.1)
            self.assertAlmostEqual(float(up), joined["effective_uplink_snr_db"] - 40, delta=0.3)

    def test_throughput_falls_to_nothing_with_distance(self) -> None:
        scene = one_link(0)
        scene["room"]["size"][2] = 70
        scene["transmitters"][0]["power_w"] = 0.1
        rates = []
        for distance in (1, 4, 8, 60):
            scene["transmitters"][0]["position"][2] = 0.5 + distance
            [station] = self.stations(self.save(scene), "--bounces=0", *FLOOD)
            rates.append(station["downlink"]["throughput_bps"])
            self.assertLessEqual(rates[-1], station["rate_bps"])
        self.assertTrue(all(near > far for near, far in itertools.pairwise(rates)), rates)
        self.assertEqual(rates[-1], 0)

    def test_devices_on_walls_in_corners_and_on_each_other_give_finite_numbers(self) -> None:
        scene = small_room()
        places = ([0, 1, 1], [0, 0, 0], [3, 2, 2.5], [0.75, 0.75, 2.5], [1, 1, 1], [1, 1, 1])
        scene["receivers"] = [{**scene["receivers"][0], "name": f"rx{i}", "position": place}
                              for i, place in enumerate(places)]
        for flag in ("--mobility=static", "--mobility=walk"):
            for station in self.stations(self.save(scene), SHORT, flag):
                self.assertTrue(0 <= station["gain"] <= 1)

    def test_names_stay_text(self) -> None:
        scene = small_room()
        scene["receivers"] = [{**scene["receivers"][0], "name": name} for name in ODD_NAMES]
        flags = (self.save(scene), SHORT)
        self.assertEqual([station["name"] for station in self.stations(*flags)], ODD_NAMES)
        rows = read_csv(self.output(NETWORK, *flags, "--format=csv"))
        self.assertEqual([row["name"] for row in rows], [ODD_NAMES[0], "'=1+1", ODD_NAMES[2]])


class Repeatability(NetworkTest):
    def test_only_the_seed_changes_a_run(self) -> None:
        walk = (NETWORK, self.save(small_room()), "--stations=3", "--mobility=walk", "--blockers=2",
                "--duration=0.5", "--downlink=2Mbps", "--format=json")
        first = self.output(*walk, "--no-cache", "--threads=1")
        for flags in (["--threads=3"], ["--pcap=run"], ["--report=run.html"]):
            self.assertEqual(self.output(*walk, *flags), first, flags)
        self.assertEqual(len(list(self.folder.glob("run-*.pcap"))), 4)
        for flag in ("--RngRun=2", "--no-bodies", "--blockers=9", "--bounces=1",
                     "--ns3::OpticalSolvedLinkSource::Accuracy=fast",
                     "--ns3::OpticalSolvedLinkSource::RefreshAngle=20"):
            others = [word for word in walk if word.split("=")[0] != flag.split("=")[0]]
            self.assertNotEqual(self.output(*others, flag), first, flag)


class PcapFiles(NetworkTest):
    def test_a_failed_write_is_an_error_and_keeps_the_old_files(self) -> None:
        for phy in ("--phy=dco-ofdm", "--phy=802.11bb"):
            command = (NETWORK, self.save(one_link()), phy, SHORT, "--pcap=run", "--no-cache")
            self.output(*command)
            before = {path: path.read_bytes() for path in self.folder.iterdir()}
            self.assertEqual(len(before), 3)
            self.assert_refused(
                "cannot write run-", *command, "--RngRun=2",
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
            self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_ctrl_c_leaves_nothing(self) -> None:
        command = (NETWORK, self.save(one_link()), "--duration=100", "--pcap=run")
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, start_new_session=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
                              ) as process:
            self.assertTrue(any(line.startswith(b"simulating") for line in process.stderr))
            self.assertEqual(len(list(self.folder.glob(".part-*/*.pcap"))), 2)
            os.killpg(process.pid, signal.SIGINT)
            self.assertEqual(process.communicate()[0], b"")
        self.assertEqual(os.listdir(self.folder), ["room.json"])


class ImportedChannels(NetworkTest):
    def test_an_exported_channel_loses_the_same_packets(self) -> None:
        scene = one_link(0.8)
        scene["receivers"][0]["position"] = [2.2, 1.4, 0.5]
        flag = self.save(scene)
        self.output(CHANNEL, flag, "--impulse-response=h.csv")
        # A fixed mode without retries, in light that is dimmed until packets are lost.
        lossy = ("--duration=0.5", "--uplink=0bps", "--downlink=20Mbps",
                 "--ns3::ImddPhy::RateControl=Fixed", "--ns3::ImddPhy::Mode=5",
                 "--ns3::OpticalMac::MaxRetries=0")
        low, high = 1e-3, 1.0
        for _ in range(12):
            scene["transmitters"][0]["power_w"] = power = math.sqrt(low * high)
            [solved] = self.stations(self.save(scene), *lossy)
            if 0.1 < solved["downlink"]["loss"] < 0.9:
                break
            low, high = (power, high) if solved["downlink"]["loss"] > 0.5 else (low, power)
        else:
            self.fail("no power loses a part of the packets")
        [imported] = self.stations(flag, "--import=h.csv", *lossy)
        self.assertAlmostEqual(imported["effective_snr_db"], solved["effective_snr_db"], delta=0.05)
        self.assertAlmostEqual(imported["downlink"]["loss"], solved["downlink"]["loss"], delta=0.05)

    def test_the_seminar_rooms_notches_cost_throughput_at_equal_gain(self) -> None:
        self.output(CHANNEL, f"--scene={ROOT}/examples/scenes/seminar.json", "--receiver=x2",
                    "--accuracy=fast", "--impulse-response=h.csv")
        lines = (self.folder / "h.csv").read_text().splitlines()[2:]
        rows = [[float(cell) for cell in line.split(",")] for line in lines]
        gain = 6e-7  # the room's own, from its three transmitters together
        scale = gain / sum(sum(row[1:]) for row in rows)
        (self.folder / "notched.csv").write_text(
            "".join(f"{row[0]},{scale * sum(row[1:])}\n" for row in rows))
        (self.folder / "flat.csv").write_text(f"time_ns,gain\n10,{gain}\n")
        [notched] = self.stations("--import=notched.csv", *FLOOD)
        [flat] = self.stations("--import=flat.csv", *FLOOD)
        self.assert_close(notched["gain"], flat["gain"], 1e-6)
        self.assertTrue(0 < notched["downlink"]["throughput_bps"]
                        < 0.7 * flat["downlink"]["throughput_bps"])


class BadInput(NetworkTest):
    def test_flags(self) -> None:
        (self.folder / "h.csv").write_text("time_ns,tx -> nobody\n10,1e-6\n")
        scene = self.save(small_room())
        for words, *flags in (
                ("missing.json", "--scene=missing.json"),
                ("--duration", "--duration=-1"),
                ("not a rate", "--downlink=fast"),
                ("not a rate", "--downlink=10Mbs"),
                ("10Gbps", "--uplink=1e30bps"),
                ("csma", "--mac=token"),
                ("--mac=tdma", "--phy=802.11bb", "--mac=tdma"),
                ("--stations", "--stations=0"),
                ("Bounces", "--ns3::OpticalSolvedLinkSource::Bounces=-2"),
                ("memory", scene, "--resolution=5000"),
                ("nowhere", scene, "--pcap=nowhere/run"),
                ("nobody", scene, "--import=h.csv"),
                ("--blockers", "--import=h.csv", "--blockers=1")):
            with self.subTest(flags):
                self.assert_refused(words, NETWORK, *flags)

    def test_scenes(self) -> None:
        for words, part, key, value in (
                ("reflectivity", "room", "reflectivity", 1),
                ("size", "room", "sise", [1, 1, 1]),
                ("direction", "receivers", "direction", [0, 0, 0]),
                ("outside", "transmitters", "position", [9, 1, 1])):
            scene = small_room()
            (scene[part] if part == "room" else scene[part][0])[key] = value
            self.assert_refused(words, NETWORK, self.save(scene))
        self.assert_refused("--stations=N", NETWORK, self.save({**small_room(), "receivers": []}))
        (self.folder / "room.json").write_text('{"room": [')
        self.assert_refused("room.json", NETWORK, "--scene=room.json")
