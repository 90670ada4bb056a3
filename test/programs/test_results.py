# SPDX-License-Identifier: GPL-2.0-only
"""The network program's accounts of packets and frames, and its kinds of traffic."""

import math
import statistics
import struct
from typing import Any

from programs import NETWORK, ProgramTest, one_link, read_csv, small_room

WAYS = ("downlink", "uplink")
PACKET_BITS = 8 * 1472


def two_lamps() -> dict[str, Any]:
    """A black corridor: the lamps cannot hear each other, and each has a station below it."""
    scene = one_link(0)
    scene["room"]["size"] = [4, 1.5, 2.5]
    lamp, station = scene["transmitters"][0], scene["receivers"][0]
    scene["transmitters"] = [dict(lamp, name=f"tx{x}", position=[x, 0.75, 2.5]) for x in (1, 3)]
    scene["receivers"] = [dict(station, name=f"rx{x}", position=[x, 0.75, 0.5]) for x in (1, 3)]
    return scene


class ResultsTest(ProgramTest):
    def run_network(self, *flags: str) -> Any:
        """Return the JSON of a run in which every packet is accounted for."""
        result = self.result(NETWORK, *flags)
        for station in result["stations"]:
            for flow in (station[way] for way in WAYS):
                self.assertEqual(flow["received"] + flow["dropped"] + flow["queued"], flow["sent"])
                self.assertEqual(sum(flow["drops"].values()), flow["dropped"])
                # Those would be the packets that no trace has dropped and no queue holds.
                self.assertEqual(flow["drops"]["other"], 0, flags)
        return result

    def total(self, result: Any, way: str, *keys: str) -> Any:
        values = [station[way] for station in result["stations"]]
        for key in keys:
            values = [value[key] for value in values]
        return sum(values)

    def read_pcap(self, node: int) -> dict[int, tuple[float, float, int]]:
        """Return when each UDP packet of a node was sent and captured, and its size."""
        [path] = self.folder.glob(f"run-{node}-*.pcap")
        data, times, at = path.read_bytes(), {}, 24
        while at < len(data):
            seconds, micros, length, _ = struct.unpack_from("<IIII", data, at)
            if data[at + 28:at + 30] == b"\x08\x00":
                sequence, sent_ns = struct.unpack_from(">IQ", data, at + 16 + 14 + 20 + 8)
                times[sequence] = (sent_ns * 1e-9, seconds + micros * 1e-6, length - 42)
            at += 16 + length
        return times


class Packets(ResultsTest):
    def test_all_are_accounted_for_under_overload_handover_and_blockage(self) -> None:
        walk = (self.save(two_lamps()), "--bounces=0", "--stations=3", "--mobility=walk",
                "--blockers=2", "--duration=1", "--bandwidth=20e6", "--downlink=30Mbps",
                "--uplink=20Mbps", "--ns3::OpticalRoomWalkMobilityModel::Speed="
                "ns3::ConstantRandomVariable[Constant=4]")
        handovers = 0
        for flags in ("--mac=csma --traffic=video --queue-disc", "--mac=tdma --traffic=poisson",
                      "--mac=aloha --ns3::OpticalIndoorNetDevice::ForwardOnHandover=false",
                      "--mac=csma --traffic=tcp", "--mac=802.11bb --traffic=video"):
            with self.subTest(flags):
                result = self.run_network(*walk, *flags.split())
                handovers += sum(station["handovers"] for station in result["stations"])
                self.assertGreater(self.total(result, "downlink", "received"), 0)
                self.assertGreater(self.total(result, "uplink", "dropped")
                                   + self.total(result, "uplink", "queued"), 0)
        self.assertGreater(handovers, 0)

    def test_none_vanishes_when_wifi_roams_between_full_queues(self) -> None:
        result = self.run_network(
            self.save(two_lamps()), "--bounces=0", "--stations=4", "--mobility=walk", "--no-bodies",
            "--mac=802.11bb", "--duration=1.5", "--downlink=30Mbps", "--uplink=0bps",
            "--ns3::WifiMacQueue::MaxSize=100p",
            "--ns3::OpticalRoomWalkMobilityModel::Speed=ns3::ConstantRandomVariable[Constant=4]")
        self.assertGreater(sum(station["handovers"] for station in result["stations"]), 0)

    def test_a_station_that_wifi_gives_up_has_no_link_and_no_handover(self) -> None:
        # There is only one access point, and a station walks out of its narrow beam.
        scene = two_lamps()
        scene["transmitters"] = [dict(scene["transmitters"][0], lambert_order=40)]
        scene["receivers"] = [dict(scene["receivers"][0], name=name) for name in "ab"]
        result = self.run_network(
            self.save(scene), "--bounces=0", "--mobility=walk", "--no-bodies", "--mac=802.11bb",
            "--duration=2", "--downlink=5Mbps", "--uplink=0bps")
        self.assertGreater(self.total(result, "downlink", "received"), 0)
        self.assertGreater(self.total(result, "downlink", "drops", "no_link"), 0)
        self.assertEqual(self.total(result, "downlink", "drops", "handover"), 0)

    def test_a_dark_station_fills_its_queue_and_flooded_copies_count_once(self) -> None:
        scene = two_lamps()
        scene["receivers"][1]["direction"] = [0, 0, -1]
        flags = (self.save(scene), "--duration=0.1", "--uplink=10Mbps",
                 "--ns3::OpticalMacQueue::MaxSize=7p")
        lit, dark = self.run_network(*flags)["stations"]
        self.assertEqual((lit["outage"], dark["outage"], dark["mean_sinr_db"]), (0, 1, None))
        down, up = dark["downlink"], dark["uplink"]
        self.assertEqual((down["drops"]["no_link"], down["queued"]), (down["sent"], 0))
        self.assertEqual((up["drops"]["queue_full"], up["queued"]), (up["sent"] - 7, 7))
        self.assertEqual((up["phy_rate_bps"], up["delay_p99_s"], up["airtime"]), (None, None, 0))

        up = self.run_network(*flags, "--queue-disc", "--ns3::FqCoDelQueueDisc::MaxSize=1p",
                              "--ns3::FqCoDelQueueDisc::DropBatchSize=1")["stations"][1]["uplink"]
        self.assertEqual((up["drops"]["queue_disc"], up["queued"]), (up["sent"] - 8, 8))
        for flow in map(self.run_network(*flags, "--mac=802.11bb")["stations"][1].get, WAYS):
            self.assertEqual(flow["drops"]["no_link"], flow["sent"])

    def test_the_backbone_drops_what_it_cannot_carry(self) -> None:
        result = self.run_network(self.save(small_room()), "--downlink=10Gbps", "--uplink=0bps",
                                  "--duration=0.02")
        # The cable carries 10 Gb/s of IP packets, and its queue takes 10,000 more.
        excess = self.total(result, "downlink", "sent") - 0.02 * 10e9 / 12000 - 10000
        self.assert_close(self.total(result, "downlink", "drops", "backbone"), excess, 0.001)

    def test_both_directions_have_like_buffers(self) -> None:
        flags = (self.save(one_link()), "--mac=tdma", "--bandwidth=20e6", "--duration=0.4")
        down, up, old = (self.run_network(*flags, *more)["stations"][0][way] for way, more in (
            ("downlink", ("--downlink=300Mbps", "--uplink=0bps")),
            ("uplink", ("--downlink=0bps", "--uplink=300Mbps")),
            ("uplink", ("--downlink=0bps", "--uplink=300Mbps", "--queue-disc"))))
        for flow in (down, up):  # Little's law, for a full queue
            self.assert_close(flow["delay_p50_s"], 256 * PACKET_BITS / flow["throughput_bps"], 0.1)
        self.assertGreater(old["delay_p50_s"], 2 * up["delay_p50_s"])

    def test_percentiles_are_those_of_the_captured_packets(self) -> None:
        result = self.run_network(self.save(one_link()), "--traffic=video", "--downlink=60Mbps",
                                  "--uplink=0bps", "--duration=0.5", "--pcap=run")
        delays = sorted(came - sent for sent, came, _ in self.read_pcap(1).values())
        flow = result["stations"][0]["downlink"]
        self.assertEqual(len(delays), flow["received"])
        for key, share in (("delay_p50_s", 0.5), ("delay_p99_s", 0.99)):
            self.assert_close(flow[key], delays[math.ceil(share * len(delays)) - 1], 0.01)
            self.assertEqual(result["total"]["downlink"][key], flow[key])

    def test_fairness_is_jains_index_and_csv_keeps_its_order(self) -> None:
        scene = small_room()
        scene["room"]["reflectivity"] = 0
        flags = (self.save(scene), "--duration=0.05")
        for more, fairness in (("--uplink=0bps", 0.5), ("--downlink=0bps", 0.5),
                               ("--downlink=0bps --uplink=0bps", None)):
            self.assertEqual(self.run_network(*flags, *more.split())["fairness"], fairness)
        row = read_csv(self.output(NETWORK, *flags, "--format=csv"))[0]
        self.assertEqual(list(row)[:23], [
            "name", "access_point", "gain", "gain_db", "received_power_w", "rms_delay_spread_s",
            "effective_snr_db", "rate_bps", "effective_uplink_snr_db", "handovers", "x_m", "y_m",
            "z_m", *(f"{way}_{key}" for way in WAYS
                     for key in ("sent", "received", "throughput_bps", "loss", "mean_delay_s"))])
        self.assertEqual((row["fairness"], row["bandwidth_hz"], row["uplink_drops_expired"]),
                         ("0.5", "50000000", "0"))


class Frames(ResultsTest):
    def test_a_lone_link_has_its_snr_and_the_airtime_of_its_bits(self) -> None:
        for mac in ("csma", "tdma", "802.11bb"):
            with self.subTest(mac):
                [station] = self.run_network(self.save(one_link()), f"--mac={mac}", "--uplink=0bps",
                                             "--downlink=500Mbps", "--duration=0.1")["stations"]
                flow = station["downlink"]
                self.assertAlmostEqual(station["mean_sinr_db"], station["effective_snr_db"],
                                       delta=0.1)
                # Headers and preambles take a few per cent of long frames. Repeats take air too.
                sendings = 1 + flow["retransmissions"] / flow["received"]
                payload = sendings * flow["throughput_bps"] / flow["phy_rate_bps"]
                self.assertTrue(payload < flow["airtime"] < min(1, 1.15 * payload), flow)
                self.assertEqual(station["uplink"]["airtime"], 0)

    def test_no_phy_takes_the_receivers_losses_off_its_snrs(self) -> None:
        for mac in ("csma", "802.11bb"):
            flags = (self.save(one_link(0)), f"--mac={mac}", "--uplink=0bps", "--duration=0.02")
            [perfect] = self.run_network(*flags)["stations"]
            [lossy] = self.run_network(*flags, "--ns3::ImddReceiver::ImplementationLoss=12")[
                "stations"]
            for key in ("effective_snr_db", "effective_uplink_snr_db", "mean_sinr_db"):
                self.assertAlmostEqual(lossy[key], perfect[key], delta=0.1, msg=(mac, key))
            self.assertLess(lossy["rate_bps"], perfect["rate_bps"])

    def test_hidden_stations_collide(self) -> None:
        # With this much room for the signal, bursts of clipping cost no packets.
        clean = ("--ns3::ImddDcoOfdm::Bias=4.5", "--ns3::ImddDcoOfdm::Headroom=4.5")
        for mac in ("aloha", "802.11bb"):
            with self.subTest(mac):
                result = self.run_network(self.save(one_link(0)), f"--mac={mac}", "--stations=4",
                                          "--downlink=0bps", "--uplink=20Mbps", "--duration=0.1",
                                          *clean)
                collided = self.total(result, "uplink", "frames_lost_collision")
                self.assertGreater(collided, 10 * self.total(result, "uplink", "frames_lost_noise"))
                self.assertGreater(self.total(result, "uplink", "retransmissions"), collided / 2)
                for station in result["stations"]:
                    self.assertLess(station["uplink"]["sinr_db"],
                                    station["effective_uplink_snr_db"] - 3)

    def test_a_mode_that_is_too_fast_loses_every_frame_to_noise(self) -> None:
        scene = one_link(0)
        scene["transmitters"][0]["power_w"] = 0.02
        [station] = self.run_network(
            self.save(scene), "--rate-control=fixed", "--ns3::ImddPhy::Mode=11", "--downlink=0bps",
            "--uplink=100kbps", "--duration=0.5", "--ns3::OpticalMac::MaxRetries=2")["stations"]
        flow = station["uplink"]
        self.assertEqual((flow["drops"]["retry_limit"], flow["retransmissions"],
                          flow["frames_lost_noise"], flow["frames"], station["outage"]),
                         (flow["sent"], 2 * flow["sent"], 3 * flow["sent"], 3 * flow["sent"], 1))

    def test_without_retries_only_tcp_repeats_and_fragments_are_no_repeats(self) -> None:
        flags = (self.save(one_link()), "--mac=aloha", "--ns3::OpticalMac::MaxRetries=0",
                 "--downlink=50Mbps", "--uplink=50Mbps", "--duration=0.3")
        for more in ("--ns3::OpticalIndoorNetDevice::Mtu=600", "--traffic=tcp --packet-size=500"):
            flow = self.run_network(*flags, *more.split())["stations"][0]["downlink"]
            self.assertGreater(flow["frames_lost_collision"], 0)
            self.assertEqual(flow["retransmissions"], 0)
        self.assertGreater(flow["tcp_retransmissions"], 0)

    def test_the_sinr_between_two_busy_cells_is_the_ratio_of_their_light(self) -> None:
        result = self.run_network(self.save(two_lamps()), "--mac=tdma", "--downlink=400Mbps",
                                  "--uplink=0bps", "--ns3::OpticalTdmaMac::Coordinated=false",
                                  "--duration=0.05")
        # The other lamp is at 45 degrees: cos^2 / d^2 gives a quarter of the light.
        for station in result["stations"]:
            self.assertAlmostEqual(station["downlink"]["sinr_db"], 20 * math.log10(4), delta=2)


class Traffic(ResultsTest):
    def offer(self, traffic: str, *flags: str) -> list[tuple[float, float, int]]:
        self.run_network(self.save(one_link()), f"--traffic={traffic}", "--uplink=0bps",
                         "--pcap=run", *flags)
        return list(self.read_pcap(1).values())

    def test_poisson_gaps_are_exponential(self) -> None:
        times = [sent for sent, _, _ in self.offer("poisson", "--downlink=50Mbps")]
        gaps = [later - earlier for earlier, later in zip(times, times[1:])]
        mean = PACKET_BITS / 50e6
        self.assert_close(statistics.mean(gaps), mean, 0.05)
        self.assert_close(sum(gap > 2 * mean for gap in gaps) / len(gaps), math.exp(-2), 0.15)

    def test_video_comes_in_pictures_of_weibulls_sizes(self) -> None:
        pictures: dict[float, int] = {}
        for sent, _, size in self.offer("video", "--downlink=600kbps", "--duration=60"):
            pictures[sent] = pictures.get(sent, 0) + size
        self.assert_close(len(pictures), 30 * 60, 0.03)
        self.assert_close(8 * sum(pictures.values()) / 60, 600e3, 0.1)
        median = 600e3 / 8 / 30 / math.gamma(1 + 1 / 0.8099) * math.log(2)**(1 / 0.8099)
        self.assert_close(statistics.median(pictures.values()), median, 0.12)

    def test_tcp_delivers_a_light_load_whole_and_fills_a_fast_link(self) -> None:
        scene = self.save(one_link())
        for mac in ("csma", "802.11bb"):
            [station] = self.run_network(scene, "--traffic=tcp", f"--mac={mac}",
                                         "--duration=0.2")["stations"]
            for flow, offered in ((station["downlink"], 10e6), (station["uplink"], 1e6)):
                self.assertAlmostEqual(flow["received"], 0.2 * offered / 8 / 1448, delta=1)
        udp, tcp = (self.run_network(scene, f"--traffic={traffic}", "--downlink=500Mbps",
                                     "--uplink=0bps", "--duration=0.5")["stations"][0]
                    for traffic in ("udp", "tcp"))
        self.assertGreater(tcp["downlink"]["throughput_bps"],
                           0.8 * udp["downlink"]["throughput_bps"])
        self.assertEqual((tcp["downlink"]["dropped"], tcp["uplink"]["sent"]), (0, 0))
        self.assertGreater(tcp["uplink"]["airtime"], 0)  # its ACKs
