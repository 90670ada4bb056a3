# SPDX-License-Identifier: GPL-2.0-only
"""Checks of arguments, and the passing of arrays to and from the engine."""

from __future__ import annotations

import numbers
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._engine import Doubles, Error

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]


def wrap(doubles: Doubles) -> Floats:
    """Return the engine's memory as an array, without a copy."""
    return np.asarray(cast(Any, doubles))


def _as_reals(name: str, values: ArrayLike) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise Error(f'{name} must be an array whose rows have equal lengths') from None
    if array.dtype.kind not in 'iuf' or np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        raise Error(f'{name} must hold real numbers only')
    return array


def to_floats(name: str, values: ArrayLike) -> Floats:
    """Return a contiguous copy, after checking that all values are real and finite."""
    array = _as_reals(name, values).astype(np.float64, order='C')
    finite = np.isfinite(array)
    if not finite.all():
        index = tuple(int(i) for i in np.argwhere(~finite)[0])
        raise Error(f'{name}{list(index) or ""} is {array[index]}; give a finite number')
    return array


def as_vectors(name: str, values: ArrayLike) -> NDArray[Any]:
    """Check the type and the shape. An array is not copied, since it may be a huge view."""
    array = _as_reals(name, values)
    if array.shape[-1:] != (3,):
        raise Error(f'the last axis of {name} must be x, y and z, but its shape is {array.shape}')
    return array


def to_choice(name: str, value: object, choices: tuple[str, ...]) -> int:
    if not isinstance(value, str) or value not in choices:
        raise Error(f'{name} must be one of {", ".join(map(repr, choices))}, not {value!r}')
    return choices.index(value)


def to_count(name: str, value: object, least: int, most: int) -> int:
    if (isinstance(value, bool) or not isinstance(value, numbers.Integral)
            or not least <= int(value) <= most):
        raise Error(f'{name} must be a whole number from {least} to {most}, not {value!r}')
    return int(value)


def to_number(name: str, value: object, least: float, most: float) -> float:
    if (isinstance(value, bool) or not isinstance(value, numbers.Real)
            or not least <= float(value) <= most):
        raise Error(f'{name} must be a number from {least:g} to {most:g}, not {value!r}')
    return float(value)
