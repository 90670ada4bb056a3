# SPDX-License-Identifier: GPL-2.0-only
"""Many poses from one solve."""

import warnings

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from optical_indoor import Scene, SceneWarning, SolvedRoom, solve
from rooms import SCENES, PackageTest, read_reference, small_room, worst_error

# The aim for a link with one free end: 0.2 dB of electrical power.
LIMIT = 10**(0.2 / 20) - 1


def draw_poses(count: int) -> tuple[np.ndarray, np.ndarray]:
    random = np.random.default_rng(1)
    return random.uniform(0.1, [2.9, 1.9, 2], (count, 3)), random.normal(size=(count, 3))


class Poses(PackageTest):
    def test_a_moved_receiver_agrees_with_path_tracing(self) -> None:
        scene = Scene(SCENES / "office.json")
        hz, reference = read_reference("converged/office", scene)
        alike = [0, 1, 3]  # the third has other optics
        room = SolvedRoom(scene.replace(receivers=scene.to_dict()["receivers"][:1]), hz)
        channel = room.at(scene.receivers.positions[alike], scene.receivers.directions[alike])
        self.assertLess(worst_error(channel.diffuse, reference[:, alike]), LIMIT)

    def test_a_moved_transmitter_agrees_with_path_tracing(self) -> None:
        scene = Scene(SCENES / "office.json")
        hz, reference = read_reference("converged/office", scene)
        channel = SolvedRoom(scene, hz, transmitter="ap2").at(scene.transmitters.positions)
        self.assertLess(worst_error(channel.diffuse, reference), LIMIT)
        self.assert_refused("no sum", lambda: channel.received)

    def test_100000_lines_of_sight_follow_lamberts_law(self) -> None:
        positions, directions = draw_poses(100000)
        channel = SolvedRoom(small_room(), [0], receiver="up", bounces=0).at(positions, directions)
        path = [1, 1, 2.5] - positions
        distance = np.linalg.norm(path, axis=1)
        incidence = (path * directions).sum(axis=1) / distance / np.linalg.norm(directions, axis=1)
        gain = 1e-4 / np.pi / distance**2 * path[:, 2] / distance * np.maximum(incidence, 0)
        assert_allclose(channel.dc[0], gain, atol=1e-15)

    def test_a_pose_depends_neither_on_threads_nor_on_other_poses(self) -> None:
        positions, directions = draw_poses(60)
        one, three = (SolvedRoom(small_room(), receiver=0, accuracy="fast", threads=n, cache=False)
                      for n in (1, 3))
        whole = one.at(positions, directions)
        assert_array_equal(whole.total, three.at(positions, directions).total)
        assert_array_equal(whole.total[:, ::-7], three.at(positions[::-7], directions[::-7]).total)
        assert_allclose(whole.impulse_response().gains.sum(axis=-1), whole.dc)

    def test_poses_keep_their_shape(self) -> None:
        room = SolvedRoom(small_room(), receiver=0, bounces=0)
        positions, directions = draw_poses(4)
        grid = room.at(positions[:, None], directions[:3])
        self.assertEqual(grid.statistics().mean_delay_s.shape, (1, 4, 3))
        assert_array_equal(grid.total[:, 2, 1], room.at(positions[2], directions[1]).total[:, 0])
        self.assertEqual(room.at(np.empty((0, 3))).received.dc.shape, (0,))

    def test_a_pose_close_to_a_glossy_wall_agrees_with_a_full_solve(self) -> None:
        scene = small_room()
        scene["room"]["reflectivity"] = {"diffuse": 0.5, "glossy": 0.3, "phong_exponent": 20}
        positions = [[0.1, 0.6, 1], [0.1, 1.3, 1.6], [2.9, 1, 0.8], [1.5, 0.1, 1.2]]
        directions = [[-1, 0, 0], [-1, 0, 0], [1, 0, 0], [0, -1, 0]]
        batch = SolvedRoom(scene, [0], receiver=0, accuracy="fast").at(positions, directions)
        scene["receivers"] = [{"position": at, "direction": way, "area_m2": 1e-4, "fov_deg": 90}
                              for at, way in zip(positions, directions)]
        full = solve(scene, [0], accuracy="fast")
        self.assertLess(worst_error(batch.diffuse, full.diffuse), 0.01)

    def test_a_lamp_that_does_not_fit_gives_one_warning(self) -> None:
        scene = small_room()
        scene["transmitters"][0]["extent"] = [0.4, 0.4]
        room = SolvedRoom(scene, [0], transmitter=0, bounces=0)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            room.at([[1, 1, 2], [2, 1, 2.5]])
            room.at([[[1, 1, 2], [0.1, 1, 2]], [[2.95, 1, 2], [2, 1, 2]]])
        self.assertEqual([warning.category for warning in caught], [SceneWarning])
        # 0.1 m from the wall, half of the lamp's 0.2 m to each side fits.
        self.assertRegex(str(caught[0].message), r"^pose \[0, 1\]: .* to 50% .* at 2 of the poses")

    def test_too_many_poses_are_refused_before_they_are_copied(self) -> None:
        room = SolvedRoom(small_room(), [0], receiver=0, bounces=0)
        many = np.broadcast_to([1.0, 1, 1], (10**12, 3))
        self.assert_refused("1000000000000 poses would need", room.at, many)
        self.assert_refused("GB of memory", room.is_free, many)
        self.assert_refused("GB of memory", room.at, many[:10**6, None], many[:10**6])
        self.assert_refused("GB of memory", room.at, many[:, None], many)

    def test_bad_poses_are_refused(self) -> None:
        scene = small_room()
        scene["obstacles"] = [{"name": "box", "min": [0, 0, 0], "max": [0.5, 0.5, 0.5],
                               "reflectivity": 0.5}]
        room = SolvedRoom(scene, [0], receiver=0, bounces=0)
        places = [[1, 1, 1], [0.2, 0.2, 0.2], [1, 1, 3], [0.2, 0.2, 0.5]]
        assert_array_equal(room.is_free(places), [True, False, False, True])
        self.assertFalse(room.is_free([0.2, 0.2, 0.5 - 5e-6]))
        self.assert_refused('pose 1: position [0.2, 0.2, 0.2] is inside the obstacle "box"',
                            room.at, places)
        self.assert_refused("pose [1, 0]: position [0.2, 0.2, 0.2]", room.at,
                            np.array(places)[:, None], [[0, 0, 1]] * 3)
        self.assert_refused("outside the room", room.at, places[2])
        self.assert_refused("must not be zero", room.at, places[0], [0, 0, 0])
        self.assert_refused("positions[0, 2] is nan", room.at, [[1, 1, np.nan]])
        self.assert_refused("x, y and z", room.at, [[1, 1]])
        self.assert_refused("do not fit", room.at, places, [[0, 0, 1]] * 2)
        self.assert_refused("several receivers", SolvedRoom, scene, [0])
        self.assert_refused("'up', 'down'", SolvedRoom, scene, [0], receiver="side")
