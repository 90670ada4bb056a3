# SPDX-License-Identifier: GPL-2.0-only
"""The solves: of a scene's own links, and of one device at many poses."""

from __future__ import annotations

import math
from itertools import zip_longest
from typing import Literal, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _engine
from ._arguments import Floats, as_vectors, to_choice, to_count, to_floats, to_number, wrap
from ._engine import Error
from ._results import Channel
from ._scene import Devices, Scene, SceneSource

SceneLike = Union[Scene, SceneSource]
Coupling = Literal['conserving', 'point', 'jungnickel']
Accuracy = Literal['fast', 'default', 'fine']
Solver = Literal['krylov', 'direct', 'series']


def solve(scene: SceneLike, frequencies_hz: ArrayLike | None = None, *,
          time_step_s: float | None = None, coupling: Coupling = 'conserving',
          accuracy: Accuracy = 'default', solver: Solver = 'krylov',
          resolution: float | None = None, bounces: int | None = None, threads: int = 0,
          cache: bool = True) -> Channel:
    """Return the links from each transmitter of a scene to each receiver.

    scene           a file name, a dict or a Scene
    frequencies_hz  in any order; by default those that h(t) and the statistics need
    time_step_s     of h(t), in place of frequencies_hz; by default 2e-9
    coupling        the true channel, Schulze's point coupling, or the integrating sphere
    accuracy        chooses the mesh and the number of rays
    solver          iterative, dense, or reflection by reflection
    resolution      patches per metre, in place of the choice of `accuracy`
    bounces         stop after so many reflections; 0 is the line of sight, and None is all
    threads         0 for all cores; the result does not depend on it
    cache           whether to read and write the cache under $XDG_CACHE_HOME
    """
    settings = _make_settings(coupling, accuracy, solver, resolution, bounces, threads, cache)
    scene = _read(scene)
    powers_w = scene.powers_w
    shape = (len(powers_w), len(scene._native.receivers()[0]))
    _require_devices(*shape)
    hz, step_s = _choose_frequencies(scene, frequencies_hz, time_step_s)
    return _make_channel(_engine.solve(scene._native, hz, settings), shape, hz, step_s, powers_w)


def illuminance_lx(scene: SceneLike, *, accuracy: Accuracy = 'default', bounces: int | None = None,
                   threads: int = 0, cache: bool = True) -> Floats:
    """Return the illuminance at the position and direction of each receiver, in lux."""
    settings = _make_settings('conserving', accuracy, 'krylov', None, bounces, threads, cache)
    scene = _read(scene)
    _require_devices(len(scene.transmitters), len(scene.receivers))
    return wrap(_engine.illuminance_lx(scene._native, settings))


class SolvedRoom:
    """A room that is solved once, and then gives the links of one device at any number of poses.

    `receiver` names the receiver of the scene that moves, by its name or its index. It is linked to
    all transmitters. Name a `transmitter` instead to link that one to all receivers. By default the
    scene's only receiver moves. `rays` are cast from each pose: more of them lower the noise of the
    reflections, and take longer. The other arguments are those of solve().
    """

    def __init__(self, scene: SceneLike, frequencies_hz: ArrayLike | None = None, *,
                 receiver: str | int | None = None, transmitter: str | int | None = None,
                 rays: int | None = None, time_step_s: float | None = None,
                 coupling: Coupling = 'conserving', accuracy: Accuracy = 'default',
                 solver: Solver = 'krylov', resolution: float | None = None,
                 bounces: int | None = None, threads: int = 0, cache: bool = True) -> None:
        settings = _make_settings(coupling, accuracy, solver, resolution, bounces, threads, cache)
        rays = 0 if rays is None else to_count('rays', rays, 256, 1 << 20)
        if receiver is not None and transmitter is not None:
            raise Error('only one device can move; name a receiver or a transmitter')
        self.scene = _read(scene)
        senders, listeners = self.scene.transmitters, self.scene.receivers
        _require_devices(len(senders), len(listeners))
        self._transmits = transmitter is not None
        moved, fixed = (senders, listeners) if self._transmits else (listeners, senders)
        index = (_find('transmitter', transmitter, moved) if self._transmits
                 else _find('receiver', receiver, moved))
        self._direction = moved.directions[index]
        self._fixed = len(fixed)
        self._hz, self._step_s = _choose_frequencies(self.scene, frequencies_hz, time_step_s)
        self._native = _engine.PoseSolver(self.scene._native, self._transmits, index, self._hz,
                                          settings, rays)

    def is_free(self, positions: ArrayLike) -> NDArray[np.bool_]:
        """Return for each position [..., xyz] whether it is in the room and in no obstacle."""
        places = as_vectors('positions', positions)
        self._native.require_memory(places.size / 3, False)
        free = self._native.is_free(to_floats('positions', places).ravel())
        return wrap(free).astype(bool).reshape(places.shape[:-1])

    def at(self, positions: ArrayLike, directions: ArrayLike | None = None) -> Channel:
        """Return the links of the device at each pose.

        Both arrays are [..., xyz], and are broadcast against each other. By default the device
        keeps the direction that it has in the scene. In the result the poses take the place of the
        receiver axis, or of the transmitter axis, and keep their shape.
        """
        places = as_vectors('positions', positions)
        towards = self._direction if directions is None else as_vectors('directions', directions)
        # NumPy's own broadcasting refuses very large shapes.
        axes = zip_longest(places.shape[-2::-1], towards.shape[-2::-1], fillvalue=1)
        self._native.require_memory(math.prod(float(max(sizes)) for sizes in axes), True)
        places, towards = to_floats('positions', places), to_floats('directions', towards)
        if places.shape != towards.shape:
            try:
                places, towards = np.broadcast_arrays(places, towards)
            except ValueError:
                raise Error(f'positions of the shape {places.shape} do not fit directions of the '
                            f'shape {towards.shape}; give one direction, or one for each') from None
        poses = places.shape[:-1] or (1,)
        links = self._native.solve(places.ravel(), towards.ravel(), poses)
        if self._transmits:
            return _make_channel(links, (*poses, self._fixed), self._hz, self._step_s, None)
        return _make_channel(links, (self._fixed, *poses), self._hz, self._step_s,
                             self.scene.powers_w)


def _read(scene: SceneLike) -> Scene:
    return scene if isinstance(scene, Scene) else Scene(scene)


def _require_devices(transmitters: int, receivers: int) -> None:
    for key, count in (('transmitters', transmitters), ('receivers', receivers)):
        if count == 0:
            raise Error(f'the scene has no {key}; add one to "{key}"')


def _find(kind: str, wanted: str | int | None, devices: Devices) -> int:
    if wanted is None and len(devices) == 1:
        return 0
    if wanted is not None and not isinstance(wanted, str):
        return to_count(f'the index of the {kind}', wanted, 0, len(devices) - 1)
    if wanted in devices.names:
        return devices.names.index(wanted)
    problem = f'several {kind}s' if wanted is None else f'no {kind} {wanted!r}'
    raise Error(f'the scene has {problem}; set {kind} to the one that moves: '
                + ', '.join(map(repr, devices.names[:20])))


def _make_settings(coupling: str, accuracy: str, solver: str, resolution: float | None,
                   bounces: int | None, threads: int, cache: bool) -> _engine.Settings:
    # The choices are in the order of the engine's enums.
    return _engine.Settings(
        to_choice('coupling', coupling, ('conserving', 'point', 'jungnickel')),
        to_choice('accuracy', accuracy, ('fast', 'default', 'fine')),
        to_choice('solver', solver, ('krylov', 'direct', 'series')),
        None if resolution is None else to_number('resolution', resolution, 1e-3, 1e6),
        None if bounces is None else to_count('bounces', bounces, 0, 10000),
        to_count('threads', threads, 0, 1024), bool(cache))


def _choose_frequencies(scene: Scene, frequencies_hz: ArrayLike | None,
                        time_step_s: float | None) -> tuple[Floats, float | None]:
    if frequencies_hz is None:
        step_s = 2e-9 if time_step_s is None else to_number('time_step_s', time_step_s, 5e-12, 1e-6)
        return wrap(_engine.impulse_frequencies(scene._native, step_s)), step_s
    if time_step_s is not None:
        raise Error('time_step_s chooses the frequencies; give either it or frequencies_hz')
    hz = to_floats('frequencies_hz', frequencies_hz)
    if hz.ndim > 1:
        raise Error(f'frequencies_hz must be a flat list, but its shape is {hz.shape}')
    return hz.ravel(), None


def _make_channel(links: _engine.Links, shape: tuple[int, ...], hz: Floats, step_s: float | None,
                  powers_w: Floats | None) -> Channel:
    total, diffuse, los_gain, los_delay_s, patches = links
    return Channel(hz.copy(), step_s,
                   wrap(total).view(np.complex128).reshape(*shape, len(hz)),
                   wrap(diffuse).view(np.complex128).reshape(*shape, len(hz)),
                   wrap(los_gain).reshape(shape), wrap(los_delay_s).reshape(shape), patches,
                   powers_w)
