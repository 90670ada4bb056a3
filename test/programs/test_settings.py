# SPDX-License-Identifier: GPL-2.0-only
"""The network program's short flags, and its warnings of settings without effect."""

import json
import re

from programs import NETWORK, ProgramTest, one_link

WIFI = "--phy=802.11bb"

# Each line is a run. A flag marked with ! has no effect in it, and all others have.
RUNS = """
--mac=tdma !--rts-cts !OpticalCsmaMac::Lifs=20us OpticalMac::Sifs=4us !ImddPhy::Mode=3
--rts-cts OpticalCsmaMac::Lifs=20us !--scheduler=round-robin !OpticalAlohaMac::Slotted=true
--mac=tdma --scheduler=deadline --coordinator=sinr !OpticalProportionalFairScheduler::Window=9
--mac=aloha !--coordinator=threshold --association=load-balancing !OpticalAssociation::Hysteresis=1
ImddReceiver::NoiseDensity=1e-21 !ImddReceiver::Temperature=400 !ImddReceiver::AmbientCurrent=1e-3
--rate-control=ns3::ImddIdealRateControl !ImddAdaptiveRateControl::Memory=9
--rate-control=feedback ImddPhy::FeedbackDelay=2ms --duplex=full ImddPhy::BusyToneDepth=0.2
--phy=ook --bandwidth=1e7 !ImddOfdm::MaxBits=4 !ImddPam::MaxBits=2 !ImddDcoOfdm::Bias=4
--rate-control=fixed ImddPhy::Mode=3 !ImddAcoOfdm::Headroom=4 ImddOfdm::MaxBits=4
!--bandwidth=1e7 ImddOfdm::Bandwidth=2e7 !--duplex=full ImddPhy::FullDuplex=false
ImddTransmitter::Response=Flat !ImddTransmitter::Cutoff=1e7 ImddReceiver::Cutoff=1e8
ImddReceiver::ResponseFile=flat.csv !ImddReceiver::Cutoff=1e7 !ImddReceiver::Response=Flat
ImddPhy::Receiver=ns3::ImddReceiver[Cutoff=9e7] !ImddReceiver::Cutoff=1e7
--stations=2 OpticalRoomWalkMobilityModel::Clearance=1e-1
!OpticalHandheldOrientationModel::TurnRate=9
--stations=2 !OpticalRoomWalkMobilityModel::Speed=ns3::ConstantRandomVariable[Constant=2]
--blockers=1 OpticalRoomWalkMobilityModel::Speed=ns3::ConstantRandomVariable[Constant=2]
!TcpSocket::SndBufSize=9999 !FqCoDelQueueDisc::MaxSize=9p !WifiMacQueue::MaxSize=9p
--traffic=tcp TcpSocket::SndBufSize=9999 --queue-disc FqCoDelQueueDisc::MaxSize=9p
--phy=802.11bb --rts-cts --bandwidth=4e7 WifiMacQueue::MaxSize=9p ImddPhy::PowerScale=2
--phy=802.11bb !ImddOfdm::Bandwidth=1e8 !OpticalMac::Sifs=4us !WifiPhy::RxNoiseFigure=3
!--hardware.phy.mode=3 !--hardware.downlink.led.smoothness=5 !--hardware.phy.combining=selection
--hardware.led.response=flat !--hardware.led.cutoff=1e6 !--hardware.waveform.symbol_rate=1e6
--hardware.uplink.led.response=flat !--hardware.uplink.led.cutoff=1e6 --hardware.led.Cutoff=1e7
--hardware.uplink.detector.ring=2 !--hardware.downlink.detector.ring_tilt_deg=9
--hardware.uplink.detector.ring=2 --hardware.uplink.detector.ring_tilt_deg=9
--hardware.uplink.detector.ring=2 --hardware.phy.combining=equal_gain
--hardware=attocell !--hardware.receiver.temperature=400 --hardware.waveform.headroom=4
--hardware=komine --hardware.led.cutoff=1e7 !ImddTransmitter::Cutoff=2e7
--phy=802.11bb --hardware=tgbb --hardware.waveform.bias=4 !--hardware.waveform.max_bits=4
--hardware.led.watts_per_ampere=2 !OpticalEnergyModel::WattsPerAmpere=3
--hardware.uplink.led.watts_per_ampere=2 OpticalEnergyModel::WattsPerAmpere=3
"""


class SettingsTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.command = (NETWORK, self.save(one_link()), "--duration=0.01")


class ShortFlags(SettingsTest):
    def test_each_is_its_attribute(self) -> None:
        for flags, attribute in (
                ("--bandwidth=20MHz", "ImddOfdm::Bandwidth=2e7"),
                ("--phy=pam --bandwidth=1e7", "ImddSingleCarrier::SymbolRate=1e7"),
                ("--duplex=full", "ImddPhy::FullDuplex=true"),
                ("--rate-control=fixed", "ImddPhy::RateControl=Fixed"),
                ("--rts-cts", "OpticalCsmaMac::RtsCts=true"),
                (f"{WIFI} --rts-cts", "WifiRemoteStationManager::RtsCtsThreshold=0")):
            with self.subTest(flags):
                *others, short = flags.split()
                command = (*self.command, "--downlink=400Mbps", *others)
                result = self.result(*command, short)
                self.assertEqual(result, self.result(*command, "--ns3::" + attribute))
                self.assertNotEqual(result, self.result(*command))

    def test_the_bandwidth_in_use_is_stated(self) -> None:
        for flags, megahertz in (("--mac=tdma", 50), ("--phy=ook", 25), (WIFI, 20),
                                 (f"{WIFI} --bandwidth=80e6", 80),
                                 ("--ns3::ImddPhy::Waveform=ns3::ImddAcoOfdm[Bandwidth=3e7]", 30)):
            command = (*self.command, *flags.split())
            self.assertEqual(self.result(*command)["bandwidth_hz"], megahertz * 1e6)
            self.assertIn(f"in {megahertz} MHz", self.output(*command).splitlines()[0])

    def test_a_bad_value_is_named_with_its_flag_and_its_range(self) -> None:
        for flags, *words in (
                (f"{WIFI} --bandwidth=5e7", "--bandwidth", "50000000", "160e6"),
                ("--bandwidth=20", "--bandwidth", '"20"', "from"),
                ("--bandwidth=wide", "--bandwidth", "wide", "20MHz"),
                ("--rate-control=best", "--rate-control", "best", "feedback"),
                (f"{WIFI} --rate-control=feedback", "--rate-control", "feedback", "minstrel-ht"),
                ("--uplink=11Gbps", "--uplink", "11Gbps", "10Gbps"),
                ("--ns3::OpticalMac::MaxRetries=1001", "MaxRetries", "1001", "from 0 to 1000"),
                ("--ns3::OpticalMac::Sifs=2s", "Sifs", "2s", "from 1e-07 s to 1 s"),
                ("--ns3::OpticalAlohaMac::Typo=1", "Typo", "Slotted"),
                ("--mac=802.11bb --phy=ook", "--mac=802.11bb", "ook")):
            done = self.execute(*self.command, *flags.split())
            self.assertEqual(done.returncode, 2, flags)
            self.assertNotIn("Probe", done.stderr)
            for word in words:
                self.assertIn(word, done.stderr)


class Warnings(SettingsTest):
    def test_they_name_what_changes_nothing_and_nothing_else(self) -> None:
        (self.folder / "flat.csv").write_text("frequency_hz,gain\n0,1\n1e9,1\n")
        for line in RUNS.strip().splitlines():
            with self.subTest(line):
                flags = {re.sub("^!?(--)?", lambda m: m[1] or "--ns3::", word): word[0] == "!"
                         for word in line.split()}
                done = self.execute(*self.command, *flags, "--format=json")
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertEqual(set(re.findall("warning: (--[^ ]*) has no effect", done.stderr)),
                                 {flag.split("=")[0] for flag, idle in flags.items() if idle})
                others = (flag for flag, idle in flags.items() if not idle)
                self.assertEqual(json.loads(done.stdout)["stations"],
                                 self.result(*self.command, *others)["stations"])

    def test_a_scene_is_checked_too_but_flags_may_replace_its_values(self) -> None:
        hardware = {"preset": "attocell", "led": {"dimming": 0.5}, "receiver": {"temperature": 9}}
        done = self.execute(NETWORK, self.save({**one_link(), "hardware": hardware}),
                            "--duration=0.01", "--hardware.led.dimming=0.9",
                            '--hardware.phy={"mode": 3, "power_scale": 2}')
        self.assertCountEqual(re.findall("(?:line 1|warning): ([^:]*) has no effect", done.stderr),
                              ["hardware.receiver.temperature", "mode in --hardware.phy"])

    def test_an_attribute_in_brackets_is_checked_too(self) -> None:
        done = self.execute(*self.command, "--ns3::ImddPhy::Transmitter="
                            "ns3::ImddTransmitter[Response=Flat|Cutoff=1e7]")
        self.assertEqual(re.findall("warning: (.*) has no effect", done.stderr),
                         ["Cutoff in --ns3::ImddPhy::Transmitter"])
